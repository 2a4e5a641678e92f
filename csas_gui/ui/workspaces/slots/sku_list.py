"""The searchable list of SKUs. It shares the selection with the floor, and SKUs can be dragged out of it."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QButtonGroup,
    QHeaderView,
    QLineEdit,
    QTableView,
    QToolButton,
    QWidget,
)

from csas_gui.project.demand import Trends
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.tables import dress_as_list
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import STRETCH, column, framed, label, row
from csas_gui.ui.workspaces.slots.filters import ALL, OCCASIONAL, USUAL
from csas_gui.ui.workspaces.slots.hand import ENTER_KEYS, Hand
from csas_gui.ui.workspaces.slots.selection import Selection
from csas_gui.ui.workspaces.slots.sku_model import FIGURES, SkuColumn, SkuModel
from csas_gui.ui.workspaces.slots.stock_commands import StockCommands, command_button

_FILTERS = (*USUAL, *OCCASIONAL)


class SkuList(QWidget):
    def __init__(self, selection: Selection, hand: Hand, stock: StockCommands) -> None:
        super().__init__()
        self._selection, self._mirroring = selection, False
        self.model = SkuModel(self)
        self.table = _Table(self.model, hand)
        self.search = QLineEdit(placeholderText="Find a SKU, a name or a slot", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a SKU")
        self.search.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.filters = {each.name: _chip(each.name, each.tip) for each in _FILTERS}
        self._chips = QButtonGroup(self)
        for number, chip in enumerate(self.filters.values()):
            self._chips.addButton(chip, number)
        self.filters[ALL.name].setChecked(True)
        usual, occasional = (
            row(*(self.filters[each.name] for each in some), STRETCH, gap=0) for some in (USUAL, OCCASIONAL)
        )
        self.advice = label(role="muted", wrap=True)
        self.remedies = {"retire": command_button(stock.retire), "free": command_button(stock.free)}
        advice = row(self.advice, *self.remedies.values())
        advice.setStretchFactor(self.advice, 1)
        self._advice_bar = framed(advice)
        chips = column(usual, occasional, gap=0)
        self.setLayout(column(self.search, chips, self._advice_bar, self.table, gap=spacing.TINY))

        self.search.textChanged.connect(self._arrange)
        self.search.returnPressed.connect(self._choose_match)
        self._chips.idToggled.connect(self._arrange)
        self.table.horizontalHeader().sectionClicked.connect(self.sort_by)
        self.table.selectionModel().selectionChanged.connect(self._choose_rows)
        selection.changed.connect(self._follow_selection)

    def follow(self, trends: Trends | None) -> None:
        shown = self.model.shown = self._selection.shown
        self.model.trends = trends
        for each in _FILTERS:
            chip, count = self.filters[each.name], int(each.skus(shown).sum())
            chip.setText(f"{each.name} {count:,}" if count and each is not ALL else each.name)
            chip.setIcon(icon("warning", "caution") if count and each.warns else QIcon())
            if each in OCCASIONAL:
                chip.setVisible(count > 0)
                if chip.isChecked() and not count:
                    self.filters[ALL.name].setChecked(True)
        self.table.size_columns()
        scrolled_to = self.table.verticalScrollBar().value()
        self._arrange()
        self.table.verticalScrollBar().setValue(scrolled_to)

    def show_all(self) -> None:
        self.search.clear()
        self.filters[ALL.name].setChecked(True)

    def start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def sort_by(self, column: int) -> None:
        """Figures begin with the largest. The same column again turns the order round."""
        model = self.model
        model.descending = not model.descending if column == model.sorted_by else column in FIGURES
        model.sorted_by = SkuColumn(column)
        self._arrange()
        self.table.scrollToTop()

    def _arrange(self) -> None:
        model = self.model
        model.search, model.filter = self.search.text(), _FILTERS[self._chips.checkedId()]
        self._advice_bar.setVisible(model.filter in OCCASIONAL)
        self.advice.setText(model.filter.tip)
        for command, remedy in self.remedies.items():
            remedy.setVisible(command == model.filter.command)
        model.arrange()
        self._mirror()

    def _choose_match(self) -> None:
        """The SKU that was typed in full, or else the first that matches."""
        skus, typed = self.model.skus.tolist(), self.search.text().strip().casefold()
        if skus:
            code = self._selection.shown.code
            self._selection.choose([next((sku for sku in skus if code(sku).casefold() == typed), skus[0])])
            self.table.setFocus()

    def _choose_rows(self) -> None:
        if self._mirroring:
            return
        chosen = np.zeros(len(self.model.skus), bool)
        spans = self.table.selectionModel().selection()
        for span in map(spans.at, range(spans.count())):
            chosen[span.top() : span.bottom() + 1] = True
        current = self.table.currentIndex()
        self._mirroring = True
        self._selection.choose(
            self.model.skus[chosen].tolist(),
            int(self.model.skus[current.row()]) if current.isValid() else None,
        )
        self._mirroring = False

    def _follow_selection(self) -> None:
        if not self._mirroring:
            self._mirror()
            self.table.scrollTo(self.table.currentIndex())

    def _mirror(self) -> None:
        """Select the rows of the selected SKUs, in as few spans as can be."""
        model, rows, flags = self.model, self.table.selectionModel(), QItemSelectionModel.SelectionFlag
        chosen = np.isin(model.skus, self._selection.skus)
        spans = QItemSelection()
        for first, end in (
            np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2).tolist()
        ):
            spans.select(model.index(first, 0), model.index(end - 1, len(SkuColumn) - 1))
        self._mirroring = True
        rows.select(spans, flags.ClearAndSelect)
        for current in np.flatnonzero(model.skus == self._selection.sku).tolist():
            rows.setCurrentIndex(model.index(current, 0), flags.NoUpdate)
        self._mirroring = False


class _Table(QTableView):
    pick_up_asked = Signal()

    def __init__(self, model: SkuModel, hand: Hand) -> None:
        super().__init__()
        self._model, self._hand = model, hand
        self.setModel(model)
        dress_as_list(self, "SKUs", spacing.TINY)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        header = self.horizontalHeader()
        header.setSectionsClickable(True)
        # With the table's selection, the header would ask about every selected row each time that it paints.
        header.setSelectionModel(QItemSelectionModel(model, self))

    def size_columns(self) -> None:
        """From a sample, since to measure every row would stall the window."""
        shown, metrics, header = self._model.shown, self.fontMetrics(), self.horizontalHeader()
        named, slots = bool(shown.project.sku_names), shown.slots
        samples = {
            SkuColumn.SKU: [f"{sku[:12]}_" for sku in shown.plan.skus[:: len(shown.plan.skus) // 50 + 1]],
            SkuColumn.PICKS: [f"{shown.orders.frequency.max(initial=0):,}", "Picks ▾"],
            SkuColumn.TREND: ["↑ 888%", "Trend ▾"],
            SkuColumn.SLOT: [
                "No slot",
                *(slots.label(slot)[:16] for slot in range(0, len(slots), len(slots) // 50 + 1)),
            ],
        }
        self.setColumnHidden(SkuColumn.NAME, not named)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for number, texts in samples.items():
            header.resizeSection(
                number, max(map(metrics.horizontalAdvance, ["SKU ▾", *texts])) + spacing.MEDIUM
            )
        if shown.pinned.any():
            header.resizeSection(SkuColumn.SKU, header.sectionSize(SkuColumn.SKU) + spacing.LARGE)
        header.setSectionResizeMode(
            SkuColumn.NAME if named else SkuColumn.SKU, QHeaderView.ResizeMode.Stretch
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._hand.put_back()
        super().mousePressEvent(event)
        index = self.indexAt(event.position().toPoint())
        if event.button() == Qt.MouseButton.LeftButton and index.isValid() and not event.modifiers():
            self._hand.grip(int(self._model.skus[index.row()]), event.globalPosition().toPoint())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A drag carries the SKU; it never selects more rows."""
        self._hand.drag_to(event.globalPosition().toPoint())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self._hand.release(event.globalPosition().toPoint())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            self.pick_up_asked.emit()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not len(self._model.skus):
            hint = (
                "No SKU matches." if self._model.shown.plan.skus else "Choose File > Import to load orders."
            )
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme().muted))
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, hint)


def _chip(name: str, tip: str) -> QToolButton:
    chip = QToolButton()
    chip.setText(name)
    chip.setToolTip(tip)
    chip.setCheckable(True)
    chip.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    chip.setIconSize(QSize(spacing.MEDIUM, spacing.MEDIUM))
    return chip
