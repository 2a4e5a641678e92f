"""The figures are those of Table 1 in the paper that docs/paper-method.md credits."""

import numpy as np
import pytest

from solver.csas.blocks import Block
from solver.csas.objective import objective_of
from solver.csas.scenarios import scenario_model

BLOCK_A, FAR_TO_NEAR = Block("A", (0, 1, 2), (45, 49, 54)), np.array([3, 2, 1])
BLOCK_B, NEAR_TO_FAR = Block("B", (0, 1, 2, 3), (22, 63, 68, 58)), np.array([1, 2, 3, 4])

TABLE_1 = [
    (1, (38817, 28481, 23475), (13539, 13287, 15543), 79942.77),
    (2, (41300, 29953, 23335), (13908, 13245, 15216), 88109.67),
    (3, (15955, 32341, 53868), (11238, 14149, 16982), 94374.31),
    (4, (21933, 30739, 44158), (14435, 13401, 14533), 91346.54),
    (5, (42939, 30003, 22201), (14250, 13386, 14733), 88690.88),
    (6, (53349, 20018, 22521), (17010, 13452, 11907), 88344.14),
    (7, (219, 15594, 21201, 18828), (851, 11062, 11401, 9585), 47751.17),
    (8, (15993, 12467, 77053), (11247, 8631, 22491), 126454.25),
    (9, (283, 19493, 38884, 1730), (798, 13697, 14744, 3660), 74481.25),
    (10, (39879, 29720, 23852), (13502, 13383, 15484), 83403.37),
    (11, (39879, 29720, 23852), (13502, 13383, 15484), 83403.37),
    (12, (39879, 29720, 23852), (13502, 13383, 15484), 83403.37),
    (13, (41699, 31156, 22077), (13942, 13818, 14609), 83531.90),
    (14, (36874, 30883, 24812), (12844, 13579, 15946), 86614.47),
    (15, (34238, 32415, 25172), (12271, 14018, 16080), 87917.20),
    (16, (26602, 29979, 30180), (10761, 13261, 18347), 84219.53),
]


@pytest.mark.parametrize(("number", "score", "picks", "objective"), TABLE_1)
def test_the_presets_give_the_objectives_of_table_1(number, score, picks, objective):
    block, walks = (BLOCK_A, FAR_TO_NEAR) if len(score) == 3 else (BLOCK_B, NEAR_TO_FAR)
    model = scenario_model(number, block, walks, fastest=True)
    value = objective_of(model, block.slots).value(np.array([score, picks], float))
    assert value == pytest.approx(objective, abs=0.1 if model.letter in "DE" else 2.0)
