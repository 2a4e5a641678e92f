"""The settings of one block's model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from sim import InputError

Deviation = Literal["absolute", "positive", "negative"]
Letter = Literal["A", "B", "C", "D", "E"]
Ranking = Literal["A", "B", "C"]

DEVIATIONS: tuple[Deviation, ...] = ("absolute", "positive", "negative")
RANKINGS: tuple[Ranking, ...] = ("A", "B", "C")
MAX_T = 1_000_000.0
MAX_RATIO = 1e12

MODELS: dict[Letter, tuple[Deviation | None, Deviation | None, float]] = {
    "A": ("absolute", "absolute", 2.0),
    "B": ("positive", "positive", 2.0),
    "C": (None, None, 2.0),
    "D": ("positive", "positive", 10.0),
    "E": ("negative", "positive", 10.0),
}
"""The paper's models: the deviation of the score, that of the picks, and t."""


@dataclass(frozen=True)
class BlockModel:
    """Each tuple has an entry for each of the block's zones that has racks, in the layout's order.

    The form "centroids" penalizes deviations from what the ratios ask. The form "reward" is model C, which
    rewards scores above the mean, and has neither ratios nor deviations.
    """

    block: str
    score_ratio: tuple[float, ...] = ()
    pick_ratio: tuple[float, ...] = ()
    score_deviation: tuple[Deviation, ...] = ()
    pick_deviation: tuple[Deviation, ...] = ()
    t: float = 2.0
    form: Literal["centroids", "reward"] = "centroids"

    def __post_init__(self) -> None:
        for name in ("score_ratio", "pick_ratio", "score_deviation", "pick_deviation"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        if objection := self._objection():
            raise InputError(f"Block {self.block}: {objection}")

    @classmethod
    def of(
        cls, letter: Letter, block: str, score_ratio: Sequence[float] = (), pick_ratio: Sequence[float] = ()
    ) -> "BlockModel":
        """One of the paper's models. Model C takes no notice of the ratios."""
        score, pick, t = MODELS[letter]
        if score is None or pick is None:
            return cls(block, t=t, form="reward")
        zones = len(score_ratio)
        return cls(block, tuple(score_ratio), tuple(pick_ratio), (score,) * zones, (pick,) * zones, t)

    @property
    def letter(self) -> Letter | None:
        """Which of the paper's models this is, if any."""
        own = {*(self.score_deviation or [None])}, {*(self.pick_deviation or [None])}, self.t
        return next((key for key, (score, pick, t) in MODELS.items() if own == ({score}, {pick}, t)), None)

    def _objection(self) -> str | None:
        if objection := t_objection(self.t):
            return objection
        if self.form == "reward":
            unused = self.score_ratio or self.pick_ratio or self.score_deviation or self.pick_deviation
            return "Model C takes neither ratios nor deviations." if unused else None
        if self.form != "centroids":
            return f"The form must be centroids or reward, not {self.form!r}."
        zones = len(self.score_ratio)
        for deviations in (self.score_deviation, self.pick_deviation):
            if len(deviations) != zones or not set(deviations) <= set(DEVIATIONS):
                return "Each zone needs a deviation for each centroid: absolute, positive or negative."
        return ratio_objection(self.score_ratio, zones) or ratio_objection(self.pick_ratio, zones)


def ratio_objection(ratio: Sequence[float], zones: int) -> str | None:
    """Why some numbers are no ratio for a block of so many zones, or None if they are one."""
    if len(ratio) != zones:
        return f"Give one number for each zone: {zones}, not {len(ratio)}."
    if any(share < 0 for share in ratio):
        return "A ratio cannot be negative."
    if any(math.isnan(share) or share > MAX_RATIO for share in ratio):
        return f"A ratio must be a number of at most {MAX_RATIO:,.0f}."
    return None if any(ratio) else "The ratios cannot all be zero."


def t_objection(t: float) -> str | None:
    """Below 1, the paper's penalty would turn into a reward."""
    return None if 1 <= t <= MAX_T else f"t must be between 1 and {MAX_T:,.0f}."
