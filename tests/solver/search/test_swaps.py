"""The search's own sums against `sim`'s."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim.kernels import LOOP, SWEEP, TABLE
from sim.tours import tours_of
from solver import Distance, Rules, Stop, solve
from solver.run import Run
from solver.search import field, swaps
from solver.search.allowance import Allowance
from solver.search.annealing import Annealer
from solver.search.goal import Goal
from solver.search.part import Part
from solver.search.relaxation import Recipe, relax
from solver.search.starts import best_start
from solver.search.weighting import weighting_for
from tests.instances import scattered_layout

seeds = st.integers(0, 500)


def some_part(problem, seed):
    goal = Goal(problem, weighting_for(problem, 3.0, lambda: False), problem.rules)
    start, random = best_start(goal, []), np.random.default_rng(seed)
    ranks = np.unique(goal.space.rank[start.cells[goal.space.free]])
    return start, Part(goal, start, random.permutation(ranks)[: random.integers(2, 8)]), random


def judged(part, start):
    cells = start.cells.copy()
    cells[part.skus] = part.sku_cells
    return part.goal.judge(cells)


def steps(count):
    return Allowance.of(Run(Stop(steps=count)))


def test_the_problems_have_sweeps_and_winding_zones(awkward_problem):
    assert {SWEEP, TABLE} <= {
        kind for seed in range(4) for kind in tours_of(awkward_problem(seed).layout).kind
    }


@given(seeds)
def test_incremental_distance_and_loads_equal_sims(awkward_problem, seed):
    start, part, random = some_part(awkward_problem(seed), seed)
    before, annealer = part.distance, Annealer(part, steps(10_000), random)
    for temperature in (1.0, 0.1, 0.0, 1.0):
        annealer.sweep(np.tile(annealer.picked, 5), temperature)
        after = judged(part, start)
        assert part.distance - before == pytest.approx(after.cost - start.cost, abs=1e-6)
        assert part.terms.load == pytest.approx(after.load)


@given(seeds)
def test_a_relaxed_plan_is_lawful_and_surveyed_as_sim_measures_it(awkward_problem, seed):
    start, part, random = some_part(awkward_problem(seed, Rules(balance=20)), seed)
    before, seats = part.distance, np.sort(part.items.cell)
    relax(part, steps(300), random, Recipe.drawn(random))
    after = judged(part, start)
    assert np.array_equal(np.sort(part.items.cell), seats)
    assert not part.ground.barred[part.items.kind, part.items.cell].any()
    assert part.distance - before == pytest.approx(after.cost - start.cost, abs=1e-6)
    assert part.terms.load == pytest.approx(after.load)


@given(seeds)
def test_a_quote_is_what_moving_to_an_empty_slot_changes(awkward_problem, seed):
    _, part, random = some_part(awkward_problem(seed), seed)
    table = Annealer(part, steps(10_000), random).quotes.table
    cells, before = part.items.cell.copy(), part.distance
    item = random.integers(len(part.skus))
    for cell in np.flatnonzero(np.isfinite(table[:, item])):
        part.place(np.where(np.arange(len(cells)) == item, cell, cells))
        assert part.distance - before == pytest.approx(table[cell, item] - table[cells[item], item], abs=0.01)


def test_in_a_zone_too_large_for_a_table_the_sums_stay_close_to_sims(awkward_problem):
    layout = scattered_layout(3, aisles=16, zones=1)
    assert list(tours_of(layout).kind) == [LOOP]
    goal = Goal.plain(awkward_problem(0, layout=layout))
    start = best_start(goal, [])
    part = Part(goal, start, np.arange(16))
    annealer = Annealer(part, steps(10_000), np.random.default_rng(0))
    annealer.sweep(np.tile(annealer.picked, 20), 0.05)
    incremental = part.distance
    part.place(part.items.cell.copy())
    assert incremental == pytest.approx(part.distance)
    assert incremental == pytest.approx(judged(part, start).distance, rel=0.05)


def test_no_problem_needs_a_kernel_that_preparing_has_not_compiled(awkward_problem):
    kernels = [swaps.survey, swaps.visit, swaps.send_home, field.expected_costs, field.choose, field.deal]
    kernels += [field.factor_response, field.price_step]
    Distance().prepare()
    assert [len(kernel.signatures) for kernel in kernels] == [1] * len(kernels)
    for seed, rules in enumerate([Rules(), Rules(balance=5), Rules(max_moves=12), Rules(keep_blocks=False)]):
        solve(awkward_problem(seed, rules), Distance(), Stop(steps=5000))
    assert [len(kernel.signatures) for kernel in kernels] == [1] * len(kernels)
