"""The palette, light and dark. Its categories follow Okabe and Ito, and are safe for the colour-blind."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor

from sim.arrays import Floats, Ints


@dataclass(frozen=True)
class Theme:
    dark: bool
    window: str
    surface: str
    """Panels, fields and tables."""
    floor: str
    border: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    good: str
    caution: str
    bad: str
    empty_slot: str
    wall: str
    categories: tuple[str, ...]
    ramp: tuple[str, ...]
    """From little to much."""

    def category(self, index: int) -> QColor:
        """A zone keeps the colour of its index in `layout.zones` everywhere."""
        round_number, place = divmod(index, len(self.categories))
        colour = QColor(self.categories[place])
        return (colour, mix(colour, "#ffffff", 0.4), mix(colour, "#000000", 0.3))[round_number % 3]

    def heat(self, shares: Floats) -> Ints:
        """ARGB values along the ramp, for shares from 0 to 1."""
        stops = np.array(
            [[(QColor(name).rgb() >> shift) & 255 for shift in (16, 8, 0)] for name in self.ramp]
        )
        places = np.linspace(0, 1, len(stops))
        red, green, blue = (np.interp(shares, places, channel).astype(np.uint32) for channel in stops.T)
        return np.uint32(0xFF000000) | red << 16 | green << 8 | blue


LIGHT = Theme(
    dark=False,
    window="#f1f3f6",
    surface="#ffffff",
    floor="#fafbfc",
    border="#d5dae1",
    text="#1b2330",
    muted="#5d6878",
    accent="#1663c7",
    on_accent="#ffffff",
    selection="#dce9fb",
    good="#08784f",
    caution="#9a5b00",
    bad="#c2351c",
    empty_slot="#e6e9ee",
    wall="#566070",
    categories=("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7058b8", "#a39a1c"),
    ramp=("#fdf3c8", "#a9dbb4", "#3fb0c0", "#2364aa", "#14215e"),
)

DARK = Theme(
    dark=True,
    window="#171b22",
    surface="#20262f",
    floor="#13171d",
    border="#38414e",
    text="#e6eaf0",
    muted="#9ba6b5",
    accent="#62a8ff",
    on_accent="#0c1625",
    selection="#28405f",
    good="#4fd1a0",
    caution="#f0b44c",
    bad="#ff8a73",
    empty_slot="#2b323d",
    wall="#8590a0",
    categories=("#2f8fd6", "#e69f00", "#1db589", "#cc79a7", "#8ad0f7", "#ec7424", "#9580e0", "#cfc53a"),
    ramp=("#33366e", "#2d6c97", "#22a08c", "#7fd05a", "#fde725"),
)


class _Active(QObject):
    changed = Signal()
    theme = LIGHT


active = _Active()
"""A view that keeps colours connects one of its methods to `active.changed`."""


def theme() -> Theme:
    return active.theme


def mix(first: QColor | str, second: QColor | str, share: float) -> QColor:
    """`first`, moved a `share` of the way to `second`."""
    a, b = QColor(first), QColor(second)
    pairs = (a.red(), b.red()), (a.green(), b.green()), (a.blue(), b.blue())
    red, green, blue = (round(start + (end - start) * share) for start, end in pairs)
    return QColor(red, green, blue)


def faded(colour: QColor | str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def ink_on(background: QColor) -> QColor:
    """A text colour that can be read on a background."""
    brightness = 0.299 * background.redF() + 0.587 * background.greenF() + 0.114 * background.blueF()
    return QColor(LIGHT.text if brightness > 0.55 else "#ffffff")
