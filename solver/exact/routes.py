"""The ways in which a trip can pass the mouths of a zone's open aisles, and what each costs."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement

import numpy as np

from sim import InputError, Layout
from sim.routing.tour_kernels import EXACT_TRIP_AISLES, LOOP, SWEEP
from sim.routing.tours import order_of_visit, tours_of


class Routes:
    """Aisles go by their rank in `sim.routing.tours`."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._tours = layout, tours_of(layout)
        self._lengths: dict[frozenset[int], float] = {frozenset(): 0.0}

    def count(self, zone: int, aisles: int, picks: int) -> int:
        """How many `choices` there are."""
        if self._tours.kind[zone] == SWEEP and picks > 1:
            return math.comb(aisles + 1, 2)
        return sum(math.comb(aisles, size) for size in range(1, min(picks, aisles) + 1))

    def choices(self, zone: int, aisles: Sequence[int], picks: int) -> Iterator[frozenset[int]]:
        """The sets of `aisles` that the model offers as routes to an order with `picks` picks in a zone.

        Whichever aisles the picks lie in, some set contains them all and has the same tour length.
        """
        if self._tours.kind[zone] == SWEEP and picks > 1:
            for first, last in combinations_with_replacement(range(len(aisles)), 2):
                yield frozenset(aisles[first : last + 1])
        else:
            for size in range(1, min(picks, len(aisles)) + 1):
                yield from map(frozenset, combinations(aisles, size))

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
