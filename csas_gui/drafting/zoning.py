"""Putting aisles in zones and zones in blocks. A zone lasts as long as it has an aisle."""

from dataclasses import replace
from typing import Any

from csas_gui.drafting.names import next_name
from csas_gui.drafting.shaping import change_aisles, checked_name
from sim import Aisle, Layout, Zone


def new_zone_name(layout: Layout) -> str:
    return next_name(layout.zone_index, layout.zones[-1].id if layout.zones else "1")


def new_block_name(layout: Layout) -> str:
    return next_name(layout.blocks, "A")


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
    if first is None:
        return layout
    painted = change_aisles(with_zone(layout, name, first), aisles, lambda aisle: replace(aisle, zone=name))
    return without_emptied_zones(layout, painted)


def paint_block(layout: Layout, aisles: set[str], block: str) -> Layout:
    """Put the zones that these aisles belong to in a block."""
    zones = {aisle.zone for aisle in layout.aisles if aisle.id in aisles}
    return set_zones(layout, zones, block=checked_name(block))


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


def without_emptied_zones(before: Layout, after: Layout) -> Layout:
    emptied = {aisle.zone for aisle in before.aisles} - {aisle.zone for aisle in after.aisles}
    return replace(after, zones=tuple(zone for zone in after.zones if zone.id not in emptied))
