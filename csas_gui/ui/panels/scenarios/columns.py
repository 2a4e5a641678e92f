"""The figures in the scenario table. All rows are of the same picks: a plan that lacks some has no totals."""

from collections.abc import Callable
from dataclasses import dataclass

from csas_gui.project import wording
from csas_gui.project.assumed import only_walking_takes_time, saving_withheld
from csas_gui.project.expected import Expected, measure_of
from csas_gui.project.figures import Evaluation, Figures
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario


@dataclass(frozen=True)
class Scored:
    """A row that has figures. The baseline's has no scenario."""

    figures: Figures
    evaluation: Evaluation
    scenario: Scenario | None

    @property
    def project(self) -> Project:
        return self.evaluation.project

    @property
    def expected(self) -> Expected:
        return self.figures.expected

    @property
    def has_days(self) -> bool:
        """False where orders without dates make one long day."""
        return self.figures.shift.hours_per_year is not None

    @property
    def has_saving(self) -> bool:
        return self.scenario is not None and not saving_withheld(self.project)

    @property
    def has_totals(self) -> bool:
        """Beside today's, a scenario's totals state a saving too."""
        return self.scenario is None or (self.has_saving and self.evaluation.covers_baseline(self.figures))


@dataclass(frozen=True)
class Kind:
    """How a figure is shown, and the unit and factor of its bare number in a spreadsheet."""

    show: Callable[[float, Scored], str]
    widest: str
    suffix: str = ""
    factor: float = 1.0


def _saving_text(share: float, row: Scored) -> str:
    untested = row.expected.footing in ("seen", "untested")
    return wording.less_or_more(share, "") + (
        " (all moves)" if row.figures.begun else " (untested)" * untested
    )


LENGTH = Kind(lambda value, row: wording.length(value, row.project.unit), "00,000.0 km", " (m)")
SHARE = Kind(lambda value, _: wording.percent(value), "000.0%", " (%)", 100)
SAVING = Kind(_saving_text, "00.0% more (all moves)", " (% less)", 100)
CHANGE = Kind(lambda value, _: wording.less_or_more(value, ""), "000.0% more", " (% less)", 100)
TIME = Kind(lambda value, _: wording.duration(value), "000 h 00 min", " (s)")
WHOLE = Kind(lambda value, _: wording.typeset(wording.count(round(value))), "000,000")
DECIMAL = Kind(lambda value, _: f"{value:.2f}", "00.00")

Value = Callable[[Scored], float | None]


@dataclass(frozen=True)
class FigureColumn:
    title: str
    """`title_in` fills in its fields."""
    kind: Kind
    value: Value
    tip: str
    """`{yardstick}` stands for ABC slotting with its pattern."""
    needs_wage: bool = False

    def title_in(self, project: Project) -> str:
        only = " (walking only)" if only_walking_takes_time(project) else ""
        baseline = "today" if project.current else "random"
        return self.title.format(baseline=baseline, measure=measure_of(project).capitalize(), only=only)


def _saving(value: Value) -> Value:
    return lambda row: value(row) if row.has_saving else None


def _total(value: Value) -> Value:
    return lambda row: value(row) if row.has_totals else None


def _solve_seconds(row: Scored) -> float | None:
    return row.scenario.outcome.seconds or None if row.scenario and row.scenario.outcome else None


DECIDING_COLUMNS = (
    FigureColumn(
        "{measure} against {baseline}",
        SAVING,
        _saving(lambda row: row.expected.share),
        "What to expect: the saving of a trial plan on the latest orders, which it never saw. A figure "
        "marked untested is from orders that the plan may have seen. "
        "Moves that are done still count in it.",
    ),
    FigureColumn(
        "Against ABC slotting",
        CHANGE,
        _saving(lambda row: row.evaluation.gain_over_frequency(row.figures)),
        "On the same orders, against {yardstick}: the most picked SKUs take the best slots.",
    ),
    FigureColumn(
        "Moves",
        WHOLE,
        lambda row: row.figures.moves if row.scenario else None,
        "SKUs whose slot differs from today's.",
    ),
    FigureColumn(
        "Hours saved a year",
        WHOLE,
        _saving(lambda row: row.expected.hours_a_year),
        "The expected saving, over a year of such working days. Orders without dates need the orders a day, "
        "under Edit > Shift settings.",
    ),
    FigureColumn(
        "Wages saved a year",
        WHOLE,
        _saving(lambda row: row.expected.money_a_year),
        "The hours saved, at the wage under Edit > Shift settings.",
        needs_wage=True,
    ),
)
FURTHER_COLUMNS = (
    FigureColumn(
        "Distance",
        LENGTH,
        _total(lambda row: row.expected.after.metres),
        "Walked on the orders that the saving is measured on.",
    ),
    FigureColumn(
        "Walking on earlier orders",
        CHANGE,
        _saving(lambda row: row.figures.fitted_saving),
        "Against today, on orders that the plan was made from. The columns to the right are of these too.",
    ),
    FigureColumn(
        "Trips",
        WHOLE,
        _total(lambda row: len(row.figures.on_fitted.after)),
        "One for each order, or cart, and each zone that it needs.",
    ),
    FigureColumn("Picks a trip", DECIMAL, _total(lambda row: row.figures.lines_per_trip), "On average."),
    FigureColumn(
        "Busiest zone", SHARE, _total(lambda row: row.figures.busiest_share), "Its share of all walking."
    ),
    FigureColumn(
        "Busy",
        SHARE,
        _total(lambda row: row.figures.shift.overall.utilization),
        "The share of their day that pickers have work.",
    ),
    FigureColumn(
        "Picks an hour{only}",
        WHOLE,
        _total(lambda row: row.figures.shift.overall.picks_per_hour),
        "Per picker and busy hour. For a throughput, set a time per pick under Edit > Shift settings.",
    ),
    FigureColumn(
        "Day's length",
        TIME,
        _total(lambda row: row.figures.shift.mean_day_seconds if row.has_days else None),
        "The time to finish the average day.",
    ),
    FigureColumn(
        "Long days",
        WHOLE,
        _total(lambda row: row.figures.shift.days_over_shift if row.has_days else None),
        "Days that take longer than a shift.",
    ),
    FigureColumn(
        "Order's wait",
        TIME,
        _total(lambda row: row.figures.shift.mean_wait_seconds),
        "How long the parts of a split order wait for each other, on average.",
    ),
    FigureColumn(
        "Run time", TIME, _solve_seconds, "How long the plan and its trial plan took, side by side."
    ),
)
FIGURE_COLUMNS = (*DECIDING_COLUMNS, *FURTHER_COLUMNS)
