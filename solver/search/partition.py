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
    apart = problem.rules.keep_blocks and goal.budget is None
    ranks = np.unique(space.rank[space.capacity > 0])
    block = goal.balance.block[zone[ranks]] * apart
    if len(ranks):
        quotes = np.count_nonzero(space.capacity) * min(space.capacity.sum(), 4 * len(problem.skus))
        most_aisles = min(most_aisles, max(int(len(ranks) * math.sqrt(_MOST_QUOTES / quotes)), 2))
    # Budgets and balance need near and far aisles in one part.
    by_reach = goal.budget is None and goal.rules.balance is None
    parts = []
    for own in (ranks[block == number] for number in np.unique(block)):
        count = math.ceil(len(own) / most_aisles)
        together = zone[own] if whole_zones and np.bincount(zone[own]).max() <= most_aisles else own
        _, first, unit = np.unique(together, return_index=True, return_inverse=True)
        order = _shuffled(tours.from_depot[own[first]], count if by_reach else 1, random)
        parts += [own[np.isin(unit, some)] for some in np.array_split(order, min(count, len(order)))]
    return parts


def _shuffled(reach: Floats, parts: int, random: np.random.Generator) -> Ints:
    """Among many parts, places about as far from the depot stay close: their SKUs have most to trade."""
    if parts <= _FEW_PARTS:
        return random.permutation(len(reach))
    blur = len(reach) / parts * random.uniform(0.1, 1.0)
    return np.argsort(
        np.argsort(np.argsort(reach, kind="stable")) + blur * random.standard_normal(len(reach))
    )


def share_out(work: Floats, lanes: int) -> list[list[int]]:
    """The parts that each lane works on. Lanes that would be idle try the largest parts a second time."""
    largest_first = np.argsort(-work, kind="stable").tolist()
    if len(work) <= lanes:
        return [[largest_first[lane % len(work)]] for lane in range(lanes)]
    shares: list[list[int]] = [[] for _ in range(lanes)]
    for part in largest_first:
        min(shares, key=lambda share: work[share].sum()).append(part)
    return shares
