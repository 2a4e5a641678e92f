"""What an axis measures, and the scale that is drawn for it."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QApplication

from csas_gui.project import wording
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.theme import theme
from sim.arrays import Floats

_EPOCH = date(1970, 1, 1)
_DAY_STEPS = (1, 2, 7, 14, 28, 56, 91, 182)
_WIDEST_NAME = 170
_FINEST_DECIMAL = 8


@dataclass(frozen=True)
class Axis:
    """Values go in as the program holds them (metres, shares, seconds) and are shown divided by `per`."""

    title: str = ""
    suffix: str = ""
    """Follows each value, such as '%' or ' km'."""
    per: float = 1.0
    decimals: int = 1
    """Of a value that is read out. With none, ticks too are whole numbers."""
    dated: bool = False
    most: float = math.inf
    """No tick stands above this, though the chart may need room there."""

    @classmethod
    def count(cls, title: str = "") -> "Axis":
        return cls(title, decimals=0)

    @classmethod
    def percent(cls, title: str = "") -> "Axis":
        """For shares, where 1 is 100%."""
        return cls(title, "%", 0.01)

    @classmethod
    def length(cls, title: str, unit: Unit, longest: float) -> "Axis":
        """For metres, in the unit that suits the longest of them."""
        name, size = wording.LONG_UNIT[unit]
        if longest < 2 * size:
            name, size = unit, wording.METRES_PER[unit]
        return cls(title, f" {name}", size)

    @classmethod
    def dates(cls, title: str = "") -> "Axis":
        """For days since 1 January 1970, which is what numpy's datetime64[D] counts."""
        return cls(title, decimals=0, dated=True)

    def denoised(self, values: Floats) -> Floats:
        """Without errors of rounding, which a chart of nothing else would stretch to its full height."""
        return (values / self.per).round(_FINEST_DECIMAL) * self.per

    def text(self, value: float, decimals: int | None = None) -> str:
        if not math.isfinite(value):
            return wording.MISSING
        if self.dated:
            day = _EPOCH + timedelta(days=round(value))
            return f"{day.day} {day:%b %Y}"
        decimals = self.decimals if decimals is None else decimals
        return wording.typeset(f"{value / self.per:z,.{decimals}f}") + self.suffix


class Scale(pg.AxisItem):
    """One level of round ticks, or a name per category. Ticks thin out as room runs short."""

    def __init__(self, orientation: str) -> None:
        self._axis = Axis()
        self._names: Sequence[str] | None = None
        super().__init__(orientation, maxTickLength=0)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickTextOffset=spacing.TINY + 2, hideOverlappingLabels=False, maxTextLevel=0)

    def measure(self, axis: Axis, *, grid: bool) -> None:
        self._dress(axis, None, grid)

    def name(self, names: Sequence[str], title: str = "") -> None:
        """Put the names at 0, 1, 2 and so on."""
        self._dress(Axis(title), names, False)

    def fit(self, low: float, high: float) -> None:
        """Make an upright scale as wide as its labels. pyqtgraph would learn that only while painting."""
        ((step, values),) = self.tickValues(low, high, 1000)
        widest = max(map(_metrics().horizontalAdvance, self.tickStrings(values, 1, step)), default=0)
        self.setWidth(
            widest + spacing.MEDIUM + (_metrics().height() + spacing.TINY if self._axis.title else 0)
        )

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        low, high = sorted((low, high))
        step = self._step(max((high - low) * self._room(low, high) / max(pixels, 1), 1e-12))
        origin = 4 if self._axis.dated else 0  # 5 January 1970 was a Monday.
        first, last = math.ceil((low - origin) / step - 1e-9), math.floor((high - origin) / step + 1e-9)
        values = [origin + index * step for index in range(first, last + 1)]
        values = [value for value in values if value <= self._axis.most + step * 1e-9]
        if self._names is not None:
            values = [value for value in values if 0 <= value < len(self._names)]
        return [(step, values)]

    def tickStrings(self, values: list[float], _scale: float, step: float) -> list[str]:
        if self._names is not None:
            return [self._shortened(self._names[round(value)]) for value in values]
        decimals = max(0, math.ceil(-math.log10(step / self._axis.per) - 1e-9))
        return [self._axis.text(value, decimals) for value in values]

    def boundingRect(self) -> QRectF:
        """pyqtgraph drops a label that reaches past this, such as the 0 at an end."""
        return super().boundingRect().adjusted(-_WIDEST_NAME, -spacing.LARGE, _WIDEST_NAME, spacing.LARGE)

    def generateDrawSpecs(self, painter: Any) -> Any:
        """Move a label at either end inwards, where the chart's edge would cut it."""
        specs = super().generateDrawSpecs(painter)
        if specs and self.orientation == "bottom":
            for box, _, _ in specs[2]:
                box.moveRight(min(box.right(), self.width() + spacing.MEDIUM))
        return specs

    def _dress(self, axis: Axis, names: Sequence[str] | None, grid: bool) -> None:
        self._axis, self._names = axis, names
        self.setPen(pg.mkPen(theme().border if self.orientation == "bottom" or names else None))
        self.setTickPen(pg.mkPen(theme().border))
        self.setTextPen(theme().muted if names is None else theme().text)
        self.setGrid(140 if grid else False)
        self.setLabel(html.escape(axis.title) or None, color=theme().muted)
        if self.orientation == "bottom":
            self.setHeight((_metrics().height() + spacing.TINY) * (2 if axis.title else 1) + 2)

    def _room(self, low: float, high: float) -> float:
        """The pixels that a label needs along the axis."""
        if self.orientation == "left":
            return _metrics().height() * (2.0 if self._names is None else 0.85)
        if self._names is None:
            return (
                max(_metrics().horizontalAdvance(self._axis.text(end)) for end in (low, high)) + spacing.LARGE
            )
        widest = max(map(_metrics().horizontalAdvance, self._names), default=0)
        return min(widest, 5 * _metrics().averageCharWidth()) + spacing.TINY

    def _step(self, least: float) -> float:
        if self._names is not None:
            return math.ceil(least)
        if self._axis.dated:
            return next((days for days in _DAY_STEPS if days >= least), 364 * math.ceil(least / 364))
        least = max(least / self._axis.per, 0 if self._axis.decimals else 1)
        power = 10.0 ** math.floor(math.log10(least))
        return self._axis.per * next(power * times for times in (1, 2, 5, 10, 20) if power * times >= least)

    def _shortened(self, name: str) -> str:
        room = _WIDEST_NAME
        if self.orientation == "bottom":
            each = self.width() / max(len(self._names or ()), 1)
            room = int(max(each - spacing.TINY, self._room(0, 0)))
        return _metrics().elidedText(" ".join(name.split()), Qt.TextElideMode.ElideMiddle, room)


def _metrics() -> QFontMetrics:
    return QFontMetrics(QApplication.font())
