"""The tours from each zone's depot through the mouths of its aisles."""

import numpy as np

from sim.arrays import Floats, Ints, frozen
from sim.derived import derived
from sim.faults import check_layout, depot_stop, floor_of
from sim.layout import Layout
from sim.routing.tour_kernels import (
    EXACT_TRIP_AISLES,
    EXACT_ZONE_AISLES,
    LOOP,
    SWEEP,
    TABLE,
    Tours,
    open_tours,
    visiting_order,
)
from sim.slots import slots_of


@derived
def tours_of(layout: Layout) -> Tours:
    """Work out a layout's tours, or raise its first fault."""
    check_layout(layout)
    count = sum(aisle.bays > 0 for aisle in layout.aisles)
    ranked: list[int] = []
    from_depot, between = np.zeros(count), np.zeros((count, count))
    zone_start, kinds, tables = [0], [], []
    for number, zone in enumerate(layout.zones):
        aisles = [index for index, aisle in enumerate(layout.aisles) if aisle.zone == zone.id and aisle.bays]
        depot = depot_stop(layout, number)
        kind, table = SWEEP, np.empty(0)
        if aisles and depot is not None:
            distances = floor_of(layout).distances([depot, *aisles])
            kind, order = _arrange(distances[0, 1:].copy(), distances[1:, 1:].copy())
            own = slice(len(ranked), len(ranked) + len(aisles))
            ranked += [aisles[index] for index in order]
            from_depot[own] = distances[0, order + 1]
            between[own, own] = distances[np.ix_(order + 1, order + 1)]
            if kind == TABLE:
                table = (open_tours(from_depot[own], between[own, own].copy()) + from_depot[own]).min(axis=1)
                table[0] = 0.0
        zone_start.append(len(ranked))
        kinds.append(kind)
        tables.append(table)

    rank = np.full(len(layout.aisles), -1)
    rank[ranked] = np.arange(count)
    return Tours(
        rank=frozen(rank, np.int32),
        aisle=frozen(ranked, np.int32),
        zone=frozen(np.repeat(np.arange(len(kinds)), np.diff(zone_start)), np.int32),
        from_depot=frozen(from_depot, float),
        between=frozen(between, float),
        zone_start=frozen(zone_start, np.int32),
        kind=frozen(kinds, np.int32),
        table_start=frozen(np.cumsum([0, *map(len, tables)]), np.int64),
        table=frozen(np.concatenate(tables), float),
    )


@derived
def reach_of(layout: Layout) -> Floats:
    """The one-way walk from its zone's depot to each slot."""
    tours, slots = tours_of(layout), slots_of(layout)
    return frozen(tours.from_depot[tours.rank[slots.aisle]] + slots.depth, float)


def order_of_visit(tours: Tours, ranks: Ints) -> Ints:
    """Put the ascending ranks of a trip's aisles in the order that the picker takes them."""
    kind = tours.kind[tours.zone[ranks[0]]]
    if kind == SWEEP:
        return ranks
    exact_up_to = EXACT_ZONE_AISLES if kind == TABLE else EXACT_TRIP_AISLES
    return ranks[visiting_order(tours.from_depot[ranks], tours.between[np.ix_(ranks, ranks)], exact_up_to)]


def _arrange(from_depot: Floats, between: Floats) -> tuple[int, Ints]:
    """A zone's kind of tour, and the order in which its aisles are ranked."""
    along = between[between[0].argmax()]  # If the mouths lie on one way, this one is at an end of it.
    order = np.argsort(along, kind="stable")
    if np.allclose(between, np.abs(along[:, None] - along), rtol=0, atol=1e-7):
        return SWEEP, order if from_depot[order[0]] < from_depot[order[-1]] else order[::-1]
    order = order[visiting_order(from_depot[order], between[np.ix_(order, order)], EXACT_ZONE_AISLES)]
    return TABLE if len(order) <= EXACT_ZONE_AISLES else LOOP, order
