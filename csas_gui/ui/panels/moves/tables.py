"""The tables of batches and of steps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import plain_tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_ROWS_THAT_SET_WIDTHS = 50


class Heading(NamedTuple):
    title: str
    tip: str
    is_number: bool = False


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]
    state: Literal["", "done", "caution"] = ""


class RowsModel(QAbstractTableModel):
    """Words a row only once it is in sight, since a full re-slot has thousands."""

    def __init__(self, headings: Sequence[Heading], parent: QObject) -> None:
        super().__init__(parent)
        self._headings, self._count = headings, 0
        self._word: Callable[[int], Row] = lambda _: Row(())
        self._worded: dict[int, Row] = {}

    def show_rows(self, count: int, word: Callable[[int], Row]) -> None:
        """With as many rows as before, the selection and the scroll position stay."""
        resized = count != self._count
        if resized:
            self.beginResetModel()
        self._count, self._word, self._worded = count, word, {}
        if resized:
            self.endResetModel()
        elif count:
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(self._headings) - 1))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        heading = self._headings[section]
        answers: dict[int, object] = {
            Role.DisplayRole: heading.title,
            Role.ToolTipRole: plain_tip(heading.tip),
            Role.TextAlignmentRole: _alignment(heading),
        }
        return answers.get(role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if index.row() not in self._worded:
            self._worded[index.row()] = self._word(index.row())
        row, column = self._worded[index.row()], index.column()
        if role == Role.DisplayRole:
            return row.cells[column]
        if role == Role.TextAlignmentRole:
            return _alignment(self._headings[column])
        if role == Role.ToolTipRole and not self._headings[column].is_number:
            return plain_tip(row.cells[column])
        if role == Role.AccessibleDescriptionRole:
            return row.state
        if role == Role.ForegroundRole and row.state:
            return QColor(theme().muted if row.state == "done" else theme().caution)
        if role == Role.DecorationRole and row.state and column == 0:
            return icon("check", "good") if row.state == "done" else icon("warning", "caution")
        return None


class RowsView(QTableView):
    def __init__(self, name: str, headings: Sequence[Heading]) -> None:
        super().__init__()
        self.rows = RowsModel(headings, self)
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + spacing.SMALL)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(_ROWS_THAT_SET_WIDTHS)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)

    def widen_first_columns(self, width: int, columns: int) -> None:
        """The others share what is left."""
        for column in range(columns):
            self.horizontalHeader().setSectionResizeMode(column, QHeaderView.ResizeMode.Interactive)
            self.setColumnWidth(column, width)

    def fit_columns(self, widest: int) -> None:
        """As wide as their text, up to `widest`. The last takes what is left."""
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.horizontalHeader().setStretchLastSection(True)
        for column in range(self.rows.columnCount() - 1):
            needed = max(self.sizeHintForColumn(column), self.horizontalHeader().sectionSizeHint(column))
            self.setColumnWidth(column, min(needed + spacing.MEDIUM, widest))


def _alignment(heading: Heading) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if heading.is_number else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
