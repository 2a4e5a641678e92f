"""The timeline to scrub: a lane per picker, coloured while busy and blank while idle."""

import math

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QImage,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from csas_gui.project import wording
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.theme import faded, theme
from csas_gui.ui.kit.widgets import plain_tip
from csas_gui.ui.workspaces.replay.clock import Clock, clock_text
from csas_gui.ui.workspaces.replay.scene import write
from sim.arrays import Floats
from sim.shift_figures import HOUR
from sim.timeline import Timeline

_AXIS_HEIGHT = 16
_GUTTER = 36
_TALLEST_LANE = 14
_SMALLEST_NAMED_LANE = 8
_SHORTEST_SPAN = 30.0
_TICK_SECONDS = 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 18_000
_PIXELS_PER_TICK = 62


class TimeWindow(QObject):
    """The part of the day that the lanes show. It turns the page when the clock leaves it."""

    changed = Signal()

    def __init__(self, clock: Clock) -> None:
        super().__init__(clock)
        self.clock = clock
        self.start, self.span = 0.0, 1.0
        clock.moved.connect(self._follow)

    def show_all(self) -> None:
        self._set(0.0, math.inf)

    def zoom(self, factor: float) -> None:
        """Zoom around the clock's time."""
        span = max(self.span / factor, _SHORTEST_SPAN)
        self._set(self.clock.time - (self.clock.time - self.start) * span / self.span, span)

    def _follow(self) -> None:
        if not self.start - 1e-6 <= self.clock.time <= self.start + self.span + 1e-6:
            self._set(self.clock.time - self.span / 10, self.span)

    def _set(self, start: float, span: float) -> None:
        length = self.clock.length or 1.0
        self.span = min(span, length)
        self.start = min(max(start, 0.0), length - self.span)
        self.changed.emit()


class Lanes(QWidget):
    def __init__(self, window: TimeWindow) -> None:
        super().__init__()
        self._window, self._clock = window, window.clock
        self._timeline: Timeline | None = None
        self._ground: QPixmap | None = None
        self.setAccessibleName("Timeline of busy and idle pickers")
        self.setCursor(Qt.CursorShape.SplitHCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        window.changed.connect(self._repaint_ground)

    def show_timeline(self, timeline: Timeline | None) -> None:
        self._timeline = timeline
        self._repaint_ground()

    def fit_height(self, most: int) -> None:
        pickers = len(self._timeline.shift.picker_zone) if self._timeline else 1
        lane = min(max(most // pickers, 1), _TALLEST_LANE)
        self.setFixedHeight(min(lane * pickers, most) + _AXIS_HEIGHT + spacing.TINY)

    def x_of(self, time: float) -> float:
        return self._area.left() + (time - self._window.start) / self._window.span * self._area.width()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._painted_ground())
            if not (self._timeline and self._timeline.length):
                write(
                    painter,
                    self._area,
                    "No trips: none of these picks has a slot.",
                    theme().muted,
                    Qt.AlignmentFlag.AlignHCenter,
                )
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            x, ink = self.x_of(self._clock.time), QColor(theme().text)
            painter.setPen(QPen(ink, 1.5))
            painter.drawLine(QLineF(x, 2, x, self._area.bottom() + 2))
            painter.setBrush(ink)
            painter.drawPolygon([QPointF(x - 3, 1), QPointF(x + 3, 1), QPointF(x, 5)])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._clock.hold(True)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._clock.seek(self._time_at(event.position().x()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._clock.hold(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._window.zoom(2 ** (event.angleDelta().y() / 120))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), plain_tip(self.tip(QPointF(event.pos()))), self)
            return True
        return super().event(event)

    def tip(self, at: QPointF) -> str:
        how = "Drag to move through the day. Scroll to zoom. A dashed line marks the end of the shift."
        timeline, area = self._timeline, self._area
        if not timeline or not timeline.length or not area.top() <= at.y() < area.bottom():
            return how
        picker = int((at.y() - area.top()) / area.height() * len(timeline.shift.picker_zone))
        busy = timeline.busy_shares(picker, np.array([0, timeline.length]))[0] * timeline.length
        times = f"busy {wording.duration(busy)}, idle {wording.duration(timeline.length - busy)}"
        return f"Zone {timeline.shift.picker_name(picker)}: {times}\n{how}"

    @property
    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_GUTTER, spacing.TINY, -spacing.MEDIUM, -_AXIS_HEIGHT)

    def _time_at(self, x: float) -> float:
        share = min(max((x - self._area.left()) / self._area.width(), 0), 1)
        return self._window.start + share * self._window.span

    def _repaint_ground(self) -> None:
        self._ground = None
        self.update()

    def _painted_ground(self) -> QPixmap:
        ratio = self.devicePixelRatioF()
        if self._ground is None or self._ground.size() != self.size() * ratio:
            self._ground = QPixmap(self.size() * ratio)
            self._ground.setDevicePixelRatio(ratio)
            self._ground.fill(QColor(theme().surface))
            with QPainter(self._ground) as painter:
                painter.setFont(self.font())
                painter.fillRect(QRectF(0, 0, self.width(), 1), QColor(theme().border))
                if self._timeline and self._timeline.length:
                    self._paint_lanes(painter, self._timeline, max(round(self._area.width() * ratio), 1))
                    self._paint_axis(painter, self._timeline)
        return self._ground

    def _paint_lanes(self, painter: QPainter, timeline: Timeline, columns: int) -> None:
        area, shift = self._area, timeline.shift
        edges = self._window.start + np.linspace(0, self._window.span, columns + 1)
        height = area.height() / len(shift.picker_zone)
        day_end = min(self.x_of(timeline.length), area.right())
        for picker, zone in enumerate(shift.picker_zone.tolist()):
            lane = QRectF(area.left(), area.top() + picker * height, area.width(), height - (height >= 3))
            if day_end > lane.left():
                painter.fillRect(lane.adjusted(0, 0, day_end - lane.right(), 0), QColor(theme().empty_slot))
            painter.drawImage(lane, _strip(theme().category(zone), timeline.busy_shares(picker, edges)))
            if height >= _SMALLEST_NAMED_LANE:
                box = QRectF(2, lane.top(), _GUTTER - 2 - spacing.TINY, lane.height())
                size = min(height / self.fontMetrics().ascent(), 0.85)
                name = shift.picker_name(picker)
                write(painter, box, name, theme().muted, Qt.AlignmentFlag.AlignRight, size=size)

    def _paint_axis(self, painter: QPainter, timeline: Timeline) -> None:
        area, start, span = self._area, self._window.start, self._window.span
        least = span * _PIXELS_PER_TICK / max(area.width(), 1)
        tens_of_hours = (36_000 * step * 10**power for power in range(20) for step in (1, 2, 5))
        step = next(seconds for seconds in (*_TICK_SECONDS, *tens_of_hours, least) if seconds >= least)
        for tick in range(math.ceil(start / step), math.floor((start + span) / step) + 1):
            x, text = self.x_of(tick * step), clock_text(tick * step)
            text = f"{text[:-6]} h" if step >= 3600 else text
            painter.fillRect(QRectF(x, area.bottom(), 1, 3), QColor(theme().muted))
            if x + self.fontMetrics().horizontalAdvance(text) * 0.85 / 2 <= self.width():
                box = QRectF(x - 40, area.bottom() + 2, 80, _AXIS_HEIGHT - 3)
                write(painter, box, text, theme().muted, Qt.AlignmentFlag.AlignHCenter, size=0.85)
        shift_end = self.x_of(timeline.shift.settings.shift_hours * HOUR)
        if timeline.shift.has_real_days and area.left() < shift_end < area.right():
            painter.setPen(QPen(faded(theme().bad, 0.9), 1, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(shift_end, 1, shift_end, area.bottom()))


def _strip(colour: QColor, shares: Floats) -> QImage:
    """One row of pixels, each as solid as its share."""
    pixels = np.round(shares * 255).astype(np.uint32) << 24 | np.uint32(colour.rgb() & 0xFFFFFF)
    return QImage(pixels.tobytes(), len(pixels), 1, 4 * len(pixels), QImage.Format.Format_ARGB32).copy()
