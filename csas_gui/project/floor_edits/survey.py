"""What a planner's tables tell about their locations."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from csas_gui.project.floor_edits.code_pattern import Parts
from sim.geometry import Point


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
