"""The rules that a move by hand must keep, in the planner's words."""

import numpy as np

from csas_gui.project import wording
from csas_gui.ui.workspaces.slots.shown import Shown
from sim.arrays import Flags
from sim.slots import NO_SLOT
from solver.placement import slot_objection


def objection(shown: Shown, sku: int, slot: int) -> str | None:
    """The rule that forbids a move, for the SKU itself or for the one that would give way."""
    if slot == shown.slot_of(sku):
        return None
    if reason := _reason(shown, sku, slot):
        return f"{shown.code(sku)} cannot go there: {reason}."
    other = shown.sku_in(slot)
    if other is not None and (reason := _reason(shown, other, shown.slot_of(sku))):
        return f"{shown.code(other)} cannot give way: {reason}."
    return None


def warning(shown: Shown, sku: int, slot: int) -> str | None:
    """What a planner should know about a move that is allowed."""
    other, budget, current = shown.sku_in(slot), shown.rules.max_moves, shown.project.current
    if other is not None and shown.slot_of(sku) == NO_SLOT:
        return f"{shown.code(other)} is left without a slot, and its picks are no longer counted."
    if budget is not None and current is not None:
        moves = int(shown.plan.with_sku_at(sku, slot).moved_from(current).sum())
        if moves > budget:
            return f"That makes {wording.count(moves, 'move')}, over the budget of {budget:,}."
    return None


def slots_in_block(shown: Shown, sku: int) -> Flags:
    """The slots that the rule on blocks leaves to a SKU."""
    block = _home_block(shown, sku)
    return np.ones(len(shown.slots), bool) if block is None else shown.slots.block == block


def _reason(shown: Shown, sku: int, slot: int) -> str | None:
    pins, slots = shown.project.pinned, shown.slots
    if shown.pinned[sku]:
        return None if pins.slots[sku] == slot else f"it is pinned to {slots.label(int(pins.slots[sku]))}"
    if slot == NO_SLOT:
        return None
    if len(holders := np.flatnonzero(pins.slots == slot)):
        return f"{shown.code(holders[0])} is pinned to {slots.label(slot)}"
    if reason := slot_objection(slots, slot, shown.storage_class(sku)):
        return reason
    home, blocks = _home_block(shown, sku), shown.project.layout.blocks
    if home is not None and home != slots.block[slot]:
        return f"it stays in block {blocks[home]}, and this slot is in block {blocks[slots.block[slot]]}"
    return None


def _home_block(shown: Shown, sku: int) -> int | None:
    """The block of its pin, or else of its slot today, or else the one that the shown plan dealt it to."""
    if shown.rules.keep_blocks:
        for plan in (shown.project.pinned, shown.project.current, shown.plan):
            if plan is not None and plan.slots[sku] != NO_SLOT:
                return int(shown.slots.block[plan.slots[sku]])
    return None
