"""The traffic map of one side."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPen

from csas_gui.project import wording
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import Theme
from csas_gui.ui.workspaces.replay.scene import Scene, change_from, write
from csas_gui.ui.workspaces.replay.study import Study
from sim.slots import slots_of
from sim.traffic import Traffic

_SHADES = 32
_PALEST = 0.12
"""The very start of the ramp is lost against the floor."""
_WIDEST_RANGE = 20
_OFF_THE_SCALE = 0.02
"""This share of the walked floor may pass the top of the scale, or the way out of the depot would set it."""
_LEGEND_WIDTH = 70


class TrafficScene(Scene):
    """All sides share one logarithmic scale, so that a colour means the same on each."""

    def __init__(self, study: Study, maps: Sequence[Traffic], side: int, theme: Theme, unit: Unit) -> None:
        plain = np.full(len(slots_of(study.layout)), QColor(theme.empty_slot).rgba(), np.uint32)
        super().__init__(study.sides[side].name, theme, unit, plain)
        self._traffic, self._days = maps[side], study.sides[side].figures.full_days
        self._period = "a day" if study.shift.has_real_days else "in all"
        self._change = change_from(maps[0].distance if side else None, self._traffic.distance)
        self._scale = 1.0
        self._fewest, self._most = _scale_of(maps)
        shares = np.interp(np.log(self._traffic.passes), np.log([self._fewest, self._most]), [0, 1])
        shades = np.round(shares * (_SHADES - 1))
        ends = np.hstack([self._traffic.starts, self._traffic.ends])
        self._lines = [[QLineF(*line) for line in ends[shades == shade].tolist()] for shade in range(_SHADES)]
        self._colours = [QColor(rgb) for rgb in theme.heat(np.linspace(_PALEST, 1, _SHADES)).tolist()]

    def summary(self) -> str:
        return f"{self.name}: {self._distance()} walked {self._period}."

    def paint_banner(self, painter: QPainter, rect: QRectF) -> None:
        room, edge = self._paint_headline(painter, rect, self._distance(), self._period, self._change)
        painter.fillRect(edge, QColor(self.theme.empty_slot))
        room.setLeft(write(painter, room, f"≤ {self._passes(self._fewest)}", self.theme.muted) + spacing.TINY)
        bar = QRectF(room.left(), room.center().y() - 4, min(_LEGEND_WIDTH, max(room.width(), 0)), 8)
        ramp = QLinearGradient(bar.topLeft(), bar.topRight())
        for shade, colour in enumerate(self._colours):
            ramp.setColorAt(shade / (_SHADES - 1), colour)
        painter.fillRect(bar, ramp)
        room.setLeft(bar.right() + spacing.TINY)
        write(painter, room, f"≥ {self._passes(self._most)} passes {self._period}", self.theme.muted)

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        self._scale = viewport.scale
        painter.setTransform(viewport.transform, combine=True)
        for shade, (lines, colour) in enumerate(zip(self._lines, self._colours, strict=True)):
            metres = max(0.4 + 1.1 * shade / _SHADES, 1.5 / viewport.scale)
            painter.setPen(QPen(colour, metres, Qt.PenStyle.SolidLine, Qt.PenCapStyle.SquareCap))
            painter.drawLines(lines)

    def tip(self, pointer: Pointer) -> str:
        traffic = self._traffic
        away = np.abs(np.clip(pointer.floor, traffic.starts, traffic.ends) - pointer.floor).sum(axis=1)
        if not len(away) or away.min() > max(0.8, 5 / self._scale):
            return ""
        return f"{self._passes(float(traffic.passes[away.argmin()]))} passes {self._period}"

    def _distance(self) -> str:
        return wording.length(self._traffic.distance / self._days, self.unit)

    def _passes(self, passes: float) -> str:
        daily = passes / self._days
        return f"{daily:,.0f}" if daily >= 10 else f"{daily:.2g}"


def _scale_of(maps: Sequence[Traffic]) -> tuple[float, float]:
    """The passes at the two ends of the ramp."""
    passes = np.concatenate([each.passes for each in maps])
    if not len(passes):
        return 1.0, 2.0
    lengths = np.concatenate([(each.ends - each.starts).sum(axis=1) for each in maps])
    rising = np.argsort(passes)
    covered = lengths[rising].cumsum()
    most = float(passes[rising[covered.searchsorted((1 - _OFF_THE_SCALE) * covered[-1])]])
    return max(min(float(passes.min()), most / 2), most / _WIDEST_RANGE), most
