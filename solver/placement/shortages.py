"""Says which slots there are too few of."""

import numpy as np

from sim import InputError
from sim.arrays import Ints
from sim.errors import count, name_some
from sim.slots import slots_of
from solver.placement.slot_rules import HEAVY
from solver.placement.table import ANY_BLOCK, Placement
from solver.problem import Problem


def check_room(problem: Problem, placement: Placement) -> None:
    """Raise InputError unless every SKU can have a slot."""
    unblocked = ~slots_of(problem.layout).blocked
    taken = np.count_nonzero(unblocked[list(problem.occupied)])
    if len(problem.skus) > (usable := np.count_nonzero(unblocked) - taken):
        others = f" Other stock takes up {count(int(taken), 'slot')} more." if taken else ""
        raise InputError(f"There are {len(problem.skus):,} SKUs but only {usable:,} usable slots.{others}")
    matching, kind = placement.matching(np.flatnonzero(placement.pinned < 0))
    shortages = [
        _in_words(problem, placement, np.flatnonzero(skus[kind]), np.flatnonzero(slots[placement.slot_kind]))
        for skus, slots in matching.shortages()
    ]
    if shortages:
        raise InputError(f"The rules cannot all hold: {name_some(shortages, most=3)}.")


def _in_words(problem: Problem, placement: Placement, skus: Ints, slots: Ints) -> str:
    """On SKUs of one storage class that outnumber the slots open to them."""
    blocks = {*placement.sku_block[skus].tolist()}
    if ANY_BLOCK in blocks:
        blocks = {*placement.slot_block.tolist()}
    in_one_block = problem.rules.keep_blocks and len(blocks) == 1
    where = f"block {problem.layout.blocks[min(blocks)]}" if in_one_block else "the layout"
    all_heavy = placement.heavy[skus].all()
    kind = HEAVY if all_heavy else placement.class_names[placement.sku_class[skus[0]]]

    one_of_each = skus[np.unique(placement.sku_kind[skus], return_index=True)[1]]
    first_slots = np.unique(placement.slot_kind, return_index=True)[1]
    suited = np.flatnonzero(placement.suits(one_of_each[:, None], first_slots).any(axis=0))
    if np.isin(placement.slot_kind, suited).sum() > len(slots):
        return f"{where} {_short_of_shelves(problem, skus, slots, f'{kind} SKU'.lstrip())}"
    kind = kind or "ordinary"
    offered = (
        count(len(slots), "slot") + " on the lowest level" if all_heavy else count(len(slots), f"{kind} slot")
    )
    return f"{where} has {count(len(skus), f'{kind} SKU')} for {offered}"


def _short_of_shelves(problem: Problem, skus: Ints, slots: Ints, noun: str) -> str:
    sizes, table = problem.capacities.slot_sizes, problem.capacities.table
    named = f"{count(len(skus), noun)} ({name_some([problem.skus[sku] for sku in skus], most=3)})"
    # Where none of their slots is open, the shelves to name are those that they would fit.
    of_slot = sizes.of_slot[slots] if len(slots) else np.intersect1d(sizes.of_slot, table[skus].nonzero()[1])
    shelves = sorted({repr(sizes.shelf[size] or "no kind") for size in np.unique(of_slot)})
    if not shelves:
        return f"has no shelf that is large and strong enough for {named}"
    return (
        f"is {count(len(skus) - len(slots), 'slot')} short of the shelf kind {' or '.join(shelves)}: "
        f"it has {len(slots):,} for {named} that no other kind of shelf holds"
    )
