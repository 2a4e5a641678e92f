"""The walked distance as a linear model.

A binary puts a SKU in a place. For each basket, `reach` says that its trips go at least so deep into an
aisle, and `route` which mouths they pass. Each is charged only what it adds to the held SKUs' walking.
"""

from collections import defaultdict
from itertools import count
from typing import Any

import numpy as np
import pulp

from sim import InputError, Plan, walk
from sim.arrays import Ints
from sim.routing.tours import tours_of
from sim.slots import NO_SLOT
from solver.exact.baskets import Basket, baskets_of, free_skus_by_order
from solver.exact.routes import Routes
from solver.exact.scope import Place, Scope
from solver.milp import MilpResult
from solver.placement import placement_of
from solver.problem import Problem

MAX_CHOICES = 6_000
MAX_SIZE = 40_000
"""Of constraints and routes. HiGHS gets no useful bound from a larger model in a planner's time."""


class TooLarge(InputError):
    """The model would be too large to help."""


class DistanceModel:
    """`lp` minimizes the distance of the whole plan. Raises TooLarge before it builds anything."""

    def __init__(self, problem: Problem, scope: Scope) -> None:
        self._problem, self._part, self._routes = problem, scope, Routes(problem.layout)
        self._zone_of = tours_of(problem.layout).zone.tolist()
        self._numbers = count()
        self._place_of = {slot: place for place, slots in scope.places.items() for slot in slots}
        self._allowed = self._allowed_places()
        free_skus = free_skus_by_order(problem, scope)
        self._check_size(set(free_skus.values()))

        self.lp = pulp.LpProblem("distance", pulp.LpMinimize)
        self._put = {
            sku: {place: self._variable("put", "Binary") for place in places}
            for sku, places in self._allowed.items()
        }
        self._keep_rules()
        self._beyond = {sku: self._at_or_beyond(sku) for sku in self._put if problem.orders.frequency[sku]}
        held = Plan(problem.skus, scope.base).only(~scope.free)
        self._cost = pulp.LpAffineExpression(constant=walk(problem.layout, problem.orders, held).total)
        for skus, basket in baskets_of(problem, scope, free_skus).items():
            for zone, aisles in self._open_aisles(skus).items():
                entered = {aisle: self._charge_depth(skus, basket, aisle) for aisle in aisles}
                self._charge_route(skus, basket, zone, entered)
        self.lp += self._cost

    def values_for(self, slots: Ints) -> dict[Any, float]:
        """A plan as values of the binaries, but for SKUs that lie deeper than the model ever puts them."""
        return {
            put: float(place == self._place_of[slots[sku]])
            for sku, puts in self._put.items()
            if self._place_of.get(slots[sku]) in puts
            for place, put in puts.items()
        }

    def slots_of(self, outcome: MilpResult) -> Ints:
        """The solver's plan. A SKU keeps its slot if its place has it, and the most picked lie lowest."""
        problem, slots = self._problem, self._part.base.copy()
        homes = (problem.current.slots if problem.current else np.full(len(slots), NO_SLOT)).tolist()
        arrivals: dict[Place, list[int]] = defaultdict(list)
        for sku in sorted(self._put, key=lambda sku: -problem.orders.frequency[sku]):
            arrivals[next(place for place, put in self._put[sku].items() if outcome.is_set(put))].append(sku)
        for place, skus in arrivals.items():
            kept = {homes[sku] for sku in skus}.intersection(self._part.places[place])
            spare = (slot for slot in self._part.places[place] if slot not in kept)
            for sku in skus:
                slots[sku] = homes[sku] if homes[sku] in kept else next(spare)
        return slots

    def _allowed_places(self) -> dict[int, list[Place]]:
        placement, free = placement_of(self._problem), np.flatnonzero(self._part.free).tolist()
        kinds = {sku: (int(placement.sku_group[sku]), bool(placement.heavy[sku])) for sku in free}
        places = {
            (group, heavy): [
                p for p in self._part.places if p.group == group and (p.takes_heavy or not heavy)
            ]
            for group, heavy in set(kinds.values())
        }
        allowed = {sku: places[kind] for sku, kind in kinds.items()}
        if (choices := sum(map(len, allowed.values()))) > MAX_CHOICES:
            raise self._too_large(f"they have {choices:,} choices of bay, and the limit is {MAX_CHOICES:,}")
        return allowed

    def _check_size(self, baskets: set[tuple[int, ...]]) -> None:
        size = 0
        for skus in baskets:
            size += sum(len(self._allowed[sku]) for sku in skus) if len(skus) > 1 else 0
            for zone, aisles in self._open_aisles(skus).items():
                size += self._routes.count(zone, len(aisles), len(skus)) + len(aisles) * len(skus)
            if size > MAX_SIZE:
                raise self._too_large(
                    f"they are ordered in {len(baskets):,} combinations, "
                    f"which takes more than {MAX_SIZE:,} constraints"
                )

    def _too_large(self, reason: str) -> TooLarge:
        return TooLarge(
            f"{self._part.free.sum():,} SKUs are too many for the exact method here: {reason}. "
            "Select fewer SKUs or aisles, or use the distance method."
        )

    def _variable(self, kind: str, category: str = "Continuous") -> Any:
        return self.lp.add_variable(f"{kind}_{next(self._numbers)}", 0, 1, category)

    def _at_least(self, variable: Any, other: Any) -> None:
        self.lp += pulp.LpConstraint({variable: 1, other: -1}, pulp.LpConstraintGE, rhs=0)

    def _keep_rules(self) -> None:
        for puts in self._put.values():
            self.lp += pulp.lpSum(puts.values()) == 1
        for place, slots in self._part.places.items():
            self.lp += pulp.lpSum(puts[place] for puts in self._put.values() if place in puts) <= len(slots)
        current, budget = self._problem.current, self._problem.rules.max_moves
        if current is not None and budget is not None:
            held = Plan(current.skus, self._part.base).only(~self._part.free)
            moves = pulp.lpSum(
                put
                for sku, puts in self._put.items()
                for place, put in puts.items()
                if current.placed[sku] and place != self._place_of.get(int(current.slots[sku]))
            )
            self.lp += moves <= budget - int(held.moved_from(current).sum())

    def _at_or_beyond(self, sku: int) -> dict[int, dict[float, Any]]:
        """By aisle and depth: a variable that is 1 if the SKU lies in that aisle, at least that deep."""
        at: dict[tuple[int, float], list[Any]] = defaultdict(list)
        for place, put in self._put[sku].items():
            at[place.aisle, place.depth].append(put)
        beyond: dict[int, dict[float, Any]] = defaultdict(dict)
        for aisle, depth in sorted(at, reverse=True):
            deeper = list(beyond[aisle].values())[-1:]
            beyond[aisle][depth] = self._variable("beyond")
            self.lp += pulp.lpSum(at[aisle, depth] + deeper) == beyond[aisle][depth]
        return dict(beyond)

    def _open_aisles(self, skus: tuple[int, ...]) -> dict[int, list[int]]:
        """By zone: the aisles that some SKUs may lie in."""
        by_zone: dict[int, list[int]] = defaultdict(list)
        for aisle in sorted({place.aisle for sku in skus for place in self._allowed[sku]}):
            by_zone[self._zone_of[aisle]].append(aisle)
        return by_zone

    def _charge_depth(self, skus: tuple[int, ...], basket: Basket, aisle: int) -> Any:
        """Charge for walking into an aisle, and return the variable that says that it is entered."""
        ladders = [self._beyond[sku][aisle] for sku in skus if aisle in self._beyond[sku]]
        reaches: list[Any] = []
        near = 0.0
        for depth in sorted({depth for ladder in ladders for depth in ladder}):
            if len(ladders) == 1:
                reach = ladders[0][depth]
            else:
                reach = self._variable("reach", "Binary")
                for ladder in ladders:
                    if depth in ladder:
                        self._at_least(reach, ladder[depth])
                if reaches:
                    self._at_least(reaches[-1], reach)
            self._cost.addterm(reach, basket.walk_between(aisle, near, depth))
            reaches.append(reach)
            near = depth
        return reaches[0]

    def _charge_route(
        self, skus: tuple[int, ...], basket: Basket, zone: int, entered: dict[int, Any]
    ) -> None:
        length, visited, aisles = self._routes.length, basket.visited(zone).items(), list(entered)
        routes = {
            choice: self._variable("route", "Binary")
            for choice in self._routes.choices(zone, aisles, len(skus))
        }
        for choice, route in routes.items():
            self._cost.addterm(route, sum(n * (length(held | choice) - length(held)) for held, n in visited))
        self.lp += pulp.lpSum(routes.values()) <= 1
        for aisle, enters in entered.items():
            self.lp += pulp.lpSum(route for choice, route in routes.items() if aisle in choice) >= enters

        # Without these, the relaxation spreads each SKU over the aisles and walks a fraction of the way.
        for first in aisles[:-1] if len(skus) > 1 else ():
            passing = pulp.lpSum(route for choice, route in routes.items() if max(choice) >= first)
            for sku in skus:
                there = [
                    ladder[min(ladder)]
                    for a, ladder in self._beyond[sku].items()
                    if a in entered and a >= first
                ]
                self.lp += passing >= pulp.lpSum(there)
