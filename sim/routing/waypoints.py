"""What the routings through aisles share. Each gives only the order of a trip's picks and openings."""

from abc import abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints, frozen
from sim.compiled import compiled, inlined
from sim.layout import Layout
from sim.routing.base import Lengths, Route, Routing
from sim.routing.walkways import walk_lengths, walkways_of

_QUICK_TRIPS = 5_000
_DE_BRUIJN = 0x03F79D71B4CB0A89
_BIT_AT = np.argsort([(_DE_BRUIJN << bit) % 2**64 >> 58 for bit in range(64)]).astype(np.uint8)


class TripPicks(NamedTuple):
    """Trip `i` picks from `slots[starts[i]:starts[i + 1]]`, in the routing's order of slots."""

    pick_list: Ints
    zone: Ints
    starts: Ints
    slots: Ints


class Walks(NamedTuple):
    """Trip `i` takes the shortest ways from its depot through `nodes[starts[i]:starts[i + 1]]` and back."""

    starts: Ints
    nodes: Ints


class WaypointRouting(Routing):
    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        self.walkways = walkways_of(layout)
        order = self.slot_order()
        self._slot_at = frozen(order[np.argsort(self.slots.zone[order], kind="stable")], np.int32)
        self._zone_at = frozen(self.slots.zone[self._slot_at], np.int32)
        self._rank = np.append(np.argsort(self._slot_at), -1).astype(np.int32)  # The last is for NO_SLOT.

    @abstractmethod
    def slot_order(self) -> Ints:
        """All slots, in the order in which `walks` wants a trip's picks."""

    @abstractmethod
    def walks(self, trips: TripPicks) -> Walks:
        """Each trip's waypoints: every pick once, and any openings that it must pass."""

    def trips(self, starts: Ints, slots: Ints, lookup: Ints | None = None) -> TripPicks:
        rank = self._rank if lookup is None else self._rank[lookup]
        starts, slots = _read_only(starts, np.int64), _read_only(slots, np.int32)
        return TripPicks(*_sorted_trips(starts, slots, rank, self._slot_at, self._zone_at))

    def distances(self, trips: TripPicks) -> Floats:
        return walk_lengths(self.walkways.network, self.walkways.depot[trips.zone], *self.walks(trips))

    def lengths(self, starts: Ints, slots: Ints, lookup: Ints | None = None) -> Lengths:
        trips = self.trips(starts, slots, lookup)
        return Lengths(trips.pick_list, trips.zone, np.diff(trips.starts), self.distances(trips))

    def path(self, picked: Ints) -> Route:
        walkways = self.walkways
        depot = walkways.depot[self.zone_of(picked)]
        nodes = np.array([depot, *self.walks(self.trips(np.array([0, len(picked)]), picked)).nodes, depot])
        aisles = walkways.network.aisle[nodes]
        points, pick_points = [walkways.points[depot]], []
        for step, gates in enumerate(zip(*walkways.via(nodes[:-1], nodes[1:]), strict=True), 1):
            if aisles[step] != aisles[step - 1]:
                points.extend(walkways.floor.way(*map(int, gates)))
            if nodes[step] < walkways.first_gate:
                pick_points.append(len(points))
            points.append(walkways.points[nodes[step]])
        return Route.along(points, nodes[nodes < walkways.first_gate].tolist(), pick_points)

    def legs(self, starts: Ints, slots: Ints, checkpoint: Callable[[], object]) -> Floats:
        """Equal steps are counted together, so no path is built."""
        walkways, trips = self.walkways, self.trips(starts, slots)
        walks, depots = self.walks(trips), walkways.depot[trips.zone]
        tails = np.insert(walks.nodes, walks.starts[:-1], depots).astype(np.int64)
        heads = np.insert(walks.nodes, walks.starts[1:], depots).astype(np.int64)
        outside = walkways.network.aisle[tails] != walkways.network.aisle[heads]
        leave, enter = (walkways.first_gate + gate for gate in walkways.via(tails[outside], heads[outside]))
        straight = _counted(
            np.concatenate([tails[~outside], tails[outside], enter]),
            np.concatenate([heads[~outside], leave, heads[outside]]),
        )
        rows = [np.column_stack([walkways.points[straight[0]], walkways.points[straight[1]], straight[2]])]
        for start, end, passes in _counted(leave, enter).T.tolist():
            checkpoint()
            way = walkways.floor.way(start - walkways.first_gate, end - walkways.first_gate)
            rows.append(np.column_stack([way[:-1], way[1:], np.full(len(way) - 1, passes)]))
        return np.vstack(rows)

    def added_along_aisle(self, starts: Ints, slots: Ints, candidates: Ints) -> Floats:
        _, first, alike = np.unique(self._places(slots, candidates), return_index=True, return_inverse=True)
        longer_starts = starts + np.arange(len(starts))
        totals = np.array(
            [
                self.lengths(longer_starts, np.insert(slots, starts[1:], slot)).distance.sum()
                for slot in candidates[first]
            ]
        )
        return totals[alike] - totals[alike[0]]

    def quick_trips(self, zone: int) -> int:
        return _QUICK_TRIPS

    def _places(self, slots: Ints, candidates: Ints) -> Ints:
        """Number some slots of one aisle, so that those with one number add the same to trips to `slots`."""
        return self.slots.bay[candidates]


def _counted(tails: Ints, heads: Ints) -> Ints:
    """The different steps, in either direction, as three rows: one end, the other, and how often."""
    low, high = np.minimum(tails, heads).astype(np.int64), np.maximum(tails, heads)
    steps, passes = np.unique(low << 32 | high, return_counts=True)
    return np.array([steps >> 32, steps & 0xFFFFFFFF, passes])


def _read_only(values: Ints, dtype: type) -> Ints:
    """A view of the one type that the loop is compiled for."""
    view: Ints = np.ascontiguousarray(values, dtype).view()
    view.flags.writeable = False
    return view


@compiled
def _sorted_trips(
    starts: Ints, picks: Ints, rank_of: Ints, slot_at: Ints, zone_at: Ints
) -> tuple[Ints, Ints, Ints, Ints]:
    """Sort each pick list by rank, and cut it where the zone changes. A pick of rank -1 is left out.

    The ranks are set in a bitmap, with a second to say which of its words are used, and read back in order.
    """
    lists, zones = np.empty(len(picks), np.int32), np.empty(len(picks), np.int32)
    trip_starts, slots = np.empty(len(picks) + 1, np.int64), np.empty(len(picks), np.int32)
    words, used = np.zeros(len(slot_at) // 64 + 1, np.int64), np.zeros(len(slot_at) // 4096 + 1, np.int64)
    trips = end = 0
    for number in range(len(starts) - 1):
        for line in range(np.uint64(starts[number]), np.uint64(starts[number + 1])):
            rank = rank_of[picks[line]]
            if rank >= 0:
                words[rank >> 6] |= 1 << (rank & 63)
                used[rank >> 12] |= 1 << (rank >> 6 & 63)
        zone = -1
        for group in range(len(used)):
            while used[group]:
                word = np.uint64(group << 6 | _lowest_bit(used[group]))
                bits, words[word], used[group] = words[word], 0, used[group] & used[group] - 1
                while bits:
                    place, bits = np.uint64(np.int64(word) << 6 | _lowest_bit(bits)), bits & bits - 1
                    if zone_at[place] != zone:
                        zone = zone_at[place]
                        lists[trips], zones[trips], trip_starts[trips] = number, zone, end
                        trips += 1
                    slots[np.uint64(end)], end = slot_at[place], end + 1
    trip_starts[trips] = end
    return lists[:trips].copy(), zones[:trips].copy(), trip_starts[: trips + 1].copy(), slots[:end]


@inlined
def _lowest_bit(bits: int) -> int:
    """The number of the lowest bit that is set, by de Bruijn multiplication."""
    return _BIT_AT[np.uint64(bits & -bits) * np.uint64(_DE_BRUIJN) >> np.uint64(58)]
