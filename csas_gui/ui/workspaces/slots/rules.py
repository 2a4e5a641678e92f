"""The rules that a move by hand must keep, in the planner's words."""

import numpy as np

from csas_gui.project import wording
from csas_gui.ui.workspaces.slots.shown import Shown
from sim.arrays import Flags
from sim.slots import NO_SLOT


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
            return f"That makes {wording.count(moves, 'move')}, over the limit of {budget:,}."
    if slot in shown.project.stock.to_clear:
        return f"The move list first clears {shown.project.stock.extra_slots[slot]} from this slot."
    return None


def why_held(shown: Shown, sku: int) -> str | None:
    """Why a SKU takes no slot of the planner's choice, to follow a colon."""
    if shown.retired[sku]:
        return "it is retired"
    if (slot := int(shown.held.slots[sku])) == NO_SLOT:
        return None
    if shown.pinned[sku]:
        return f"it is pinned to {shown.slots.label(slot)}"
    other = shown.project.stock.extra_slots[slot]
    return f"it shares {shown.slots.label(slot)} with {other}, and stays until that extra slot is freed"


def open_slots(shown: Shown, sku: int) -> Flags:
    """The slots that suit a SKU and lie in its block, whatever lies in them."""
    block, suited = _home_block(shown, sku), shown.slot_rules.open_to(shown.code(sku))
    return suited if block is None else suited & (shown.slots.block == block)


def _reason(shown: Shown, sku: int, slot: int) -> str | None:
    slots, stock = shown.slots, shown.project.stock
    if reason := why_held(shown, sku):
        if slot == NO_SLOT or shown.held.slots[sku] != slot:
            return reason
        return shown.slot_rules.objection(shown.code(sku), slot) if shown.pinned[sku] else None
    if slot == NO_SLOT:
        has_stock = shown.project.current is not None and shown.project.current.placed[sku]
        return "its stock would have nowhere to go. Move or retire it first" if has_stock else None
    if len(holders := np.flatnonzero(shown.project.pinned.slots == slot)):
        return f"{shown.code(holders[0])} is pinned to {slots.label(slot)}"
    if slot in shown.slot_rules.occupied:
        return f"{slots.label(slot)} is an extra slot of {stock.extra_slots[slot]}, and has not been freed"
    if reason := shown.slot_rules.objection(shown.code(sku), slot):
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
