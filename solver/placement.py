"""Where each SKU may lie: pins, blocked slots, blocks and storage classes, as one table.

A slot with a storage class is kept for SKUs of that class, and they lie nowhere else. `heavy` is the
exception: a heavy SKU takes any ordinary slot on the lowest level, or one marked heavy.
"""

from dataclasses import dataclass

import numpy as np

from sim import InputError, Plan
from sim.arrays import Flags, Ints, frozen
from sim.derived import derived
from sim.errors import count, name_some
from sim.routing.tours import reach_of
from sim.slots import NO_SLOT, Slots, slots_of
from solver.problem import Problem

HEAVY = "heavy"
STORAGE_CLASSES = ("cold", "controlled", "bulky", HEAVY)
"""The usual classes. Any other name works like the first three."""

PINNED, CLOSED = -1, -2


@dataclass(frozen=True, eq=False)
class Placement:
    """A free SKU may take a slot of its own group, and a heavy one only if that slot is low.

    A group is a block and a storage class. Pinned SKUs have the group PINNED; their slots and blocked
    ones have CLOSED.
    """

    sku_group: Ints
    slot_group: Ints
    heavy: Flags
    low: Flags
    pinned: Ints
    """Each SKU's pinned slot, or NO_SLOT."""
    sku_block: Ints
    """Each SKU's block; all 0 where blocks are ignored."""

    def allows(self, skus: Ints | int, slots: Ints | int) -> Flags:
        """Whether SKUs may lie in slots. The arguments broadcast."""
        free = (self.sku_group[skus] == self.slot_group[slots]) & (self.low[slots] | ~self.heavy[skus])
        return np.asarray((free | (self.pinned[skus] == slots)) & (np.asarray(slots) != NO_SLOT))

    def lawful(self, slots: Ints) -> Flags:
        """For each SKU, whether it has a slot that it may have."""
        return self.allows(np.arange(len(slots)), slots)

    def fill(self, sku_order: Ints, slot_order: Ints, kept: Ints | None = None) -> Ints:
        """Give each SKU in turn the first slot it may take that leaves room for the heavy ones after it.

        Both orders list everything. Pinned SKUs, and those with a lawful slot in `kept`, stay.
        """
        slots = self.pinned.copy()
        if kept is not None:
            slots = np.where(self.lawful(kept), kept, slots)
            self._clear_low_slots(slots, sku_order)
        open_slots = slot_order[~np.isin(slot_order, slots)]
        waiting = sku_order[slots[sku_order] == NO_SLOT]
        for group in np.unique(self.sku_group[waiting]):
            skus = waiting[self.sku_group[waiting] == group]
            offered = open_slots[self.slot_group[open_slots] == group]
            slots[skus] = offered[_deal(self.heavy[skus], self.low[offered])]
        return slots

    def _clear_low_slots(self, slots: Ints, sku_order: Ints) -> None:
        """Lift the last ordinary SKUs out of low slots that heavy ones need."""
        for group in np.unique(self.sku_group[self.heavy & (slots == NO_SLOT)]):
            skus = sku_order[self.sku_group[sku_order] == group]
            spare = np.count_nonzero(self.low & (self.slot_group == group)) - self.heavy[skus].sum()
            sitting = skus[~self.heavy[skus] & (slots[skus] != NO_SLOT) & self.low[slots[skus]]]
            slots[sitting[spare:]] = NO_SLOT


def _deal(heavy: Flags, low: Flags) -> Ints:
    """For each SKU in turn, the index of the slot that it takes."""
    if not heavy.any():
        return np.arange(len(heavy))
    lows, highs = np.flatnonzero(low)[::-1].tolist(), np.flatnonzero(~low)[::-1].tolist()
    spare = len(lows) - int(heavy.sum())
    taken = []
    for is_heavy in heavy.tolist():
        borrows = not is_heavy and spare > 0 and (not highs or lows[-1] < highs[-1])
        spare -= borrows
        taken.append(lows.pop() if is_heavy or borrows else highs.pop())
    return np.array(taken)


def class_name(text: str) -> str:
    return text.strip().casefold()


def slot_objection(slots: Slots, slot: int, storage_class: str) -> str | None:
    """Why a SKU of a storage class ('' for none) cannot lie in a slot, or None if it can."""
    wanted, offered = class_name(storage_class), class_name(slots.storage_class.get(slot, ""))
    if slots.blocked[slot]:
        return f"slot {slots.label(slot)} is blocked"
    if wanted not in ("", HEAVY, offered):
        return f"it needs a {wanted} slot, and {slots.label(slot)} is not one"
    if offered not in ("", HEAVY, wanted):
        return f"slot {slots.label(slot)} is kept for {offered} SKUs"
    if wanted == HEAVY and offered != HEAVY and slots.level[slot] != 1:
        return f"it is heavy, and {slots.label(slot)} is not on the lowest level"
    return None


@derived
def placement_of(problem: Problem) -> Placement:
    """Work out where SKUs may lie, or raise the rules that cannot all hold."""
    slots, pinned = slots_of(problem.layout), problem.pinned
    usable = np.count_nonzero(~slots.blocked)
    if len(problem.skus) > usable:
        raise InputError(f"There are {len(problem.skus):,} SKUs but only {usable:,} usable slots.")
    _check_pins(problem)

    sku_names = [class_name(problem.classes.get(sku, "")) for sku in problem.skus]
    slot_names = {slot: class_name(name) for slot, name in slots.storage_class.items()}
    names = ["", *sorted({*sku_names, *slot_names.values()} - {"", HEAVY})]
    codes = {name: code for code, name in enumerate(names)} | {HEAVY: 0}
    sku_class = np.array([codes[name] for name in sku_names])
    heavy = np.array([name == HEAVY for name in sku_names])
    slot_class, low = np.zeros(len(slots), int), slots.level == 1
    for slot, name in slot_names.items():
        slot_class[slot] = codes[name]
        low[slot] |= name == HEAVY

    closed = slots.blocked.copy()
    closed[pinned.slots[pinned.placed]] = True
    slot_block = slots.block if problem.rules.keep_blocks else np.zeros(len(slots), np.int32)
    slot_group = np.where(closed, CLOSED, slot_block * len(names) + slot_class)
    room = _Room(slot_group, low, (len(problem.layout.blocks), len(names)))
    sku_block = _assign_blocks(problem, slot_block, room, sku_class, heavy)
    if shortages := room.shortages(problem, names):
        raise InputError(f"The rules cannot all hold: {name_some(shortages, most=3)}.")
    sku_group = np.where(pinned.placed, PINNED, sku_block * len(names) + sku_class)
    return Placement(
        frozen(sku_group, np.int32),
        frozen(slot_group, np.int32),
        frozen(heavy, bool),
        frozen(low, bool),
        pinned.slots,
        frozen(sku_block, np.int32),
    )


def by_picks(problem: Problem) -> Ints:
    """The SKUs, most picked first."""
    return np.argsort(-problem.orders.frequency, kind="stable")


def by_reach(problem: Problem) -> Ints:
    """The slots, nearest to their depot first, and lowest first within a bay."""
    slots = slots_of(problem.layout)
    return np.lexsort((slots.level, slots.aisle, np.round(reach_of(problem.layout), 6)))


def mended(problem: Problem, plan: Plan | None) -> Ints:
    """The plan's slots, with the fewest changes that give every SKU a lawful one."""
    kept = None if plan is None else plan.for_skus(problem.skus).slots
    return placement_of(problem).fill(by_picks(problem), by_reach(problem), kept)


def _check_pins(problem: Problem) -> None:
    slots = slots_of(problem.layout)
    for index in np.flatnonzero(problem.pinned.placed):
        sku, slot = problem.skus[index], int(problem.pinned.slots[index])
        if objection := slot_objection(slots, slot, problem.classes.get(sku, "")):
            raise InputError(f"SKU {sku} cannot be pinned there: {objection}.")


class _Room:
    """Open slots, and open low slots, against the SKUs that need them, by block and storage class."""

    def __init__(self, slot_group: Ints, low: Flags, shape: tuple[int, int]) -> None:
        is_open, size = slot_group != CLOSED, shape[0] * shape[1]
        counts = [np.bincount(slot_group[chosen], minlength=size) for chosen in (is_open, is_open & low)]
        self.offered = np.reshape(counts, (2, *shape))
        self.needed = np.zeros_like(self.offered)

    def take(self, blocks: Ints, classes: Ints, heavy: Flags) -> None:
        np.add.at(self.needed[0], (blocks, classes), 1)
        np.add.at(self.needed[1], (blocks, classes), heavy)

    def left(self, storage_class: int) -> tuple[Ints, Ints]:
        """By block: the slots left, and how many of them heavy SKUs could take."""
        anywhere, low = np.maximum(self.offered - self.needed, 0)[:, :, storage_class]
        return anywhere, np.minimum(low, anywhere)

    def shortages(self, problem: Problem, class_names: list[str]) -> list[str]:
        found = []
        for is_low, block, storage_class in np.argwhere(self.needed > self.offered):
            place = is_low, block, storage_class
            kind = HEAVY if is_low else class_names[storage_class] or "ordinary"
            skus, slots = int(self.needed[place]), int(self.offered[place])
            fitting = (
                f"{count(slots, 'slot')} on the lowest level" if is_low else count(slots, f"{kind} slot")
            )
            where = f"block {problem.layout.blocks[block]}" if problem.rules.keep_blocks else "the layout"
            found.append(f"{where} has {count(skus, f'{kind} SKU')} for {fitting}")
        return found


def _assign_blocks(problem: Problem, slot_block: Ints, room: _Room, sku_class: Ints, heavy: Flags) -> Ints:
    """SKUs keep the block they are in. The rest are dealt, the fastest to the nearest block with room."""
    pinned, current = problem.pinned, problem.current or Plan.empty(problem.skus)
    home = np.where(pinned.placed, pinned.slots, current.slots)
    blocks = np.where(home == NO_SLOT, -1, slot_block[home])
    staying = current.placed & ~pinned.placed
    room.take(blocks[staying], sku_class[staying], heavy[staying])

    present = np.unique(slot_block)
    reach = reach_of(problem.layout)
    nearest_first = present[
        np.argsort([reach[slot_block == block].mean() for block in present], kind="stable")
    ]
    fastest_first = by_picks(problem)
    new = fastest_first[blocks[fastest_first] < 0]
    for storage_class in np.unique(sku_class[new]):
        skus = new[sku_class[new] == storage_class]
        anywhere, lows = (left[nearest_first] for left in room.left(storage_class))
        offered = np.repeat(nearest_first, anywhere)
        low = np.concatenate([np.arange(size) < few for size, few in zip(anywhere, lows, strict=True)])
        fits = len(skus) <= len(offered) and heavy[skus].sum() <= low.sum()
        blocks[skus] = offered[_deal(heavy[skus], low)] if fits else nearest_first[anywhere.argmax()]
        room.take(blocks[skus], sku_class[skus], heavy[skus])
    return blocks
