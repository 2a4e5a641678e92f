"""The sixteen scenarios of the paper's Table 1, and how they stretch over any block."""

from typing import NamedTuple

import numpy as np

from sim.arrays import Floats
from solver.csas.blocks import Block
from solver.csas.model import BlockModel, Letter, Ranking


class PaperScenario(NamedTuple):
    model: Letter
    ranking: Ranking
    score_ratio: tuple[float, ...] = ()
    pick_ratio: tuple[float, ...] = ()
    partner: int = 7
    """The scenario that the slower blocks take."""


# Ratios run from the farthest zone to the nearest. The paper prints those of scenario 7 the other way round.
SCENARIOS = {
    1: PaperScenario("A", "A", (55, 30, 15), (10, 30, 60)),
    2: PaperScenario("B", "A", (55, 30, 15), (10, 30, 60)),
    3: PaperScenario("B", "A", (15, 30, 55), (10, 30, 60)),
    4: PaperScenario("B", "A", (15, 30, 55), (60, 30, 10)),
    5: PaperScenario("B", "A", (60, 30, 10), (10, 30, 60)),
    6: PaperScenario("B", "A", (60, 30, 10), (60, 30, 10)),
    7: PaperScenario("B", "A", (40, 37, 20, 3), (3, 20, 37, 40)),
    8: PaperScenario("C", "A", partner=9),
    9: PaperScenario("C", "A", partner=9),
    10: PaperScenario("D", "A", (55, 30, 15), (10, 30, 60)),
    11: PaperScenario("D", "B", (55, 30, 15), (10, 30, 60)),
    12: PaperScenario("D", "C", (55, 30, 15), (10, 30, 60)),
    13: PaperScenario("E", "C", (6, 3.5, 1), (1, 3.5, 6)),
    14: PaperScenario("E", "C", (3, 2, 1), (1, 2, 3)),
    15: PaperScenario("E", "C", (2, 1.5, 1), (1, 1.5, 2)),
    16: PaperScenario("E", "C", (2, 2, 2), (1, 2, 3)),
}


def scenario_model(number: int, block: Block, walks: Floats, *, fastest: bool) -> BlockModel:
    """A scenario's model for a block. `walks` orders the layout's zones by their distance from the depot."""
    scenario = SCENARIOS[number if fastest else SCENARIOS[number].partner]
    places = far_to_near(block, walks)
    return BlockModel.of(
        scenario.model,
        block.name,
        stretched(scenario.score_ratio, places),
        stretched(scenario.pick_ratio, places),
    )


def far_to_near(block: Block, walks: Floats) -> Floats:
    """Each zone's place on an even scale from 0, the farthest, to 1, the nearest."""
    places = np.argsort(np.argsort(-walks[list(block.zones)], kind="stable"))
    return places / max(len(places) - 1, 1)


def stretched(ratio: tuple[float, ...], places: Floats) -> tuple[float, ...]:
    if not ratio:
        return ()
    return tuple(np.round(np.interp(places, np.linspace(0, 1, len(ratio)), ratio), 3).tolist())
