"""What calamine does not tell of an xlsx file: how far a sheet reaches, and how its numbers are shown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree import ElementTree
from zipfile import ZipFile

_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"(?: s="(\d+)")?[^>/]*>')
_DIGITS_ONLY = re.compile(r"0{2,}|0+\.0+")


@dataclass(frozen=True)
class SheetScan:
    rows: int
    columns: int
    formats: dict[tuple[int, int], str]
    """By row and column from 0, the formats that add zeros to a number, such as 0000 or 0.000."""


def scan_sheet(book: ZipFile, name: str) -> SheetScan:
    padded = _padded_styles(book)
    indices: dict[bytes, int] = {}
    formats = {}
    rows = 0
    for letters, number, style in _cells(book, _part_of(book, name)):
        if letters not in indices:
            indices[letters] = (
                sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1
            )
        rows = max(rows, int(number))
        if style in padded:
            formats[int(number) - 1, indices[letters]] = padded[style]
    return SheetScan(rows, max(indices.values(), default=-1) + 1, formats)


def as_shown(number: float, number_format: str) -> str | None:
    """The number with the zeros of its format, or None if the format would round it."""
    whole, _, decimals = number_format.partition(".")
    if decimals and float(number).is_integer():
        return None
    shown = f"{number:0{len(number_format) if len(whole) > 1 else 1}.{len(decimals)}f}"
    return shown if float(shown) == number else None


def _cells(book: ZipFile, part: str) -> Iterator[tuple[bytes, bytes, bytes]]:
    with book.open(part) as sheet:
        rest = b""
        while block := sheet.read(2**20):
            whole, bracket, after = (rest + block).rpartition(b">")
            yield from _CELL.findall(whole + bracket)
            rest = after[-1000:]


def _part_of(book: ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = {
        sheet.get("name"): value for sheet in sheets for key, value in sheet.items() if key.endswith("}id")
    }
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
    target = {entry.get("Id"): entry.get("Target", "") for entry in links}[link[name]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _padded_styles(book: ZipFile) -> dict[bytes, str]:
    if "xl/styles.xml" not in book.namelist():
        return {}
    styles = ElementTree.fromstring(book.read("xl/styles.xml"))
    codes = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in styles.iterfind(".//{*}numFmt")}
    codes.setdefault("2", "0.00")  # One of Excel's own, which files do not spell out.
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index: code for index, code in enumerate(used) if _DIGITS_ONLY.fullmatch(code)}
