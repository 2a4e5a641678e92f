"""Takes back the moves that gain nothing."""

import math
from collections.abc import Callable

import numpy as np

from sim.arrays import Ints
from solver.problem import Problem
from solver.search import swaps
from solver.search.annealing import batches
from solver.search.goal import Candidate, Goal
from solver.search.part import Part

_MOST_BYTES = 1.5e9
_RIGID = 1e9
"""A stiffness at which no swap may take a zone over its limit, or further over."""


def without_needless_moves(problem: Problem, slots: Ints) -> Ints:
    """A lawful plan's slots with no more moves or walking, and each bay's moved SKUs on its lowest levels."""
    goal = Goal.plain(problem)
    return tidied(goal, goal.judge_slots(slots), lambda: False).slots


def tidied(goal: Goal, plan: Candidate, hurry: Callable[[], bool]) -> Candidate:
    """Swap SKUs back to today's bays wherever that costs nothing, until `hurry` says to stop."""
    if goal.problem.current is None:
        return plan
    ranks = np.unique(goal.space.rank[goal.space.capacity > 0])
    size = 4 * len(goal.problem.orders) * 1.5 * len(ranks)  # Two stops of two bytes, by order and track.
    waiting = np.array_split(ranks, max(math.ceil(size / _MOST_BYTES), 1))
    for some in waiting:
        if hurry() or plan.moves == goal.space.pinned_moves:
            break
        part = Part(goal, plan, some, all_spare_slots=True)
        if goal.balance.percent is not None:
            part.terms.stiffness[:] = _RIGID
            reached = goal.balance.fair_share * (1 + goal.balance.percent_above(plan.load) / 100)
            part.terms.allowed_share[:] = np.maximum(part.terms.allowed_share, reached)
        _send_home(part, hurry)
        cells = plan.cells.copy()
        cells[part.skus] = part.sku_cells
        candidate = goal.judge(cells)
        if candidate.beats(plan):
            plan = candidate
            if not np.array_equal(cells, candidate.cells):  # Seating freed low slots, which may allow more.
                waiting.append(some)
    return plan


def _send_home(part: Part, hurry: Callable[[], bool]) -> None:
    items = part.items
    seats = np.argsort(items.cell, kind="stable")
    seat_start = np.searchsorted(items.cell[seats], np.arange(len(part.cells) + 1))
    everything = stirred = np.ones(len(part.cells), bool)
    while True:
        before = items.cell.copy()
        away = (items.home >= 0) & (items.home != items.cell)
        rarest_first = np.flatnonzero(away & (stirred[items.cell] | stirred[items.home.clip(0)]))[::-1].copy()
        for batch in batches(part, rarest_first, work_per_item=1000):
            if hurry():
                return
            swaps.send_home(part.ground, part.demand, items, part.terms, seats, seat_start, batch)
        if (changed := before != items.cell).any():  # New chances mostly arise where something changed.
            stirred = np.bincount(before[changed], minlength=len(stirred)) > 0
        elif stirred is everything:
            return
        else:
            stirred = everything
