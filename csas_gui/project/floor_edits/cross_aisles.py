"""Adding and removing rear and middle cross aisles."""

from collections.abc import Iterator
from dataclasses import replace

from csas_gui.project.floor_edits.arranging import tidy, with_things
from csas_gui.project.floor_edits.selection import Key, meet
from csas_gui.project.floor_edits.shaping import bays_up_to, depth_of
from sim import Aisle, Crossing, InputError, Layout
from sim.geometry import TOUCHING, Point, Rect
from sim.layout import HEADINGS

USUAL_WIDTH = Crossing.width


def draw_cross_aisle(layout: Layout, start: Point, end: Point, width: float) -> Layout:
    """A gap in the racks that a stroke cuts, and an open rear for the aisles that it passes behind."""
    drawn = []
    stroked = list(_stroked(layout, start, end))
    for heading in HEADINGS:
        aisles = [(aisle, bays_up_to(aisle, start)) for aisle in stroked if aisle.heading == heading]
        cut = [with_crossing(aisle, Crossing(bay, width)) for aisle, bay in aisles if bay < aisle.bays]
        passed = [aisle for aisle, bay in aisles if bay >= aisle.bays]
        # One straight centre line: that of the gaps, or else the first that clears the longest racks.
        line = [aisle.point(aisle.bay_edge(min(bay, aisle.bays), 1) + width / 2) for aisle, bay in aisles]
        drawn += [*cut, *(_opened_to(aisle, line) for aisle in passed)]
    return with_things(layout, {Key("aisle", aisle.id): aisle for aisle in drawn})


def erase_cross_aisle(layout: Layout, start: Point, end: Point) -> Layout:
    """Close the gaps that a stroke runs along, and the rears that it passes."""
    erased = {}
    for aisle in _stroked(layout, start, end):
        bay = bays_up_to(aisle, start)
        erased[Key("aisle", aisle.id)] = (
            without_crossing(aisle, bay) if bay < aisle.bays else replace(aisle, rear=None)
        )
    return with_things(layout, erased)


def with_crossing(aisle: Aisle, crossing: Crossing) -> Aisle:
    """It takes the place of any after the same bay."""
    return replace(aisle, crossings=(*without_crossing(aisle, crossing.after_bay).crossings, crossing))


def without_crossing(aisle: Aisle, after_bay: int) -> Aisle:
    return replace(aisle, crossings=tuple(each for each in aisle.crossings if each.after_bay != after_bay))


def with_another_crossing(aisle: Aisle) -> Aisle:
    """In the middle of the longest unbroken stretch of rack."""
    stretches = [(first, last) for _, first, last in aisle.rack_sections if first < last]
    if not stretches:
        raise InputError(f"Aisle {aisle.id} has no two neighbouring bays to put a cross aisle between.")
    first, last = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
    return with_crossing(aisle, Crossing((first + last - 1) // 2))


def cross_section(aisle: Aisle, depth: float, width: float = 0.0) -> Rect:
    """A band across an aisle and its racks, whose centre line lies `depth` into it."""
    left, right = (aisle.width / 2 + (aisle.rack_depth if rack else 0) for rack in (aisle.left, aisle.right))
    return Rect.around([aisle.point(depth - width / 2, -left), aisle.point(depth + width / 2, right)])


def _opened_to(aisle: Aisle, line: list[Point]) -> Aisle:
    deepest = max(depth_of(aisle, point) for point in line)
    return replace(aisle, rear=tidy(deepest - aisle.bay_edge(aisle.bays, 1)))


def _stroked(layout: Layout, start: Point, end: Point) -> Iterator[Aisle]:
    """The aisles that a stroke runs across or behind. It keeps straight, at the depth of its start."""
    east, north = abs(end[0] - start[0]), abs(end[1] - start[1])
    stroke = Rect.around([start, (end[0], start[1]) if east >= north else (start[0], end[1])])
    for aisle in layout.aisles:
        upright, depth = aisle.heading in ("north", "south"), depth_of(aisle, start)
        if not aisle.bays or depth < aisle.setback or (north > east if upright else east > north):
            continue
        if meet(cross_section(aisle, depth).grown(TOUCHING), stroke) and _is_clear(layout, aisle, depth):
            yield aisle


def _is_clear(layout: Layout, aisle: Aisle, depth: float) -> bool:
    """Whether no wall and no other aisle's rack lies between an aisle's last bay and a depth behind it."""
    far_edge = aisle.bay_edge(aisle.bays, 1)
    if depth <= far_edge:
        return True
    behind = cross_section(aisle, (far_edge + depth) / 2, depth - far_edge).grown(-TOUCHING)
    walkway = Rect.around([aisle.point(far_edge), aisle.point(depth)])
    others = (rect for other in layout.aisles if other is not aisle for rect in other.section_rects)
    return not any(meet(rect, behind) for rect in others) and not any(
        meet(wall.rect, walkway) for wall in layout.walls
    )
