"""Building a floor from the planner's own location codes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QPushButton, QWidget

from csas_gui.project import wording
from csas_gui.project.floor_edits.code_guess import guess_patterns
from csas_gui.project.floor_edits.code_pattern import CodePattern, Role
from csas_gui.project.floor_edits.code_racks import Facing
from csas_gui.project.floor_edits.depot_check import depot_doubt_by_code
from csas_gui.project.floor_edits.from_codes import CodedRacks, racks_from_codes
from csas_gui.project.floor_edits.grid import Arrangement
from csas_gui.project.floor_edits.survey import Survey
from csas_gui.project.project import Unit
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import ChoiceField
from csas_gui.ui.kit.floor.colouring import by_picks
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import STRETCH, button, column, framed, label, row
from csas_gui.ui.panels.new_floor.arrangement_form import AS_MEASURED
from csas_gui.ui.panels.new_floor.code_marker import ROLE_NAMES, CodeMarker, role_colour
from csas_gui.ui.panels.new_floor.floor_dialog import Draft, FloorDialog
from sim import Layout, Plan
from sim.arrays import Ints
from sim.slots import slots_of

_FACINGS: dict[Facing, str] = {
    "odd left": "Odd left, even right",
    "odd right": "Odd right, even left",
    "one side": "All on one side",
    "rack rows": "Two rack rows to an aisle",
    "rack rows after one": "Rack rows, the first alone",
}
_MEASURED_FACINGS = {"odd left": AS_MEASURED} | {
    key: text for key, text in _FACINGS.items() if "odd" not in key
}
_FACING_TIP = (
    "Where the bays stand, as seen walking in, if codes name no side. Choose rack rows if the part "
    "marked as aisle names one side of an aisle only."
)
_UNLISTED = "Places that are not in your list are blocked until you free them."
_HEAT = "Colours show today's picks."
_SHAPE_FIELD_WIDTH = 260


class CodesDialog(FloorDialog):
    """Takes a survey, or just the number of SKUs at each code."""

    def __init__(
        self, survey: Survey | Mapping[str, int], parent: QWidget | None = None, unit: Unit = "m"
    ) -> None:
        super().__init__(parent, "Floor from your location codes", unit)
        self._survey = survey if isinstance(survey, Survey) else Survey(dict(survey))
        self._marked: tuple[CodePattern, ...] = ()
        self._facing: Facing | None = None
        # Kept, so that moving the depot or changing a length does not read every code again.
        self._guess = lru_cache(1)(partial(_guess, self._survey))
        self._racks = lru_cache(1)(partial(_racks, self._survey))
        self.patterns: tuple[CodePattern, ...] = ()
        self.marker = CodeMarker()
        self.marker.marked.connect(self._take_pattern)
        self.role_buttons = {role: self._role_button(role) for role in ROLE_NAMES}
        self.shape = ChoiceField("Shape of code", tip="Each shape of code is read in its own way")
        self.shape.setFixedWidth(_SHAPE_FIELD_WIDTH)
        self.shape.entered.connect(self._show_pattern)
        self.facing = ChoiceField("Bays", _FACINGS, _FACING_TIP)
        self.facing.entered.connect(self._take_facing)
        extra = "coordinates" if self._survey.points else "columns"
        self.source = ChoiceField("Build from", {False: f"Codes and {extra}", True: "Codes alone"})
        heading = label(f"How to read your {wording.count(len(self._survey.codes), 'code')}", "heading")
        advice = label("If this guess is wrong, choose characters and say what they mean:", "muted")
        choices = row(*self.role_buttons.values(), STRETCH, gap=spacing.TINY)
        content = column(
            row(heading, STRETCH, self.shape), self.marker, advice, choices, margin=spacing.MEDIUM
        )
        self.card = framed(content, "card")
        self.outcome.insertWidget(0, self.card)
        self.shape.hide()
        self.ask(
            "Racks", *([self.source] if self._survey.points or self._survey.columns else []), self.facing
        )
        self.preview.setFocus()
        self.rebuild()

    def recipe(self) -> Callable[[], Draft]:
        marked, facing, codes_only = self._marked, self._facing, self.source.choice
        answers, picks = self.answers, self._survey.picks

        def build() -> Draft:
            racks = self._racks(marked or self._guess(codes_only), facing, codes_only)
            layout = racks.layout(replace(racks.measured or Arrangement(), **answers))
            doubt = racks.doubt and f"{racks.doubt} Check how the codes are read."
            elsewhere = depot_doubt_by_code(layout, picks) if "depot" in answers else ""
            has_unlisted = any(rack.blocked for aisle in layout.aisles for _, rack in aisle.racks())
            heat = _heat(layout, picks)
            notes = (*racks.notes, "" if heat is None else _HEAT, _UNLISTED if has_unlisted else "")
            return _CodedDraft(
                layout,
                (doubt, racks.left_out, elsewhere),
                notes,
                racks.measured,
                heat,
                any(pair.crossings for pair in racks.pairs),
                racks,
            )

        return build

    def show_draft(self, draft: Draft) -> None:
        super().show_draft(draft)
        if isinstance(draft, _CodedDraft) and draft.racks:
            self.card.setVisible(draft.racks.from_codes or bool(self._marked))
            is_measured = draft.measured and "odd" in draft.racks.facing
            offered = _MEASURED_FACINGS if is_measured else _FACINGS
            self.facing.offer(offered, "odd left" if is_measured else draft.racks.facing)
            self.facing.setEnabled(not draft.racks.names_sides or "rows" in draft.racks.facing)
        self._show_patterns()

    def show_refusal(self, error: Exception) -> None:
        super().show_refusal(error)
        self.card.show()
        self.facing.setEnabled(True)
        self._show_patterns()

    def _role_button(self, role: Role) -> QPushButton:
        name = ROLE_NAMES[role]
        made = button(name, partial(self.marker.mark, role), tip=f"Mark the chosen characters ({name[0]})")
        swatch = QPixmap(spacing.MEDIUM, spacing.MEDIUM)
        swatch.fill(role_colour(role))
        made.setIcon(QIcon(swatch))
        return made

    def _take_facing(self, facing: Facing) -> None:
        self._facing = facing

    def _take_pattern(self, pattern: CodePattern) -> None:
        self.patterns = tuple(pattern if old.codes == pattern.codes else old for old in self.patterns)
        self._marked = self.patterns
        self._show_pattern()
        self.rebuild()

    def _show_patterns(self) -> None:
        self.patterns = self._marked or self._guess(self.source.choice)
        shapes = {
            number: f"{len(pattern.codes):,} like {pattern.example}"
            for number, pattern in enumerate(self.patterns)
        }
        self.shape.offer(shapes, self.shape.choice if self.shape.choice in shapes else 0)
        self.shape.setVisible(len(shapes) > 1)
        self._show_pattern()

    def _show_pattern(self) -> None:
        if self.patterns:
            pattern = self.patterns[self.shape.choice]
            self.marker.show_code(pattern, pattern.example)


@dataclass(frozen=True)
class _CodedDraft(Draft):
    racks: CodedRacks | None = None


def _heat(layout: Layout, picks: Mapping[str, int]) -> Ints | None:
    """None where the table does not tell fast movers from slow ones."""
    slots = slots_of(layout).by_code
    codes = tuple(picks.keys() & slots.keys())
    counts = np.array([picks[code] for code in codes], np.int32)
    if len(np.unique(counts)) < 2:
        return None
    return by_picks(
        layout, Plan(codes, np.array([slots[code][0] for code in codes], np.int32)), counts, theme()
    )


def _guess(survey: Survey, codes_only: bool) -> tuple[CodePattern, ...]:
    return tuple(guess_patterns(survey.codes, None if codes_only else survey.columns))


def _racks(
    survey: Survey, patterns: tuple[CodePattern, ...], facing: Facing | None, codes_only: bool
) -> CodedRacks:
    return racks_from_codes(Survey(survey.codes) if codes_only else survey, patterns, facing)
