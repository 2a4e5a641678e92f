"""What an update changes, and the planner's say in it."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from textwrap import shorten
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QKeySequence
from PySide6.QtWidgets import QCheckBox, QFrame, QHeaderView, QTableView, QWidget

from csas_gui.files.loading.update import Choices, Update
from csas_gui.project.changes import ChangeKind, SkuChange
from csas_gui.project.stock_edits import IDLE_DAYS
from csas_gui.project.wording import count
from csas_gui.ui.kit.tables import copy_rows, dress_as_list
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import action, check_box, label, plain_tip
from csas_gui.ui.panels.importing.cards import card, tiles
from sim.errors import name_some

_HEADINGS = ("Change", "SKU", "Was in", "Now in")
_LEAST_TABLE_HEIGHT, _LEAST_COLUMN_WIDTH = 150, 110
_NAME_LENGTH = 24
_ROOT = QModelIndex()

Index = QModelIndex | QPersistentModelIndex


class ChangesModel(QAbstractTableModel):
    def __init__(self, changes: Sequence[SkuChange], names: Mapping[str, str], parent: QWidget) -> None:
        super().__init__(parent)
        self._changes, self._names = changes, names

    def cells(self, row: int) -> tuple[str, ...]:
        change = self._changes[row]
        sku = shorten(
            f"{change.sku} {self._names.get(change.sku, '')}", len(change.sku) + _NAME_LENGTH, placeholder="…"
        )
        now = f"{change.after}, with {change.other}" if change.other else change.after
        return change.kind.value, sku, change.before or "", now or ""

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._changes)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(_HEADINGS)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.ForegroundRole and self._changes[index.row()].kind is ChangeKind.CONFLICT:
            return QColor(theme().caution)
        return self.cells(index.row())[index.column()] if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(self, section: int, side: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_heading = side == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        return _HEADINGS[section] if is_heading else None


def changes_card(update: Update, on_choice: Callable[[Choices], None]) -> QFrame:
    kinds = Counter(change.kind for change in update.changes)
    figures = {
        "new orders": update.new_orders,
        "printed moves done": kinds[ChangeKind.DONE],
        "moved": kinds[ChangeKind.MOVED],
        "new SKUs": kinds[ChangeKind.APPEARED],
        "gone": kinds[ChangeKind.VANISHED],
    }
    parts: list[QWidget] = [label(update.earned, "heading", wrap=True)] if update.earned else []
    parts += [label(text, "caution", wrap=True) for text in update.cautions]
    parts.append(_table(update) if update.changes else label("Every SKU lies where it did.", "muted"))
    parts += _check_boxes(update, on_choice)
    return card("What changes", tiles(figures), *parts)


def _table(update: Update) -> QTableView:
    table = QTableView()
    model = ChangesModel(update.changes, update.project.sku_names, table)
    table.setModel(model)
    dress_as_list(table, "Changes")
    table.setMinimumHeight(_LEAST_TABLE_HEIGHT)
    header = table.horizontalHeader()
    header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    header.setMinimumSectionSize(_LEAST_COLUMN_WIDTH)
    header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    header.setStretchLastSection(True)

    def copy() -> None:
        rows = sorted(index.row() for index in table.selectionModel().selectedRows())
        copy_rows([_HEADINGS, *map(model.cells, rows or range(model.rowCount()))])

    copying = action(table, "Copy", copy, keys=QKeySequence.StandardKey.Copy)
    copying.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    table.addAction(copying)
    table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    return table


def _check_boxes(update: Update, on_choice: Callable[[Choices], None]) -> Iterator[QCheckBox]:
    """Each is named after the field of `Choices` that it sets."""
    offers = {
        "add_locations": (update.loaded.unknown, "&Add {} to the floor", "new location"),
        "free_blocked": (update.blocked, "&Unblock {} where stock was found", "slot"),
        "retire_gone": (update.suggestions.gone, "&Retire {} with no stock left", "SKU"),
        "retire_idle": (
            update.suggestions.idle,
            f"Retire and &clear {{}} unpicked for {IDLE_DAYS} days",
            "SKU",
        ),
    }
    for field, (names, text, noun) in offers.items():
        if names:
            box = check_box(text.format(count(len(names), noun)), getattr(update.choices, field))
            box.setObjectName(field)
            box.setToolTip(plain_tip(name_some(names, most=30)))
            box.toggled.connect(
                lambda checked, field=field: on_choice(replace(update.choices, **{field: checked}))
            )
            yield box
