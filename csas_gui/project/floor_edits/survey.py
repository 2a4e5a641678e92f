"""What a planner's tables tell about their locations."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from csas_gui.project.floor_edits.code_pattern import Parts
from sim.geometry import Point

_AGREEING = 0.95
"""A column may still have the old aisle of a few SKUs that have moved."""


@dataclass(frozen=True)
class Survey:
    """Each mapping is by location code. All but `codes` may be empty, or cover only some."""

    codes: Mapping[str, int]
    """How many SKUs lie at each. They become positions of its shelf."""
    picks: Mapping[str, int] = field(default_factory=dict)
    columns: Mapping[str, Parts] = field(default_factory=dict)
    """The aisle, side, bay, level and position, as far as they have columns of their own."""
    points: Mapping[str, Point] = field(default_factory=dict)
    """Coordinates, in metres as far as is known."""


def agree(first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether two columns tell nearly the same rows apart, however each spells its values."""
    pairs = Counter(zip(first, second, strict=True))
    matched: dict[str, str] = {}
    taken = set()
    for (one, other), _ in pairs.most_common():
        if one not in matched and other not in taken:
            matched[one] = other
            taken.add(other)
    return sum(pairs[pair] for pair in matched.items()) >= _AGREEING * len(first)
