"""Cuts the warehouse into subproblems for one round, and shares them out among threads."""

import math

import numpy as np

from sim.arrays import Floats, Ints
from sim.routing.tours import tours_of
from solver.search.costs.objective import Objective

_FEW_SUBPROBLEMS = 6
_MOST_CACHED_COSTS = 26e6
"""Cells times slots in one subproblem. Each cached cost takes four bytes."""


def decompose(
    objective: Objective, most_aisles: int, random: np.random.Generator, whole_zones: bool = True
) -> list[Ints]:
    """Random sets of aisle ranks. Blocks that are kept are apart, unless they share a move budget."""
    problem, space = objective.problem, objective.space
    tours = tours_of(problem.layout)
    zone = tours.zone
    apart = problem.rules.keep_blocks and objective.budget is None
    ranks = np.unique(space.rank[space.capacity > 0])
    block = objective.balance.block[zone[ranks]] * apart
    if len(ranks):
        costs = np.count_nonzero(space.capacity) * min(space.capacity.sum(), 4 * len(problem.skus))
        most_aisles = min(most_aisles, max(int(len(ranks) * math.sqrt(_MOST_CACHED_COSTS / costs)), 2))
    # Budgets and balance need near and far aisles in one subproblem.
    by_reach = objective.budget is None and objective.rules.balance is None
    subproblems = []
    for own in (ranks[block == number] for number in np.unique(block)):
        count = math.ceil(len(own) / most_aisles)
        together = zone[own] if whole_zones and np.bincount(zone[own]).max() <= most_aisles else own
        _, first, unit = np.unique(together, return_index=True, return_inverse=True)
        order = _shuffled(tours.from_depot[own[first]], count if by_reach else 1, random)
        subproblems += [own[np.isin(unit, some)] for some in np.array_split(order, min(count, len(order)))]
    return subproblems


def _shuffled(reach: Floats, subproblems: int, random: np.random.Generator) -> Ints:
    """A random order of places. For many subproblems, those about as far from the depot stay close."""
    if subproblems <= _FEW_SUBPROBLEMS:
        return random.permutation(len(reach))
    blur = len(reach) / subproblems * random.uniform(0.1, 1.0)
    return np.argsort(
        np.argsort(np.argsort(reach, kind="stable")) + blur * random.standard_normal(len(reach))
    )


def share_out(work: Floats, lanes: int) -> list[list[int]]:
    """The subproblems of each lane. Lanes that would be idle try the largest ones a second time."""
    largest_first = np.argsort(-work, kind="stable").tolist()
    if len(work) <= lanes:
        return [[largest_first[lane % len(work)]] for lane in range(lanes)]
    shares: list[list[int]] = [[] for _ in range(lanes)]
    for subproblem in largest_first:
        min(shares, key=lambda share: work[share].sum()).append(subproblem)
    return shares
