"""A file's bytes, and the text that they spell."""

import codecs
import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from csas_gui.exchange.problems import Unsettled
from sim import InputError

MEGABYTE = 2**20

CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "cp1257": "Baltic (Windows)",
    "cp874": "Thai (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Simplified Chinese (GB)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
}
"""The encodings that a file cannot announce, the likeliest first."""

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
    elif (utf8 := _try(data, "utf-8")) is not None and not (encoding and data.isascii()):
        text = utf8  # Text in a code page is next to never valid UTF-8.
    elif encoding:
        text = _decode_as(data, encoding, source)
    else:
        text, guess = _guess_code_page(data, source)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise _not_text(source)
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
    from charset_normalizer import from_bytes

    if b"\x00" in data.rstrip(b"\x00"):
        raise _not_text(source)
    lines = re.finditer(rb"(?m)^[^\n\x80-\xff]*[\x80-\xff].*", data.replace(b"\r", b"\n"))
    sample = b"\n".join(line[0] for line in islice(lines, 300))[:50_000]
    fitting = [name for name in CODE_PAGES if _try(data, name) is not None]
    if "cp1252" in fitting and _reads_as_western(sample.decode("cp1252", "ignore")):
        name = "cp1252"
    elif best := from_bytes(sample, cp_isolation=fitting, threshold=0.5).best():
        name = best.encoding
    else:
        raise Unsettled(
            f"{source} is not UTF-8, and its encoding cannot be told.", "Name it with --encoding, as in cp1252."
        )
    text = _decode_as(data, name, source)
    word = _FOREIGN_WORD.search(sample.decode(name, "ignore"))
    example = f", which gives “{word[0]}”" if word else ""
    return text, f"The file does not state its encoding. It was read as {CODE_PAGES.get(name, name)}{example}."


def _reads_as_western(text: str) -> bool:
    """Other scripts, read as Western, come out as runs of accents or as symbols within words."""
    strays = re.findall(r"[^\x00-\x7f]{4}|[a-z][„”†‡ˆ‰Š‹ŒŽ˜›Ÿ¡-©«¬¯±³¶¸¹»-¿‚][a-z]|[a-z][À-Þ][a-z]", text)
    return len(strays) * 10 <= len(_FOREIGN_WORD.findall(text))


def _not_text(source: str) -> InputError:
    return InputError(f"{source} is neither text nor a workbook. Save it as CSV or xlsx.")
