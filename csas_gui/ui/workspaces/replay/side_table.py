"""A small read-only table with a column for each side."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import plain_tip


class SideTable(QTreeWidget):
    def __init__(self, name: str, first_share: float) -> None:
        """`first_share` is how much of the width the rows' names take."""
        super().__init__()
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setIconSize(QSize(10, 10))
        self._first_share = first_share
        self.setAccessibleName(name)
        self.setMinimumHeight(60)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.header().setSectionsMovable(False)

    def start(self, sides: Sequence[str]) -> None:
        self.clear()
        self.setColumnCount(1 + len(sides))
        self.setHeaderLabels(["", *sides])
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Interactive)
        self.header().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setColumnWidth(0, round(300 * self._first_share))
        for place, side in enumerate(sides, 1):
            self.headerItem().setToolTip(place, plain_tip(side))

    def add_row(self, texts: Sequence[str], tip: str = "") -> QTreeWidgetItem:
        item = QTreeWidgetItem(self, list(texts))
        for place, text in enumerate(texts):
            item.setToolTip(place, plain_tip(f"{text}\n{tip}".strip()))
        item.setSizeHint(0, QSize(0, self.fontMetrics().height() + spacing.TINY))
        return item

    def add_heading(self, text: str) -> None:
        item, font = self.add_row([text]), self.font()
        font.setBold(True)
        item.setFont(0, font)
        item.setFirstColumnSpanned(True)

    def rows(self) -> list[list[str]]:
        items = filter(None, map(self.topLevelItem, range(self.topLevelItemCount())))
        return [[item.text(place) for place in range(item.columnCount())] for item in items]
