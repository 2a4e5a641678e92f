"""Where a rack's slots lie in its front view: in even cells, or to scale where its shelves have sizes."""

import math

import numpy as np

from sim import Layout
from sim.arrays import Floats, Ints
from sim.shelves import slot_sizes_of
from sim.slots import slots_of

LEVEL_HEIGHTS = 14, 30
"""The least and the most pixels for the lowest shelf."""

_WIDEST_SLOT = 110
_MOST_LEVELS_IN_SIGHT = 6
_MOST_SCALED_LEVELS_IN_SIGHT = 10
_GREATEST_RATIO = 8
"""A shelf that is smaller than this part of the largest is drawn too large, so that it can be hit."""
_GREATEST_WIDTH_RATIO = 4


class RackFront:
    """The rack that a slot is in. Heights are to scale among each other, and so are widths."""

    def __init__(self, layout: Layout, slot: int) -> None:
        slots, sizes = slots_of(layout), slot_sizes_of(layout)
        own = np.flatnonzero((slots.aisle == slots.aisle[slot]) & (slots.side == slots.side[slot]))
        self.rack = rack = slots.rack_of(slot)
        self.grid: Ints = (
            own.reshape(rack.bays, rack.levels, -1).transpose(1, 0, 2).reshape(rack.levels, -1)[::-1]
        )
        """The slots as they are drawn: the top level first."""
        limits = sizes.limits[sizes.of_slot[self.grid]]
        self._widths = _relative(limits[..., 0], _GREATEST_WIDTH_RATIO)
        self._heights = _relative(limits[..., 2], _GREATEST_RATIO)

    @property
    def height(self) -> float:
        """In heights of its lowest shelf."""
        return float(self._heights.sum(axis=0).max())

    def boxes(self, room: tuple[float, float], narrowest: int) -> Ints:
        """Each slot's left, top, width and height, laid out like `grid`. They may exceed `room`."""
        widest, positions = self._widths.max(), self.rack.positions
        columns = np.arange(self.grid.shape[1])
        pitch = max(int(min(room[0] // len(columns), _WIDEST_SLOT)), math.ceil(narrowest * widest))
        widths = (self._widths / widest * pitch).astype(int)
        # A shelf that is narrower than its bay stands in the middle of it.
        bay_lefts = (columns - columns % positions) * pitch
        lefts = bay_lefts + (pitch - widths) * positions // 2 + columns % positions * widths
        heights = (self._heights * np.clip(room[1] // self.height, *LEVEL_HEIGHTS)).astype(int)
        above_floor = heights[::-1].cumsum(axis=0)[::-1]
        return np.stack([lefts, above_floor.max() - above_floor, widths, heights], axis=-1)


def levels_in_sight(layout: Layout) -> int:
    """The room that a layout's racks ask for, in heights of their lowest shelf."""
    slots, sizes = slots_of(layout), slot_sizes_of(layout)
    if not np.isfinite(sizes.limits[:, 2]).any():
        return int(min(slots.level.max(initial=1), _MOST_LEVELS_IN_SIGHT))
    tallest = RackFront(layout, int(np.argmax(slots.level * (sizes.of_slot > 0))))
    return min(math.ceil(tallest.height - 1e-9), _MOST_SCALED_LEVELS_IN_SIGHT)


def _relative(sizes: Floats, greatest_ratio: float) -> Floats:
    """As multiples of the smallest. A shelf without a size is drawn like the middling one."""
    known = np.isfinite(sizes)
    if not known.any():
        return np.ones(sizes.shape)
    sizes = np.where(known, sizes, np.median(sizes[known]))
    sizes = np.maximum(sizes, sizes.max() / greatest_ratio)
    return np.asarray(sizes / sizes.min())
