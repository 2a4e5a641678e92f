"""What is drawn on the slots, on the floor and in the rack alike: labels, pins, selection and advice."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetrics, QPainter, QPen, QPolygonF

from csas_gui.ui.kit.theme import faded, ink_on, theme
from csas_gui.ui.workspaces.slots.adviser import Adviser
from csas_gui.ui.workspaces.slots.hand import Hand
from csas_gui.ui.workspaces.slots.selection import Selection
from csas_gui.ui.workspaces.slots.shown import Shown
from sim.arrays import Flags, Floats, Ints

_LABEL_SCALE = 0.85
_LABEL_PADDING = 3
_LONGEST_LABEL = 64
_SMALLEST_RING = 9.0
_BADGE_RADIUS = 8.0
_MOST_RINGS = 40
_MOST_SHAPES = 400


def highlight() -> QColor:
    """Stands out against every colour of the ramp."""
    return QColor(theme().categories[5])


class Marks:
    def __init__(self, selection: Selection, adviser: Adviser, hand: Hand) -> None:
        self.colours: Ints = np.empty(0, np.uint32)
        """Of the slots."""
        self.font = QFont()
        self.label_width = 0
        """The room that a slot needs for most of the labels."""
        self._selection, self._adviser, self._hand = selection, adviser, hand
        self._selected: Flags = np.empty(0, bool)
        self._own_extra_slots: list[int] = []
        self._inks: dict[int, QColor] = {}

    def follow(self, shown: Shown, font: QFont) -> None:
        self.font = QFont(font)
        self.font.setPointSizeF(font.pointSizeF() * _LABEL_SCALE)
        metrics, skus = QFontMetrics(self.font), shown.plan.skus
        widths = [metrics.horizontalAdvance(sku) for sku in skus[:: len(skus) // 50 + 1]] or [0]
        self.label_width = min(max(widths), _LONGEST_LABEL) + _LABEL_PADDING
        self.follow_selection()

    def follow_selection(self) -> None:
        self._selected = np.zeros(len(self._selection.shown.plan.skus) + 1, bool)  # The last is for no SKU.
        self._selected[list(self._selection.skus)] = True
        shown = self._selection.shown
        self._own_extra_slots = shown.project.stock.slots_holding(set(map(shown.code, self._selection.skus)))

    def paint(self, painter: QPainter, slots: Ints, boxes: Floats) -> None:
        """`boxes` has the left, top, width and height of each of the `slots` in sight."""
        shown, best = self._selection.shown, self._adviser.best_slots or {}
        skus = shown.occupants[slots]
        painter.setFont(self.font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        if best:
            painter.fillRect(painter.window(), faded(theme().floor, 0.6))
        lit = np.isin(slots, list(best))
        for box in _rects(boxes[lit]):
            painter.fillRect(box, QColor(theme().good))
        extra = np.isin(slots, list(shown.extra_stock))
        if extra.sum() <= _MOST_SHAPES:  # Dotted, for those who cannot tell them by their colour.
            for box in _rects(boxes[extra]):
                painter.fillRect(box, QBrush(faded(theme().floor, 0.55), Qt.BrushStyle.Dense7Pattern))
        self._label(painter, slots, boxes, lit, extra)
        self._flag_pins(painter, boxes[np.append(shown.pinned, False)[skus]])
        self._outline_selected(painter, boxes[self._selected[skus]])

        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._rank(painter, list(best), dict(zip(slots[lit].tolist(), _rects(boxes[lit]), strict=True)))
        for box in _rects(boxes[np.isin(slots, self._own_extra_slots)][:_MOST_RINGS]):
            _ring(painter, box, highlight(), 1)
        for box in _rects(boxes[(slots == self._selection.slot) & ~self._selected[skus]]):
            _ring(painter, box, QColor(theme().text))
        if preview := self._hand.preview:
            for box in _rects(boxes[slots == preview.slot]):
                _ring(painter, box, QColor(theme().bad if preview.tone == "bad" else theme().accent), 3)

    def _label(self, painter: QPainter, slots: Ints, boxes: Floats, lit: Flags, extra: Flags) -> None:
        shown, metrics = self._selection.shown, painter.fontMetrics()
        left, top, width, height = boxes.T
        taken, line = (shown.occupants[slots] >= 0) | extra, metrics.ascent()
        level = taken & (width >= self.label_width) & (height >= line)
        upright = taken & ~level & (height >= self.label_width) & (width >= line)
        veiled = bool(self._adviser.best_slots)
        grounds = np.where(lit, QColor(theme().good).rgba(), 0 if veiled else self.colours[slots])
        turned = np.column_stack([-top - height, left, height, width])
        for angle, chosen, places in ((0, level, boxes), (-90, upright, turned)):
            painter.save()
            painter.rotate(angle)
            skus = zip(slots[chosen].tolist(), shown.occupants[slots[chosen]].tolist(), strict=True)
            names = [shown.code(sku) if sku >= 0 else shown.extra_stock[slot] for slot, sku in skus]
            for name, ground, box in zip(
                names, grounds[chosen].tolist(), _rects(places[chosen]), strict=True
            ):
                painter.setPen(self._ink(ground) if ground else QColor(theme().muted))
                text = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, int(box.width()))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
            painter.restore()

    def _ink(self, ground: int) -> QColor:
        if ground not in self._inks:
            self._inks[ground] = ink_on(QColor(ground))
        return self._inks[ground]

    def _flag_pins(self, painter: QPainter, boxes: Floats) -> None:
        """A folded corner, or a dot where there are too many to draw one by one."""
        if len(boxes) > _MOST_SHAPES:
            _dots(painter, boxes, QColor(theme().text))
            return
        painter.setPen(QPen(QColor(theme().floor), 1))
        painter.setBrush(QColor(theme().text))
        for box in _rects(boxes):
            side, corner = min(max(min(box.width(), box.height()) / 2, 6), 10), box.topRight()
            painter.drawPolygon(QPolygonF([corner, corner - QPointF(side, 0), corner + QPointF(0, side)]))

    def _outline_selected(self, painter: QPainter, boxes: Floats) -> None:
        """The more there are, the cheaper the mark."""
        if len(boxes) > _MOST_SHAPES:
            _dots(painter, boxes, highlight())
        elif len(boxes) > _MOST_RINGS:
            painter.setPen(QPen(highlight(), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRects(list(_rects(boxes)))
        else:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for box in _rects(boxes):
                _ring(painter, box, highlight(), 2.5)

    def _rank(self, painter: QPainter, best: list[int], boxes: dict[int, QRectF]) -> None:
        """Number the best slots. Where numbers would cover each other, the better one shows."""
        numbered: list[QPointF] = []
        for rank, slot in enumerate(best, 1):
            if (box := boxes.get(slot)) is None:
                continue
            roomy = max(box.width(), box.height()) >= self.label_width
            at = box.topLeft() if roomy else box.center()
            if all((at - other).manhattanLength() > 1.7 * _BADGE_RADIUS for other in numbered):
                numbered.append(at)
                badge = QRectF(0, 0, 2 * _BADGE_RADIUS, 2 * _BADGE_RADIUS)
                badge.moveCenter(at)
                painter.setPen(QPen(QColor(theme().floor), 1.5))
                painter.setBrush(QColor(theme().good))
                painter.drawEllipse(badge)
                painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, str(rank))


def _rects(boxes: Floats) -> Iterator[QRectF]:
    return (QRectF(*box) for box in boxes.tolist())


def _dots(painter: QPainter, boxes: Floats, colour: QColor) -> None:
    xs, ys = (np.ascontiguousarray(boxes[:, axis] + boxes[:, axis + 2] / 2) for axis in (0, 1))
    painter.setPen(QPen(colour, int(np.clip(boxes[:, 2:].min() / 2, 1, 5))))
    painter.drawPointsNp(xs, ys)  # type: ignore[arg-type]  # It takes arrays, whatever its stub says.


def _ring(painter: QPainter, box: QRectF, colour: QColor, width: float = 2) -> None:
    """With a rim in the floor's colour, and never too small to find."""
    ring = QRectF(0, 0, max(box.width(), _SMALLEST_RING), max(box.height(), _SMALLEST_RING))
    ring.moveCenter(box.center())
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for pen in (QPen(QColor(theme().floor), width + 2), QPen(colour, width)):
        painter.setPen(pen)
        painter.drawRoundedRect(ring, 2, 2)
