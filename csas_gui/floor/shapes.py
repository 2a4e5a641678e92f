"""Where each slot is drawn.

Seen from above, levels would hide each other, so a bay is drawn as strips: level 1 along the walkway,
the top level at the back. Positions divide a strip along the aisle.
"""

from dataclasses import dataclass

import numpy as np

from sim import Layout
from sim.arrays import Floats, Ints
from sim.derived import derived
from sim.geometry import Point, Rect
from sim.layout import Aisle, Rack, Side
from sim.slots import NO_SLOT, slots_of

_QUARTER_TURNS = {"north": 0, "west": 1, "south": 2, "east": 3}


@dataclass(frozen=True, eq=False)
class RackShape:
    aisle: Aisle
    side: Side
    rack: Rack
    rect: Rect
    grid: Ints
    """The rack's slots as they lie on the screen: rows from north to south, columns from west to east."""


class Shapes:
    def __init__(self, layout: Layout) -> None:
        slots = slots_of(layout)
        self.racks: list[RackShape] = []
        self.rects: Floats = np.empty((len(slots), 4))
        """West, south, east and north of each slot."""
        for aisle in layout.aisles:
            for side, rack in aisle.racks():
                numbers = slots.at(aisle.id, side, (1, 1, 1)) + np.arange(rack.size)
                along = (
                    numbers.reshape(rack.bays, rack.levels, -1).transpose(0, 2, 1).reshape(-1, rack.levels)
                )
                facing_north = along[::-1, ::-1] if side == "L" else along[::-1]
                grid = np.ascontiguousarray(np.rot90(facing_north, _QUARTER_TURNS[aisle.heading]))
                rect = aisle.bays_rect(side, 1, rack.bays)
                self.racks.append(RackShape(aisle, side, rack, rect, grid))
                xs = np.linspace(rect.west, rect.east, grid.shape[1] + 1)
                ys = np.linspace(rect.north, rect.south, grid.shape[0] + 1)[:, None]
                for edge, values in enumerate((xs[:-1], ys[1:], xs[1:], ys[:-1])):
                    self.rects[grid, edge] = values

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
