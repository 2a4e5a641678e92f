"""Finds where a table lies in its grid, and what its columns mean."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from csas_gui.files.tables.choosing import Chooser
from csas_gui.files.tables.content import Sample
from csas_gui.files.tables.dates import looks_like_date
from csas_gui.files.tables.grid import HEAD_ROWS, column_letter
from csas_gui.files.tables.headings import fields_named, same_heading
from csas_gui.files.tables.options import Field, Reading, Role
from csas_gui.files.tables.wide import position_columns

_HEADER_SEARCH_ROWS = 60
_DIGIT = re.compile(r"\d")
_NUMBER = re.compile(r"[-+]?[\d.,]+")


@dataclass(frozen=True)
class Shape:
    """Where a table lies in its grid. Columns are counted from 0."""

    first_row: int
    """The first row of data, from 0, which is also the number of the row of headings, from 1."""
    headings: tuple[str, ...]
    """One for each column; empty where it has none."""
    columns: Mapping[Field, int]
    guessed: tuple[Field, ...] = ()
    """Told by content alone."""
    rivals: Mapping[Field, tuple[int, ...]] = field(default_factory=dict)
    """Columns with an equal claim to a field, which is therefore left open."""
    passed_over: Mapping[Field, str] = field(default_factory=dict)
    """Why a column with a fitting name was not taken, as in '“Bin” is empty'."""
    positions: tuple[int, ...] = ()
    """In a plan with a row for each shelf: the columns that hold its SKUs."""
    unsure: tuple[Field, ...] = ()
    """Told by content, with a name of several meanings or with none."""

    @property
    def has_split_location(self) -> bool:
        return Field.SLOT not in self.columns and {Field.AISLE, Field.BAY} <= self.columns.keys()

    def has(self, wanted: Field) -> bool:
        """Whether it is in one column, or spread over several."""
        spread = {Field.SLOT: self.has_split_location, Field.SKU: bool(self.positions)}
        return wanted in self.columns or spread.get(wanted, False)

    def label(self, column: int) -> str:
        return self.headings[column] or f"column {column_letter(column)}"


def recognize(head: Sequence[Sequence[str]], role: Role, reading: Reading) -> Shape:
    wanted = [choice for choice in reading.columns.values() if isinstance(choice, str)]
    first_row, has_headings = _find_start(head, wanted)
    if reading.header_row is not None:
        first_row, has_headings = max(reading.header_row, 0), 0 < reading.header_row <= len(head)
    rows = [row for row in head[first_row:] if any(row)]
    headings = _headings(head[first_row - 1] if has_headings else (), rows)
    goes_on = len(head) >= HEAD_ROWS
    samples = [
        Sample(index, heading, [row[index] if index < len(row) else "" for row in rows], goes_on)
        for index, heading in enumerate(headings)
    ]
    chooser = Chooser(samples, role, reading)
    is_plan = Field.SLOT in role.required and Field.SKU not in chooser.columns
    positions = position_columns(headings) if is_plan else ()
    chooser.guess_the_rest(positions)
    columns = {key: sample.index for key, sample in chooser.columns.items()}
    guessed = tuple(chooser.guessed)
    unsure = (*guessed, *chooser.vague)
    return Shape(
        first_row, headings, columns, guessed, chooser.rivals, chooser.passed_over, positions, unsure
    )


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _own_cells(row: Sequence[str]) -> list[str]:
    """Without the numbers that may stand among headings: shelf positions, and a side table."""
    positions = position_columns(row)
    cells = [cell for index, cell in enumerate(row) if index not in positions]
    before_gap = list(takewhile(bool, cells))
    if len(before_gap) > 2:
        return before_gap
    return cells if fields_named(cells) else list(row)


def _find_start(head: Sequence[Sequence[str]], wanted: Sequence[str]) -> tuple[int, bool]:
    """The first row of data, and whether the row above it holds headings."""
    top = head[:_HEADER_SEARCH_ROWS]
    widths = Counter(_filled(row) for row in head if _filled(row) > 1)
    usual = widths.most_common(1)[0][0] if widths else 1

    def names(row: Sequence[str]) -> int:
        count = len(fields_named(row)) + sum(same_heading(cell, name) for cell in row for name in wanted)
        is_data = any(_NUMBER.fullmatch(cell) or looks_like_date(cell) for cell in _own_cells(row))
        return count if count > 1 or (_filled(row) >= usual and not is_data) else 0

    scores = [names(row) for row in top]
    start = next((index for index, row in enumerate(top) if _filled(row) >= usual), 0)
    if max(scores, default=0) > 1 or (scores and scores[start]):
        return scores.index(max(scores)) + 1, True
    # Headings in words that are not known: a row without digits, above one with some.
    first, second = (*top[start : start + 2], (), ())[:2]
    has_headings = not _DIGIT.search("".join(_own_cells(first))) and bool(_DIGIT.search("".join(second)))
    return start + has_headings, has_headings


def _headings(row: Sequence[str], rows: Sequence[Sequence[str]]) -> tuple[str, ...]:
    def reach(cells: Sequence[str]) -> int:
        return max((index + 1 for index, cell in enumerate(cells) if cell), default=0)

    named = reach(row)
    widths = sorted(map(reach, rows)) or [0]
    # Cells past the last heading are a column if they are common, and else the sign of a broken row.
    width = max(len(row), widths[len(widths) // 2]) if named else widths[-1]
    if named and width == len(row) + 1 and Sample(0, "", [cells[0] for cells in rows]).counts_rows:
        return "", *row  # R leaves out the heading of its row numbers.
    return tuple(row[index] if index < len(row) else "" for index in range(width))
