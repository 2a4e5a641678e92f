"""The shift's figures in numbers: overall, or for one day, zone or picker."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from csas_gui.project import wording
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import column, label
from csas_gui.ui.workspaces.replay.chooser import Chooser
from csas_gui.ui.workspaces.replay.side_table import SideTable
from csas_gui.ui.workspaces.replay.study import Study
from sim import ShiftFigures, Work

_WALKING_ONLY = "No time per pick is set, so hours and picks an hour leave out the picking itself."


class FiguresPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._study: Study | None = None
        self._unit: Unit = "m"
        self._scopes: list[Callable[[ShiftFigures], Work]] = []
        self.scope = Chooser(
            "Whose figures to show", "All pickers, the day being replayed, or one zone or picker"
        )
        self.scope.ignore_width_of_items()
        self.scope.currentIndexChanged.connect(self._fill)
        self.table = SideTable("Figures of the shift", first_share=0.37)
        self.note = label(role="muted", wrap=True)
        self.setLayout(column(self.scope, self.table, self.note, gap=6))
        self.setContentsMargins(0, spacing.SMALL, 0, 0)

    def show_study(self, study: Study | None, unit: Unit, day: int) -> None:
        self._study, self._unit = study, unit
        scopes = _scopes(study, day) if study else []
        self._scopes = [choose for _, choose in scopes]
        with QSignalBlocker(self.scope):
            chosen = self.scope.currentIndex()
            self.scope.clear()
            self.scope.addItems([name for name, _ in scopes])
            self.scope.setCurrentIndex(chosen if 0 <= chosen < len(scopes) else 0)
        self.scope.setEnabled(study is not None)
        self._fill()

    def _fill(self) -> None:
        study = self._study
        self.table.start([side.name for side in study.sides] if study else [])
        if study is None:
            return
        figures = [side.figures for side in study.sides]
        works = [self._scopes[self.scope.currentIndex()](each) for each in figures]
        is_overall = works[0] is figures[0].overall
        columns = [self._work_rows(work) for work in works]
        if is_overall:
            columns = [_overall_rows(each) | rows for each, rows in zip(figures, columns, strict=True)]
        for name in columns[0]:
            self.table.add_row([name, *(rows[name] for rows in columns)], _TIPS.get(name, ""))
        left_out = study.shift.trips.unslotted_lines
        unslotted = (
            f" {wording.count(left_out, 'pick')} left out, since their SKUs have no slot." if left_out else ""
        )
        walking_only = "" if study.shift.settings.pick_seconds else _WALKING_ONLY
        unpriced = (
            "" if study.shift.settings.wage else " Set the wage in the shift settings (S) to see the cost."
        )
        self.note.setText(f"{walking_only}{unpriced}{unslotted}".strip())

    def _work_rows(self, work: Work) -> dict[str, str]:
        return {
            "Distance": wording.length(work.distance, self._unit),
            "Trips": wording.count(work.trips),
            "Picks an hour": f"{work.picks_per_hour:,.1f}",
            "Utilization": wording.percent(work.utilization),
            "Busy": _time(work.busy_seconds),
            "Idle": _time(work.idle_seconds),
            "Time to finish": _time(work.finish_seconds),
            "Days over shift": wording.count(work.days_over_shift),
            "A part waits": _time(work.wait_seconds),
        }


_TIPS = {
    "Hours a year": "Busy hours of all pickers. Needs dates, or orders a day in the shift settings.",
    "Cost a year": "Hours a year times the wage in the shift settings.",
    "Busiest picker": "The mean busy time a day of the picker who has the most.",
    "An order waits": "From a split order's first part coming back to its last, on average.",
    "Picks an hour": "Per picker and busy hour.",
    "Utilization": "Busy time ÷ (busy + idle time).",
    "Busy": "Walking, picking and handing over, summed over pickers and days.",
    "Idle": "Time without a trip until the day's last picker is back, summed over pickers and days.",
    "Time to finish": "When the last trip ends, on the mean day.",
    "Days over shift": "Days on which the last trip ends after the shift does.",
    "A part waits": "How long one zone's part of a split order lies at the depot until all are in.",
}


def _time(seconds: float) -> str:
    """Minutes are noise beside hundreds of hours, and would not fit."""
    return wording.duration(seconds) if seconds < 100 * 3600 else f"{seconds / 3600:,.0f} h"


def _overall_rows(figures: ShiftFigures) -> dict[str, str]:
    def whole(number: float | None) -> str:
        return wording.count(None if number is None else round(number))

    return {
        "Hours a year": whole(figures.hours_per_year),
        "Cost a year": whole(figures.cost_per_year),
        "Busiest picker": _time(figures.busiest_picker_seconds),
        "An order waits": _time(figures.mean_wait_seconds),
    }


def _scopes(study: Study, day: int) -> list[tuple[str, Callable[[ShiftFigures], Work]]]:
    def row_of(group: str, index: int) -> Callable[[ShiftFigures], Work]:
        return lambda figures: getattr(figures, group)[index]

    shift, zones = study.shift, study.layout.zones
    in_teams = [picker for picker, zone in enumerate(shift.picker_zone) if zones[zone].pickers > 1]
    return [
        (f"All pickers, {wording.count(shift.day_count, 'day')}", lambda figures: figures.overall),
        (f"All pickers, {study.day_names[day]}", row_of("days", day)),
        *((f"Zone {zone.id}", row_of("zones", index)) for index, zone in enumerate(zones)),
        *((f"Picker {shift.picker_name(picker)}", row_of("pickers", picker)) for picker in in_teams),
    ]
