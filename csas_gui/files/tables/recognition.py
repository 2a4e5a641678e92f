"""Finds a table's row of headings and the meaning of its columns, by name and else by content."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from csas_gui.files.tables.dates import is_date, looks_like_date
from csas_gui.files.tables.grid import column_letter
from csas_gui.files.tables.headings import field_named, fields_named, has_known_meaning, same_heading
from csas_gui.files.tables.options import Field, Reading, Role

_HEADER_SEARCH_ROWS = 60
_ADDRESS = re.compile(r".+-[LR]-\d+-\d+(-\d+)?", re.IGNORECASE)
_LOCATION_CODE = re.compile(r"[A-Z]{0,3}\d*([-./ ][A-Z]?\d+[A-Z]?){2,}", re.IGNORECASE)
_SMALL_NUMBER = re.compile(r"-?(0|[1-9]\d?)([.,]0+)?")
_SHOP_ORDER = re.compile(r"#[A-Z]*\d+")
_PRICE = re.compile(r"\D?-?\d+[.,]\d\d?\D{0,2}")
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

    def label(self, column: int) -> str:
        return self.headings[column] or f"column {column_letter(column)}"


def recognize(head: Sequence[Sequence[str]], role: Role, reading: Reading) -> Shape:
    wanted = [choice for choice in reading.columns.values() if isinstance(choice, str)]
    first_row, has_headings = _find_start(head, wanted)
    if reading.header_row is not None:
        first_row, has_headings = max(reading.header_row, 0), 0 < reading.header_row <= len(head)
    rows = [row for row in head[first_row:] if any(row)]
    headings = _headings(head[first_row - 1] if has_headings else (), rows)
    cells = [[row[index] if index < len(row) else "" for row in rows] for index in range(len(headings))]

    columns, settled = _chosen(headings, role, reading)
    rivals: dict[Field, tuple[int, ...]] = {}
    for open_field in role.fields:
        if open_field not in settled and open_field is not Field.VARIANT:
            best = _best_named(open_field, headings, cells, set(columns.values()))
            if open_field is Field.NAME and role.holds_orders:  # There a bare "Name" may be the customer's.
                best = tuple(index for index in best if not same_heading(headings[index], "name"))
            if len(best) == 1 or (best and open_field not in role.required):
                columns[open_field] = best[0]
            elif best:
                rivals[open_field] = best
    open_fields = [each for each in role.fields if each not in {*columns, *settled, *rivals}]
    free = {
        index: values
        for index, values in enumerate(cells)
        if index not in columns.values()
        and any(values)
        and (not has_known_meaning(headings[index]) or _is_telling(headings[index], values))
    }
    guessed = _by_content(open_fields, free, role, headings) if not rivals else {}
    return Shape(first_row, headings, columns | guessed, tuple(guessed), rivals)


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _find_start(head: Sequence[Sequence[str]], wanted: Sequence[str]) -> tuple[int, bool]:
    """The first row of data, and whether the row above it holds headings."""
    top = head[:_HEADER_SEARCH_ROWS]
    widths = Counter(_filled(row) for row in head if _filled(row) > 1)
    usual = widths.most_common(1)[0][0] if widths else 1

    def names(row: Sequence[str]) -> int:
        count = len(fields_named(row)) + sum(same_heading(cell, name) for cell in row for name in wanted)
        is_data = any(_NUMBER.fullmatch(cell) or looks_like_date(cell) for cell in row)
        return count if count > 1 or (_filled(row) >= usual and not is_data) else 0

    scores = [names(row) for row in top]
    start = next((index for index, row in enumerate(top) if _filled(row) >= usual), 0)
    if max(scores, default=0) > 1 or (scores and scores[start]):
        return scores.index(max(scores)) + 1, True
    # Headings in words that are not known: a row without digits, above one with some.
    digits = [any(re.search(r"\d", cell) for cell in row) for row in top[start : start + 2]]
    return (start + 1, True) if digits == [False, True] else (start, False)


def _headings(row: Sequence[str], rows: Sequence[Sequence[str]]) -> tuple[str, ...]:
    def reach(cells: Sequence[str]) -> int:
        return max((index + 1 for index, cell in enumerate(cells) if cell), default=0)

    named = reach(row)
    widths = sorted(map(reach, rows)) or [0]
    # Cells past the last heading are a column if they are common, and else the sign of a broken row.
    width = max(len(row), widths[len(widths) // 2]) if named else widths[-1]
    if named and width == len(row) + 1 and _counts_rows([cells[0] for cells in rows]):
        return "", *row  # R leaves out the heading of its row numbers.
    return tuple(row[index] if index < len(row) else "" for index in range(width))


def _chosen(headings: Sequence[str], role: Role, reading: Reading) -> tuple[dict[Field, int], set[Field]]:
    """The columns that the planner chose, and the fields that need no more search."""
    columns: dict[Field, int] = {}
    settled = set()
    for chosen_field, choice in reading.columns.items():
        if isinstance(choice, str):
            found = [index for index, heading in enumerate(headings) if same_heading(heading, choice)]
        else:
            found = [choice - 1] if choice and 1 <= choice <= len(headings) else []
        if chosen_field in role.fields and (found or choice is None):
            settled.add(chosen_field)
            if found:
                columns[chosen_field] = found[0]
    return columns, settled


def _best_named(
    wanted: Field, headings: Sequence[str], cells: Sequence[list[str]], taken: set[int]
) -> tuple[int, ...]:
    ranks = {
        index: (not any(cells[index]), named[1] > 0 and _belies(wanted, cells[index]), named[1])
        for index, heading in enumerate(headings)
        if index not in taken and (named := field_named(heading)) and named[0] is wanted
    }
    best = [index for index, rank in ranks.items() if rank == min(ranks.values())]
    if wanted is Field.DATE and best and ranks[best[0]][1]:
        return ()
    return tuple(index for index in best if index == best[0] or cells[index] != cells[best[0]])


def _belies(named: Field, values: Sequence[str]) -> bool:
    """Whether the content speaks against a name of two meanings: Day for weekdays, Item for line numbers."""
    filled = list(filter(None, values))
    if named is Field.DATE:
        return 2 * sum(map(is_date, filled)) < len(filled)
    if named is Field.SKU and all(
        value.isdecimal() and len(value) < 7 and int(value) < 1000 for value in filled
    ):
        return 5 * sum(int(value) in (1, 10) for value in filled) > len(filled)
    return False


def _is_telling(heading: str, values: Sequence[str]) -> bool:
    """Content that outweighs its heading: dates, or a web shop's #1001 under "Name"."""
    filled = list(filter(None, values))
    holds_dates = not field_named(heading) and all(map(looks_like_date, filled))
    return holds_dates or all(map(_SHOP_ORDER.fullmatch, filled))


def _by_content(
    wanted: Sequence[Field], free: dict[int, list[str]], role: Role, headings: Sequence[str]
) -> dict[Field, int]:
    found: dict[Field, int] = {}

    def matching(test: Callable[[str], object], share: float = 0.8) -> list[int]:
        filled = {index: list(filter(None, values)) for index, values in free.items()}
        return [i for i, values in filled.items() if sum(map(bool, map(test, values))) >= share * len(values)]

    def claim(claimed: Field, candidates: Sequence[int]) -> None:
        if claimed in wanted and claimed not in found and len(candidates) == 1:
            found[claimed] = candidates[0]
            del free[candidates[0]]

    def drop(indices: Sequence[int]) -> None:
        if len(free) - len(indices) >= sum(each in wanted and each not in found for each in role.required):
            for index in indices:
                del free[index]

    claim(Field.SLOT, matching(_ADDRESS.fullmatch))
    claim(Field.ORDER, matching(_SHOP_ORDER.fullmatch))
    claim(Field.DATE, matching(looks_like_date))
    if not role.holds_orders:
        claim(Field.SLOT, matching(_LOCATION_CODE.fullmatch))
    drop([index for index, values in free.items() if not headings[index] and _counts_rows(values)][:1])
    missing = [each for each in role.required if each in wanted and each not in found]
    if len(free) > len(missing) and not any(headings):
        claim(Field.QUANTITY, matching(_SMALL_NUMBER.fullmatch, 0.95))
    for noise in (_SMALL_NUMBER.fullmatch, _PRICE.fullmatch, re.compile(r"\w \w").search, looks_like_date):
        drop(matching(noise))
    if missing == [Field.ORDER, Field.SKU] and len(free) == 2:
        # The lines of an order lie together, and those of a SKU do not.
        runs = {index: sum(above == below for above, below in pairwise(free[index])) for index in free}
        claim(Field.ORDER, [index for index in runs if runs[index] > 2 * min(runs.values())])
        missing = [each for each in missing if each not in found]
    if len(missing) == 1:
        claim(missing[0], list(free))
    return found


def _counts_rows(values: Sequence[str]) -> bool:
    return len(values) > 1 and any(
        list(values) == list(map(str, range(first, first + len(values)))) for first in (0, 1)
    )
