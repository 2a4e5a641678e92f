"""The walking or the labour of a plan as a linear model.

A binary puts a SKU in a place. For each basket, `reach` says that its trips go at least so deep into an
aisle and back, and `route` which aisles they visit. Each is charged only what it adds to the held SKUs' cost.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain, count
from typing import Any

import numpy as np
import pulp

from sim import InputError, Plan
from sim.arrays import Ints
from sim.routing.s_shape import SShapeRouting
from sim.routing.tours import tours_of
from sim.slots import NO_SLOT
from solver.exact.baskets import HeldTrip, baskets_of, free_skus_by_cart, walk_between
from solver.exact.cost import Cost
from solver.exact.routes import ReturnRoutes, SShapeRoutes
from solver.exact.scope import Place, Scope
from solver.milp import MilpResult
from solver.problem import Problem

HeldTrips = Mapping[frozenset[int], list[HeldTrip]]

MAX_CHOICES = 6_000
MAX_SIZE = 40_000
"""Of constraints and routes. HiGHS gets no useful bound from a larger model in a planner's time."""
MAX_S_SHAPES = 100_000
"""Each is measured while the model is built, which should take seconds."""


class TooLarge(InputError):
    """The model would be too large to help."""


class SlottingModel:
    """`lp` minimizes the cost of the whole plan. Raises TooLarge before it builds anything."""

    def __init__(self, problem: Problem, scope: Scope) -> None:
        self._problem, self._scope, self._cost = problem, scope, Cost(problem)
        walked = problem.walk(Plan(problem.skus, scope.base))
        routing, carts = walked.routing, walked.batches.pick_lists
        self._routes = (
            SShapeRoutes(routing) if isinstance(routing, SShapeRouting) else ReturnRoutes(problem.layout)
        )
        self._zone_of = tours_of(problem.layout).zone.tolist()
        self._numbers = count()
        self._place_of = {slot: place for place, slots in scope.places.items() for slot in slots}
        self._allowed = self._allowed_places()
        free_skus = free_skus_by_cart(carts, scope)
        self._check_size(set(free_skus.values()))
        baskets = baskets_of(problem.layout, carts, scope, free_skus)
        trips = [
            (skus, zone, aisles, basket.trips(zone))
            for skus, basket in baskets.items()
            for zone, aisles in self._open_aisles(skus).items()
        ]
        if isinstance(self._routes, SShapeRoutes):
            count_routes = self._routes.count
            pairs = (
                len(held) * count_routes(zone, len(aisles), len(skus)) for skus, zone, aisles, held in trips
            )
            if sum(pairs) > MAX_S_SHAPES:
                raise self._too_large(f"their carts can take more than {MAX_S_SHAPES:,} different routes")

        self.lp = pulp.LpProblem("slotting", pulp.LpMinimize)
        self._put = {
            sku: {place: self._variable("put", "Binary") for place in places}
            for sku, places in self._allowed.items()
        }
        self._keep_rules()
        self._beyond = {sku: self._at_or_beyond(sku) for sku in self._put if problem.orders.frequency[sku]}
        self._total = pulp.LpAffineExpression(
            constant=self._cost.of(np.where(scope.free, NO_SLOT, scope.base))
        )
        for sku, puts in self._put.items():
            for place, put in puts.items():
                if at_shelf := float(self._cost.at_shelf[sku, place.shelf]):
                    self._total.addterm(put, at_shelf)
        for trip in trips:
            if isinstance(self._routes, SShapeRoutes):
                self._charge_s_shape(self._routes, *trip)
            else:
                self._charge_return(*trip)
        self.lp += self._total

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
        problem, slots = self._problem, self._scope.base.copy()
        homes = (problem.current.slots if problem.current else np.full(len(slots), NO_SLOT)).tolist()
        arrivals: dict[Place, list[int]] = defaultdict(list)
        for sku in sorted(self._put, key=lambda sku: -problem.orders.frequency[sku]):
            arrivals[next(place for place, put in self._put[sku].items() if outcome.is_set(put))].append(sku)
        for place, skus in arrivals.items():
            kept = {homes[sku] for sku in skus}.intersection(self._scope.places[place])
            spare = (slot for slot in self._scope.places[place] if slot not in kept)
            for sku in skus:
                slots[sku] = homes[sku] if homes[sku] in kept else next(spare)
        return slots

    def _allowed_places(self) -> dict[int, list[Place]]:
        allowed, choices = {}, 0
        for sku in np.flatnonzero(self._scope.free).tolist():
            allowed[sku] = self._scope.places_for(sku)
            if (choices := choices + len(allowed[sku])) > MAX_CHOICES:
                raise self._too_large(f"they have more than {MAX_CHOICES:,} choices of bay")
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
            f"{self._scope.free.sum():,} SKUs are too many for the exact method here: {reason}. "
            "Select fewer SKUs or aisles, or use the distance method."
        )

    def _variable(self, kind: str, category: str = "Continuous") -> Any:
        return self.lp.add_variable(f"{kind}_{next(self._numbers)}", 0, 1, category)

    def _at_least(self, variable: Any, other: Any, unless: Sequence[Any] = ()) -> None:
        terms = {variable: 1, other: -1} | dict.fromkeys(unless, 1)
        self.lp += pulp.LpConstraint(terms, pulp.LpConstraintGE, rhs=0)

    def _keep_rules(self) -> None:
        for puts in self._put.values():
            self.lp += pulp.lpSum(puts.values()) == 1
        for place, slots in self._scope.places.items():
            self.lp += pulp.lpSum(puts[place] for puts in self._put.values() if place in puts) <= len(slots)
        current, budget = self._problem.current, self._problem.rules.max_moves
        if current is not None and budget is not None:
            held = Plan(current.skus, self._scope.base).only(~self._scope.free)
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

    def _charge_return(self, skus: tuple[int, ...], zone: int, aisles: list[int], held: HeldTrips) -> None:
        trips = list(chain.from_iterable(held.values()))
        entered = {aisle: self._charge_depth(skus, trips, aisle) for aisle in aisles}
        routes = self._charge_routes(skus, zone, aisles, held)
        for aisle, enters in entered.items():
            self.lp += _visiting(routes, aisle) >= enters
        self._tighten(skus, aisles, routes)

    def _charge_s_shape(
        self, shapes: SShapeRoutes, skus: tuple[int, ...], zone: int, aisles: list[int], held: HeldTrips
    ) -> None:
        """The route is just the aisles with picks. Depth counts only in those that it leaves by the mouth."""
        routes = self._charge_routes(skus, zone, aisles, held)
        for aisle in aisles:
            visited, lying_there = _visiting(routes, aisle), [self._lies_in(sku, [aisle]) for sku in skus]
            self.lp += visited <= pulp.lpSum(lying_there)
            for lies_there in filter(len, lying_there):
                self.lp += visited >= lies_there
        self._tighten(skus, aisles, routes)

        # By aisle and the routes that turn in it: the trips for which that holds.
        alike: dict[tuple[int, frozenset[frozenset[int]]], list[HeldTrip]] = defaultdict(list)
        for held_aisles, trips in held.items():
            turning = {choice: shapes.left_by_mouth(held_aisles | choice) for choice in routes}
            held_depth = {aisle: sum(trip[aisle] for trip in trips) for aisle in held_aisles}
            anyway = sum(held_depth[aisle] for aisle in shapes.left_by_mouth(held_aisles))
            for choice, route in routes.items():
                depth = sum(held_depth.get(aisle, 0.0) for aisle in turning[choice])
                self._total.addterm(route, 2 * (depth - anyway) * self._cost.per_metre)
            for aisle in aisles:
                if turns := frozenset(choice for choice in routes if aisle in choice & turning[choice]):
                    alike[aisle, turns] += trips
        for (aisle, turns), trips in alike.items():
            through = [route for choice, route in routes.items() if aisle in choice and choice not in turns]
            self._charge_depth(skus, trips, aisle, through)

    def _charge_depth(
        self, skus: tuple[int, ...], trips: list[HeldTrip], aisle: int, unless: Sequence[Any] = ()
    ) -> Any:
        """Charge for walking into an aisle and back, unless one of some routes is taken.

        Returns the variable that says that the aisle is entered.
        """
        ladders = [self._beyond[sku][aisle] for sku in skus if aisle in self._beyond[sku]]
        reaches: list[Any] = []
        near = 0.0
        for depth in sorted({depth for ladder in ladders for depth in ladder}):
            if len(ladders) == 1 and not unless:
                reach = ladders[0][depth]
            else:
                reach = self._variable("reach", "Binary")
                for ladder in ladders:
                    if depth in ladder:
                        self._at_least(reach, ladder[depth], unless)
                if reaches:
                    self._at_least(reaches[-1], reach)
            self._total.addterm(reach, walk_between(trips, aisle, near, depth) * self._cost.per_metre)
            reaches.append(reach)
            near = depth
        return reaches[0]

    def _charge_routes(
        self, skus: tuple[int, ...], zone: int, aisles: list[int], held: HeldTrips
    ) -> dict[frozenset[int], Any]:
        """A variable for each route, of which at most one is taken."""
        length, cost, routes = self._routes.length, self._cost, {}
        new_trips = len(held.get(frozenset(), ()))
        for choice in self._routes.choices(zone, aisles, len(skus)):
            routes[choice] = self._variable("route", "Binary")
            added = sum(len(trips) * (length(own | choice) - length(own)) for own, trips in held.items())
            self._total.addterm(routes[choice], added * cost.per_metre + new_trips * cost.per_trip)
        self.lp += pulp.lpSum(routes.values()) <= 1
        return routes

    def _tighten(self, skus: tuple[int, ...], aisles: list[int], routes: dict[frozenset[int], Any]) -> None:
        """Without this, the relaxation spreads each SKU over the aisles and walks a fraction of the way."""
        for first in range(len(aisles) - 1) if len(skus) > 1 else ():
            passing = pulp.lpSum(route for choice, route in routes.items() if max(choice) >= aisles[first])
            for sku in skus:
                self.lp += passing >= self._lies_in(sku, aisles[first:])

    def _lies_in(self, sku: int, aisles: list[int]) -> Any:
        return pulp.lpSum(
            ladder[min(ladder)] for aisle, ladder in self._beyond[sku].items() if aisle in aisles
        )


def _visiting(routes: dict[frozenset[int], Any], aisle: int) -> Any:
    return pulp.lpSum(route for choice, route in routes.items() if aisle in choice)
