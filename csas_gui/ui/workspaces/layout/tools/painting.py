"""The brushes: zones and blocks for aisles, marks and shelves for bays. Each paints the box dragged."""

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QComboBox

from csas_gui.project.floor_edits.marking import Mark, mark_slots, runs_in, storage_classes
from csas_gui.project.floor_edits.selection import aisle_names, things_in
from csas_gui.project.floor_edits.shelf_kinds import paint_shelves, with_kinds_to_start_from
from csas_gui.project.floor_edits.zoning import NEW, paint_block, paint_zone
from csas_gui.ui.kit.fields import MOST_LEVELS, MOST_POSITIONS, ChoiceField, NumberField
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import faded, theme
from csas_gui.ui.kit.widgets import framed, label, row
from csas_gui.ui.workspaces.layout import colourings, ink
from csas_gui.ui.workspaces.layout.editor import Editor
from csas_gui.ui.workspaces.layout.shelves_panel import ShelvesPanel
from csas_gui.ui.workspaces.layout.tools.base import EditTool
from sim import Layout
from sim.geometry import Rect
from solver.placement import STORAGE_CLASSES, class_name

_ACTIONS = {"block": "Block", "free": "Free", "class": "Set class", "clear": "Clear class"}
_VERBS = {"block": "Block slots", "free": "Free slots", "class": "Set storage class"}


class Brush(EditTool):
    def painted(self, layout: Layout, area: Rect) -> Layout:
        raise NotImplementedError

    def verb(self) -> str:
        return f"Paint {self.title.lower()}"

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        area = Rect.around([start.floor, pointer.floor])
        self.editor.preview(lambda layout: self.painted(layout, area))

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.editor.commit(self.verb())

    def paint_marks(self, painter: QPainter, viewport: Viewport) -> None:
        if self.start and self.pointer:
            area = Rect.around([self.start.floor, self.pointer.floor])
            ink.outline(painter, viewport.rect(area), theme().text, 1, dashed=True)


class ZoneBrush(Brush):
    title, icon, shortcut = "Zone", "zone", "Z"
    hint = "Click or drag across the aisles that one picker or team serves."

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(editor, view)
        self.zone = ChoiceField("Zone to paint", tip="With “New zone”, each stroke makes a zone of its own")
        self.options = framed(row(label("Paint"), self.zone))

    def refresh(self) -> None:
        zones = {zone.id: f"Zone {zone.id}" for zone in self.editor.saved.zones}
        self.zone.offer({NEW: "New zone", **zones}, self.zone.choice if self.zone.choice in zones else NEW)

    def painted(self, layout: Layout, area: Rect) -> Layout:
        return paint_zone(layout, aisle_names(things_in(layout, area)), self.zone.choice)


class BlockBrush(Brush):
    title, icon, shortcut = "Block", "block", "B"
    hint = "Click or drag across the zones that hold one class of SKUs, such as fast movers."

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(editor, view)
        self.block = ChoiceField(
            "Block to paint", tip="With “New block”, each stroke makes a block of its own"
        )
        self.options = framed(row(label("Paint"), self.block))

    def refresh(self) -> None:
        blocks = {block: f"Block {block}" for block in self.editor.saved.blocks}
        self.block.offer(
            {NEW: "New block", **blocks}, self.block.choice if self.block.choice in blocks else NEW
        )

    def colours(self, layout: Layout) -> colourings.Colours:
        return colourings.blocks(layout)

    def painted(self, layout: Layout, area: Rect) -> Layout:
        return paint_block(layout, aisle_names(things_in(layout, area)), self.block.choice)


class BayBrush(Brush):
    hint = "Click a bay or drag across many."

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        """A stroke may cover thousands of slots, so their bays are only lit until it ends."""

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        super().drag(start, pointer)
        super().finish(start, pointer)

    def paint_marks(self, painter: QPainter, viewport: Viewport) -> None:
        if self.start and self.pointer:
            aisles, tint = {aisle.id: aisle for aisle in self.editor.saved.aisles}, faded(theme().accent, 0.6)
            for run in runs_in(self.editor.saved, Rect.around([self.start.floor, self.pointer.floor])):
                painter.fillRect(
                    viewport.rect(aisles[run.aisle].bays_rect(run.side, run.first, run.last)), tint
                )
        super().paint_marks(painter, viewport)


class SlotBrush(BayBrush):
    title, icon, shortcut = "Slots", "blocked", "S"

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(editor, view)
        self.action = ChoiceField("What to do to slots", _ACTIONS, "A blocked slot takes no SKU")
        self.storage_class = QComboBox(editable=True, minimumContentsLength=8)
        self.storage_class.setEnabled(False)
        self.storage_class.setAccessibleName("Storage class")
        self.storage_class.setToolTip(
            "Choose or type a class. Its slots are kept for the SKUs of that class."
        )
        self.level = _one_or_all("Level", MOST_LEVELS, "Only this level of each bay")
        self.position = _one_or_all("Position", MOST_POSITIONS, "Only this position of each shelf")
        self.options = framed(row(self.action, self.storage_class, self.level, self.position))
        self.action.entered.connect(self._follow_action)

    @property
    def mark(self) -> Mark:
        action = self.action.choice
        name = class_name(self.storage_class.currentText()) if action == "class" else ""
        return Mark("class" if action == "clear" else action, name, self.level.number, self.position.number)

    def refresh(self) -> None:
        known = {
            *STORAGE_CLASSES,
            *storage_classes(self.editor.saved),
            *self.editor.document.project.sku_classes.values(),
        }
        typed = self.storage_class.currentText()
        self.storage_class.clear()
        self.storage_class.addItems(sorted(set(map(class_name, known)) - {""}))
        self.storage_class.setCurrentText(typed or self.storage_class.itemText(0))

    def colours(self, layout: Layout) -> colourings.Colours:
        return colourings.classes(layout)

    def verb(self) -> str:
        return _VERBS[self.mark.action]

    def painted(self, layout: Layout, area: Rect) -> Layout:
        return mark_slots(layout, runs_in(layout, area), self.mark)

    def _follow_action(self, action: str) -> None:
        self.storage_class.setEnabled(action == "class")


class ShelfBrush(BayBrush):
    title, icon, shortcut = "Shelves", "shelves", "H"
    hint = "Choose a kind of shelf and a level, then click a bay or drag across many."

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(editor, view)
        self.level = _one_or_all("Level", MOST_LEVELS, "Only this level of each bay")
        self.options = framed(row(self.level))
        self.panel = self.kinds = ShelvesPanel(editor)

    def refresh(self) -> None:
        self.kinds.refresh()

    def colours(self, layout: Layout) -> colourings.Colours:
        return colourings.shelves(layout)

    def painted(self, layout: Layout, area: Rect) -> Layout:
        offered = with_kinds_to_start_from(layout)
        painted = paint_shelves(offered, runs_in(layout, area), self.kinds.chosen, self.level.number)
        return layout if painted == offered else painted


def _one_or_all(name: str, most: int, tip: str) -> NumberField:
    field = NumberField(name, 0, most, tip=tip)
    field.setPrefix(f"{name} ")
    field.setSpecialValueText(f"All {name.lower()}s")
    return field
