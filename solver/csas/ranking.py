"""Stage 2: within each zone, the highest rank takes the slot nearest the depot."""

from dataclasses import replace

import numpy as np

from sim import Orders, Plan
from sim.arrays import Floats, Ints
from sim.slots import slots_of
from solver.csas.model import Ranking
from solver.placement import by_reach, placement_of
from solver.problem import Problem


def ranks(orders: Orders, zones: Ints, ranking: Ranking) -> Floats:
    """Each SKU's rank, given each SKU's zone."""
    trips = orders.line_orders.astype(np.int64) * (int(zones.max()) + 1) + zones[orders.picks]
    _, line_trip, trip_sizes = np.unique(trips, return_inverse=True, return_counts=True)
    company = trip_sizes[line_trip]
    if ranking == "C":
        return np.bincount(orders.picks, 1 / company, len(zones)).astype(float)
    # Summed over a SKU's trips, their sizes are its correlations within the zone plus its own picks.
    correlated = np.bincount(orders.picks, company, len(zones)).astype(float)
    return correlated if ranking == "A" else orders.frequency**2 / np.maximum(correlated, 1)


def ranked_plan(problem: Problem, zones: Ints, ranking: Ranking) -> Plan:
    """The plan for stage 1's assignment of every SKU to one of the layout's zones.

    Stage 1 knows nothing of sizes. Where a zone has too few shelves that its SKUs fit, the lowest in rank
    go to another.
    """
    placement, slot_zone = placement_of(problem), slots_of(problem.layout).zone
    by_zone = replace(placement, sku_block=zones, slot_block=slot_zone)
    highest_first = np.lexsort((-problem.orders.frequency, -ranks(problem.orders, zones, ranking).round(9)))
    surplus = by_zone.surplus(highest_first, settled=np.zeros(len(zones), bool))
    slots = by_zone.fill(highest_first[~np.isin(highest_first, surplus)], by_reach(problem))
    if len(surplus):
        return ranked_plan(
            problem, slot_zone[placement.fill(highest_first, by_reach(problem), slots)], ranking
        )
    return Plan(problem.skus, slots)
