"""Fields for exact values. Showing a value emits nothing; only what the planner enters does."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import QLocale, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QGridLayout, QLineEdit, QSizePolicy, QWidget

from csas_gui.project.floor_edits.arranging import tidy
from csas_gui.project.project import Unit
from csas_gui.project.wording import METRES_PER
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import label, plain_tip
from sim.layout import MAX_LENGTH

Value = TypeVar("Value")

UNITS: dict[Unit, str] = {"m": "Metres", "ft": "Feet"}
RACK_SIDES = {("L", "R"): "On both sides", ("L",): "On the left", ("R",): "On the right"}
MOST_BAYS, MOST_LEVELS, MOST_POSITIONS = 9_999, 99, 999

_NARROWEST = 56


def shared(values: Iterable[Value]) -> Value | None:
    """The value that all have, or None where they differ."""
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


class NumberField(QDoubleSpinBox):
    """A whole number. It stays empty while it stands for things whose values differ."""

    entered = Signal(object)

    def __init__(self, name: str, low: float, high: float, value: float | None = None, tip: str = "") -> None:
        super().__init__()
        self._blank = self._overtyped = self._legible = False
        _introduce(self, name, tip)
        self.setDecimals(0)
        self.setRange(low, high)
        self.setValue(low if value is None else value)
        self.setKeyboardTracking(False)
        self.valueChanged.connect(self._enter)
        self.lineEdit().textEdited.connect(self._note_typing)
        self.editingFinished.connect(self._finish_typing)

    @property
    def number(self) -> Any:
        return round(self.value())

    def show_value(self, value: float | None) -> None:
        self._blank, self._overtyped = value is None, False
        with QSignalBlocker(self):
            self.setValue(self.value() if value is None else value)

    def textFromValue(self, value: float) -> str:
        locale = self.locale()
        locale.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
        shortest = QLocale.FloatingPointPrecisionOption.FloatingPointShortest.value
        return "" if self._blank else locale.toString(float(value), "f", shortest)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling a panel must not change the fields that pass under the pointer."""
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

    def _note_typing(self) -> None:
        self._overtyped = self._overtyped or self._blank
        self._blank, self._legible = False, self.hasAcceptableInput()

    def _finish_typing(self) -> None:
        # A blank field keeps a hidden value, and typing just that one signals no change.
        if self._overtyped and self._legible:
            self._enter()
        elif self._overtyped:
            self.show_value(None)

    def _enter(self) -> None:
        self._blank = self._overtyped = False
        self.entered.emit(self.number)


class LengthField(NumberField):
    """Takes and gives metres, and shows them in the planner's unit."""

    def __init__(self, name: str, low: float = -MAX_LENGTH, metres: float = 0.0, tip: str = "") -> None:
        super().__init__(name, low, MAX_LENGTH, tip=tip)
        self._low = low
        self._metres = metres
        self._shown: float | None = None
        with QSignalBlocker(self):
            self.setDecimals(3)
        self.show_length(metres, "m")

    @property
    def number(self) -> float:
        untouched = self.value() == self._shown  # Then its rounding must not creep into the length.
        return self._metres if untouched else max(self._low, tidy(self.value() * METRES_PER[self._unit]))

    def show_length(self, metres: float | None, unit: Unit) -> None:
        self._unit = unit
        with QSignalBlocker(self):
            self.setSuffix("" if metres is None else f" {unit}")
            self.setSingleStep(0.1 if unit == "m" else 0.5)
            self.setRange(self._low / METRES_PER[unit], MAX_LENGTH / METRES_PER[unit])
        self.show_value(None if metres is None else metres / METRES_PER[unit])
        self._metres, self._shown = (0.0, None) if metres is None else (metres, self.value())


class ChoiceField(QComboBox):
    entered = Signal(object)

    def __init__(self, name: str, choices: Mapping[Any, str] | None = None, tip: str = "") -> None:
        super().__init__()
        self._values: list[Any] = []
        _introduce(self, name, tip)
        self.offer(choices or {}, next(iter(choices or {}), None))
        self.activated.connect(self._enter)

    @property
    def choice(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def offer(self, choices: Mapping[Any, str], value: object) -> None:
        self._values = list(choices)
        if [self.itemText(index) for index in range(self.count())] != list(choices.values()):
            self.clear()
            self.addItems(list(choices.values()))
        self.show_value(value)

    def show_value(self, value: object) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _enter(self) -> None:
        self.entered.emit(self.choice)


class NameField(QLineEdit):
    entered = Signal(object)

    def __init__(self, name: str, tip: str = "") -> None:
        super().__init__()
        _introduce(self, name, tip)
        self.editingFinished.connect(self._enter)

    def _enter(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.text())


def field_grid(*rows: tuple[str | QWidget, ...]) -> QGridLayout:
    """Rows of a caption and two fields, or one that takes the room of both. Text stands for a label."""
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setHorizontalSpacing(spacing.SMALL)
    grid.setVerticalSpacing(spacing.TINY)
    for number, cells in enumerate(rows):
        for place, cell in enumerate(cells):
            widget = label(cell, "muted") if isinstance(cell, str) else cell
            if place:
                widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            grid.addWidget(widget, number, place, 1, 3 - place if place == len(cells) - 1 else 1)
    grid.setColumnStretch(1, 1)
    grid.setColumnStretch(2, 1)
    return grid


def _introduce(field: QWidget, name: str, tip: str) -> None:
    field.setAccessibleName(name)
    field.setToolTip(plain_tip(tip or name))
    field.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    field.setMinimumWidth(_NARROWEST)
