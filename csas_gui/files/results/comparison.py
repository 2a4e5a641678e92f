"""The workbook that compares a project's plans."""

from pathlib import Path
from typing import NamedTuple

from csas_gui.files.results.assumptions import assumptions, provisos, terms_of
from csas_gui.files.results.rounds import rounds_sheet
from csas_gui.files.results.sheets import Cell, Sheet, SheetColumn, check_suffix, write_workbook
from csas_gui.project.achieved import results_of
from csas_gui.project.assumed import only_walking_takes_time, saving_withheld, still_assumed
from csas_gui.project.expected import measure_of
from csas_gui.project.figures import Evaluation, Figures, evaluate
from csas_gui.project.move_check import STALE, plan_fault
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import FOOTINGS, METRES_PER
from sim import InputError, Work
from sim.shift_figures import HOUR
from sim.slots import NO_SLOT, slots_of


class Entry(NamedTuple):
    """A plan in the comparison. The two baselines have no scenario."""

    name: str
    figures: Figures
    scenario: Scenario | None = None


def entries_of(evaluation: Evaluation) -> list[Entry]:
    """The baseline, ABC slotting, and every scenario that has a plan."""
    if evaluation.baseline is None:
        raise InputError(f"There are no figures to report. {evaluation.obstacle}")
    if withheld := saving_withheld(evaluation.project):
        raise InputError(withheld)
    entries = [Entry(evaluation.baseline_name, evaluation.baseline)]
    if evaluation.frequency:
        entries.append(Entry(evaluation.yardstick_name, evaluation.frequency))
    solved = [scenario for scenario in evaluation.project.scenarios if scenario.id in evaluation.scenarios]
    return entries + [
        Entry(scenario.name, evaluation.scenarios[scenario.id], scenario) for scenario in solved
    ]


def cautions_on(evaluation: Evaluation, entry: Entry) -> list[str]:
    """Everything that qualifies a plan's figures."""
    found = evaluation.cautions(entry.figures)
    if entry.scenario is None or entry.scenario.outcome is None:
        return found
    if fault := plan_fault(evaluation.project, entry.figures.plan):
        found.insert(0, fault)
    return [STALE] * (entry.scenario.id in evaluation.stale) + [*entry.scenario.outcome.warnings, *found]


def picks_an_hour(project: Project) -> str:
    return "Picks an hour (walking only)" if only_walking_takes_time(project) else "Picks per busy hour"


def write_comparison(project: Project, path: Path, evaluation: Evaluation | None = None) -> None:
    """Write the workbook. An earlier `evaluation` spares scoring again what has not changed."""
    check_suffix(path, workbook_only=True)
    evaluation = evaluate(project, evaluation)
    entries, results = entries_of(evaluation), results_of(project)
    named = [_marked(evaluation, entry) for entry in entries]
    # Totals of a plan that lacks some of the baseline's SKUs would look better than they are.
    alike = [entry for entry in named if evaluation.covers_baseline(entry.figures)]
    sheets = [
        _scenarios(evaluation, entries),
        *([_labour(alike)] if measure_of(project) == "labour" else []),
        *([rounds_sheet(project, results)] if results.rounds else []),
        _zones(project, alike),
        _shift(project, alike),
        Sheet(
            "Assumptions", [SheetColumn("Topic"), SheetColumn("Assumption", "prose")], assumptions(project)
        ),
        _plans(project, [e for e in named if not (e.scenario and plan_fault(project, e.figures.plan))]),
    ]
    write_workbook(sheets, path)


def _marked(evaluation: Evaluation, entry: Entry) -> Entry:
    is_stale = entry.scenario is not None and entry.scenario.id in evaluation.stale
    return entry._replace(name=f"{entry.name} (out of date)") if is_stale else entry


def _scenarios(evaluation: Evaluation, entries: list[Entry]) -> Sheet:
    project = evaluation.project
    metres, saving = METRES_PER[project.unit], f"Expected saving ({measure_of(project)})"
    optional = [
        SheetColumn("Lowest day or week", "percent"),
        SheetColumn("Highest day or week", "percent"),
        SheetColumn("Hours saved a year", "whole"),
        SheetColumn("Wages saved a year", "whole"),
        SheetColumn("Moves", "whole"),
        SheetColumn(f"Distance on the latest orders ({project.unit})", "whole"),
    ]
    columns = [
        SheetColumn("Scenario"),
        SheetColumn(saving, "percent"),
        *optional,
        SheetColumn(f"Distance on the earlier orders ({project.unit})", "whole"),
        SheetColumn("Walking saved on the earlier orders", "percent"),
        SheetColumn("Trips", "whole"),
        SheetColumn("Picks per trip", "decimal"),
        SheetColumn("Busiest zone's share", "percent"),
        SheetColumn("Notes", "prose"),
    ]

    def row(entry: Entry) -> list[Cell]:
        figures, scenario, expected = entry.figures, entry.scenario, entry.figures.expected
        notes = (
            [*provisos(evaluation), *(a.sentence for a in still_assumed(project))]
            if entry is entries[0]
            else []
        )
        if scenario and scenario.outcome:
            proof = ["Proven best."] * scenario.outcome.proven
            notes = [FOOTINGS[expected.footing], terms_of(project, scenario), *proof]
        spread, is_alike = expected.spread, evaluation.covers_baseline(figures)
        return [
            _marked(evaluation, entry).name,
            expected.share,
            spread.low if spread else None,
            spread.high if spread else None,
            expected.hours_a_year,
            expected.money_a_year,
            figures.moves,
            expected.after.metres / metres if is_alike and len(project.recent) else None,
            figures.on_fitted.after.total / metres if is_alike else None,
            figures.fitted_saving,
            len(figures.on_fitted.after) if is_alike else None,
            figures.lines_per_trip,
            figures.busiest_share,
            " ".join([*cautions_on(evaluation, entry), *notes]),
        ]

    blank: list[Cell] = [None] * (len(columns) - 2)
    unsolved = [[s.name, *blank, s.error or "Not run yet."] for s in project.scenarios if s.outcome is None]
    sheet = Sheet("Scenarios", columns, [*map(row, entries), *unsolved], chart=saving)
    return sheet.without_empty_columns(*(column.title for column in optional))


def _labour(entries: list[Entry]) -> Sheet:
    """On the orders of the expected saving."""
    unit = "hours a year" if entries[0].figures.expected.days else "hours"
    columns = [
        SheetColumn(f"{part} ({unit})", "decimal") for part in ("Walking", "Picking", "Refilling", "Labour")
    ]

    def row(entry: Entry) -> list[Cell]:
        expected, after = entry.figures.expected, entry.figures.expected.after
        parts = after.walking_seconds, after.picking_seconds, after.refill_seconds, after.seconds
        return [entry.name, *(expected.yearly_hours(seconds) or seconds / HOUR for seconds in parts)]

    return Sheet("Labour", [SheetColumn("Scenario"), *columns], list(map(row, entries)))


def _work_columns(project: Project) -> list[SheetColumn]:
    return [
        SheetColumn("Busy hours", "decimal"),
        SheetColumn("Idle hours", "decimal"),
        SheetColumn("Utilization", "percent"),
        SheetColumn(picks_an_hour(project), "decimal"),
        SheetColumn("Mean day's end (h)", "decimal"),
        SheetColumn("Days over the shift", "whole"),
    ]


def _work(work: Work) -> list[Cell]:
    hours = [work.busy_seconds / HOUR, work.idle_seconds / HOUR]
    return [*hours, work.utilization, work.picks_per_hour, work.finish_seconds / HOUR, work.days_over_shift]


def _zones(project: Project, entries: list[Entry]) -> Sheet:
    columns = [
        *map(SheetColumn, ("Scenario", "Zone", "Block")),
        *(
            SheetColumn(title, "whole")
            for title in ("Pickers", f"Distance ({project.unit})", "Trips", "Picks")
        ),
        *_work_columns(project),
    ]
    metres = METRES_PER[project.unit]
    rows = [
        [
            entry.name,
            zone.id,
            zone.block,
            zone.pickers,
            work.distance / metres,
            work.trips,
            work.picks,
            *_work(work),
        ]
        for entry in entries
        for zone, work in zip(project.layout.zones, entry.figures.shift.zones, strict=True)
    ]
    return Sheet("Zones", columns, rows)


def _shift(project: Project, entries: list[Entry]) -> Sheet:
    columns = [
        SheetColumn("Scenario"),
        *_work_columns(project),
        SheetColumn("Busiest picker's day (h)", "decimal"),
        SheetColumn("Split order's wait (min)", "decimal"),
    ]

    def row(entry: Entry) -> list[Cell]:
        shift = entry.figures.shift
        times = [shift.busiest_picker_seconds / HOUR, shift.mean_wait_seconds / 60]
        return [entry.name, *_work(shift.overall), *times]

    return Sheet("Shift", columns, list(map(row, entries)))


def _plans(project: Project, entries: list[Entry]) -> Sheet:
    table = slots_of(project.layout)
    plans = [entry.figures.plan.slots.tolist() for entry in entries]
    labels = {slot: table.label(slot) for slot in set().union(*plans) - {NO_SLOT}}
    columns = [
        SheetColumn("SKU"),
        SheetColumn("Name"),
        SheetColumn("Picks", "whole"),
        *(SheetColumn(e.name) for e in entries),
    ]
    picks = project.history.whole.frequency.tolist()
    rows = [
        [
            name := project.skus[sku],
            project.sku_names.get(name),
            picks[sku],
            *(labels.get(plan[sku]) for plan in plans),
        ]
        for sku in sorted(range(len(picks)), key=lambda sku: -picks[sku])
    ]
    return Sheet("Plans", columns, rows).without_empty_columns("Name")
