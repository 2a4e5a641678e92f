"""Plans with a row for each shelf and a column for each of its positions."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from csas_gui.files.tables.column import TextColumn
from csas_gui.files.tables.headings import meanings
from csas_gui.files.tables.options import SKU_JOINER, Field
from sim.arrays import Ints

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


def one_row_per_position(
    shelves: Mapping[Field, TextColumn], positions: Sequence[TextColumn]
) -> tuple[dict[Field, TextColumn], Ints]:
    """The plan as a list of SKUs, and the row that each is from. A cell “4711;XL” is a SKU in two parts."""
    height, width = len(positions[0]), len(positions)
    row, position = np.divmod(np.arange(height * width), width)
    skus = TextColumn.joined(positions).take(position * height + row)
    kept = ~skus.equals("")
    kept[::width] |= ~kept.reshape(height, width).any(axis=1)  # An empty shelf is still a location.
    columns = {field: column.take(row[kept]) for field, column in shelves.items()}
    columns[Field.SKU] = skus.take(kept).mapped(lambda cell: SKU_JOINER.join(map(str.strip, cell.split(";"))))
    columns[Field.POSITION] = TextColumn([str(number + 1) for number in range(width)], position).take(kept)
    return columns, row[kept]
