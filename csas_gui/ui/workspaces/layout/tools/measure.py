"""Measuring the way that a picker walks between two points."""

from math import dist

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPen

from csas_gui.ui.document.tasks import Latest
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.workspaces.layout import ink
from csas_gui.ui.workspaces.layout.editor import Editor
from csas_gui.ui.workspaces.layout.tools.base import EditTool
from sim.arrays import Floats
from sim.floor import shortest_way
from sim.geometry import Point


class MeasureTool(EditTool):
    title, icon, shortcut = "Measure", "measure", "M"
    hint = "Drag between two points to see the way that a picker walks."

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(editor, view)
        self._ends: tuple[Point, Point] | None = None
        self._way: Floats | None = None
        self._search = Latest(view, self._take_way)

    @property
    def reading(self) -> str:
        if self._ends is None:
            return ""
        straight = f"{self.length(dist(*self._ends))} in a straight line"
        if self._way is None:
            return straight
        if not len(self._way):
            return f"No way through · {straight}"
        return f"Walk {self.length(float(np.abs(np.diff(self._way, axis=0)).sum()))} · {straight}"

    def hover(self, pointer: Pointer) -> None:
        self.snap(pointer)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        ends = self.snap(start), self.snap(pointer)
        if ends != self._ends:
            self._ends, self._way, layout = ends, None, self.editor.saved
            self._search.request(lambda _: shortest_way(layout.obstacles, *ends))

    def refresh(self) -> None:
        self._search.drop()
        self._ends = self._way = None

    def paint_marks(self, painter: QPainter, viewport: Viewport) -> None:
        if self._ends is None:
            return
        start, end = map(viewport.to_screen, self._ends)
        painter.setPen(QPen(QColor(theme().muted), 1))
        painter.drawLine(start, end)
        if self._way is not None:
            painter.setPen(QPen(QColor(theme().accent), 3, j=Qt.PenJoinStyle.RoundJoin))
            painter.drawPolyline([viewport.to_screen((x, y)) for x, y in self._way.tolist()])
        ink.handle(painter, start)
        ink.handle(painter, end)
        ink.caption(painter, viewport, end, self.reading)

    def _take_way(self, way: Floats) -> None:
        self._way = way
        self.view.update()
