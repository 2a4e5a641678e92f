"""Whether a column's content bears out its heading, given the columns that are already chosen."""

import re
from collections.abc import Mapping

from csas_gui.files.tables.content import Sample, behaves_like_orders
from csas_gui.files.tables.headings import LOOSE, VAGUE
from csas_gui.files.tables.measures import LENGTH_UNITS, THREE_SIDES, unit_in_heading
from csas_gui.files.tables.options import ITEM_SIZES, LOCATION_PARTS, SHELF_SIZES, Field, Role
from csas_gui.files.tables.systems import (
    CANCELLED,
    NO_PICK_FROM,
    NO_PICK_TO,
    NO_PICKS,
    PICKS,
    STATUSES,
    TRANSFERS,
    UNCONFIRMED,
)

Chosen = Mapping[Field, Sample]

_COORDINATES = (Field.X, Field.Y, Field.COORDINATES)
_READ_EVEN_IF_EMPTY = (Field.DATE, Field.CLASS, Field.CANCELLED, Field.BATCH, *ITEM_SIZES)
"""An empty column of these says something too, or is reported."""
_NUMBER = re.compile(r"[-−–+(']?\s*[.,]?\d")
_LINE_NUMBER_OR_PHRASE = re.compile(r"\d{1,3}|.* .*")
_WORDS = re.compile(r"\D{3,}")
_LONGEST_PART = 20
"""Characters, in an aisle's or a bay's name."""
_MOST_RACK_ROWS = 100
"""A “Row” that counts up further is the table's own."""


def doubt_of_order(column: Sample, rank: int, sku: Sample | None, date: Sample | None) -> int | None:
    """How much speaks against it as the order number; None if too much does."""
    column = column.filled_down
    if rank >= VAGUE:
        return 0 if behaves_like_orders(column, sku, date) else None
    spans_days = date is not None and not column.decides(date.days, 0.5)
    is_scattered = column.repeats and not column.comes_in_runs
    if rank > 0 and column.mostly(_WORDS.fullmatch) and column.repeats and (spans_days or is_scattered):
        return None  # As a “Delivery” of Express and Standard.
    if rank >= LOOSE and spans_days and is_scattered:
        return None
    return spans_days + 2 * column.is_sparse


def doubt_of_sku(column: Sample, rank: int, role: Role) -> int | None:
    if rank >= VAGUE and (role is not Role.SKUS or column.counts_rows or column.repeats):
        return None  # Only in a list of items is a bare “No.” the item's.
    return 2 * (column.counts_lines + column.is_sparse) if rank > 0 else 0


def may_be_locations(column: Sample, rank: int, chosen: Chosen) -> bool:
    order, sku = chosen.get(Field.ORDER), chosen.get(Field.SKU)
    if rank >= LOOSE and order and sku and _is_destination(column, order.filled_down, sku):
        return False
    if rank < VAGUE or column.mostly(lambda cell: "/" in cell, 0.5):
        return True
    # “Position” may be the line's number, and “Address” the customer's.
    return column.has_digits and not column.mostly(_LINE_NUMBER_OR_PHRASE.fullmatch)


def _is_destination(column: Sample, order: Sample, sku: Sample) -> bool:
    """A SKU is mostly picked from one place, while all lines of an order go to one."""
    return order.repeats and order.decides(column) and not sku.decides(column, 0.5)


def fits(field: Field, column: Sample, rank: int, role: Role, chosen: Chosen) -> bool:
    """For any field but the order number, the SKU and the location."""
    is_vague = rank >= VAGUE
    if not column.filled:
        return not is_vague and (column.goes_on or field in _READ_EVEN_IF_EMPTY)
    if field in LOCATION_PARTS:
        if is_vague and unit_in_heading(column.heading, LENGTH_UNITS):  # “Altura (cm)” is no level.
            return False
        counts_rows = is_vague and column.counts_rows and len(column.cells) > _MOST_RACK_ROWS
        return column.mostly(lambda cell: len(cell) <= _LONGEST_PART) and not counts_rows
    if field in (*_COORDINATES, Field.SEQUENCE, *SHELF_SIZES):
        return _describes_locations(field, column, is_vague, role, chosen)
    if field is Field.LENGTH and column.mostly(THREE_SIDES.fullmatch, 0.5):
        return True
    if field in ITEM_SIZES:  # A bare “L” or “H” is a size only with a unit.
        return column.mostly(_NUMBER.match, 0.5) and not (
            is_vague and not unit_in_heading(column.heading, LENGTH_UNITS)
        )
    match field:
        case Field.DATE:
            return column.holds_dates or rank == 0
        case Field.QUANTITY:
            return column.mostly(_NUMBER.match, 0.5) or (rank < LOOSE and not column.names_nothing)
        case Field.NAME if is_vague:  # In orders, a bare “Name” may be the customer's.
            return not role.holds_orders
        case Field.STATUS if is_vague:  # A “State” may be Ohio.
            return column.mostly(STATUSES.match, 0.5)
        case Field.CANCELLED if is_vague:  # The order's status, beside the line's.
            return any(CANCELLED.match(cell) or UNCONFIRMED.match(cell) for cell in column.filled)
        case Field.MOVEMENT if is_vague:
            return column.mostly(lambda cell: any(kind.search(cell) for kind in (PICKS, NO_PICKS, TRANSFERS)))
        case Field.ORIGIN | Field.DESTINATION:
            words = NO_PICK_FROM if field is Field.ORIGIN else NO_PICK_TO
            return column.mostly(lambda cell: "/" in cell or words.search(cell), 0.5)
    return True


def _describes_locations(field: Field, column: Sample, is_vague: bool, role: Role, chosen: Chosen) -> bool:
    # A bare “Sequence” may be the line's, and a bare “Width” the item's.
    has_another_owner = (
        role.holds_orders if field is Field.SEQUENCE else field in SHELF_SIZES and Field.SKU in chosen
    )
    if (is_vague and has_another_owner) or not column.has_digits:
        return False
    code = chosen.get(Field.SLOT)
    return code.decides(column) if code else not role.holds_orders or Field.AISLE in chosen
