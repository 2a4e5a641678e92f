"""The scenario table's rows: the baseline, then the scenarios."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from csas_gui.project.figures import baseline_name
from csas_gui.project.method_kinds import method_title
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import MISSING, count
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.tables import Cell, alignment
from csas_gui.ui.kit.theme import theme
from csas_gui.ui.kit.widgets import plain_tip
from csas_gui.ui.panels.scenarios.columns import FIGURE_COLUMNS, Scored
from csas_gui.ui.panels.scenarios.state import State, state_of
from sim.names import natural

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

NAME, METHOD, STATE, FIRST_FIGURE = range(4)
PROGRESS_ROLE = Role.UserRole

_TEXT_TITLES = ("Scenario", "Method", "State")
_SET_A_WAGE = "Set a wage…"
_ROOT = QModelIndex()


class ScenarioModel(QAbstractTableModel):
    """Sorts by itself, so that the baseline always stays on top."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._sorting = -1, Qt.SortOrder.AscendingOrder
        self.ids: list[str | None] = self._sorted_ids()
        document.changed.connect(self._follow)
        document.began_measuring.connect(self._follow_measuring)
        document.runs.progressed.connect(self._follow_runs)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.ids)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else FIRST_FIGURE + len(FIGURE_COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.TextAlignmentRole:
            return alignment(section >= FIRST_FIGURE)
        if section < FIRST_FIGURE:
            return _TEXT_TITLES[section] if role == Role.DisplayRole else None
        column = FIGURE_COLUMNS[section - FIRST_FIGURE]
        if role == Role.ToolTipRole:
            return plain_tip(column.tip.format(yardstick=self._document.evaluation.yardstick_name))
        return column.title_in(self._document.project) if role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() == NAME and index.row() else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        scenario_id, column = self.ids[index.row()], index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            return self._shown(scenario_id, column)
        if role == Role.TextAlignmentRole:
            return alignment(column >= FIRST_FIGURE)
        if role == Role.ForegroundRole:
            old = column >= FIRST_FIGURE and (self._document.measuring or scenario_id in self._document.stale)
            ink = self.state(scenario_id).ink if column == STATE else "muted" if old else "text"
            ink = "accent" if self.asks_for_wage(index) else ink
            return QColor(getattr(theme(), ink))
        if role == Role.ToolTipRole and column < FIRST_FIGURE:
            return plain_tip(
                self.state(scenario_id).explanation if column == STATE else self._shown(scenario_id, column)
            )
        return self.state(scenario_id).progress if role == PROGRESS_ROLE and column == STATE else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        project = self._document.project
        scenario, name = project.scenario(self.ids[index.row()]), " ".join(str(value).split())
        if scenario is None or name in ("", scenario.name):
            return False
        self._document.edit(
            "Rename scenario", project.with_scenario(replace(scenario, name=project.free_name(name)))
        )
        return True

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self._follow(Change.SCENARIOS)

    def state(self, scenario_id: str | None) -> State:
        project = self._document.project
        if scenario := project.scenario(scenario_id):
            return state_of(self._document, scenario)
        about = "Where SKUs lie today." if project.current else "No current slotting is loaded."
        return State("Baseline", "muted", f"{about} Every saving is measured against this plan.")

    def asks_for_wage(self, index: Index) -> bool:
        """Whether a cell would hold money, if a wage were set."""
        return self._shown(self.ids[index.row()], index.column()) == _SET_A_WAGE and index.column() != NAME

    def bare_rows(self, rows: Iterable[int]) -> Iterator[list[Cell]]:
        """The headings and some rows for a spreadsheet, with the units in the headings."""
        project = self._document.project
        yield [*_TEXT_TITLES, *(column.title_in(project) + column.kind.suffix for column in FIGURE_COLUMNS)]
        for scenario_id in (self.ids[row] for row in rows):
            cells: list[Cell] = [self._shown(scenario_id, column) for column in range(FIRST_FIGURE)]
            for index, column in enumerate(FIGURE_COLUMNS, FIRST_FIGURE):
                value = self._figure(scenario_id, index)
                cells.append(value and value * column.kind.factor)
            yield cells

    def _scored(self, scenario_id: str | None) -> Scored | None:
        evaluation = self._document.evaluation
        figures = evaluation.of(scenario_id)
        return Scored(figures, evaluation, evaluation.project.scenario(scenario_id)) if figures else None

    def _figure(self, scenario_id: str | None, column: int) -> float | None:
        row = self._scored(scenario_id)
        return FIGURE_COLUMNS[column - FIRST_FIGURE].value(row) if row else None

    def _shown(self, scenario_id: str | None, column: int) -> str:
        project = self._document.project
        scenario = project.scenario(scenario_id)
        if column == NAME:
            return scenario.name if scenario else baseline_name(project)
        if column == METHOD:
            return _method_and_rules(scenario) if scenario else MISSING
        if column == STATE:
            return self.state(scenario_id).word
        row, figure = self._scored(scenario_id), FIGURE_COLUMNS[column - FIRST_FIGURE]
        if row is None:
            return MISSING
        if (value := figure.value(row)) is not None:
            return figure.kind.show(value, row)
        return _SET_A_WAGE if figure.needs_wage and row.has_saving and row.expected.days else MISSING

    def _sorted_ids(self) -> list[str | None]:
        column, order = self._sorting
        ids = [scenario.id for scenario in self._document.project.scenarios]
        descending = order == Qt.SortOrder.DescendingOrder
        if column >= FIRST_FIGURE:
            last = -math.inf if descending else math.inf
            values = {scenario_id: self._figure(scenario_id, column) for scenario_id in ids}
            keys = {scenario_id: last if value is None else value for scenario_id, value in values.items()}
            ids.sort(key=keys.__getitem__, reverse=descending)
        elif column >= 0:
            ids.sort(key=lambda scenario_id: natural(self._shown(scenario_id, column)), reverse=descending)
        return [None, *ids]

    def _follow(self, change: Change) -> None:
        ids = self._sorted_ids()
        if ids != self.ids:
            self.beginResetModel()
            self.ids = ids
            self.endResetModel()
        else:
            self._repaint(self.columnCount() - 1)
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, FIRST_FIGURE, self.columnCount() - 1)

    def _follow_measuring(self) -> None:
        self._repaint(self.columnCount() - 1)

    def _follow_runs(self) -> None:
        self._repaint(STATE)

    def _repaint(self, last_column: int) -> None:
        self.dataChanged.emit(self.index(0, NAME), self.index(len(self.ids) - 1, last_column))


def _method_and_rules(scenario: Scenario) -> str:
    rules, parts = scenario.rules, [method_title(scenario.method)]
    if rules.max_moves is not None:
        parts.append(f"up to {count(rules.max_moves, 'move')}")
    if rules.balance is not None:
        parts.append(f"balanced to {rules.balance:g}%")
    if rules.objective != "auto":
        parts.append(f"for least {rules.objective}")
    if not rules.keep_blocks:
        parts.append("across blocks")
    return ", ".join(parts)
