from dataclasses import replace
from itertools import pairwise

import pytest

from sim import InputError, walk
from solver import Distance, Rules, Stop, solve
from solver.placement import placement_of
from solver.run import Run
from solver.search.curve import saving_curve
from tests.instances import random_project, row

STOP = Stop(steps=20_000)


def test_runs_from_a_few_moves_to_a_full_re_slot():
    problem = random_project(0, row("1123", bays=8, levels=2), skus=110, orders=800).problem(
        Rules(max_moves=4)
    )
    points = saving_curve(problem, Distance(), Run(STOP))
    assert 10 <= len(points) <= 14
    assert points[0].moves <= 2
    assert all(a.moves < b.moves and a.distance > b.distance for a, b in pairwise(points))
    full = solve(replace(problem, rules=Rules()), Distance(), STOP)
    assert points[-1].distance == pytest.approx(full.distance, rel=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_each_point_is_a_lawful_plan_with_its_own_figures(awkward_problem, seed):
    problem = awkward_problem(seed)
    points = saving_curve(problem, Distance(), Run(Stop(steps=4000)))
    assert len(points) > 1
    for point in points:
        assert placement_of(problem).lawful(point.plan.slots).all()
        assert point.moves == point.plan.moved_from(problem.current).sum()
        assert point.distance == pytest.approx(walk(problem.layout, problem.orders, point.plan).total)


def test_a_cancelled_curve_has_the_points_found_so_far():
    run = Run(Stop(seconds=3600))
    run.cancel.set()
    assert len(saving_curve(random_project().problem(), Distance(), run)) == 1


def test_needs_the_current_plan():
    with pytest.raises(InputError, match="current plan"):
        saving_curve(replace(random_project().problem(), current=None), Distance(), Run(STOP))
