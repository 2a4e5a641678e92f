"""Cutting location codes into the smallest pieces that can be given a meaning."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

LONGEST_CODE = 32

_SEPARATORS = re.compile(r"([\W_]+)")
_RUNS = re.compile(r"[0-9]+|[^0-9]+")
_DIGIT, _LETTER, _EITHER = "[0-9]", r"[^\W0-9_]", r"[^\W_]"
_MOST = 0.9
"""Where this share of the codes agrees on a shape, the others are strays such as DOCK."""
_NEARLY_ALL = 0.98
_PACKED_WIDTH = 4
"""A run of this many digits holds several numbers, so one of another width cannot be read."""


class Piece(NamedTuple):
    """One character, or the head of a number whose length varies."""

    regex: str
    separator: str
    """What stands between this piece and the one before."""
    begins_run: bool
    """Whether a separator, or a change between letters and digits, comes before it."""


@dataclass(frozen=True)
class CodeShape:
    pieces: tuple[Piece, ...]
    ending: str = ""

    @classmethod
    def of(cls, codes: Iterable[str]) -> "CodeShape":
        """The shape that most of the codes have."""
        split = [_SEPARATORS.split(code) for code in codes if 0 < len(code) <= LONGEST_CODE]
        split = _commonest(split, lambda parts: (*parts[1::2], *map(bool, parts[::2])))
        pieces: list[Piece] = []
        separator = ""
        for index, texts in enumerate(zip(*split, strict=True)):
            if index % 2:
                separator = texts[0]
            elif texts[0]:
                for regex, begins_run in _field_pieces(texts):
                    pieces.append(Piece(regex, separator, begins_run))
                    separator = ""
        return cls(tuple(pieces), separator)

    def cut(self, code: str) -> tuple[str, ...] | None:
        """The text of each piece, or None for a code of another shape."""
        match = self._regex.fullmatch(code) if self.pieces and len(code) <= LONGEST_CODE else None
        return match.groups() if match else None

    def join(self, texts: Sequence[str]) -> str:
        parts = (piece.separator + text for piece, text in zip(self.pieces, texts, strict=True))
        return "".join(parts) + self.ending

    @cached_property
    def _regex(self) -> re.Pattern[str]:
        groups = (f"{re.escape(piece.separator)}({piece.regex})" for piece in self.pieces)
        return re.compile("".join(groups) + re.escape(self.ending))


def _field_pieces(texts: Sequence[str]) -> Iterator[tuple[str, bool]]:
    """The pieces of what stands between two separators."""
    alike = _commonest([_RUNS.findall(text) for text in texts], lambda runs: tuple(map(_kind, runs)))
    if len(alike) < _MOST * len(texts):
        yield from _run_pieces(texts, _EITHER)
        return
    for run in zip(*alike, strict=True):
        yield from _run_pieces(run, _kind(run[0]))


def _run_pieces(texts: Sequence[str], kind: str) -> Iterator[tuple[str, bool]]:
    widths = Counter(map(len, texts))
    usual, agreeing = widths.most_common(1)[0]
    fixed = len(widths) == 1 or (usual >= _PACKED_WIDTH and agreeing >= _NEARLY_ALL * len(texts))
    yield kind if fixed else f"{kind}+", True
    for _ in range((usual if fixed else min(widths)) - 1):
        yield kind, False


def _kind(run: str) -> str:
    return _DIGIT if "0" <= run[0] <= "9" else _LETTER


def _commonest(rows: list[list[str]], key: Callable[[list[str]], Hashable]) -> list[list[str]]:
    groups: dict[Hashable, list[list[str]]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return max(groups.values(), key=len, default=[])
