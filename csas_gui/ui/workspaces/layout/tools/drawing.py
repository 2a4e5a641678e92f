"""The tools that add aisles, walls and depots."""

from dataclasses import replace

from PySide6.QtGui import QPainter

from csas_gui.project import wording
from csas_gui.project.floor_edits.adding import add_aisle, add_depot, add_wall, next_aisle
from csas_gui.project.floor_edits.selection import Edit, Key, Selection
from csas_gui.project.floor_edits.shaping import (
    bays_up_to,
    heading_towards,
    set_values,
    stretched,
    wall_between,
    with_sides,
)
from csas_gui.ui.kit.fields import RACK_SIDES, ChoiceField
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import framed, label, row
from csas_gui.ui.workspaces.layout import ink
from csas_gui.ui.workspaces.layout.editor import Editor
from csas_gui.ui.workspaces.layout.tools.base import EditTool
from csas_gui.ui.workspaces.layout.tools.handles import wall_size
from sim import Aisle, Wall

PILLAR = 0.5
"""The side of a pillar, in metres."""


class AisleTool(EditTool):
    title, icon, shortcut = "Aisle", "aisle", "A"
    hint = "Drag from the aisle’s entrance to its far end, or click for one like the last."

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(editor, view)
        self.sides = ChoiceField("Racks of new aisles", RACK_SIDES, "Left and right are as seen walking in")
        self.options = framed(row(label("Racks"), self.sides))
        self._aisle: Aisle | None = None

    def hover(self, pointer: Pointer) -> None:
        model = with_sides(replace(next_aisle(self.editor.saved), x=0, y=0), self.sides.choice)
        rect = model.rect
        upright = model.heading in ("north", "south")
        flanks = [(rect.west, 0.0), (rect.east, 0.0)] if upright else [(0.0, rect.south), (0.0, rect.north)]
        x, y = self.snap(pointer, [(0, 0), *flanks])
        self._aisle = replace(model, x=x, y=y)

    def begin(self, start: Pointer) -> None:
        self.hover(start)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        if self._aisle is None:
            return
        aisle = self._aisle
        if self.dragged:
            aisle = replace(aisle, heading=heading_towards(start.floor, pointer.floor))
            bays = bays_up_to(aisle, pointer.floor)
            aisle = stretched(stretched(aisle, bays, "L"), bays, "R")
        self.editor.preview(lambda layout: add_aisle(layout, aisle))
        self.note = f"{wording.count(aisle.bays, 'bay')} · {self.length(aisle.bays * aisle.bay_width)}"

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.editor.commit("Add aisle")

    def abort(self) -> None:
        super().abort()
        self._aisle = None

    def paint_marks(self, painter: QPainter, viewport: Viewport) -> None:
        if self._aisle and self.pointer and not self.start:
            for rect in self._aisle.section_rects:
                ink.outline(painter, viewport.rect(rect), theme().muted, 1, dashed=True)


class WallTool(EditTool):
    title, icon, shortcut = "Wall", "wall", "W"
    hint = "Drag along a wall, or across anything that pickers walk around. Click for a pillar."

    def hover(self, pointer: Pointer) -> None:
        self.snap(pointer)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        x, y = self.snap(start)
        if self.dragged:
            wall = wall_between((x, y), self.snap(pointer))
        else:
            wall = Wall(x - PILLAR / 2, y - PILLAR / 2, PILLAR, PILLAR)
        self.editor.preview(lambda layout: add_wall(layout, wall))
        self.note = wall_size(wall, self.editor.unit)

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.editor.commit("Add wall" if self.dragged else "Add pillar")


class DepotTool(EditTool):
    title, icon, shortcut = "Depot", "depot", "D"
    hint = "Click where trips begin and end. Choose each zone’s depot under Zones."

    def hover(self, pointer: Pointer) -> None:
        self.snap(pointer)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        x, y = self.snap(pointer)
        if guessed := self._guessed():
            self.editor.preview(lambda layout: Edit(set_values(layout, guessed, x=x, y=y), guessed))
        else:
            self.editor.preview(lambda layout: add_depot(layout, (x, y)))
        self.note = f"{self.length(x)}, {self.length(y)}"

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        guessed = self._guessed()
        self.editor.commit("Place depot" if guessed else "Add depot")
        if guessed:  # A click on the very place of the guess confirms it too.
            self.editor.change_project("Place depot", assumed=self.editor.assumed - {"depot"})

    def _guessed(self) -> Selection:
        """The only depot, if it is a guess. A click moves it: no trip would use a second one."""
        depots = self.editor.saved.depots
        is_guess = "depot" in self.editor.assumed and len(depots) == 1
        return frozenset({Key("depot", depots[0].id)} if is_guess else ())
