"""The import's first step: which files, and how each is read."""

from collections import Counter
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from csas_gui.files.tables.options import Role
from csas_gui.files.tables.preview import is_layout_file
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.file_dialogs import ask_to_open_several
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.widgets import STRETCH, action, button, column, framed, label, plain_tip, row
from csas_gui.ui.panels.importing.column_memory import recalled
from csas_gui.ui.panels.importing.entry import Entry, open_entries
from csas_gui.ui.panels.importing.layout_panel import LayoutPanel
from csas_gui.ui.panels.importing.table_panel import TablePanel

FILTERS = "Tables and layouts (*.csv *.tsv *.txt *.xlsx *.xlsm *.xlsb *.xls *.ods *.json);;All files (*)"
_LIST_WIDTH = 260
_WHAT_TO_BRING = (
    ("Orders", "One row per line: order number and SKU, and if you have them date, quantity and location."),
    ("Current locations", "SKU and location. Not needed if the orders name the location."),
    ("SKU details", "Optional: names, sizes and weights, so that every SKU gets a slot that it fits."),
    ("Layout", "If you have none, the floor is built from your location codes, or from a few sizes."),
)


class FilesPage(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self.list = QListWidget()
        self.list.setAccessibleName("Files to import")
        self.list.setIconSize(QSize(spacing.ICON, spacing.ICON))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.currentRowChanged.connect(self._show_selected)
        remove = action(self, "Remove", self.remove_selected, keys=QKeySequence.StandardKey.Delete)
        remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.list.addAction(remove)
        add = button("&Add files…", self.browse, "add", tip="You can also drop files on this window.")
        self.remove = button("&Remove", self.remove_selected, "minus", tip="Take the file off this list.")
        side = framed(column(self.list, row(add, self.remove)))
        side.setFixedWidth(_LIST_WIDTH)

        self.table_panel, self.layout_panel = TablePanel(), LayoutPanel()
        self.table_panel.edited.connect(self._replace_selected)
        self._panels = QStackedWidget()
        self._panels.addWidget(self.table_panel)
        self._panels.addWidget(self.layout_panel)
        self._views = QStackedWidget()
        self._views.addWidget(self._invitation())
        self._views.addWidget(framed(row(side, self._panels, gap=spacing.LARGE)))
        self.setLayout(column(self._views))

    @property
    def obstacle(self) -> str | None:
        """Why the files cannot be read yet."""
        if not self.entries:
            return "Add at least one file."
        if any(entry.pending for entry in self.entries):
            return "Opening the files…"
        if troubled := [entry.name for entry in self.entries if entry.problem]:
            return f"{troubled[0]} needs your attention."
        kinds = Counter(entry.kind for entry in self.entries if entry.role is not Role.ORDERS)
        return next((f"Only one file can hold: {kind}." for kind, files in kinds.items() if files > 1), None)

    def browse(self) -> None:
        self.add(ask_to_open_several(self, "Add files", FILTERS))

    def add(self, paths: Iterable[Path]) -> None:
        first_new = len(self.entries)
        for path in paths:
            self.entries.append(Entry(path))
            self._open(self.entries[-1])
        if len(self.entries) > first_new:
            self._refresh(first_new)
            self.list.setFocus()

    def remove_selected(self) -> None:
        if (selected := self.list.currentRow()) >= 0:
            del self.entries[selected]
            self._refresh(min(selected, len(self.entries) - 1))

    def _invitation(self) -> QWidget:
        choose = button(
            "&Choose files…", self.browse, "open", tip="Choose one file or several.", primary=True
        )
        parts = [column(label(name, "heading"), label(text, "muted"), gap=0) for name, text in _WHAT_TO_BRING]
        heading = column(
            label("Drop your files here", "figure"), label("CSV, text, Excel or ODS", "muted"), gap=0
        )
        content = column(STRETCH, heading, *parts, row(choose, STRETCH), STRETCH, gap=spacing.LARGE)
        return framed(row(STRETCH, content, STRETCH, margin=spacing.HUGE), "card")

    def _open(self, wanted: Entry) -> None:
        Task(self, lambda _: open_entries(wanted), partial(self._opened, wanted))

    def _opened(self, wanted: Entry, opened: list[Entry]) -> None:
        if wanted not in self.entries:  # It was removed or changed meanwhile.
            return
        if not wanted.reading.columns:
            # A file that is listed in several roles keeps each, whatever is remembered for another.
            is_open = not wanted.role and len({entry.name for entry in opened}) == len(opened)
            others = (Role.ORDERS, Role.CURRENT, Role.SKUS, Role.PINNED, Role.LOCATIONS) if is_open else ()
            opened = [recalled(entry, (entry.role, *others)) if entry.role else entry for entry in opened]
        place, selected = self.entries.index(wanted), self.list.currentRow()
        self.entries[place : place + 1] = opened
        self._refresh(selected + (len(opened) - 1) * (selected > place))

    def _replace_selected(self, entry: Entry) -> None:
        self.entries[self.list.currentRow()] = entry
        if entry.pending:
            self._open(entry)
        self._refresh(self.list.currentRow())

    def _refresh(self, selected: int) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        for entry in self.entries:
            self.list.addItem(self._item(entry))
        self.list.setCurrentRow(selected)
        self.list.blockSignals(False)
        self._views.setCurrentIndex(1 if self.entries else 0)
        self._show_selected()
        self.changed.emit()

    def _item(self, entry: Entry) -> QListWidgetItem:
        if entry.pending:
            mark, status = icon("clock", "muted"), "Opening…"
        else:
            mark, status = icon("warning", "bad") if entry.problem else icon("check", "good"), entry.kind
        item = QListWidgetItem(mark, f"{entry.name}\n{status}")
        item.setToolTip(plain_tip(entry.problem or str(entry.path)))
        item.setSizeHint(QSize(0, 2 * self.fontMetrics().height() + spacing.LARGE))
        return item

    def _show_selected(self) -> None:
        if (selected := self.list.currentRow()) >= 0:
            entry = self.entries[selected]
            panel = self.layout_panel if is_layout_file(entry.path) else self.table_panel
            panel.show_entry(entry)
            self._panels.setCurrentWidget(panel)
