"""The exact values of what is selected."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from csas_gui.project import wording
from csas_gui.project.floor_edits.selection import Key, Thing, aisle_names
from csas_gui.project.floor_edits.shaping import change_aisles, rename, set_values, with_rack_size, with_sides
from csas_gui.project.floor_edits.zoning import NEW, paint_zone
from csas_gui.project.project import Assumption
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.fields import (
    MOST_BAYS,
    MOST_LEVELS,
    MOST_POSITIONS,
    RACK_SIDES,
    ChoiceField,
    LengthField,
    NameField,
    NumberField,
    field_grid,
    shared,
)
from csas_gui.ui.kit.widgets import STRETCH, button, column, label, restyle, row
from csas_gui.ui.panels.new_floor.arrangement_form import DIMENSIONS
from csas_gui.ui.panels.new_floor.floor_dialog import describe
from csas_gui.ui.workspaces.layout.cross_aisle_form import CrossAisleForm
from csas_gui.ui.workspaces.layout.editor import Editor
from sim import Aisle
from sim.layout import HEADINGS, MAX_LENGTH, SIDES, Side

_RACK_SIZES = {"bays": MOST_BAYS, "levels": MOST_LEVELS, "positions": MOST_POSITIONS}
_SIDE_NAMES = {"L": "Left", "R": "Right"}
_GUESSES: dict[Assumption, tuple[str, str, str]] = {
    "depot": ("depot", "The depot’s place is assumed. Drag it to where trips begin.", "The depot is right"),
    "dimensions": (
        "aisle",
        "The aisles’ dimensions are assumed. Select all aisles to enter yours.",
        "The dimensions are right",
    ),
}
"""The kind of thing that each guess is about, what to say of it, and the button that confirms it."""


class _Form(QWidget):
    """A value that is entered goes to all selected things. A field on which they differ is empty."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self.lengths: dict[str, LengthField] = {}
        self.name: NameField | None = None

    def show_things(self, things: list[Any]) -> None:
        for name, field in self.lengths.items():
            field.show_length(shared(getattr(thing, name) for thing in things), self.editor.unit)
        if self.name:
            self.name.setEnabled(len(things) == 1)
            self.name.setText(things[0].id if len(things) == 1 else "")

    def _length(self, name: str, caption: str, low: float = -MAX_LENGTH, tip: str = "") -> LengthField:
        self.lengths[name] = field = LengthField(caption, low, tip=tip)
        field.entered.connect(partial(self._set, name))
        return field

    def _place(self, of_what: str) -> tuple[LengthField, LengthField]:
        x = self._length("x", "X", tip=f"How far east {of_what} lies")
        return x, self._length("y", "Y", tip=f"How far north {of_what} lies")

    def _name(self) -> NameField:
        self.name = NameField("Name")
        self.name.entered.connect(self._rename)
        return self.name

    def _set(self, name: str, value: object) -> None:
        selection = self.editor.selection
        self.editor.apply(
            self.editor.named("Change"), lambda layout: set_values(layout, selection, **{name: value})
        )

    def _rename(self, name: str) -> None:
        for key in self.editor.selection:
            renamed = {key.name: name.strip()} if key.kind == "aisle" else None
            self.editor.apply(f"Rename {key.kind}", partial(rename, key=key, name=name), renamed)


class AisleForm(_Form):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        name, self.zone = self._name(), ChoiceField("Zone")
        place = self._place("the aisle’s entrance")
        headings = {heading: heading.capitalize() for heading in HEADINGS}
        self.heading = ChoiceField("Direction", headings, "The direction of walking in")
        self.sides = ChoiceField("Racks", RACK_SIDES, "Left and right are as seen walking in")
        self.sizes = {
            (size, side): NumberField(f"{_SIDE_NAMES[side]} {size}", 1, most)
            for size, most in _RACK_SIZES.items()
            for side in SIDES
        }
        self._captions = {name: label(texts[0], "muted") for name, texts in DIMENSIONS.items()}
        lengths = [(self._captions[name], self._length(name, *texts)) for name, texts in DIMENSIONS.items()]
        self.cross_aisles = CrossAisleForm(self._change)
        grid = field_grid(
            ("Name, zone", name, self.zone),
            ("Entrance x, y", *place),
            ("Direction", self.heading),
            ("Racks", self.sides),
            ("", *_SIDE_NAMES.values()),
            *((size.capitalize(), self.sizes[size, "L"], self.sizes[size, "R"]) for size in _RACK_SIZES),
            *lengths,
        )
        self.setLayout(column(grid, self.cross_aisles))
        self.zone.entered.connect(self._set_zone)
        self.heading.entered.connect(partial(self._set, "heading"))
        self.sides.entered.connect(self._set_sides)
        for (size, side), field in self.sizes.items():
            field.entered.connect(partial(self._set_size, size, side))

    def show_things(self, things: list[Aisle]) -> None:
        super().show_things(things)
        self.cross_aisles.show_aisles(things, self.editor.unit)
        assumed = "dimensions" in self.editor.assumed
        for name, caption in self._captions.items():
            caption.setText(DIMENSIONS[name][0] + (" (assumed)" if assumed else ""))
            restyle(caption, "role", "caution" if assumed else "muted")
        zones = {zone.id: f"Zone {zone.id}" for zone in self.editor.saved.zones}
        self.zone.offer({**zones, NEW: "New zone"}, shared(aisle.zone for aisle in things))
        self.heading.show_value(shared(aisle.heading for aisle in things))
        self.sides.show_value(shared(tuple(side for side, _ in aisle.racks()) for aisle in things))
        for (size, side), field in self.sizes.items():
            values = [getattr(rack, size) for aisle in things if (rack := aisle.rack(side))]
            field.setEnabled(bool(values))
            field.show_value(shared(values))

    def _set_zone(self, zone: str) -> None:
        names = aisle_names(self.editor.selection)
        self.editor.apply("Change zone", lambda layout: paint_zone(layout, names, zone))

    def _set_sides(self, sides: tuple[Side, ...]) -> None:
        self._change("Change racks", lambda aisle: with_sides(aisle, sides))

    def _set_size(self, size: str, side: Side, value: int) -> None:
        self._change(f"Change {size}", lambda aisle: with_rack_size(aisle, side, **{size: value}))

    def _change(self, verb: str, change: Callable[[Aisle], Aisle]) -> None:
        names = aisle_names(self.editor.selection)
        self.editor.apply(verb, lambda layout: change_aisles(layout, names, change))


class WallForm(_Form):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        corner = self._place("the south-west corner")
        width, height = (
            self._length("width", "West to east", 0.01),
            self._length("height", "South to north", 0.01),
        )
        self.setLayout(
            field_grid(("Corner x, y", *corner), ("West to east", width), ("South to north", height))
        )


class DepotForm(_Form):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.setLayout(field_grid(("Name", self._name()), ("Place x, y", *self._place("the depot"))))


class GuessNote(QWidget):
    """Says what the program has guessed, until the planner changes or confirms it."""

    def __init__(self, editor: Editor, guess: Assumption, text: str, confirmation: str) -> None:
        super().__init__()
        self.confirm = button(
            confirmation, lambda: editor.change_project(f"Confirm {guess}", assumed=editor.assumed - {guess})
        )
        self.setLayout(
            column(label(text, "caution", wrap=True), row(self.confirm, STRETCH), gap=spacing.TINY)
        )


class Details(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.title = label(role="heading", wrap=True)
        self.summary = label(role="muted", wrap=True)
        self.forms = {"aisle": AisleForm(editor), "wall": WallForm(editor), "depot": DepotForm(editor)}
        self.guesses = {guess: GuessNote(editor, guess, *texts) for guess, (_, *texts) in _GUESSES.items()}
        parts = self.title, self.summary, *self.forms.values(), *self.guesses.values()
        self.setLayout(column(*parts, STRETCH, margin=spacing.MEDIUM))

    def refresh(self) -> None:
        selected = self._editor.selected
        kind = shared(key.kind for key in selected)
        for name, form in self.forms.items():
            form.setVisible(name == kind)
        for guess, note in self.guesses.items():
            note.setVisible(guess in self._editor.assumed and kind in (None, _GUESSES[guess][0]))
        self.summary.setVisible(kind is None)
        self.title.setText(_title(selected))
        if kind:
            self.forms[kind].show_things(list(selected.values()))
        elif selected:
            self.summary.setText(
                "Select only aisles, only walls or only depots to change their values together."
            )
        elif self._editor.saved.bounds is None:
            self.summary.setText("Nothing is drawn yet. Begin with an aisle and a depot.")
        else:
            floor = describe(self._editor.saved, self._editor.unit).replace(" · ", "\n")
            self.summary.setText(f"{floor}\n\nSelect an aisle, a wall or a depot to see its exact values.")


def _title(selected: dict[Key, Thing]) -> str:
    if not selected:
        return "The floor"
    kind = shared(key.kind for key in selected) or "object"
    title = kind.capitalize() if len(selected) == 1 else wording.count(len(selected), kind)
    slots = sum(
        rack.size for thing in selected.values() if isinstance(thing, Aisle) for _, rack in thing.racks()
    )
    return f"{title} · {wording.count(slots, 'slot')}" if slots else title
