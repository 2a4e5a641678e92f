"""Shows which aisles can be walked through: their lanes are tinted, and a dead end is barred."""

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from csas_gui.project.floor_edits.cross_aisles import cross_section
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import Theme, mix
from sim import Aisle, Layout
from sim.derived import derived
from sim.geometry import Rect

LANE_WIDTH = 0.6
"""Metres."""
_LANE_TINT = 0.2
_BAR_PIXELS = 1.5, 4.0
_BAR_METRES = 0.2


def paint_lanes(painter: QPainter, viewport: Viewport, layout: Layout, theme: Theme) -> None:
    colour = mix(theme.floor, theme.accent, _LANE_TINT)
    for aisle in layout.aisles:
        for lane in _lanes(aisle):
            painter.fillRect(viewport.rect(lane), colour)


def paint_dead_ends(painter: QPainter, viewport: Viewport, layout: Layout, theme: Theme) -> None:
    thinnest, thickest = _BAR_PIXELS
    pen = QPen(QColor(theme.wall), min(max(_BAR_METRES * viewport.scale, thinnest), thickest))
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    painter.setPen(pen)
    for aisle in layout.aisles:
        if aisle.bays and aisle.rear is None:
            left, right = (aisle.point(aisle.length, side * aisle.width / 2) for side in (-1, 1))
            painter.drawLine(QLineF(viewport.to_screen(left), viewport.to_screen(right)))


@derived
def _lanes(aisle: Aisle) -> list[Rect]:
    """Along the aisle as far as it can be left again, and across it at each opening."""
    if len(aisle.openings) == 1:
        return []
    half = min(LANE_WIDTH, aisle.width) / 2
    along = Rect.around([aisle.point(0, -half), aisle.point(aisle.openings[-1], half)])
    return [along, *(cross_section(aisle, depth, 2 * half) for depth in aisle.openings)]
