"""The search for ratios that the paper leaves as future work."""

from dataclasses import dataclass
from typing import ClassVar

from solver.problem import Problem
from solver.run import Run, Solution, Stop

FIND_RATIOS_STOP = Stop(seconds=120)
"""Enough for a large warehouse. A small one is done much sooner."""


@dataclass(frozen=True)
class FindRatios:
    """Find the scenario whose plan is shortest on the fitted orders.

    A step limit is that of each scenario tried. A time limit bounds the whole search, and if it is a minute
    or more, each scenario takes the steps of PAPER_STOP. With the same steps and seed, no preset is shorter,
    and the scenario found gives the same plan again.
    """

    kind: ClassVar[str] = "find-ratios"
    limits_moves: ClassVar[bool] = False
    balances: ClassVar[bool] = False
    serves: ClassVar[str] = (
        "Chooses the paper's model that walks least under any way of picking. SKUs go only where they fit. "
        "It neither keeps a move budget nor balances workloads."
    )

    @property
    def name(self) -> str:
        return self.kind

    def refusal(self, problem: Problem) -> str | None:
        return None

    def prepare(self, problem: Problem | None = None) -> None:
        from solver.csas.zoning import warm_up  # It loads PuLP, which start-up does without.

        warm_up()

    def run(self, problem: Problem, run: Run) -> Solution:
        from solver.csas.ratio_search import RatioSearch

        return RatioSearch(problem, run).solve()
