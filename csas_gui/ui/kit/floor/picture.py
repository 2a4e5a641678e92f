"""Paints a floor on anything: the view, an image or a page. It needs no widget, so any thread may."""

import math
from collections.abc import Iterable
from functools import cache, lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPainterPath, QPen

from csas_gui.project.project import Backdrop, Unit
from csas_gui.project.wording import METRES_PER
from csas_gui.ui.kit.floor.colouring import by_zone
from csas_gui.ui.kit.floor.shapes import RackShape, shapes_of
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.floor.walkways import LANE_WIDTH, paint_dead_ends, paint_lanes
from csas_gui.ui.kit.theme import Theme, faded, mix
from sim import Depot, Layout
from sim.arrays import Ints
from sim.geometry import Point, Rect
from sim.layout import HEADINGS
from sim.slots import slots_of

_SMALLEST_RULED_CELL = 5.0
_SMALLEST_HATCHED_CELL = 6.0
_THINNEST_OUTLINED_RACK = 4.5
_DEPOT_RADIUS = 6.0


class FloorPicture:
    """A layout with a colour per slot, by default its zone's."""

    def __init__(
        self, layout: Layout, theme: Theme, colours: Ints | None = None, backdrop: Backdrop | None = None
    ) -> None:
        self.layout, self.theme, self._backdrop = layout, theme, backdrop
        self._racks = shapes_of(layout).racks
        colours = by_zone(layout, theme) if colours is None else colours
        # Blocked slots are holes, through which the hatching shows.
        pixels = np.where(slots_of(layout).blocked, 0, colours).astype(np.uint32)
        # One pixel per slot, stretched over the rack: a frame costs the same for 300 slots or 300,000.
        self._images = [_image(pixels[shape.grid], bool(shape.rack.blocked)) for shape in self._racks]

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
        paint_lanes(painter, viewport, self.layout, self.theme)
        self._paint_backdrop(painter, viewport)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
        self._paint_racks(painter, viewport, screen)
        paint_dead_ends(painter, viewport, self.layout, self.theme)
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

    def _paint_racks(self, painter: QPainter, viewport: Viewport, screen: QRectF) -> None:
        theme = self.theme
        bare, hatching = (
            mix(theme.floor, theme.wall, 0.08),
            QBrush(faded(theme.wall, 0.5), Qt.BrushStyle.BDiagPattern),
        )
        ruling, outline = QPen(faded(theme.floor, 0.55), 1), QPen(mix(theme.floor, theme.wall, 0.6), 1)
        hairline = QPen(faded(theme.wall, 0.18), 1)
        for pen in ruling, outline, hairline:
            pen.setCosmetic(True)  # Wider lines, as on a dense screen, are many times slower to draw.
        lines = cache(_lines)  # Most racks are alike.
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for shape, image in zip(self._racks, self._images, strict=True):
            rect = viewport.rect(shape.rect)
            seen = rect.intersected(screen)
            if seen.isEmpty():
                continue
            if shape.rack.blocked:
                painter.fillRect(seen, bare)
                if (
                    min(rect.width() / image.width(), rect.height() / image.height())
                    >= _SMALLEST_HATCHED_CELL
                ):
                    painter.fillRect(seen, hatching)
            painter.drawImage(rect, image)
            corner = rect.topLeft()
            own = seen.translated(-corner)
            part = (round(edge, 3) for edge in (own.left(), own.top(), own.right(), own.bottom()))
            painter.strokePath(lines(*_ruled_cell(shape, rect), *part).translated(corner), ruling)
            painter.setPen(
                outline if min(rect.width(), rect.height()) >= _THINNEST_OUTLINED_RACK else hairline
            )
            painter.drawRect(rect)

    def _name_aisles(self, painter: QPainter, viewport: Viewport, screen: QRectF) -> None:
        painter.setPen(QColor(self.theme.muted))
        metrics, last = painter.fontMetrics(), QRectF()
        for aisle in self.layout.aisles:
            box = QRectF(0, 0, metrics.horizontalAdvance(aisle.id) + 4, metrics.height())
            half = (box.height() if aisle.heading in ("north", "south") else box.width()) / 2
            end = aisle.length + (0 if aisle.rear is None else LANE_WIDTH / 2)
            box.moveCenter(viewport.to_screen(aisle.point(end + (half + 2) / viewport.scale)))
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
            align = Qt.AlignmentFlag.AlignHCenter
            box = QRectF(at.x() - 150, at.y() + _DEPOT_RADIUS + 1, 300, 40)
            # The name keeps off the cross aisle, which is on the side that the aisles are.
            if east := away_from_aisles(self.layout, depot)[0]:
                align = Qt.AlignmentFlag.AlignLeft if east > 0 else Qt.AlignmentFlag.AlignRight
                box.translate(east * (150 - _DEPOT_RADIUS), 0)
            painter.drawText(box, align, name)


def paint_scale_bar(
    painter: QPainter, viewport: Viewport, unit: Unit, theme: Theme, clear_of: Iterable[QRectF] = ()
) -> None:
    """A bar of a round length, in the upper left corner and above the names of a fitted floor.

    It is left out where it would cover any of `clear_of`.
    """
    pixels_per_unit = viewport.scale * METRES_PER[unit]
    longest = 90 / pixels_per_unit
    power = 10 ** math.floor(math.log10(longest))
    size = max(step * power for step in (1, 2, 5) if step == 1 or step * power <= longest)
    left, right, y, text = 12.0, 12 + size * pixels_per_unit, 12.0, f"{size:g} {unit}"
    box = QRectF(0, 0, right + painter.fontMetrics().horizontalAdvance(text) + 10, y + 4)
    if any(map(box.intersects, clear_of)):
        return
    painter.fillRect(box, faded(theme.floor, 0.85))
    painter.setPen(QPen(QColor(theme.muted), 1))
    painter.drawPolyline([QPointF(left, y - 5), QPointF(left, y), QPointF(right, y), QPointF(right, y - 5)])
    painter.drawText(QPointF(right + 5, y + 2), text)


def away_from_aisles(layout: Layout, depot: Depot) -> Point:
    """The direction in which the floor beside a depot is likely to be free: out of the nearest aisle."""
    nearest = min(layout.aisles, key=lambda aisle: math.dist(aisle.mouth, (depot.x, depot.y)), default=None)
    east, north = HEADINGS[nearest.heading if nearest else "north"]
    return -east, -north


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


def _image(pixels: Ints, has_holes: bool) -> QImage:
    rows, columns = pixels.shape
    kind = QImage.Format.Format_ARGB32_Premultiplied if has_holes else QImage.Format.Format_RGB32
    return QImage(pixels.tobytes(), columns, rows, 4 * columns, kind).copy()


def _ruled_cell(shape: RackShape, rect: QRectF) -> tuple[float, float]:
    """The width and height of a slot on the screen, or of a bay where slots cannot be told apart."""
    rows, columns = shape.grid.shape
    upright = shape.aisle.heading in ("north", "south")
    if upright and rect.height() / rows < _SMALLEST_RULED_CELL:
        rows = shape.bays
    if not upright and rect.width() / columns < _SMALLEST_RULED_CELL:
        columns = shape.bays
    return round(rect.width() / columns, 6), round(rect.height() / rows, 6)


def _lines(width: float, height: float, left: float, top: float, right: float, bottom: float) -> QPainterPath:
    """The lines between cells of a size, in the part of a rack that is in sight. Its corner is the origin."""
    path = QPainterPath()
    for x in _divisions(width, left, right):
        path.moveTo(x, top)
        path.lineTo(x, bottom)
    for y in _divisions(height, top, bottom):
        path.moveTo(left, y)
        path.lineTo(right, y)
    return path


def _divisions(step: float, low: float, high: float) -> list[float]:
    if step < _SMALLEST_RULED_CELL:
        return []
    return [step * i for i in range(math.floor(low / step) + 1, math.ceil((high - 0.5) / step))]
