"""The places that the search tells apart.

Side and level add no distance, so slots of one bay are one cell if they obey the same rules, have the same
kind of shelf, and follow each other in any pick sequence. The search gives each SKU a cell, and
`assign_slots` turns that into slots at the end.
"""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Flags, Ints
from sim.derived import derived
from sim.routing.sequence import pick_order
from sim.routing.tours import tours_of
from sim.shelves import slot_sizes_of
from sim.slots import NO_SLOT, slots_of
from solver.placement import placement_of
from solver.placement.table import number_alike
from solver.problem import Problem

NO_CELL = -1
ELSEWHERE = -2


@dataclass(frozen=True, eq=False)
class SearchSpace:
    """Cells are numbered by aisle rank and bay."""

    slot_cell: Ints
    slot_seating: Ints
    """Slots with one number differ at most in being low, so `assign_slots` may choose among them."""
    slot_turn: Ints | None
    """Under sequence routing: when a slot is visited. Neighbours in one bay share a turn."""
    slot: Ints
    """By cell: one of its slots."""
    rank: Ints
    size_class: Ints
    capacity: Ints
    """By cell; 0 where the slots are blocked, occupied or pinned."""
    sku_kind: Ints
    admits: Flags
    """By kind of SKU and cell."""
    free: Flags
    """By SKU: not pinned."""
    home: Ints
    """By free SKU: its cell in the current plan, or NO_CELL."""
    pinned_moves: int
    cells_per_bay: float
    """Into how many a bay is split by its shelves and the pick sequence, on average."""

    def moves(self, cells: Ints) -> int:
        return self.pinned_moves + int(np.count_nonzero((self.home != NO_CELL) & (self.home != cells)))


@derived
def space_of(problem: Problem) -> SearchSpace:
    layout, placement = problem.layout, placement_of(problem)
    slots, size_class = slots_of(layout), slot_sizes_of(layout).of_slot
    rank, turn = tours_of(layout).rank[slots.aisle], _turns(problem)
    bay = number_alike(rank, slots.bay, *([] if turn is None else [turn]))
    seating = number_alike(bay, placement.slot_group - placement.slot_group.min(), size_class)
    low = placement.low & np.isin(placement.slot_group, placement.sku_group[placement.heavy])
    _, slot, slot_cell, size = np.unique(
        2 * seating + low, return_index=True, return_inverse=True, return_counts=True
    )
    is_open = placement.slot_group[slot] >= 0
    today, free = problem.current_slots, placement.pinned == NO_SLOT
    home = np.where(free & (today != NO_SLOT), slot_cell[today], NO_CELL)

    # A misfit that may stay is a kind of its own, which today's cell admits.
    excused = np.where(placement.may_stay == NO_SLOT, NO_CELL, home)
    sku_kind = number_alike(placement.sku_kind, excused + 1)
    sku = np.unique(sku_kind, return_index=True)[1]
    admits = placement.allows(sku[:, None], slot) | (excused[sku, None] == np.arange(len(slot)))
    return SearchSpace(
        slot_cell=slot_cell,
        slot_seating=seating,
        slot_turn=turn,
        slot=slot,
        rank=rank[slot],
        size_class=size_class[slot],
        capacity=size * is_open,
        sku_kind=sku_kind,
        admits=admits & is_open,
        free=free,
        home=home,
        cells_per_bay=(number_alike(bay, size_class).max() + 1) / (number_alike(rank, slots.bay).max() + 1),
        pinned_moves=int(np.count_nonzero(~free & (today != NO_SLOT) & (today != placement.pinned))),
    )


def assign_slots(problem: Problem, cells: Ints) -> Ints:
    """Slots for SKUs in cells. Those at home keep theirs; the rest take a bay's lowest, most picked first."""
    space, placement, table = space_of(problem), placement_of(problem), slots_of(problem.layout)
    slots = np.where(cells == space.home, problem.current_slots, placement.pinned)
    seating, waiting = space.slot_seating, np.flatnonzero(slots == NO_SLOT)
    wanted = seating[space.slot[cells[waiting]]]
    order = np.lexsort((-problem.orders.frequency[waiting], ~placement.heavy[waiting], wanted))
    waiting, wanted = waiting[order], wanted[order]

    is_free = np.ones(len(table), bool)
    is_free[slots[slots != NO_SLOT]] = False
    offered = np.flatnonzero(is_free)
    high = ~placement.low[offered] & np.isin(seating[offered], wanted[placement.heavy[waiting]])
    offered = offered[np.lexsort((table.level[offered], high, seating[offered]))]
    turn = np.arange(len(waiting)) - np.searchsorted(wanted, wanted)
    slots[waiting] = offered[np.searchsorted(seating[offered], wanted) + turn]
    return slots


def _turns(problem: Problem) -> Ints | None:
    if problem.picking.routing != "sequence":
        return None
    slots, order = slots_of(problem.layout), pick_order(problem.layout, problem.picking)
    order = order[np.argsort(slots.zone[order], kind="stable")]
    turns = np.empty(len(order), int)
    turns[order] = np.cumsum(np.diff(number_alike(slots.aisle, slots.bay)[order], prepend=-1) != 0)
    return turns
