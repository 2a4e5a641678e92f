"""A plan: which SKU lies in which slot."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sim.arrays import Flags, Ints, frozen
from sim.errors import InputError
from sim.layout import Layout
from sim.orders import recode
from sim.slots import NO_SLOT, slots_of


@dataclass(frozen=True, eq=False)
class Plan:
    """`slots[i]` is the number of `skus[i]`'s slot in a layout's slot table, or NO_SLOT."""

    skus: tuple[str, ...]
    slots: Ints

    def __post_init__(self) -> None:
        object.__setattr__(self, "slots", frozen(self.slots, np.int32))
        if self.slots.shape != (len(self.skus),) or (self.slots < NO_SLOT).any():
            raise ValueError("A plan needs one slot number, or NO_SLOT, for each SKU.")
        taken = np.sort(self.slots[self.placed])
        shared = taken[1:][taken[1:] == taken[:-1]]
        if len(shared):
            first, second = np.flatnonzero(self.slots == shared[0])[:2]
            raise InputError(f"SKUs {self.skus[first]} and {self.skus[second]} are in the same slot.")

    @classmethod
    def empty(cls, skus: tuple[str, ...] = ()) -> "Plan":
        return cls(skus, np.full(len(skus), NO_SLOT))

    @classmethod
    def from_names(cls, layout: Layout, names: Mapping[str, str]) -> "Plan":
        """Build a plan from each SKU's slot address or code. SKUs on one shelf fill its positions."""
        table = slots_of(layout)
        choices = {sku: table.find(name) for sku, name in names.items()}
        chosen: dict[str, int] = {}
        holder: dict[int, str] = {}
        for sku in sorted(names, key=lambda sku: len(choices[sku])):  # Named positions go first.
            if not choices[sku]:
                raise InputError(f"SKU {sku} is in slot {names[sku]!r}, which the layout does not have.")
            free = [slot for slot in choices[sku] if slot not in holder]
            if not free:
                raise InputError(f"SKUs {holder[choices[sku][0]]} and {sku} are both in slot {names[sku]}.")
            chosen[sku] = min(free, key=lambda slot: bool(table.blocked[slot]))
            holder[chosen[sku]] = sku
        return cls(tuple(names), np.array([chosen[sku] for sku in names], np.int32))

    def to_names(self, layout: Layout) -> dict[str, str]:
        """Each placed SKU's slot, as the planner calls it."""
        label = slots_of(layout).label
        return {
            sku: label(slot) for sku, slot in zip(self.skus, self.slots.tolist(), strict=True) if slot >= 0
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self.skus == other.skus and np.array_equal(self.slots, other.slots)

    def __hash__(self) -> int:
        return hash(self.slots.tobytes())

    @property
    def placed(self) -> Flags:
        return self.slots != NO_SLOT

    def for_skus(self, skus: tuple[str, ...]) -> "Plan":
        """The plan for another list of SKUs. Those that it does not know get no slot."""
        if skus is self.skus or skus == self.skus:
            return self
        return Plan(skus, np.append(self.slots, NO_SLOT)[recode(skus, self.skus)])

    def only(self, kept: Flags) -> "Plan":
        return Plan(self.skus, np.where(kept, self.slots, NO_SLOT))

    def renumbered(self, numbers: Ints) -> "Plan":
        """The plan on a changed layout, given `Slots.numbers_in`."""
        return Plan(self.skus, np.append(numbers, NO_SLOT)[self.slots])

    def occupants(self, slot_count: int) -> Ints:
        """The SKU in each slot, or -1."""
        skus = np.full(slot_count, -1, np.int32)
        skus[self.slots[self.placed]] = np.flatnonzero(self.placed)
        return skus

    def with_sku_at(self, sku: int, slot: int) -> "Plan":
        """Move a SKU. One that lies in that slot takes the place that it leaves."""
        slots = self.slots.copy()
        if slot != NO_SLOT:
            slots[slots == slot] = slots[sku]
        slots[sku] = slot
        return Plan(self.skus, slots)

    def moved_from(self, current: "Plan") -> Flags:
        """The moves: SKUs that have a slot today and another one here. A first placing is no move."""
        today = current.for_skus(self.skus)
        return today.placed & self.placed & (today.slots != self.slots)
