"""The SKUs as a table that is searched and sorted in arrays, since it may have tens of thousands of rows."""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from csas_gui.project import wording
from csas_gui.project.demand import Trends
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.tables import alignment
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import plain_tip
from csas_gui.ui.workspaces.slots.filters import ALL
from csas_gui.ui.workspaces.slots.shown import Shown
from sim.arrays import Flags, Ints

Index = QModelIndex | QPersistentModelIndex

TREND_TIP = "The SKU's share of the last quarter of all orders, against its share of the earlier ones"

_STEADY = 0.1
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole


class SkuColumn(IntEnum):
    SKU = 0
    NAME = 1
    PICKS = 2
    TREND = 3
    SLOT = 4


FIGURES = SkuColumn.PICKS, SkuColumn.TREND
TITLES = "SKU", "Name", "Picks", "Trend", "Slot"
_TIPS = {SkuColumn.PICKS: "Picks in all orders", SkuColumn.TREND: TREND_TIP}
_ALIGNMENTS = tuple(alignment(column in FIGURES) for column in SkuColumn)


def trend_text(growth: float) -> str:
    if math.isnan(growth):
        return wording.MISSING
    if math.isinf(growth):
        return "new"
    if abs(growth) < _STEADY:
        return "steady"
    return f"↑ {growth + 1:,.0f}×" if growth >= 9 else f"{'↑' if growth > 0 else '↓'} {abs(growth):.0%}"


class SkuModel(QAbstractTableModel):
    """Set the attributes, then call `arrange`."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.shown = Shown()
        self.trends: Trends | None = None
        self.search = ""
        self.filter = ALL
        self.sorted_by, self.descending = SkuColumn.PICKS, True
        self.skus: Ints = np.empty(0, int)
        """The SKU in each row."""
        self._cells: dict[int, dict[int, tuple[Any, ...]]] = {}

    def arrange(self) -> None:
        keys = self._keys(self.sorted_by)
        skus = np.argsort(-keys if self.descending else keys, kind="stable")
        self.beginResetModel()
        self.skus, self._cells = skus[self._wanted()[skus]], {}
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.skus)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(TITLES)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        arrow = " ▾" if self.descending else " ▴"
        answers: dict[int, Any] = {
            _Role.DisplayRole: TITLES[section] + (arrow if section == self.sorted_by else ""),
            _Role.ToolTipRole: _TIPS.get(SkuColumn(section)),
            _Role.TextAlignmentRole: _ALIGNMENTS[section],
        }
        return answers.get(role)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row = index.row()
        if row not in self._cells:
            self._cells[row] = self._row(int(self.skus[row]))
        cells = self._cells[row].get(role)
        return cells and cells[index.column()]

    def _row(self, sku: int) -> dict[int, tuple[Any, ...]]:
        """By role, what each column holds."""
        shown = self.shown
        trend = trend_text(self.trends.growth[sku]) if self.trends else ""
        picks = f"{shown.orders.frequency[sku]:,}"
        muted, caution = QColor(theme().muted), QColor(theme().caution)
        amiss = shown.slot_of(sku) < 0 or shown.supply.misfits[sku]
        place = muted if shown.retired[sku] else caution if amiss else None
        return {
            _Role.DisplayRole: (shown.code(sku), shown.name(sku), picks, trend, shown.place(sku)),
            _Role.DecorationRole: (icon("pin") if shown.pinned[sku] else None, None, None, None, None),
            _Role.ForegroundRole: (None, None, None, muted, place),
            _Role.ToolTipRole: (plain_tip(f"{shown.code(sku)}\n{shown.name(sku)}".strip()),) * len(SkuColumn),
            _Role.TextAlignmentRole: _ALIGNMENTS,
        }

    def _wanted(self) -> Flags:
        shown, words = self.shown, self.search.casefold().split()
        wanted = self.filter.skus(shown)
        if not words:
            return wanted
        names = shown.project.sku_names
        texts = [f"{sku} {names.get(sku, '')}".casefold() for sku in shown.plan.skus]
        found = np.all([np.array([word in text for text in texts], bool) for word in words], axis=0)
        owners = map(shown.owner_of, shown.slots.find(self.search.strip()))
        found[[sku for sku in owners if sku is not None]] = True
        return wanted & found

    def _keys(self, column: SkuColumn) -> Any:
        """What to sort by. NaN comes last in either direction."""
        shown = self.shown
        if column == SkuColumn.SKU:
            width = max(map(len, shown.plan.skus), default=0)
            return _ranks([sku.zfill(width) if sku.isdigit() else sku for sku in shown.plan.skus])
        if column == SkuColumn.NAME:
            return _ranks([shown.project.sku_names.get(sku, "") for sku in shown.plan.skus])
        if column == SkuColumn.TREND and self.trends:
            return self.trends.growth
        if column == SkuColumn.SLOT:
            return np.where(shown.plan.placed, shown.plan.slots, np.nan)
        return shown.orders.frequency


def _ranks(texts: Sequence[str]) -> Ints:
    folded = [text.casefold() for text in texts]
    return np.argsort(sorted(range(len(folded)), key=folded.__getitem__))
