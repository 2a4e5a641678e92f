"""The shift's timeline: who walks each trip, and when."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sim.arrays import Floats, Ints, frozen
from sim.batches import day_starts_of
from sim.compiled import compiled
from sim.distance import Trips
from sim.layout import Layout
from sim.orders import Orders
from sim.shelves import shelf_seconds
from sim.shift_settings import ShiftSettings


@dataclass(frozen=True, eq=False)
class Shift:
    """`day`, `picker`, `start` and `end` have one entry per trip. Times are seconds since the day began.

    Pickers are numbered zone by zone. Day `d` holds the orders `day_starts[d]` to `day_starts[d + 1]`.
    """

    layout: Layout
    orders: Orders
    trips: Trips
    settings: ShiftSettings
    day_starts: Ints
    day: Ints
    picker: Ints
    start: Floats
    end: Floats

    @property
    def day_count(self) -> int:
        return len(self.day_starts) - 1

    @property
    def has_real_days(self) -> bool:
        """False where orders without dates make one long day, which says nothing about a year."""
        return self.orders.days is not None or self.settings.orders_per_day is not None

    @property
    def full_days(self) -> float:
        """The days' worth of orders. The last of those cut by a number of orders counts as a part of one."""
        per_day = self.settings.orders_per_day
        return len(self.orders) / per_day if self.orders.days is None and per_day else self.day_count

    @cached_property
    def picker_zone(self) -> Ints:
        teams = np.array([zone.pickers for zone in self.layout.zones], int)
        return frozen(np.repeat(np.arange(len(teams)), teams), np.int32)

    @cached_property
    def day_seconds(self) -> Floats:
        """When each day's last picker is back."""
        seconds = np.zeros(self.day_count)
        np.maximum.at(seconds, self.day, self.end)
        return frozen(seconds, float)

    @cached_property
    def waits(self) -> Floats:
        """For each batch, the time from its first part coming back to its last; NaN unless it is split."""
        waits = np.full(len(self.trips.batches), np.nan)
        firsts = np.flatnonzero(np.diff(self.trips.batch, prepend=-1))
        split = np.diff(firsts, append=len(self.trips)) > 1
        spread = np.maximum.reduceat(self.end, firsts) - np.minimum.reduceat(self.end, firsts)
        waits[self.trips.batch[firsts[split]]] = spread[split]
        return frozen(waits, float)

    def picker_name(self, picker: int) -> str:
        """The zone's name, numbered where the zone has a team: '3' or '3 #2'."""
        zone = self.layout.zones[self.picker_zone[picker]]
        first = int(np.searchsorted(self.picker_zone, self.picker_zone[picker]))
        return zone.id if zone.pickers == 1 else f"{zone.id} #{picker - first + 1}"


def work_shift(layout: Layout, orders: Orders, trips: Trips, settings: ShiftSettings) -> Shift:
    """Put the trips that `walk` found on the clock. Each goes to its zone's picker who is free first."""
    if trips.order_count != len(orders) or trips.zone_count != len(layout.zones):
        raise ValueError("The trips are not those of these orders on this layout.")
    day_starts = day_starts_of(orders, settings.orders_per_day)
    day = frozen(np.searchsorted(day_starts, trips.order, side="right") - 1, np.int32)
    seconds = trips.distance / settings.speed + trips.lines * settings.pick_seconds + settings.depot_seconds
    if (at_shelf := shelf_seconds(layout, trips.plan)).any():
        seconds = seconds + trips.sum_over_picks(at_shelf)
    team_starts = np.cumsum([0, *(zone.pickers for zone in layout.zones)])
    picker, start = _dispatch(day, trips.batch, trips.zone, seconds, team_starts, settings.release == "order")
    return Shift(
        layout,
        orders,
        trips,
        settings,
        frozen(day_starts, np.int64),
        day,
        frozen(picker, np.int32),
        frozen(start, float),
        frozen(start + seconds, float),
    )


@compiled
def _dispatch(
    day: Ints, batch: Ints, zone: Ints, seconds: Floats, team_starts: Ints, by_order: bool
) -> tuple[Ints, Floats]:
    pickers, starts = np.empty(len(day), np.int32), np.empty(len(day))
    free_at = np.zeros(team_starts[-1])
    released = all_back = 0.0
    for trip in range(len(day)):
        if trip and day[trip] != day[trip - 1]:
            free_at[:] = 0.0
            released = all_back = 0.0
        elif by_order and trip and batch[trip] != batch[trip - 1]:
            released = all_back
        picker = team_starts[zone[trip]]
        for other in range(picker + 1, team_starts[zone[trip] + 1]):
            if free_at[other] < free_at[picker]:
                picker = other
        pickers[trip], starts[trip] = picker, max(released, free_at[picker])
        free_at[picker] = starts[trip] + seconds[trip]
        all_back = max(all_back, free_at[picker])
    return pickers, starts
