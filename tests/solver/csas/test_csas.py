import json
import math
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product

import numpy as np
import pytest

from sim import InputError, Orders, Plan
from sim.slots import slots_of
from solver import Csas, Problem, Rules, Stop, preset, solve
from solver.csas import instance, search, zoning
from solver.csas.blocks import ALL_ZONES
from solver.csas.model import BlockModel
from solver.csas.objective import objective_of
from solver.csas.table import block_tables
from solver.placement import placement_of
from tests.instances import paper_project, random_orders, random_project, row, scattered_layout
from tests.solver.brute_force import lawful_plans, ruled_problem

BRIEF = Stop(steps=200_000)
TWO_BLOCKS = row("12345", bays=4, levels=2, blocks={"4": "B", "5": "B"})


def z_by_definition(problem, model, slots, zones):
    score, picks = np.zeros((2, len(slots)))
    for order in range(len(problem.orders)):
        held = zones[problem.orders.skus_in(order)]
        np.add.at(picks, held, 1)
        np.add.at(score, [a for a, b in combinations(held, 2) if a == b], 1)
    return objective_of(model, slots).value(np.array([score, picks]))


@pytest.fixture
def solves(monkeypatch):
    """The models that were really solved."""
    models, real = [], zoning.solve_block

    def counted(instance, model, *rest):
        models.append(model)
        return real(instance, model, *rest)

    monkeypatch.setattr(zoning, "solve_block", counted)
    return models


@pytest.mark.parametrize("letter", "ABCDE")
@pytest.mark.parametrize(("seed", "skus"), [(0, 6), (1, 5)])
def test_every_model_equals_brute_force(letter, seed, skus):
    problem = Problem(row("123", bays=1), random_orders(seed, skus))
    model = BlockModel.of(letter, "A", (3, 2, 1), (1, 2, 3))
    lawful = [np.array(zones) for zones in product(range(3), repeat=skus) if np.bincount(zones).max() <= 2]
    result = solve(problem, Csas(blocks=(model,)), BRIEF)
    best = max(z_by_definition(problem, model, (2, 2, 2), zones) for zones in lawful)
    assert result.details["blocks"][0]["objective"] == pytest.approx(best)
    assert "a linear form of the score cannot pass" in result.notes[0]
    assert not result.proven


@pytest.mark.parametrize("seed", range(5))
def test_under_every_rule_the_result_still_equals_brute_force(seed):
    problem, method = ruled_problem(seed, row("123", bays=1, levels=2), 6, Rules()), preset(15 - 2 * seed)
    ((block, model),) = method.models(problem).items()
    assignments = {tuple(slots_of(problem.layout).zone[plan.slots]) for plan in lawful_plans(problem)}
    best = max(z_by_definition(problem, model, block.slots, np.array(zones)) for zones in assignments)
    assert solve(problem, method, BRIEF).details["blocks"][0]["objective"] == pytest.approx(best)


@pytest.mark.parametrize("keep_blocks", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_large_blocks_keep_every_rule_on_any_layout(seed, keep_blocks):
    problem = ruled_problem(
        seed, scattered_layout(seed, aisles=8, zones=4), 48, Rules(keep_blocks), orders=400
    )
    result = solve(problem, preset(14), BRIEF, seed=seed)
    assert placement_of(problem).lawful(result.plan.slots).all()
    assert [table["block"] for table in result.details["blocks"]] == (
        ["A", "B"] if keep_blocks else [ALL_ZONES]
    )


def test_the_search_finds_the_same_without_the_dense_table(monkeypatch):
    def objective():
        problem = Problem(row("123", bays=2), random_orders(3, 11, 200))
        return solve(problem, preset(15), BRIEF).notes[0].split(", and")[0]

    dense = objective()
    monkeypatch.setattr(search, "DENSE_UP_TO", 0)
    assert objective() == dense


def test_the_same_seed_and_steps_give_the_same_plan_on_any_number_of_threads():
    project = random_project(layout=TWO_BLOCKS, skus=70, orders=600)
    one, two = (solve(project.problem(), preset(15), BRIEF, seed=4, threads=threads) for threads in (1, 2))
    assert one.plan == two.plan
    assert "while the rest stayed" in one.notes[0]


def test_scenarios_that_run_at_once_share_their_solves(solves):
    problem = random_project(layout=TWO_BLOCKS, skus=76, orders=900).problem()
    with ThreadPoolExecutor(4) as pool:
        plans = list(pool.map(lambda n: solve(problem, preset(n), BRIEF, threads=1).plan, (10, 11, 12, 15)))
    assert sorted(model.letter for model in solves) == ["B", "D", "E"]
    assert plans[0] != plans[2]


def test_a_cancelled_solve_gives_a_plan_and_is_not_kept(solves):
    problem, cancel = random_project(skus=50, orders=600).problem(), threading.Event()
    stop = Stop(steps=2_000_000)
    stopped = solve(
        problem, preset(15), stop, cancel=cancel, on_progress=lambda p: p.fraction and cancel.set()
    )
    assert stopped.cancelled
    assert "before PuLP ran" in stopped.notes[0]
    for _ in range(2):
        solve(problem, preset(15), stop)
    assert len(solves) == 2


def test_a_time_limit_ends_the_run_with_rising_progress():
    fractions = []
    problem = random_project(layout=TWO_BLOCKS, skus=70, orders=600).problem()
    solve(
        problem, preset(1), Stop(seconds=0.3), threads=1, on_progress=lambda p: fractions.append(p.fraction)
    )
    assert fractions == sorted(fractions)
    assert len(fractions) > 3


def test_a_zone_that_is_alone_or_a_block_without_skus_needs_no_choice():
    layout = row("123", blocks={"2": "B", "3": "B"})
    result = solve(Problem(layout, Orders.from_lists(["ab", "a"])), preset(15), BRIEF)
    assert all("no choice" in note for note in result.notes)
    assert result.distance == 12


def test_presets_are_stretched_over_zones_by_their_distance():
    layout = row("1234567", blocks=dict.fromkeys("67", "B"))
    fast, slow = preset(15).models(Problem(layout, random_orders(0, 40, 900))).values()
    assert (fast.letter, fast.score_ratio, fast.pick_ratio) == (
        "E",
        (1, 1.25, 1.5, 1.75, 2),
        (2, 1.75, 1.5, 1.25, 1),
    )
    assert (slow.letter, slow.score_ratio, slow.pick_ratio) == ("B", (3, 40), (40, 3))


@pytest.mark.parametrize(("number", "letters"), [(15, "BE"), (8, "CC"), (7, "BB")])
def test_the_fastest_block_takes_the_preset_wherever_it_lies(number, letters):
    layout = row("12", blocks={"2": "B"})
    current = Plan.from_names(layout, {"slow": "01-L-01-1", "fast": "02-L-01-1"})
    problem = Problem(layout, Orders.from_lists([["fast"], ["fast", "slow"]]), current)
    assert "".join(model.letter for model in preset(number).models(problem).values()) == letters


def test_table_1s_view_of_a_plan_worked_on_paper():
    project = paper_project()  # Zone 1 picks ab, ac, c and a; zone 2 picks d.
    method = Csas(blocks=(BlockModel.of("B", "A", (1, 2), (1, 2)),))
    (table,) = block_tables(project.problem(), method.models(project.problem()), project.current)
    assert (table.zones, table.slots, table.score, table.picks) == (("1", "2"), (12, 6), (2, 0), (6, 1))
    assert (*table.score_centroid, *table.pick_centroid) == pytest.approx((1, 1, 3.5, 3.5))
    assert table.penalty == pytest.approx((1 / 3 - 1) + 2 / 7 * 2.5 * (2.5 / 6 - 1))
    assert table.objective == pytest.approx(2 + table.penalty)
    assert json.loads(json.dumps(table.as_json())) == table.as_json()
    assert block_tables(project.problem(), preset(8).models(project.problem()), project.current)[
        0
    ].pick_centroid == (None, None)


def test_only_a_preset_as_the_paper_has_it_carries_its_number():
    assert [method.name for method in (preset(3), Csas(3, "A"), Csas(3, "B"))] == ["csas-3", "csas-3", "csas"]


@pytest.mark.parametrize(
    ("build", "reason"),
    [
        (lambda: preset(17), "1 to 16"),
        (lambda: Csas(ranking="D"), "A, B or C"),
        (lambda: Csas(blocks=(BlockModel.of("C", "A"),) * 2), "only one"),
        (lambda: BlockModel.of("A", "A", (1, -1), (1, 1)), "negative"),
        (lambda: BlockModel.of("A", "A", (1, 1), (0, 0)), "all be zero"),
        (lambda: BlockModel.of("A", "A", (1, 1), (1,)), "each zone"),
        (lambda: BlockModel.of("A", "A", (1, math.nan), (1, 1)), "must be a number"),
        (lambda: BlockModel("A", (1,), (1,), ("positive",), ("upward",)), "deviation"),
        (lambda: BlockModel("A", t=0.5, form="reward"), "t must be"),
        (lambda: BlockModel("A", (1,), form="reward"), "neither ratios"),
    ],
)
def test_bad_settings_are_refused_when_built(build, reason):
    with pytest.raises(InputError, match=reason):
        build()


@pytest.mark.parametrize(
    ("model", "keep_blocks", "reason"),
    [
        (BlockModel.of("C", "Z"), True, "layout does not have"),
        (BlockModel.of("A", "B", (1, 2, 3), (1, 2, 3)), True, "has 2 zones"),
        (BlockModel.of("C", "A"), False, "needs them for All zones"),
        (BlockModel.of("C", ALL_ZONES), True, "needs them for A, B"),
    ],
)
def test_settings_that_do_not_fit_the_warehouse_are_refused(model, keep_blocks, reason):
    with pytest.raises(InputError, match=reason):
        solve(random_project(layout=TWO_BLOCKS).problem(Rules(keep_blocks)), Csas(blocks=(model,)), BRIEF)


def test_more_correlations_than_memory_allows_are_refused(monkeypatch):
    monkeypatch.setattr(instance, "MAX_CORRELATIONS", 10)
    with pytest.raises(InputError, match="pairs of SKUs"):
        solve(random_project().problem(), preset(15), BRIEF)


def test_importing_the_methods_does_not_load_pulp():
    check = "import sys, solver; sys.exit('pulp' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
