"""The floor plan widget. It pans and zooms, and hands all other input to a tool."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from csas_gui.project.project import Backdrop, Unit
from csas_gui.ui.kit.floor.picture import FloorPicture, paint_scale_bar
from csas_gui.ui.kit.floor.tool import Layer, Pointer, Tool
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import plain_tip
from sim import Layout
from sim.arrays import Ints
from sim.geometry import Rect

ZOOM_STEP = 1.25

_PAN_KEYS = {
    Qt.Key.Key_Left: QPointF(40, 0),
    Qt.Key.Key_Right: QPointF(-40, 0),
    Qt.Key.Key_Up: QPointF(0, 40),
    Qt.Key.Key_Down: QPointF(0, -40),
}


class FloorView(QWidget):
    viewport_changed = Signal(Viewport)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.layers: list[Layer] = []
        self.unit: Unit = "m"
        self.hint = ""
        """Shown on a blank floor: what to do next."""
        self.headroom = 0
        """Pixels along the top that a fitted floor leaves to a layer."""
        self._picture = FloorPicture(Layout(), theme())
        self._tool = Tool()
        self._viewport = Viewport.fitting(None, self.width(), self.height())
        self._fitted = True
        self._ground: QPixmap | None = None
        self._pressed_at: QPointF | None = None
        self._pan_from: QPointF | None = None
        self._tool_drags = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("Floor plan")
        self.setMinimumSize(200, 140)

    @property
    def viewport(self) -> Viewport:
        return self._viewport

    @property
    def picture(self) -> FloorPicture:
        return self._picture

    @property
    def tool(self) -> Tool:
        return self._tool

    def show_floor(
        self, layout: Layout, colours: Ints | None = None, backdrop: Backdrop | None = None
    ) -> None:
        """Show a layout in the active theme. The part in sight stays as it is; see `fit`."""
        self._picture, self._ground = FloorPicture(layout, theme(), colours, backdrop), None
        self.update()

    def set_tool(self, tool: Tool) -> None:
        self._tool.abort()
        self._tool, self._tool_drags = tool, False
        self.setCursor(tool.cursor)
        self.update()

    def look_at(self, viewport: Viewport) -> None:
        """Take over a viewport's centre and scale."""
        viewport = replace(viewport, width=self.width(), height=self.height())
        if viewport != self._viewport:
            self._viewport, self._ground, self._fitted = viewport, None, False
            self.update()
            self.viewport_changed.emit(viewport)

    def fit(self) -> None:
        """Show the whole floor, and keep it whole through resizes until the planner pans or zooms."""
        self.look_at(self._fitting(self._picture.bounds))
        self._fitted = True

    def zoom(self, factor: float) -> None:
        self.look_at(self._viewport.zoomed(factor))

    def reveal(self, area: Rect) -> None:
        """Pan, and if need be zoom out, until an area is in sight."""
        if not all(map(self._viewport.visible.contains, area.corners)):
            whole = self._fitting(area)
            self.look_at(replace(whole, scale=min(whole.scale, self._viewport.scale)))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._painted_ground())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._picture.layout.bounds is None:
                painter.setPen(QColor(theme().muted))
                painter.drawText(
                    self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.hint
                )
            layers = *self.layers, self._tool
            for layer in layers:
                painter.save()
                layer.paint(painter, self._viewport)
                painter.restore()
            paint_scale_bar(
                painter, self._viewport, self.unit, theme(), (layer.keep_clear for layer in layers)
            )

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fitted:
            self.fit()
        else:
            self.look_at(self._viewport)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.look_at(self._viewport.zoomed(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._tool_drags = self._tool.press(self._pointer(event))
            self._pressed_at = None if self._tool_drags else event.position()
            self.update()
        elif event.button() == Qt.MouseButton.MiddleButton:
            self._pan_from = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        here = event.position()
        if (
            self._pressed_at is not None
            and (here - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        ):
            self._pan_from, self._pressed_at = self._pressed_at, None
        if self._pan_from is not None:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.look_at(self._viewport.panned(here - self._pan_from))
            self._pan_from = here
        else:
            self._tool.move(self._pointer(event))
            self.setCursor(self._tool.cursor)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked, self._pressed_at, self._pan_from = self._pressed_at is not None, None, None
        if event.button() == Qt.MouseButton.LeftButton:
            dragged, self._tool_drags = self._tool_drags, False
            if dragged:
                self._tool.release(self._pointer(event))
            elif clicked:
                self._tool.click(self._pointer(event))
        self.setCursor(self._tool.cursor)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._tool.double_click(self._pointer(event))
            self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._tool.leave()
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._tool.key(event):
            self.update()
        elif event.key() in _PAN_KEYS:
            self.look_at(self._viewport.panned(_PAN_KEYS[Qt.Key(event.key())]))
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            at = QPointF(event.pos())
            pointer = Pointer(self._viewport.to_floor(at), at, Qt.KeyboardModifier.NoModifier, held=False)
            QToolTip.showText(event.globalPos(), plain_tip(self._tool.tip(pointer)), self)
            return True
        return super().event(event)

    def _fitting(self, area: Rect | None) -> Viewport:
        return Viewport.fitting(area, self.width(), self.height(), headroom=self.headroom)

    def _pointer(self, event: QMouseEvent) -> Pointer:
        held = bool(event.buttons() & Qt.MouseButton.LeftButton)
        return Pointer(self._viewport.to_floor(event.position()), event.position(), event.modifiers(), held)

    def _painted_ground(self) -> QPixmap:
        """The picture, kept between frames in which only layers move."""
        ratio = self.devicePixelRatioF()
        if self._ground is None or self._ground.devicePixelRatio() != ratio:
            self._ground = QPixmap(self.size() * ratio)
            self._ground.setDevicePixelRatio(ratio)
            with QPainter(self._ground) as painter:
                painter.setFont(self.font())
                self._picture.paint(painter, self._viewport)
        return self._ground
