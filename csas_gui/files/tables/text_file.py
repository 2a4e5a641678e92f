"""A file's bytes, and the text that they spell."""

import codecs
import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from csas_gui.files.tables.code_pages import CODE_PAGES, likeliest
from csas_gui.files.tables.problems import Unsettled
from sim import InputError

MEGABYTE = 2**20

_OPTIONS_SHOWN = 4

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN_WORD = re.compile(r"[\w]{0,20}[^\x00-\x7f][^\s,;|\"]{0,20}")


@dataclass(frozen=True)
class Decoded:
    text: str
    """With every line end as a line feed."""
    guess: str | None = None
    """A sentence on the code page, where it had to be guessed."""


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        with path.open("rb") as file:
            size = path.stat().st_size
            data = file.read(size or limit + 1) if size <= limit else b""  # A pipe has no size.
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.") from None
    except PermissionError:
        raise InputError(f"{path} cannot be read: it is locked, or you have no permission.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}.") from None
    if max(size, len(data)) > limit:
        raise InputError(f"{path.name} is larger than the limit of {limit // MEGABYTE:,} MB.")
    return data


def decode(data: bytes, source: str, encoding: str | None = None) -> Decoded:
    """A byte-order mark outranks `encoding`, so that one option can serve a mixed set of files."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    guess = None
    if marked:
        text = _decode_as(data, marked, source)
    elif (utf8 := _try(data, "utf-8")) is not None:
        text = utf8  # Text in a code page is next to never valid UTF-8.
    elif encoding:
        text = _decode_as(data, encoding, source)
    else:
        text, guess = _guess_code_page(data, source)
    _check_is_text(text[:10_000], source)
    text = text.lstrip("\ufeff").replace("\x00", "").rstrip("\x1a")  # Old exports pad with these.
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, guess)


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _try(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _decode_as(data: bytes, encoding: str, source: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"There is no encoding named {encoding!r}. Try cp1252 or utf-8.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{source}, line {line}: the text is not valid {encoding}.") from None


def _guess_code_page(data: bytes, source: str) -> tuple[str, str]:
    _check_is_text(data[:10_000].decode("latin-1"), source)
    lines = re.finditer(rb"(?m)^[^\n\x80-\xff]*+[\x80-\xff].*", data.replace(b"\r", b"\n"))
    sample = b"\n".join(line[0] for line in islice(lines, 300))
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(_try(run, "utf-8") is not None for run in runs) * 2 >= len(runs):
        escaped = data.decode("utf-8", "surrogateescape")
        stray = re.compile("[\udc80-\udcff]")
        text = stray.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), escaped)
        return text, f"The file mixes encodings. What is not UTF-8 was read as {CODE_PAGES['cp1252']}."
    name, *others = likeliest(sample, [name for name in CODE_PAGES if _try(data, name) is not None])
    if others:
        options = "; ".join(_shown(sample, each) for each in (name, *others)[:_OPTIONS_SHOWN])
        raise Unsettled(
            f"{source} does not state its encoding. It may be {options}; or another.",
            f"Save it as UTF-8, or name the right one, as in --encoding {name}.",
        )
    return data.decode(name), f"The file does not state its encoding, and was read as {_shown(sample, name)}."


def _shown(sample: bytes, encoding: str) -> str:
    word = _FOREIGN_WORD.search(sample.decode(encoding, "ignore"))
    return CODE_PAGES.get(encoding, encoding) + (f", which gives “{word[0]}”" if word else "")


def _check_is_text(start: str, source: str) -> None:
    if start.startswith("%PDF") or len(re.findall(r"[\x01-\x08\x0e-\x19]", start)) * 50 > len(start):
        raise InputError(f"{source} is neither text nor a workbook. Save it as CSV or xlsx.")
