"""Where each picker is at any moment of one day.

A moment depends on its time alone, so scrubbing to it and playing to it agree. A trip's path is built
only once a moment needs it.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np

from sim.arrays import Flags, Floats, Ints
from sim.geometry import Point
from sim.plan import Plan
from sim.shelves import slot_sizes_of
from sim.shift import Shift

_INSTANT = 1e-6
"""Times this close are the same moment."""


class TimedRoute:
    """A trip's path on the day's clock. The time at the depot is spent on coming back."""

    def __init__(self, shift: Shift, trip: int) -> None:
        trips, settings, start = shift.trips, shift.settings, float(shift.start[trip])
        path = self.route = trips.route(trip)
        self.orders = trips.batches.orders_in(int(trips.batch[trip]))
        """Those on the cart."""
        self._trips = trips
        picks, sizes = trips.picks_at(trip, path.slots), slot_sizes_of(shift.layout)
        self._picks_made: list[int] = [0, *picks.cumsum().tolist()]
        # Lists, because a frame asks for a few points at a time, and arrays are slow at that.
        self._points: list[Point] = [(x, y) for x, y in path.points.tolist()]
        self._along: list[float] = path.walked.tolist()
        at_picks = path.walked[path.pick_points]
        each_pick = settings.pick_seconds + sizes.seconds[sizes.of_slot[path.slots]]
        stood = np.append(0.0, (picks * each_pick).cumsum())
        self.pick_times: Floats = start + at_picks / settings.speed + stood[:-1]
        """When the picker reaches each stop."""
        # A leg runs from one pick to the next, so each pick is two knots: reaching it and leaving it.
        self._walked = np.concatenate([[0.0], np.repeat(at_picks, 2), [path.length]])
        self._times = start + self._walked / settings.speed + np.repeat(stood, 2)

    def walked_at(self, time: float) -> float:
        return float(np.interp(time, self._times, self._walked))

    @property
    def order(self) -> int:
        return int(self.orders[0])

    @property
    def picks(self) -> int:
        return self._picks_made[-1]

    def orders_picked(self, time: float) -> Flags:
        """For each order on the cart, whether this trip has reached all its picks."""
        return self._stops_needed <= self.stops_reached(time)

    @cached_property
    def _stops_needed(self) -> Ints:
        orders, slots = self._trips.batches.orders, self._trips.plan.slots
        turn = {slot: turn for turn, slot in enumerate(self.route.slots.tolist(), 1)}
        own = (slots[orders.skus_in(order)].tolist() for order in self.orders)
        return np.array([max((turn.get(slot, 0) for slot in each), default=0) for each in own])

    def stops_reached(self, time: float) -> int:
        return int(self.pick_times.searchsorted(time + _INSTANT))

    def picks_reached(self, time: float) -> int:
        """A stop has a pick for each order on the cart that holds its SKU."""
        return self._picks_made[self.stops_reached(time)]

    def place(self, walked: float) -> Point:
        """The point that lies at a distance along the path."""
        walked = max(walked, 0.0)
        ahead = bisect_right(self._along, walked)
        if ahead == len(self._along):
            return self._points[-1]
        (x, y), (next_x, next_y) = self._points[ahead - 1 : ahead + 1]
        share = (walked - self._along[ahead - 1]) / (self._along[ahead] - self._along[ahead - 1])
        return x + (next_x - x) * share, y + (next_y - y) * share

    def stretch(self, first: float, last: float) -> list[Point]:
        """The path between two distances along it."""
        corners = self._points[bisect_right(self._along, first) : bisect_left(self._along, last)]
        return [self.place(first), *corners, self.place(last)]


@dataclass(frozen=True, eq=False)
class PickerState:
    picker: int
    zone: int
    position: Point
    busy: bool
    trip: TimedRoute | None
    """The trip under way, or for an idle picker the last one."""
    walked: float
    """Along `trip`."""
    odometer: float
    picks: int
    """Reached so far today."""


@dataclass(frozen=True, eq=False)
class Moment:
    time: float
    pickers: tuple[PickerState, ...]
    """Every picker whose zone has a depot."""
    orders_done: int

    @property
    def distance(self) -> float:
        return sum(state.odometer for state in self.pickers)

    @property
    def picks(self) -> int:
        return sum(state.picks for state in self.pickers)


class Timeline:
    """One day of a shift. `plan` is the one that its trips were measured under."""

    def __init__(self, shift: Shift, plan: Plan, day: int) -> None:
        self.shift = shift
        self.plan = plan.for_skus(shift.orders.skus)
        self.length = float(shift.day_seconds[day])
        self._trips = slice(*shift.day.searchsorted([day, day + 1]))
        by_picker = np.argsort(shift.picker[self._trips], kind="stable") + self._trips.start
        cuts = shift.picker[by_picker].searchsorted(np.arange(1, len(shift.picker_zone)))
        self._own_trips: list[Ints] = np.split(by_picker, cuts)
        self._starts = [shift.start[own] for own in self._own_trips]
        self._odometers = [np.append(0.0, shift.trips.distance[own].cumsum()) for own in self._own_trips]
        self._picks = [np.append(0, shift.trips.lines[own].cumsum()) for own in self._own_trips]
        self.depots = [shift.layout.depot_of(zone) for zone in shift.layout.zones]
        self._timed_route = lru_cache(maxsize=4 * len(shift.picker_zone))(partial(TimedRoute, shift))

    @property
    def distance(self) -> float:
        return float(self.shift.trips.distance[self._trips].sum())

    @property
    def picks(self) -> int:
        return sum(int(picks[-1]) for picks in self._picks)

    @property
    def order_count(self) -> int:
        """The day's orders that take at least one trip."""
        return len(self._finished[0])

    def orders_done(self, time: float) -> Ints:
        """The orders whose last trip is back, in the order that they were finished."""
        orders, ends = self._finished
        return orders[: ends.searchsorted(time + _INSTANT)]

    def at(self, time: float) -> Moment:
        states = (self._state(picker, time) for picker in range(len(self._own_trips)))
        return Moment(time, tuple(state for state in states if state), len(self.orders_done(time)))

    def busy_shares(self, picker: int, edges: Floats) -> Floats:
        """The share of each span between ascending times in which a picker is on a trip."""
        starts, ends = self._starts[picker], self.shift.end[self._own_trips[picker]]
        if not len(starts):
            return np.zeros(len(edges) - 1)
        busy = np.repeat(np.append(0.0, (ends - starts).cumsum()), 2)[1:-1]
        shares = np.diff(np.interp(edges, np.column_stack([starts, ends]).ravel(), busy)) / np.diff(edges)
        return np.clip(shares, 0, 1)

    def order_span(self, order: int) -> tuple[float, float] | None:
        """When an order's first trip starts and its last ends; None if it has no trip on this day."""
        own = self.shift.trips.batch[self._trips] == self.shift.trips.batches.of_order[order]
        if not own.any():
            return None
        return float(self.shift.start[self._trips][own].min()), float(self.shift.end[self._trips][own].max())

    def next_pick(self, time: float, forward: bool = True) -> float | None:
        """The nearest time after this one, or before it, at which anyone reaches a pick."""
        times: list[Floats] = [np.empty(0)]
        for own, starts in zip(self._own_trips, self._starts, strict=True):
            latest = int(starts.searchsorted(time, side="right")) - 1
            first = latest if forward else latest - 1
            times += [self._timed_route(int(trip)).pick_times for trip in own[max(first, 0) : first + 2]]
        return _nearest(np.concatenate(times), time, forward)

    def next_order(self, time: float, forward: bool = True) -> float | None:
        """The nearest time after this one, or before it, at which a cart's first trip starts."""
        return _nearest(self._order_starts, time, forward)

    @cached_property
    def _first_trips(self) -> Ints:
        return np.flatnonzero(np.diff(self.shift.trips.batch[self._trips], prepend=-1))

    @cached_property
    def _order_starts(self) -> Floats:
        return np.minimum.reduceat(self.shift.start[self._trips], self._first_trips)

    @cached_property
    def _finished(self) -> tuple[Ints, Floats]:
        """The day's orders that take a trip, and when their carts are back, earliest first."""
        trips = self.shift.trips
        ends = np.full(len(trips.batches), -np.inf)
        np.maximum.at(ends, trips.batch[self._trips], self.shift.end[self._trips])
        ends = ends[trips.batches.of_order]
        orders = np.flatnonzero(np.isfinite(ends))
        orders = orders[np.argsort(ends[orders], kind="stable")]
        return orders, ends[orders]

    def _state(self, picker: int, time: float) -> PickerState | None:
        zone = int(self.shift.picker_zone[picker])
        depot = self.depots[zone]
        if depot is None:
            return None
        latest = int(self._starts[picker].searchsorted(time, side="right")) - 1
        if latest < 0:
            return PickerState(picker, zone, (depot.x, depot.y), False, None, 0.0, 0.0, 0)
        trip = int(self._own_trips[picker][latest])
        timed = self._timed_route(trip)
        walked = timed.walked_at(time)
        odometer = float(self._odometers[picker][latest]) + walked
        picks = int(self._picks[picker][latest]) + timed.picks_reached(time)
        busy = bool(time < self.shift.end[trip])
        return PickerState(picker, zone, timed.place(walked), busy, timed, walked, odometer, picks)


def _nearest(times: Floats, time: float, forward: bool) -> float | None:
    beyond = times[times > time + _INSTANT] if forward else times[times < time - _INSTANT]
    if not len(beyond):
        return None
    return float(beyond.min() if forward else beyond.max())
