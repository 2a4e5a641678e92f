"""The search's own sums against `sim`'s."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim.routing.tour_kernels import LOOP, SWEEP, TABLE
from sim.routing.tours import tours_of
from solver import Distance, Rules, Stop, solve
from solver.run import Run
from solver.search.costs import swaps
from solver.search.costs.objective import Objective
from solver.search.costs.subproblem import Subproblem
from solver.search.costs.weighting import weighting_for
from solver.search.local_search.annealing import Annealer
from solver.search.relaxation import kernels
from solver.search.relaxation.mean_field import MeanFieldSettings, relax
from solver.search.schedule.starts import best_start
from solver.search.work_limit import WorkLimit
from tests.instances import scattered_layout

seeds = st.integers(0, 500)


def some_subproblem(problem, seed):
    objective = Objective(problem, weighting_for(problem, 3.0, lambda: False), problem.rules)
    start, random = best_start(objective, []), np.random.default_rng(seed)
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


@given(seeds)
def test_incremental_distance_and_loads_equal_sims(awkward_problem, seed):
    start, subproblem, random = some_subproblem(awkward_problem(seed), seed)
    before, annealer = subproblem.distance, Annealer(subproblem, steps(10_000), random)
    for temperature in (1.0, 0.1, 0.0, 1.0):
        annealer.sweep(np.tile(annealer.picked, 5), temperature)
        after = judged(subproblem, start)
        assert subproblem.distance - before == pytest.approx(after.cost - start.cost, abs=1e-6)
        assert subproblem.penalties.load == pytest.approx(after.load)


@given(seeds)
def test_a_relaxed_plan_is_lawful_and_surveyed_as_sim_measures_it(awkward_problem, seed):
    start, subproblem, random = some_subproblem(awkward_problem(seed, Rules(balance=20)), seed)
    before, seats = subproblem.distance, np.sort(subproblem.items.cell)
    relax(subproblem, steps(300), random, MeanFieldSettings.drawn(random))
    after = judged(subproblem, start)
    assert np.array_equal(np.sort(subproblem.items.cell), seats)
    assert not subproblem.geometry.forbidden[subproblem.items.kind, subproblem.items.cell].any()
    assert subproblem.distance - before == pytest.approx(after.cost - start.cost, abs=1e-6)
    assert subproblem.penalties.load == pytest.approx(after.load)


@given(seeds)
def test_a_quote_is_what_moving_to_an_empty_slot_changes(awkward_problem, seed):
    _, subproblem, random = some_subproblem(awkward_problem(seed), seed)
    table = Annealer(subproblem, steps(10_000), random).cache.table
    cells, before = subproblem.items.cell.copy(), subproblem.distance
    item = random.integers(len(subproblem.skus))
    for cell in np.flatnonzero(np.isfinite(table[:, item])):
        subproblem.place(np.where(np.arange(len(cells)) == item, cell, cells))
        assert subproblem.distance - before == pytest.approx(
            table[cell, item] - table[cells[item], item], abs=0.01
        )


def test_in_a_zone_too_large_for_a_table_the_sums_stay_close_to_sims(awkward_problem):
    layout = scattered_layout(3, aisles=16, zones=1)
    assert list(tours_of(layout).kind) == [LOOP]
    objective = Objective.plain(awkward_problem(0, layout=layout))
    start = best_start(objective, [])
    subproblem = Subproblem(objective, start, np.arange(16))
    annealer = Annealer(subproblem, steps(10_000), np.random.default_rng(0))
    annealer.sweep(np.tile(annealer.picked, 20), 0.05)
    incremental = subproblem.distance
    subproblem.place(subproblem.items.cell.copy())
    assert incremental == pytest.approx(subproblem.distance)
    assert incremental == pytest.approx(judged(subproblem, start).distance, rel=0.05)


def test_no_problem_needs_a_kernel_that_preparing_has_not_compiled(awkward_problem):
    loops = [
        swaps.measure,
        swaps.visit,
        swaps.send_home,
        kernels.expected_costs,
        kernels.softmin,
        kernels.assign_greedily,
    ]
    loops += [kernels.factor_hessian, kernels.newton_step]
    Distance().prepare()
    assert [len(kernel.signatures) for kernel in loops] == [1] * len(loops)
    for seed, rules in enumerate([Rules(), Rules(balance=5), Rules(max_moves=12), Rules(keep_blocks=False)]):
        solve(awkward_problem(seed, rules), Distance(), Stop(steps=5000))
    assert [len(kernel.signatures) for kernel in loops] == [1] * len(loops)
