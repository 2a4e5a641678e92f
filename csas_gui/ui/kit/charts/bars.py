"""Bars, side by side or stacked, for a few figures of each category."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QRegion

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts.axes import Axis
from csas_gui.ui.kit.charts.chart import Chart, Spot
from csas_gui.ui.kit.charts.heading import KeyEntry
from csas_gui.ui.kit.charts.inks import Ink, colour_of
from csas_gui.ui.kit.charts.overlay import Reference, write
from csas_gui.ui.kit.theme import faded, theme
from sim.arrays import Floats

_FILLED = 0.76
"""The share of a category's room that its bars take."""
_MOST_ROOM = 40
"""Pixels for each bar of a category, so that one or two do not become slabs."""
_MOST_ROOM_FOR_VALUES = 0.4


@dataclass(frozen=True, eq=False)
class Bars:
    """One bar for each category. A value of None or NaN leaves a gap."""

    name: str
    """For the key and the readout. A chart's only series needs none."""
    values: Sequence[float | None] | Floats
    ink: Ink = "accent"
    inks: Sequence[Ink] | None = None
    """One for each category, such as `range(len(layout.zones))`. The key still shows `ink`."""


class BarChart(Chart):
    """Upright bars, or with `sideways` set, one row to a category, which suits long names."""

    clicked = Signal(int)
    """The index of a category."""

    sideways = False
    _categories: Sequence[str] = ()

    def show_bars(
        self,
        categories: Sequence[str],
        series: Sequence[Bars],
        axis: Axis,
        *,
        category_title: str = "",
        stacked: bool = False,
        references: Sequence[Reference] = (),
        selected: int | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        """Replace the data. `selected` highlights a category, and `notes` adds to each one's readout."""
        if not len(categories) or not series:
            self.show_hint()
            return
        self._categories, self._series, self._axis = categories, series, axis
        self._category_title, self._stacked, self._references = category_title, stacked, references
        self._selected, self._notes = selected if selected in range(len(categories)) else None, notes
        self._values = axis.denoised(np.array([bars.values for bars in series], dtype=float))
        lengths = np.nan_to_num(self._values, posinf=0, neginf=0)
        self._ends = lengths.cumsum(axis=0) if stacked else lengths
        self._starts = self._ends - lengths
        self._present()

    @property
    def _thickness(self) -> float:
        return _FILLED / (1 if self._stacked else len(self._series))

    @property
    def _length(self) -> float:
        """The pixels along which the categories lie."""
        return max(self._view.height() if self.sideways else self._view.width(), 1)

    @property
    def _room(self) -> float:
        """The pixels of one category."""
        most = _MOST_ROOM * _FILLED / self._thickness * (1 if self.sideways else 2)
        return min(self._length / len(self._categories), most)

    def _places(self, series: int) -> Floats:
        shift = 0.0 if self._stacked else (series + 0.5) * self._thickness - _FILLED / 2
        return np.arange(len(self._categories)) + shift

    def _point(self, place: float, value: float) -> QPointF:
        return QPointF(value, place) if self.sideways else QPointF(place, value)

    def _draw(self) -> None:
        key = [KeyEntry(bars.name, bars.ink) for bars in self._series]
        self._heading.show_key(key + [reference.key_entry for reference in self._references])
        names, values = (self._left, self._bottom) if self.sideways else (self._bottom, self._left)
        names.name(self._categories, self._category_title)
        values.measure(self._axis, grid=True)
        across, along, thickness = ("y", "x", "height") if self.sideways else ("x", "y", "width")
        for index, bars in enumerate(self._series):
            shape = {
                across: self._places(index),
                thickness: self._thickness * 0.94,
                f"{along}0": self._starts[index],
                f"{along}1": self._ends[index],
            }
            brushes = [colour_of(ink) for ink in bars.inks or [bars.ink] * len(self._categories)]
            self._view.addItem(pg.BarGraphItem(**shape, brushes=brushes, pen=pg.mkPen(None)))

    def _frame(self) -> None:
        reached = [0.0, self._ends.min(), self._ends.max(), *(line.value for line in self._references)]
        low, high = min(reached), max(reached)
        captions = self._captions()
        below = self._share_for([text for _, value, text in captions if value < 0]) if low < 0 else 0.0
        above = self._share_for([text for _, value, text in captions if value >= 0])
        whole = (high - low or self._axis.per) / (1 - below - above)
        across, along = "yx" if self.sideways else "xy"
        spare = (self._length / self._room - len(self._categories)) / 2
        ranges = {
            f"{along}Range": (low - whole * below, low + whole * (1 - below)),
            f"{across}Range": (-0.5 - spare, len(self._categories) - 0.5 + spare),
        }
        self._view.invertY(self.sideways)
        self._view.setRange(**ranges, padding=0)

    def _share_for(self, captions: list[str]) -> float:
        """The share of the value axis that these captions need, beyond the longest bar."""
        metrics = self.fontMetrics()
        needs = [metrics.horizontalAdvance(text) if self.sideways else metrics.height() for text in captions]
        length = self._view.width() if self.sideways else self._view.height()
        return min((max(needs, default=0) + spacing.SMALL) / max(length, 1), _MOST_ROOM_FOR_VALUES)

    def _draw_under(self, painter: QPainter) -> None:
        if self._selected is not None:
            painter.fillRect(self._strip(self._selected), faded(theme().accent, 0.14))
        if self._spot:
            painter.fillRect(self._strip(self._spot[1]), faded(theme().text, 0.07))

    def _draw_over(self, painter: QPainter) -> None:
        captions = [(self._caption_box(*caption), caption[2]) for caption in self._captions()]
        clear = QRegion(self._view.rect().toAlignedRect())
        for box, text in captions:
            write(painter, box.center(), Qt.AlignmentFlag.AlignCenter, text, "text")
            clear -= QRegion(box.toAlignedRect())
        painter.setClipRegion(clear, Qt.ClipOperation.IntersectClip)
        for reference in self._references:
            reference.draw(painter, self._view, upright=self.sideways)

    def _captions(self) -> list[tuple[float, float, str]]:
        """The place, value and text of the figures at the bars' ends: one to a bar, one to a row, or none."""
        if self._stacked:
            return []
        metrics, room = self.fontMetrics(), self._room
        each: list[tuple[float, float, str]] = [
            (float(self._places(series)[category]), float(value), self._axis.text(float(value)))
            for (series, category), value in np.ndenumerate(self._values)
            if np.isfinite(value)
        ]
        if not self.sideways:
            widest = max((metrics.horizontalAdvance(text) for _, _, text in each), default=0)
            return each if room * (self._thickness if len(self._series) > 1 else 0.95) >= widest else []
        if room * self._thickness < metrics.ascent() - 1:
            each = self._row_captions() if room >= metrics.ascent() - 1 else []
        return each if self._share_for([text for _, _, text in each]) < _MOST_ROOM_FOR_VALUES else []

    def _row_captions(self) -> list[tuple[float, float, str]]:
        return [
            (category, max(self._ends[:, category].max(), 0), " / ".join(map(self._axis.text, values)))
            for category, values in enumerate(self._values.T)
        ]

    def _caption_box(self, place: float, value: float, text: str) -> QRectF:
        box = QRectF(0, 0, self.fontMetrics().horizontalAdvance(text), self.fontMetrics().height())
        outwards = (
            QPointF(box.width() / 2 + spacing.TINY, 0) if self.sideways else QPointF(0, -box.height() / 2)
        )
        end = self._view.mapFromView(self._point(place, value))
        box.moveCenter(end + outwards if value >= 0 else end - outwards)
        return box

    def _strip(self, category: int) -> QRectF:
        """A category's room, in pixels."""
        start, end = (self._view.mapFromView(self._point(category + edge, 0)) for edge in (-0.5, 0.5))
        if self.sideways:
            return QRectF(0, start.y(), self._view.width(), end.y() - start.y())
        return QRectF(start.x(), 0, end.x() - start.x(), self._view.height())

    def _spot_at(self, point: QPointF) -> Spot | None:
        category = round(point.y() if self.sideways else point.x())
        return (0, category) if 0 <= category < len(self._categories) else None

    def _anchor(self, spot: Spot) -> QPointF:
        return self._point(spot[1], self._ends[:, spot[1]].max())

    def _describe(self, spot: Spot) -> str:
        category = spot[1]
        lines = [f"{self._category_title} {self._categories[category]}".strip()]
        for bars, value in zip(self._series, self._values[:, category], strict=True):
            lines.append(f"{bars.name or self._axis.title or self.title}: {self._axis.text(value)}")
        return "\n".join([*lines, *filter(None, self._notes[category : category + 1])])

    def _first_spot(self) -> Spot:
        return 0, self._selected or 0

    def _step(self, spot: Spot, right: int, down: int) -> Spot:
        return 0, min(max(spot[1] + right + down, 0), len(self._categories) - 1)

    def _choose(self, spot: Spot) -> None:
        self.clicked.emit(spot[1])
