import itertools
import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import InputError, Orders, Plan, ShiftSettings, walk
from sim.slots import slots_of
from solver import Distance, Frequency, Problem, Rules, Stop, solve
from solver.placement import placement_of
from solver.run import Run
from solver.search.parameters import ScheduleParameters, SearchParameters
from solver.search.schedule.driver import make_plan
from tests.instances import paper_project, random_orders, random_plan, random_project, row, scattered_layout

QUICK = Stop(steps=3000)
any_rules = st.builds(
    Rules, st.booleans(), st.none() | st.integers(8, 20), st.none() | st.sampled_from([0.0, 10.0, 60.0])
)


def every_plan(problem):
    for slots in itertools.permutations(range(len(slots_of(problem.layout))), len(problem.skus)):
        yield Plan(problem.skus, np.array(slots))


def tiny_problem(seed, zones="112", **rules):
    """Six slots: few enough to try every plan."""
    layout = row(zones, bays=2)
    layout = replace(layout, aisles=tuple(replace(aisle, left=None) for aisle in layout.aisles))
    orders = random_orders(seed, skus=5, orders=25, longest=3)
    return Problem(layout, orders, random_plan(seed, layout, orders.skus), rules=Rules(**rules))


def percent_above_mean(problem, plan):
    trips, shift = walk(problem.layout, problem.orders, plan), problem.shift
    seconds = trips.distance_by_zone / shift.speed + trips.lines_by_zone * shift.pick_seconds
    seconds += trips.trips_by_zone * shift.depot_seconds
    pickers = np.array([zone.pickers for zone in problem.layout.zones])
    return 100 * ((seconds / pickers).max() / (seconds.sum() / pickers.sum()) - 1)


@pytest.mark.parametrize("budget", [None, 0, 1, 2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_finds_what_trying_every_plan_finds(seed, budget):
    problem = tiny_problem(seed, max_moves=budget)
    plans = [
        p for p in every_plan(problem) if budget is None or p.moved_from(problem.current).sum() <= budget
    ]
    assert solve(problem, Distance(), QUICK).distance == min(
        walk(problem.layout, problem.orders, p).total for p in plans
    )


@pytest.mark.parametrize("seed", range(4))
def test_comes_within_a_percent_of_the_shortest_balanced_plan(seed):
    problem = tiny_problem(seed, "123", balance=25)
    problem = replace(problem, shift=ShiftSettings(speed=0.8, pick_seconds=3, depot_seconds=5))
    balanced = [plan for plan in every_plan(problem) if percent_above_mean(problem, plan) <= 25]
    result = solve(problem, Distance(), Stop(steps=10_000))
    assert not result.warnings
    shortest = min(walk(problem.layout, problem.orders, plan).total for plan in balanced)
    assert shortest <= result.distance <= 1.01 * shortest


def test_balance_counts_pickers_and_says_what_it_cost():
    problem = random_project().problem(Rules(balance=5))
    zones = problem.layout.zones
    layout = replace(problem.layout, zones=(replace(zones[0], pickers=2), *zones[1:]))
    problem = replace(problem, layout=layout, shift=ShiftSettings(pick_seconds=6))
    result = solve(problem, Distance(), Stop(steps=10_000))
    assert percent_above_mean(problem, result.plan) <= 5
    extra = result.distance - result.details["unbalanced_distance"]
    assert extra > 0
    assert f"Balance costs about {extra:,.0f} m" in result.notes[-1]


def test_a_balance_out_of_reach_gives_the_closest_plan_and_a_warning():
    problem = tiny_problem(0, "123", balance=0)
    closest = min(percent_above_mean(problem, plan) for plan in every_plan(problem))
    result = solve(problem, Distance(), Stop(steps=20_000))
    assert percent_above_mean(problem, result.plan) == pytest.approx(closest)
    assert "not reached" in result.warnings[0]
    assert f"{closest:.2f}%" in result.warnings[0]


@given(st.integers(0, 500), any_rules)
def test_no_result_breaks_a_rule(awkward_problem, seed, rules):
    problem = awkward_problem(seed, rules)
    plan = solve(problem, Distance(), Stop(steps=1500), seed=seed).plan
    assert placement_of(problem).lawful(plan.slots).all()
    assert rules.max_moves is None or plan.moved_from(problem.current).sum() <= rules.max_moves


@settings(max_examples=15)
@given(st.integers(0, 500), st.sampled_from([1, 40, 1000]))
def test_a_lawful_start_is_never_made_worse_on_the_weighted_orders(awkward_problem, seed, steps):
    problem, method = awkward_problem(seed), Distance(half_life=2)
    weights = 0.5 ** ((problem.orders.days[-1] - problem.orders.days).astype(int) / 2)
    start = solve(problem, method, QUICK).plan
    plan = solve(problem, method, Stop(steps=steps), seed=1, start=start).plan
    before, after = (
        walk(problem.layout, problem.orders, p).distance_by_order @ weights for p in (start, plan)
    )
    assert after <= before + 1e-6


@pytest.mark.parametrize("rules", [Rules(), Rules(max_moves=30), Rules(balance=10)])
def test_the_same_seed_and_steps_give_the_same_plan_on_any_number_of_threads(rules):
    problem = random_project(1, row("11223344556677889", bays=4), skus=100, orders=400).problem(rules)
    plans = [
        solve(problem, Distance(), Stop(steps=20_000), seed=5, threads=count).plan for count in (1, 2, 5)
    ]
    assert plans[0] == plans[1] == plans[2]
    assert plans[0] != solve(problem, Distance(), Stop(steps=20_000), seed=6).plan


@pytest.mark.parametrize(
    "layout",
    [row("1" * 45, bays=2), scattered_layout(3, aisles=16, zones=1), row("1", bays=60), row("1234", 1, 20)],
)
def test_beats_frequency_storage_on_any_shape_of_floor(layout):
    problem = random_project(2, layout, skus=80, orders=200).problem()
    assert solve(problem, Distance(), Stop(steps=30_000)).distance < solve(problem, Frequency()).distance


def test_skus_that_are_always_picked_together_share_an_aisle():
    families = [[f"{family}{member}" for member in range(6)] for family in "abcd"]
    problem = Problem(row("1234"), Orders.from_lists(families * 10))
    assert solve(problem, Distance(), QUICK).distance == 10 * sum(
        2 * (1 + 4 * aisle + 6) for aisle in range(4)
    )


def test_a_first_placing_is_no_move():
    problem = paper_project().problem(Rules(max_moves=0))
    problem = replace(problem, current=problem.current.only(np.array([False, True, True, True])))
    plan = solve(problem, Distance(), QUICK).plan
    assert np.array_equal(plan.slots[1:], problem.current.slots[1:])
    assert plan.to_names(problem.layout)["a"][:7] in ("01-L-01", "01-R-01")


def test_with_everything_pinned_the_plan_is_the_pins():
    problem = paper_project().problem(Rules(balance=50))
    assert solve(replace(problem, pinned=problem.current), Distance(), QUICK).plan == problem.current


def test_cancelling_keeps_the_best_plan_so_far():
    problem, cancel, reported = random_project().problem(), threading.Event(), []

    def on_progress(progress):
        reported.append(progress)
        if progress.fraction > 0 and progress.distance is not None:
            cancel.set()

    result = solve(problem, Distance(), Stop(seconds=3600), on_progress=on_progress, cancel=cancel)
    assert result.cancelled
    assert result.distance <= min(progress.distance for progress in reported if progress.distance)
    assert result.distance < walk(problem.layout, problem.orders, problem.current).total


def test_a_run_with_no_time_still_gives_a_lawful_plan(awkward_problem):
    problem = awkward_problem(0, Rules(max_moves=15, balance=10))
    plan = solve(problem, Distance(), Stop(seconds=1e-6)).plan
    assert placement_of(problem).lawful(plan.slots).all()
    assert plan.moved_from(problem.current).sum() <= 15


@pytest.mark.parametrize("half_life", [0, -1, float("nan"), float("inf"), "soon", True, None])
def test_refuses_a_half_life_that_is_none_of_the_choices(half_life):
    with pytest.raises(InputError, match="half-life"):
        Distance(half_life)


def test_a_sparse_history_is_cooled_slowly_to_a_better_plan_than_frequency_storage():
    problem = random_project(0, row("1111", bays=10), skus=70, orders=30).problem()
    parameters = SearchParameters(schedule=ScheduleParameters(sparse_skus=10, sparse_sweeps=10))
    plan = make_plan(problem, "none", Run(Stop(steps=10_000)), parameters).plan
    assert problem.walk(plan).total < 0.95 * solve(problem, Frequency()).distance
