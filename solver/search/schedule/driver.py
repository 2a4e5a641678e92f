"""One run of the search, from the choice of weights to the finished plan."""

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
from solver.search.costs.objective import Candidate, Objective
from solver.search.costs.subproblem import Subproblem
from solver.search.costs.weighting import weighting_for
from solver.search.local_search.needless_moves import undo_needless_moves
from solver.search.parameters import DEFAULT_PARAMETERS, SearchParameters
from solver.search.relaxation.mean_field import MeanFieldSettings, relax
from solver.search.schedule.phases import search
from solver.search.schedule.rounds import Workers
from solver.search.schedule.starts import best_start, given_starts
from solver.search.work_limit import WorkLimit


class SearchDriver:
    """Searches within one run's limits, and reports on the way."""

    def __init__(
        self,
        problem: Problem,
        half_life: float | str,
        run: Run,
        pool: ThreadPoolExecutor,
        parameters: SearchParameters,
    ) -> None:
        timing, schedule = parameters.timing, parameters.schedule
        self.run, self.limit = run, WorkLimit.of(run, timing)
        self.stage, self.reports_distance = "Weighing the orders", True
        run.report(0.0, self.stage)
        weighting = weighting_for(
            problem, half_life, lambda: run.cancelled or self.limit.fraction > schedule.weighting_share
        )
        self.objective = Objective(problem, weighting, problem.rules, parameters)
        lanes = run.threads if self.limit.timed else schedule.repeatable_lanes
        self._workers = Workers(pool, lanes, np.random.default_rng(run.seed), self._report)
        orders, aisles = problem.orders, len(problem.layout.aisles)
        self._setup_seconds = (
            timing.setup_seconds_per_line * orders.lines
            + timing.setup_seconds_per_order_and_aisle * len(orders) * aisles
        )
        self._undo_seconds = (
            2 * self._setup_seconds
            + timing.undo_seconds_per_line * orders.lines
            + timing.undo_overhead_seconds
        )

    def improve(self, objective: Objective, start: Candidate, share: float) -> Candidate:
        """Search and then undo needless moves, in a share of what is left of the run."""
        limit, timing = self.limit.take(share), objective.parameters.timing
        for_undoing = min(self._undo_seconds, limit.size * timing.max_undo_share) if limit.timed else 0.0
        self._report(start)
        found = search(objective, start, self._workers, limit.piece(limit.size - for_undoing))
        began = time.perf_counter()
        grace = timing.grace_seconds * share if self._setup_seconds < timing.grace_seconds else 0.0

        def hurry() -> bool:
            late = self.run.cancelled or (limit.timed and limit.over)
            return late and time.perf_counter() - began >= grace

        if not grace and limit.timed and limit.left < self._setup_seconds:
            return found  # On a floor this large, even building the subproblem would overrun the limit.
        if objective.weighting.of_picked_skus is objective.weighting:
            return undo_needless_moves(objective, found, hurry)
        plainer = replace(objective, weighting=objective.weighting.of_picked_skus)
        return objective.evaluate(undo_needless_moves(plainer, plainer.evaluate(found.cells), hurry).cells)

    def _report(self, best: Candidate) -> None:
        self.run.report(self.limit.fraction, self.stage, best.distance if self.reports_distance else None)


@contextmanager
def search_driver(
    problem: Problem, half_life: float | str, run: Run, parameters: SearchParameters = DEFAULT_PARAMETERS
) -> Iterator[SearchDriver]:
    with ThreadPoolExecutor(run.threads, "search") as pool:
        yield SearchDriver(problem, half_life, run, pool, parameters)


def make_plan(
    problem: Problem, half_life: float | str, run: Run, parameters: SearchParameters = DEFAULT_PARAMETERS
) -> Solution:
    with search_driver(problem, half_life, run, parameters) as driver:
        objective = driver.objective
        known = given_starts(objective, run.start)
        unbalanced = None
        if objective.rules.balance is not None:
            driver.stage = "Searching without balance, to see what it costs"
            free = objective.with_rules(balance=None)
            found = driver.improve(
                free, best_start(free, given_starts(free, run.start)), parameters.schedule.unbalanced_share
            )
            unbalanced = objective.evaluate(found.cells)
        driver.stage = "Searching for a shorter plan" if unbalanced is None else "Balancing the workloads"
        best = driver.improve(
            objective, best_start(objective, [*known, unbalanced] if unbalanced else known), 1.0
        )
    # The prior must not talk the search into a plan that is worse on the real orders.
    for start in known:
        if (start.overload, start.weighted) < (best.overload, best.weighted * (1 - 1e-9)):
            best = start
    notes, warnings = ([], []) if unbalanced is None else _on_balance(objective, best, unbalanced)
    return Solution(
        Plan(problem.skus, best.slots),
        notes=(objective.weighting.note, *notes),
        warnings=tuple(warnings),
        details={
            "half_life": objective.weighting.half_life,
            "unbalanced_distance": unbalanced and unbalanced.distance,
        },
    )


def _on_balance(objective: Objective, best: Candidate, unbalanced: Candidate) -> tuple[list[str], list[str]]:
    """A note on what balance cost, and a warning if it was not reached."""
    above, without = (objective.balance.percent_above(plan.load) for plan in (best, unbalanced))
    extra = best.distance - unbalanced.distance
    busiest = f"The busiest picker is {above.max():.1f}% above the mean of their block"
    note = f"Balance cost no extra walking. {busiest}."
    if unbalanced.overload and extra > 0:
        cost = f"Balance costs about {extra:,.0f} m ({extra / unbalanced.distance:.1%}) more walking"
        note = f"{cost}. {busiest}, and without it {without.max():.1f}%."
    if not best.overload:
        return [note], []
    zone = objective.problem.layout.zones[int(above.argmax())].id
    return [note], [
        f"A balance of {objective.rules.balance:g}% was not reached. This is the closest plan found: "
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
    objective = Objective.plain(problem)
    subproblem, random = (
        Subproblem(objective, best_start(objective, []), np.zeros(1, int)),
        np.random.default_rng(0),
    )
    relax(subproblem, WorkLimit.of(run), random, MeanFieldSettings.drawn(random))
    make_plan(problem, "none", run)
