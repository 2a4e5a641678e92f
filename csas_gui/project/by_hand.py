"""The method of a scenario whose plan the planner made."""

from dataclasses import dataclass
from typing import ClassVar

from sim import Plan
from solver import Problem
from solver.baselines import Immediate
from solver.placement import mended
from solver.run import Run, Solution


@dataclass(frozen=True)
class ByHand(Immediate):
    """Running it changes only what breaks a rule, and places the SKUs that have no slot."""

    kind: ClassVar[str] = "by-hand"

    def run(self, problem: Problem, run: Run) -> Solution:
        return Solution(Plan(problem.skus, mended(problem, run.start or problem.current)))
