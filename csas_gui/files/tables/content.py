"""What the top rows of a column say about its meaning."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from csas_gui.files.tables.column import NOTHING
from csas_gui.files.tables.dates import is_date, looks_like_date

MOST = 0.8
"""The share of a column's cells that must look alike, which leaves room for totals and page headings."""
_LONGEST_USUAL_ORDER = 60
"""Lines. A column whose values run longer on average is not taken for orders without a sure name."""
_SKUS_IN_AN_AREA = 20
"""On average. Even a location with a number in its name is no bin if it holds as many."""

_FIRST_LINES = (1, 10, 100, 1000, 10_000)
"""What systems number an order's first line."""

_YES_OR_NO = re.compile(r"true|false|yes|no|wahr|falsch|ja|nein|vrai|faux|oui|non", re.IGNORECASE)
_UNIT = re.compile(
    r"(?:ea|each|pcs?|pce|pieces?|st|stk|stück|units?|unit\(s\)|un|uds?|nos|kg|g|lbs?|m|l|box|bx|cs|case|ctn"
    r"|pk|pack|pal|pallet|pair|set|roll|dozens?)\.?(?:[- ](?:of )?\d+)?",
    re.IGNORECASE,
)
_FULL_DATE = re.compile(r"(?:19|20)\d\d\D\d\d?\D\d\d?(?:\D.*)?|\d\d?\W\w+\W(?:19|20)\d\d(?:\D.*)?")
_DAY = re.compile(r"[ T]\d\d?[:.]\d\d.*")
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True, eq=False)
class Sample:
    """The top of one column."""

    index: int
    heading: str
    cells: list[str]
    goes_on: bool = False
    """Whether the column has more rows, which may be filled where these are not."""

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell.casefold() not in NOTHING]

    @property
    def is_empty(self) -> bool:
        """Whether it has rows, and nothing in them."""
        return bool(self.cells) and not any(self.cells)

    @property
    def is_sparse(self) -> bool:
        return 2 * len(self.filled) < len(self.cells)

    def mostly(self, test: Callable[[str], object], share: float = MOST) -> bool:
        passing = set(filter(test, set(self.filled)))
        return bool(self.filled) and sum(cell in passing for cell in self.filled) >= share * len(self.filled)

    @cached_property
    def has_digits(self) -> bool:
        return self.mostly(_DIGIT.search, 0.5)

    @cached_property
    def holds_dates(self) -> bool:
        return self.mostly(is_date, 0.5)

    @cached_property
    def names_nothing(self) -> str | None:
        """What it holds, if that cannot be order numbers, SKUs or locations."""
        if self.mostly(_YES_OR_NO.fullmatch):
            return "yes and no"
        if self.mostly(_UNIT.fullmatch) and max(map(len, self.filled)) > 1:  # M and L may be SKUs.
            return "units of measure"
        # Only with the year in full, since a location such as 01-02-03 also reads as a date.
        return (
            "dates"
            if self.mostly(lambda cell: _FULL_DATE.fullmatch(cell) and looks_like_date(cell))
            else None
        )

    @property
    def counts_rows(self) -> bool:
        numbers = [list(map(str, range(first, first + len(self.cells)))) for first in (0, 1)]
        return len(self.cells) > 1 and self.cells in numbers

    @property
    def counts_lines(self) -> bool:
        """Whether it numbers the lines of each order: 1, 2, 3 or 10, 20, 30."""
        if not self.mostly(lambda cell: cell.isdecimal() and len(cell) < 7 and int(cell) < 1000, 1):
            return False
        return 5 * sum(int(cell) in (1, 10) for cell in self.filled) > len(self.filled)

    @cached_property
    def filled_down(self) -> "Sample":
        """With each value repeated below it, if values stand on their group's first row only."""
        if not self.cells or not self.cells[0] or len(set(self.filled)) < len(self.filled):
            return self
        cells: list[str] = []
        for cell in self.cells:
            cells.append(cell or cells[-1])
        return Sample(self.index, self.heading, cells)

    @cached_property
    def days(self) -> "Sample":
        return Sample(self.index, self.heading, [_DAY.sub("", cell) for cell in self.cells])

    @property
    def runs(self) -> int:
        """How many stretches of equal values it has."""
        return 1 + sum(above != below for above, below in pairwise(self.filled))

    def decides(self, other: "Sample", share: float = MOST) -> bool:
        """Whether rows that agree here also agree in `other`, for `share` of the values that repeat."""
        groups = defaultdict(list)
        for key, cell in zip(self.cells, other.cells, strict=True):
            if key and cell:
                groups[key].append(cell)
        repeated = [cells for cells in groups.values() if len(cells) > 1]
        return sum(len(set(cells)) == 1 for cells in repeated) >= share * len(repeated)

    @property
    def repeats(self) -> bool:
        return len(set(self.filled)) < len(self.filled)

    @property
    def comes_in_runs(self) -> bool:
        """Whether equal values lie together more than apart."""
        together = len(self.filled) - self.runs
        return together > self.runs - len(set(self.filled))


def behaves_like_orders(column: Sample, sku: Sample | None, date: Sample | None) -> bool:
    """An order number has many values, each in a short run of rows on one day, with different SKUs."""
    values = len(set(column.filled))
    return (
        column.has_digits
        and column.repeats
        and values >= max(2, len(column.filled) / _LONGEST_USUAL_ORDER)
        and (column.comes_in_runs or (date is not None and len(set(date.days.filled)) > 1))
        and (date is None or column.decides(date.days))
        and not (sku and column.decides(sku))
    )


def holds_areas(column: Sample, sku: Sample) -> bool:
    """Whether its values are stores or storage areas, such as WH/Stock, which each hold many SKUs."""
    pairs = {(code, item) for code, item in zip(column.cells, sku.cells, strict=True) if code and item}
    codes = {code for code, _ in pairs}
    numbered = sum(bool(_DIGIT.search(code.rpartition("/")[2])) for code in codes)
    if len(pairs) <= len(codes):
        return bool(codes) and not numbered and all("/" in code for code in codes)
    if len(codes) == 1 or 2 * numbered < len(codes):
        return not numbered or len(codes) == 1 or len(pairs) >= _SKUS_IN_AN_AREA * numbered
    return len(pairs) >= _SKUS_IN_AN_AREA * len(codes)


def numbers_lines_of(column: Sample, order: Sample) -> bool:
    """Whether it starts afresh in each order, and counts up: 1, 2, 3 or 10, 20, 30."""
    lines = defaultdict(list)
    for key, cell in zip(order.cells, column.cells, strict=True):
        if key and cell:
            lines[key].append(int(cell) if cell.isdecimal() and len(cell) < 7 else 0)
    counting = [
        numbers
        for numbers in lines.values()
        if numbers[0] in _FIRST_LINES and numbers == [numbers[0] * (n + 1) for n in range(len(numbers))]
    ]
    return len(counting) >= max(3, MOST * len(lines)) and any(len(numbers) > 1 for numbers in counting)
