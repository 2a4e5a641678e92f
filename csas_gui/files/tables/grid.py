"""The cells of a text file or a sheet, before anything is known of their meaning."""

from collections.abc import Sequence
from typing import Protocol

from csas_gui.files.tables.column import TextColumn
from csas_gui.files.tables.watch import Watch
from csas_gui.project.floor_edits.names import letters
from sim import InputError

MAX_ROWS = 30_000_000
MAX_COLUMNS = 1_000
HEAD_ROWS = 500


class Grid(Protocol):
    """Rows are counted as a spreadsheet counts them, blank ones included. Cells are tidied text."""

    head: list[list[str]]
    """The first `HEAD_ROWS` rows, which may differ in length."""
    last: list[str]
    """The last row that is not blank."""

    def columns(self, indices: Sequence[int], watch: Watch) -> dict[int, TextColumn]:
        """Whole columns, from the first row. One past the last column is empty."""


def check_size(source: str, rows: int, columns: int) -> None:
    for count, limit, things in ((rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "columns")):
        if count > limit:
            raise InputError(f"{source} has {count:,} {things}; the limit is {limit:,}.")


def column_letter(index: int) -> str:
    """A for 0, as in a spreadsheet."""
    return letters(index + 1)
