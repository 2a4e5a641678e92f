"""The search for ratios that the paper leaves as future work."""

from dataclasses import dataclass
from typing import ClassVar

from solver.csas.presets import PAPER_STOP
from solver.problem import Problem
from solver.run import Run, Solution

FIND_RATIOS_STOP = PAPER_STOP
"""The presets are then solved exactly as when all sixteen are run, so none of those can be shorter."""


@dataclass(frozen=True)
class FindRatios:
    """Find the scenario whose plan is shortest on the fitted orders.

    A time limit bounds the whole search. A step limit is that of each scenario tried, and the scenario
    found then gives the same plan when it is run with the same steps and seed.
    """

    kind: ClassVar[str] = "find-ratios"
    limits_moves: ClassVar[bool] = False
    balances: ClassVar[bool] = False

    @property
    def name(self) -> str:
        return self.kind

    def prepare(self) -> None:
        from solver.csas.zoning import warm_up  # It loads PuLP, which start-up does without.

        warm_up()

    def run(self, problem: Problem, run: Run) -> Solution:
        from solver.csas.ratio_search import RatioSearch

        return RatioSearch(problem, run).solve()
