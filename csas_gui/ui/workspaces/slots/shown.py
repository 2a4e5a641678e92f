"""The plan that the workspace shows, with what its parts keep asking about it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from csas_gui.project import wording
from csas_gui.project.project import Project
from csas_gui.project.stock_edits import flags_of, suggest_retiring
from csas_gui.ui.workspaces.slots.supply import Supply
from sim import Orders, Plan
from sim.arrays import Flags, Ints
from sim.shelves import has_shelves
from sim.slots import NO_SLOT, Slots, slots_of
from solver import Rules
from solver.placement import SlotRules


@dataclass(frozen=True, eq=False)
class Shown:
    """Immutable, so that background work can hold one."""

    project: Project = field(default_factory=Project)
    plan: Plan = field(default_factory=Plan.empty)
    rules: Rules = field(default_factory=Rules)

    @property
    def slots(self) -> Slots:
        return slots_of(self.project.layout)

    @property
    def orders(self) -> Orders:
        """All of them, so that a SKU first sold last week counts too."""
        return self.project.history.whole

    @cached_property
    def supply(self) -> Supply:
        return Supply(self.project, self.plan)

    @cached_property
    def counts_labour(self) -> bool:
        """Whether moves are judged by reaching and refilling too."""
        return has_shelves(self.project.layout) and self.rules.objective != "walking"

    @cached_property
    def slot_rules(self) -> SlotRules:
        project = self.project
        return SlotRules(project.layout, project.sku_classes, project.sku_sizes, project.stock.occupied)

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

    @cached_property
    def held(self) -> Plan:
        """The pins, and the SKUs that stay because they share their slot with other stock."""
        return self.project.pins_and_occupied()[0]

    @cached_property
    def retired(self) -> Flags:
        return flags_of(self.project, self.project.stock.retired)

    @cached_property
    def idle(self) -> Flags:
        """The SKUs that are suggested for retiring."""
        suggestions = suggest_retiring(self.project)
        return flags_of(self.project, {*suggestions.gone, *suggestions.idle})

    @cached_property
    def extra_stock(self) -> dict[int, str]:
        """The SKU in each extra slot, but for the freed slots that this plan gives to a SKU."""
        stock = self.project.stock
        return {
            slot: name
            for slot, name in stock.extra_slots.items()
            if (sku := self.sku_in(slot)) is None or (slot not in stock.to_clear and self.code(sku) != name)
        }

    def owner_of(self, slot: int) -> int | None:
        """The SKU that is picked in a slot, or else the one whose extra slot it is."""
        if self.sku_in(slot) is None and self.extra_stock.get(slot) in self.plan.skus:
            return self.plan.skus.index(self.extra_stock[slot])
        return self.sku_in(slot)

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
        if self.slot_of(sku) != NO_SLOT:
            return self.slots.label(self.slot_of(sku))
        return "Retired" if self.retired[sku] else "No slot"

    def picks(self, sku: int) -> str:
        return wording.count(int(self.orders.frequency[sku]), "pick")

    def pin(self, sku: int) -> str:
        """Pins are the project's, so in this plan a pinned SKU may lie elsewhere."""
        slot = int(self.project.pinned.slots[sku])
        return "pinned" if slot == self.slot_of(sku) else f"pinned to {self.slots.label(slot)}"

    def describe(self, slot: int) -> str:
        """A few lines on a slot and what lies in it."""
        if slot == NO_SLOT:
            return ""
        zone, sku = self.project.layout.zones[self.slots.zone[slot]], self.sku_in(slot)
        _, _, (bay, level, _) = self.slots.place(slot)
        kinds = self.slots.storage_class.get(slot), self.slots.rack_of(slot).shelf(bay, level)
        lines = [" · ".join([self.slots.label(slot), f"zone {zone.id}", *filter(None, kinds)])]
        if sku is not None:
            lines.append(f"{self.code(sku)}  {self.name(sku)}".strip())
            lines.append(self.picks(sku) + (f" · {self.pin(sku)}" if self.pinned[sku] else ""))
            lines += ["It does not fit here"] if self.supply.misfits[sku] else []
        if slot in self.project.stock.extra_slots:
            lines.append(self.extra_note(slot))
        elif sku is None:
            lines.append("Blocked" if self.slots.blocked[slot] else "Empty")
        return "\n".join(lines)

    def extra_note(self, slot: int) -> str:
        """What is to be said of a slot that holds extra stock."""
        name = self.project.stock.extra_slots[slot]
        if slot in self.project.stock.to_clear:
            return f"Freed: the move list clears {name} from it"
        shared = slot in self.extra_stock and self.sku_in(slot) is not None
        return f"Conflict: {name} is reported here too" if shared else f"Extra slot of {name}"
