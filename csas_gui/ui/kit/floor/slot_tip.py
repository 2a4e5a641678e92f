"""What the floor plan says of the slot under the pointer."""

from csas_gui.project.floor_edits.numbering import bay_labels
from sim import Layout
from sim.slots import NO_SLOT, slots_of


def slot_tip(layout: Layout, slot: int) -> str:
    if slot == NO_SLOT:
        return ""
    slots = slots_of(layout)
    aisle, side, (bay, level, position) = slots.place(slot)
    zone = layout.zones[slots.zone[slot]]
    lines = [
        slots.label(slot),
        f"Aisle {aisle}, {'left' if side == 'L' else 'right'} side",
        f"Bay {bay_labels(slots.rack_of(slot))[bay - 1]}, level {level}, position {position}",
        f"Zone {zone.id}, block {zone.block}",
    ]
    if shelf := slots.rack_of(slot).shelf(bay, level):
        lines.append(f"Shelf: {shelf}")
    if slot in slots.storage_class:
        lines.append(f"Storage class: {slots.storage_class[slot]}")
    if slots.blocked[slot]:
        lines.append("Blocked")
    return "\n".join(lines)
