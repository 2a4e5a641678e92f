"""Placing and scaling the picture that is traced over."""

from dataclasses import replace
from math import dist

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPen

from csas_gui.project.floor_edits.arranging import tidy
from csas_gui.ui.kit.fields import LengthField, NumberField
from csas_gui.ui.kit.floor.picture import backdrop_rect
from csas_gui.ui.kit.floor.tool import Pointer
from csas_gui.ui.kit.floor.view import FloorView
from csas_gui.ui.kit.floor.viewport import Viewport
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import button, framed, label, row
from csas_gui.ui.workspaces.layout import ink
from csas_gui.ui.workspaces.layout.backdrop import NARROWEST_PICTURE, choose_backdrop
from csas_gui.ui.workspaces.layout.editor import Editor
from csas_gui.ui.workspaces.layout.tools.base import REACH, EditTool
from sim.geometry import Rect


class TraceTool(EditTool):
    title, icon, shortcut = "Picture", "picture", "T"
    hint = "Drag it, or its corner."
    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, editor: Editor, view: FloorView) -> None:
        super().__init__(editor, view)
        self.width = LengthField("Picture width", NARROWEST_PICTURE, 1, "The real width of the whole picture")
        self.opacity = NumberField("Picture opacity", 5, 100)
        self.opacity.setSuffix("%")
        self.opacity.setSingleStep(5)
        self.choose = button("Choose…", self._choose, tip="Choose a picture of the floor to trace over")
        self.remove = button("Remove", self._remove, tip="Take the picture away")
        self.options = framed(
            row(self.choose, label("Width"), self.width, label("Opacity"), self.opacity, self.remove)
        )
        self.width.entered.connect(self._set_width)
        self.opacity.entered.connect(self._set_opacity)
        self._scaling = False

    def refresh(self) -> None:
        backdrop = self.editor.backdrop
        for widget in self.width, self.opacity, self.remove:
            widget.setEnabled(backdrop is not None)
        self.width.show_length(backdrop.width if backdrop else None, self.editor.unit)
        self.opacity.show_value(100 * backdrop.opacity if backdrop else None)

    def begin(self, start: Pointer) -> None:
        area = self._area()
        self._scaling = bool(
            area and dist(area.corners[1], start.floor) * self.view.viewport.scale <= 2 * REACH
        )

    def drag(self, start: Pointer, pointer: Pointer) -> None:
        backdrop = self.editor.document.project.backdrop
        if backdrop is None or not self.dragged:
            return
        east, north = pointer.floor[0] - start.floor[0], pointer.floor[1] - start.floor[1]
        if self._scaling:
            backdrop = replace(backdrop, width=tidy(max(NARROWEST_PICTURE, backdrop.width + east)))
            self.note = f"{self.length(backdrop.width)} wide"
        else:
            backdrop = replace(backdrop, x=tidy(backdrop.x + east), y=tidy(backdrop.y + north))
        self.editor.preview_backdrop(backdrop)

    def finish(self, start: Pointer, pointer: Pointer) -> None:
        self.editor.commit("Scale picture" if self._scaling else "Move picture")

    def paint_marks(self, painter: QPainter, viewport: Viewport) -> None:
        if area := self._area():
            painter.setPen(QPen(QColor(theme().accent), 1))
            painter.drawRect(viewport.rect(area))
            ink.handle(painter, viewport.to_screen(area.corners[1]))

    def _area(self) -> Rect | None:
        return backdrop_rect(self.editor.backdrop) if self.editor.backdrop else None

    def _choose(self) -> None:
        choose_backdrop(self.editor, self.view)

    def _remove(self) -> None:
        self.editor.change_project("Remove picture", backdrop=None)

    def _set_width(self, metres: float) -> None:
        if backdrop := self.editor.backdrop:
            self.editor.change_project("Scale picture", backdrop=replace(backdrop, width=metres))

    def _set_opacity(self, percent: int) -> None:
        if backdrop := self.editor.backdrop:
            self.editor.change_project("Fade picture", backdrop=replace(backdrop, opacity=percent / 100))
