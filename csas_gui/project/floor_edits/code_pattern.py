"""Which piece of a location code is the aisle, side, bay, level and position."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from csas_gui.project.floor_edits.code_shape import CodeShape

Role = Literal["aisle", "side", "bay", "level", "position", "other"]
ROLES: tuple[Role, ...] = ("aisle", "side", "bay", "level", "position", "other")

Parts = dict[Role, str]
"""The text of each role in one code, empty for those that it lacks."""


@dataclass(frozen=True, eq=False)
class CodePattern:
    shape: CodeShape
    roles: tuple[Role, ...]
    """One for each of the shape's pieces."""
    codes: frozenset[str] = frozenset()
    """Those that it was made for. Codes of one shape can be meant differently in two parts of a building."""

    def with_role(self, piece: int, role: Role) -> "CodePattern":
        return replace(self, roles=(*self.roles[:piece], role, *self.roles[piece + 1 :]))

    def read(self, code: str) -> Parts | None:
        """None for a code of another shape."""
        texts = self.shape.cut(code)
        if texts is None:
            return None
        parts = dict.fromkeys(ROLES, "")
        for role, joint, text in zip(self.roles, self._joints, texts, strict=True):
            parts[role] += joint + text
        return parts

    def rewrite(self, code: str, parts: Parts) -> str:
        """A code like `code`, with other text for some roles."""
        unwritten = dict(parts)
        texts = zip(self.roles, self.shape.cut(code) or (), strict=True)
        return self.shape.join([unwritten.pop(role, "") if role in parts else text for role, text in texts])

    @cached_property
    def example(self) -> str:
        """The code that shows the pattern best: one whose characters differ."""
        return max(sorted(self.codes), key=lambda code: len(set(code)), default="")

    @cached_property
    def _joints(self) -> list[str]:
        """The separators that are kept: those within an aisle's name."""
        before = (None, *self.roles)
        return [
            piece.separator if role == previous == "aisle" else ""
            for piece, role, previous in zip(self.shape.pieces, self.roles, before, strict=False)
        ]


def read_codes(codes: Iterable[str], patterns: Sequence[CodePattern]) -> dict[str, tuple[CodePattern, Parts]]:
    """Each code that one of the patterns was made for, with its reading."""
    owners = {code: pattern for pattern in patterns for code in pattern.codes}
    return {
        code: (owners[code], parts) for code in codes if code in owners and (parts := owners[code].read(code))
    }
