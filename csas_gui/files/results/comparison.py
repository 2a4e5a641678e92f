"""The workbook that compares a project's plans."""

from pathlib import Path
from typing import NamedTuple

from csas_gui.files.results.assumptions import assumptions, provisos, terms_of
from csas_gui.files.results.sheets import Cell, Sheet, SheetColumn, check_suffix, write_workbook
from csas_gui.project.figures import Evaluation, Figures, evaluate
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import METRES_PER
from sim import InputError, Work
from sim.shift_figures import HOUR
from sim.slots import NO_SLOT, slots_of

FREQUENCY_NAME = "Frequency storage"
STALE = "Out of date: the project has changed since this plan was made."


class Entry(NamedTuple):
    """A plan in the comparison. The two baselines have no scenario."""

    name: str
    figures: Figures
    scenario: Scenario | None = None


def entries_of(evaluation: Evaluation) -> list[Entry]:
    """The baseline, frequency storage, and every scenario that has a plan."""
    if evaluation.baseline is None:
        raise InputError(f"There are no figures to report. {evaluation.obstacle}")
    entries = [Entry(evaluation.baseline_name, evaluation.baseline)]
    if evaluation.frequency:
        entries.append(Entry(FREQUENCY_NAME, evaluation.frequency))
    solved = [scenario for scenario in evaluation.project.scenarios if scenario.id in evaluation.scenarios]
    return entries + [
        Entry(scenario.name, evaluation.scenarios[scenario.id], scenario) for scenario in solved
    ]


def cautions_on(evaluation: Evaluation, entry: Entry) -> list[str]:
    """Everything that qualifies a plan's figures."""
    found = evaluation.cautions(entry.figures)
    if entry.scenario is None or entry.scenario.outcome is None:
        return found
    return [STALE] * (entry.scenario.id in evaluation.stale) + [*entry.scenario.outcome.warnings, *found]


def write_comparison(project: Project, path: Path, evaluation: Evaluation | None = None) -> None:
    """Write the workbook. An earlier `evaluation` spares scoring again what has not changed."""
    check_suffix(path, workbook_only=True)
    evaluation = evaluate(project, evaluation)
    entries = entries_of(evaluation)
    sheets = [
        _scenarios(evaluation, entries),
        _zones(project, entries),
        _shift(entries),
        Sheet(
            "Assumptions", [SheetColumn("Topic"), SheetColumn("Assumption", "prose")], assumptions(project)
        ),
        _plans(project, entries),
    ]
    write_workbook(sheets, path)


def _scenarios(evaluation: Evaluation, entries: list[Entry]) -> Sheet:
    project = evaluation.project
    metres, fitted = METRES_PER[project.unit], f"Fitted distance ({project.unit})"
    columns = [
        SheetColumn("Scenario"),
        SheetColumn(fitted, "whole"),
        SheetColumn("Fitted saving", "percent"),
        SheetColumn(f"Recent distance ({project.unit})", "whole"),
        SheetColumn("Recent saving", "percent"),
        SheetColumn("Moves", "whole"),
        SheetColumn("Trips", "whole"),
        SheetColumn("Picks per trip", "decimal"),
        SheetColumn("Busiest zone's share", "percent"),
        SheetColumn("Notes", "prose"),
    ]

    def row(entry: Entry) -> list[Cell]:
        figures, scenario = entry.figures, entry.scenario
        notes = provisos(project) if entry is entries[0] else []
        if scenario and scenario.outcome:
            notes = [terms_of(project, scenario), *["Proven shortest."] * scenario.outcome.proven]
        return [
            entry.name,
            figures.fitted.total / metres,
            figures.fitted_saving,
            None if figures.recent is None else figures.recent.total / metres,
            figures.recent_saving,
            figures.moves,
            len(figures.fitted),
            figures.lines_per_trip,
            figures.busiest_share,
            " ".join([*notes, *cautions_on(evaluation, entry)]),
        ]

    blank: list[Cell] = [None] * (len(columns) - 2)
    unsolved = [[s.name, *blank, s.error or "Not run yet."] for s in project.scenarios if s.outcome is None]
    return Sheet("Scenarios", columns, [*map(row, entries), *unsolved], chart=fitted)


_WORK_COLUMNS = (
    SheetColumn("Busy hours", "decimal"),
    SheetColumn("Idle hours", "decimal"),
    SheetColumn("Utilization", "percent"),
    SheetColumn("Picks per busy hour", "decimal"),
    SheetColumn("Mean day's end (h)", "decimal"),
    SheetColumn("Days over the shift", "whole"),
)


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
        *_WORK_COLUMNS,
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


def _shift(entries: list[Entry]) -> Sheet:
    columns = [
        SheetColumn("Scenario"),
        *_WORK_COLUMNS,
        SheetColumn("Busiest picker's day (h)", "decimal"),
        SheetColumn("Split order's wait (min)", "decimal"),
        SheetColumn("Hours a year", "whole"),
        SheetColumn("Cost a year", "whole"),
    ]

    def row(entry: Entry) -> list[Cell]:
        shift = entry.figures.shift
        times = [shift.busiest_picker_seconds / HOUR, shift.mean_wait_seconds / 60]
        return [entry.name, *_work(shift.overall), *times, shift.hours_per_year, shift.cost_per_year]

    return Sheet("Shift", columns, list(map(row, entries))).without_empty_columns(
        "Hours a year", "Cost a year"
    )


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
    picks = project.fitted.frequency.tolist()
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
