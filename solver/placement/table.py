"""All rules on where SKUs may lie as one table, and plans that keep them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sim.arrays import Flags, Ints, frozen
from sim.slots import NO_SLOT
from solver.placement.assignment import Matching, fewest_evictions, rivals

PINNED, CLOSED = -1, -2
ANY_BLOCK = -1


@dataclass(frozen=True, eq=False)
class Placement:
    """A free SKU may take an open slot of its block and class that it fits; a heavy one only a low slot."""

    sku_block: Ints
    """All 0 where blocks are ignored. ANY_BLOCK for a SKU without a slot, until it is dealt to one."""
    slot_block: Ints
    sku_class: Ints
    slot_class: Ints
    class_names: tuple[str, ...]
    heavy: Flags
    low: Flags
    sku_fit: Ints
    slot_fit: Ints
    fits: Flags
    """By `sku_fit` and `slot_fit`."""
    pinned: Ints
    """Each SKU's pinned slot, or NO_SLOT."""
    closed: Flags
    """By slot: blocked, occupied, or a pinned SKU's."""
    may_stay: Ints
    """Today's slot of each SKU that does not fit it and yet may stay, or NO_SLOT."""

    @cached_property
    def sku_group(self) -> Ints:
        """A group is a block and a storage class, or PINNED. It needs every SKU to have a block."""
        group = self.sku_block * len(self.class_names) + self.sku_class
        return frozen(np.where(self.pinned != NO_SLOT, PINNED, group), np.int32)

    @cached_property
    def slot_group(self) -> Ints:
        group = self.slot_block * len(self.class_names) + self.slot_class
        return frozen(np.where(self.closed, CLOSED, group), np.int32)

    @cached_property
    def sku_kind(self) -> Ints:
        """SKUs of one kind may take the same slots."""
        free = self.pinned == NO_SLOT
        traits = self.sku_block - ANY_BLOCK, self.sku_class, self.heavy, self.sku_fit
        return number_alike(free, *(trait * free for trait in traits))

    @cached_property
    def slot_kind(self) -> Ints:
        """Slots of one kind admit the same SKUs."""
        low = self.low & np.isin(self.slot_class, self.sku_class[self.heavy])
        traits = self.slot_block, self.slot_class, low, self.slot_fit
        return number_alike(~self.closed, *(trait * ~self.closed for trait in traits))

    @cached_property
    def admits(self) -> Flags:
        """By `sku_kind` and `slot_kind`. It knows nothing of `pinned` and `may_stay`."""
        skus, slots = (np.unique(kind, return_index=True)[1] for kind in (self.sku_kind, self.slot_kind))
        fits = self.fits[np.ix_(self.sku_fit[skus], self.slot_fit[slots])]
        return frozen(self.suits(skus[:, None], slots) & fits, bool)

    def suits(self, skus: Ints, slots: Ints) -> Flags:
        """Whether free SKUs could take open slots if size did not matter. The arguments broadcast."""
        block = self.sku_block[skus]
        return np.asarray(
            ((block == self.slot_block[slots]) | (block == ANY_BLOCK))
            & (self.sku_class[skus] == self.slot_class[slots])
            & (self.low[slots] | ~self.heavy[skus])
            & (self.pinned[skus] == NO_SLOT)
            & ~self.closed[slots]
        )

    def allows(self, skus: Ints | int, slots: Ints | int) -> Flags:
        """Whether SKUs may lie in slots. The arguments broadcast."""
        admitted = self.admits[self.sku_kind[skus], self.slot_kind[slots]]
        own = (self.pinned[skus] == slots) | (self.may_stay[skus] == slots)
        return np.asarray((admitted | own) & (np.asarray(slots) != NO_SLOT))

    def lawful(self, slots: Ints) -> Flags:
        """For each SKU, whether it has a slot that it may have."""
        return self.allows(np.arange(len(slots)), slots)

    def fill(self, sku_order: Ints, slot_order: Ints, kept: Ints | None = None) -> Ints:
        """Give each SKU in turn the first slot it may take that leaves room for those after it.

        `slot_order` lists every slot. Pinned SKUs stay, and so do as many as can of those with a lawful slot
        in `kept`, and of the misfits that may stay.
        """
        slots = self.pinned.copy() if kept is None else np.where(self.lawful(kept), kept, self.pinned)
        slots = np.where((slots == NO_SLOT) & ~np.isin(self.may_stay, slots), self.may_stay, slots)
        if not self._make_room(slots, sku_order):
            assert kept is not None, "The rules were checked when the placement was made."
            return self.fill(sku_order, slot_order)  # It gave away a slot in which a misfit has to stay.
        empty, waiting = slot_order[~np.isin(slot_order, slots)], sku_order[slots[sku_order] == NO_SLOT]
        for members, kinds in rivals(self.admits, self.sku_kind[waiting]):
            skus, offered = waiting[members], empty[kinds[self.slot_kind[empty]]]
            order = self.sku_kind[skus], self.slot_kind[offered]
            slots[skus] = offered[Matching(self.admits, *order).deal(*order)]
        return slots

    def matching(self, skus: Ints) -> tuple[Matching, Ints]:
        """A maximum matching of some free SKUs to the slots, and the kind that it gives each SKU of all.

        The misfits that may stay are kinds of their own, to which their slots' kind is open too.
        """
        home = np.where(self.may_stay == NO_SLOT, -1, self.slot_kind[self.may_stay])
        kind = number_alike(self.sku_kind, home + 1)
        first = np.unique(kind, return_index=True)[1]
        admits = self.admits[self.sku_kind[first]] | (home[first, None] == np.arange(self.admits.shape[1]))
        return Matching(admits, kind[skus], self.slot_kind), kind

    def surplus(self, sku_order: Ints, settled: Flags) -> Ints:
        """The SKUs that find no room when, after the `settled` ones, each in turn is let in if it can be."""
        free = self.pinned == NO_SLOT
        if self.matching(np.flatnonzero(free))[0].is_complete:
            return sku_order[:0]
        matching, kind = self.matching(np.flatnonzero(free & settled))
        asking = sku_order[(free & ~settled)[sku_order]]
        return asking[np.array([not matching.add(each) for each in kind[asking].tolist()], bool)]

    def _make_room(self, slots: Ints, sku_order: Ints) -> bool:
        """Lift the fewest SKUs, and of each kind the last, out of slots that those without one need."""
        is_waiting = slots[sku_order] == NO_SLOT
        waiting = self.sku_kind[sku_order[is_waiting]]
        empty = np.delete(self.slot_kind, slots[slots != NO_SLOT])
        if Matching(self.admits, waiting, empty).is_complete:
            return True
        skus = sku_order[~is_waiting & (self.pinned[sku_order] == NO_SLOT)]
        kinds = self.sku_kind[skus], self.slot_kind[slots[skus]]
        seated = np.zeros(self.admits.shape, int)
        np.add.at(seated, kinds, 1)
        evicted = fewest_evictions(self.admits, waiting, empty, seated)
        if evicted is None:
            return False
        for sku_kind, slot_kind in np.argwhere(evicted):
            alike = skus[(kinds[0] == sku_kind) & (kinds[1] == slot_kind)]
            slots[alike[-evicted[sku_kind, slot_kind] :]] = NO_SLOT
        return True


def number_alike(*traits: Ints | Flags) -> Ints:
    """Number things from 0, so that those alike in all traits share a number. No trait is negative."""
    columns = np.array(traits, int)
    keys = np.ravel_multi_index(tuple(columns), columns.max(axis=1) + 1)
    return frozen(np.unique(keys, return_inverse=True)[1], np.int32)
