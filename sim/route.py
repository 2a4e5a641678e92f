"""The path that a picker walks on one trip."""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from sim.faults import depot_stop, floor_of
from sim.layout import Layout
from sim.orders import Orders
from sim.plan import Plan
from sim.slots import slots_of
from sim.tours import order_of_visit, tours_of


@dataclass(frozen=True, eq=False)
class Route:
    points: Floats
    """The path's points, from the depot and back."""
    walked: Floats
    """The distance walked on reaching each point."""
    slots: Ints
    """The slots picked, in the order that they are reached."""
    pick_points: Ints
    """The index in `points` of each pick."""

    @property
    def length(self) -> float:
        return float(self.walked[-1])


def route(layout: Layout, orders: Orders, plan: Plan, order: int, zone: int) -> Route:
    """The path of the trip that an order takes in a zone. Both are indices, as in `Trips`."""
    slots = plan.for_skus(orders.skus).slots[orders.skus_in(order)]
    slots = slots[slots >= 0]
    return route_through(layout, slots[slots_of(layout).zone[slots] == zone])


def route_through(layout: Layout, picked: Ints) -> Route:
    """The path that picks from some slots of one zone. Picks are made on the way into an aisle."""
    slots, tours, floor = slots_of(layout), tours_of(layout), floor_of(layout)
    zones = np.unique(slots.zone[picked])
    depot = depot_stop(layout, int(zones[0])) if len(zones) == 1 else None
    if depot is None:
        raise ValueError("A trip picks from at least one slot, and in one zone only.")
    picked = picked[np.lexsort((picked, slots.depth[picked]))]
    ranks = tours.rank[slots.aisle[picked]]

    points: list[Floats | tuple[float, float]] = []
    in_order: list[int] = []
    pick_points: list[int] = []
    stop = depot
    for rank in order_of_visit(tours, np.unique(ranks)):
        aisle = int(tours.aisle[rank])
        points.extend(floor.way(stop, aisle))
        for slot in picked[ranks == rank]:
            in_order.append(slot)
            pick_points.append(len(points))
            points.append(layout.aisles[aisle].point(slots.depth[slot]))
        stop = aisle
    points.extend(floor.way(stop, depot))

    path = np.array(points)
    walked = np.concatenate([[0.0], np.abs(np.diff(path, axis=0)).sum(axis=1).cumsum()])
    return Route(path, walked, np.array(in_order), np.array(pick_points))
