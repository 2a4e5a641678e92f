"""Each routing against a few cart sizes, for today's plan and the selected one."""

import numpy as np
from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QProgressBar,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from csas_gui.project import wording
from csas_gui.project.picking_words import ROUTING_WORDS
from csas_gui.project.ways_to_pick import Ways, ways_to_pick
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.theme import mix, theme
from csas_gui.ui.kit.widgets import STRETCH, button, column, label, plain_tip, row
from csas_gui.ui.panels.settings.picking_page import edit_picking
from csas_gui.ui.workspaces.compare.page import Page
from sim.picking import ROUTING_NAMES

_BARS = Qt.ItemDataRole.UserRole
"""For each plan: its bar's share of the longest, and its caption."""
_IS_NOW = Qt.ItemDataRole.UserRole + 1


class WaysPage(Page):
    _advanced = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.verdict, self.note = label(role="heading", wrap=True), label(role="muted", wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.table = QTableWidget(len(ROUTING_NAMES), 0)
        self.table.setAccessibleName("Walking under each routing and cart size")
        self.table.setVerticalHeaderLabels([ROUTING_WORDS[name].title for name in ROUTING_NAMES])
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setStyleSheet("QTableCornerButton::section { background: transparent; border: 0; }")
        self.table.setTabKeyNavigation(False)
        self.table.setItemDelegate(_BarsDelegate(self))
        for header in (self.table.horizontalHeader(), self.table.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setMinimumSectionSize(2 * self.fontMetrics().ascent() + spacing.TINY)
        change = button("How do you pick?…", lambda: edit_picking(document, self))
        footer = row(self.note, change)
        footer.setStretchFactor(self.note, 1)
        layout = column(self.verdict, self.progress, self.table, STRETCH, footer, gap=spacing.TINY)
        layout.setStretchFactor(self.table, 1)
        self.setLayout(layout)
        self._advanced.connect(self.progress.setValue)

    def refresh(self) -> None:
        baseline, shown, project = self.baseline(), self.selected(), self.document.evaluation.project
        if baseline is None or shown is None:
            return
        comparison = shown.figures.on_recent or shown.figures.on_fitted
        if not comparison.before.total:
            self.show_hint("No ordered SKU has a slot in both this plan and today's.")
            return
        plans = [
            (baseline.name, comparison.before),
            *([(shown.name, comparison.after)] * (shown != baseline)),
        ]
        which = "the latest orders" if shown.figures.on_recent else "all orders"

        def work(task: Task) -> tuple[list[str], str, Ways]:
            def advance(share: float) -> None:
                task.stop_if_cancelled()
                self._advanced.emit(round(100 * share))

            return (
                [name for name, _ in plans],
                which,
                ways_to_pick(project, [each for _, each in plans], advance),
            )

        self.progress.show()
        self._work.request(work)

    def show_hint(self, hint: str) -> None:
        super().show_hint(hint)
        self.verdict.setText(hint)
        self.note.clear()
        self.progress.hide()
        self.table.hide()

    def present(self, result: tuple[list[str], str, Ways]) -> None:
        names, which, ways = result
        self.progress.hide()
        self.table.show()
        self.verdict.setText(ways.verdict())
        key = "; ".join(f"{ink}: {name}" for ink, name in zip(("Grey", "blue"), names, strict=False))
        self.note.setText(
            f"Walking on {which}, with carts filled as orders arrive. {key}. "
            "The marked box is your way of picking."
        )
        self.table.setColumnCount(len(ways.cart_orders))
        self.table.setHorizontalHeaderLabels(
            [f"Carts of {size:,}" if size > 1 else "One order" for size in ways.cart_orders]
        )
        for cell in np.ndindex(ways.metres.shape[1:]):
            self.table.setItem(cell[0], cell[1], self._item(names, ways, cell))

    def _item(self, names: list[str], ways: Ways, cell: tuple[int, ...]) -> QTableWidgetItem:
        metres, unit = ways.metres[:, cell[0], cell[1]].tolist(), self.document.project.unit
        if np.isnan(metres[0]):
            return QTableWidgetItem("Not on this floor")
        now, longest = ways.metres[0][ways.now], float(np.nanmax(ways.metres))
        lines = [
            f"{name}: {wording.length(walk, unit)}, {wording.less_or_more(1 - walk / now, than='now')}"
            for name, walk in zip(names, metres, strict=True)
        ]
        item = QTableWidgetItem()
        item.setData(_BARS, [(walk / longest, wording.length(walk, unit)) for walk in metres])
        item.setData(_IS_NOW, cell == ways.now)
        item.setData(Qt.ItemDataRole.AccessibleTextRole, ". ".join(lines))
        item.setToolTip(plain_tip("\n".join(lines)))
        return item


class _BarsDelegate(QStyledItemDelegate):
    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().paint(painter, option, index)
        bars, colours, cell = index.data(_BARS), theme(), QRectF(option.rect)
        if not bars:
            return
        painter.save()
        if index.data(_IS_NOW):
            painter.fillRect(cell, QColor(colours.selection))
        metrics = painter.fontMetrics()
        room = cell.width() - metrics.horizontalAdvance("8,888.8 km") - 2 * spacing.SMALL
        height = min((cell.height() - 2) / len(bars), metrics.height())
        painter.setPen(QColor(colours.text))
        for place, (share, text) in enumerate(bars):
            line = QRectF(
                cell.left() + spacing.TINY,
                cell.center().y() + (place - len(bars) / 2) * height,
                share * room,
                height,
            )
            ink = QColor(colours.accent) if place else mix(colours.surface, colours.muted, 0.55)
            painter.fillRect(line.adjusted(0, 2, 0, -2), ink)
            line.setLeft(line.right() + spacing.TINY)
            line.setRight(cell.right())
            painter.drawText(line, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, text)
        painter.restore()
