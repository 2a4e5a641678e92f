"""One run of the search, from the choice of weights to the tidied plan."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

import numpy as np

from sim import Aisle, Depot, Layout, Orders, Plan, Rack, Zone
from solver.problem import Problem
from solver.run import Run, Solution, Stop
from solver.search.allowance import Allowance
from solver.search.goal import Candidate, Goal
from solver.search.part import Part
from solver.search.relaxation import Recipe, relax
from solver.search.rounds import Crew
from solver.search.starts import best_start, given_starts
from solver.search.strategy import search
from solver.search.tidy import tidied
from solver.search.weighting import weighting_for

LANES_BY_STEPS = 2
"""Under a step limit the plan must not depend on the machine, so neither may the number of lanes."""
UNBALANCED_SHARE = 0.25
"""Of a run that seeks balance: the search without it, which shows what it costs."""

_GRACE_SECONDS = 0.25
"""Even a cancelled run has this long to take back needless moves."""


class Planner:
    """Searches within one run's limits, and reports on the way."""

    def __init__(self, problem: Problem, half_life: float | str, run: Run, pool: ThreadPoolExecutor) -> None:
        self.run, self.allowance = run, Allowance.of(run)
        self.stage, self.reports_distance = "Weighing the orders", True
        run.report(0.0, self.stage)
        weighting = weighting_for(problem, half_life, lambda: run.cancelled or self.allowance.fraction > 0.25)
        self.goal = Goal(problem, weighting, problem.rules)
        lanes = run.threads if self.allowance.timed else LANES_BY_STEPS
        self._crew = Crew(pool, lanes, np.random.default_rng(run.seed), self._report)
        orders, aisles = problem.orders, len(problem.layout.aisles)
        self._layout_seconds = 1e-7 * orders.lines + 3e-8 * len(orders) * aisles
        """About how long tidying takes before it can first be stopped."""
        self._tidying_seconds = 2 * self._layout_seconds + 3e-6 * orders.lines + 0.01

    def improve(self, goal: Goal, start: Candidate, share: float) -> Candidate:
        """Search and tidy, in a share of what is left of the run."""
        allowance = self.allowance.take(share)
        tidying = min(self._tidying_seconds, allowance.size / 7) if allowance.timed else 0.0
        self._report(start)
        found = search(goal, start, self._crew, allowance.piece(allowance.size - tidying))
        began = time.perf_counter()
        grace = _GRACE_SECONDS * share if self._layout_seconds < _GRACE_SECONDS else 0.0

        def hurry() -> bool:
            late = self.run.cancelled or (allowance.timed and allowance.over)
            return late and time.perf_counter() - began >= grace

        if not grace and allowance.timed and allowance.left < self._layout_seconds:
            return found  # On a floor this large, even laying it out for tidying would overrun the limit.
        if goal.weighting.of_picked_skus is goal.weighting:
            return tidied(goal, found, hurry)
        plainer = replace(goal, weighting=goal.weighting.of_picked_skus)
        return goal.judge(tidied(plainer, plainer.judge(found.cells), hurry).cells)

    def _report(self, best: Candidate) -> None:
        self.run.report(self.allowance.fraction, self.stage, best.distance if self.reports_distance else None)


@contextmanager
def planning(problem: Problem, half_life: float | str, run: Run) -> Iterator[Planner]:
    with ThreadPoolExecutor(run.threads, "search") as pool:
        yield Planner(problem, half_life, run, pool)


def make_plan(problem: Problem, half_life: float | str, run: Run) -> Solution:
    with planning(problem, half_life, run) as planner:
        goal = planner.goal
        known = given_starts(goal, run.start)
        unbalanced = None
        if goal.rules.balance is not None:
            planner.stage = "Searching without balance, to see what it costs"
            free = goal.with_rules(balance=None)
            found = planner.improve(free, best_start(free, given_starts(free, run.start)), UNBALANCED_SHARE)
            unbalanced = goal.judge(found.cells)
        planner.stage = "Searching for a shorter plan" if unbalanced is None else "Balancing the workloads"
        best = planner.improve(goal, best_start(goal, [*known, unbalanced] if unbalanced else known), 1.0)
    # The imagined orders must not talk the search into a plan that is worse on real ones.
    for start in known:
        if (start.overload, start.weighted) < (best.overload, best.weighted * (1 - 1e-9)):
            best = start
    notes, warnings = ([], []) if unbalanced is None else _on_balance(goal, best, unbalanced)
    return Solution(
        Plan(problem.skus, best.slots),
        notes=(goal.weighting.note, *notes),
        warnings=tuple(warnings),
        details={
            "half_life": goal.weighting.half_life,
            "unbalanced_distance": unbalanced and unbalanced.distance,
        },
    )


def _on_balance(goal: Goal, best: Candidate, unbalanced: Candidate) -> tuple[list[str], list[str]]:
    """A note on what balance cost, and a warning if it was not reached."""
    above, without = (goal.balance.percent_above(plan.load) for plan in (best, unbalanced))
    extra = best.distance - unbalanced.distance
    busiest = f"The busiest picker is {above.max():.1f}% above the mean of their block"
    note = f"Balance cost no extra walking. {busiest}."
    if unbalanced.overload and extra > 0:
        cost = f"Balance costs about {extra:,.0f} m ({extra / unbalanced.distance:.1%}) more walking"
        note = f"{cost}. {busiest}, and without it {without.max():.1f}%."
    if not best.overload:
        return [note], []
    zone = goal.problem.layout.zones[int(above.argmax())].id
    return [note], [
        f"A balance of {goal.rules.balance:g}% was not reached. This is the closest plan found: "
        f"in zone {zone}, a picker's workload is {above.max():.2f}% above the mean of their block."
    ]


@cache
def compile_kernels() -> None:
    """Run every kernel once, on two SKUs."""
    aisle = Aisle("1", "1", 0.0, 0.0, "north", Rack(3, 1), None)
    layout = Layout((Depot("D", 0.0, -1.0),), (Zone("1", "A", "D"),), (aisle,))
    orders = Orders.from_lists(["ab", "a"])
    problem = Problem(layout, orders, Plan(orders.skus, np.array([2, 1])))
    run = Run(Stop(steps=20), threads=1)
    goal = Goal.plain(problem)
    part, random = Part(goal, best_start(goal, []), np.zeros(1, int)), np.random.default_rng(0)
    relax(part, Allowance.of(run), random, Recipe.drawn(random))
    make_plan(problem, "none", run)
