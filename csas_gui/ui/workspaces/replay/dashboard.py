"""The shift's charts, by zone, picker or day."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts import Axis, BarChart, Bars, Ink, Pale, Reference
from csas_gui.ui.kit.widgets import column, framed, scrolled
from csas_gui.ui.workspaces.replay.chooser import Chooser
from csas_gui.ui.workspaces.replay.study import Study
from sim import Work
from sim.arrays import Floats

_CHARTS = {
    "distance": ("Distance", "Walked on the mean day."),
    "utilization": ("Utilization", "Busy time, as a share of the time until the day's last picker is back."),
    "idle_seconds": (
        "Idle time",
        "Time without a trip until the day's last picker is back, summed over pickers.",
    ),
    "finish_seconds": ("Time to finish", "When the last trip ends."),
}
_SUMMED_OVER_DAYS = "distance", "idle_seconds"
_CHART_HEIGHT = 150
_MOST_BARS = 400


class Dashboard(QWidget):
    day_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._study: Study | None = None
        self._unit: Unit = "m"
        self._day = 0
        self.grouping = Chooser("Group the charts", "What each bar stands for")
        for text, group in (("By zone", "zones"), ("By picker", "pickers"), ("By day", "days")):
            self.grouping.addItem(text if group == "days" else f"{text}, on the mean day", group)
        self.grouping.currentIndexChanged.connect(self._draw)
        hint = "Import a floor plan and orders to see this."
        self.charts = {name: BarChart(title, hint, tip) for name, (title, tip) in _CHARTS.items()}
        for chart in self.charts.values():
            chart.setMinimumHeight(_CHART_HEIGHT)
            chart.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            chart.clicked.connect(self._choose)
        self.setLayout(column(self.grouping, scrolled(framed(column(*self.charts.values())))))
        self.setContentsMargins(0, spacing.SMALL, 0, 0)

    def show_study(self, study: Study | None, unit: Unit, day: int) -> None:
        self._study, self._unit, self._day = study, unit, day
        self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    @property
    def _by_day(self) -> bool:
        return bool(self.grouping.currentData() == "days")

    def _shown(self, count: int) -> slice:
        """More bars than pixels say nothing, so a long history shows the days around the chosen one."""
        if not self._by_day:
            return slice(0, count)
        first = max(min(self._day - _MOST_BARS // 2, count - _MOST_BARS), 0)
        return slice(first, first + _MOST_BARS)

    def _draw(self) -> None:
        if not self.isVisible():
            return
        study = self._study
        if study is None:
            for chart in self.charts.values():
                chart.show_hint()
            return
        names, zones = self._categories(study)
        shown = self._shown(len(names))
        rows = [getattr(side.figures, self.grouping.currentData())[shown] for side in study.sides]
        for figure, chart in self.charts.items():
            values = [self._values(study, own, figure) for own in rows]
            series = [
                _bars(side.name, own, zones, pale=side is not study.sides[-1])
                for side, own in zip(study.sides, values, strict=True)
            ]
            has_limit = figure == "finish_seconds" and study.shift.has_real_days
            limit = study.shift.settings.shift_hours * 3600
            chart.clickable = self._by_day
            chart.show_bars(
                names[shown],
                series,
                self._axis(figure, float(np.max(values))),
                category_title="" if self._by_day else "Zone",
                references=[Reference("Shift", limit, "bad")]
                if has_limit and np.max(values) > limit / 2
                else [],
                selected=self._day - shown.start if self._by_day else None,
            )

    def _categories(self, study: Study) -> tuple[Sequence[str], Sequence[int] | None]:
        """Each bar's name, and its zone."""
        if self._by_day:
            return study.day_names, None
        if self.grouping.currentData() == "zones":
            return [zone.id for zone in study.layout.zones], range(len(study.layout.zones))
        zones = study.shift.picker_zone.tolist()
        return [study.shift.picker_name(picker) for picker in range(len(zones))], zones

    def _values(self, study: Study, rows: Sequence[Work], figure: str) -> Floats:
        days = study.sides[0].figures.full_days if figure in _SUMMED_OVER_DAYS and not self._by_day else 1
        return np.array([getattr(row, figure) for row in rows]) / days

    def _axis(self, figure: str, largest: float) -> Axis:
        if figure == "distance":
            return Axis.length("", self._unit, largest)
        if figure == "utilization":
            return Axis.percent()
        return Axis("", " h", 3600) if largest >= 7200 else Axis("", " min", 60)

    def _choose(self, bar: int) -> None:
        if self._study and self._by_day:
            self.day_chosen.emit(self._shown(self._study.shift.day_count).start + bar)


def _bars(name: str, values: Floats, zones: Sequence[int] | None, pale: bool) -> Bars:
    def ink(colour: int | str) -> Ink:
        return Pale(colour) if pale else colour

    if zones is None:
        return Bars(name, values, ink("accent"))
    return Bars(name, values, ink("muted"), [ink(zone) for zone in zones])
