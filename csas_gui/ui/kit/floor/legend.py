"""The legend of the slots' colours, on one line."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.theme import theme

_SWATCH = 11
_RAMP_WIDTH = 120

_Piece = tuple[str | QColor | None, float, float]
"""Text, a swatch or (None) the ramp, with its width and the gap after it."""


Swatch = tuple[str, QColor]


@dataclass(frozen=True)
class Legend:
    title: str = ""
    ramp: tuple[str, str] | None = None
    """What the two ends of the theme's ramp stand for."""
    swatches: tuple[Swatch, ...] = ()


class LegendView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._legend = Legend()
        self.setAccessibleName("Legend")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.setMinimumSize(200, self.fontMetrics().height())

    def present(self, legend: Legend) -> None:
        self._legend = legend
        texts = [legend.title, " to ".join(legend.ramp or ()), *(text for text, _ in legend.swatches)]
        self.setAccessibleDescription(", ".join(filter(None, texts)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = len(self._legend.swatches)
        while _width(pieces := self._pieces(shown)) > self.width() and shown:
            shown = min(shown - 1, self.width() // _SWATCH)
        x, top = max(self.width() - _width(pieces), 0), (self.height() - _SWATCH) / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for content, width, gap in pieces:
                if isinstance(content, str):
                    painter.setPen(QColor(theme().muted))
                    painter.drawText(
                        QRectF(x, 0, width + gap, self.height()), Qt.AlignmentFlag.AlignVCenter, content
                    )
                else:
                    painter.setPen(QPen(QColor(theme().border), 1))
                    painter.setBrush(_ramp(x, width) if content is None else content)
                    painter.drawRoundedRect(QRectF(x, top, width, _SWATCH), 2, 2)
                x += width + gap

    def _pieces(self, swatches: int) -> list[_Piece]:
        def text(words: str, gap: float) -> _Piece:
            return words, self.fontMetrics().horizontalAdvance(words), gap

        legend = self._legend
        pieces = [text(legend.title, spacing.MEDIUM)] if legend.title else []
        if legend.ramp:
            low, high = legend.ramp
            pieces += [text(low, spacing.TINY), (None, _RAMP_WIDTH, spacing.TINY), text(high, spacing.MEDIUM)]
        for name, colour in legend.swatches[:swatches]:
            pieces += [(colour, _SWATCH, spacing.TINY), text(name, spacing.MEDIUM)]
        if left_out := len(legend.swatches) - swatches:
            pieces.append(text(f"and {left_out:,} more", spacing.MEDIUM))
        return pieces


def _width(pieces: list[_Piece]) -> float:
    return sum(width + gap for _, width, gap in pieces)


def _ramp(left: float, width: float) -> QLinearGradient:
    gradient, stops = QLinearGradient(left, 0, left + width, 0), theme().ramp
    for index, colour in enumerate(stops):
        gradient.setColorAt(index / (len(stops) - 1), QColor(colour))
    return gradient
