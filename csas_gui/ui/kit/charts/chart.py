"""What all charts share: the heading, the empty state, reading out values, and saving a picture."""

from pathlib import Path
from typing import TypeAlias

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QSizePolicy, QStackedLayout, QToolButton, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts import picture
from csas_gui.ui.kit.charts.axes import Scale
from csas_gui.ui.kit.charts.heading import Heading
from csas_gui.ui.kit.charts.inks import colour_of
from csas_gui.ui.kit.charts.overlay import Overlay
from csas_gui.ui.kit.file_dialogs import ask_to_save
from csas_gui.ui.kit.theme import active, theme
from csas_gui.ui.kit.widgets import action, column, framed, label, plain_tip, row, show_error
from sim import InputError

Spot: TypeAlias = tuple[int, int]
"""A place that can be read out, such as a line and one of its points."""

_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_LONG_STEP = 10


class Chart(QWidget):
    """A chart shows its `hint`, which says what to do next, until it is given data.

    `tip` explains the chart, on its title. Set `clickable` where a click does something.
    A subclass keeps its data, calls `_present`, and fills in the methods from `_draw` on.
    """

    def __init__(self, title: str, hint: str = "", tip: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.clickable = False
        self._drawn = False
        self._spot: Spot | None = None
        self._heading = Heading(title)
        self._heading.setToolTip(plain_tip(tip))
        self._hint = label(hint, "muted", wrap=True)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._build_plot()
        self._pages = QStackedLayout()
        self._pages.addWidget(self._hint)
        self._pages.addWidget(self._canvas)

        self.export_action = action(
            self, "Save chart as picture…", self.export, "picture", tip="Save this chart as PNG or SVG"
        )
        self.copy_action = action(self, "Copy chart", self.copy, "copy", keys="Ctrl+C")
        self.copy_action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addActions([self.export_action, self.copy_action])
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._export_button = QToolButton()
        self._export_button.setDefaultAction(self.export_action)
        top = row(self._heading, self._export_button)
        top.setAlignment(self._export_button, Qt.AlignmentFlag.AlignTop)
        whole = column(top, self._pages, margin=2, gap=0)
        whole.setStretchFactor(self._pages, 1)
        self.setLayout(whole)

        self._readout = label()
        self._card = framed(column(self._readout, margin=spacing.SMALL), "card")
        self._card.setParent(self)
        self._card.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._keyboard_focus = False
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.set_title(title)
        self.show_hint(hint)
        active.changed.connect(self._follow_theme)

    @property
    def title(self) -> str:
        return self._heading.title

    @property
    def hint(self) -> str | None:
        """What is shown in place of data, or None if there is data."""
        return None if self._drawn else self._hint.text()

    @property
    def readout(self) -> str:
        """The values under the pointer or the keyboard's cursor."""
        return self._readout.text()

    def set_title(self, title: str) -> None:
        self._heading.title = title
        self._heading.show_key(self._heading.entries)
        self.setAccessibleName(title)
        self._export_button.setAccessibleName(f"Save the chart {title} as a picture")

    def show_hint(self, hint: str | None = None) -> None:
        """Show no data, and say what to do next. Without a text, the last hint is shown again."""
        if hint is not None:
            self._hint.setText(hint)
        self._heading.show_key([])
        self._turn_to(self._hint)
        self._point_at(None)

    def export(self) -> None:
        """Ask for a file, and save the chart in it."""
        path = ask_to_save(self, "Save chart", self.title, "PNG picture (*.png);;SVG drawing (*.svg)")
        try:
            if path:
                self.save(path)
        except InputError as error:
            show_error(self, str(error))

    def save(self, path: Path) -> None:
        """Write the chart as it is shown: as SVG if the name ends in .svg, or else as PNG."""
        self._point_at(None)
        picture.save(path, picture.Subject(self._heading, self._canvas))

    def copy(self) -> None:
        self._point_at(None)
        QApplication.clipboard().setImage(picture.image_of(picture.Subject(self._heading, self._canvas)))

    def position_of(self, spot: Spot) -> QPoint:
        """Where a spot lies in this widget."""
        in_scene = self._view.mapViewToScene(self._anchor(spot))
        return self._canvas.viewport().mapTo(self, self._canvas.mapFromScene(in_scene))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(self._spot_under(event), event.position().toPoint())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (spot := self._spot_under(event)):
            self._choose(spot)

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._drawn and event.key() in _ARROWS:
            reach = _LONG_STEP if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            right, down = (reach * part for part in _ARROWS[event.key()])
            self._point_at(self._step(self._spot, right, down) if self._spot else self._first_spot())
        elif self._spot and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._choose(self._spot)
        elif self._spot and event.key() == Qt.Key.Key_Escape:
            self._point_at(None)
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._keyboard_focus = event.reason() in (
            Qt.FocusReason.TabFocusReason,
            Qt.FocusReason.BacktabFocusReason,
        )
        self.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._keyboard_focus = False
        self._point_at(None)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._keyboard_focus:
            with QPainter(self) as painter:
                painter.setPen(colour_of("accent"))
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def _build_plot(self) -> None:
        self._left, self._bottom = Scale("left"), Scale("bottom")
        self._plot = pg.PlotItem(axisItems={"left": self._left, "bottom": self._bottom}, enableMenu=False)
        self._plot.hideButtons()
        self._plot.layout.setContentsMargins(0, spacing.SMALL, spacing.MEDIUM, 2)
        self._view = self._plot.getViewBox()
        self._view.disableAutoRange()
        self._view.setZValue(1)  # In front of the grid.
        self._view.sigResized.connect(self._follow_size)
        self._canvas = pg.GraphicsView(background=theme().surface)
        self._canvas.setCentralItem(self._plot)
        self._canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._canvas.setMinimumSize(120, 70)
        self._canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        # The chart takes the mouse itself: nothing pans or zooms, and the wheel scrolls the panel around it.
        for widget in (self._canvas, self._hint):
            widget.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setMouseTracking(True)
        self._overlays = (
            Overlay(self._view, self._draw_under, -200),
            Overlay(self._view, self._draw_over, 200),
        )

    def _present(self) -> None:
        """Draw the data afresh. The readout stays where it is, if there still is something there."""
        self._view.clear()
        self._draw()
        self._turn_to(self._canvas)
        self._frame()
        self._left.fit(*self._view.viewRange()[1])
        self._point_at(self._spot and self._step(self._spot, 0, 0))

    def _turn_to(self, page: QWidget) -> None:
        self._drawn = page is self._canvas
        self._pages.setCurrentWidget(page)
        for command in self.actions():
            command.setEnabled(self._drawn)

    def _follow_theme(self) -> None:
        self._canvas.setBackground(theme().surface)
        if self._drawn:
            self._present()

    def _follow_size(self) -> None:
        if self._drawn:
            self._frame()

    def _spot_under(self, event: QMouseEvent) -> Spot | None:
        in_scene = self._canvas.mapToScene(self._canvas.viewport().mapFrom(self, event.position().toPoint()))
        if not self._drawn or not self._canvas.sceneRect().contains(in_scene):
            return None
        return self._spot_at(self._view.mapSceneToView(in_scene))

    def _point_at(self, spot: Spot | None, pointer: QPoint | None = None) -> None:
        self._spot = spot
        self._readout.setText(self._describe(spot) if spot else "")
        self.setAccessibleDescription(self.readout or self.hint or "The arrow keys read out the values.")
        self.setCursor(
            Qt.CursorShape.PointingHandCursor if spot and self.clickable else Qt.CursorShape.ArrowCursor
        )
        self._card.setVisible(spot is not None)
        self._canvas.viewport().update()
        if spot:
            self._card.adjustSize()
            at, size = pointer or self.position_of(spot), self._card.size()
            x = at.x() + spacing.LARGE
            if x + size.width() > self.width():
                x = at.x() - spacing.LARGE - size.width()
            self._card.move(max(x, 0), max(min(at.y() + spacing.SMALL, self.height() - size.height()), 0))
            self._card.raise_()

    def _draw(self) -> None:
        """Set the key and the scales, and add the data to `_view`."""
        raise NotImplementedError

    def _frame(self) -> None:
        """Set the range of `_view`, for its present size."""
        raise NotImplementedError

    def _draw_under(self, painter: QPainter) -> None:
        """Paint behind the data, in the pixels of `_view`."""

    def _draw_over(self, painter: QPainter) -> None:
        """Paint in front of the data, in the pixels of `_view`."""

    def _spot_at(self, point: QPointF) -> Spot | None:
        """The spot that a point in the data's units stands for."""
        raise NotImplementedError

    def _anchor(self, spot: Spot) -> QPointF:
        """Where a spot lies, in the data's units."""
        raise NotImplementedError

    def _describe(self, spot: Spot) -> str:
        raise NotImplementedError

    def _first_spot(self) -> Spot | None:
        return self._step((0, 0), 0, 0)

    def _step(self, spot: Spot, right: int, down: int) -> Spot | None:
        """The spot some steps away, kept within the data."""
        raise NotImplementedError

    def _choose(self, spot: Spot) -> None:
        """A spot was clicked."""
