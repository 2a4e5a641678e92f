"""Works out a problem's placement, and deals the SKUs without a slot to blocks."""

from dataclasses import replace

import numpy as np

from sim import InputError, Plan
from sim.arrays import Flags, Ints, frozen
from sim.derived import derived
from sim.routing.tours import reach_of
from sim.slots import NO_SLOT, slots_of
from solver.placement.shortages import check_room
from solver.placement.slot_rules import HEAVY, SlotRules, class_name
from solver.placement.table import ANY_BLOCK, Placement
from solver.problem import Problem


@derived
def placement_of(problem: Problem) -> Placement:
    """The planner's rules with every SKU in a block. Raises InputError if they cannot all hold."""
    rules = planners_rules(problem)
    check_room(problem, rules)
    dealt = replace(rules, sku_block=frozen(_dealt_blocks(problem, rules), np.int32))
    today, budget = problem.current_slots, problem.rules.max_moves
    if budget is not None and NO_SLOT in today:
        # A new SKU may need a slot that is taken in the nearest block, while one is empty in another.
        order = by_picks(problem), by_reach(problem)
        if np.count_nonzero((dealt.fill(*order, today) != today) & (today != NO_SLOT)) > budget:
            return replace(rules, sku_block=frozen(rules.slot_block[rules.fill(*order, today)], np.int32))
    return dealt


@derived
def planners_rules(problem: Problem) -> Placement:
    """Where SKUs may lie, if there is room: those with a slot keep its block, and others may go to any."""
    _check_pins(problem)
    slots, today, pinned = slots_of(problem.layout), problem.current_slots, problem.pinned
    sku_names = [class_name(problem.classes.get(sku, "")) for sku in problem.skus]
    slot_names = {slot: class_name(name) for slot, name in slots.storage_class.items()}
    names = ("", *sorted({*sku_names, *slot_names.values()} - {"", HEAVY}))
    codes = {name: code for code, name in enumerate(names)} | {HEAVY: 0}
    slot_class, low = np.zeros(len(slots), int), slots.level == 1
    for slot, name in slot_names.items():
        slot_class[slot] = codes[name]
        low[slot] |= name == HEAVY

    closed = slots.blocked.copy()
    closed[[*problem.occupied, *pinned.slots[pinned.placed]]] = True
    slot_block = slots.block if problem.rules.keep_blocks else np.zeros(len(slots), np.int32)
    home = np.where(pinned.placed, pinned.slots, today)
    sku_fit, slot_fit, fits = _fit_table(problem)
    strict = Placement(
        sku_block=frozen(np.append(slot_block, ANY_BLOCK)[home], np.int32),
        slot_block=slot_block,
        sku_class=frozen([codes[name] for name in sku_names], np.int32),
        slot_class=frozen(slot_class, np.int32),
        class_names=names,
        heavy=frozen([name == HEAVY for name in sku_names], bool),
        low=frozen(low, bool),
        sku_fit=frozen(sku_fit, np.int32),
        slot_fit=frozen(slot_fit, np.int32),
        fits=frozen(fits, bool),
        pinned=pinned.slots,
        closed=frozen(closed, bool),
        may_stay=frozen(np.full(len(today), NO_SLOT), np.int32),
    )
    return strict if fits.all() else _sparing_misfits(problem, strict)


def unplaceable(problem: Problem) -> tuple[str, ...]:
    """The least picked SKUs to leave out so that the rest fit, the most picked of them first.

    None has a slot or a pin: leaving such a SKU out would not take its stock off the shelf.
    """
    left_out = planners_rules(problem).surplus(by_picks(problem), settled=problem.current_slots != NO_SLOT)
    return tuple(problem.skus[sku] for sku in left_out)


def by_picks(problem: Problem) -> Ints:
    """The SKUs, most picked first."""
    return np.argsort(-problem.orders.frequency, kind="stable")


def by_reach(problem: Problem) -> Ints:
    """The slots, nearest to their depot first, and lowest first within a bay."""
    slots = slots_of(problem.layout)
    return np.lexsort((slots.level, slots.aisle, np.round(reach_of(problem.layout), 6)))


def mended(problem: Problem, plan: Plan | None, *, any_block: bool = False) -> Ints:
    """The plan's slots, with the fewest changes that give every SKU a lawful one.

    With `any_block`, a SKU that has no slot today may stay in another block than `placement_of` deals it to.
    """
    kept = None if plan is None else plan.for_skus(problem.skus).slots
    placement, rules = placement_of(problem), planners_rules(problem)
    if any_block and kept is not None and (rules.lawful(kept) != placement.lawful(kept)).any():
        placement = rules
    return placement.fill(by_picks(problem), by_reach(problem), kept)


def _check_pins(problem: Problem) -> None:
    """A pin on the slot that a SKU lies in today outranks its sizes, which are then likely wrong."""
    today = problem.current_slots
    for index in np.flatnonzero(problem.pinned.placed):
        sku, slot = problem.skus[index], int(problem.pinned.slots[index])
        sizes = {} if slot == today[index] else problem.sizes
        if objection := SlotRules(problem.layout, problem.classes, sizes, problem.occupied).objection(
            sku, slot
        ):
            raise InputError(f"SKU {sku} cannot be pinned there: {objection}.")


def _fit_table(problem: Problem) -> tuple[Ints, Ints, Flags]:
    """Numbers for the SKUs that fit the same slots and the slots that hold the same SKUs, and which fit."""
    capacities = problem.capacities
    present, size = np.unique(capacities.slot_sizes.of_slot, return_inverse=True)
    fits = capacities.table[:, present] > 0
    if fits.all():
        return np.zeros(len(fits), int), np.zeros(len(size), int), np.ones((1, 1), bool)
    fits, sku_fit = np.unique(fits, axis=0, return_inverse=True)
    fits, size_fit = np.unique(fits, axis=1, return_inverse=True)
    return sku_fit.ravel(), size_fit.ravel()[size], fits


def _sparing_misfits(problem: Problem, strict: Placement) -> Placement:
    """A SKU that lies where it does not fit usually has wrong sizes, and should not stop the work.

    It stays if it fits no shelf at all, and may stay under a move budget.
    """
    today = problem.current_slots
    misfit = (today != NO_SLOT) & strict.suits(np.arange(len(today)), today) & ~strict.lawful(today)
    stuck = misfit & ~strict.fits[strict.sku_fit].any(axis=1)
    closed = strict.closed.copy()
    closed[today[stuck]] = True
    spared = misfit & ~stuck & (problem.rules.max_moves is not None)
    return replace(
        strict,
        pinned=frozen(np.where(stuck, today, strict.pinned), np.int32),
        closed=frozen(closed, bool),
        may_stay=frozen(np.where(spared, today, NO_SLOT), np.int32),
    )


def _dealt_blocks(problem: Problem, rules: Placement) -> Ints:
    """SKUs keep the block they are in. The rest are dealt, the fastest to the nearest block with room."""
    blocks, present = rules.sku_block.copy(), np.unique(rules.slot_block)
    if len(present) == 1 or ANY_BLOCK not in blocks:
        return np.where(blocks == ANY_BLOCK, present[0], blocks)
    reach, mean_reach = reach_of(problem.layout), np.zeros(present.max() + 1)
    mean_reach[present] = [reach[rules.slot_block == block].mean() for block in present]
    # Within a block the smallest shelves go first, which keeps the large ones for SKUs that need them.
    holds = (np.bincount(rules.sku_fit, minlength=len(rules.fits)) @ rules.fits)[rules.slot_fit]
    offered = np.lexsort((holds, ~rules.low, rules.slot_block, mean_reach[rules.slot_block]))
    fastest_first = by_picks(problem)
    new = fastest_first[blocks[fastest_first] == ANY_BLOCK]
    matching, kind = rules.matching(np.flatnonzero(rules.pinned == NO_SLOT))
    blocks[new] = rules.slot_block[offered[matching.deal(kind[new], rules.slot_kind[offered])]]
    return blocks
