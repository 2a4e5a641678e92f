"""Building a floor from the planner's own location codes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QPushButton, QWidget

from csas_gui.project import wording
from csas_gui.project.floor_edits.code_pattern import CodePattern, Role, guess_pattern
from csas_gui.project.floor_edits.from_codes import racks_from_codes
from csas_gui.project.project import Unit
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import ChoiceField
from csas_gui.ui.kit.floor.shapes import shapes_of
from csas_gui.ui.kit.floor.slot_tip import slot_tip
from csas_gui.ui.kit.floor.tool import Pointer, Tool
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.widgets import STRETCH, button, column, framed, label, row
from csas_gui.ui.panels.new_floor.code_marker import ROLE_NAMES, CodeMarker, role_colour
from csas_gui.ui.panels.new_floor.floor_dialog import Draft, FloorDialog
from sim.errors import name_some

_FACINGS = {
    "odd left": "Odd left, even right",
    "odd right": "Odd right, even left",
    "one side": "All on one side",
}
_UNLISTED = (
    "Places that are not in your list may be full or may not exist, so they are blocked until you free them."
)


class CodesDialog(FloorDialog):
    """`codes` gives the number of SKUs at each code; they become positions of its shelf."""

    def __init__(self, codes: Mapping[str, int], parent: QWidget | None = None, unit: Unit = "m") -> None:
        super().__init__(parent, "Floor from your location codes", unit)
        self._codes = dict(codes)
        self._example = ""
        self.pattern: CodePattern | None = None
        self.marker = CodeMarker()
        self.marker.marked.connect(self._take_pattern)
        self.role_buttons = {role: self._role_button(role) for role in ROLE_NAMES}
        self.facing = ChoiceField(
            "Bays", _FACINGS, "Where the bays stand, as seen walking in, if codes name no side"
        )
        self.preview.set_tool(_NamingTool(self.preview))
        heading = label(f"How to read your {wording.count(len(codes), 'code')}", "heading")
        advice = label("If this guess is wrong, choose characters and say what they mean:", "muted")
        choices = column(advice, row(*self.role_buttons.values(), STRETCH, gap=spacing.TINY))
        self.body.insertWidget(
            0, framed(column(heading, self.marker, choices, margin=spacing.MEDIUM), "card")
        )
        self.ask("Sides", self.facing)
        self.outcome.addWidget(label(_UNLISTED, "muted", wrap=True))
        self.marker.setFocus()
        self.resize(940, 640)
        Task(self, partial(_guess, self._codes), self._take_guess)

    def recipe(self) -> Callable[[], Draft]:
        codes, pattern, facing, arrangement = (
            self._codes,
            self.pattern,
            self.facing.choice,
            self.form.arrangement,
        )

        def build() -> Draft:
            racks = racks_from_codes(codes, replace(pattern or guess_pattern(codes), facing=facing))
            left_out = f"Left out, since they are not shaped like the others: {name_some(racks.misfits)}."
            return Draft(racks.layout(arrangement), left_out if racks.misfits else "")

        return build

    def _role_button(self, role: Role) -> QPushButton:
        name = ROLE_NAMES[role]
        made = button(name, partial(self.marker.mark, role), tip=f"Mark the chosen characters ({name[0]})")
        swatch = QPixmap(spacing.MEDIUM, spacing.MEDIUM)
        swatch.fill(role_colour(role))
        made.setIcon(QIcon(swatch))
        return made

    def _take_guess(self, guess: tuple[CodePattern, str]) -> None:
        pattern, self._example = guess
        self._take_pattern(pattern)

    def _take_pattern(self, pattern: CodePattern) -> None:
        self.pattern = pattern
        self.marker.show_code(pattern, self._example)
        self.facing.setEnabled("side" not in pattern.roles)
        self.rebuild()


class _NamingTool(Tool):
    def __init__(self, view: FloorView) -> None:
        self._view = view

    def tip(self, pointer: Pointer) -> str:
        layout = self._view.picture.layout
        return slot_tip(layout, shapes_of(layout).slot_at(pointer.floor))


def _guess(codes: Mapping[str, int], _: Task) -> tuple[CodePattern, str]:
    """The pattern, and the code that shows it best: one whose characters differ."""
    pattern = guess_pattern(codes)
    return pattern, max(filter(pattern.shape.cut, codes), key=lambda code: len(set(code)), default="")
