"""The paper's objective Z, from the scores and picks of a block's zones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sim.arrays import Floats
from solver.csas.model import BlockModel

SCORE, PICKS = 0, 1


class Objective(NamedTuple):
    """The arrays have a row for SCORE and one for PICKS, and a column for each zone."""

    share: Floats
    """The centroid, as a share of the block's total."""
    above: Floats
    """1 where lying above the centroid counts as a deviation, else 0."""
    below: Floats
    t: float
    sign: float
    """1 where deviations are penalized, -1 where they are rewarded."""

    def centroids(self, achieved: Floats) -> Floats:
        return self.share * achieved.sum(axis=1, keepdims=True)

    def value(self, achieved: Floats) -> float:
        """Z, given each zone's score and picks."""
        gaps = achieved - self.centroids(achieved)
        deviations = self.above * np.maximum(gaps, 0) + self.below * np.maximum(-gaps, 0)
        of_score, of_picks = (deviations * (deviations / (self.t * deviations + 1) - 1)).sum(axis=1)
        return float(achieved[SCORE].sum() + self.sign * (of_score + score_per_pick(achieved) * of_picks))


def score_per_pick(achieved: Floats) -> float:
    """The paper's C / P, which puts deviations of picks on the scale of scores."""
    return float(achieved[SCORE].sum() / max(achieved[PICKS].sum(), 1))


def objective_of(model: BlockModel, slots: Sequence[int]) -> Objective:
    zones = len(slots)
    if model.form == "reward":
        above = np.array([np.ones(zones), np.zeros(zones)])
        return Objective(np.full((2, zones), 1 / zones), above, np.zeros((2, zones)), float(model.t), -1.0)
    ratios = np.array([model.score_ratio, model.pick_ratio], float)
    share = (ratios / ratios.sum(axis=1, keepdims=True) + np.array(slots) / max(sum(slots), 1)) / 2
    kinds = np.array([model.score_deviation, model.pick_deviation])
    return Objective(share, 1.0 * (kinds != "negative"), 1.0 * (kinds != "positive"), float(model.t), 1.0)
