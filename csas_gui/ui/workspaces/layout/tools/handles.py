"""The grips on a selected aisle or wall, and what dragging each of them does."""

from dataclasses import dataclass

from PySide6.QtCore import Qt

from csas_gui.project import wording
from csas_gui.project.floor_edits.arranging import with_things
from csas_gui.project.floor_edits.selection import Key, Thing
from csas_gui.project.floor_edits.shaping import bays_up_to, stretched, wall_between
from csas_gui.project.project import Unit
from sim import Aisle, Layout, Wall
from sim.geometry import Point
from sim.layout import Side

_SMALLEST_WITH_SIDE_GRIPS = 20
"""Pixels. Below this, grips would crowd each other and leave nothing to drag the whole thing by."""


@dataclass(frozen=True)
class AisleEnd:
    """The far end of one rack, or of the whole aisle."""

    aisle: Aisle
    side: Side | None

    @property
    def place(self) -> Point:
        aisle = self.aisle
        if self.side is None or (rack := aisle.rack(self.side)) is None:
            return aisle.point(aisle.bay_edge(aisle.bays, 1))
        outward = (aisle.width + aisle.rack_depth) / 2 * (-1 if self.side == "L" else 1)
        return aisle.point(aisle.bay_edge(rack.bays, 1), outward)

    @property
    def cursor(self) -> Qt.CursorShape:
        upright = self.aisle.heading in ("north", "south")
        return Qt.CursorShape.SizeVerCursor if upright else Qt.CursorShape.SizeHorCursor

    def pulled(self, layout: Layout, key: Key, point: Point) -> Layout:
        return with_things(layout, {key: stretched(self.aisle, bays_up_to(self.aisle, point), self.side)})

    def note(self, point: Point, unit: Unit) -> str:
        bays = bays_up_to(self.aisle, point)
        return f"{wording.count(bays, 'bay')} · {wording.length(bays * self.aisle.bay_width, unit)}"


@dataclass(frozen=True)
class WallGrip:
    """A corner or the middle of an edge; `east` and `north` are -1, 0 or 1."""

    wall: Wall
    east: int
    north: int

    @property
    def place(self) -> Point:
        x, y = self.wall.rect.centre
        return x + self.east * self.wall.width / 2, y + self.north * self.wall.height / 2

    @property
    def cursor(self) -> Qt.CursorShape:
        if self.east and self.north:
            rising = self.east == self.north
            return Qt.CursorShape.SizeBDiagCursor if rising else Qt.CursorShape.SizeFDiagCursor
        return Qt.CursorShape.SizeHorCursor if self.east else Qt.CursorShape.SizeVerCursor

    def pulled(self, layout: Layout, key: Key, point: Point) -> Layout:
        return with_things(layout, {key: self._reaching(point)})

    def note(self, point: Point, unit: Unit) -> str:
        return wall_size(self._reaching(point), unit)

    def _reaching(self, point: Point) -> Wall:
        (x, y), rect = point, self.wall.rect
        south_west = x if self.east < 0 else rect.west, y if self.north < 0 else rect.south
        north_east = x if self.east > 0 else rect.east, y if self.north > 0 else rect.north
        return wall_between(south_west, north_east)


Handle = AisleEnd | WallGrip


def handles_of(thing: Thing, scale: float) -> list[Handle]:
    if isinstance(thing, Aisle) and thing.bays:
        roomy = (thing.width + thing.rack_depth) * scale >= _SMALLEST_WITH_SIDE_GRIPS
        return [AisleEnd(thing, None), *(AisleEnd(thing, side) for side, _ in thing.racks() if roomy)]
    if isinstance(thing, Wall):
        wide, tall = (size * scale >= _SMALLEST_WITH_SIDE_GRIPS for size in (thing.width, thing.height))
        easts, norths = ((-1, 0, 1) if roomy else (0,) for roomy in (wide, tall))
        return [WallGrip(thing, east, north) for east in easts for north in norths if east or north]
    return []


def wall_size(wall: Wall, unit: Unit) -> str:
    return f"{wording.length(wall.width, unit)} × {wording.length(wall.height, unit)}"
