"""The orders as the model sees them: merged by the free SKUs that they hold."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from sim.routing.tours import tours_of
from sim.slots import slots_of
from solver.exact.scope import Scope
from solver.problem import Problem


@dataclass
class Basket:
    """The orders that hold the same free SKUs, and where their held SKUs take the pickers anyway."""

    orders: int = 0
    depths: dict[int, list[float]] = field(default_factory=lambda: defaultdict(list))
    """By open aisle: the deepest held pick of each order that has one there."""
    visits: dict[int, Counter[frozenset[int]]] = field(default_factory=lambda: defaultdict(Counter))
    """By open zone: how many orders have held picks in just these aisles."""

    def walk_between(self, aisle: int, near: float, far: float) -> float:
        """What it adds to go as deep as `far` into an aisle, instead of `near`."""
        depths = self.depths.get(aisle, ())
        return 2 * (self.orders * (far - near) - sum(min(max(depth, near), far) - near for depth in depths))

    def visited(self, zone: int) -> Counter[frozenset[int]]:
        """`visits`, with the orders that have no held pick in the zone."""
        visits = self.visits.get(zone, Counter())
        return visits + Counter({frozenset(): self.orders - visits.total()})


def free_skus_by_order(problem: Problem, scope: Scope) -> dict[int, tuple[int, ...]]:
    orders = problem.orders
    lines = scope.free[orders.picks]
    found: dict[int, list[int]] = defaultdict(list)
    for order, sku in zip(orders.line_orders[lines].tolist(), orders.picks[lines].tolist(), strict=True):
        found[order].append(sku)
    return {order: tuple(sorted(skus)) for order, skus in found.items()}


def baskets_of(
    problem: Problem, scope: Scope, free_skus: dict[int, tuple[int, ...]]
) -> dict[tuple[int, ...], Basket]:
    orders, slots, tours = problem.orders, slots_of(problem.layout), tours_of(problem.layout)
    baskets: dict[tuple[int, ...], Basket] = defaultdict(Basket)
    for skus in free_skus.values():
        baskets[skus].orders += 1

    aisle, depth = tours.rank[slots.aisle[scope.base]], slots.depth[scope.base]
    open_zones = tours.zone[[place.aisle for place in scope.places]]
    near_by = ~scope.free & np.isin(tours.zone[aisle], open_zones)
    lines = near_by[orders.picks] & np.isin(orders.line_orders, list(free_skus))
    held = orders.picks[lines]
    trips: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
    columns = orders.line_orders[lines], tours.zone[aisle[held]], aisle[held], depth[held]
    for order, zone, rank, deep in zip(*(column.tolist() for column in columns), strict=True):
        deepest = trips[order, zone]
        deepest[rank] = max(deepest.get(rank, 0.0), deep)
    for (order, zone), deepest in trips.items():
        basket = baskets[free_skus[order]]
        basket.visits[zone][frozenset(deepest)] += 1
        for rank, deep in deepest.items():
            basket.depths[rank].append(deep)
    return dict(baskets)
