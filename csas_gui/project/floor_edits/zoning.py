"""Putting aisles in zones and zones in blocks. A zone lasts as long as it has an aisle."""

from dataclasses import replace
from typing import Any

from csas_gui.project.floor_edits.names import next_name
from csas_gui.project.floor_edits.shaping import change_aisles, checked_name
from sim import Aisle, Layout, Zone

NEW = ""
"""In place of a name, asks for a zone or block of its own."""


def with_zone(layout: Layout, name: str, aisle: Aisle) -> Layout:
    """Add a zone for an aisle, unless there is one of that name. It starts at the nearest depot."""
    if name in layout.zone_index:
        return layout
    depot = min(layout.depots, key=lambda d: abs(d.x - aisle.x) + abs(d.y - aisle.y), default=None)
    old = next((zone for zone in layout.zones if zone.id == aisle.zone), None)
    zone = Zone(name, old.block if old else Zone.block, depot.id if depot else None)
    return replace(layout, zones=(*layout.zones, zone))


def paint_zone(layout: Layout, aisles: set[str], name: str) -> Layout:
    first = next((aisle for aisle in layout.aisles if aisle.id in aisles), None)
    has_one_already = first and aisles == {aisle.id for aisle in layout.aisles if aisle.zone == first.zone}
    if first is None or (name == NEW and has_one_already):
        return layout
    name = name or next_name(layout.zone_index, layout.zones[-1].id)
    painted = change_aisles(with_zone(layout, name, first), aisles, lambda aisle: replace(aisle, zone=name))
    return without_emptied_zones(layout, painted)


def paint_block(layout: Layout, aisles: set[str], block: str) -> Layout:
    """Put the zones that these aisles belong to in a block."""
    zones = {aisle.zone for aisle in layout.aisles if aisle.id in aisles}
    old = {zone.block for zone in layout.zones if zone.id in zones}
    if block == NEW and len(old) == 1 and zones == {zone.id for zone in layout.zones if zone.block in old}:
        return layout
    return set_zones(layout, zones, block=block or next_name(layout.blocks, "A"))


def set_zones(layout: Layout, names: set[str], **values: Any) -> Layout:
    """Set the `block`, `depot` or `pickers` of zones."""
    zones = tuple(replace(zone, **values) if zone.id in names else zone for zone in layout.zones)
    return replace(layout, zones=zones)


def rename_zone(layout: Layout, old: str, new: str) -> Layout:
    new = checked_name(new)
    return replace(
        layout,
        zones=tuple(replace(zone, id=new) if zone.id == old else zone for zone in layout.zones),
        aisles=tuple(replace(aisle, zone=new) if aisle.zone == old else aisle for aisle in layout.aisles),
    )


def without_zones(layout: Layout, names: set[str]) -> Layout:
    return replace(layout, zones=tuple(zone for zone in layout.zones if zone.id not in names))


def without_emptied_zones(before: Layout, after: Layout) -> Layout:
    return without_zones(after, {aisle.zone for aisle in before.aisles} & empty_zones(after))


def empty_zones(layout: Layout) -> set[str]:
    """A file may bring zones that have no aisle."""
    return layout.zone_index.keys() - {aisle.zone for aisle in layout.aisles}
