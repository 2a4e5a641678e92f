"""The figures in the scenario table."""

from collections.abc import Callable
from dataclasses import dataclass

from csas_gui.project import wording
from csas_gui.project.figures import Evaluation, Figures
from csas_gui.project.project import Unit
from csas_gui.project.scenario import Scenario
from sim.shift_figures import BATCHING_CAVEAT


@dataclass(frozen=True)
class Scored:
    """A row that has figures. The baseline's has no scenario."""

    figures: Figures
    evaluation: Evaluation
    scenario: Scenario | None

    @property
    def has_days(self) -> bool:
        """False where orders without dates make one long day."""
        return self.figures.shift.hours_per_year is not None


@dataclass(frozen=True)
class Kind:
    """How a figure is shown, and the unit and factor of its bare number in a spreadsheet."""

    show: Callable[[float, Unit], str]
    widest: str
    suffix: str = ""
    factor: float = 1.0


LENGTH = Kind(wording.length, "00,000.0 km", " (m)")
SHARE = Kind(lambda value, _: wording.typeset(wording.percent(value)), "−000.0%", " (%)", 100)
TIME = Kind(lambda value, _: wording.duration(value), "000 h 00 min", " (s)")
WHOLE = Kind(lambda value, _: wording.count(round(value)), "000,000")
DECIMAL = Kind(lambda value, _: f"{value:.2f}", "00.00")


@dataclass(frozen=True)
class FigureColumn:
    title: str
    kind: Kind
    value: Callable[[Scored], float | None]
    tip: str


def _solve_seconds(row: Scored) -> float | None:
    return row.scenario.outcome.seconds or None if row.scenario and row.scenario.outcome else None


_RESULT_COLUMNS = (
    FigureColumn(
        "Saving",
        SHARE,
        lambda row: row.figures.fitted_saving if row.scenario else None,
        "Walking saved on the fitted orders, which the plan was made from.",
    ),
    FigureColumn(
        "Recent saving",
        SHARE,
        lambda row: row.figures.recent_saving if row.scenario else None,
        "Walking saved on the recent orders, which no solver sees. The best guide to next month.",
    ),
    FigureColumn(
        "Moves",
        WHOLE,
        lambda row: row.figures.moves if row.scenario else None,
        "SKUs whose slot differs from today's.",
    ),
)
WALKING_COLUMNS = (
    FigureColumn("Distance", LENGTH, lambda row: row.figures.fitted.total, "Walked on the fitted orders."),
    FigureColumn(
        "Recent distance", LENGTH, lambda row: row.figures.recent_total, "Walked on the recent orders."
    ),
    FigureColumn(
        "Over frequency",
        SHARE,
        lambda row: row.evaluation.gain_over_frequency(row.figures),
        "Walking saved against frequency storage, where the most picked SKUs lie nearest the depot.",
    ),
    FigureColumn(
        "Trips", WHOLE, lambda row: len(row.figures.fitted), "One for each order and zone that it needs."
    ),
    FigureColumn("Lines/trip", DECIMAL, lambda row: row.figures.lines_per_trip, "Picks on the average trip."),
    FigureColumn("Busiest zone", SHARE, lambda row: row.figures.busiest_share, "Its share of all walking."),
    FigureColumn("Solve time", TIME, _solve_seconds, "How long the run took."),
)
SHIFT_COLUMNS = (
    FigureColumn(
        "Utilization",
        SHARE,
        lambda row: row.figures.shift.overall.utilization,
        "The share of their day that pickers are busy.",
    ),
    FigureColumn(
        "Picks/hour", WHOLE, lambda row: row.figures.shift.overall.picks_per_hour, "Per picker and busy hour."
    ),
    FigureColumn(
        "Day",
        TIME,
        lambda row: row.figures.shift.mean_day_seconds if row.has_days else None,
        "The time to finish the average day.",
    ),
    FigureColumn(
        "Days over",
        WHOLE,
        lambda row: row.figures.shift.days_over_shift if row.has_days else None,
        "Days that take longer than a shift.",
    ),
    FigureColumn(
        "Order wait",
        TIME,
        lambda row: row.figures.shift.mean_wait_seconds,
        "How long the parts of a split order wait for each other, on average.",
    ),
    FigureColumn("Hours/year*", WHOLE, lambda row: row.figures.shift.hours_per_year, f"* {BATCHING_CAVEAT}"),
    FigureColumn(
        "Cost/year*",
        WHOLE,
        lambda row: row.figures.shift.cost_per_year,
        f"At the wage in Shift settings.\n* {BATCHING_CAVEAT}",
    ),
)
FIGURE_COLUMNS = (*_RESULT_COLUMNS, *WALKING_COLUMNS, *SHIFT_COLUMNS)
