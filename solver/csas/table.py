"""Any plan as the paper's Table 1 would show it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from sim import Plan, walk
from solver.csas.blocks import Block
from solver.csas.model import BlockModel
from solver.csas.objective import PICKS, SCORE, objective_of
from solver.problem import Problem


@dataclass(frozen=True)
class BlockTable:
    """The tuples run by zone. A centroid is None where the model has none."""

    block: str
    zones: tuple[str, ...]
    slots: tuple[int, ...]
    score: tuple[int, ...]
    score_centroid: tuple[float | None, ...]
    picks: tuple[int, ...]
    pick_centroid: tuple[float | None, ...]
    penalty: float
    """Z less the total score: negative, but for model C's reward."""
    objective: float

    def as_json(self) -> dict[str, Any]:
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in asdict(self).items()
        }


def block_tables(problem: Problem, models: Mapping[Block, BlockModel], plan: Plan) -> tuple[BlockTable, ...]:
    """Each zone's score and picks under a plan, against the centroids of a scenario's models.

    They count single orders whatever the way of picking, as the paper's model does.
    """
    trips = walk(problem.layout, problem.orders, plan)
    pairs = trips.lines * (trips.lines - 1.0) / 2
    by_zone = np.array([np.bincount(trips.zone, pairs, trips.zone_count), trips.lines_by_zone], float)
    tables = []
    for block, model in models.items():
        goal, achieved = objective_of(model, block.slots), by_zone[:, list(block.zones)]
        centroids, value = goal.centroids(achieved).tolist(), goal.value(achieved)
        tables.append(
            BlockTable(
                block.name,
                tuple(problem.layout.zones[zone].id for zone in block.zones),
                block.slots,
                tuple(map(int, achieved[SCORE])),
                tuple(centroids[SCORE]),
                tuple(map(int, achieved[PICKS])),
                (None,) * len(block.zones) if model.form == "reward" else tuple(centroids[PICKS]),
                value - float(achieved[SCORE].sum()),
                value,
            )
        )
    return tuple(tables)
