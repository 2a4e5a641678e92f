from concurrent.futures import CancelledError
from dataclasses import replace
from itertools import product
from pathlib import Path

import highspy
import numpy as np
import pytest

from sim import InputError, Orders
from solver import Problem, Rules, preset
from solver.csas import export
from solver.csas.blocks import blocks_of
from solver.csas.budget import WorkBudget
from solver.csas.export import model_file, whole_model
from solver.csas.linear import LinearModel
from solver.csas.model import BlockModel
from solver.csas.objective import objective_of, score_per_pick
from solver.csas.polish import polish
from solver.csas.zoning import instance_of
from solver.milp import minimize
from tests.instances import random_orders, row
from tests.solver.brute_force import ruled_problem


def block_of(problem, letter):
    (block,) = blocks_of(problem.layout)
    return instance_of(problem, block), objective_of(
        BlockModel.of(letter, "A", (3, 2, 1), (1, 2, 3)), block.slots
    )


def linear_z(instance, goal, zones):
    achieved = instance.achieved(zones)
    gaps = achieved - goal.centroids(achieved)
    of_score, of_picks = (goal.above * gaps.clip(0) + goal.below * (-gaps).clip(0)).sum(axis=1)
    held_ratio = score_per_pick(instance.achieved(instance.start))
    return achieved[0].sum() - goal.sign * (1 - 1 / goal.t) * (of_score + held_ratio * of_picks)


def is_lawful(instance, zones):
    return min(left.min() for left in instance.room_left(zones, instance.free)) >= 0


@pytest.mark.parametrize("letter", "ABCDE")
@pytest.mark.parametrize("open_zones", [[0, 1, 2], [0, 1]])
def test_the_linear_model_equals_brute_force_with_skus_held(letter, open_zones):
    instance, goal = block_of(ruled_problem(ord(letter), row("123", bays=1, levels=2), 9, Rules()), letter)
    free = instance.free[np.isin(instance.start[instance.free], open_zones)][:6]
    candidates = []
    for chosen in product(open_zones, repeat=len(free)):
        candidates.append(instance.start.copy())
        candidates[-1][free] = chosen
    best = max(linear_z(instance, goal, zones) for zones in candidates if is_lawful(instance, zones))

    model = LinearModel(instance, goal, instance.start, free, open_zones)
    outcome = minimize(model.lp, start=model.start)
    assert outcome.proven
    assert -outcome.objective == pytest.approx(best, abs=1e-4)
    assert linear_z(instance, goal, model.assignment(outcome)) == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize(("skus", "how"), [(8, "block whole"), (50, "while the rest stayed")])
def test_pulp_alone_improves_a_poor_incumbent_and_says_by_how_much(skus, how):
    layout = row("123", bays=skus // 6 + 1)
    instance, goal = block_of(Problem(layout, random_orders(1, skus, 400)), "D")
    poor = np.arange(len(instance.skus)) % 3
    zones, note = polish(instance, goal, poor, WorkBudget(steps=4_000_000), np.random.default_rng(0))
    gain = goal.value(instance.achieved(zones)) - goal.value(instance.achieved(poor))
    assert gain > 0
    assert is_lawful(instance, zones)
    assert f"PuLP added {gain:,.2f}" in note
    assert how in note


@pytest.mark.parametrize("name", ["model.lp", "modèle.MPS"])
def test_an_exported_model_has_the_same_optimum_when_read_back(tmp_path, name):
    orders = replace(random_orders(0, 6), skus=("=1+1", "a b", "a-b", "é", "x" * 300, "<b>"))
    problem = Problem(row("123", bays=1), orders)
    path = tmp_path / f"read{Path(name).suffix.lower()}"
    path.write_bytes(model_file(problem, preset(15), "A", name))
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(
        minimize(whole_model(problem, preset(15), "A").lp).objective
    )


PAIR = Problem(row(), Orders.from_lists(["ab"]))


@pytest.mark.parametrize(
    ("block", "name", "reason"), [("A", "m.txt", r"\.lp or \.mps"), ("Z", "m.lp", "no block Z")]
)
def test_a_bad_export_is_refused(block, name, reason):
    with pytest.raises(InputError, match=reason):
        model_file(PAIR, preset(15), block, name)


@pytest.mark.parametrize("stop_at", [0.1, 1.0])
def test_an_export_can_be_called_off(stop_at):
    def on_progress(fraction):
        if fraction >= stop_at:
            raise CancelledError

    with pytest.raises(CancelledError):
        model_file(PAIR, preset(15), "A", "m.lp", on_progress)


def test_a_model_too_large_to_write_is_refused(monkeypatch):
    monkeypatch.setattr(export, "MAX_VARIABLES", 5)
    with pytest.raises(InputError, match="has 6 variables"):
        model_file(PAIR, preset(15), "A", "m.lp")
