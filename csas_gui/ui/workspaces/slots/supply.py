"""What shelves mean for each SKU of a plan: capacity, refills, and the time spent at the shelf."""

from functools import cached_property

import numpy as np

from csas_gui.project.expected import working_days
from csas_gui.project.project import Project
from sim import Plan
from sim.arrays import Flags, Floats, Ints
from sim.labour import refills_per_unit, slot_seconds
from sim.shelves import Capacities
from sim.slots import NO_SLOT

_DAYS_A_WEEK, _WEEKS_A_YEAR = 7, 52


class Supply:
    """Figures are by SKU, and over all of the project's orders."""

    def __init__(self, project: Project, plan: Plan) -> None:
        self._orders, self._shift, self._plan = project.history.whole, project.shift, plan
        self._capacities = Capacities.of(project.layout, plan.skus, project.sku_sizes)
        self.has_sizes = bool(np.isfinite(self._capacities.table).any())
        """Whether any shelf limits any SKU."""
        self.capacity: Floats = np.full(len(plan.skus), np.inf)
        """Infinite for a SKU that has no slot or no sizes, or whose shelf has none."""
        placed = np.flatnonzero(plan.placed)
        self.capacity[placed] = self._capacities.at(placed, plan.slots[placed])

    @property
    def misfits(self) -> Flags:
        return np.asarray(self.capacity == 0)

    @cached_property
    def refills(self) -> tuple[Floats, str]:
        """The refills, and the time in which they fall: a week, unless the orders tell no days."""
        refills = self._orders.units * refills_per_unit(self.capacity)
        return (refills / self._weeks, "a week") if self._weeks else (refills, "in all")

    def days_of_supply(self, sku: int) -> float | None:
        """How many working days a full slot lasts."""
        units = self._orders.units[sku]
        return float(self.capacity[sku] * self._days / units) if self._days and units else None

    def seconds_added(self, sku: int, slots: Ints, occupants: Ints) -> Floats:
        """For each slot: the reaching and refilling that are added if the SKU goes there, and its occupant
        takes the SKU's place."""
        home, others = int(self._plan.slots[sku]), occupants[slots]
        giving_way = self._seconds_at(others, home) - self._seconds_at(others, slots)
        return (
            self._seconds_at(sku, slots) - self._seconds_at(sku, home) + np.where(others < 0, 0, giving_way)
        )

    def _seconds_at(self, skus: Ints | int, slots: Ints | int) -> Floats:
        size_classes = self._capacities.slot_sizes.of_slot[slots]
        return np.where(np.asarray(slots) == NO_SLOT, 0.0, self._seconds[skus, size_classes])

    @cached_property
    def _seconds(self) -> Floats:
        return slot_seconds(self._capacities, self._orders.frequency, self._orders.units, self._shift)

    @cached_property
    def _days(self) -> float | None:
        return working_days(self._orders, self._shift.orders_per_day)

    @cached_property
    def _weeks(self) -> float | None:
        dates = self._orders.days
        if dates is not None and len(dates):
            return (float((dates.max() - dates.min()) / np.timedelta64(1, "D")) + 1) / _DAYS_A_WEEK
        return self._days and self._days / self._shift.days_per_year * _WEEKS_A_YEAR


def rate(number: float) -> str:
    """'0.04', '1.5' or '120'."""
    return f"{number:,.0f}" if number >= 10 else "< 0.01" if 0 < number < 0.01 else f"{round(number, 2):.2g}"
