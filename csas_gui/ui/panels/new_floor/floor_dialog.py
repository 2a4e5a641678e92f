"""What the dialogs that build a floor share: questions on the left, and the floor that they give."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QDialog, QDialogButtonBox, QGridLayout, QWidget

from csas_gui.project import wording
from csas_gui.project.floor_edits.grid import Arrangement
from csas_gui.project.floor_edits.review import usable_slots
from csas_gui.project.project import Unit
from csas_gui.ui.document.tasks import Latest
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import UNITS, ChoiceField, LengthField, NumberField, field_grid
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.widgets import STRETCH, column, framed, label, restyle, row
from sim import InputError, Layout
from sim.layout import MAX_AISLES

DIMENSIONS = {
    "bay_width": ("Bay width", 0.01, "The length of one bay, along the aisle"),
    "rack_depth": ("Rack depth", 0.01, "From the walkway to the back of the rack"),
    "width": ("Walkway", 0.01, "The clear width between the racks"),
    "setback": ("Setback", 0.0, "From the middle of the cross aisle to the first bay"),
}
"""The caption, least value and tooltip of each of an aisle's lengths."""

_DEPOT_PLACES = {"first": "At the first aisle", "middle": "In the middle", "last": "At the last aisle"}
_QUESTIONS_WIDTH, _CAPTION_WIDTH = 290, 90


@dataclass(frozen=True)
class Draft:
    layout: Layout
    warning: str = ""


class ArrangementForm(QWidget):
    changed = Signal()

    def __init__(self, unit: Unit) -> None:
        super().__init__()
        self.zones = NumberField(
            "Zones", 1, MAX_AISLES, tip="The aisles are shared out evenly among the zones"
        )
        self.depot = ChoiceField("Depot", _DEPOT_PLACES, "Where each trip begins and ends")
        self.unit = ChoiceField("Unit", UNITS)
        self.lengths = {
            name: LengthField(caption, low, getattr(Arrangement, name), tip)
            for name, (caption, low, tip) in DIMENSIONS.items()
        }
        self.fields: list[NumberField | ChoiceField] = [
            self.zones,
            self.depot,
            self.unit,
            *self.lengths.values(),
        ]
        self.setLayout(_captioned(*self.fields))
        for field in self.fields:
            field.entered.connect(self.changed)
        self.unit.entered.connect(self._show_in)
        self.unit.show_value(unit)
        self._show_in(unit)

    @property
    def arrangement(self) -> Arrangement:
        lengths = {name: field.number for name, field in self.lengths.items()}
        return Arrangement(self.zones.number, self.depot.choice, **lengths)

    def _show_in(self, unit: Unit) -> None:
        for field in self.lengths.values():
            field.show_length(field.number, unit)


class FloorDialog(QDialog):
    """A subclass calls `ask` and gives the `recipe`."""

    def __init__(self, parent: QWidget | None, title: str, unit: Unit) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = ArrangementForm(unit)
        self.form.changed.connect(self.rebuild)
        self.preview = FloorView()
        self.preview.setAccessibleName("Preview of the floor")
        self.summary = label(wrap=True)
        self.warning = label(role="caution", wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.create_button = self.buttons.addButton("Create floor", QDialogButtonBox.ButtonRole.AcceptRole)
        self.create_button.setDefault(True)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._questions = column()
        side = framed(column(self._questions, label("Zones and dimensions", "heading"), self.form, STRETCH))
        side.setFixedWidth(_QUESTIONS_WIDTH)
        self.outcome = column(framed(column(self.preview, margin=2), "card"), self.summary, self.warning)
        self.outcome.setStretch(0, 1)
        self.body = column(row(side, self.outcome, gap=spacing.LARGE), self.buttons, margin=spacing.LARGE)
        self.body.setSpacing(spacing.MEDIUM)
        self.body.setStretch(0, 1)
        self.setLayout(self.body)
        self.resize(940, 560)
        self._draft: Draft | None = None
        self._building = Latest(self, self.show_draft, self._show_refusal)

    @property
    def unit(self) -> Unit:
        """The unit that the planner chose to give lengths in."""
        unit: Unit = self.form.unit.choice
        return unit

    def recipe(self) -> Callable[[], Draft]:
        """Builds the floor from the answers as they are now. It runs off the window's thread."""
        raise NotImplementedError

    def ask(self, heading: str, *fields: NumberField | ChoiceField) -> None:
        """Put a subclass's own questions first. A new answer rebuilds the floor."""
        self._questions.addWidget(label(heading, "heading"))
        self._questions.addLayout(_captioned(*fields))
        self._questions.addSpacing(spacing.SMALL)
        for field in fields:
            field.entered.connect(self.rebuild)
        for before, after in pairwise([*fields, *self.form.fields, self.preview, *self.buttons.buttons()]):
            self.setTabOrder(before, after)
        fields[0].setFocus()

    def layout_result(self) -> Layout:
        return (self._draft or self.recipe()()).layout

    def rebuild(self) -> None:
        recipe, self._draft = self.recipe(), None

        def build(_: object) -> Draft:
            draft = recipe()
            shapes_of(draft.layout)  # Worked out here, so that the window only has to paint.
            return draft

        self._building.request(build)

    def show_draft(self, draft: Draft) -> None:
        self._draft = draft
        self.preview.unit = self.unit
        self._show(draft.layout, draft.warning, "caution")
        self.summary.setText(describe(draft.layout, self.unit))

    def accept(self) -> None:
        """Stay open if the last answer, whose floor may not have been built yet, gives none."""
        try:
            self._draft = self._draft or self.recipe()()
        except InputError as error:
            self._show_refusal(error)
        else:
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a number shows its effect, and does not close the dialog."""
        entering = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (entering and isinstance(self.focusWidget(), QAbstractSpinBox)):
            super().keyPressEvent(event)

    def _show_refusal(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self._show(Layout(), str(error), "bad")
        self.summary.clear()

    def _show(self, layout: Layout, warning: str, role: str) -> None:
        self.preview.show_floor(layout)
        self.preview.fit()
        self.warning.setText(warning)
        self.warning.setVisible(bool(warning))
        restyle(self.warning, "role", role)
        self.create_button.setEnabled(bool(layout.aisles))


def describe(layout: Layout, unit: Unit) -> str:
    """'6 aisles · 1 zone · 720 usable slots · 24.0 m × 27.5 m'."""
    blocked = sum(len(rack.blocked) for aisle in layout.aisles for _, rack in aisle.racks())
    parts = [
        wording.count(len(layout.aisles), "aisle"),
        wording.count(len(layout.zones), "zone"),
        wording.count(usable_slots(layout), "usable slot"),
        *([f"{blocked:,} blocked"] if blocked else []),
    ]
    if area := layout.bounds:
        parts.append(f"{wording.length(area.width, unit)} × {wording.length(area.height, unit)}")
    return " · ".join(parts)


def _captioned(*fields: QWidget) -> QGridLayout:
    grid = field_grid(*((field.accessibleName(), field) for field in fields))
    grid.setColumnMinimumWidth(0, _CAPTION_WIDTH)
    return grid
