"""Undoes the moves that gain nothing."""

import math
from collections.abc import Callable

import numpy as np

from sim.arrays import Ints
from solver.problem import Problem
from solver.search.costs.forecast import as_they_were
from solver.search.costs.objective import Candidate, Objective
from solver.search.local_search import swaps
from solver.search.local_search.annealing import chunks
from solver.search.subproblem import Subproblem

_MOST_BYTES = 1.5e9
_BYTES_BY_ORDER_AND_AISLE = 6
"""About what the track model needs. The graph model holds whole zones, however few aisles move."""
_RIGID = 1e9
"""A penalty weight at which no swap may take a zone over its limit, or further over."""


def without_needless_moves(problem: Problem, slots: Ints) -> Ints:
    """A lawful plan's slots with no more moves or walking, and each bay's moved SKUs on its lowest levels."""
    if problem.picking.carts_depend_on_plan:  # No swap can be known to cost nothing.
        return slots
    objective = Objective(problem, as_they_were(problem), problem.rules)
    return undo_needless_moves(objective, objective.evaluate_slots(slots), lambda: False).slots


def undo_needless_moves(objective: Objective, plan: Candidate, hurry: Callable[[], bool]) -> Candidate:
    """Swap SKUs back to today's bays wherever that costs nothing, until `hurry` says to stop."""
    if objective.problem.current is None:
        return plan
    ranks = np.unique(objective.space.rank[objective.space.capacity > 0])
    size = len(objective.weighting.demand.weight) * len(ranks) * _BYTES_BY_ORDER_AND_AISLE
    waiting = np.array_split(ranks, max(math.ceil(size / _MOST_BYTES), 1))
    for some in waiting:
        if hurry() or plan.moves == objective.space.pinned_moves:
            break
        subproblem = Subproblem(objective, plan, some, all_spare_slots=True)
        if objective.balance.percent is not None:
            subproblem.penalties.penalty_weight[:] = _RIGID
            reached = objective.balance.fair_share * (1 + objective.balance.percent_above(plan.load) / 100)
            subproblem.penalties.allowed_share[:] = np.maximum(subproblem.penalties.allowed_share, reached)
        _send_home(subproblem, hurry)
        cells = plan.cells.copy()
        cells[subproblem.skus] = subproblem.sku_cells
        candidate = objective.evaluate(cells)
        if candidate.beats(plan):
            plan = candidate
            if not np.array_equal(cells, candidate.cells):  # Seating freed low slots, which may allow more.
                waiting.append(some)
    return plan


def _send_home(subproblem: Subproblem, hurry: Callable[[], bool]) -> None:
    items = subproblem.items
    seats = np.argsort(items.cell, kind="stable")
    seat_start = np.searchsorted(items.cell[seats], np.arange(len(subproblem.cell_numbers) + 1))
    everything = stirred = np.ones(len(subproblem.cell_numbers), bool)
    while True:
        before = items.cell.copy()
        away = (items.home >= 0) & (items.home != items.cell)
        rarest_first = np.flatnonzero(away & (stirred[items.cell] | stirred[items.home.clip(0)]))[::-1].copy()
        for chunk in chunks(subproblem, rarest_first, work_per_item=1000):
            if hurry():
                return
            swaps.send_home(
                subproblem.model,
                subproblem.cells,
                subproblem.demand,
                items,
                subproblem.penalties,
                seats,
                seat_start,
                chunk,
            )
        if (changed := before != items.cell).any():  # New chances mostly arise where something changed.
            stirred = np.bincount(before[changed], minlength=len(stirred)) > 0
        elif stirred is everything:
            return
        else:
            stirred = everything
