"""A table's rows by field, with the clutter taken out."""

import re
from dataclasses import dataclass, replace

import numpy as np

from csas_gui.files.tables.column import ERROR_VALUE, TextColumn
from csas_gui.files.tables.headings import meanings
from csas_gui.files.tables.location_columns import bins_only, joined_locations
from csas_gui.files.tables.options import SKU_JOINER, Field, Reading, Role
from csas_gui.files.tables.problems import Unsettled
from csas_gui.files.tables.recognition import Shape
from csas_gui.files.tables.summary import Remark, Rows, Summary
from csas_gui.files.tables.table import Table, check_columns
from csas_gui.files.tables.watch import Watch
from csas_gui.files.tables.wide import one_row_per_position
from sim.arrays import Flags, Ints
from sim.errors import InputError, count, name_some

TOTAL = re.compile(
    r"\W*(?:(?:grand|sub|overall|sous|zwischen|teil|end|eind)\W?)?"
    r"(?:totals?|totale|totaal|sum|suma|somme|summe|gesamt\w*|ergebnis|итого|合计|合計)"
    r"(?:[\s:(].*|\W*)",
    re.IGNORECASE,
)
_GROUP_TOTAL = re.compile(r".+ (?:total|totaal|totale|sum|summe|ergebnis|count|anzahl)", re.IGNORECASE)
"""What a spreadsheet's subtotals put under each order: "5001 Total"."""
_SUBTOTAL = re.compile(r"(?:sub|sous|order)\W?tota+le?:?|zwischensumme:?|teilergebnis", re.IGNORECASE)
_RULE = re.compile(r"[-=_+:]{3,}")
_SPOILT_NUMBER = re.compile(r"\d[.,]\d+E\+\d\d")


@dataclass(frozen=True)
class Records:
    """The rows of a table that are still in use, by field."""

    columns: dict[Field, TextColumn]
    numbers: Ints
    """Each row's number in the file."""
    summary: Summary
    shape: Shape
    reading: Reading

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, field: Field) -> TextColumn:
        return self.columns[field]

    def place(self, row: int) -> str:
        return f"{self.summary.source}, row {self.numbers[row]}"

    def heading(self, field: Field) -> str:
        return self.summary.columns[field.value]

    def remarks_on(self, flags: Flags, what: str) -> list[Remark]:
        """A sentence on some of the rows, if there are any."""
        rows = Rows(what, self.numbers[flags])
        return [Remark(f"{count(len(rows), 'row')} {what} ({rows.listed()}).")] if len(rows) else []

    def with_column(self, field: Field, column: TextColumn) -> "Records":
        return replace(self, columns=self.columns | {field: column})

    def without(self, reasons: dict[str, Flags], merged: bool = False) -> "Records":
        """Take rows out, and enter each in the summary under the first reason that fits it."""
        kept = np.ones(len(self), bool)
        for reason, flags in reasons.items():
            if (dropped := flags & kept).any():
                groups = self.summary.merged if merged else self.summary.left_out
                earlier = [rows.numbers for rows in groups if rows.reason == reason]
                groups[:] = [rows for rows in groups if rows.reason != reason]
                groups.append(Rows(reason, np.sort(np.concatenate([*earlier, self.numbers[dropped]]))))
                kept &= ~dropped
        if kept.all():
            return self
        columns = {field: column.take(kept) for field, column in self.columns.items()}
        return replace(self, columns=columns, numbers=self.numbers[kept])


def read_records(table: Table, watch: Watch) -> Records:
    """The rows without blank ones, headings and totals. Only in orders may some lack a SKU."""
    summary = _start_summary(table)
    if table.is_blank and table.role is Role.PINNED:
        nothing = dict.fromkeys(table.role.required, TextColumn.of([]))
        return Records(nothing, np.empty(0, np.int32), summary, table.shape, table.reading)
    check_columns(table)
    records = _without_clutter(table, summary, watch)
    key = Field.SLOT if table.role is Role.LOCATIONS else Field.SKU
    if records[key].values == [""] and key in table.shape.columns and table.role is not Role.PINNED:
        cause = f"{table.source}: the column “{records.heading(key)}” is empty, so no row has a {key.value}."
        raise Unsettled(cause, f"Name another with {key.flag}.")
    if Field.SLOT in records.columns:
        records = records.with_column(Field.SLOT, bins_only(records[Field.SLOT]))
    if not table.role.holds_orders:
        is_error = records[key].where_text(ERROR_VALUE.fullmatch)
        records = records.without(
            {
                f"no {key.value}": records[key].equals(""),
                f"an error value in place of a {key.value}": is_error,
            }
        )
    for field in (Field.ORDER, Field.SKU):
        values = records[field].values if field in records.columns else []
        if spoilt := next(filter(_SPOILT_NUMBER.fullmatch, values), None):
            cause = f"The {field.value} “{spoilt}” looks like a long number that a spreadsheet has rounded."
            summary.warnings.append(Remark(f"{cause} Different ones may have become the same."))
    return _with_whole_skus(records) if Field.VARIANT in records.columns else records


def _without_clutter(table: Table, summary: Summary, watch: Watch) -> Records:
    shape = table.shape
    beyond = len(shape.headings)
    cells = table.grid.columns(sorted({*shape.columns.values(), *shape.positions, beyond}), watch)
    body = {index: column.take(slice(shape.first_row, None)) for index, column in cells.items()}
    columns = {field: body[index] for field, index in shape.columns.items()}
    is_heading = np.all([body[at].equals(shape.headings[at]) for at in shape.columns.values()], axis=0)
    rows: Ints = np.arange(len(is_heading), dtype=np.int32)
    if shape.positions:
        columns, rows = one_row_per_position(columns, [body[index] for index in shape.positions])
    if shape.has_split_location:
        columns[Field.SLOT] = joined_locations(columns)
    summary.rows_read = len(rows)
    records = Records(columns, rows + shape.first_row + 1, summary, shape, table.reading)
    blank = np.all([column.equals("") for column in columns.values()], axis=0)
    is_ruled = np.all([columns[field].where_text(_RULE.fullmatch) for field in table.role.required], axis=0)
    return records.without(
        {
            "blank": blank,
            "headings or ruled lines": is_heading[rows] | is_ruled,
            "totals": _totals(table, records, blank),
            "more cells than there are headings": ~body[beyond].equals("")[rows],
        }
    )


def _start_summary(table: Table) -> Summary:
    shape = table.shape
    summary = Summary(table.source, table.role)
    summary.columns = {
        f.value: shape.label(shape.columns[f]) for f in table.role.fields if f in shape.columns
    }
    if shape.positions:
        first, last = (shape.label(shape.positions[end]) for end in (0, -1))
        summary.columns[Field.SKU.value] = f"{first} to {last}"
        summary.notes.append(Remark("Each position's column was read as a row of its own."))
    if Field.SLOT in shape.passed_over and not shape.has(Field.SLOT):
        cause = f"No locations were read, since {shape.passed_over[Field.SLOT]}."
        summary.notes.append(Remark(cause, f"To read it all the same, add {Field.SLOT.flag}."))
    if Field.SKU in shape.columns and Field.SKU in shape.passed_over:
        name = shape.label(shape.columns[Field.SKU])
        cause = f"“{name}” stands for the SKU, since {shape.passed_over[Field.SKU]}."
        summary.warnings.append(Remark(cause, f"To read another column, add {Field.SKU.flag}."))
    if others := [sheet for sheet in table.sheets if sheet != table.sheet]:
        remedy = f"To read another, add {table.role.sheet_flag}."
        summary.notes.append(Remark(f"The workbook also has: {name_some(others)}.", remedy))
    if table.encoding_guess:
        summary.warnings.append(Remark(table.encoding_guess, "If that is wrong, add --encoding."))
    for field in shape.unsure:
        guess = f"“{shape.label(shape.columns[field])}” was taken for the {field.value} by its content."
        summary.warnings.append(Remark(guess, f"If that is wrong, add {field.flag}."))
    for index, heading in enumerate(shape.headings if Field.VARIANT not in shape.columns else ()):
        if Field.VARIANT in meanings(heading) and _tells_skus_apart(table, index):
            cause = (
                f"SKUs that differ only by “{heading}” count as one, unless it is read as their second part."
            )
            summary.warnings.append(Remark(cause, f"For that, add {Field.VARIANT.flag}."))
    return summary


def _tells_skus_apart(table: Table, column: int) -> bool:
    sku = table.shape.columns.get(Field.SKU, column)
    rows = table.grid.head[table.shape.first_row :]
    pairs = {(row[sku], row[column]) for row in rows if len(row) > max(sku, column)}
    return len(pairs) > len(dict(pairs))


def _totals(table: Table, records: Records, blank: Flags) -> Flags:
    """A SKU may be named Total, so that word marks a row only outside the SKU's column, or in no order."""
    if table.role is Role.LOCATIONS:
        return records[Field.SLOT].where_text(TOTAL.fullmatch)
    flags = records[Field.SKU].where_text(_SUBTOTAL.fullmatch)
    for field in (Field.ORDER, Field.DATE):
        if field in records.columns:
            flags |= records[field].where_text(TOTAL.fullmatch) | records[field].where_text(
                _GROUP_TOTAL.fullmatch
            )
    if Field.ORDER in records.columns:
        flags |= records[Field.ORDER].equals("") & records[Field.SKU].where_text(TOTAL.fullmatch)
    last = table.grid.last
    label = next((index for index, cell in enumerate(last) if cell), 0)
    sku = table.shape.columns.get(Field.SKU, -1)
    if label <= sku < len(last) and TOTAL.fullmatch(last[label]) and not blank.all():
        final = np.flatnonzero(~blank)[-1]
        if label < sku:
            flags[final] |= records[Field.SKU].at(final) == last[sku]
        elif Field.ORDER in records.columns:  # Then a count or a sum stands where the order number would.
            number = records[Field.ORDER].at(final)
            flags[final] |= number.isdigit() and records[Field.ORDER].equals(number).sum() == 1
    return flags


def _with_whole_skus(records: Records) -> Records:
    skus = records[Field.SKU]
    is_unnamed = skus.equals("") | skus.where_text(ERROR_VALUE.fullmatch)
    pairs, codes = skus.pairs_with(records[Field.VARIANT].blanked(is_unnamed))
    names = TextColumn.of(SKU_JOINER.join(filter(None, pair)) for pair in pairs)
    if len(names.values) < len(pairs):
        clash = int(np.flatnonzero(names.codes != np.arange(len(pairs)))[0])
        place = records.place(int(np.argmax(codes == clash)))
        raise InputError(f"{place}: two different pairs of SKU parts both make “{names.at(clash)}”.")
    return records.with_column(Field.SKU, TextColumn(names.values, codes))
