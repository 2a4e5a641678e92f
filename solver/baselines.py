"""The plans that every other is judged against."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sim import Plan
from sim.slots import slots_of
from solver.placement import mended, placement_of
from solver.problem import Problem
from solver.run import Run, Solution


class Immediate:
    """A method that needs no search."""

    kind: ClassVar[str]
    limits_moves: ClassVar[bool] = False
    balances: ClassVar[bool] = False

    @property
    def name(self) -> str:
        return self.kind

    def prepare(self) -> None:
        """There is nothing to compile."""


@dataclass(frozen=True)
class Frequency(Immediate):
    """The most picked SKU takes the slot nearest the depot, and so on."""

    kind: ClassVar[str] = "frequency"

    def run(self, problem: Problem, run: Run) -> Solution:
        return Solution(Plan(problem.skus, mended(problem, None)))


@dataclass(frozen=True)
class Random(Immediate):
    """Each SKU takes any slot that the rules allow."""

    kind: ClassVar[str] = "random"

    def run(self, problem: Problem, run: Run) -> Solution:
        random = np.random.default_rng(run.seed)
        skus, slots = random.permutation(len(problem.skus)), random.permutation(len(slots_of(problem.layout)))
        return Solution(Plan(problem.skus, placement_of(problem).fill(skus, slots)))
