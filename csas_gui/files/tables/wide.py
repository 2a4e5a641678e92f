"""Plans with a row for each shelf and a column for each of its positions."""

import re
from collections import defaultdict
from collections.abc import Sequence

from csas_gui.files.tables.headings import meanings
from csas_gui.files.tables.options import Field

_NUMBERED = re.compile(r"(\D*?)[\W_]*(\d{1,3})")
_POSITION_WORDS = ("", "col", "column", "pos", "position", "slot", "place", "fach")


def position_columns(headings: Sequence[str]) -> tuple[int, ...]:
    """The columns headed 1, 2, 3 or “SKU 1”, “SKU 2”, if there are such."""
    series: dict[str, dict[int, int]] = defaultdict(dict)
    for index, heading in enumerate(headings):
        if numbered := _NUMBERED.fullmatch(heading):
            series[numbered[1].casefold()][index] = int(numbered[2])
    for word, numbers in series.items():
        counts_up = len(numbers) > 1 and list(numbers.values()) == list(range(1, len(numbers) + 1))
        if counts_up and (word in _POSITION_WORDS or Field.SKU in meanings(word)):
            return tuple(numbers)
    return ()
