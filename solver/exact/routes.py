"""The sets of a zone's open aisles that a trip can visit, and what each costs.

Aisles go by their rank in `sim.routing.tours`. A length leaves out the walk into an aisle that is left again
by its mouth, since that depends on how deep the picks lie.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement

import numpy as np

from sim import InputError, Layout
from sim.arrays import frozen
from sim.routing.s_shape import SShapeRouting
from sim.routing.tour_kernels import EXACT_TRIP_AISLES, LOOP, SWEEP
from sim.routing.tours import order_of_visit, tours_of


class ReturnRoutes:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._tours = layout, tours_of(layout)
        self._lengths: dict[frozenset[int], float] = {frozenset(): 0.0}

    def count(self, zone: int, aisles: int, picks: int) -> int:
        """How many `choices` there are."""
        if self._tours.kind[zone] == SWEEP and picks > 1:
            return math.comb(aisles + 1, 2)
        return _subset_count(aisles, picks)

    def choices(self, zone: int, aisles: Sequence[int], picks: int) -> Iterator[frozenset[int]]:
        """The sets of `aisles` that the model offers as routes to a cart with `picks` picks in a zone.

        Whichever aisles the picks lie in, some set contains them all and has the same tour length.
        """
        if self._tours.kind[zone] == SWEEP and picks > 1:
            for first, last in combinations_with_replacement(range(len(aisles)), 2):
                yield frozenset(aisles[first : last + 1])
        else:
            yield from _subsets(aisles, picks)

    def length(self, aisles: frozenset[int]) -> float:
        """The tour from the depot through the mouths of some aisles of one zone."""
        if aisles not in self._lengths:
            tours, ranks = self._tours, np.array(sorted(aisles))
            zone = tours.zone[ranks[0]]
            if tours.kind[zone] == LOOP and len(ranks) > EXACT_TRIP_AISLES:
                raise InputError(
                    f"The exact method cannot measure zone {self._layout.zones[zone].id}: its aisles are "
                    f"not on one cross aisle, and a trip may visit more than {EXACT_TRIP_AISLES} of them. "
                    "Use the distance method."
                )
            stops = order_of_visit(tours, ranks)
            ends = tours.from_depot[stops[0]] + tours.from_depot[stops[-1]]
            self._lengths[aisles] = float(ends + tours.between[stops[:-1], stops[1:]].sum())
        return self._lengths[aisles]


class SShapeRoutes:
    def __init__(self, routing: SShapeRouting) -> None:
        aisles, slots = tours_of(routing.layout).aisle, routing.slots
        self._routing = routing
        self._place_in_row = routing.place_in_row[aisles].tolist()
        self._is_through = [routing.layout.aisles[aisle].rear is not None for aisle in aisles]
        self._some_slot = np.array([np.argmax(slots.aisle == aisle) for aisle in aisles])
        self._lengths: dict[frozenset[int], float] = {frozenset(): 0.0}

    def count(self, zone: int, aisles: int, picks: int) -> int:
        return _subset_count(aisles, picks)

    def choices(self, zone: int, aisles: Sequence[int], picks: int) -> Iterator[frozenset[int]]:
        """Every aisle counts here, since each is walked through."""
        return _subsets(aisles, picks)

    def left_by_mouth(self, aisles: frozenset[int]) -> frozenset[int]:
        """The dead ends, and an odd last one of the others."""
        through = sorted(filter(self._is_through.__getitem__, aisles), key=self._place_in_row.__getitem__)
        return aisles.difference(through[: len(through) // 2 * 2])

    def length(self, aisles: frozenset[int]) -> float:
        if aisles not in self._lengths:
            picked = frozen(self._some_slot[list(aisles)], np.int32)
            whole = self._routing.lengths(frozen([0, len(picked)], np.int64), picked).distance.sum()
            depths = self._routing.slots.depth[self._some_slot[list(self.left_by_mouth(aisles))]]
            self._lengths[aisles] = float(whole - 2 * depths.sum())
        return self._lengths[aisles]


def _subsets(aisles: Sequence[int], most: int) -> Iterator[frozenset[int]]:
    for size in range(1, min(most, len(aisles)) + 1):
        yield from map(frozenset, combinations(aisles, size))


def _subset_count(aisles: int, most: int) -> int:
    return sum(math.comb(aisles, size) for size in range(1, min(most, aisles) + 1))
