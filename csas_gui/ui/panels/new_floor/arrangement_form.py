"""The questions that every new floor needs answered: cross aisles, zones and dimensions."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from csas_gui.project.floor_edits.grid import Arrangement
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import UNITS, ChoiceField, LengthField, NumberField, field_grid
from csas_gui.ui.kit.widgets import check_box, column, label
from sim.layout import MAX_AISLES

DIMENSIONS = {
    "bay_width": ("Bay width", 0.01, "The length of one bay, along the aisle"),
    "rack_depth": ("Rack depth", 0.01, "From the walkway to the back of the rack"),
    "width": ("Walkway", 0.01, "The clear width between the racks"),
    "setback": ("Setback", 0.0, "From the middle of the cross aisle to the first bay"),
}
"""The caption, least value and tooltip of each of an aisle's lengths."""

AS_MEASURED = "As the coordinates say"

_FAR_ENDS = {False: "Dead ends", True: "Rear cross aisle"}
_MIDDLE_AISLES = {0: "No cross aisle", 1: "One cross aisle", 2: "Two cross aisles", 3: "Three cross aisles"}
_CAPTION_WIDTH = 90
_TYPICAL = "These are typical values. Until you enter or confirm yours, results mark them as assumed."
_MEASURED = "Taken from the coordinates in your table."


class ArrangementForm(QWidget):
    changed = Signal()

    def __init__(self, unit: Unit) -> None:
        super().__init__()
        self.rear = ChoiceField("Far end", _FAR_ENDS, "Whether pickers can leave an aisle at its far end")
        self.middle = ChoiceField("Midway", _MIDDLE_AISLES, "Gaps in the racks, evenly spaced")
        self.cross_width = LengthField(
            "Width", 0.01, Arrangement.cross_width, "Of the rear and middle cross aisles"
        )
        self.zones = NumberField(
            "Zones", 1, MAX_AISLES, tip="The aisles are shared out evenly among the zones"
        )
        self.unit = ChoiceField("Unit", UNITS)
        self.lengths = {
            name: LengthField(caption, low, getattr(Arrangement, name), tip)
            for name, (caption, low, tip) in DIMENSIONS.items()
        }
        self.confirmed = check_box("These are my dimensions", False)
        self.source = label(_TYPICAL, "muted", wrap=True)
        self._entered: set[str] = set()
        self._is_measured = False
        walkways = self.rear, self.middle, self.cross_width, self.zones
        self.fields: list[QWidget] = [*walkways, self.unit, *self.lengths.values(), self.confirmed]
        content = column(label("Cross aisles and zones", "heading"), captioned_grid(*walkways))
        content.addSpacing(spacing.SMALL)
        content.addWidget(label("Dimensions", "heading"))
        content.addLayout(captioned_grid(self.unit, *self.lengths.values()))
        content.addWidget(self.confirmed)
        content.addWidget(self.source)
        self.setLayout(content)
        for name, length in self.lengths.items():
            length.entered.connect(lambda _, name=name: self._enter_length(name))
        for field in (*walkways, self.unit):
            field.entered.connect(self._refresh)
            field.entered.connect(self.changed)
        self.confirmed.toggled.connect(self._refresh)
        self.unit.show_value(unit)
        self._refresh()

    @property
    def answers(self) -> dict[str, Any]:
        """Fields of an `Arrangement`. Of the dimensions, only those that the planner entered."""
        return {name: self.lengths[name].number for name in self._entered} | {
            "zones": self.zones.number,
            "rear_aisle": self.rear.choice,
            "middle_aisles": self.middle.choice,
            "cross_width": self.cross_width.number,
        }

    @property
    def dimensions_are_assumed(self) -> bool:
        return not (self._is_measured or self.confirmed.isChecked())

    def show_measured(self, measured: Arrangement | None, has_crossings: bool) -> None:
        """Show these dimensions, or the typical ones, wherever the planner has entered none."""
        self._is_measured = measured is not None
        self.middle.offer(_MIDDLE_AISLES | ({0: AS_MEASURED} if has_crossings else {}), self.middle.choice)
        for name in self.lengths.keys() - self._entered:
            if self.lengths[name].number != (metres := getattr(measured or Arrangement, name)):
                self.lengths[name].show_length(metres, self.unit.choice)
        self._show_source()

    def _enter_length(self, name: str) -> None:
        self._entered.add(name)
        self.confirmed.setChecked(True)
        self.changed.emit()

    def _refresh(self) -> None:
        for field in (self.cross_width, *self.lengths.values()):
            field.show_length(field.number, self.unit.choice)
        self.cross_width.setEnabled(bool(self.rear.choice or self.middle.choice))
        self._show_source()

    def _show_source(self) -> None:
        self.confirmed.setVisible(not self._is_measured)
        self.source.setText(_MEASURED if self._is_measured else _TYPICAL)
        self.source.setVisible(self._is_measured or self.dimensions_are_assumed)


def captioned_grid(*fields: QWidget) -> QGridLayout:
    grid = field_grid(*((field.accessibleName(), field) for field in fields))
    grid.setColumnMinimumWidth(0, _CAPTION_WIDTH)
    return grid
