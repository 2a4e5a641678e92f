"""One column of location codes, from whatever a table has."""

import re
from collections.abc import Mapping

from csas_gui.files.tables.column import ERROR_VALUE, NOTHING, TextColumn
from csas_gui.files.tables.options import LOCATION_PARTS, Field
from csas_gui.files.tables.systems import ODOO_STOCK


def joined_locations(columns: Mapping[Field, TextColumn]) -> TextColumn:
    """The parts joined by hyphens. A row without an aisle or a bay has no location."""
    codes, *others = (columns[part].mapped(_without_decimal) for part in LOCATION_PARTS if part in columns)
    for part in others:
        pairs, rows = codes.pairs_with(part)
        codes = TextColumn.of("-".join(filter(None, pair)) for pair in pairs).take(rows)
    return codes.blanked(columns[Field.AISLE].where(_is_nothing) | columns[Field.BAY].where(_is_nothing))


def bins_only(codes: TextColumn) -> TextColumn:
    """Beside WH/Stock/A-01, WH/Stock is where the system books whatever has no bin."""
    codes = codes.blanked(codes.where_text(ERROR_VALUE.fullmatch))
    if "/" not in "".join(codes.values):
        return codes
    parents = {code[: slash.start()] for code in codes.values for slash in re.finditer("/", code)}

    def is_area(code: str) -> bool:
        return (code in parents and not code[-1:].isdigit()) or bool(ODOO_STOCK.fullmatch(code))

    areas = codes.where(is_area)
    return codes if (areas | codes.equals("")).all() else codes.blanked(areas)


def _without_decimal(number: str) -> str:
    return number.removesuffix(".0")


def _is_nothing(cell: str) -> bool:
    return cell.casefold() in NOTHING or bool(ERROR_VALUE.fullmatch(cell))
