"""How far the sheets of an ods file reach. A few bytes can repeat a cell a billion times."""

from xml.parsers.expat import ParserCreate
from zipfile import ZipFile


def ods_extents(book: ZipFile) -> dict[str, tuple[int, int]]:
    """The rows and columns up to the last cell with a value, for each sheet."""
    extents: dict[str, tuple[int, int]] = {}
    sheet, row, column = "", 0, 0

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal sheet, row, column
        if tag == "table:table":
            sheet, row = attributes.get("table:name", ""), 0
        elif tag == "table:table-row":
            row, column = row + _repeats(attributes, "rows"), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            column += _repeats(attributes, "columns")
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                rows, columns = extents.get(sheet, (0, 0))
                extents[sheet] = max(rows, row), max(columns, column)

    parser = ParserCreate()
    parser.StartElementHandler = enter
    with book.open("content.xml") as content:
        parser.ParseFile(content)
    return extents


def _repeats(attributes: dict[str, str], things: str) -> int:
    text = attributes.get(f"table:number-{things}-repeated", "")
    return int(text[:18]) if text.isdecimal() else 1
