"""The colourings of slots that several views share, as one ARGB value per slot."""

import numpy as np
from PySide6.QtGui import QColor

from csas_gui.ui.kit.theme import Theme, mix
from sim import Layout, Plan
from sim.arrays import Ints
from sim.slots import slots_of

_STRENGTH = 0.6


def tint(category: int, theme: Theme, strength: float = _STRENGTH) -> QColor:
    """A category's colour as it lies on the floor."""
    return mix(theme.floor, theme.category(category), strength)


def by_zone(layout: Layout, theme: Theme, strength: float = _STRENGTH) -> Ints:
    """Each zone's colour. A low `strength` makes a quiet ground to draw on."""
    colours = [tint(zone, theme, strength).rgba() for zone in range(len(layout.zones))]
    return np.array(colours, np.uint32)[slots_of(layout).zone]


def by_picks(layout: Layout, plan: Plan, picks: Ints, theme: Theme) -> Ints:
    """The theme's ramp over the logarithm of picks, from the least picked SKU to the most picked."""
    logs = np.log1p(picks)
    shares = (logs - logs.min()) / (np.ptp(logs) or 1) if len(logs) else logs
    return by_sku(layout, plan, theme.heat(shares), theme)


def by_sku(layout: Layout, plan: Plan, sku_colours: Ints, theme: Theme) -> Ints:
    """Each SKU's colour in its slot, and the empty colour elsewhere."""
    colours = np.full(len(slots_of(layout)), QColor(theme.empty_slot).rgba(), np.uint32)
    colours[plan.slots[plan.placed]] = sku_colours[plan.placed]
    return colours
