"""Where a key takes the slot cursor."""

import numpy as np
from PySide6.QtCore import Qt

from sim.arrays import Floats
from sim.slots import NO_SLOT, Slots

ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
"""Steps to the right and up."""

_HAIR = 1e-6


def on_floor(rects: Floats, slot: int, step: tuple[int, int]) -> int:
    """The next slot straight ahead, or failing that the nearest one that lies ahead at all."""
    if slot == NO_SLOT:
        return 0
    axis, sign = (0, step[0]) if step[0] else (1, step[1])
    centres, halves = (rects[:, :2] + rects[:, 2:]) / 2, (rects[:, 2:] - rects[:, :2]) / 2
    ahead = sign * (centres[:, axis] - centres[slot, axis])
    aside = np.abs(centres[:, 1 - axis] - centres[slot, 1 - axis])
    beyond = ahead > halves[slot, axis]
    in_line = beyond & (aside <= halves[:, 1 - axis] + _HAIR)
    candidates = np.flatnonzero(in_line if in_line.any() else beyond)
    return int(candidates[(ahead + aside)[candidates].argmin()]) if len(candidates) else slot


def in_next_rack(slots: Slots, slot: int, step: int) -> int:
    """The same bay and level, as far as it has them, in the next rack or the one before."""
    if slot == NO_SLOT:
        return 0
    _, rack = np.unique(2 * slots.aisle + slots.side, return_inverse=True)
    own = np.flatnonzero(rack == (rack[slot] + step) % (rack[-1] + 1))
    apart = sum(np.abs(part[own] - part[slot]) for part in (slots.bay, slots.level, slots.position))
    return int(own[np.argmin(apart)])
