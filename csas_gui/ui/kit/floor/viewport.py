"""The part of the floor that is in sight. On the floor north is +y; on the screen it is up."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QTransform

from sim.geometry import Point, Rect

_SCALES = 0.005, 1500.0
_BLANK_FLOOR = Rect(-5, -5, 45, 30)
_FIT_MARGIN = 30


@dataclass(frozen=True)
class Viewport:
    width: float
    height: float
    centre: Point = (0.0, 0.0)
    scale: float = 10.0
    """Pixels per metre."""

    @classmethod
    def fitting(
        cls, area: Rect | None, width: float, height: float, margin: float = _FIT_MARGIN, headroom: float = 0
    ) -> "Viewport":
        """`headroom` is a strip of pixels along the top that is kept free, besides the margin."""
        area = area or _BLANK_FLOOR
        # The margins at the sides are wider, because names stand there.
        across, up = max(width - 3 * margin, 1), max(height - 2 * margin - headroom, 1)
        scale = min(across / max(area.width, 8), up / max(area.height, 8))
        return cls(width, height, area.centre, max(scale, _SCALES[0])).panned(QPointF(0, headroom / 2))

    @property
    def visible(self) -> Rect:
        return Rect.around([self.to_floor(QPointF(0, 0)), self.to_floor(QPointF(self.width, self.height))])

    @property
    def transform(self) -> QTransform:
        """From the floor to the screen."""
        origin = self.to_screen((0, 0))
        return QTransform(self.scale, 0, 0, -self.scale, origin.x(), origin.y())

    def to_screen(self, point: Point) -> QPointF:
        x, y = point[0] - self.centre[0], point[1] - self.centre[1]
        return QPointF(self.width / 2 + x * self.scale, self.height / 2 - y * self.scale)

    def to_floor(self, point: QPointF) -> Point:
        x, y = point.x() - self.width / 2, self.height / 2 - point.y()
        return self.centre[0] + x / self.scale, self.centre[1] + y / self.scale

    def rect(self, area: Rect) -> QRectF:
        west, south, east, north = area
        left = self.width / 2 + (west - self.centre[0]) * self.scale
        top = self.height / 2 - (north - self.centre[1]) * self.scale
        return QRectF(left, top, (east - west) * self.scale, (north - south) * self.scale)

    def panned(self, by: QPointF) -> "Viewport":
        """With the floor dragged by some pixels."""
        return replace(self, centre=self.to_floor(QPointF(self.width / 2, self.height / 2) - by))

    def zoomed(self, factor: float, at: QPointF | None = None) -> "Viewport":
        """Zoomed so that the floor under `at`, by default the middle, stays there."""
        zoomed = replace(self, scale=min(max(self.scale * factor, _SCALES[0]), _SCALES[1]))
        return zoomed if at is None else zoomed.panned(at - zoomed.to_screen(self.to_floor(at)))
