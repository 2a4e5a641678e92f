"""Moves a whole order's SKUs at once, lets the rest settle, and keeps the result if it is shorter.

SKUs that are always picked together hold each other in place: the first to leave gains nothing and
lengthens every order that they share.
"""

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.allowance import Allowance
from solver.search.annealing import anneal
from solver.search.part import Part
from solver.search.state import STOP_BITS
from solver.search.tracks import AISLE

_SETBACK = 0.002
"""Under a budget, better plans often lie two shakes away, so one may lose about this share."""


def shake(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    demand, items = part.demand, part.items
    appeal = demand.weight * (np.diff(demand.order_start) > 1)
    sweeps, hot = (20, 0.015) if part.is_rationed else (10, 0.005)
    length = sweeps * allowance.sweep(len(demand.skus), len(part.skus))
    if not part.is_rationed:  # Shakes are compared with a plan that has settled no longer than they have.
        anneal(part, allowance.take_size(length), random, hot)
    base, base_cells = best, best_cells = part.standing, items.cell.copy()
    while appeal.any() and not allowance.over:
        part.place(_shaken(part, base_cells.copy(), appeal, random))
        anneal(part, allowance.take_size(length), random, hot)
        setback = _SETBACK * part.is_rationed * part.distance * random.exponential()
        if part.standing < (base[0], base[1], base[2] + setback):
            base, base_cells = part.standing, items.cell.copy()
        if base < best:
            best, best_cells = base, base_cells
    part.place(best_cells)


def scramble(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    """Keep the best of many cold runs from random plans. They reach narrow optima that warm runs melt."""
    items, length = part.items, 20 * allowance.sweep(len(part.demand.skus), len(part.skus))
    alike = items.kind * part.has_rules
    best, best_cells = part.standing, items.cell.copy()
    while not allowance.over:
        cells = items.cell.copy()
        cells[np.argsort(alike, kind="stable")] = items.cell[np.lexsort((random.random(len(alike)), alike))]
        part.place(cells)
        anneal(part, allowance.take_size(length), random, 0.004)
        if part.standing < best:
            best, best_cells = part.standing, items.cell.copy()
    part.place(best_cells)


def _shaken(part: Part, cells: Ints, appeal: Floats, random: np.random.Generator) -> Ints:
    family = _family(part, appeal, random)
    if part.is_rationed:
        if random.random() < 0.4:  # Settling alone trades the weakest moves for others.
            return cells
        _send_home(part, cells, family)  # Frees the moves that this will take.
        if random.random() < 0.4:
            _send_home(part, cells, _family(part, appeal, random))
    _gather(part, cells, family, random)
    return cells


def _family(part: Part, appeal: Floats, random: np.random.Generator) -> Ints:
    """The items of one order that may move."""
    order = random.choice(len(appeal), p=appeal / appeal.sum())
    family = part.demand.skus[part.demand.order_start[order] : part.demand.order_start[order + 1]]
    return family[family < len(part.items.cell)]


def _gather(part: Part, cells: Ints, family: Ints, random: np.random.Generator) -> None:
    """Swap a family with the items around a busy one."""
    marks = part.ground.cell_mark[cells, AISLE].astype(np.int64)
    picks = part.goal.weighting.frequency[part.skus]
    anchor = marks[random.choice(len(picks), p=picks / picks.sum())]
    around = np.flatnonzero(marks >> STOP_BITS == anchor >> STOP_BITS)
    if part.is_rationed:
        anchor = marks[around].min() + random.integers(3)
    around = np.setdiff1d(around, family)
    around = around[np.argsort(np.abs(marks[around] - anchor), kind="stable")]
    for item, partner in zip(family.tolist(), around.tolist(), strict=False):
        _swap_if_lawful(part, cells, item, partner)


def _send_home(part: Part, cells: Ints, family: Ints) -> None:
    home = part.items.home
    for item in family.tolist():
        strangers = np.flatnonzero((cells == home[item]) & (cells != home))
        if cells[item] != home[item] and len(strangers):
            _swap_if_lawful(part, cells, item, int(strangers[0]))


def _swap_if_lawful(part: Part, cells: Ints, one: int, other: int) -> None:
    barred, kind = part.ground.barred, part.items.kind
    if not barred[kind[one], cells[other]] and not barred[kind[other], cells[one]]:
        cells[one], cells[other] = cells[other], cells[one]
