"""The plan that the workspace shows, with what its parts keep asking about it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from csas_gui.project import wording
from csas_gui.project.project import Project
from sim import Plan
from sim.arrays import Flags, Ints
from sim.slots import NO_SLOT, Slots, slots_of
from solver import Rules


@dataclass(frozen=True, eq=False)
class Shown:
    """Immutable, so that background work can hold one."""

    project: Project = field(default_factory=Project)
    plan: Plan = field(default_factory=Plan.empty)
    rules: Rules = field(default_factory=Rules)

    @property
    def slots(self) -> Slots:
        return slots_of(self.project.layout)

    @cached_property
    def occupants(self) -> Ints:
        return self.plan.occupants(len(self.slots))

    @cached_property
    def pinned(self) -> Flags:
        return self.project.pinned.placed

    @cached_property
    def moved(self) -> Flags:
        current = self.project.current
        return self.plan.moved_from(current) if current else np.zeros(len(self.plan.skus), bool)

    def sku_in(self, slot: int) -> int | None:
        return None if slot == NO_SLOT or self.occupants[slot] < 0 else int(self.occupants[slot])

    def slot_of(self, sku: int) -> int:
        return int(self.plan.slots[sku])

    def code(self, sku: int) -> str:
        return self.plan.skus[sku]

    def name(self, sku: int) -> str:
        return self.project.sku_names.get(self.code(sku), "")

    def storage_class(self, sku: int) -> str:
        return self.project.sku_classes.get(self.code(sku), "")

    def place(self, sku: int) -> str:
        return self.slots.label(self.slot_of(sku)) if self.plan.slots[sku] != NO_SLOT else "No slot"

    def picks(self, sku: int) -> str:
        return wording.count(int(self.project.fitted.frequency[sku]), "pick")

    def pin(self, sku: int) -> str:
        """Pins are the project's, so in this plan a pinned SKU may lie elsewhere."""
        slot = int(self.project.pinned.slots[sku])
        return "pinned" if slot == self.slot_of(sku) else f"pinned to {self.slots.label(slot)}"

    def describe(self, slot: int) -> str:
        """A few lines on a slot and what lies in it."""
        if slot == NO_SLOT:
            return ""
        zone, sku = self.project.layout.zones[self.slots.zone[slot]], self.sku_in(slot)
        kept_for = self.slots.storage_class.get(slot)
        lines = [f"{self.slots.label(slot)} · zone {zone.id}" + (f" · {kept_for}" if kept_for else "")]
        if sku is None:
            return "\n".join([*lines, "Blocked" if self.slots.blocked[slot] else "Empty"])
        lines.append(f"{self.code(sku)}  {self.name(sku)}".strip())
        return "\n".join([*lines, self.picks(sku) + (f" · {self.pin(sku)}" if self.pinned[sku] else "")])
