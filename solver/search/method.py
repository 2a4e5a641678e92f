"""The settings of the `distance` method."""

import math
from dataclasses import dataclass
from typing import ClassVar, Literal

from sim import InputError, Plan, walk
from solver.placement import mended
from solver.problem import Problem
from solver.run import Run, Solution


@dataclass(frozen=True)
class Distance:
    """Search for the plan with the least walking."""

    half_life: float | Literal["auto", "none"] = "auto"
    """The age in days at which an order counts half. `auto` lets the fitted orders decide."""

    kind: ClassVar[str] = "distance"
    limits_moves: ClassVar[bool] = True
    balances: ClassVar[bool] = True

    def __post_init__(self) -> None:
        days = self.half_life
        is_number = isinstance(days, int | float) and not isinstance(days, bool)
        if not (0 < float(days) < math.inf if is_number else days in ("auto", "none")):
            raise InputError(f"The half-life must be a number of days above 0, auto or none, not {days!r}.")

    @property
    def name(self) -> str:
        return self.kind

    def prepare(self) -> None:
        """Nothing is compiled."""

    def run(self, problem: Problem, run: Run) -> Solution:
        import numpy as np

        from solver.placement import placement_of
        from solver.search.tidy import without_needless_moves

        budget, placement = problem.rules.max_moves, placement_of(problem)
        plan = Plan(problem.skus, mended(problem, problem.current if budget is not None else run.start))
        best, random = walk(problem.layout, problem.orders, plan).total, np.random.default_rng(run.seed)
        steps = min(run.stop.steps or 2000, 2000)
        for step in range(steps):
            if run.cancelled or not run.seconds_left:
                break
            sku, slot = random.choice(problem.orders.picks), random.integers(len(placement.low))
            tried = plan.with_sku_at(sku, int(slot))
            over = budget is not None and problem.current and tried.moved_from(problem.current).sum() > budget
            if not over and placement.lawful(tried.slots).all():
                distance = walk(problem.layout, problem.orders, tried).total
                if distance < best:
                    plan, best = tried, distance
            if step % 50 == 0:
                run.report(step / steps, "Searching", best)
        return Solution(Plan(problem.skus, without_needless_moves(problem, plan.slots)))
