"""The carts as the model sees them: merged by the free SKUs that they hold. A lone order is a cart."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from sim import Layout, Orders
from sim.routing.tours import tours_of
from sim.slots import slots_of
from solver.exact.scope import Scope

HeldTrip = Mapping[int, float]
"""By aisle: the deepest pick that a trip makes there for SKUs that are not free."""


@dataclass
class Basket:
    """The carts that hold the same free SKUs, and where their held SKUs take the pickers anyway."""

    carts: int = 0
    held: dict[int, list[HeldTrip]] = field(default_factory=lambda: defaultdict(list))
    """By open zone, for the carts that have a held pick there."""

    def trips(self, zone: int) -> dict[frozenset[int], list[HeldTrip]]:
        """One for each cart, by the aisles that it visits in a zone. Some may visit none."""
        held = self.held.get(zone, [])
        by_aisles: dict[frozenset[int], list[HeldTrip]] = defaultdict(list)
        for trip in held + [{}] * (self.carts - len(held)):
            by_aisles[frozenset(trip)].append(trip)
        return by_aisles


def walk_between(trips: Iterable[HeldTrip], aisle: int, near: float, far: float) -> float:
    """What it adds to some trips to go into an aisle and back as deep as `far`, instead of `near`."""
    return 2 * sum(far - min(max(trip.get(aisle, near), near), far) for trip in trips)


def free_skus_by_cart(carts: Orders, scope: Scope) -> dict[int, tuple[int, ...]]:
    lines = scope.free[carts.picks]
    found: dict[int, list[int]] = defaultdict(list)
    for cart, sku in zip(carts.line_orders[lines].tolist(), carts.picks[lines].tolist(), strict=True):
        found[cart].append(sku)
    return {cart: tuple(sorted(skus)) for cart, skus in found.items()}


def baskets_of(
    layout: Layout, carts: Orders, scope: Scope, free_skus: dict[int, tuple[int, ...]]
) -> dict[tuple[int, ...], Basket]:
    slots, tours = slots_of(layout), tours_of(layout)
    baskets: dict[tuple[int, ...], Basket] = defaultdict(Basket)
    for skus in free_skus.values():
        baskets[skus].carts += 1

    aisle, depth = tours.rank[slots.aisle[scope.base]], slots.depth[scope.base]
    open_zones = tours.zone[[place.aisle for place in scope.places]]
    near_by = ~scope.free & np.isin(tours.zone[aisle], open_zones)
    lines = near_by[carts.picks] & np.isin(carts.line_orders, list(free_skus))
    held = carts.picks[lines]
    trips: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
    columns = carts.line_orders[lines], tours.zone[aisle[held]], aisle[held], depth[held]
    for cart, zone, rank, deep in zip(*(column.tolist() for column in columns), strict=True):
        deepest = trips[cart, zone]
        deepest[rank] = max(deepest.get(rank, 0.0), deep)
    for (cart, zone), deepest in trips.items():
        baskets[free_skus[cart]].held[zone].append(deepest)
    return dict(baskets)
