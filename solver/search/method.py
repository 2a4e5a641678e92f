"""The settings of the `distance` method."""

import math
from dataclasses import dataclass
from typing import ClassVar, Literal

from sim import InputError
from solver.problem import Problem
from solver.run import Run, Solution


@dataclass(frozen=True)
class Distance:
    """Search for the plan with the least walking, or where shelves have sizes or times the least labour."""

    half_life: float | Literal["auto", "none"] = "auto"
    """The age in days at which an order counts half. `auto` lets the fitted orders decide."""

    kind: ClassVar[str] = "distance"
    limits_moves: ClassVar[bool] = True
    balances: ClassVar[bool] = True
    serves: ClassVar[str] = "Every routing and kind of cart, with shelves, move budgets and balance."

    def __post_init__(self) -> None:
        days = self.half_life
        is_number = isinstance(days, int | float) and not isinstance(days, bool)
        if not (0 < float(days) < math.inf if is_number else days in ("auto", "none")):
            raise InputError(f"The half-life must be a number of days above 0, auto or none, not {days!r}.")

    @property
    def name(self) -> str:
        return self.kind

    def refusal(self, problem: Problem) -> str | None:
        return None

    def prepare(self, problem: Problem | None = None) -> None:
        from solver.search.warm_up import compile_kernels  # Start-up need not load the search.

        compile_kernels(problem)

    def run(self, problem: Problem, run: Run) -> Solution:
        from solver.search.schedule.driver import make_plan

        return make_plan(problem, self.half_life, run)
