"""The search's own sums against `sim`'s."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import Picking
from sim.picking import ROUTING_NAMES
from sim.routing.tour_kernels import LOOP, SWEEP, TABLE
from sim.routing.tours import tours_of
from solver import Distance, Rules, Stop, solve
from solver.run import Run
from solver.search.costs.forecast import as_they_were, forecast
from solver.search.costs.objective import Objective
from solver.search.costs.recency import Recency
from solver.search.local_search import swaps
from solver.search.local_search.annealing import Annealer
from solver.search.parameters import ForecastParameters
from solver.search.relaxation import kernels
from solver.search.relaxation.mean_field import MeanFieldSettings, relax
from solver.search.schedule.starts import frequency_start
from solver.search.subproblem import Subproblem
from solver.search.trip_models import graph_kernels, tour_kernels, track_kernels
from solver.search.trip_models.choice import model_kind
from solver.search.work_limit import WorkLimit
from tests.instances import scattered_layout
from tests.solver.search.floors import opened, through_row

seeds = st.integers(0, 500)
for_each_routing = pytest.mark.parametrize("routing", ROUTING_NAMES)


@pytest.fixture(scope="module")
def picked_by(awkward_problem):
    """Makes problems whose routing has an exact model, with carts and shelves by turns."""

    def make(routing, seed, rules=None):
        layout = through_row(seed, own_sequence=routing == "sequence" and seed % 3 == 0)
        if routing in ("return", "sequence") and seed % 4 == 1:
            layout = opened(scattered_layout(seed, aisles=7))
        picking = Picking(routing, cart_orders=1 + seed % 3)
        return awkward_problem(seed, rules, layout, picking, shelves=seed % 5 < 2)

    return make


def some_subproblem(problem, seed, dealings=1):
    tuning = ForecastParameters(fewest_orders=0, most_dealings=dealings)
    objective = Objective(problem, forecast(problem, Recency("", 3.0), tuning, lambda: False), problem.rules)
    start, random = frequency_start(objective), np.random.default_rng(seed)
    ranks = np.unique(objective.space.rank[start.cells[objective.space.free]])
    return start, Subproblem(objective, start, random.permutation(ranks)[: random.integers(2, 8)]), random


def judged(subproblem, start):
    cells = start.cells.copy()
    cells[subproblem.skus] = subproblem.sku_cells
    return subproblem.objective.evaluate(cells)


def steps(count):
    return WorkLimit.of(Run(Stop(steps=count)))


def test_the_problems_have_sweeps_and_winding_zones(awkward_problem):
    assert {SWEEP, TABLE} <= {
        kind for seed in range(4) for kind in tours_of(awkward_problem(seed).layout).kind
    }


@for_each_routing
@settings(max_examples=10)
@given(seeds)
def test_incremental_distance_and_loads_equal_sims(picked_by, routing, seed):
    start, subproblem, random = some_subproblem(picked_by(routing, seed), seed)
    before, annealer = subproblem.cost, Annealer(subproblem, steps(10_000), random)
    for temperature in (1.0, 0.1, 0.0, 1.0):
        annealer.sweep(np.tile(annealer.picked, 5), temperature)
        after = judged(subproblem, start)
        assert subproblem.cost - before == pytest.approx(after.cost - start.cost, abs=1e-6)
        assert subproblem.penalties.load == pytest.approx(after.load)


@for_each_routing
@settings(max_examples=10)
@given(seeds)
def test_a_relaxed_plan_is_lawful_and_surveyed_as_sim_measures_it(picked_by, routing, seed):
    start, subproblem, random = some_subproblem(picked_by(routing, seed, Rules(balance=20)), seed)
    before, seats = subproblem.cost, np.sort(subproblem.items.cell)
    relax(subproblem, steps(300), random, MeanFieldSettings.drawn(subproblem, random))
    after = judged(subproblem, start)
    assert np.array_equal(np.sort(subproblem.items.cell), seats)
    assert not subproblem.cells.forbidden[subproblem.items.kind, subproblem.items.cell].any()
    assert subproblem.cost - before == pytest.approx(after.cost - start.cost, abs=1e-6)
    assert subproblem.penalties.load == pytest.approx(after.load)


@for_each_routing
@settings(max_examples=10)
@given(seeds)
def test_a_price_is_what_moving_to_an_empty_slot_changes(picked_by, routing, seed):
    _, subproblem, random = some_subproblem(picked_by(routing, seed), seed, dealings=3)
    table = Annealer(subproblem, steps(10_000), random).cache.table
    cells, before = subproblem.items.cell.copy(), subproblem.cost
    item = random.integers(len(subproblem.skus))
    for cell in np.flatnonzero(np.isfinite(table[:, item])):
        subproblem.place(np.where(np.arange(len(cells)) == item, cell, cells))
        assert subproblem.cost - before == pytest.approx(
            table[cell, item] - table[cells[item], item], abs=0.05
        )


def test_in_a_zone_too_large_for_a_table_the_sums_stay_close_to_sims(awkward_problem):
    layout = scattered_layout(3, aisles=16, zones=1)
    assert list(tours_of(layout).kind) == [LOOP]
    problem = awkward_problem(0, layout=layout)
    objective = Objective(problem, as_they_were(problem), problem.rules)
    start = frequency_start(objective)
    subproblem = Subproblem(objective, start, np.arange(16))
    annealer = Annealer(subproblem, steps(10_000), np.random.default_rng(0))
    annealer.sweep(np.tile(annealer.picked, 20), 0.05)
    incremental = subproblem.cost
    subproblem.place(subproblem.items.cell.copy())
    assert incremental == pytest.approx(subproblem.cost)
    assert incremental == pytest.approx(judged(subproblem, start).distance, rel=0.05)


@pytest.mark.parametrize("seed", range(3))
def test_off_a_ladder_the_tours_stay_close_to_the_shortest(awkward_problem, seed):
    problem = awkward_problem(
        seed, layout=opened(scattered_layout(seed, aisles=7)), picking=Picking("shortest")
    )
    assert model_kind(problem) == "tours"
    objective = Objective(problem, as_they_were(problem), problem.rules)
    start = frequency_start(objective)
    subproblem = Subproblem(objective, start, np.arange(7))
    before, annealer = subproblem.cost, Annealer(subproblem, steps(10_000), np.random.default_rng(0))
    annealer.sweep(np.tile(annealer.picked, 20), 0.01)
    after = judged(subproblem, start)
    assert after.cost < start.cost
    assert subproblem.cost - before == pytest.approx(after.cost - start.cost, abs=0.01 * start.cost)


@for_each_routing
def test_no_problem_needs_a_kernel_that_preparing_has_not_compiled(picked_by, routing):
    loops = [swaps.visit, swaps.send_home, kernels.expected_costs, kernels.softmin, kernels.assign_greedily]
    loops += [kernels.factor_hessian, kernels.newton_step, tour_kernels.fill_ways]
    loops += [model.measure for model in (track_kernels, graph_kernels, tour_kernels)]
    for seed, rules in enumerate([Rules(), Rules(balance=5), Rules(max_moves=12), Rules(keep_blocks=False)]):
        problem = picked_by(routing, seed, rules)
        Distance().prepare(problem)
        compiled = [len(kernel.signatures) for kernel in loops]
        solve(problem, Distance(), Stop(steps=2000))
        assert [len(kernel.signatures) for kernel in loops] == compiled
