"""The pickers of one side at one moment, with their trails and picks."""

from collections import Counter
from collections.abc import Callable

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from csas_gui.project import wording
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.floor.colouring import by_zone
from csas_gui.ui.kit.floor.picture import away_from_aisles
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import Theme, faded, ink_on
from csas_gui.ui.workspaces.replay.scene import Scene, change_from, write
from csas_gui.ui.workspaces.replay.study import Reel
from sim import Depot
from sim.errors import name_some
from sim.geometry import Point, Rect
from sim.timeline import PickerState, TimedRoute

BADGE_ROOM = 18
"""What a fitted floor's margin lacks to hold the badge above the aisles' names."""

_GROUND_STRENGTH = 0.34
_FLASH_SECONDS = 0.5
"""As the viewer counts them, whatever the speed."""
_TRAIL_PIXELS = 90
_TRAIL_PARTS = 1.0, 0.6, 0.3
"""Translucent strokes over these shares of the trail add up to a fade."""
_SMALLEST_MARK = 7.0
_LEAST_SAVING = 0.05
_BADGE_HEIGHT = 22
_LONGEST_BENCH = 12
_BENCH_PITCH = 9
_MOST_TOTES = 24
"""A cart is drawn with a tote for each order, up to so many."""
_TOTE = 5.0


class PickerScene(Scene):
    def __init__(self, reel: Reel, side: int, theme: Theme, unit: Unit) -> None:
        super().__init__(reel.names[side], theme, unit, by_zone(reel.layout, theme, _GROUND_STRENGTH))
        self.timeline = reel.timelines[side]
        self.moment = self.timeline.at(0.0)
        self.on_order_clicked: Callable[[int], object] = lambda order: None
        self._against = reel if side else None
        self._layout, self._keeps_paths = reel.layout, reel.single_order
        self._alone = "this cart" if len(self.timeline.shift.orders) > 1 else "this order"
        self._has_carts = not self.timeline.shift.trips.batches.are_single
        self._distance = self.timeline.distance
        self._change = change_from(reel.timelines[0].distance if side else None, self._distance)
        self._colours = [theme.category(zone) for zone in range(len(reel.layout.zones))]
        self._pens = [(_pen(ink, 0.7, 2), _pen(ink, 0.45, 1), _pen(ink, 0.35, 4)) for ink in self._colours]
        self._flash_span = _FLASH_SECONDS
        self._outward = {depot: away_from_aisles(reel.layout, depot) for depot in reel.layout.depots}
        self._drawn_at: list[tuple[QPointF, PickerState]] = []

    def go_to(self, time: float, speed: float) -> None:
        self.moment = self.timeline.at(time)
        self._flash_span = max(_FLASH_SECONDS * speed, self.timeline.shift.settings.pick_seconds)

    def summary(self) -> str:
        return f"{self.name}: {wording.length(self.moment.distance, self.unit)} walked. {self._progress()}"

    def paint_banner(self, painter: QPainter, rect: QRectF) -> None:
        walked = f"{self.moment.distance / wording.METRES_PER[self.unit]:,.0f} {self.unit}"
        total = f"of {wording.length(self._distance, self.unit)}"
        # Busy pickers cover the same ground under any plan, so early odometers do not tell two apart.
        picks = self.moment.picks
        pace = f"{wording.length(self.moment.distance / picks, self.unit)} a pick" if picks else ""
        room, edge = self._paint_headline(painter, rect, walked, total, self._change, pace)
        done = 0 < self.timeline.length <= self.moment.time
        write(painter, room, self._progress(), self.theme.good if done else self.theme.muted)
        painter.fillRect(edge, QColor(self.theme.empty_slot))
        edge.setWidth(edge.width() * self.moment.picks / max(self.timeline.picks, 1))
        painter.fillRect(edge, QColor(self.theme.good if done else self.theme.accent))

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        on_trips = [(state, state.trip) for state in self.moment.pickers if state.trip]
        for state, trip in on_trips:
            self._paint_path(painter, viewport, state, trip)
        for state, trip in on_trips:
            self._paint_picks(painter, viewport, self._colours[state.zone], trip)
        self._drawn_at = []
        self._paint_idle(painter, viewport)
        self._paint_saving(painter, viewport)
        self._paint_busy(painter, viewport)

    def saving(self) -> tuple[str, bool]:
        """The walk saved so far in words, if there is any difference, and whether it is a gain."""
        saved = self._against.saved_by(self.moment.time) if self._against else 0.0
        if abs(saved) < _LEAST_SAVING:
            return "", False
        orders = self._alone if self._keeps_paths else wording.count(self.moment.orders_done, "order")
        direction = "less" if saved > 0 else "more"
        return f"{wording.length(abs(saved), self.unit)} {direction} walking on {orders}", saved > 0

    def tip(self, pointer: Pointer) -> str:
        state = self._picker_at(pointer)
        if state is None:
            return ""
        shift, doing = self.timeline.shift, "Idle"
        if state.busy and state.trip:
            picks = f"{state.trip.picks_reached(self.moment.time)} of {state.trip.picks}"
            orders = [shift.orders.ids[order] for order in state.trip.orders]
            doing = (
                f"{'Orders' if len(orders) > 1 else 'Order'} {name_some(orders, _MOST_TOTES)}: {picks} picked"
            )
        walked = wording.length(state.odometer, self.unit)
        return f"Zone {shift.picker_name(state.picker)}\n{doing}\n{walked} walked"

    def click(self, pointer: Pointer) -> None:
        state = self._picker_at(pointer)
        if state and state.busy and state.trip:
            self.on_order_clicked(state.trip.order)

    def _progress(self) -> str:
        timeline = self.timeline
        if not timeline.order_count:
            return "Nothing to pick"
        if self.moment.time >= timeline.length:
            return f"Done after {wording.duration(timeline.length)}"
        picks = f"{self.moment.picks:,} of {wording.count(timeline.picks, 'pick')}"
        if self._keeps_paths:
            return picks
        return f"{picks} · {wording.count(self.moment.orders_done, 'order')} done"

    def _picker_at(self, pointer: Pointer) -> PickerState | None:
        near = [(QLineF(at, pointer.screen).length(), state) for at, state in self._drawn_at]
        pixels, state = min(near, key=lambda pair: pair[0], default=(0.0, None))
        return state if pixels <= 12 else None

    def _paint_saving(self, painter: QPainter, viewport: Viewport) -> None:
        text, gain = self.saving()
        self.keep_clear = QRectF()
        if not text:
            return
        width = painter.fontMetrics().horizontalAdvance(text) * 1.2 + 2 * spacing.MEDIUM
        self.keep_clear = badge = QRectF(
            viewport.width - width - spacing.SMALL, spacing.TINY, width, _BADGE_HEIGHT
        )
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self.theme.good if gain else self.theme.bad))
        painter.drawRoundedRect(badge, _BADGE_HEIGHT / 2, _BADGE_HEIGHT / 2)
        write(painter, badge, text, self.theme.surface, Qt.AlignmentFlag.AlignHCenter, bold=True)

    def _paint_path(
        self, painter: QPainter, viewport: Viewport, state: PickerState, trip: TimedRoute
    ) -> None:
        behind_pen, ahead_pen, trail_pen = self._pens[state.zone]
        left = trip.route.length - state.walked
        if self._keeps_paths:
            _stroke(painter, viewport, trip.stretch(0, state.walked), behind_pen)
        if not state.busy or left <= 0:
            return
        _stroke(painter, viewport, trip.stretch(state.walked, trip.route.length), ahead_pen)
        # The trail draws in as the depot nears, so that it does not vanish at a stroke.
        trail = min(_TRAIL_PIXELS / viewport.scale, state.walked, 2 * left)
        for part in _TRAIL_PARTS:
            points = trip.stretch(state.walked - trail * part, state.walked)
            _stroke(painter, viewport, points, trail_pen)

    def _paint_picks(self, painter: QPainter, viewport: Viewport, colour: QColor, trip: TimedRoute) -> None:
        time, shapes = self.moment.time, shapes_of(self._layout)
        reached = trip.stops_reached(time)
        first = 0 if self._keeps_paths else trip.stops_reached(time - self._flash_span)
        for pick in range(first, len(trip.pick_times)):
            mark = _mark(viewport, shapes.rect(trip.route.slots[pick]))
            glow = 1 - max(time - float(trip.pick_times[pick]), 0) / self._flash_span
            if pick >= reached:
                painter.setPen(QPen(QColor(self.theme.floor), 1))
                painter.setBrush(colour)
                painter.drawRect(mark)
                continue
            if self._keeps_paths:
                painter.setPen(QPen(colour, 1.5))
                painter.setBrush(QColor(self.theme.floor))
                painter.drawRect(mark)
            if glow > 0:
                radius = max(mark.width(), mark.height()) / 2 + 6 + 8 * (1 - glow)
                painter.setPen(QPen(faded(colour, glow), 1.5))
                painter.setBrush(faded(colour, 0.35 * glow))
                painter.drawEllipse(mark.center(), radius, radius)
                painter.fillRect(mark, faded(self.theme.text, glow))

    def _paint_idle(self, painter: QPainter, viewport: Viewport) -> None:
        """Idle pickers would hide each other on the depot, so each has a seat of its own beside it."""
        seats: Counter[Depot] = Counter()
        painter.setBrush(QColor(self.theme.floor))
        beside_label = painter.fontMetrics().horizontalAdvance("Depot WW") / 2 + spacing.TINY
        for state in self.moment.pickers:
            if (depot := self.timeline.depots[state.zone]) is None:
                continue
            bench, seat = divmod(seats[depot], _LONGEST_BENCH)
            seats[depot] += 1
            if not state.busy:
                if east := self._outward[depot][0]:  # In a column above the depot, off the cross aisle.
                    offset = QPointF(east * bench, -1.5 - seat) * _BENCH_PITCH
                else:
                    offset = QPointF(beside_label, 15) + QPointF(seat, bench) * _BENCH_PITCH
                at = viewport.to_screen((depot.x, depot.y)) + offset
                painter.setPen(QPen(self._colours[state.zone], 2))
                painter.drawEllipse(at, 3, 3)
                self._drawn_at.append((at, state))

    def _paint_busy(self, painter: QPainter, viewport: Viewport) -> None:
        radius = min(max(viewport.scale * 0.8, 7.5), 12)
        font = painter.font()
        font.setPixelSize(round(radius * 1.15))
        font.setWeight(QFont.Weight.Bold)
        painter.setFont(font)
        corner = QPointF(radius, radius)
        for state in self.moment.pickers:
            if not state.busy:
                continue
            at, colour = viewport.to_screen(state.position), self._colours[state.zone]
            if self._has_carts and state.trip:
                self._paint_cart(painter, at + QPointF(radius + 1, 0), colour, state.trip)
            painter.setPen(QPen(QColor(self.theme.floor), 1.5))
            painter.setBrush(colour)
            painter.drawEllipse(at, radius, radius)
            zones = self._layout.zones
            name = zones[state.zone].id if len(zones) > 1 else str(state.picker + 1)
            if len(name) <= 2:
                painter.setPen(ink_on(colour))
                painter.drawText(QRectF(at - corner, at + corner), Qt.AlignmentFlag.AlignCenter, name)
            self._drawn_at.append((at, state))

    def _paint_cart(self, painter: QPainter, handle: QPointF, colour: QColor, trip: TimedRoute) -> None:
        """A tote fills once its order has all its picks of this trip."""
        done = trip.orders_picked(self.moment.time)[:_MOST_TOTES].tolist()
        rows = 1 if len(done) < 3 else 2 if len(done) < 13 else 3
        columns = -(-len(done) // rows)
        cart = QRectF(handle.x(), handle.y() - rows * _TOTE / 2 - 2, columns * _TOTE + 3, rows * _TOTE + 3)
        painter.setPen(QPen(colour, 1.2))
        painter.setBrush(QColor(self.theme.floor))
        painter.drawRoundedRect(cart, 2, 2)
        for tote, is_done in enumerate(done):
            corner = cart.topLeft() + QPointF(*divmod(tote, rows)) * _TOTE + QPointF(2, 2)
            painter.fillRect(
                QRectF(corner.x(), corner.y(), _TOTE - 1, _TOTE - 1), faded(colour, 1 if is_done else 0.25)
            )


def _mark(viewport: Viewport, slot: Rect) -> QRectF:
    """A slot on the screen, enlarged where it would be too small to see."""
    rect = viewport.rect(slot)
    across, up = (max(_SMALLEST_MARK - size, 0) / 2 for size in (rect.width(), rect.height()))
    return rect.adjusted(-across, -up, across, up)


def _pen(colour: QColor, opacity: float, width: float) -> QPen:
    style = Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.BevelJoin
    return QPen(faded(colour, opacity), width, *style)


def _stroke(painter: QPainter, viewport: Viewport, points: list[Point], pen: QPen) -> None:
    painter.setPen(pen)
    painter.drawPolyline([viewport.to_screen(point) for point in points])
