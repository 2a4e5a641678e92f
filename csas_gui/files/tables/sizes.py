"""Columns of sizes and weights, in metres and kilograms."""

from functools import partial

import numpy as np

from csas_gui.files.tables.column import TextColumn
from csas_gui.files.tables.measures import (
    LENGTH_UNITS,
    THREE_SIDES,
    WEIGHT_UNITS,
    unit_in_heading,
    unit_named,
)
from csas_gui.files.tables.numbers import read_numbers
from csas_gui.files.tables.options import ITEM_SIZES, SHELF_SIZES, Field
from csas_gui.files.tables.problems import UnknownUnit
from csas_gui.files.tables.records import Records
from csas_gui.files.tables.summary import Remark
from sim.arrays import Floats

WEIGHTS = (Field.WEIGHT, Field.MAX_WEIGHT)
_SMALL_UNITS = ("mm", "g")
"""Sizes in these are mostly whole numbers."""


def read_sizes(records: Records) -> dict[Field, Floats]:
    """Each row's sizes, NaN where a cell holds no number. Raises UnknownUnit."""
    sizes = [field for field in (*ITEM_SIZES, *SHELF_SIZES) if field in records.columns]
    columns = {field: (records.heading(field), records[field]) for field in sizes}
    if Field.LENGTH in columns and any(map(THREE_SIDES.fullmatch, records[Field.LENGTH].values)):
        heading, together = columns.pop(Field.LENGTH)
        sides = {field: together.mapped(partial(_side, index)) for index, field in enumerate(ITEM_SIZES[:3])}
        columns = {field: (heading, column) for field, column in sides.items()} | columns
    return {field: _read(records, field, *named) for field, named in columns.items()}


def _side(index: int, cell: str) -> str:
    """One of “10 x 20 x 30 cm”, where the last unit serves all three."""
    if sides := THREE_SIDES.fullmatch(cell):
        return f"{sides[2 * index + 1]} {sides[2 * index + 2] or sides[6]}".strip()
    return "" if index else cell


def _read(records: Records, field: Field, heading: str, column: TextColumn) -> Floats:
    """A unit in the cell counts first, then the row's, the heading's, and the one that was given."""
    is_weight = field in WEIGHTS
    units = WEIGHT_UNITS if is_weight else LENGTH_UNITS
    given = records.reading.weight_unit if is_weight else records.reading.length_unit
    usual = unit_in_heading(heading, units) or given
    numbers = read_numbers(column.values, mostly_whole=usual in _SMALL_UNITS)
    if numbers.doubt:
        records.summary.notes.append(Remark(f"Under “{heading}”, {numbers.doubt}"))

    in_cells = TextColumn.of(numbers.units).take(column.codes)
    in_rows = records.columns.get(Field.WEIGHT_UNIT if is_weight else Field.LENGTH_UNIT, in_cells)
    pairs, pair_of_row = in_cells.pairs_with(in_rows)
    stated = [in_cell or in_row for in_cell, in_row in pairs]
    named = [(unit_named(text) or given) if text else usual for text in stated]
    factors = np.array([units.get(unit or "", np.nan) for unit in named])[pair_of_row]
    values: Floats = numbers.values[column.codes]
    unknown = np.isnan(factors) & (values > 0)
    # A few cells with an odd unit are bad data like any other, and are reported with the missing sizes.
    if 2 * unknown.sum() > (values > 0).sum():
        odd = stated[pair_of_row[np.argmax(unknown)]]
        cause = f"is in “{odd}”, which is no known unit" if odd else "does not say its unit"
        flag = "--weight-unit" if is_weight else "--length-unit"
        raise UnknownUnit(
            f"{records.summary.source}: the column “{heading}” {cause}.",
            f"Add {flag} with one of {', '.join(units)}.",
        )
    return np.where(values == 0, 0, values * factors)
