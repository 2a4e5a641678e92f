"""Changing the size, the racks and the names of things."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from csas_gui.project.floor_edits.arranging import tidy, with_things
from csas_gui.project.floor_edits.selection import Edit, Key, Selection, chosen
from sim import Aisle, InputError, Layout, Rack, Wall
from sim.geometry import Point, Rect
from sim.layout import HEADINGS, SIDES, Heading, Side

THINNEST_WALL = 0.2


def set_values(layout: Layout, selection: Selection, **values: Any) -> Layout:
    """Give the same value of a field, such as `x` or `bay_width`, to each selected thing."""
    things = chosen(layout, selection)
    return with_things(layout, {key: replace(thing, **values) for key, thing in things.items()})


def change_aisles(layout: Layout, names: set[str], change: Callable[[Aisle], Aisle]) -> Layout:
    aisles = tuple(change(aisle) if aisle.id in names else aisle for aisle in layout.aisles)
    return replace(layout, aisles=aisles)


def with_rack(aisle: Aisle, side: Side, rack: Rack | None) -> Aisle:
    return _with_racks(aisle, rack, aisle.right) if side == "L" else _with_racks(aisle, aisle.left, rack)


def change_racks(aisle: Aisle, change: Callable[[Side, Rack], Rack]) -> Aisle:
    for side, rack in list(aisle.racks()):
        aisle = with_rack(aisle, side, change(side, rack))
    return aisle


def _with_racks(aisle: Aisle, left: Rack | None, right: Rack | None) -> Aisle:
    """A middle cross aisle goes with the last bay behind it."""
    bays = max((rack.bays for rack in (left, right) if rack), default=0)
    crossings = tuple(crossing for crossing in aisle.crossings if crossing.after_bay < bays)
    return replace(aisle, left=left, right=right, crossings=crossings)


def bare_copy(rack: Rack) -> Rack:
    """A rack of the same size and shelves, without marks on single places."""
    return Rack(rack.bays, rack.levels, rack.positions, shelves=rack.shelves)


def with_rack_size(aisle: Aisle, side: Side, **sizes: Any) -> Aisle:
    """Set the `bays`, `levels` or `positions` of one side, if it has a rack."""
    rack = aisle.rack(side)
    return with_rack(aisle, side, replace(rack, **sizes)) if rack else aisle


def with_sides(aisle: Aisle, sides: tuple[Side, ...]) -> Aisle:
    """Racks on these sides only. A new one is as large as the one that it faces."""
    model = aisle.left or aisle.right or Rack(1)
    left, right = (aisle.rack(side) or bare_copy(model) if side in sides else None for side in SIDES)
    return _with_racks(aisle, left, right)


def stretched(aisle: Aisle, bays: int, side: Side | None = None) -> Aisle:
    """Make one rack this long, or the whole aisle: its racks then gain or lose alike."""
    if side:
        return with_rack_size(aisle, side, bays=max(1, bays))
    gain = bays - aisle.bays
    for each, rack in list(aisle.racks()):
        aisle = with_rack_size(aisle, each, bays=max(1, rack.bays + gain))
    return aisle


def depth_of(aisle: Aisle, point: Point) -> float:
    """How far into an aisle a point lies, whatever its distance to the side."""
    east, north = HEADINGS[aisle.heading]
    return (point[0] - aisle.x) * east + (point[1] - aisle.y) * north


def bays_before(aisle: Aisle, point: Point) -> float:
    """How many bays lie between an aisle's mouth and a point. It stays the same across a cross aisle."""
    along = depth_of(aisle, point) - aisle.setback
    for crossing in aisle.crossings:
        along -= min(max(along - crossing.after_bay * aisle.bay_width, 0), crossing.width)
    return along / aisle.bay_width


def bays_up_to(aisle: Aisle, point: Point) -> int:
    """The number of whole bays with which an aisle ends nearest to a point."""
    return max(1, round(bays_before(aisle, point)))


def heading_towards(start: Point, end: Point) -> Heading:
    east, north = end[0] - start[0], end[1] - start[1]
    return max(HEADINGS, key=lambda name: HEADINGS[name][0] * east + HEADINGS[name][1] * north)


def wall_between(one: Point, other: Point) -> Wall:
    """The wall with these corners. Points in line give a thin one."""
    rect = Rect.around([one, other])
    width, height = (tidy(max(THINNEST_WALL, size)) for size in (rect.width, rect.height))
    return Wall(tidy(rect.west), tidy(rect.south), width, height)


def rename(layout: Layout, key: Key, name: str) -> Edit:
    """Rename an aisle or a depot. A depot keeps its zones."""
    name = checked_name(name)
    zones = layout.zones
    if key.kind == "depot":
        zones = tuple(replace(zone, depot=name) if zone.depot == key.name else zone for zone in zones)
    renamed = set_values(layout, frozenset({key}), id=name)
    return Edit(replace(renamed, zones=zones), frozenset({Key(key.kind, name)}))


def checked_name(name: str) -> str:
    if not name.strip():
        raise InputError("A name cannot be empty.")
    return name.strip()
