"""Which piece of a location code is the aisle, side, bay, level and position, and a guess at that."""

import random
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import log
from typing import Literal

from csas_gui.project.floor_edits.code_shape import CodeShape
from csas_gui.project.floor_edits.numbering import Numbering

Role = Literal["aisle", "side", "bay", "level", "position", "other"]
ROLES: tuple[Role, ...] = ("aisle", "side", "bay", "level", "position", "other")

Facing = Literal["odd left", "odd right", "one side"]
"""Where the bays stand when the codes name no side."""

SIDE_LABELS = (("L", "R"), ("LEFT", "RIGHT"), ("G", "D"), ("W", "E"), ("N", "S"))
"""Left, then right."""

_SAMPLE_SIZE = 2_000
_LONGEST_NUMBER = 4
_USUAL_MOST: dict[Role, int] = {"aisle": 60, "bay": 120, "level": 8, "position": 12}
_ORDERS: tuple[tuple[Role, ...], ...] = (
    ("bay", "level", "position"),
    ("side", "bay", "level", "position"),
    ("bay", "side", "level", "position"),
    ("bay", "level", "side", "position"),
)


@dataclass(frozen=True)
class CodePattern:
    shape: CodeShape
    roles: tuple[Role, ...]
    """One for each of the shape's pieces."""
    facing: Facing = "odd left"

    def with_role(self, piece: int, role: Role) -> "CodePattern":
        return replace(self, roles=(*self.roles[:piece], role, *self.roles[piece + 1 :]))

    def read(self, code: str) -> dict[Role, str] | None:
        """The text of each role, empty for those that no piece has; None for a code of another shape."""
        texts = self.shape.cut(code)
        if texts is None:
            return None
        parts = dict.fromkeys(ROLES, "")
        for role, joint, text in zip(self.roles, self._joints, texts, strict=True):
            parts[role] += joint + text
        return parts

    def rewrite(self, code: str, parts: dict[Role, str]) -> str:
        """A code like `code`, with other text for some roles."""
        unwritten = dict(parts)
        texts = zip(self.roles, self.shape.cut(code) or (), strict=True)
        return self.shape.join([unwritten.pop(role, "") if role in parts else text for role, text in texts])

    @cached_property
    def _joints(self) -> list[str]:
        """The separators that are kept: those within an aisle's name."""
        before = (None, *self.roles)
        return [
            piece.separator if role == previous == "aisle" else ""
            for piece, role, previous in zip(self.shape.pieces, self.roles, before, strict=False)
        ]


def guess_pattern(codes: Collection[str]) -> CodePattern:
    """Of all ways to cut the codes, the one whose parts look most like counted aisles, bays and levels."""
    listed = sorted(codes)
    shape = CodeShape.of(listed)
    sample = random.Random(0).sample(listed, min(len(listed), _SAMPLE_SIZE))
    rows = [texts for code in sample if (texts := shape.cut(code))]
    if not rows:
        return CodePattern(shape, tuple("aisle" for _ in shape.pieces))
    return CodePattern(shape, _Guess(shape, rows).best())


_Part = tuple[Role, int, int]
"""A role, its first piece and the piece after its last."""


class _Guess:
    """Costs are in log odds: each says how unusual one trait of a reading would be."""

    def __init__(self, shape: CodeShape, rows: Sequence[tuple[str, ...]]) -> None:
        self._pieces, self._rows = shape.pieces, rows
        self._seen: dict[tuple[int, int], set[str]] = {}
        self._costs: dict[_Part, float] = {}

    def best(self) -> tuple[Role, ...]:
        start = self._site_prefix()
        readings = (
            [("aisle", start, end), *rest]
            for end in range(start, len(self._pieces) + 1)
            for order in _ORDERS
            for rest in self._cuts(end, order)
        )
        roles: list[Role] = ["other"] * len(self._pieces)
        for role, first, end in min(readings, key=self._cost):
            roles[first:end] = [role] * (end - first)
        return tuple(roles)

    def _site_prefix(self) -> int:
        """The number of pieces in a first field that all codes share, such as WH1 in WH1-A-01-2."""
        fields = [index for index, piece in enumerate(self._pieces) if index and piece.separator]
        return fields[0] if len(fields) >= 3 and len(self._labels(0, fields[0])) == 1 else 0

    def _cuts(self, first: int, roles: tuple[Role, ...]) -> Iterator[list[_Part]]:
        if first == len(self._pieces):
            yield []
        elif not roles:
            yield [("other", first, len(self._pieces))]
        else:
            for end in range(first + 1, min(first + _LONGEST_NUMBER, len(self._pieces)) + 1):
                for rest in self._cuts(end, roles[1:]):
                    yield [(roles[0], first, end), *rest]
                if end < len(self._pieces) and self._pieces[end].begins_run:
                    break

    def _cost(self, parts: list[_Part]) -> float:
        for part in parts:
            if part not in self._costs:
                self._costs[part] = self._part_cost(*part)
        counts = {role: len(self._labels(first, end)) for role, first, end in parts}
        cost = sum(self._costs[part] for part in parts) + 6 * ("bay" not in counts)
        if "level" in counts and "bay" in counts:
            cost += 2 * max(0, log(counts["level"] / counts["bay"]))
        return cost + 0.4 * ("position" in counts)

    def _part_cost(self, role: Role, first: int, end: int) -> float:
        if first == end:
            return 5
        labels = self._labels(first, end)
        if role == "other":
            return 3 + log(len(labels))
        cost = self._cut_cost(first, end)
        named_sides = any({label.upper() for label in labels} == set(pair) for pair in SIDE_LABELS)
        if role == "side":
            return cost + (-3 if named_sides else 1.5 if len(labels) == 2 else 20)
        cost += 2 * max(0, log(len(labels) / _USUAL_MOST[role]))
        if role == "aisle":
            last_run = max(index for index in range(first, end) if self._pieces[index].begins_run)
            cost += sum(bool(piece.separator) for piece in self._pieces[first + 1 : end])
            return cost + 2 * (len(labels) == 1) + _gaps(self._labels(last_run, end)) / 2
        lone_digit = role == "bay" and end - first == 1 and not self._stands_alone(first, end)
        return cost + _gaps(labels) + 0.7 * lone_digit + 0.5 * any(set(label) == {"0"} for label in labels)

    def _cut_cost(self, first: int, end: int) -> float:
        """A part seldom ends within a field, and more seldom still within a short number."""
        if end == len(self._pieces) or self._pieces[end].separator:
            return 0
        separated = any(piece.separator for piece in self._pieces)
        if self._pieces[end].begins_run:
            return 0.7 * separated
        short = any(self._stands_alone(a, a + n) for n in (2, 3) for a in range(max(0, end - n + 1), end))
        return 0.3 + separated + short + 2 * (len(self._labels(first, end)) == 1)

    def _stands_alone(self, first: int, end: int) -> bool:
        """Whether the pieces are one whole run."""
        begins = [piece.begins_run for piece in self._pieces] + [True]
        return begins[first : end + 1] == [True] + [False] * (end - first - 1) + [True]

    def _labels(self, first: int, end: int) -> set[str]:
        if (first, end) not in self._seen:
            self._seen[first, end] = {"".join(row[first:end]) for row in self._rows}
        return self._seen[first, end]


def _gaps(labels: set[str]) -> float:
    """Things that are counted leave few gaps, and are seldom counted in tens."""
    in_tens = len(labels) > 1 and all(label.endswith("0") for label in labels)
    return 2 * log(max(1, Numbering(labels).size / len(labels))) + 0.7 * in_tens
