"""A routing to choose, pictured by one trip on the planner's own floor."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from csas_gui.project.picking_words import ROUTING_WORDS
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import mix, theme
from csas_gui.ui.kit.widgets import plain_tip
from sim import Layout, Picking
from sim.arrays import Ints
from sim.geometry import Rect
from sim.picking import RoutingName
from sim.routing.base import Route
from sim.routing.choice import routing_of
from sim.routing.tours import tours_of
from sim.slots import slots_of

_EXAMPLE_PICKS = (0, 0.3), (1, 0.1), (1, 0.9), (2, 0.75), (3, 0.15), (4, 0.55), (5, 0.85), (5, 0.3)
"""Each pick's aisle and its share of the way in. These tell all routings apart."""
_SIZE = QSize(124, 150)


@dataclass(frozen=True)
class Example:
    layout: Layout
    route: Route
    area: Rect
    """The same for every routing."""


def example_trip(layout: Layout, picking: Picking) -> Example:
    """Raises InputError if the routing cannot serve the layout."""
    picked, table = _example_picks(layout), slots_of(layout)
    route = routing_of(layout, picking).path(picked)
    corners = [corner for aisle in table.aisle[picked] for corner in layout.aisles[aisle].rect.corners]
    return Example(layout, route, Rect.around([*corners, tuple(route.points[0])]))


def _example_picks(layout: Layout) -> Ints:
    """In the zone with the most aisles, spread over the row from the end nearer the depot."""
    tours, table = tours_of(layout), slots_of(layout)
    aisles = tours.aisle[tours.zone == np.bincount(tours.zone).argmax()]
    first = layout.aisles[aisles[0]]
    # Long aisles are shown among more of their neighbours, so that the picture is about square.
    wanted = first.length / (first.width + 2 * first.rack_depth)
    stride = max(min(wanted, len(aisles)) / (_EXAMPLE_PICKS[-1][0] + 1), 1)
    picked = []
    for place, share in _EXAMPLE_PICKS:
        own = np.flatnonzero(table.aisle == aisles[int(place * stride) % len(aisles)])
        picked.append(own[np.abs(table.bay[own] - share * table.bay[own].max()).argmin()])
    return np.unique(picked)


class RoutingCard(QAbstractButton):
    def __init__(self, routing: RoutingName) -> None:
        super().__init__()
        self.routing = routing
        self.example: Example | None = None
        self.refusal = ""
        """Why the routing cannot serve this floor."""
        self.setText(ROUTING_WORDS[routing].title)
        self.setToolTip(plain_tip(ROUTING_WORDS[routing].sentence))
        self.setCheckable(True)
        self.setAutoExclusive(True)
        self.toggled.connect(self._take_tabs)
        self._take_tabs(False)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return _SIZE

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance(self.text()) + spacing.LARGE, _SIZE.height())

    def show_example(self, example: Example | None, refusal: str = "") -> None:
        self.example, self.refusal = example, refusal
        self.update()

    def _take_tabs(self, chosen: bool) -> None:
        """Like radio buttons: Tab stops at the chosen card, and the arrows choose another."""
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if chosen else Qt.FocusPolicy.ClickFocus)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, card = theme(), QRectF(self.rect()).adjusted(1, 1, -1, -1)
        caption = QRectF(card)
        caption.setTop(card.bottom() - self.fontMetrics().height() - spacing.SMALL)
        picture = QRectF(card.topLeft(), caption.topRight()).adjusted(
            spacing.TINY, spacing.TINY, -spacing.TINY, 0
        )
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            edge = colours.accent if self.isChecked() else colours.border
            painter.setPen(QPen(QColor(colours.text), 2) if self.hasFocus() else QPen(QColor(edge)))
            painter.setBrush(QColor(colours.selection if self.isChecked() else colours.surface))
            painter.drawRoundedRect(card, spacing.RADIUS, spacing.RADIUS)
            painter.setPen(QColor(colours.muted if self.refusal else colours.text))
            painter.drawText(caption, Qt.AlignmentFlag.AlignCenter, self.text())
            if self.example:
                painter.setClipRect(picture)
                painter.translate(picture.topLeft())
                _paint_trip(painter, self.example, picture.width(), picture.height())
            else:
                painter.setPen(QColor(colours.muted))
                painter.drawText(
                    picture, Qt.AlignmentFlag.AlignCenter, "Not on\nthis floor" if self.refusal else "…"
                )


def _paint_trip(painter: QPainter, example: Example, width: float, height: float) -> None:
    colours, route = theme(), example.route
    viewport = Viewport.fitting(example.area, width, height, margin=spacing.TINY + 1)
    for rect in example.layout.obstacles:
        painter.fillRect(viewport.rect(rect), mix(colours.surface, colours.wall, 0.3))
    points = [viewport.to_screen(point) for point in route.points.tolist()]
    painter.setPen(QPen(QColor(colours.accent), 2))
    painter.drawPolyline(points)
    painter.setPen(QPen(QColor(colours.surface), 1))
    painter.setBrush(colours.category(1))
    for index in route.pick_points:
        painter.drawEllipse(points[index], 3.5, 3.5)
    painter.fillRect(QRectF(points[0] - QPointF(3, 3), points[0] + QPointF(3, 3)), QColor(colours.text))
