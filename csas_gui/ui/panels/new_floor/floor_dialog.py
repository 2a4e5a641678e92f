"""What the dialogs that build a floor share: questions on the left, and the floor that they give."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QDialog, QDialogButtonBox, QWidget

from csas_gui.project import wording
from csas_gui.project.floor_edits.grid import AisleEnd, Arrangement
from csas_gui.project.floor_edits.review import usable_slots
from csas_gui.project.project import Assumption, Project, Unit
from csas_gui.ui.document.tasks import Latest
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import ChoiceField, NumberField
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.widgets import STRETCH, column, framed, label, restyle, row
from csas_gui.ui.panels.new_floor.arrangement_form import ArrangementForm, captioned_grid
from csas_gui.ui.panels.new_floor.depot_tool import DepotTool
from sim import InputError, Layout
from sim.arrays import Ints

_QUESTIONS_WIDTH, _DEPOT_FIELD_WIDTH = 290, 190
_ASK_FOR_DEPOT = "Click where pickers start and end their trips"
_WALKS_AROUND = "The depot is behind dead ends, so every trip goes around the racks. Is the far end open?"


@dataclass(frozen=True)
class Draft:
    layout: Layout
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    measured: Arrangement | None = None
    """The dimensions that coordinates gave."""
    colours: Ints | None = None
    has_measured_crossings: bool = False


class FloorDialog(QDialog):
    """A subclass calls `ask` and gives the `recipe`.

    No file tells where the depot is, and every saving depends on it, so the planner must place it.
    """

    def __init__(self, parent: QWidget | None, title: str, unit: Unit) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = ArrangementForm(unit)
        self.form.changed.connect(self.rebuild)
        self.depot: AisleEnd | None = None
        self.depot_prompt = label(_ASK_FOR_DEPOT, "heading")
        self.depot_field = ChoiceField("Depot", tip="Where each trip begins and ends")
        self.depot_field.setPlaceholderText("Not placed yet")
        self.depot_field.setFixedWidth(_DEPOT_FIELD_WIDTH)
        self.depot_field.entered.connect(lambda end: self.place_depot(*end))
        self.preview = FloorView()
        self.preview.setAccessibleName("Preview of the floor")
        self.preview.setAccessibleDescription("Click, or use the arrow keys, to place the depot")
        self.preview.set_tool(DepotTool(self.preview, lambda: self.depot, self.place_depot))
        self.summary = label(wrap=True)
        self.notes = label(role="muted", wrap=True)
        self.warning = label(role="caution", wrap=True)
        self.missing = label("Place the depot to go on.", "muted")
        self.missing.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.create_button = self.buttons.addButton("Create floor", QDialogButtonBox.ButtonRole.AcceptRole)
        self.create_button.setDefault(True)
        self.create_button.setEnabled(False)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._lay_out()
        self._draft: Draft | None = None
        self._building = Latest(self, self.show_draft, self.show_refusal)

    @property
    def unit(self) -> Unit:
        """The unit that the planner chose to give lengths in."""
        unit: Unit = self.form.unit.choice
        return unit

    @property
    def answers(self) -> dict[str, Any]:
        """The fields of an `Arrangement` that the planner has settled."""
        return self.form.answers | ({"depot": self.depot} if self.depot else {})

    @property
    def assumed(self) -> frozenset[Assumption]:
        """What the floor still only guesses."""
        guesses: dict[Assumption, bool] = {
            "depot": self.depot is None,
            "dimensions": self.form.dimensions_are_assumed,
        }
        return frozenset(name for name, is_guess in guesses.items() if is_guess)

    def recipe(self) -> Callable[[], Draft]:
        """Builds the floor from the answers as they are now. It runs off the window's thread."""
        raise NotImplementedError

    def ask(self, heading: str, *fields: NumberField | ChoiceField) -> None:
        """Put a subclass's own questions first. A new answer rebuilds the floor."""
        self._questions.addWidget(label(heading, "heading"))
        self._questions.addLayout(captioned_grid(*fields))
        self._questions.addSpacing(spacing.SMALL)
        for field in fields:
            field.entered.connect(self.rebuild)
        order = [*fields, *self.form.fields, self.depot_field, self.preview, *self.buttons.buttons()]
        for before, after in pairwise(order):
            self.setTabOrder(before, after)

    def place_depot(self, aisle: int, rear: bool = False) -> None:
        """At one end of an aisle, which are counted from 0 as the floor lists them."""
        self.depot = AisleEnd(aisle, rear)
        self.depot_field.show_value(self.depot)
        self.missing.hide()
        self.create_button.setEnabled(True)
        self.rebuild()

    def layout_result(self) -> Layout:
        return (self._draft or self.recipe()()).layout

    def applied_to(self, project: Project) -> Project:
        return replace(project.with_new_floor(self.layout_result(), self.assumed), unit=self.unit)

    def rebuild(self) -> None:
        recipe, is_placed, self._draft = self.recipe(), self.depot is not None, None

        def build(_: object) -> Draft:
            draft = recipe()
            if not is_placed:
                draft = replace(draft, layout=replace(draft.layout, depots=()))
            shapes_of(draft.layout)  # Worked out here, so that the window only has to paint.
            return draft

        self._building.request(build)

    def show_draft(self, draft: Draft) -> None:
        self._draft = draft if draft.layout.depots else None
        self.preview.unit = self.unit
        self.form.show_measured(draft.measured, draft.has_measured_crossings)
        self._offer_ends(draft.layout)
        is_behind_dead_ends = self.depot and self.depot.rear and not self.form.rear.choice
        warnings = [*draft.warnings, _WALKS_AROUND if is_behind_dead_ends else ""]
        self._show(draft.layout, "\n".join(filter(None, warnings)), "caution", draft.colours)
        self.summary.setText(describe(draft.layout, self.unit))
        self.notes.setText(" ".join(filter(None, draft.notes)))
        self.notes.setVisible(any(draft.notes))

    def accept(self) -> None:
        """Stay open if the last answer, whose floor may not have been built yet, gives none."""
        try:
            draft = self._draft or self.recipe()()
        except InputError as error:
            self.show_refusal(error)
            return
        if self.depot is not None:
            self._draft = draft
            self.form.show_measured(draft.measured, draft.has_measured_crossings)
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a number shows its effect, and does not close the dialog."""
        entering = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (entering and isinstance(self.focusWidget(), QAbstractSpinBox)):
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self._questions = column()
        side = framed(column(self._questions, self.form, STRETCH))
        side.setFixedWidth(_QUESTIONS_WIDTH)
        asking = row(self.depot_prompt, STRETCH, label("Depot", "muted"), self.depot_field)
        floor = framed(column(self.preview, margin=2), "card")
        self.outcome = column(asking, floor, self.summary, self.notes, self.warning)
        self.outcome.setStretchFactor(floor, 1)
        ending = row(self.missing, self.buttons, gap=spacing.MEDIUM)
        ending.setStretchFactor(self.missing, 1)
        body = column(row(side, self.outcome, gap=spacing.LARGE), ending, margin=spacing.LARGE)
        body.setStretch(0, 1)
        self.setLayout(body)
        self.resize(1040, 660)

    def _offer_ends(self, layout: Layout) -> None:
        if self.depot:
            self.depot = self.depot._replace(aisle=min(self.depot.aisle, len(layout.aisles) - 1))
        ends = {
            AisleEnd(number, rear): f"{'Behind' if rear else 'In front of'} {aisle.id}"
            for rear in (False, True)
            for number, aisle in enumerate(layout.aisles)
        }
        self.depot_field.offer(ends, self.depot)

    def show_refusal(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self._show(Layout(), str(error), "bad")
        self.summary.clear()
        self.notes.hide()

    def _show(self, layout: Layout, warning: str, role: str, colours: Ints | None = None) -> None:
        self.preview.show_floor(layout, colours)
        self.preview.fit()
        self.warning.setText(warning)
        self.warning.setVisible(bool(warning))
        restyle(self.warning, "role", role)
        self.create_button.setEnabled(bool(layout.aisles and self.depot))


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
