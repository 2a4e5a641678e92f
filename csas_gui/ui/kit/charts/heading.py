"""A chart's title and key."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts.inks import Ink, colour_of

_SWATCH = 14
_LONGEST_NAME = 220
_MOST_ROWS = 3


class KeyEntry(NamedTuple):
    name: str
    ink: Ink
    shape: Literal["box", "line", "dashes"] = "box"


class Heading(QWidget):
    """The title, then the key, which flows onto further rows where the chart is narrow."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.title = title
        self.entries: Sequence[KeyEntry] = ()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_key(self, entries: Sequence[KeyEntry]) -> None:
        self.entries = [entry for entry in entries if entry.name]
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, int(max((box.bottom() for box in self._boxes()), default=self._row_height)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.updateGeometry()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.draw(painter)

    def draw(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self._title_font())
        _write(painter, QRectF(0, 0, self.width(), self._row_height), self.title, "text")
        painter.setFont(self.font())
        for entry, box in zip(self.entries, self._boxes(), strict=False):
            middle, colour = box.center().y(), colour_of(entry.ink)
            if entry.shape == "box":
                painter.fillRect(QRectF(box.left() + 3, middle - 5, 10, 10), colour)
            else:
                style = Qt.PenStyle.DotLine if entry.shape == "dashes" else Qt.PenStyle.SolidLine
                painter.setPen(QPen(colour, 2, style, Qt.PenCapStyle.FlatCap))
                painter.drawLine(QPointF(box.left(), middle), QPointF(box.left() + _SWATCH, middle))
            _write(painter, box.adjusted(_SWATCH + spacing.TINY, 0, 0, 0), entry.name, "muted")

    @property
    def _row_height(self) -> int:
        return self.fontMetrics().height() + spacing.TINY

    def _title_font(self) -> QFont:
        font = self.font()
        font.setWeight(QFont.Weight.DemiBold)
        return font

    def _boxes(self) -> list[QRectF]:
        widths = [
            min(self.fontMetrics().horizontalAdvance(entry.name), _LONGEST_NAME) + _SWATCH + spacing.SMALL
            for entry in self.entries
        ]
        x, row = QFontMetrics(self._title_font()).horizontalAdvance(self.title) + spacing.LARGE, 0
        if x + sum(widths) + spacing.SMALL * len(widths) > self.width():
            x, row = 0, 1
        boxes = []
        for width in widths:
            if x and x + width > self.width():
                x, row = 0, row + 1
            if row <= _MOST_ROWS:
                boxes.append(QRectF(x, row * self._row_height, width, self._row_height))
            x += width + spacing.SMALL
        return boxes


def _write(painter: QPainter, box: QRectF, text: str, ink: Ink) -> None:
    painter.setPen(colour_of(ink))
    shortened = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, shortened)
