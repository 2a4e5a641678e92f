"""What calamine does not tell of an xlsx file: a sheet's reach, its error values, and its shown zeros."""

import re
from functools import cache
from string import digits
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

_DIGITS_ONLY = re.compile(r"0{2,}|0+\.0+")
_UNSEEN = re.compile(r"\[(?!\$[^-])[^\]]*\]|[_*].|\\? ")
"""The parts of a format that show no character of their own: colours, locales and padding."""


class SheetScan:
    """Cells are given by row and column, from 0."""

    def __init__(self) -> None:
        self.rows = self.columns = 0
        self.formats: dict[tuple[int, int], str] = {}
        """Those that add zeros to a number, such as 0000 or 0.000."""
        self.errors: dict[tuple[int, int], str] = {}
        """Such as #REF!, which calamine gives as empty cells."""


def scan_sheet(book: ZipFile, name: str) -> SheetScan:
    scan, padded, parser = SheetScan(), _padded_styles(book), expat.ParserCreate()
    row = column = -1
    cell: dict[str, str] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, cell
        tag = tag.rpartition(":")[2]
        if tag == "c":  # A cell or a row without an address follows the one before.
            cell, column = attributes, column + 1
            if address := attributes.get("r"):
                letters = address.rstrip(digits)
                row, column = int(address[len(letters) :]) - 1, _column_index(letters)
        elif tag in ("v", "is"):
            scan.rows, scan.columns = max(scan.rows, row + 1), max(scan.columns, column + 1)
            if (style := cell.get("s")) in padded:
                scan.formats[row, column] = padded[style]
            if cell.get("t") == "e":
                parser.CharacterDataHandler = keep_error
        elif tag == "row":
            row, column = int(attributes.get("r", row + 2)) - 1, -1

    def keep_error(text: str) -> None:
        scan.errors[row, column] = text if text.startswith("#") else "#N/A"
        parser.CharacterDataHandler = None

    parser.StartElementHandler = start
    with book.open(_part_of(book, name)) as sheet:
        parser.ParseFile(sheet)
    return scan


def as_shown(number: float, number_format: str) -> str | None:
    """The number with the zeros of its format, or None if the format would round it."""
    whole, _, decimals = number_format.partition(".")
    if decimals and float(number).is_integer():
        return None
    shown = f"{number:0{len(number_format) if len(whole) > 1 else 1}.{len(decimals)}f}"
    return shown if float(shown) == number else None


@cache
def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1])) - 1


def _part_of(book: ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = {
        sheet.get("name"): value for sheet in sheets for key, value in sheet.items() if key.endswith("}id")
    }
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
    target = {entry.get("Id"): entry.get("Target", "") for entry in links}[link[name]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _padded_styles(book: ZipFile) -> dict[str | None, str]:
    if "xl/styles.xml" not in book.namelist():
        return {}
    styles = ElementTree.fromstring(book.read("xl/styles.xml"))
    codes = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in styles.iterfind(".//{*}numFmt")}
    codes.setdefault("2", "0.00")  # One of Excel's own, which files do not spell out.
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    positive = (_UNSEEN.sub("", code.partition(";")[0]) for code in used)
    return {str(index): code for index, code in enumerate(positive) if _DIGITS_ONLY.fullmatch(code)}
