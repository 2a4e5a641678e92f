"""One run of the search, from the choice of weights to the finished plan."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from sim import Plan
from solver.problem import Problem
from solver.run import Run, Solution
from solver.search.costs.forecast import as_they_were, forecast, regrouped
from solver.search.costs.objective import Candidate, Objective
from solver.search.costs.recency import recency_for
from solver.search.costs.space import space_of
from solver.search.local_search.needless_moves import undo_needless_moves
from solver.search.parameters import DEFAULT_PARAMETERS, SearchParameters
from solver.search.schedule import notes
from solver.search.schedule.phases import refine, search
from solver.search.schedule.rounds import Workers
from solver.search.schedule.starts import best_start, frequency_start, given_starts
from solver.search.trip_models.choice import model_kind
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
        per_sku = timing.sweep_seconds_per_sku * space_of(problem).cells_per_bay ** timing.split_bay_exponent
        timing = replace(timing, sweep_seconds_per_sku=per_sku)
        self.run, self.limit = run, WorkLimit.of(run, timing, model_kind(problem))
        self.stage, self.reports_distance = "Weighing the orders", True
        run.report(0.0, self.stage)

        def hurry() -> bool:
            return run.cancelled or self.limit.fraction > schedule.weighting_share

        self.recency = recency_for(problem, half_life, parameters.forecast, hurry)
        if half_life == "none":
            weighting = as_they_were(problem)
        else:
            weighting = forecast(problem, self.recency, parameters.forecast, hurry)
        self.objective = Objective(problem, weighting, problem.rules, parameters)
        lanes = run.threads if self.limit.timed else schedule.repeatable_lanes
        self._workers = Workers(pool, lanes, np.random.default_rng(run.seed), self._report)
        carts, aisles = sum(map(len, weighting.dealings)), len(problem.layout.aisles)
        self._setup_seconds = (
            timing.setup_seconds_per_line * weighting.lines
            + timing.setup_seconds_per_order_and_aisle * carts * aisles
        )
        self._setup_seconds *= math.sqrt(self.limit.slowness)  # Building is slowed less than swapping.
        self._undo_seconds = (
            2 * self._setup_seconds
            + timing.undo_seconds_per_line * weighting.lines
            + timing.undo_overhead_seconds
        )

    def improve(self, objective: Objective, start: Candidate, share: float) -> Candidate:
        """Search and then undo needless moves, in a share of what is left of the run."""
        limit, timing = self.limit.take(share), objective.parameters.timing
        for_undoing = min(self._undo_seconds, limit.size * timing.max_undo_share) if limit.timed else 0.0
        self._report(start)
        searching = limit.piece(limit.size - for_undoing)
        if objective.problem.picking.carts_depend_on_plan:
            objective, found = self._alternate(objective, start, searching)
        else:
            found = search(objective, start, self._workers, searching)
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

    def with_own_carts(self, objective: Objective, plan: Candidate) -> tuple[Objective, Candidate]:
        """An objective with the carts that a plan leads to, unless cancelled, and the plan under it."""
        problem = objective.problem
        if not problem.picking.carts_depend_on_plan:
            return objective, plan
        if not self.run.cancelled:
            weighting = regrouped(problem, objective.weighting, plan.slots, objective.parameters.forecast)
            objective = replace(objective, weighting=weighting)
        return objective, objective.evaluate(plan.cells)

    def _alternate(
        self, objective: Objective, start: Candidate, limit: WorkLimit
    ) -> tuple[Objective, Candidate]:
        """Fit the plan to the carts and the carts to the plan, in turns. Each plan is judged on its own."""
        schedule, began = objective.parameters.schedule, time.perf_counter()
        best = self.with_own_carts(objective, start)
        regrouping = (time.perf_counter() - began) * limit.timed
        latest = objective, objective.evaluate(start.cells)
        for turn, share in enumerate(schedule.alternation_shares):
            own = limit.take(share)
            if own.size <= regrouping:
                continue
            found = (refine if turn else search)(*latest, self._workers, own.piece(own.size - regrouping))
            if self.run.cancelled:
                return (latest[0], found) if found.beats(latest[1]) else best
            latest = self.with_own_carts(objective, found)
            best = latest if latest[1].beats(best[1]) else best
        return best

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
        known, frequency = given_starts(objective, run.start), frequency_start(objective)
        unbalanced = None
        if objective.rules.balance is not None:
            driver.stage = "Searching without balance, to see what it costs"
            free = objective.with_rules(balance=None)
            start = best_start(free, given_starts(free, run.start), frequency.slots)
            found = driver.improve(free, start, parameters.schedule.unbalanced_share)
            unbalanced = objective.evaluate(found.cells)
        driver.stage = "Searching for a better plan" if unbalanced is None else "Balancing the workloads"
        start = best_start(objective, [*known, unbalanced] if unbalanced else known, frequency.slots)
        rivals = [driver.with_own_carts(objective, plan)[1] for plan in (frequency, *known)]
        best = driver.improve(objective, start, 1.0)
    # The prior must not talk the search into a plan that is worse on the real orders.
    within_budget = rivals if objective.budget is None else rivals[1:]  # The first is frequency storage.
    for rival in within_budget:
        if (rival.overload, rival.weighted) < (best.overload, best.weighted * (1 - 1e-9)):
            best = rival
    warnings: list[str] = []
    if unbalanced is None:
        remarks = notes.on_gain(objective, best, rivals[0])
    else:
        unbalanced = driver.with_own_carts(objective, unbalanced)[1]
        remarks, warnings = notes.on_balance(objective, best, unbalanced)
    return Solution(
        Plan(problem.skus, best.slots),
        notes=(driver.recency.note, *remarks),
        warnings=tuple(warnings),
        details={
            "half_life": driver.recency.half_life,
            "half_life_gain": driver.recency.gain,
            "gain_over_frequency": notes.gain(best, rivals[0]),
            "unbalanced_distance": unbalanced and unbalanced.distance,
        },
    )
