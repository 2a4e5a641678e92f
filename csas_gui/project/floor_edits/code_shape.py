"""Cutting location codes into the smallest pieces that can be given a meaning."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

LONGEST_CODE = 200
MOST_PIECES = 32
_COUNTERS = "区巷道排架列组层層格位号號連段番"
"""Chinese and Japanese codes name each part after its number, as in 06排10列4层. These only separate."""
DIGIT, LETTER = "[0-9]", rf"[^\W0-9_{_COUNTERS}]"

_RUNS = re.compile(rf"([\W_{_COUNTERS}]*)({DIGIT}+|{LETTER}+)")
_NEARLY_ALL = 0.98
_PACKED_WIDTH = 4
"""A run of this many digits holds several numbers, so one of another width cannot be read."""
_WORD_LENGTH = 4
"""This many letters are a word, which is never cut."""


class Piece(NamedTuple):
    """One character, a word, or the head of a number whose length varies."""

    regex: str
    separator: str
    """What stands between this piece and the one before."""
    begins_run: bool
    """Whether a separator, or a change between letters and digits, comes before it."""

    @property
    def is_digit(self) -> bool:
        return self.regex.startswith(DIGIT)


@dataclass(frozen=True)
class CodeShape:
    pieces: tuple[Piece, ...]
    ending: str = ""

    @classmethod
    def of(cls, codes: Iterable[str]) -> "CodeShape":
        """The shape that most of the codes have."""
        alike = next(iter(families(codes)), [])
        pieces = (
            Piece(regex, "" if index else runs[0][0], not index)
            for runs in zip(*map(runs_of, alike), strict=True)
            for index, regex in enumerate(_run_regexes([text for _, text in runs]))
        )
        return cls(tuple(pieces), _ending(alike[0]) if alike else "")

    def cut(self, code: str) -> tuple[str, ...] | None:
        """The text of each piece, or None for a code of another shape."""
        match = self._regex.fullmatch(code) if self.pieces and len(code) <= LONGEST_CODE else None
        return match.groups() if match else None

    def join(self, texts: Sequence[str]) -> str:
        parts = (piece.separator + text for piece, text in zip(self.pieces, texts, strict=True))
        return "".join(parts) + self.ending

    @cached_property
    def runs(self) -> list[range]:
        """The pieces of each run of letters or digits."""
        starts = [index for index, piece in enumerate(self.pieces) if piece.begins_run]
        return list(map(range, starts, [*starts[1:], len(self.pieces)]))

    @cached_property
    def _regex(self) -> re.Pattern[str]:
        groups = (f"{re.escape(piece.separator)}({piece.regex})" for piece in self.pieces)
        return re.compile("".join(groups) + re.escape(self.ending))


def runs_of(code: str) -> list[tuple[str, str]]:
    """Each run of letters or digits, after the separator that stands before it."""
    return _RUNS.findall(code)


def outline(code: str) -> str:
    """The separators and the kinds of run: A-12-3 and BB-7-10 are both a-0-0."""
    return _RUNS.sub(lambda run: run[1] + ("0" if _kind(run[2]) == DIGIT else "a"), code)


def families(codes: Iterable[str]) -> list[list[str]]:
    """The codes of each outline, the commonest first."""
    groups = defaultdict(list)
    for code in codes:
        if 0 < len(code) <= LONGEST_CODE:
            groups[outline(code)].append(code)
    return sorted(groups.values(), key=len, reverse=True)


def _ending(code: str) -> str:
    return code[sum(len(separator + text) for separator, text in runs_of(code)) :]


def _run_regexes(texts: Sequence[str]) -> Iterator[str]:
    kind, widths = _kind(texts[0]), Counter(map(len, texts))
    usual, agreeing = widths.most_common(1)[0]
    if kind == LETTER and (max(widths) >= _WORD_LENGTH or len(widths) > 1):
        yield f"{kind}+"
        return
    fixed = len(widths) == 1 or (usual >= _PACKED_WIDTH and agreeing >= _NEARLY_ALL * len(texts))
    yield kind if fixed else f"{kind}+"
    yield from [kind] * ((usual if fixed else min(widths)) - 1)


def _kind(run: str) -> str:
    return DIGIT if "0" <= run[0] <= "9" else LETTER
