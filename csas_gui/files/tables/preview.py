"""A first look at a file: its top rows, and a guess at what it is for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from csas_gui.files.tables.column import TextColumn
from csas_gui.files.tables.options import ITEM_SIZES, Field, Reading, Role, TableFile
from csas_gui.files.tables.recognition import recognize
from csas_gui.files.tables.table import Table, open_table, tables_in
from csas_gui.files.tables.watch import Watch


@dataclass
class _Top:
    """The top of a grid, so that a preview does not keep a large file in memory."""

    head: list[list[str]]
    last: list[str]

    def columns(self, indices: Sequence[int], watch: Watch) -> dict[int, TextColumn]:
        return {i: TextColumn.of(row[i] if i < len(row) else "" for row in self.head) for i in indices}


def is_layout_file(path: Path) -> bool:
    return path.suffix.lower() == ".json"


def preview(file: TableFile, role: Role) -> Table:
    return _top_of(open_table(file, role))


def reread(table: Table, role: Role, reading: Reading) -> Table:
    """The same cells in another role, or with other choices of columns."""
    return replace(table, role=role, reading=reading, shape=recognize(table.grid.head, role, reading))


def survey(path: Path) -> list[Table]:
    """Previews of a file's tables in their likeliest roles: each sheet that is of use, or else one."""
    sheets = tables_in(TableFile(path), Role.ORDERS)
    tables = [table for sheet in sheets for table in _in_likeliest_roles(_top_of(sheet), path)]
    useful = [table for table in tables if _is_usable(table) and _named(table) == len(table.role.required)]
    return useful or [max(tables, key=lambda table: (_is_usable(table), not table.is_blank))]


def _top_of(table: Table) -> Table:
    return replace(table, grid=_Top(table.grid.head, table.grid.last))


def _is_usable(table: Table) -> bool:
    return not table.missing and not table.lacks_details


def _named(table: Table) -> int:
    return sum(field not in (*table.missing, *table.shape.guessed) for field in table.role.required)


def _in_likeliest_roles(table: Table, path: Path) -> list[Table]:
    """Columns tell orders from locations. Only a name tells recent orders or pins from those."""
    name = f"{path.stem} {table.sheet or ''}".casefold()
    orders = Role.RECENT if re.search("recent|hold.?out", name) else Role.ORDERS
    slots = Role.PINNED if re.search(r"(?<![a-z])(pin(s|ned)?|fixed|locked)(?![a-z])", name) else Role.CURRENT
    as_orders, as_slots, as_details, as_list = (
        reread(table, role, Reading()) for role in (orders, slots, Role.SKUS, Role.LOCATIONS)
    )
    candidates = [as_orders, as_slots]
    if not {Field.DATE, Field.QUANTITY} <= as_orders.shape.columns.keys():  # Else orders that lack a number.
        candidates.append(as_details)
    # Beside bare locations, a column of unknown name is likelier the SKU than one that describes them.
    if not as_list.shape.has(Field.SKU) and (len(as_list.shape.columns) > 1 or not _is_usable(as_slots)):
        candidates.append(as_list)
    usable = filter(_is_usable, candidates)
    best = min(usable, key=lambda each: len(each.role.required) - _named(each), default=as_orders)
    # An item list often has each SKU's location and its sizes too.
    has_sizes = _is_usable(as_details) and as_details.shape.columns.keys() & ITEM_SIZES
    return [best, as_details] if best.role is Role.CURRENT and has_sizes else [best]
