"""The top rows of a file, with the columns that will be read picked out."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from csas_gui.files.tables.grid import column_letter
from csas_gui.files.tables.options import Field
from csas_gui.files.tables.table import Table
from csas_gui.ui.kit.theme import mix, theme

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROWS_SHOWN = 100


class PreviewModel(QAbstractTableModel):
    _table: Table | None = None

    def show(self, table: Table | None) -> None:
        self.beginResetModel()
        self._table = table
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        if self._table is None or parent.isValid():
            return 0
        return min(len(self._table.grid.head), self._table.shape.first_row + _ROWS_SHOWN)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if self._table is None or parent.isValid() else len(self._table.shape.headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if self._table is None:
            return None
        shape, cells = self._table.shape, self._table.grid.head[index.row()]
        is_heading = index.row() == shape.first_row - 1 and any(shape.headings)
        is_read = index.column() in (*shape.columns.values(), *shape.positions) and (
            is_heading or index.row() >= shape.first_row
        )
        match role:
            case Qt.ItemDataRole.DisplayRole if is_heading:
                return shape.headings[index.column()]
            case Qt.ItemDataRole.DisplayRole:
                return cells[index.column()] if index.column() < len(cells) else ""
            case Qt.ItemDataRole.ForegroundRole if not is_read:
                return QColor(theme().muted)
            case Qt.ItemDataRole.BackgroundRole if is_read:
                return mix(theme().surface, theme().selection, 1 if is_heading else 0.4)
            case Qt.ItemDataRole.FontRole if is_heading:
                font = QFont()
                font.setWeight(QFont.Weight.DemiBold)
                return font
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if self._table is None or role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        read_as = [field.title for field, column in self._table.shape.columns.items() if column == section]
        read_as += [Field.SKU.title] if section in self._table.shape.positions else []
        return ": ".join([column_letter(section), *read_as[:1]])
