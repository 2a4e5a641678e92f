"""Iterated local search, and multi-start annealing.

A perturbation moves a whole order's SKUs at once. SKUs that are always picked together hold each other in
place: the first to leave gains nothing and lengthens every order that they share.
"""

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.local_search.annealing import anneal
from solver.search.subproblem import Subproblem
from solver.search.trip_models.track_kernels import AISLE, STOP_BITS
from solver.search.work_limit import WorkLimit


def iterated_local_search(subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator) -> None:
    """Perturb, anneal briefly and accept or go back, again and again. Ends on the best plan seen."""
    demand, items = subproblem.demand, subproblem.items
    order_weights = demand.weight * (np.diff(demand.order_start) > 1)
    annealing, budgeted = subproblem.parameters.annealing, subproblem.has_move_budget
    sweeps, hot = annealing.perturbed_sweeps[budgeted], annealing.perturbed[budgeted]
    length = sweeps * limit.sweep(len(demand.skus), len(subproblem.skus))
    if not budgeted:  # Perturbed plans are compared with one that was annealed no longer than they are.
        anneal(subproblem, limit.take_size(length), random, hot)
    base, base_cells = best, best_cells = subproblem.score, items.cell.copy()
    while order_weights.any() and not limit.over:
        subproblem.place(_perturbed(subproblem, base_cells.copy(), order_weights, random))
        anneal(subproblem, limit.take_size(length), random, hot)
        setback = annealing.accepted_loss * budgeted * subproblem.cost * random.exponential()
        if subproblem.score < (base[0], base[1], base[2] + setback):
            base, base_cells = subproblem.score, items.cell.copy()
        if base < best:
            best, best_cells = base, base_cells
    subproblem.place(best_cells)


def multi_start(subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator) -> None:
    """Keep the best of many cool runs from random plans. They find narrow optima that warm runs leave."""
    items, annealing = subproblem.items, subproblem.parameters.annealing
    length = annealing.multi_start_sweeps * limit.sweep(len(subproblem.demand.skus), len(subproblem.skus))
    alike = items.kind * subproblem.has_rules
    best, best_cells = subproblem.score, items.cell.copy()
    while not limit.over:
        cells = items.cell.copy()
        cells[np.argsort(alike, kind="stable")] = items.cell[np.lexsort((random.random(len(alike)), alike))]
        subproblem.place(cells)
        anneal(subproblem, limit.take_size(length), random, annealing.multi_start)
        if subproblem.score < best:
            best, best_cells = subproblem.score, items.cell.copy()
    subproblem.place(best_cells)


def _perturbed(
    subproblem: Subproblem, cells: Ints, order_weights: Floats, random: np.random.Generator
) -> Ints:
    family = _family(subproblem, order_weights, random)
    if subproblem.has_move_budget:
        tuning = subproblem.parameters.annealing
        if random.random() < tuning.unperturbed_probability:
            return cells
        _send_home(subproblem, cells, family)  # Frees the moves that this will take.
        if random.random() < tuning.second_family_probability:
            _send_home(subproblem, cells, _family(subproblem, order_weights, random))
    _gather(subproblem, cells, family, random)
    return cells


def _family(subproblem: Subproblem, order_weights: Floats, random: np.random.Generator) -> Ints:
    """The items of one order that may move."""
    order = random.choice(len(order_weights), p=order_weights / order_weights.sum())
    start, end = subproblem.demand.order_start[order : order + 2]
    family = subproblem.demand.skus[start:end]
    return family[family < len(subproblem.items.cell)]


def _gather(subproblem: Subproblem, cells: Ints, family: Ints, random: np.random.Generator) -> None:
    """Swap a family with the items around a busy one."""
    marks = subproblem.tracks.cell_mark[cells, AISLE].astype(np.int64)
    picks = subproblem.objective.weighting.frequency[subproblem.skus]
    anchor = marks[random.choice(len(picks), p=picks / picks.sum())]
    around = np.flatnonzero(marks >> STOP_BITS == anchor >> STOP_BITS)
    if subproblem.has_move_budget:
        anchor = marks[around].min() + random.integers(3)
    around = np.setdiff1d(around, family)
    around = around[np.argsort(np.abs(marks[around] - anchor), kind="stable")]
    for item, partner in zip(family.tolist(), around.tolist(), strict=False):
        _swap_if_lawful(subproblem, cells, item, partner)


def _send_home(subproblem: Subproblem, cells: Ints, family: Ints) -> None:
    home = subproblem.items.home
    for item in family.tolist():
        strangers = np.flatnonzero((cells == home[item]) & (cells != home))
        if cells[item] != home[item] and len(strangers):
            _swap_if_lawful(subproblem, cells, item, int(strangers[0]))


def _swap_if_lawful(subproblem: Subproblem, cells: Ints, one: int, other: int) -> None:
    forbidden, kind = subproblem.cells.forbidden, subproblem.items.kind
    if not forbidden[kind[one], cells[other]] and not forbidden[kind[other], cells[one]]:
        cells[one], cells[other] = cells[other], cells[one]
