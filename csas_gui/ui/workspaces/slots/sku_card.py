"""The selected SKU: its name, picks and trend, what it is ordered with, and its best slots."""

import numpy as np
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QLabel,
    QSizePolicy,
    QStackedLayout,
    QTabBar,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from csas_gui.project import wording
from csas_gui.project.demand import ABC_NAMES, LATE_PERIODS, PERIODS, abc_classes
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.elided_label import ElidedLabel
from csas_gui.ui.kit.tables import alignment, dress_as_list
from csas_gui.ui.kit.theme import faded, theme
from csas_gui.ui.kit.widgets import STRETCH, column, framed, label, plain_tip, restyle, row
from csas_gui.ui.workspaces.slots.adviser import Adviser
from csas_gui.ui.workspaces.slots.hand import ENTER_KEYS, Hand
from csas_gui.ui.workspaces.slots.rules import why_held
from csas_gui.ui.workspaces.slots.selection import Selection
from csas_gui.ui.workspaces.slots.sku_facts import stock_line, supply_line
from csas_gui.ui.workspaces.slots.sku_model import TREND_TIP, trend_text
from sim.arrays import Floats

_NOTHING_SELECTED = (
    "Select a SKU to see what it is ordered with.\n\nDrag it onto a slot to see what the move would save."
)

_Row = tuple[int, tuple[str, str, str]]
"""A SKU or a slot, and its three cells."""


class SkuCard(QWidget):
    def __init__(self, selection: Selection, adviser: Adviser, hand: Hand) -> None:
        super().__init__()
        self._selection, self._adviser, self._hand = selection, adviser, hand
        self.title, self.facts = ElidedLabel(role="heading"), ElidedLabel(role="muted")
        self.supply, self.stock = ElidedLabel(role="muted"), ElidedLabel(role="muted")
        self.trend, self._bars = label(role="muted"), _TrendBars()
        self.trend.setToolTip(TREND_TIP)
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.tabs.setAccessibleName("About the selected SKU")
        self.tabs.setTabToolTip(self.tabs.addTab("Ordered with"), "Double-click one to select it")
        self.tabs.setTabToolTip(self.tabs.addTab("Best slots"), "Double-click one to move the SKU there")
        self.table = _Rows()
        self.note, hint = _centred(""), _centred(_NOTHING_SELECTED)
        self._answer = QStackedLayout()
        self._answer.addWidget(self.table)
        self._answer.addWidget(self.note)
        tabs = row(self.tabs, STRETCH, self.trend, self._bars, gap=spacing.TINY)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(hint)
        self._pages.addWidget(
            framed(column(self.title, self.facts, self.supply, self.stock, tabs, self._answer, gap=2))
        )

        self.tabs.currentChanged.connect(self._switch)
        self.table.currentCellChanged.connect(self._point_at)
        self.table.chosen.connect(self._take)
        adviser.advised.connect(self.refresh)
        adviser.studied.connect(self.refresh)

    def refresh(self) -> None:
        shown, sku, trends = self._selection.shown, self._selection.sku, self._adviser.trends
        self.tabs.setCurrentIndex(int(self._adviser.seeking))
        self._pages.setCurrentIndex(int(sku is not None))
        if sku is None:
            return
        others = len(self._selection.skus) - 1
        name = f" · {shown.name(sku)}" if shown.name(sku) else ""
        title = f"SKU {shown.code(sku)}" + (f" and {others:,} more" if others else name)
        facts = [
            shown.picks(sku),
            f"class {ABC_NAMES[abc_classes(shown.orders)[sku]]}",
            shown.place(sku),
            shown.storage_class(sku),
            shown.pin(sku) if shown.pinned[sku] else "",
        ]
        self.title.set_text(title)
        self.facts.set_text(" · ".join(filter(None, facts)))
        for line, (text, role) in (
            (self.supply, supply_line(shown, sku)),
            (self.stock, stock_line(shown, sku)),
        ):
            line.set_text(text)
            line.setVisible(bool(text))
            restyle(line, "role", role)
        self.trend.setText(trend_text(trends.growth[sku]) if trends else "")
        self._bars.present(trends.shares[sku] if trends else np.zeros(PERIODS))

        rows, note = self._best_slots(sku) if self._adviser.seeking else self._partners()
        all_save = self._adviser.seeking and shown.plan.placed[sku] and not shown.supply.misfits[sku]
        self.table.present(rows, theme().good if all_save else theme().text)
        self.note.setText("" if rows else note)
        self._answer.setCurrentWidget(self.table if rows else self.note)

    def _partners(self) -> tuple[list[_Row], str]:
        """Rows, and what to say if there are none."""
        shown, shares = self._selection.shown, self._adviser.affinity
        rows = [
            (sku, (f"{shown.code(sku)}  {shown.name(sku)}", shown.place(sku), wording.percent(shares[sku])))
            for sku in self._adviser.partners.tolist()
        ]
        return rows, "It is never ordered with another SKU." if len(shares) else "Reading the orders…"

    def _best_slots(self, sku: int) -> tuple[list[_Row], str]:
        shown, best = self._selection.shown, self._adviser.best_slots
        if best is None:
            return [], self._adviser.obstacle or "Trying every slot…"
        rows = []
        for rank, (slot, effect) in enumerate(best.items(), 1):
            other = shown.sku_in(slot)
            there = (
                "freed"
                if slot in shown.extra_stock
                else "empty"
                if other is None
                else f"swap {shown.code(other)}"
            )
            rows.append(
                (slot, (f"{rank}.  {shown.slots.label(slot)}", there, effect.figure(shown.project.unit)))
            )
        if shown.pinned[sku]:
            return rows, "It is pinned. Unpin it to see better slots."
        if reason := why_held(shown, sku):
            return rows, f"It cannot move: {reason}."
        if shown.supply.misfits[sku]:
            return rows, "No move or swap that the rules allow gives it a slot that it fits."
        if shown.plan.placed[sku]:
            measure = "labour" if shown.counts_labour else "walking"
            return rows, f"No move or swap that the rules allow saves any {measure}."
        return rows, "No empty slot can take it."

    def _switch(self, tab: int) -> None:
        self._adviser.seek(bool(tab))

    def _point_at(self, number: int) -> None:
        if self._adviser.seeking and 0 <= number < len(self.table.keys):
            self._selection.point_at(self.table.keys[number])

    def _take(self, key: int) -> None:
        if not self._adviser.seeking:
            self._selection.choose([key])
        elif self._selection.sku is not None:
            self._hand.move(self._selection.sku, key)


class _Rows(QTableWidget):
    chosen = Signal(int)
    """The key of the row that was double-clicked, or taken with Enter."""

    def __init__(self) -> None:
        super().__init__(0, 3)
        self.keys: list[int] = []
        dress_as_list(self, "Partners or best slots", spacing.TINY)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumHeight(3 * self.verticalHeader().defaultSectionSize())
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        header = self.horizontalHeader()
        header.hide()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.cellDoubleClicked.connect(self._choose)

    def present(self, rows: list[_Row], figure_colour: str) -> None:
        self.keys = []
        self.setRowCount(0)
        self.setRowCount(len(rows))
        for number, (_, texts) in enumerate(rows):
            items = what, where, figure = [QTableWidgetItem(text) for text in texts]
            what.setToolTip(plain_tip(what.text()))
            where.setForeground(QColor(theme().muted))
            figure.setForeground(QColor(figure_colour))
            figure.setTextAlignment(alignment(True))
            for place, item in enumerate(items):
                self.setItem(number, place, item)
        self.keys = [key for key, _ in rows]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS and self.keys:
            self._choose(max(self.currentRow(), 0))
        else:
            super().keyPressEvent(event)

    def _choose(self, number: int) -> None:
        self.chosen.emit(self.keys[number])


class _TrendBars(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shares: Floats = np.zeros(PERIODS)
        self.setFixedSize(5 * PERIODS, 20)
        self.setAccessibleName("Trend")
        self.setToolTip(f"The SKU's share of the orders, in {PERIODS} periods from the oldest to the newest")

    def present(self, shares: Floats) -> None:
        self._shares = shares
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        step, heights = self.width() / PERIODS, self._shares / (self._shares.max() or 1) * self.height()
        with QPainter(self) as painter:
            for period, height in enumerate(np.maximum(heights, 1).tolist()):
                colour = faded(theme().accent, 1 if period >= PERIODS - LATE_PERIODS else 0.4)
                painter.fillRect(QRectF(period * step, self.height() - height, step - 1, height), colour)


def _centred(text: str) -> QLabel:
    made = label(text, "muted", wrap=True)
    made.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return made
