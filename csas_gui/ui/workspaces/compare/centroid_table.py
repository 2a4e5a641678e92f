"""The figures of the paper's Table 1: a row for each zone, and the objective of each block."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QSizePolicy, QTableWidget, QTableWidgetItem

from csas_gui.project import wording
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.tables import Cell, alignment, copy_rows, dress_as_list
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import action, plain_tip
from sim import Layout
from solver.csas.table import BlockTable

SCORE_TIP = "Score, C[k]: for every pair of SKUs in the zone, the earlier orders that hold both."
PICKS_TIP = "Picks, P[k]: the earlier order lines that fall in the zone."
CENTROID_TIP = "Centroid: the zone's aim, by the mean of its share of the ratios and its share of the slots."

_OFF_TIP = "Achieved less the centroid."
_OBJECTIVE_TIP = "The objective. The penalty grows as zones stray from their centroids; model C rewards that."
_COLUMNS = (
    ("Zone", ""),
    ("Slots", "L[k]: the slots that the zone can fill."),
    ("Score", SCORE_TIP),
    ("Centroid", CENTROID_TIP),
    ("Off by", _OFF_TIP),
    ("Picks", PICKS_TIP),
    ("Centroid", CENTROID_TIP),
    ("Off by", _OFF_TIP),
)
_COPIED_TITLES = (
    *("Block", "Zone", "Slots", "Score", "Score centroid", "Picks", "Pick centroid"),
    *("Block's penalty", "Block's Z"),
)


class CentroidTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__(0, len(_COLUMNS))
        dress_as_list(self, "Score and picks of each zone against its centroids")
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Expanding)
        self.setStyleSheet(f"QTableView::item {{ padding-left: {spacing.TINY}px; }}")
        self._blocks: Sequence[BlockTable] = ()
        self.copy = action(self, "Copy table", self._copy, "copy", keys=QKeySequence.StandardKey.Copy)
        self.copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(self.copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.horizontalHeader().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("000,000"))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        for index, (title, tip) in enumerate(_COLUMNS):
            self.setHorizontalHeaderItem(index, _cell(title, index, tip))

    def show_blocks(self, layout: Layout, blocks: Sequence[BlockTable]) -> None:
        self._blocks = blocks
        self.clearSpans()
        self.setRowCount(0)
        for block in blocks:
            self._add_objective(block)
            for index, zone in enumerate(block.zones):
                texts = [
                    zone,
                    wording.count(block.slots[index]),
                    *_against(block.score[index], block.score_centroid[index]),
                    *_against(block.picks[index], block.pick_centroid[index]),
                ]
                cells = [_cell(text, column) for column, text in enumerate(texts)]
                cells[0].setData(Qt.ItemDataRole.DecorationRole, theme().category(layout.zone_index[zone]))
                self._add_row(cells)
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        header = self.horizontalHeader()
        columns = sum(max(self.sizeHintForColumn(i), header.sectionSizeHint(i)) for i in range(len(_COLUMNS)))
        return QSize(columns + spacing.MEDIUM, super().sizeHint().height())

    def _copy(self) -> None:
        rows: list[list[Cell]] = [list(_COPIED_TITLES)]
        for block in self._blocks:
            figures = block.slots, block.score, block.score_centroid, block.picks, block.pick_centroid
            rows += [
                [block.block, *zone, block.penalty, block.objective]
                for zone in zip(block.zones, *figures, strict=True)
            ]
        copy_rows(rows)

    def _add_objective(self, block: BlockTable) -> None:
        kind = "reward" if block.penalty > 0 else "penalty"
        terms = (
            f"score {sum(block.score):,} {'+' if block.penalty > 0 else '−'} {kind} {abs(block.penalty):,.1f}"
        )
        text = f"Block {block.block}:  Z {wording.typeset(f'{block.objective:z,.1f}')} = {terms}"
        cell, font = _cell(text, 0, _OBJECTIVE_TIP), self.font()
        font.setWeight(QFont.Weight.DemiBold)
        cell.setFont(font)
        cell.setBackground(QColor(theme().window))
        cell.setSizeHint(QSize(0, 0))  # It spans the row, so it must not widen the first column.
        self._add_row([cell])
        self.setSpan(self.rowCount() - 1, 0, 1, len(_COLUMNS))

    def _add_row(self, cells: Sequence[QTableWidgetItem]) -> None:
        self.insertRow(row := self.rowCount())
        for column, cell in enumerate(cells):
            self.setItem(row, column, cell)


def _against(achieved: int, centroid: float | None) -> tuple[str, str, str]:
    if centroid is None:
        return wording.count(achieved), wording.MISSING, wording.MISSING
    return wording.count(achieved), f"{centroid:,.0f}", wording.typeset(f"{achieved - centroid:+z,.0f}")


def _cell(text: str, column: int, tip: str = "") -> QTableWidgetItem:
    cell = QTableWidgetItem(text)
    cell.setTextAlignment(alignment(column > 0))
    cell.setToolTip(plain_tip(tip))
    return cell
