"""Paints a floor on anything: the view, an image or a page. It needs no widget, so any thread may."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPen

from csas_gui.floor.colouring import by_zone
from csas_gui.floor.shapes import RackShape, shapes_of
from csas_gui.floor.viewport import Viewport
from csas_gui.look.theme import Theme, faded, mix
from csas_gui.project.project import Backdrop, Unit
from csas_gui.project.wording import METRES_PER
from sim import Layout
from sim.arrays import Ints
from sim.geometry import Rect
from sim.slots import slots_of

_SMALLEST_RULED_CELL = 5.0
_SMALLEST_CROSSED_CELL = 6.0
_DEPOT_RADIUS = 6.0


class FloorPicture:
    """A layout with a colour per slot, by default its zone's."""

    def __init__(
        self, layout: Layout, theme: Theme, colours: Ints | None = None, backdrop: Backdrop | None = None
    ) -> None:
        self.layout, self.theme, self._backdrop = layout, theme, backdrop
        self._shapes, self._blocked = shapes_of(layout), slots_of(layout).blocked
        colours = by_zone(layout, theme) if colours is None else colours
        self._colours = np.where(self._blocked, mix(theme.floor, theme.wall, 0.08).rgba(), colours).astype(
            np.uint32
        )
        self._ruling = QPen(faded(theme.floor, 0.55), 1)
        self._outline = QPen(mix(theme.floor, theme.wall, 0.6), 1)
        # One pixel per slot, stretched over the rack: a frame costs the same for 300 slots or 300,000.
        self._images = [_image(self._colours[rack.grid]) for rack in self._shapes.racks]

    @property
    def bounds(self) -> Rect | None:
        """The rectangle around the layout and the backdrop."""
        areas = self.layout.bounds, backdrop_rect(self._backdrop) if self._backdrop else None
        corners = [corner for area in areas if area for corner in area.corners]
        return Rect.around(corners) if corners else None

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        screen = QRectF(0, 0, viewport.width, viewport.height)
        painter.save()
        painter.setClipRect(screen, Qt.ClipOperation.IntersectClip)
        painter.fillRect(screen, QColor(self.theme.floor))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._paint_backdrop(painter, viewport)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
        for rack, image in zip(self._shapes.racks, self._images, strict=True):
            rect = viewport.rect(rack.rect)
            if rect.intersects(screen):
                painter.drawImage(rect, image)
                self._rule(painter, rack, rect, screen)
        self._cross_out_blocked(painter, viewport)
        for wall in self.layout.walls:
            painter.fillRect(viewport.rect(wall.rect), QColor(self.theme.wall))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._name_aisles(painter, viewport, screen)
        self._paint_depots(painter, viewport)
        painter.restore()

    def _paint_backdrop(self, painter: QPainter, viewport: Viewport) -> None:
        if self._backdrop and (area := backdrop_rect(self._backdrop)):
            painter.setOpacity(self._backdrop.opacity)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(viewport.rect(area), _decoded(self._backdrop.png))
            painter.setOpacity(1)

    def _rule(self, painter: QPainter, shape: RackShape, rect: QRectF, screen: QRectF) -> None:
        """Draw the lines between slots, or only between bays, as far as they can be told apart."""
        rows, columns = shape.grid.shape
        upright = shape.aisle.heading in ("north", "south")
        if upright and rect.height() / rows < _SMALLEST_RULED_CELL:
            rows = shape.rack.bays
        if not upright and rect.width() / columns < _SMALLEST_RULED_CELL:
            columns = shape.rack.bays
        seen = rect.intersected(screen)
        left, top, right, bottom = seen.left(), seen.top(), seen.right(), seen.bottom()
        xs = _divisions(rect.left(), rect.width() / columns, left, right)
        ys = _divisions(rect.top(), rect.height() / rows, top, bottom)
        painter.setPen(self._ruling)
        painter.drawLines([QLineF(x, top, x, bottom) for x in xs] + [QLineF(left, y, right, y) for y in ys])
        painter.setPen(self._outline)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(rect)

    def _cross_out_blocked(self, painter: QPainter, viewport: Viewport) -> None:
        if not self._blocked.any():
            return
        slots = self._shapes.within(viewport.visible)
        rects = self._shapes.rects[slots[self._blocked[slots]]]
        large = (rects[:, 2:] - rects[:, :2]).min(axis=1) * viewport.scale >= _SMALLEST_CROSSED_CELL
        hatching = QBrush(faded(self.theme.wall, 0.5), Qt.BrushStyle.BDiagPattern)
        for rect in rects[large].tolist():
            painter.fillRect(viewport.rect(Rect(*rect)), hatching)

    def _name_aisles(self, painter: QPainter, viewport: Viewport, screen: QRectF) -> None:
        painter.setPen(QColor(self.theme.muted))
        metrics, last = painter.fontMetrics(), QRectF()
        for aisle in self.layout.aisles:
            box = QRectF(0, 0, metrics.horizontalAdvance(aisle.id) + 4, metrics.height())
            half = (box.height() if aisle.heading in ("north", "south") else box.width()) / 2
            box.moveCenter(viewport.to_screen(aisle.point(aisle.length + (half + 2) / viewport.scale)))
            if box.intersects(screen) and not box.intersects(last):
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, aisle.id)
                last = box

    def _paint_depots(self, painter: QPainter, viewport: Viewport) -> None:
        for depot in self.layout.depots:
            at = viewport.to_screen((depot.x, depot.y))
            painter.setPen(QPen(QColor(self.theme.floor), 1.5))
            painter.setBrush(QColor(self.theme.text))
            corner = QPointF(_DEPOT_RADIUS, _DEPOT_RADIUS)
            painter.drawRoundedRect(QRectF(at - corner, at + corner), 3, 3)
            painter.setPen(QColor(self.theme.text))
            name = "Depot" if len(self.layout.depots) == 1 else f"Depot {depot.id}"
            below = QRectF(at.x() - 150, at.y() + _DEPOT_RADIUS + 1, 300, 40)
            painter.drawText(below, Qt.AlignmentFlag.AlignHCenter, name)


def paint_scale_bar(painter: QPainter, viewport: Viewport, unit: Unit, theme: Theme) -> None:
    """A bar of a round length, in the upper left corner."""
    pixels_per_unit = viewport.scale * METRES_PER[unit]
    longest = 90 / pixels_per_unit
    power = 10 ** math.floor(math.log10(longest))
    size = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= longest)
    left, right, y = 12.0, 12 + size * pixels_per_unit, 24.0
    painter.fillRect(QRectF(0, 0, right + 6, y + 4), faded(theme.floor, 0.85))
    painter.setPen(QPen(QColor(theme.muted), 1))
    painter.drawPolyline([QPointF(left, y - 4), QPointF(left, y), QPointF(right, y), QPointF(right, y - 4)])
    painter.drawText(QPointF(left + 4, y - 5), f"{size:g} {unit}")


def backdrop_rect(backdrop: Backdrop) -> Rect | None:
    """The floor that a backdrop covers, or None if it is no picture."""
    image = _decoded(backdrop.png)
    if image.isNull():
        return None
    height = backdrop.width * image.height() / image.width()
    return Rect(backdrop.x, backdrop.y, backdrop.x + backdrop.width, backdrop.y + height)


@lru_cache(maxsize=2)
def _decoded(png: bytes) -> QImage:
    return QImage.fromData(png)


def _image(pixels: Ints) -> QImage:
    rows, columns = pixels.shape
    return QImage(pixels.tobytes(), columns, rows, 4 * columns, QImage.Format.Format_RGB32).copy()


def _divisions(start: float, step: float, low: float, high: float) -> list[float]:
    if step < _SMALLEST_RULED_CELL:
        return []
    return [
        start + step * i
        for i in range(math.floor((low - start) / step) + 1, math.ceil((high - start) / step))
    ]
