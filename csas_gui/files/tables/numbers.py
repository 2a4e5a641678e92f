"""Numbers in the usual spellings. The decimal mark is told from the whole column."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats

_NUMBER = re.compile(
    r"'?(?P<bracket>\(?)\s*(?P<sign>[-−–+]?)\s*(?P<digits>[.,]?\d[\d.,'’\s]*)(?P<exponent>[eE][-+]?\d+)?"
    r"(?P<minus>-?)\)?\s*(?P<unit>[^\W\d]*|\")\.?"
)
_MAY_BE_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_ACCOUNTING_ZEROS = ("-", "–")


@dataclass(frozen=True)
class Numbers:
    values: Floats
    """NaN where a text is no number."""
    units: list[str]
    """What follows each number, as the “kg” of “1,5 kg”."""
    doubt: str | None = None
    """A sentence on how a number such as 1.250 was read, where nothing in the column tells."""


def read_numbers(texts: Sequence[str], mostly_whole: bool = False) -> Numbers:
    """In a column that is `mostly_whole`, such as pieces or millimetres, 1.250 beside 40 is 1250."""
    matches = [_NUMBER.fullmatch(unicodedata.normalize("NFKC", text)) for text in texts]
    digits = [re.sub(r"['’\s]", "", match["digits"]).rstrip(".,") if match else "" for match in matches]
    shown_marks = set(filter(None, map(_decimal_mark, digits)))
    open_ones = [place for place, each in enumerate(digits) if _MAY_BE_GROUPED.fullmatch(each)]
    # SAP gives every quantity three decimals, so only a bare number beside them hints at groups.
    is_grouped = mostly_whole and any(map(str.isdecimal, digits))
    usual_marks = shown_marks or (set() if is_grouped else {".", ","})
    values = np.array([0.0 if text in _ACCOUNTING_ZEROS else np.nan for text in texts])
    for place, match in enumerate(matches):
        if match:
            values[place] = _value(match, digits[place], usual_marks)
    doubt = None
    if open_ones and not shown_marks and mostly_whole:
        doubt = f"“{texts[open_ones[0]]}” was read as {values[open_ones[0]]:g}."
    return Numbers(values, [match["unit"] if match else "" for match in matches], doubt)


def _decimal_mark(digits: str) -> str | None:
    """The mark that a number shows to be its decimal one, if it shows that."""
    marks = re.findall(r"[.,]", digits)
    if not marks or _MAY_BE_GROUPED.fullmatch(digits):
        return None
    return str(marks[-1]) if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]


def _value(match: re.Match[str], digits: str, usual_marks: set[str]) -> float:
    decimal_marks = {own} if (own := _decimal_mark(digits)) else usual_marks
    plain = re.sub(r"[.,]", lambda mark: "." if mark[0] in decimal_marks else "", digits)
    try:
        value = float(plain + (match["exponent"] or ""))
    except ValueError:
        return np.nan
    is_negative = match["bracket"] or match["minus"] or match["sign"] not in ("", "+")
    return np.nan if value == np.inf else -value if is_negative else value
