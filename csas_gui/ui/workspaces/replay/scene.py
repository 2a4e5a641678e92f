"""What one side of the view shows: a banner, and something drawn over the floor."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from csas_gui.project import wording
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.tool import Tool
from csas_gui.ui.kit.theme import Theme
from sim.arrays import Ints

BANNER_HEIGHT = 44


class Scene(Tool):
    """It holds no widget, so a worker can paint one into an image."""

    def __init__(self, name: str, theme: Theme, unit: Unit, slot_colours: Ints) -> None:
        self.name, self.theme, self.unit, self.slot_colours = name, theme, unit, slot_colours

    def paint_banner(self, painter: QPainter, rect: QRectF) -> None:
        raise NotImplementedError

    def summary(self) -> str:
        """The banner in words, for screen readers."""
        raise NotImplementedError

    def _paint_headline(
        self, painter: QPainter, rect: QRectF, figure: str, total: str, change: float | None, aside: str = ""
    ) -> tuple[QRectF, QRectF]:
        """Paint the name, `aside` if it fits, a large figure, a total and its change from the baseline.

        Returns the room that is left under the name, and the banner's bottom edge.
        """
        theme, right = self.theme, Qt.AlignmentFlag.AlignRight
        painter.fillRect(rect, QColor(theme.surface))
        edge = QRectF(rect.left(), rect.bottom() - 3, rect.width(), 3)
        inner = rect.adjusted(spacing.MEDIUM, 1, -spacing.MEDIUM, -edge.height() - 1)
        upper, lower = QRectF(inner), QRectF(inner)
        upper.setHeight(inner.height() * 0.58)
        lower.setTop(upper.bottom())
        upper.setRight(write(painter, upper, figure, theme.text, right, size=1.45, bold=True) - spacing.SMALL)
        upper.setLeft(write(painter, upper, self.name, theme.text, size=1.1, bold=True) + spacing.MEDIUM)
        if painter.fontMetrics().horizontalAdvance(aside) * 1.4 <= upper.width():
            write(painter, upper, aside, theme.accent, size=1.25, bold=True)
        if change is not None:
            tone = theme.good if change < 0 else theme.bad if change > 0 else theme.muted
            text = wording.percent(change, signed=True)
            lower.setRight(write(painter, lower, text, tone, right, bold=True) - spacing.SMALL)
        lower.setRight(write(painter, lower, total, theme.muted, right) - spacing.MEDIUM)
        return lower, edge


def change_from(baseline: float | None, value: float) -> float | None:
    return value / baseline - 1 if baseline else None


def write(
    painter: QPainter,
    rect: QRectF,
    text: str,
    colour: str,
    align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft,
    *,
    size: float = 1.0,
    bold: bool = False,
) -> float:
    """Write one line, cut short to fit, and return the x of its end that is not aligned."""
    plain = painter.font()
    font = QFont(plain)
    font.setPointSizeF(plain.pointSizeF() * size)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    metrics = painter.fontMetrics()
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, max(int(rect.width()), 0))
    flags = Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip
    painter.drawText(rect, align | Qt.AlignmentFlag.AlignVCenter | flags, text)
    painter.setFont(plain)
    width = metrics.horizontalAdvance(text)
    return rect.right() - width if align == Qt.AlignmentFlag.AlignRight else rect.left() + width
