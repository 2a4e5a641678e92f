"""A file opened as a table."""

from collections.abc import Iterator
from dataclasses import dataclass

from csas_gui.files.tables.grid import Grid, column_letter
from csas_gui.files.tables.headings import fields_named, same_heading
from csas_gui.files.tables.options import SKU_DETAILS, Field, Reading, Role, TableFile
from csas_gui.files.tables.problems import Unsettled
from csas_gui.files.tables.recognition import Shape, recognize
from csas_gui.files.tables.text_file import MEGABYTE, decode, read_bytes
from csas_gui.files.tables.text_grid import TextGrid
from csas_gui.files.tables.workbook import Workbook, is_workbook
from sim import InputError
from sim.errors import name_some

MAX_TABLE_BYTES = 2_000 * MEGABYTE
_HEADINGS_SHOWN = 30


@dataclass(frozen=True)
class Table:
    source: str
    """The file's name, and the sheet's where there are several."""
    role: Role
    grid: Grid
    shape: Shape
    reading: Reading
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    encoding_guess: str | None = None
    guessed_spaces: bool = False
    """Spaces were taken for the separator, though cells may hold them too."""

    @property
    def missing(self) -> list[Field]:
        needs_carts = self.role.holds_orders and self.reading.recorded_carts
        needed = (*self.role.required, *([Field.BATCH] if needs_carts else []))
        return [field for field in needed if not self.shape.has(field)]

    @property
    def lacks_details(self) -> bool:
        return self.role is Role.SKUS and not self.shape.columns.keys() & SKU_DETAILS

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
        yield Table(
            name, role, grid, shape, reading, encoding_guess=decoded.guess, guessed_spaces=grid.guessed_spaces
        )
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
        yield Table(source, role, cells, recognize(cells.head, role, reading), reading, book.sheets, sheet)


def _doubts(table: Table) -> int:
    guessed = sum(field in table.shape.guessed for field in table.role.required)
    is_orders = not table.role.holds_orders and Field.ORDER in fields_named(table.shape.headings)
    return 10 * table.is_blank + 3 * len(table.missing) + guessed + is_orders + 2 * table.lacks_details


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
            found = name_some([shape.label(index) for index in range(len(shape.headings))], _HEADINGS_SHOWN)
            why = f" ({shape.passed_over[field]})" if field in shape.passed_over else ""
            if isinstance(choice := table.reading.columns.get(field), str):
                why = f" (none is headed “{choice}”)"
            wanted = "batch that says which orders shared a cart" if field is Field.BATCH else field.value
            problem = f"{table.source}: no column was recognized as the {wanted}{why}. It has: {found}."
        sheet = f", or the sheet with {table.role.sheet_flag}" if len(table.sheets) > 1 else ""
        raise Unsettled(problem, f"Head it “{field.name.lower()}”, or name it with {field.flag}{sheet}.")
    if table.guessed_spaces:
        _check_words_are_cells(table)
    if len(set(shape.columns.values())) < len(shape.columns):
        raise InputError(f"{table.source}: one column is chosen for two things.")
    if table.lacks_details:
        raise Unsettled(
            f"{table.source}: no column was recognized as the SKU name, storage class, size or weight.",
            f"Name one with {Field.NAME.flag}, {Field.CLASS.flag}, {Field.LENGTH.flag} or the like.",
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
