"""What the tables have in common: their look, and copying them to a spreadsheet."""

from collections.abc import Iterable

from PySide6.QtCore import QLocale, QSize, Qt
from PySide6.QtWidgets import QApplication, QTableView

from csas_gui.files.results.text_guard import guard
from csas_gui.ui.kit import spacing

Cell = str | float | None


def dress_as_list(table: QTableView, name: str, padding: int = spacing.SMALL) -> None:
    """Rows that are read and selected whole, with no grid. `name` is for screen readers."""
    table.setAccessibleName(name)
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setTabKeyNavigation(False)
    table.setIconSize(QSize(spacing.MEDIUM, spacing.MEDIUM))
    table.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.horizontalHeader().setHighlightSections(False)
    rows = table.verticalHeader()
    rows.hide()
    rows.setMinimumSectionSize(1)
    rows.setDefaultSectionSize(table.fontMetrics().height() + padding)


def alignment(is_figure: bool) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if is_figure else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


def copy_rows(rows: Iterable[Iterable[Cell]]) -> None:
    """Tabs between the cells, no text that would run as a formula, and numbers in the system's spelling."""
    QApplication.clipboard().setText("".join("\t".join(map(_copied, row)) + "\n" for row in rows))


def _copied(cell: Cell) -> str:
    if cell is None:
        return ""
    if not isinstance(cell, str):
        return f"{round(cell, 2):z.15g}".replace(".", QLocale.system().decimalPoint())
    text = guard(" ".join(cell.split()))
    return '"{}"'.format(text.replace('"', '""')) if '"' in text else text
