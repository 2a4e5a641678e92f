"""Adding, copying and deleting things."""

from dataclasses import replace

from csas_gui.project.floor_edits.arranging import move, shifted, with_things
from csas_gui.project.floor_edits.names import next_name
from csas_gui.project.floor_edits.selection import Edit, Key, Selection, Thing, bounds_of, chosen, things_of
from csas_gui.project.floor_edits.shaping import bare_copy, change_racks
from csas_gui.project.floor_edits.shelf_kinds import rename_kind, shelves_by_kind
from csas_gui.project.floor_edits.zoning import with_zone, without_emptied_zones
from sim import Aisle, Depot, Layout, Rack, Wall
from sim.geometry import TOUCHING, Point, Rect
from sim.layout import Side

FIRST_AISLE = Aisle("01", "1", 0.0, 0.0, left=Rack(10), right=Rack(10))
_COPY_GAP = 2.0
"""Between a wall or depot and its copy. Aisles are copied rack against rack."""


def next_aisle(layout: Layout) -> Aisle:
    """An aisle like the last one, with empty racks, standing beside it."""
    if not layout.aisles:
        return replace(FIRST_AISLE, zone=layout.zones[0].id if layout.zones else FIRST_AISLE.zone)
    aisle = layout.aisles[-1]
    east, north = _room_beside(layout, [aisle])
    aisle = change_racks(aisle, lambda _, rack: bare_copy(rack))
    place = shifted(aisle, east, north)
    name = next_name({other.id for other in layout.aisles}, aisle.id)
    return replace(aisle, id=name, x=place.x, y=place.y)


def add_aisle(layout: Layout, aisle: Aisle) -> Edit:
    """Its zone is added too, if that is new."""
    zoned = with_zone(layout, aisle.zone, aisle)
    return Edit(replace(zoned, aisles=(*layout.aisles, aisle)), frozenset({Key("aisle", aisle.id)}))


def add_wall(layout: Layout, wall: Wall) -> Edit:
    key = Key("wall", str(len(layout.walls)))
    return Edit(replace(layout, walls=(*layout.walls, wall)), frozenset({key}))


def add_depot(layout: Layout, point: Point) -> Edit:
    """Zones that have no depot get this one."""
    depot = Depot(next_name({depot.id for depot in layout.depots}, "D1"), *point)
    zones = tuple(zone if layout.depot_of(zone) else replace(zone, depot=depot.id) for zone in layout.zones)
    key = Key("depot", depot.id)
    return Edit(with_things(layout, {key: depot}, zones), frozenset({key}))


def delete(layout: Layout, selection: Selection) -> Edit:
    """A zone goes with its last aisle, and one whose depot goes is left with none."""
    rest = _only(layout, frozenset(things_of(layout)) - selection)
    zones = tuple(
        replace(z, depot=None) if Key("depot", z.depot or "") in selection else z for z in rest.zones
    )
    return Edit(without_emptied_zones(layout, replace(rest, zones=zones)), frozenset())


def extract(layout: Layout, selection: Selection) -> Layout:
    """The selected things as a layout of their own, with the zones and kinds of shelf of its aisles."""
    part = _only(layout, selection)
    used = {aisle.zone for aisle in part.aisles}
    counts = shelves_by_kind(part.aisles)
    named = {name for aisle in part.aisles for _, rack in aisle.racks() for name in rack.shelves}
    kinds = {name: kind for name, kind in part.shelves.items() if counts[name] or name in named}
    return replace(part, zones=tuple(zone for zone in part.zones if zone.id in used), shelves=kinds)


def paste(layout: Layout, part: Layout) -> Edit:
    """Add a copy of `part` in its own place, or in the first free one beside that.

    Names that are taken count on. Location codes and the pick sequence stay only where the floor does not
    have them already.
    """
    things = things_of(part)
    if not things:
        return Edit(layout, frozenset())
    part = move(part, frozenset(things), *_room_beside(layout, list(things.values())))
    for name, kind in part.shelves.items():
        if layout.shelves.get(name, kind) != kind:
            part = rename_kind(part, name, next_name({*layout.shelves, *part.shelves}, name))
    layout = replace(layout, shelves={**layout.shelves, **part.shelves})

    depots: dict[str | None, str] = {}
    added: dict[Key, Thing] = {}
    for depot in part.depots:
        depots[depot.id] = next_name({*(old.id for old in layout.depots), *depots.values()}, depot.id)
        added[Key("depot", depots[depot.id])] = replace(depot, id=depots[depot.id])
    names = {aisle.id for aisle in layout.aisles}
    racks = [rack for aisle in layout.aisles for _, rack in aisle.racks()]
    codes = {code for rack in racks for code in rack.codes.values()}
    sequence = {number for rack in racks for number in rack.sequence.values()}
    for aisle in part.aisles:
        name = next_name(names, aisle.id)
        names.add(name)
        added[Key("aisle", name)] = replace(_without_repeats(aisle, codes, sequence), id=name)
    for number, wall in enumerate(part.walls, len(layout.walls)):
        added[Key("wall", str(number))] = wall
    depots = {depot.id: depot.id for depot in layout.depots} | depots
    zones = [replace(z, depot=depots.get(z.depot)) for z in part.zones if z.id not in layout.zone_index]
    return Edit(with_things(layout, added, (*layout.zones, *zones)), frozenset(added))


def duplicate(layout: Layout, selection: Selection) -> Edit:
    return paste(layout, extract(layout, selection))


def _only(layout: Layout, selection: Selection) -> Layout:
    return with_things(Layout(zones=layout.zones, shelves=layout.shelves), chosen(layout, selection))


def _without_repeats(aisle: Aisle, codes: set[str], sequence: set[float]) -> Aisle:
    def unique(_: Side, rack: Rack) -> Rack:
        own_codes = rack.codes if codes.isdisjoint(rack.codes.values()) else {}
        own_sequence = rack.sequence if sequence.isdisjoint(rack.sequence.values()) else {}
        return replace(rack, codes=own_codes, sequence=own_sequence)

    return change_racks(aisle, unique)


def _room_beside(layout: Layout, things: list[Thing]) -> Point:
    """The shortest step, across their aisles, that takes things clear of all that is on the floor."""
    aisles = [thing for thing in things if isinstance(thing, Aisle)]
    area = bounds_of(things)
    northward = aisles[0].heading in ("east", "west") if aisles else area.width > area.height
    margin = 0.0 if aisles else _COPY_GAP
    taken = [thing.rect for thing in layout.aisles] if aisles else []
    taken += [wall.rect for wall in layout.walls]
    taken += [] if aisles else [Rect.around([(d.x, d.y)]).grown(_COPY_GAP / 4) for d in layout.depots]
    along, across = (1, 0) if northward else (0, 1)
    step = 0.0
    for rect in sorted(taken, key=lambda rect: rect[along]):
        inner = rect.grown(-TOUCHING)
        in_lane = inner[across] < area[across + 2] and area[across] < inner[across + 2]
        if in_lane and inner[along] < area[along + 2] + step and area[along] + step < inner[along + 2]:
            step = rect[along + 2] + margin - area[along]
    return (0.0, step) if northward else (step, 0.0)
