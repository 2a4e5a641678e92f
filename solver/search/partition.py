"""Cuts the warehouse into parts for one round, and shares them out among threads."""

import math

import numpy as np

from sim.arrays import Floats, Ints
from sim.tours import tours_of
from solver.search.goal import Goal

_FEW_PARTS = 6
_MOST_QUOTES = 26e6
"""Cells times slots in one part. Each quote takes four bytes."""


def partition(
    goal: Goal, most_aisles: int, random: np.random.Generator, whole_zones: bool = True
) -> list[Ints]:
    """Random sets of aisle ranks. Blocks that are kept are apart, unless they share a move budget."""
    problem, space = goal.problem, goal.space
    tours = tours_of(problem.layout)
    zone = tours.zone
    zone_reach = np.bincount(zone, tours.from_depot) / np.bincount(zone).clip(1)
    apart = problem.rules.keep_blocks and goal.budget is None
    ranks = np.unique(space.rank[space.capacity > 0])
    block = goal.balance.block[zone[ranks]] * apart
    if len(ranks):
        quotes = np.count_nonzero(space.capacity) * min(space.capacity.sum(), 4 * len(problem.skus))
        most_aisles = min(most_aisles, max(int(len(ranks) * math.sqrt(_MOST_QUOTES / quotes)), 2))
    parts, by_reach = [], goal.rules.max_moves is None and goal.rules.balance is None
    for own in (ranks[block == number] for number in np.unique(block)):
        zones, sizes = np.unique(zone[own], return_counts=True)
        count = math.ceil(len(own) / most_aisles)
        if whole_zones and sizes.max() <= most_aisles:
            chosen = np.array_split(
                _shuffled(zones, zone_reach[zones], count, by_reach, random), min(count, len(zones))
            )
            parts += [own[np.isin(zone[own], some)] for some in chosen]
        else:
            parts += np.array_split(_shuffled(own, tours.from_depot[own], count, by_reach, random), count)
    return parts


def _shuffled(places: Ints, reach: Floats, parts: int, by_reach: bool, random: np.random.Generator) -> Ints:
    """On a large floor, places about as far from the depot stay close: their SKUs have most to trade."""
    if parts <= _FEW_PARTS or not by_reach:
        return random.permutation(places)
    rank = np.argsort(np.argsort(reach, kind="stable"))
    blur = len(places) / parts * random.uniform(0.1, 1.0)
    return places[np.argsort(rank + blur * random.standard_normal(len(places)))]


def share_out(work: Floats, lanes: int) -> list[list[int]]:
    """The parts that each lane works on. Lanes that would be idle try the largest parts a second time."""
    largest_first = np.argsort(-work, kind="stable").tolist()
    if len(work) <= lanes:
        return [[largest_first[lane % len(work)]] for lane in range(lanes)]
    shares: list[list[int]] = [[] for _ in range(lanes)]
    for part in largest_first:
        min(shares, key=lambda share: work[share].sum()).append(part)
    return shares
