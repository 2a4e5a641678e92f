"""Compiles the search's kernels, or loads them from the cache, before a run's clock starts."""

from functools import cache

import numpy as np

from sim import Aisle, Depot, Layout, Orders, Picking, Plan, Rack, Zone
from sim.picking import RoutingName
from solver.problem import Problem
from solver.run import Run, Stop
from solver.search.costs.forecast import as_they_were
from solver.search.costs.objective import Objective
from solver.search.relaxation.mean_field import MeanFieldSettings, relax
from solver.search.schedule.driver import make_plan
from solver.search.schedule.starts import frequency_start
from solver.search.subproblem import Subproblem
from solver.search.trip_models.choice import ModelKind, model_kind
from solver.search.work_limit import WorkLimit

_ROUTINGS: dict[ModelKind, RoutingName] = {"tracks": "return", "graph": "s-shape", "tours": "sequence"}


def compile_kernels(problem: Problem | None) -> None:
    """Only those that a problem needs, or without one those of return routing."""
    _run_kernels("tracks" if problem is None else model_kind(problem))


@cache
def _run_kernels(kind: ModelKind) -> None:
    """Run each once, on two SKUs."""
    aisle = Aisle("1", "1", 0.0, 0.0, "north", Rack(3, 1), None, rear=1.0)
    layout = Layout((Depot("D", 0.0, -1.0),), (Zone("1", "A", "D"),), (aisle,))
    orders = Orders.from_lists(["ab", "a"])
    problem = Problem(layout, orders, Plan(orders.skus, np.array([2, 1])), picking=Picking(_ROUTINGS[kind]))
    run, random = Run(Stop(steps=20), threads=1), np.random.default_rng(0)
    objective = Objective(problem, as_they_were(problem), problem.rules)
    subproblem = Subproblem(objective, frequency_start(objective), np.zeros(1, int))
    relax(subproblem, WorkLimit.of(run), random, MeanFieldSettings.drawn(subproblem, random))
    make_plan(problem, "none", run)
