"""The tool that draws and removes cross aisles."""

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from csas_gui.project import wording
from csas_gui.project.floor_edits.cross_aisles import USUAL_WIDTH, draw_cross_aisle, erase_cross_aisle
from csas_gui.ui.kit.fields import ChoiceField, LengthField
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import framed, label, row
from csas_gui.ui.workspaces.layout.editor import Editor
from csas_gui.ui.workspaces.layout.tools.base import EditTool


class CrossAisleTool(EditTool):
    title, icon, shortcut = "Cross aisle", "cross-aisle", "C"
    hint = "Drag across the aisles: behind them to open their far ends, or through their racks."

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(editor, view)
        self.adds = ChoiceField("What a stroke does", {True: "Add", False: "Remove"})
        self.width = LengthField("Width of the cross aisle", 0.01, USUAL_WIDTH)
        self.options = framed(row(self.adds, label("Width"), self.width))
        self.adds.entered.connect(self.width.setEnabled)

    def refresh(self) -> None:
        self.width.show_length(self.width.number, self.editor.unit)

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        stroke = start.floor, pointer.floor if self.dragged else start.floor
        if self.adds.choice:
            self.editor.preview(lambda layout: draw_cross_aisle(layout, *stroke, self.width.number))
        else:
            self.editor.preview(lambda layout: erase_cross_aisle(layout, *stroke))
        pairs = zip(self.editor.saved.aisles, self.editor.layout.aisles, strict=True)
        self.note = wording.count(sum(old != new for old, new in pairs), "aisle")

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.editor.commit("Add cross aisle" if self.adds.choice else "Remove cross aisle")

    def paint_marks(self, painter: QPainter, viewport: Viewport) -> None:
        if self.start and self.pointer:
            start, end = (viewport.to_screen(each.floor) for each in (self.start, self.pointer))
            level = abs(end.x() - start.x()) >= abs(end.y() - start.y())
            x, y = (end.x(), start.y()) if level else (start.x(), end.y())
            painter.setPen(QPen(QColor(theme().text), 1, Qt.PenStyle.DashLine))
            painter.drawLine(QLineF(start.x(), start.y(), x, y))
