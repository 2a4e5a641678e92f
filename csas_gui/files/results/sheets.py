"""Tables, written as CSV or as the sheets of a workbook. Text stays text in both."""

import csv
import io
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from csas_gui.files.results.text_guard import guard
from csas_gui.files.safe_write import replacing
from sim import InputError

Cell = str | int | float | None
Kind = Literal["text", "prose", "count", "whole", "decimal", "percent"]

MAX_SHEET_ROWS = 1_048_575
"""Excel's limit, less the heading."""

_SEPARATORS = {".csv": ",", ".txt": ",", ".tsv": "\t", "": ","}
_FORMATS: dict[Kind, dict[str, object]] = {
    "text": {"num_format": "@"},
    "prose": {"text_wrap": True},
    "count": {"num_format": "0"},
    "whole": {"num_format": "#,##0"},
    "decimal": {"num_format": "#,##0.0"},
    "percent": {"num_format": "0.0%"},
}
_HEADING = {"bold": True, "font_color": "#ffffff", "bg_color": "#1663c7", "text_wrap": True}
_ALIGNMENTS = {"text": "left", "prose": "left", "count": "center"}
_WIDEST, _WIDEST_PROSE, _WIDEST_HEADING = 44, 70, 9
_PAGE_WIDTH = 180
"""The most characters across a printed page. With more, the print is too small to read."""
_LINE_HEIGHT = 15
_WRAP_SLACK = 0.9
"""Words do not fill a line to its end."""


class SheetColumn(NamedTuple):
    title: str
    kind: Kind = "text"


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: Sequence[SheetColumn]
    rows: Sequence[Sequence[Cell]]
    chart: str | None = None
    """The title of a column to draw as bars, named by the first column."""
    warning: str | None = None
    """Stands at the head of every printed page."""

    def with_warning(self, warning: str | None) -> "Sheet":
        """Put a warning on every row too, so that no filtering, copying or CSV loses it."""
        if warning is None:
            return self
        columns, rows = [*self.columns, SheetColumn("warning", "prose")], [[*r, warning] for r in self.rows]
        return replace(self, columns=columns, rows=rows, warning=warning)

    def without_empty_columns(self, *titles: str) -> "Sheet":
        """Drop those of the named columns that hold nothing."""
        kept = [
            place
            for place, column in enumerate(self.columns)
            if column.title not in titles or any(row[place] not in (None, "") for row in self.rows)
        ]
        rows = [[row[place] for place in kept] for row in self.rows]
        return replace(self, columns=[self.columns[place] for place in kept], rows=rows)


def check_suffix(path: Path, *, workbook_only: bool = False) -> None:
    """Raise now if the file's name asks for a format that is not written."""
    if path.suffix.lower() != ".xlsx" and (workbook_only or path.suffix.lower() not in _SEPARATORS):
        choices = ".xlsx" if workbook_only else ".csv, .tsv or .xlsx"
        raise InputError(f"{path} was not written: its name must end in {choices}.")


def write_sheet(sheet: Sheet, path: Path) -> None:
    """Write a workbook or a text file, as the suffix says."""
    check_suffix(path)
    if path.suffix.lower() == ".xlsx":
        write_workbook([sheet], path)
        return
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=_SEPARATORS[path.suffix.lower()])
    for row in ([column.title for column in sheet.columns], *sheet.rows):
        writer.writerow(map(_csv_cell, row))
    text = buffer.getvalue()
    with replacing(path) as draft:
        # Excel needs the byte-order mark to read UTF-8, but it trips simpler programs, so ASCII goes without.
        draft.write_bytes(text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace"))


def write_workbook(sheets: Sequence[Sheet], path: Path) -> None:
    import xlsxwriter

    check_suffix(path, workbook_only=True)
    if any(len(sheet.rows) > MAX_SHEET_ROWS for sheet in sheets):
        raise InputError(f"{path} was not written: a sheet holds at most {MAX_SHEET_ROWS:,} rows. Use CSV.")
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for sheet in sheets:
            _add_sheet(book, sheet)
    with replacing(path) as draft:
        draft.write_bytes(buffer.getvalue())


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, float):
        return f"{cell:z.4f}".rstrip("0").rstrip(".")
    return guard(cell) if isinstance(cell, str) else cell


def _add_sheet(book: Any, sheet: Sheet) -> None:
    page = book.add_worksheet(sheet.name)
    lines = [1] * (len(sheet.rows) + 1)
    widths = [
        _width(column, [row[place] for row in sheet.rows]) for place, column in enumerate(sheet.columns)
    ]
    for place, (column, width) in enumerate(zip(sheet.columns, widths, strict=True)):
        # The indent keeps a number at the right of its cell apart from the text that begins the next.
        side = _ALIGNMENTS.get(column.kind, "right")
        align = {"align": side, "valign": "top", "indent": int(side != "center")}
        style = book.add_format(_FORMATS[column.kind] | align)
        cells = [row[place] for row in sheet.rows]
        page.set_column(place, place, width)
        for number, cell in enumerate([column.title, *(cells if column.kind == "prose" else ())]):
            room = (width - 3 * (number == 0)) * _WRAP_SLACK  # A heading shares its cell with the filter.
            lines[number] = max(lines[number], math.ceil(len(str(cell or "")) / room))
        _write_text(page, 0, place, column.title, book.add_format(_HEADING | align))
        for number, cell in enumerate(cells, 1):
            if isinstance(cell, str):
                _write_text(page, number, place, cell, style)
            elif cell is not None:
                page.write_number(number, place, cell, style)
    for number, needed in enumerate(lines):
        if needed > 1:  # Only Excel makes room for wrapped text by itself.
            page.set_row(number, needed * _LINE_HEIGHT + 2)
    if sheet.warning:
        page.set_header(f"&C&B{sheet.warning.replace('&', '&&')}")
    page.freeze_panes(1, 1)
    page.autofilter(0, 0, len(sheet.rows), len(sheet.columns) - 1)
    page.repeat_rows(0)
    page.set_landscape()
    page.repeat_columns(0)
    page.fit_to_pages(math.ceil(sum(widths) / _PAGE_WIDTH), 0)
    if sheet.chart and sheet.rows:  # Clear of the first column, which is printed on every page.
        page.insert_chart(len(sheet.rows) + 2, 1, _bar_chart(book, sheet, sheet.chart))


def _write_text(page: Any, row: int, place: int, text: str, style: Any) -> None:
    text = text.encode(errors="replace").decode()  # A project's JSON can spell half a character.
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup. In fragments it is escaped like any other text.
        page.write_rich_string(row, place, text[0], text[1], text[2:], style)
    elif text:
        page.write_string(row, place, text, style)


def _width(column: SheetColumn, cells: Sequence[Cell]) -> float:
    lengths = (len(cell if isinstance(cell, str) else f"{cell:,.1f}") for cell in cells if cell is not None)
    needed = max(min(len(column.title), _WIDEST_HEADING) + 2, max(lengths, default=0))
    return min(needed + 4, _WIDEST_PROSE if column.kind == "prose" else _WIDEST)


def _bar_chart(book: Any, sheet: Sheet, title: str) -> Any:
    place, last = [column.title for column in sheet.columns].index(title), len(sheet.rows)
    chart = book.add_chart({"type": "bar"})
    chart.add_series(
        {
            "categories": [sheet.name, 1, 0, last, 0],
            "values": [sheet.name, 1, place, last, place],
            "fill": {"color": _HEADING["bg_color"]},
            "data_labels": {"value": True},
            "gap": 60,
        }
    )
    chart.set_title({"name": title, "name_font": {"size": 12}})
    chart.set_legend({"none": True})
    chart.set_x_axis({"visible": False, "major_gridlines": {"visible": False}})
    chart.set_y_axis({"reverse": True, "label_position": "low"})
    chart.set_size({"width": 720, "height": 100 + 30 * last})
    return chart
