"""The three ways to start a floor."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QPlainTextEdit, QWidget

from csas_gui.project import wording
from csas_gui.project.project import Project
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, action, button, column, label, restyle, row
from csas_gui.ui.panels.new_floor.codes_dialog import CodesDialog
from csas_gui.ui.panels.new_floor.floor_dialog import FloorDialog
from csas_gui.ui.panels.new_floor.grid_dialog import GridDialog
from csas_gui.ui.workspaces.layout.editor import Editor
from sim import Layout


class Starter(QObject):
    """Each way replaces the floor in one undo step."""

    started = Signal()

    def __init__(self, editor: Editor, parent: QWidget) -> None:
        super().__init__(parent)
        self._editor, self._window = editor, parent
        self.ways = [
            action(
                self,
                "From a few numbers…",
                self._from_numbers,
                "layout",
                tip="Aisles, bays, levels and zones",
            ),
            action(self, "From my location codes…", self._from_codes, "codes", tip="Codes such as A-12-3"),
            action(
                self, "On a blank floor", self._blank, "edit", tip="Draw it, over a picture if you have one"
            ),
        ]

    def _from_numbers(self) -> None:
        self._run(GridDialog(self._window, len(self._editor.document.project.skus), self._editor.unit))

    def _from_codes(self) -> None:
        asking = CodeListDialog(self._window)
        codes = asking.codes() if asking.exec() else None
        asking.deleteLater()
        if codes:
            self._run(CodesDialog(dict.fromkeys(codes, 1), self._window, self._editor.unit))

    def _blank(self) -> None:
        self._start("Clear floor", self._editor.document.project.with_new_floor(Layout()))

    def _run(self, dialog: FloorDialog) -> None:
        if dialog.exec():
            self._start("New floor", dialog.applied_to(self._editor.document.project))
        dialog.deleteLater()

    def _start(self, verb: str, project: Project) -> None:
        self._editor.select(frozenset())
        self._editor.document.edit(verb, project)
        self.started.emit()


class StartCard(QFrame):
    """Lies on a blank floor."""

    def __init__(self, starter: Starter) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.buttons = []
        content = column(label("Start your floor plan", "figure"), margin=spacing.LARGE)
        for way in starter.ways:
            choice = button(way.text(), way.trigger, tip=way.statusTip())
            choice.setIcon(way.icon())
            self.buttons.append(choice)
            content.addLayout(row(choice, label(way.statusTip(), "muted"), STRETCH, gap=spacing.MEDIUM))
        for choice in self.buttons:
            choice.setMinimumWidth(max(other.sizeHint().width() for other in self.buttons) + spacing.LARGE)
        self.setLayout(content)


class CodeListDialog(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Your location codes")
        advice = (
            "Copy the column of location codes from your spreadsheet, and paste it here. List every place "
            "that can take a SKU. To bring in the SKUs that lie there as well, choose File > Import instead."
        )
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.text.setAccessibleName("Location codes")
        self.text.setPlaceholderText("A-01-1\nA-01-2\nA-02-1")
        self.count = label(role="muted", wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.next_button = buttons.addButton("Next", QDialogButtonBox.ButtonRole.AcceptRole)
        self.next_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(label(advice, wrap=True), self.text, self.count, buttons, margin=spacing.LARGE))
        self.resize(440, 460)
        self.text.textChanged.connect(self._check)
        self._check()

    def codes(self) -> list[str]:
        return list(dict.fromkeys(filter(None, map(str.strip, self.text.toPlainText().splitlines()))))

    def _check(self) -> None:
        codes = self.codes()
        wide = next((code for code in codes if "\t" in code), None)
        self.count.setText(
            f"This line has several columns; paste only that of the codes: {wide[:60]}"
            if wide
            else wording.count(len(codes), "code")
        )
        restyle(self.count, "role", "bad" if wide else "muted")
        self.next_button.setEnabled(bool(codes) and not wide)
