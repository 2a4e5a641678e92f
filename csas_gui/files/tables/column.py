"""A column of text, kept as integer codes, so that work on a value is done once however often it occurs."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sim.arrays import Flags, Ints

_PADDING = " \t\n\r\v\f\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"
NOTHING = frozenset({"", "-", "n/a", "#n/a", "na", "null", "none", "nan", "\\n"})
"""How exports spell an empty cell, in lower case. As a SKU, each but the first is a name like any other."""
ERROR_VALUE = re.compile(
    r"#(?:REF|VALUE|NAME|DIV/0|NUM|NULL|SPILL|CALC|ERROR|BEZUG|WERT|ZAHL|VALEUR|NOM|¡REF|¡VALOR)[!?]|#N/[AD]|#NV"
    r"|#{3,}|Err:\d{3}"
)
"""What a spreadsheet shows where a formula has failed."""


def tidy(cell: str) -> str:
    """Trim the padding, and spell accents one way."""
    cell = cell.strip(_PADDING)
    return cell if cell.isascii() else unicodedata.normalize("NFC", cell)


@dataclass(frozen=True, eq=False)
class TextColumn:
    """Row `i` holds `values[codes[i]]`. No value is listed twice."""

    values: list[str]
    codes: Ints

    @classmethod
    def of(cls, cells: Iterable[str]) -> "TextColumn":
        index: dict[str, int] = {}
        codes = np.array([index.setdefault(cell, len(index)) for cell in cells], np.int32)
        return cls(list(index), codes)

    @classmethod
    def of_array(cls, cells: NDArray[np.object_]) -> "TextColumn":
        codes, values = pd.factorize(cells)
        return cls(values.tolist(), codes.astype(np.int32))

    @classmethod
    def blank(cls, rows: int) -> "TextColumn":
        return cls([""], np.zeros(rows, np.int32))

    @classmethod
    def joined(cls, parts: Sequence["TextColumn"]) -> "TextColumn":
        if len(parts) == 1:
            return parts[0]
        merged = cls.of_array(np.concatenate([np.array(part.values, object) for part in parts]))
        ends = np.cumsum([len(part.values) for part in parts])
        recodes = np.split(merged.codes, ends[:-1])
        return cls(
            merged.values, np.concatenate([new[part.codes] for new, part in zip(recodes, parts, strict=True)])
        )

    def __len__(self) -> int:
        return len(self.codes)

    def at(self, row: int) -> str:
        return self.values[int(self.codes[row])]

    def cells(self) -> list[str]:
        return list(map(self.values.__getitem__, self.codes.tolist()))

    def mapped(self, change: Callable[[str], str]) -> "TextColumn":
        values = list(map(change, self.values))
        if values == self.values:
            return self
        changed = TextColumn.of(values)
        return TextColumn(changed.values, changed.codes[self.codes])

    def blanked(self, rows: Flags) -> "TextColumn":
        if not rows.any():
            return self
        both = TextColumn.joined([self, TextColumn.blank(1)])
        return both.take(np.where(rows, len(self), np.arange(len(self))))

    def where(self, test: Callable[[str], object]) -> Flags:
        return np.fromiter(map(bool, map(test, self.values)), bool, len(self.values))[self.codes]

    def where_text(self, test: Callable[[str], object]) -> Flags:
        """As `where`, for a test that no bare number passes. Most order numbers and SKUs are such."""
        passes = np.zeros(len(self.values), bool)
        passes[[code for code in self._texts if test(self.values[code])]] = True
        return passes[self.codes] if passes.any() else np.zeros(len(self), bool)

    @cached_property
    def _texts(self) -> list[int]:
        return [code for code, value in enumerate(self.values) if not value.isdecimal()]

    def equals(self, value: str) -> Flags:
        return self.codes == (self.values.index(value) if value in self.values else -1)

    def take(self, rows: Flags | Ints | slice) -> "TextColumn":
        """Some of the rows. The values that remain are listed as they first occur."""
        codes = self.codes[rows]
        firsts = np.full(len(self.values), len(codes), np.int32)
        np.minimum.at(firsts, codes, np.arange(len(codes), dtype=np.int32))
        used = np.argsort(firsts, kind="stable")[: np.count_nonzero(firsts < len(codes))]
        recode = np.empty(len(self.values), np.int32)
        recode[used] = np.arange(len(used))
        return TextColumn(list(map(self.values.__getitem__, used.tolist())), recode[codes])

    def pairs_with(self, other: "TextColumn") -> tuple[list[tuple[str, str]], Ints]:
        """The different pairs of values that rows hold, and each row's pair."""
        width = max(len(other.values), 1)
        codes, keys = pd.factorize(self.codes.astype(np.int64) * width + other.codes)
        pairs = [(self.values[key // width], other.values[key % width]) for key in keys.tolist()]
        return pairs, codes.astype(np.int32)
