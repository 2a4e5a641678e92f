"""The shift's settings and the pickers of each zone, edited as one undo step."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from csas_gui.project.project import Project
from csas_gui.project.wording import METRES_PER
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.swatch import swatch
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import column, framed, label, plain_tip, restyle, row, scrolled
from sim import InputError, ShiftSettings
from sim.layout import MAX_PICKERS
from sim.shelves import has_shelves

_RELEASES = {
    "day": ("By day", "A day's orders are there at its start. Pickers who finish early are idle."),
    "order": (
        "By order",
        "The zones start an order or a cart together, and the next when the slowest is back. A zone's "
        "pickers take turns, so more of them do not shorten the day.",
    ),
}


def edit_shift(document: Document, parent: QWidget | None) -> None:
    dialog = ShiftDialog(document.project, parent)
    if dialog.exec():
        # A run may have ended meanwhile, so the changes go onto the project as it is now.
        document.edit("Change the shift", dialog.applied_to(document.project))
    dialog.deleteLater()


class ShiftDialog(QDialog):
    def __init__(self, project: Project, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shift settings")
        self._shift, self._metres = project.shift, METRES_PER[project.unit]
        self.fields: dict[str, QDoubleSpinBox] = {}
        self.teams: dict[str, QSpinBox] = {}
        self._first_shown: dict[str, float] = {}
        self.release = QComboBox()
        for release, (name, _) in _RELEASES.items():
            self.release.addItem(name, release)
        self.release.setCurrentIndex(self.release.findData(project.shift.release))
        self.message = label(wrap=True)
        self.message.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.addButton(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        sides = row(
            column(label("Work", "heading"), self._settings_form(project), None),
            column(label("Pickers per zone", "heading"), scrolled(self._teams_form(project))),
            gap=spacing.HUGE,
        )
        self.setLayout(column(sides, self.message, buttons, margin=spacing.LARGE, gap=spacing.MEDIUM))
        self.setMinimumWidth(580)
        self.release.currentIndexChanged.connect(self._check)
        self.fields["speed"].setFocus()
        self._check()

    def settings(self) -> ShiftSettings:
        """Fields that were left alone keep their value, which may have more digits than they show."""
        changes: dict[str, Any] = {"release": self.release.currentData()}
        for name, field in self.fields.items():
            value = field.value()
            if value == self._first_shown[name]:
                continue
            if field.specialValueText() and not value:
                changes[name] = None
            elif name == "speed":
                changes[name] = value * self._metres
            else:
                changes[name] = value if field.decimals() else int(value)
        return replace(self._shift, **changes)

    def applied_to(self, project: Project) -> Project:
        zones = tuple(replace(zone, pickers=self.teams[zone.id].value()) for zone in project.layout.zones)
        if zones != project.layout.zones:
            project = project.with_layout(replace(project.layout, zones=zones))
        return replace(project, shift=self.settings())

    def _settings_form(self, project: Project) -> QFormLayout:
        form = QFormLayout()
        form.setHorizontalSpacing(spacing.MEDIUM)

        def add(
            name: str, text: str, tip: str, most: float, decimals: int, suffix: str = ""
        ) -> QDoubleSpinBox:
            value = (getattr(project.shift, name) or 0) / (self._metres if name == "speed" else 1)
            field = QDoubleSpinBox(decimals=decimals, maximum=max(most, value), suffix=suffix)
            field.setValue(value)
            field.setToolTip(plain_tip(tip))
            field.setAccessibleName(text.replace("&", ""))
            field.valueChanged.connect(self._check)
            self.fields[name], self._first_shown[name] = field, field.value()
            form.addRow(text, field)
            return field

        speed = add("speed", "Walking &speed", "A brisk walk is 1.4 m/s.", 100, 2, f" {project.unit}/s")
        speed.setSingleStep(0.1)
        add("pick_seconds", "Time per &pick", "Standing at a slot, for each order line.", 3600, 1, " s")
        add("depot_seconds", "Time at the &depot", "Handing over, once for each trip.", 3600, 1, " s")
        if has_shelves(project.layout):
            add(
                "refill_seconds",
                "Time per re&fill",
                "Bringing stock to a slot that has run empty.",
                3600,
                0,
                " s",
            )
        add("shift_hours", "Shift &length", "Days that take longer count as over the shift.", 24, 2, " h")
        form.addRow("&Release work", self.release)
        per_day = add("orders_per_day", "Orders &a day", "Cuts orders without dates into days.", 10**7, 0)
        dated = project.fitted.days is not None and project.history.whole.days is not None
        per_day.setSpecialValueText("From the dates" if dated else "One long day")
        per_day.setEnabled(not dated)
        wage = add("wage", "&Wage an hour", "Per picker, in your own currency.", 10**6, 2)
        wage.setSpecialValueText("Not set")
        add("days_per_year", "Working days a &year", "Turns the mean day into a year.", 366, 0)
        return form

    def _teams_form(self, project: Project) -> QWidget:
        form = QFormLayout()
        form.setContentsMargins(0, 0, spacing.TINY, 0)
        for index, zone in enumerate(project.layout.zones):
            team = self.teams[zone.id] = QSpinBox(minimum=1, maximum=MAX_PICKERS, value=zone.pickers)
            team.setAccessibleName(f"Pickers in zone {zone.id}")
            dot = label()
            dot.setPixmap(swatch(theme().category(index)).pixmap(spacing.MEDIUM))
            name = self.fontMetrics().elidedText(f"Zone {zone.id}", Qt.TextElideMode.ElideRight, 130)
            form.addRow(framed(row(dot, label(name), None)), team)
        if not project.layout.zones:
            form.addRow(label("There are no zones yet. Draw them in Layout.", "muted", wrap=True))
        return framed(form)

    def _check(self) -> None:
        try:
            text, valid = _RELEASES[self.settings().release][1], True
        except InputError as error:
            text, valid = str(error), False
        self.message.setText(text)
        restyle(self.message, "role", "" if valid else "bad")
        self.ok.setEnabled(valid)
