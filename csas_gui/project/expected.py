"""The saving to expect of a plan. The headline, the move list and the reports all state this one."""

from dataclasses import astuple, dataclass
from typing import Literal

import numpy as np

from csas_gui.project.project import Project
from csas_gui.project.scenario import Trial
from sim import Orders, Plan, Trips
from sim.arrays import Floats, Ints
from sim.batches import day_starts_of
from sim.shelves import has_shelves
from sim.shift_figures import HOUR

Measure = Literal["walking", "labour"]
Footing = Literal["unseen", "edited", "seen", "untested"]
"""What a saving rests on.

unseen: a plan that was made without the latest orders, walked on them.
edited: the same, plus what changes made since then gain or lose on those orders.
seen: the latest orders, which the plan may have been made from.
untested: no orders are held back, so the orders that the plan was made from.
"""

_LEAST_DAYS_FOR_WEEKS = 15
"""Over three working weeks or more, the range is given by week, and else by day."""
_UNDATED_PARTS = 5
_SMALL_PERIOD = 0.25
"""A day or week with less than this share of the usual one's work says little, and is not in the range."""
_A_MONDAY = np.datetime64("1970-01-05")


@dataclass(frozen=True)
class Effort:
    """What some orders take under one plan."""

    metres: float
    walking_seconds: float
    picking_seconds: float
    refill_seconds: float

    @property
    def seconds(self) -> float:
        return self.walking_seconds + self.picking_seconds + self.refill_seconds


@dataclass(frozen=True)
class Spread:
    """The least and the most share that is saved in one period of the orders."""

    low: float
    high: float
    period: Literal["day", "week", "part"]
    """Orders without days are cut into equal parts."""
    periods: int


@dataclass(frozen=True)
class Expected:
    """A plan against the slotting that its moves start from, on the picks that both have a slot for."""

    footing: Footing
    measure: Measure
    """Labour where there are shelves. `share` and `spread` are of this."""
    before: Effort
    after: Effort
    spread: Spread | None
    picks: int
    days: float | None
    """The working days that the orders cover. Unknown where they have no dates, and are not cut."""
    days_per_year: int
    wage: float | None

    @property
    def unseen(self) -> bool:
        return self.footing == "unseen"

    @property
    def share(self) -> float | None:
        return self.walking_share if self.measure == "walking" else self.labour_share

    @property
    def walking_share(self) -> float | None:
        return _share_saved(self.before.metres, self.after.metres)

    @property
    def labour_share(self) -> float | None:
        return _share_saved(self.before.seconds, self.after.seconds)

    @property
    def seconds_saved(self) -> float:
        return self.before.seconds - self.after.seconds

    @property
    def seconds_a_day(self) -> float | None:
        """Saved."""
        return self.seconds_saved / self.days if self.days else None

    @property
    def hours_a_year(self) -> float | None:
        """Saved."""
        return self.yearly_hours(self.seconds_saved)

    @property
    def money_a_year(self) -> float | None:
        """Saved."""
        return None if self.hours_a_year is None or self.wage is None else self.hours_a_year * self.wage

    def yearly_hours(self, seconds: float) -> float | None:
        """Any time that is spent on these orders, such as `after.refill_seconds`, as hours a year."""
        return seconds / HOUR / self.days * self.days_per_year if self.days else None

    def payback_days(self, work_seconds: float) -> float | None:
        """The working days in which so much work is saved. None if that is unknown, or never happens."""
        saved = self.seconds_a_day
        return work_seconds / saved if saved and saved > 0 else None


def measure_of(project: Project) -> Measure:
    return "labour" if has_shelves(project.layout) else "walking"


def expected_saving(
    project: Project,
    start: Plan,
    plan: Plan,
    trial: Trial | None = None,
    walked: tuple[Trips, ...] = (),
) -> Expected:
    """What `plan` saves against `start`. `trial` must not have seen the latest orders.

    `walked` are trips that are known already, and spare measuring them again.
    """
    footing: Footing = "untested" if not len(project.recent) else "seen"
    orders = project.recent if len(project.recent) else project.fitted
    terms = [(1, plan)]
    if trial and footing == "seen":
        footing = "unseen" if trial.stands_for == plan else "edited"
        terms = [(1, trial.plan)] + ([(1, plan), (-1, trial.stands_for)] if footing == "edited" else [])
    shared = np.logical_and.reduce([p.for_skus(project.skus).placed for p in (start, *(p for _, p in terms))])
    measure = measure_of(project)

    def cost(of: Plan) -> tuple[Floats, Floats]:
        """The fields of an Effort, and each order's part in the measure."""
        of = of.for_skus(project.skus).only(shared)
        known = (trips for trips in walked if trips.batches.orders is orders and trips.plan == of)
        trips = next(known, None) or project.walk(orders, of)
        labour = project.labour(trips)
        effort = Effort(trips.total, labour.walking_seconds, labour.picking_seconds, labour.refill_seconds)
        by_order = labour.seconds_by_order if measure == "labour" else trips.distance_by_order
        return np.array(astuple(effort)), by_order

    before, before_by_order = cost(start)
    after, after_by_order = np.zeros_like(before), np.zeros(len(orders))
    for sign, term in terms:
        effort, by_order = cost(term)
        after, after_by_order = after + sign * effort, after_by_order + sign * by_order
    shift = project.shift
    return Expected(
        footing,
        measure,
        Effort(*before.tolist()),
        Effort(*after.tolist()),
        _spread(orders, shift.orders_per_day, before_by_order, after_by_order),
        int(orders.frequency[shared].sum()),
        working_days(orders, shift.orders_per_day),
        shift.days_per_year,
        shift.wage,
    )


def working_days(orders: Orders, orders_per_day: int | None) -> float | None:
    """The dates that have orders. Of days cut by a number of orders, the last counts as a part of one."""
    if orders.days is not None:
        return float(len(np.unique(orders.days)))
    return len(orders) / orders_per_day if orders_per_day else None


def _share_saved(before: float, after: float) -> float | None:
    return 1 - after / before if before else None


def _spread(orders: Orders, orders_per_day: int | None, before: Floats, after: Floats) -> Spread | None:
    period, starts = _periods(orders, orders_per_day)
    before, after = np.add.reduceat(before, starts), np.add.reduceat(after, starts)
    telling = before > _SMALL_PERIOD * np.median(before)
    if telling.sum() < 2:
        return None
    shares = 1 - after[telling] / before[telling]
    return Spread(float(shares.min()), float(shares.max()), period, len(shares))


def _periods(orders: Orders, orders_per_day: int | None) -> tuple[Literal["day", "week", "part"], Ints]:
    """The kind of period that suits the orders, and the first order of each."""
    if orders.days is None and not orders_per_day:
        return "part", np.unique(np.arange(_UNDATED_PARTS) * len(orders) // _UNDATED_PARTS)
    days = day_starts_of(orders, orders_per_day)[:-1]
    if orders.days is None or len(days) < _LEAST_DAYS_FOR_WEEKS:
        return "day", days
    weeks = (orders.days - _A_MONDAY).astype(np.int64) // 7
    return "week", np.flatnonzero(np.diff(weeks, prepend=weeks[0] - 1))
