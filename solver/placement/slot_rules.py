"""Why a SKU may not lie in a slot.

A slot with a storage class is kept for SKUs of that class, and they lie nowhere else. `heavy` is the
exception: a heavy SKU takes any ordinary slot on the lowest level, or one marked heavy.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from sim import ItemSize, Layout
from sim.arrays import Flags
from sim.shelves import Capacities, misfit_reason
from sim.slots import Slots, slots_of

HEAVY = "heavy"
STORAGE_CLASSES = ("cold", "controlled", "bulky", HEAVY)
"""The usual classes. Any other name works like the first three."""


def class_name(text: str) -> str:
    return text.strip().casefold()


@dataclass(frozen=True, eq=False)
class SlotRules:
    """The rules that hold for every plan, hand move and temporary slot. The fields are as in `Problem`."""

    layout: Layout
    classes: Mapping[str, str] = field(default_factory=dict)
    sizes: Mapping[str, ItemSize] = field(default_factory=dict)
    occupied: frozenset[int] = frozenset()

    def objection(self, sku: str, slot: int) -> str | None:
        """Why a SKU cannot lie in a slot, to follow a colon; None if it can."""
        slots = slots_of(self.layout)
        if slot in self.occupied:
            return f"slot {slots.label(slot)} holds other stock"
        unsuited = _marking_objection(slots, slot, self.classes.get(sku, ""))
        return unsuited or misfit_reason(self.layout, self.sizes.get(sku), slot)

    def open_to(self, sku: str) -> Flags:
        """By slot: whether there is no objection to the SKU."""
        slots, wanted = slots_of(self.layout), class_name(self.classes.get(sku, ""))
        is_open = (slots.level == 1) if wanted == HEAVY else np.full(len(slots), not wanted)
        for slot in slots.storage_class:
            is_open[slot] = not _marking_objection(slots, slot, wanted)
        is_open[list(self.occupied)] = False
        fits = Capacities.of(self.layout, (sku,), self.sizes).fits(0, np.arange(len(slots)))
        return np.asarray(is_open & fits & ~slots.blocked)


def _marking_objection(slots: Slots, slot: int, storage_class: str) -> str | None:
    """What a slot's blocking, class or level has against a SKU of a storage class ('' for none)."""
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
