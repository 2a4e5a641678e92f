"""The places that the search tells apart.

Side and level add no distance, so slots of one bay that obey the same rules are one cell. The search
gives each SKU a cell, and `assign_slots` turns that into slots at the end.
"""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Flags, Ints
from sim.derived import derived
from sim.routing.tours import tours_of
from sim.slots import NO_SLOT, slots_of
from solver.placement import placement_of
from solver.problem import Problem

NO_CELL = -1
ELSEWHERE = -2


@dataclass(frozen=True, eq=False)
class SearchSpace:
    """Cells are numbered by aisle rank and bay."""

    slot_cell: Ints
    slot: Ints
    """By cell: one of its slots."""
    rank: Ints
    capacity: Ints
    """By cell; 0 where the slots are blocked or pinned."""
    sku_kind: Ints
    admits: Flags
    """By kind of SKU and cell."""
    free: Flags
    """By SKU: not pinned."""
    home: Ints
    """By free SKU: its cell in the current plan, or NO_CELL."""
    pinned_moves: int

    def moves(self, cells: Ints) -> int:
        return self.pinned_moves + int(np.count_nonzero((self.home != NO_CELL) & (self.home != cells)))


@derived
def space_of(problem: Problem) -> SearchSpace:
    slots, placement = slots_of(problem.layout), placement_of(problem)
    rank = tours_of(problem.layout).rank[slots.aisle]
    low = placement.low & np.isin(placement.slot_group, placement.sku_group[placement.heavy])
    traits = np.stack([rank, slots.bay, placement.slot_group - placement.slot_group.min(), low])
    keys = np.ravel_multi_index(tuple(traits), traits.max(axis=1) + 1)
    _, slot, slot_cell, size = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    is_open = placement.slot_group[slot] >= 0
    _, sku, sku_kind = np.unique(
        2 * placement.sku_group + placement.heavy, return_index=True, return_inverse=True
    )
    admits = placement.allows(sku[:, None], slot) & is_open
    today, free = _current_slots(problem), placement.pinned == NO_SLOT
    home = np.where(free & (today != NO_SLOT), slot_cell[today], NO_CELL)
    pinned_moves = int(np.count_nonzero(~free & (today != NO_SLOT) & (today != placement.pinned)))
    return SearchSpace(
        slot_cell, slot, rank[slot], size * is_open, sku_kind, admits, free, home, pinned_moves
    )


def assign_slots(problem: Problem, cells: Ints) -> Ints:
    """Slots for SKUs in cells. Those at home keep theirs; the rest take a bay's lowest, most picked first."""
    space, placement, table = space_of(problem), placement_of(problem), slots_of(problem.layout)
    slots = np.where(cells == space.home, _current_slots(problem), placement.pinned)
    shelf = np.ravel_multi_index(
        traits := (table.aisle, table.bay, placement.slot_group - placement.slot_group.min()),
        [trait.max() + 1 for trait in traits],
    )
    waiting = np.flatnonzero(slots == NO_SLOT)
    wanted = shelf[space.slot[cells[waiting]]]
    order = np.lexsort((-problem.orders.frequency[waiting], ~placement.heavy[waiting], wanted))
    waiting, wanted = waiting[order], wanted[order]

    is_free = np.ones(len(table), bool)
    is_free[slots[slots != NO_SLOT]] = False
    offered = np.flatnonzero(is_free)
    high = ~placement.low[offered] & np.isin(shelf[offered], wanted[placement.heavy[waiting]])
    offered = offered[np.lexsort((table.level[offered], high, shelf[offered]))]
    turn = np.arange(len(waiting)) - np.searchsorted(wanted, wanted)
    slots[waiting] = offered[np.searchsorted(shelf[offered], wanted) + turn]
    return slots


def _current_slots(problem: Problem) -> Ints:
    return np.full(len(problem.skus), NO_SLOT) if problem.current is None else problem.current.slots
