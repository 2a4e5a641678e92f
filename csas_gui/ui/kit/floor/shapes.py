"""Where each slot is drawn.

Seen from above, levels would hide each other, so a bay is drawn as strips: level 1 along the walkway,
the top level at the back. Positions divide a strip along the aisle.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from sim import Layout
from sim.arrays import Floats, Ints
from sim.derived import derived
from sim.geometry import Point, Rect
from sim.layout import Aisle, Heading, Rack, Side
from sim.slots import NO_SLOT, slots_of

_QUARTER_TURNS = {"north": 0, "west": 1, "south": 2, "east": 3}


@dataclass(frozen=True, eq=False)
class RackShape:
    """An unbroken stretch of rack: a whole one, or the part between two cross aisles."""

    aisle: Aisle
    rack: Rack
    bays: int
    rect: Rect
    grid: Ints
    """Its slots as they lie on the screen: rows from north to south, columns from west to east."""


class Shapes:
    def __init__(self, layout: Layout) -> None:
        slots = slots_of(layout)
        self._count = len(slots)
        self.racks = []
        for aisle in layout.aisles:
            racks = dict(aisle.racks())
            for (side, first, last), rect in zip(aisle.rack_sections, aisle.section_rects, strict=True):
                rack, bays = racks[side], last - first + 1
                offsets = _offsets(bays, rack.levels, rack.positions, side, aisle.heading)
                grid = slots.at(aisle.id, side, (first, 1, 1)) + offsets
                self.racks.append(RackShape(aisle, rack, bays, rect, grid))

    @cached_property
    def rects(self) -> Floats:
        """West, south, east and north of each slot."""
        rects = np.empty((self._count, 4), order="F")  # Searches go down one column at a time.
        for rack in self.racks:
            rows, columns = rack.grid.shape
            xs = np.linspace(rack.rect.west, rack.rect.east, columns + 1)
            ys = np.linspace(rack.rect.north, rack.rect.south, rows + 1)[:, None]
            for edge, values in enumerate((xs[:-1], ys[1:], xs[1:], ys[:-1])):
                rects[rack.grid, edge] = values
        return rects

    def rect(self, slot: int) -> Rect:
        return Rect(*self.rects[slot].tolist())

    def within(self, area: Rect) -> Ints:
        """The slots that lie at least partly in an area."""
        west, south, east, north = self.rects.T
        return np.flatnonzero(
            (west <= area.east) & (east >= area.west) & (south <= area.north) & (north >= area.south)
        )

    def slot_at(self, point: Point) -> int:
        found = self.within(Rect.around([point]))
        return int(found[-1]) if len(found) else NO_SLOT


@derived
def shapes_of(layout: Layout) -> Shapes:
    return Shapes(layout)


@lru_cache(maxsize=256)
def _offsets(bays: int, levels: int, positions: int, side: Side, heading: Heading) -> Ints:
    """`RackShape.grid` for a rack whose slots begin at 0."""
    numbers = np.arange(bays * levels * positions, dtype=np.int32)
    along = numbers.reshape(bays, levels, positions).transpose(0, 2, 1).reshape(-1, levels)
    facing_north = along[::-1, ::-1] if side == "L" else along[::-1]
    return np.ascontiguousarray(np.rot90(facing_north, _QUARTER_TURNS[heading]))
