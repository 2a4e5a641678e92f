"""A file opened as a table, and its rows with the clutter taken out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from csas_gui.files.tables.column import TextColumn
from csas_gui.files.tables.grid import Grid, column_letter
from csas_gui.files.tables.headings import field_named, same_heading
from csas_gui.files.tables.options import Field, Role, TableFile
from csas_gui.files.tables.problems import Unsettled
from csas_gui.files.tables.recognition import Shape, recognize
from csas_gui.files.tables.summary import Remark, Rows, Summary
from csas_gui.files.tables.text_file import MEGABYTE, decode, read_bytes
from csas_gui.files.tables.text_grid import TextGrid
from csas_gui.files.tables.watch import Watch
from csas_gui.files.tables.workbook import Workbook, is_workbook
from sim import InputError
from sim.arrays import Flags, Ints
from sim.errors import name_some

MAX_TABLE_BYTES = 2_000 * MEGABYTE
SKU_JOINER = "-"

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
class Table:
    source: str
    """The file's name, and the sheet's where there are several."""
    role: Role
    grid: Grid
    shape: Shape
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    encoding_guess: str | None = None
    guessed_spaces: bool = False
    """Spaces were taken for the separator, though cells may hold them too."""

    @property
    def missing(self) -> list[Field]:
        return [field for field in self.role.required if field not in self.shape.columns]

    @property
    def is_blank(self) -> bool:
        return not any(cell.strip(",;|") for row in (*self.grid.head, self.grid.last) for cell in row)


def open_table(file: TableFile, role: Role) -> Table:
    """Without a choice of sheet, take the first that has the role's columns, by name if possible."""
    doubtful = []
    for table in tables_in(file, role):
        if not _doubts(table):
            return table
        doubtful.append(table)
    return min(doubtful, key=_doubts)


def tables_in(file: TableFile, role: Role) -> Iterator[Table]:
    """A text file's one table, the chosen sheet, or else each sheet that is not hidden."""
    name, reading = file.path.name, file.reading
    data = read_bytes(file.path, MAX_TABLE_BYTES)
    if not is_workbook(data):
        decoded = decode(data, name, reading.encoding)
        del data
        grid = TextGrid(decoded.text, name, reading.separator)
        shape = recognize(grid.head, role, reading)
        yield Table(name, role, grid, shape, encoding_guess=decoded.guess, guessed_spaces=grid.guessed_spaces)
        return
    book = Workbook(data, name)
    sheets = book.visible_sheets or book.sheets
    if wanted := reading.sheets.get(role):
        sheets = tuple(sheet for sheet in book.sheets if same_heading(sheet, wanted))
        if not sheets:
            raise InputError(f"{name} has no sheet “{wanted}”. It has: {name_some(book.sheets, 12)}.")
    if not sheets:
        raise InputError(f"{name} has no sheet with cells.")
    for sheet in sheets:
        cells = book.grid(sheet)
        source = f"{name}, sheet {sheet}" if len(book.sheets) > 1 else name
        yield Table(source, role, cells, recognize(cells.head, role, reading), book.sheets, sheet)


def _doubts(table: Table) -> int:
    columns = table.shape.columns
    guessed = sum(field in table.shape.guessed for field in table.role.required)
    is_orders = not table.role.holds_orders and any(
        named[0] is Field.ORDER for heading in table.shape.headings if (named := field_named(heading))
    )
    no_details = table.role is Role.SKUS and not {Field.NAME, Field.CLASS} & set(columns)
    return 10 * table.is_blank + 3 * len(table.missing) + guessed + is_orders + 2 * no_details


@dataclass(frozen=True)
class Records:
    """The rows of a table that are still in use, by field."""

    columns: dict[Field, TextColumn]
    numbers: Ints
    """Each row's number in the file."""
    summary: Summary

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, field: Field) -> TextColumn:
        return self.columns[field]

    def place(self, row: int) -> str:
        return f"{self.summary.source}, row {self.numbers[row]}"

    def with_column(self, field: Field, column: TextColumn) -> "Records":
        return replace(self, columns=self.columns | {field: column})

    def without(self, reasons: dict[str, Flags], merged: bool = False) -> "Records":
        """Take rows out, and enter each in the summary under the first reason that fits it."""
        kept = np.ones(len(self), bool)
        for reason, flags in reasons.items():
            if (dropped := flags & kept).any():
                groups = self.summary.merged if merged else self.summary.left_out
                groups.append(Rows(reason, self.numbers[dropped]))
                kept &= ~dropped
        if kept.all():
            return self
        columns = {field: column.take(kept) for field, column in self.columns.items()}
        return Records(columns, self.numbers[kept], self.summary)


def read_records(table: Table, watch: Watch) -> Records:
    """The rows that name a SKU, without blank rows, repeated headings and totals."""
    shape = table.shape
    summary = _start_summary(table)
    if table.is_blank and table.role is Role.PINNED:
        nothing = TextColumn.of([])
        return Records(dict.fromkeys(table.role.required, nothing), np.empty(0, np.int32), summary)
    check_columns(table)
    beyond = len(shape.headings)
    cells = table.grid.columns(sorted({*shape.columns.values(), beyond}), watch)
    body = slice(shape.first_row, None)
    columns = {field: cells[index].take(body) for field, index in shape.columns.items()}
    summary.rows_read = len(columns[Field.SKU])
    records = Records(columns, np.arange(summary.rows_read, dtype=np.int32) + shape.first_row + 1, summary)

    keys = [columns[field] for field in table.role.required]
    blank = np.all([column.equals("") for column in columns.values()], axis=0)
    repeated = [columns[field].equals(shape.headings[shape.columns[field]]) for field in shape.columns]
    records = records.without(
        {
            "blank": blank,
            "headings or ruled lines": np.all(repeated, axis=0)
            | np.all([_rules(key) for key in keys], axis=0),
            "totals": _totals(table, records, blank),
            "more cells than there are headings": ~cells[beyond].equals("")[body],
            "no SKU": columns[Field.SKU].equals(""),
        }
    )
    for field in (Field.ORDER, Field.SKU):
        values = records[field].values if field in records.columns else []
        if spoilt := next(filter(_SPOILT_NUMBER.fullmatch, values), None):
            cause = f"The {field.value} “{spoilt}” looks like a long number that a spreadsheet has rounded."
            summary.warnings.append(Remark(f"{cause} Different ones may have become the same."))
    return _with_whole_skus(records) if Field.VARIANT in columns else records


def check_columns(table: Table) -> None:
    """Raise if the table lacks what its role needs."""
    shape = table.shape
    if table.is_blank:
        raise InputError(f"{table.source} is empty.")
    if not shape.headings:
        raise InputError(f"{table.source} has no table in row {shape.first_row}.")
    for field in table.missing:
        if field in shape.rivals:
            names = " and ".join(f"{column_letter(i)} (“{shape.label(i)}”)" for i in shape.rivals[field])
            problem = f"{table.source}: columns {names} could each be the {field.value}."
        else:
            found = name_some([shape.label(index) for index in range(len(shape.headings))], 12)
            problem = f"{table.source}: no column was recognized as the {field.value}. It has: {found}."
        sheet = f", or the sheet with {table.role.sheet_flag}" if len(table.sheets) > 1 else ""
        raise Unsettled(problem, f"Head it “{field.name.lower()}”, or name it with {field.flag}{sheet}.")
    if table.guessed_spaces:
        _check_words_are_cells(table)
    if len(set(shape.columns.values())) < len(shape.columns):
        raise InputError(f"{table.source}: one column is chosen for two things.")
    if table.role is Role.SKUS and not {Field.NAME, Field.CLASS} & set(shape.columns):
        raise Unsettled(
            f"{table.source}: no column was recognized as the SKU name or the storage class.",
            f"Name one with {Field.NAME.flag} or {Field.CLASS.flag}.",
        )


def _check_words_are_cells(table: Table) -> None:
    """A heading or a cell of two words shifts the columns after it. A few footers may have any width."""
    shape = table.shape
    width = sum(map(bool, shape.headings)) or len(shape.headings)
    words = [sum(map(bool, row)) for row in table.grid.head[shape.first_row :]]
    uneven = [row for row, count in enumerate(words, shape.first_row + 1) if count not in (0, width)]
    if len(uneven) > max(words.count(width) / 10, min(words.count(width), 2)):
        raise InputError(
            f"{table.source}, row {uneven[0]}: spaces separate the columns, but the rows do not have one "
            "word for each. Save it with commas or tabs."
        )


def _start_summary(table: Table) -> Summary:
    shape = table.shape
    summary = Summary(table.source, table.role)
    summary.columns = {
        f.value: shape.label(shape.columns[f]) for f in table.role.fields if f in shape.columns
    }
    if others := [sheet for sheet in table.sheets if sheet != table.sheet]:
        remedy = f"To read another, add {table.role.sheet_flag}."
        summary.notes.append(Remark(f"The workbook also has: {name_some(others)}.", remedy))
    if table.encoding_guess:
        summary.warnings.append(Remark(table.encoding_guess, "If that is wrong, add --encoding."))
    for field in shape.guessed:
        guess = f"“{shape.label(shape.columns[field])}” was taken for the {field.value} by its content."
        summary.warnings.append(Remark(guess, f"If that is wrong, add {field.flag}."))
    for index, heading in enumerate(shape.headings if Field.VARIANT not in shape.columns else ()):
        if (named := field_named(heading)) and named[0] is Field.VARIANT and _tells_skus_apart(table, index):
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


def _rules(column: TextColumn) -> Flags:
    return column.where(_RULE.fullmatch)


def _totals(table: Table, records: Records, blank: Flags) -> Flags:
    """A SKU may be named Total, so that word marks a row only outside the SKU's column, or in no order."""
    flags = records[Field.SKU].where(_SUBTOTAL.fullmatch)
    for field in (Field.ORDER, Field.DATE):
        if field in records.columns:
            flags |= records[field].where(TOTAL.fullmatch) | records[field].where(_GROUP_TOTAL.fullmatch)
    if Field.ORDER in records.columns:
        flags |= records[Field.ORDER].equals("") & records[Field.SKU].where(TOTAL.fullmatch)
    last = table.grid.last
    label = next((index for index, cell in enumerate(last) if cell), 0)
    sku = table.shape.columns[Field.SKU]
    if label <= sku < len(last) and TOTAL.fullmatch(last[label]) and not blank.all():
        final = np.flatnonzero(~blank)[-1]
        if label < sku:
            flags[final] |= records[Field.SKU].at(final) == last[sku]
        elif Field.ORDER in records.columns:  # Then a count or a sum stands where the order number would.
            number = records[Field.ORDER].at(final)
            flags[final] |= number.isdigit() and records[Field.ORDER].equals(number).sum() == 1
    return flags


def _with_whole_skus(records: Records) -> Records:
    pairs, codes = records[Field.SKU].pairs_with(records[Field.VARIANT])
    names = TextColumn.of(SKU_JOINER.join(filter(None, pair)) for pair in pairs)
    if len(names.values) < len(pairs):
        clash = int(np.flatnonzero(names.codes != np.arange(len(pairs)))[0])
        place = records.place(int(np.argmax(codes == clash)))
        raise InputError(f"{place}: two different pairs of SKU parts both make “{names.at(clash)}”.")
    return records.with_column(Field.SKU, TextColumn(names.values, codes))
