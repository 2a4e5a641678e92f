"""How often each stretch of floor is walked. Trips are counted leg by leg, so no path is built."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from sim.arrays import Floats, Ints
from sim.faults import depot_stop, floor_of
from sim.kernels import SWEEP
from sim.layout import HEADINGS, Layout
from sim.orders import Orders
from sim.plan import Plan
from sim.slots import slots_of
from sim.tours import order_of_visit, tours_of

_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Traffic:
    """Straight stretches that do not overlap, each from its west or south end."""

    starts: Floats
    ends: Floats
    passes: Ints
    """In either direction, so a walk in and out again is two."""

    @property
    def distance(self) -> float:
        return float((self.ends - self.starts).sum(axis=1) @ self.passes)


def traffic(
    layout: Layout, orders: Orders, plan: Plan, checkpoint: Callable[[], object] = lambda: None
) -> Traffic:
    """Count the passes of all trips. `checkpoint` is called often, and may raise to give up."""
    tours, slots = tours_of(layout), slots_of(layout)
    picked = plan.for_skus(orders.skus).slots[orders.picks]
    order, picked = orders.line_orders[picked >= 0].astype(np.int64), picked[picked >= 0]
    visits, visit_of_pick = np.unique(
        order * len(tours.aisle) + tours.rank[slots.aisle[picked]], return_inverse=True
    )
    deepest = np.zeros(len(visits))
    np.maximum.at(deepest, visit_of_pick, slots.depth[picked])
    order, rank = np.divmod(visits, len(tours.aisle))
    legs = [
        _into_aisles(layout, tours.aisle[rank], deepest),
        *_between_aisles(layout, order, rank, checkpoint),
    ]
    rows = np.round(np.vstack(legs), _DECIMALS)
    eastward, northward = _overlay(rows), _overlay(rows[:, [1, 0, 3, 2, 4]])[:, [1, 0, 3, 2, 4]]
    rows = np.vstack([eastward, northward])
    return Traffic(rows[:, :2], rows[:, 2:4], rows[:, 4].astype(np.int64))


def _into_aisles(layout: Layout, aisles: Ints, deepest: Floats) -> Floats:
    """Rows of x, y, x, y and passes, from each mouth to where pickers turn back."""
    depths, depth_of_visit = np.unique(deepest, return_inverse=True)
    turns, visits = np.unique(depth_of_visit * len(layout.aisles) + aisles, return_counts=True)
    depth, aisle = np.divmod(turns, len(layout.aisles))
    mouths = np.array([each.mouth for each in layout.aisles])[aisle]
    headings = np.array([HEADINGS[each.heading] for each in layout.aisles])[aisle]
    return np.column_stack([mouths, mouths + headings * depths[depth, None], 2 * visits])


def _between_aisles(
    layout: Layout, order: Ints, rank: Ints, checkpoint: Callable[[], object]
) -> list[Floats]:
    """Rows as above for the ways between depots and mouths, given visits sorted by order and rank."""
    tours, floor = tours_of(layout), floor_of(layout)
    zone = tours.zone[rank]
    firsts = np.flatnonzero(np.diff(order * len(layout.zones) + zone, prepend=-1))
    ends = np.append(firsts, len(rank))[1:]

    in_order = cache(lambda ranks: order_of_visit(tours, np.array(ranks)))
    rank = rank.copy()
    needs_sorting = (tours.kind[zone[firsts]] != SWEEP) & (ends - firsts > 1)
    for first, end in zip(firsts[needs_sorting], ends[needs_sorting], strict=True):
        checkpoint()
        rank[first:end] = in_order(tuple(rank[first:end].tolist()))

    # A zone without a depot has no racks either, so its stand-in is never looked up.
    depots = np.array([depot_stop(layout, each) or 0 for each in range(len(layout.zones))])[zone[firsts]]
    stops = tours.aisle[rank].astype(np.int64)
    come_from = np.roll(stops, 1)
    come_from[firsts] = depots
    stop_count = len(layout.aisles) + len(layout.depots)
    legs = np.concatenate([come_from * stop_count + stops, stops[ends - 1] * stop_count + depots])
    rows = []
    for leg, passes in zip(*np.unique(legs, return_counts=True), strict=True):
        checkpoint()
        way = floor.way(*divmod(int(leg), stop_count))
        rows.append(np.column_stack([way[:-1], way[1:], np.full(len(way) - 1, passes)]))
    return rows


def _overlay(rows: Floats) -> Floats:
    """Add up the rows that run east or west into stretches that do not overlap."""
    x0, y, x1, _, passes = rows[rows[:, 1] == rows[:, 3]].T
    x, y = np.concatenate([np.minimum(x0, x1), np.maximum(x0, x1)]), np.tile(y, 2)
    by_place = np.lexsort((x, y))
    x, y, passes = x[by_place], y[by_place], np.concatenate([passes, -passes])[by_place].cumsum()
    walked = np.flatnonzero((passes[:-1] > 0) & (np.diff(x) > 0))
    return np.column_stack([x[walked], y[walked], x[walked + 1], y[walked], passes[walked]])
