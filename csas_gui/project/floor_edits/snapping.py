"""Drawing things to the lines of their neighbours, or else to a grid."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from csas_gui.project.floor_edits.arranging import tidy
from csas_gui.project.floor_edits.selection import Thing
from sim import Aisle, Depot
from sim.geometry import Point


class Snap(NamedTuple):
    point: Point
    guides: tuple[float | None, float | None] = (None, None)
    """The x of the upright line and the y of the level one that were snapped to."""


class Magnet:
    """Snaps to the mouths, edges and depots of `fixed`, where one is within `reach`."""

    def __init__(self, fixed: Collection[Thing], grid: float, reach: float) -> None:
        self._lines = np.array([point for thing in fixed for point in snap_points(thing)]).reshape(-1, 2)
        self._grid, self._reach = grid, reach

    def snap(self, point: Point, carried: Sequence[Point] = ((0.0, 0.0),)) -> Snap:
        """Where `point` should go. `carried` are the points that may catch on a line, relative to it."""
        offsets = np.array(carried)
        (x, guide_x), (y, guide_y) = (self._along(axis, point[axis], offsets[:, axis]) for axis in (0, 1))
        return Snap((x, y), (guide_x, guide_y))

    def _along(self, axis: int, value: float, offsets: np.ndarray) -> tuple[float, float | None]:
        lines = np.unique(self._lines[:, axis])
        gaps = lines[:, None] - (value + np.unique(offsets))
        if gaps.size and np.abs(gaps).min() <= self._reach:
            line, offset = np.unravel_index(np.abs(gaps).argmin(), gaps.shape)
            return tidy(float(value + gaps[line, offset])), float(lines[line])
        return tidy(round(value / self._grid) * self._grid), None


def snap_points(thing: Thing) -> list[Point]:
    if isinstance(thing, Depot):
        return [(thing.x, thing.y)]
    return [*thing.rect.corners, thing.mouth] if isinstance(thing, Aisle) else list(thing.rect.corners)


def carried_points(things: Collection[Thing], anchor: Point) -> list[Point]:
    return [(x - anchor[0], y - anchor[1]) for thing in things for x, y in snap_points(thing)]
