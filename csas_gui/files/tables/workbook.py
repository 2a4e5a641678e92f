"""Sheets of xlsx, xls, xlsb and ods files."""

import datetime
import io
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from csas_gui.files.tables.column import TextColumn, tidy
from csas_gui.files.tables.grid import HEAD_ROWS, check_size
from csas_gui.files.tables.ods_extent import ods_extents
from csas_gui.files.tables.text_file import MEGABYTE
from csas_gui.files.tables.watch import Watch
from csas_gui.files.tables.xlsx_formats import SheetScan, as_shown, scan_sheet
from sim import InputError

MAX_UNPACKED_BYTES = 2_000 * MEGABYTE
MAX_SHEET_CELLS = 50_000_000

_DAMAGE = (
    CalamineError,
    BadZipFile,
    ParseError,
    ExpatError,
    KeyError,
    ValueError,
    OSError,
    EOFError,
    RuntimeError,
    zlib.error,
)
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """Told by content: many an export named .xls is text."""
    return data.startswith((_ZIP, _OLD_EXCEL))


class SheetGrid:
    def __init__(self, rows: list[list[Any]]) -> None:
        self._rows = rows
        self.head = [list(map(_cell_text, row)) for row in rows[:HEAD_ROWS]]
        self.last = next(filter(any, (list(map(_cell_text, row)) for row in reversed(rows))), [])

    def columns(self, indices: Sequence[int], watch: Watch) -> dict[int, TextColumn]:
        columns = {}
        for done, index in enumerate(indices):
            watch.report(done / len(indices))
            columns[index] = TextColumn.of(
                _cell_text(row[index]) if index < len(row) else "" for row in self._rows
            )
        return columns


class Workbook:
    def __init__(self, data: bytes, source: str) -> None:
        self._source = source
        with self._explained():
            self._zip = ZipFile(io.BytesIO(data)) if data.startswith(_ZIP) else None
            if self._zip and sum(part.file_size for part in self._zip.infolist()) > MAX_UNPACKED_BYTES:
                limit = f"{MAX_UNPACKED_BYTES // MEGABYTE:,} MB"
                raise InputError(f"{source} unpacks to more than the limit of {limit}. Save it as CSV.")
            if self._zip and "content.xml" in self._zip.namelist():  # calamine lays these out at once.
                for name, extent in ods_extents(self._zip).items():
                    self._check_extent(name, *extent)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = tuple(sheet.name for sheet in sheets)
        self.visible_sheets = tuple(
            sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible
        )

    def grid(self, name: str) -> SheetGrid:
        with self._explained():
            scan = SheetScan()
            if self._zip and "xl/workbook.xml" in self._zip.namelist():
                scan = scan_sheet(self._zip, name)
            self._check_extent(name, scan.rows, scan.columns)  # calamine allocates the whole rectangle.
            sheet = self._book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            self._check_extent(name, last_row + 1, last_column + 1)
            rows = self._cells(sheet, name)
            merged = sheet.merged_cell_ranges or []
        for (row, column), number_format in scan.formats.items():
            if row <= last_row and column <= last_column and type(rows[row][column]) in (int, float):
                rows[row][column] = as_shown(rows[row][column], number_format) or rows[row][column]
        for (row, column), error in scan.errors.items():
            if row <= last_row and column <= last_column:
                rows[row][column] = error
        # An order number in a cell merged down its lines belongs to each of them.
        for (top, column), (bottom, _) in merged:
            for cells in rows[top + 1 : bottom + 1] if column <= last_column else ():
                cells[column] = rows[top][column]
        return SheetGrid(rows)

    def _cells(self, sheet: CalamineSheet, name: str) -> list[list[Any]]:
        try:
            return sheet.to_python(skip_empty_area=False)
        except OverflowError:
            row = 1
            with suppress(OverflowError):
                for _ in sheet.iter_rows():
                    row += 1
            raise InputError(
                f"{self._source}, sheet {name}, row {row}: a number is too large for its format of a date "
                "or duration. Format it as a number, or save the sheet as CSV."
            ) from None

    def _check_extent(self, name: str, rows: int, columns: int) -> None:
        source = f"{self._source}, sheet {name}"
        check_size(source, rows, columns)
        if rows * columns > MAX_SHEET_CELLS:
            raise InputError(f"{source} spans {rows * columns:,} cells; the limit is {MAX_SHEET_CELLS:,}.")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except PasswordError:
            raise InputError(f"{self._source} has a password. Save a copy without one.") from None
        except _DAMAGE:
            raise InputError(
                f"{self._source} is damaged, or is not a workbook. Save it again as xlsx or CSV."
            ) from None


def _cell_text(cell: object) -> str:
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ", "seconds")
    return str(cell).upper() if isinstance(cell, bool) else str(cell)
