"""The scenario table with its tool bar. Its current row is the document's selected scenario."""

from PySide6.QtCore import QItemSelectionModel, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeySequence, QPainter, QPalette
from PySide6.QtWidgets import (
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QToolBar,
    QToolButton,
    QWidget,
)

from csas_gui.project.scenario import Scenario
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.elided_label import ElidedLabel
from csas_gui.ui.kit.tables import copy_rows, dress_as_list
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import action, column
from csas_gui.ui.panels.scenarios.actions import ScenarioActions
from csas_gui.ui.panels.scenarios.columns import FIGURE_COLUMNS, FURTHER_COLUMNS
from csas_gui.ui.panels.scenarios.model import (
    FIRST_FIGURE,
    METHOD,
    NAME,
    PROGRESS_ROLE,
    STATE,
    Index,
    ScenarioModel,
)

_TEXT_WIDTHS = {NAME: 22, METHOD: 26, STATE: 17}
"""In characters."""
_ROWS_IN_SIGHT = 4


class ScenarioTable(QWidget):
    wage_wanted = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._following = False
        self.model = ScenarioModel(document, self)
        self.view = self._make_view()
        self.commands = ScenarioActions(document, self, self.chosen)
        self.rename = action(self, "Rename", self._rename, "edit", keys="F2", tip="Rename the scenario")
        self.copy = action(
            self,
            "Copy table",
            self._copy,
            "copy",
            keys=QKeySequence.StandardKey.Copy,
            tip="Copy the table, or several selected rows, for a spreadsheet",
        )
        self.more_figures = action(
            self,
            "More &figures",
            self._choose_columns,
            "more",
            tip="Also show distances, trips and the pickers' day",
        )
        self.more_figures.setCheckable(True)
        self._choose_columns()
        self._explanation = ElidedLabel(role="muted")
        self._toolbar = self._make_toolbar()
        self.setLayout(column(self._toolbar, self.view, gap=0))
        self.setFocusProxy(self.view)

        commands = self.commands
        for local in (self.rename, self.copy, commands.duplicate, commands.delete):
            local.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.view.addActions([commands.run, commands.stop, commands.edit, self.rename, commands.duplicate])
        self.view.addActions([commands.delete, self.copy, commands.adopt, commands.export_model])
        self.view.activated.connect(commands.edit.trigger)
        self.view.clicked.connect(self._ask_for_wage)
        self.view.selectionModel().selectionChanged.connect(self._select)
        self.model.modelReset.connect(self._show_selection)
        document.changed.connect(self._follow)
        document.began_measuring.connect(self._update_controls)
        document.runs.progressed.connect(self._update_controls)
        self._follow(Change.SELECTION)

    def sizeHint(self) -> QSize:
        view = self.view
        bars = self._toolbar.sizeHint().height() + view.horizontalHeader().sizeHint().height()
        rows = _ROWS_IN_SIGHT * view.verticalHeader().defaultSectionSize()
        return QSize(800, bars + rows + 2 * view.frameWidth())

    def chosen(self) -> list[Scenario]:
        scenarios = (self._document.project.scenario(self.model.ids[row]) for row in self._chosen_rows())
        return [scenario for scenario in scenarios if scenario]

    def _make_view(self) -> QTableView:
        view = QTableView()
        dress_as_list(view, "Scenarios")
        view.setModel(self.model)
        view.setItemDelegateForColumn(STATE, _StateDelegate(view))
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        view.setStyleSheet("QTableView { outline: 0; } QTableView:!focus { border-color: transparent; }")
        header, metrics = view.horizontalHeader(), view.fontMetrics()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        view.setSortingEnabled(True)
        for index in range(self.model.columnCount()):
            title = self.model.headerData(index, Qt.Orientation.Horizontal) + "00"
            widest = (
                "0" * _TEXT_WIDTHS[index]
                if index < FIRST_FIGURE
                else FIGURE_COLUMNS[index - FIRST_FIGURE].kind.widest
            )
            view.setColumnWidth(index, max(map(metrics.horizontalAdvance, (title, widest))) + spacing.LARGE)
        return view

    def _make_toolbar(self) -> QToolBar:
        bar, commands = QToolBar(iconSize=QSize(spacing.ICON, spacing.ICON)), self.commands
        named = [commands.new, commands.run_paper, commands.run, commands.stop]
        bar.addActions(named)
        bar.addSeparator()
        bar.addActions([commands.edit, commands.duplicate, commands.delete, self.copy])
        bar.addSeparator()
        bar.addWidget(self._explanation)
        bar.addAction(self.more_figures)
        for command in (*named, self.more_figures):
            button = bar.widgetForAction(command)
            if isinstance(button, QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return bar

    def _choose_columns(self) -> None:
        for index, figure in enumerate(FIGURE_COLUMNS, FIRST_FIGURE):
            self.view.setColumnHidden(index, figure in FURTHER_COLUMNS and not self.more_figures.isChecked())

    def _chosen_rows(self) -> list[int]:
        return sorted(index.row() for index in self.view.selectionModel().selectedRows())

    def _select(self) -> None:
        rows = self._chosen_rows()
        if (
            rows
            and not self._following
            and self._document.selected_id not in (self.model.ids[row] for row in rows)
        ):
            self._document.select(self.model.ids[rows[0]])
        self._update_controls()

    def _follow(self, change: Change) -> None:
        self._show_selection()
        self._update_controls()

    def _show_selection(self) -> None:
        row = self.model.ids.index(self._document.selected_id)
        if row not in self._chosen_rows():
            flags = QItemSelectionModel.SelectionFlag
            self._following = True
            self.view.doItemsLayout()  # Or it could not yet scroll as far as a new row.
            self.view.selectionModel().setCurrentIndex(
                self.model.index(row, NAME), flags.ClearAndSelect | flags.Rows
            )
            self._following = False

    def _update_controls(self) -> None:
        self._explanation.set_text(self.model.state(self._document.selected_id).explanation)
        self.rename.setEnabled(self._document.scenario is not None)
        self.commands.update()

    def _ask_for_wage(self, index: Index) -> None:
        if self.model.asks_for_wage(index):
            self.wage_wanted.emit()

    def _rename(self) -> None:
        self.view.edit(self.model.index(self.model.ids.index(self._document.selected_id), NAME))

    def _copy(self) -> None:
        rows = self._chosen_rows()
        copy_rows(self.model.bare_rows(rows if len(rows) > 1 else range(len(self.model.ids))))


class _StateDelegate(QStyledItemDelegate):
    """Keeps a state's colour in a selected row, and underlines a run with its progress."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.palette.setColor(
            QPalette.ColorRole.HighlightedText, index.data(Qt.ItemDataRole.ForegroundRole)
        )

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        fraction = index.data(PROGRESS_ROLE)
        if fraction is not None:
            track = QRectF(option.rect).adjusted(spacing.TINY, option.rect.height() - 4, -spacing.TINY, -1)
            painter.fillRect(track, QColor(theme().border))
            track.setWidth(track.width() * fraction)
            painter.fillRect(track, QColor(theme().accent))
