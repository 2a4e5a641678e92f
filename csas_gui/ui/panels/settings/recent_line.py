"""The line between the orders that trial plans are made from and the later ones that test them."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractSlider, QCheckBox, QWidget

from csas_gui.project.project import RECENT_SHARE
from csas_gui.project.wording import count, percent
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.theme import faded, theme
from csas_gui.ui.kit.widgets import STRETCH, column, label, plain_tip, row
from sim import Orders
from sim.arrays import Ints

_STEPS_WITHOUT_DATES = 100
_HEIGHT = 84
_GRIP = 7.0


class _Timeline(QAbstractSlider):
    """A bar of picks for each step. The value is how many steps lie left of the line."""

    def __init__(self, picks: Ints) -> None:
        super().__init__(minimum=1, maximum=len(picks), orientation=Qt.Orientation.Horizontal)
        self._heights = picks / max(picks.max(), 1)
        self.setPageStep(max(len(picks) // 10, 1))
        self.setFixedHeight(_HEIGHT)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.SplitHCursor)
        self.setAccessibleName("Where the latest orders begin")
        self.setToolTip(plain_tip("Picks over time. Drag the line, or move it with the arrow keys."))

    @property
    def _step(self) -> float:
        return (self.width() - 2 * _GRIP) / self.maximum()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.setValue(round((event.position().x() - _GRIP) / self._step))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, step, floor = theme(), self._step, self.height() - _GRIP
        gap = min(step / 5, 2.0) if step >= 3 else 0.0
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, share in enumerate(self._heights.tolist()):
                height = max(share * (floor - spacing.SMALL), 1.0)
                bar = QRectF(_GRIP + index * step + gap / 2, floor - height, step - gap, height)
                painter.fillRect(bar, faded(colours.category(0 if index < self.value() else 1), 0.8))
            x = _GRIP + self.value() * step
            ink = QColor(colours.accent if self.hasFocus() else colours.text)
            painter.setPen(QPen(ink, 2))
            painter.drawLine(QPointF(x, 0), QPointF(x, floor))
            painter.setBrush(ink if self.hasFocus() else QColor(colours.surface))
            painter.drawEllipse(QPointF(x, floor), _GRIP - 1, _GRIP - 1)


class RecentLine(QWidget):
    def __init__(self, orders: Orders, first_recent: int | None = None) -> None:
        """`orders` must not be empty. By default the line leaves the last quarter recent."""
        super().__init__()
        self._orders = orders
        usual = orders.start_of_last(RECENT_SHARE)
        first_recent = usual if first_recent is None else max(first_recent, 1)
        if orders.days is None:
            steps = np.linspace(0, len(orders), _STEPS_WITHOUT_DATES + 1).round().astype(int)
        else:
            steps = np.flatnonzero(orders.days[1:] != orders.days[:-1]) + 1
        self._stops = np.unique([0, *steps, usual, first_recent, len(orders)])
        self._held_out_at = int(np.searchsorted(self._stops, usual))

        self.timeline = _Timeline(np.diff(orders.starts[self._stops]))
        self.timeline.setValue(int(np.searchsorted(self._stops, first_recent)))
        self.everything = QCheckBox("Hold &none back")
        self.everything.setEnabled(len(self._stops) > 2)
        self.everything.setToolTip(
            plain_tip("No trial plan is made, and the saving is not tested on unseen orders.")
        )
        self.fitted, self.recent = label(), label()
        self.recent.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setLayout(column(self.timeline, row(self.fitted, STRETCH, self.recent), self.everything))
        self.timeline.valueChanged.connect(self._describe)
        self.everything.clicked.connect(self._hold_none_back)
        self._describe()

    @property
    def first_recent(self) -> int:
        return int(self._stops[self.timeline.value()])

    def _hold_none_back(self, everything: bool) -> None:
        last = self.timeline.maximum()
        self.timeline.setValue(last if everything else min(self._held_out_at, last - 1))

    def _describe(self) -> None:
        line, total = self.first_recent, len(self._orders)
        if line < total:
            self._held_out_at = self.timeline.value()
        self.everything.setChecked(line == total)
        self.fitted.setText(f"Earlier: {self._span(0, line)}")
        self.recent.setText(f"Held back: {self._span(line, total)}" if line < total else "Held back: none\n")

    def _span(self, start: int, end: int) -> str:
        days = self._orders.days
        dates = f"\n{days[start]} to {days[end - 1]}" if days is not None else "\n"
        return f"{count(end - start, 'order')} ({percent((end - start) / len(self._orders))}){dates}"
