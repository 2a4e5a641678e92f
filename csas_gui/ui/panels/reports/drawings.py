"""Charts and floor plans for paper. The window's charts are widgets, which only its thread may paint."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from csas_gui.project.demand import picks_for_colours
from csas_gui.project.project import Project
from csas_gui.project.wording import count, percent
from csas_gui.ui.kit.floor.colouring import by_picks
from csas_gui.ui.kit.floor.picture import FloorPicture, paint_scale_bar
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import faded, mix
from csas_gui.ui.panels.reports.pages import BODY, CENTRE, INK, RIGHT, SMALL, STRONG, Pages, Style
from sim import Layout, Plan

BAR_PITCH = 14.0

_FLOOR_MARGIN = 15.0
"""Room for the names of aisles and depots."""
_SCALE_BAR_HEIGHT = 16.0
_GROUP_GAP = 7.0
_WIDEST_NAME = 280.0
_FLOOR_SHARPNESS = 4
_FLOOR_FINENESS = 2
"""The floor's painter rules lines for a screen. On paper they are so many times finer."""
_NARROWEST_FLOOR = 200.0
_TICKS = 5


class Bar(NamedTuple):
    value: float
    text: str
    colour: QColor


class BarGroup(NamedTuple):
    name: str
    bars: Sequence[Bar]
    stressed: bool = False

    @property
    def height(self) -> float:
        return len(self.bars) * BAR_PITCH + _GROUP_GAP


def pale(colour: QColor | str) -> QColor:
    return mix(colour, INK.surface, 0.6)


def draw_bars(pages: Pages, groups: Sequence[BarGroup]) -> None:
    """Sideways bars on one scale from 0, each with its value."""
    longest = max(bar.value for group in groups for bar in group.bars) or 1
    names = min(max(pages.width_of(group.name, STRONG) for group in groups) + 14, _WIDEST_NAME)
    values = max(pages.width_of(bar.text, STRONG) for group in groups for bar in group.bars) + 8
    for group in groups:
        box = pages.block(group.height)
        style = STRONG if group.stressed else BODY
        pages.write(QRectF(0, box.top(), names - 10, box.height() - _GROUP_GAP), group.name, style)
        for place, bar in enumerate(group.bars):
            width = (box.width() - names - values) * bar.value / longest
            shape = QRectF(names, box.top() + place * BAR_PITCH, width, BAR_PITCH - 2)
            pages.panel(shape, bar.colour, radius=1.5)
            value = QRectF(shape.right() + 6, shape.top(), values - 6, shape.height())
            pages.write(value, bar.text, Style(10, bold=True) if group.stressed else SMALL)


def draw_saving_line(
    pages: Pages, box: QRectF, moves: Sequence[int], shares: Sequence[float], marked: int
) -> None:
    """The share saved against the moves done, with one point named."""
    plot = box.adjusted(44, 8, -16, -32)
    x_ticks, y_ticks = _ticks(0, max(moves), least_step=1), _ticks(min(shares), max(shares), least_step=0.001)

    def at(x: float, y: float) -> QPointF:
        up = (y - y_ticks[0]) / (y_ticks[-1] - y_ticks[0])
        return QPointF(plot.left() + plot.width() * x / max(moves), plot.bottom() - plot.height() * up)

    decimals = 0 if y_ticks[1] - y_ticks[0] > 0.009 else 1
    for tick in y_ticks:
        pages.rule(at(0, tick), at(max(moves), tick))
        text = f"{100 * tick:z.{decimals}f}%"
        pages.write(QRectF(box.left(), at(0, tick).y() - 7, 38, 14), text, Style(10, INK.muted, align=RIGHT))
    centred = Style(10, INK.muted, align=CENTRE)
    for tick in (tick for tick in x_ticks if tick <= max(moves)):
        pages.write(QRectF(at(tick, 0).x() - 30, plot.bottom() + 3, 60, 14), count(round(tick)), centred)
    pages.write(QRectF(plot.left(), plot.bottom() + 17, plot.width(), 14), "Moves done", centred)

    painter, line = pages.painter, list(map(at, moves, shares))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(faded(INK.accent, 0.1))
    painter.drawPolygon(QPolygonF([*line, at(max(moves), 0)]))
    painter.setPen(QPen(QColor(INK.accent), 2, j=Qt.PenJoinStyle.RoundJoin))
    painter.drawPolyline(line)
    painter.setBrush(QColor(INK.surface))
    painter.drawEllipse(line[marked], 3.5, 3.5)
    name = f"{count(moves[marked], 'move')}: {percent(shares[marked])}"
    width = pages.width_of(name, STRONG) + 4
    corner = QPointF(min(line[marked].x() + 6, plot.right() - width), line[marked].y() + 6)
    pages.write(QRectF(corner.x(), min(corner.y(), plot.bottom() - 16), width, 14), name, STRONG)


def floor_size(layout: Layout, room: QSizeF) -> QSizeF:
    """The largest picture within `room` that the floor fills."""
    margins = QSizeF(3 * _FLOOR_MARGIN, 2 * _FLOOR_MARGIN + _SCALE_BAR_HEIGHT)
    bounds = layout.bounds
    floor = QSizeF(max(bounds.width, 1), max(bounds.height, 1)) if bounds else QSizeF(1, 1)
    size = floor.scaled(room - margins, Qt.AspectRatioMode.KeepAspectRatio) + margins
    return size.expandedTo(QSizeF(_NARROWEST_FLOOR, 0))


def draw_floor(pages: Pages, box: QRectF, project: Project, plan: Plan) -> None:
    """The floor, with each slot coloured by how often its SKU is picked."""
    layout = project.layout
    # One sharp image: PDF viewers would blur the painter's racks, which have one pixel to a slot.
    image = QImage((box.size() * _FLOOR_SHARPNESS).toSize(), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_FLOOR_SHARPNESS / _FLOOR_FINENESS)
    image.fill(QColor(INK.floor))
    size, strip = box.size() * _FLOOR_FINENESS, _SCALE_BAR_HEIGHT * _FLOOR_FINENESS
    viewport = Viewport.fitting(
        layout.bounds, size.width(), size.height(), _FLOOR_MARGIN * _FLOOR_FINENESS, strip
    )
    picture = FloorPicture(layout, INK, by_picks(layout, plan, picks_for_colours(project.history.whole), INK))
    with QPainter(image) as painter:
        painter.setFont(pages.font(Style(8 * _FLOOR_FINENESS)))
        picture.paint(painter, viewport)
        painter.translate(0, 4 * _FLOOR_FINENESS)  # Clear of the frame.
        paint_scale_bar(painter, viewport, project.unit, INK)
    pages.painter.drawImage(box, image)
    pages.panel(box, None, INK.border, radius=0)


def draw_heat_key(pages: Pages, box: QRectF) -> None:
    left = box.left()
    for text, colours in (
        ("Rarely picked", INK.ramp),
        ("Most picked", ()),
        ("", (INK.empty_slot,)),
        ("Empty", ()),
    ):
        width = pages.width_of(text, SMALL) + 8
        pages.write(QRectF(left, box.top(), width, box.height()), text, SMALL)
        left += width
        for colour in colours:
            pages.panel(QRectF(left, box.center().y() - 4, 20, 8), colour, radius=0)
            left += 20
        left += 6


def _ticks(low: float, high: float, least_step: float) -> list[float]:
    """Round values that reach from `low` or below to `high` or above."""
    rough = max((high - low) / _TICKS, least_step)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * times for times in (1, 2, 5, 10, 20) if power * times >= rough)
    first = math.floor(low / step + 1e-9)
    return [step * index for index in range(first, max(math.ceil(high / step), first + 1) + 1)]
