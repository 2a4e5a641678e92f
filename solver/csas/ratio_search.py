"""How Find ratios works: solve the presets, try other ratios briefly, then solve the best of those in full.

Blocks share no trip, so each block's models are judged by the walking in that block alone.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.csas.blocks import Block, blocks_of, walks_to_zones
from solver.csas.method import Csas
from solver.csas.model import RANKINGS, Ranking
from solver.csas.presets import PAPER_STOP, PRESET_NUMBERS, preset
from solver.csas.ranking import ranked_plan
from solver.csas.scenarios import far_to_near, scenario_model
from solver.csas.zoning import Task, Zoning, joined, solve_blocks
from solver.problem import Problem
from solver.run import Run, Solution, Stop

GENERATIONS = 12
OFFSPRING = 4
FINALISTS = 3
BRIEF_STEPS = 1 / 6
"""A brief try's share of the steps of a full solve."""
AMPLE_SECONDS = 60
"""With so much time, the presets are solved just as when all sixteen are run, and those solves are shared."""
PRESETS_END, TRIES_END = 0.35, 0.8
"""The shares of the run at which the first two phases end."""


@dataclass(frozen=True, eq=False)
class Trial:
    zoning: Zoning
    distance: dict[Ranking, float]
    """In its own block."""

    @property
    def shortest(self) -> float:
        return min(self.distance.values())


class RatioSearch:
    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._blocks = blocks_of(problem.layout, problem.rules.keep_blocks)
        self._walks = walks_to_zones(problem.layout)
        self._random = np.random.default_rng(run.seed)
        self._solved: dict[Task, Trial] = {}
        self._tried: dict[Task, Trial] = {}
        self._rankings = RANKINGS
        self._done = 0.0
        self._seconds = run.stop.seconds or math.inf
        self._steps = run.stop.steps or (PAPER_STOP.steps if self._seconds >= AMPLE_SECONDS else None)

    def solve(self) -> Solution:
        # Last first: the paper's later scenarios are its best, and a run may be cut short.
        presets = {
            number: list(preset(number).models(self._problem).items()) for number in PRESET_NUMBERS[::-1]
        }
        self._solve_all(
            [task for tasks in presets.values() for task in tasks], PRESETS_END, "Solving the presets"
        )
        preset_distances = {
            number: sum(self._solved[task].distance[preset(number).chosen_ranking] for task in tasks)
            for number, tasks in presets.items()
            if all(task in self._solved for task in tasks)
        }
        self._rankings = (self._best()[1],)
        self._try_ratios()
        self._rankings = RANKINGS
        finalists = [task for block in self._blocks for task in self._leaders(block)[:FINALISTS]]
        self._solve_all(finalists, 1.0, "Solving the best ratios in full")

        distance, ranking, tasks = self._best()
        number = min(preset_distances, key=preset_distances.__getitem__)
        found = Csas(number, ranking, tuple(model for _, model in tasks))
        solution = found.solution(self._problem, [self._solved[task].zoning for task in tasks])
        gain = 1 - distance / preset_distances[number]
        note = (
            f"Sets of ratios tried: {len(self._tried.keys() | self._solved.keys())}. On the orders that the "
            f"plan was made from, the best walks {gain:.2%} less than csas-{number}, which is the best of "
            f"the {len(preset_distances)} presets solved."
        )
        return replace(solution, notes=(note, *solution.notes), found_method=found)

    def _try_ratios(self) -> None:
        blocks = [block for block in self._blocks if len(block.zones) > 1]
        tasks = [
            (block, model)
            for number in PRESET_NUMBERS
            for block in blocks
            if (model := scenario_model(number, block, self._walks, fastest=True)).form == "centroids"
        ]
        for generation in range(GENERATIONS + 1):
            until = PRESETS_END + (TRIES_END - PRESETS_END) * (generation + 3) / (GENERATIONS + 3)
            self._solve_all(tasks, until, "Trying other ratios", brief=True)
            spread = 0.7 * 0.9**generation
            tasks = [
                self._varied(parent, spread)
                for block in blocks
                for parent in (self._leaders(block)[:2] * OFFSPRING)[:OFFSPRING]
            ]

    def _varied(self, task: Task, spread: float) -> Task:
        """Tilt each ratio towards or away from the depot, and shake each zone's share."""
        block, model = task
        places = far_to_near(block, self._walks) - 0.5

        def varied(ratio: tuple[float, ...]) -> tuple[float, ...]:
            change = 2 * self._random.normal() * places + self._random.normal(size=len(ratio)) / 2
            shares = (np.array(ratio) / sum(ratio) + 0.01 / len(ratio)) * np.exp(spread * change)
            return tuple(np.round(100 * shares / shares.sum(), 2).tolist())

        return block, replace(
            model, score_ratio=varied(model.score_ratio), pick_ratio=varied(model.pick_ratio)
        )

    def _leaders(self, block: Block) -> list[Task]:
        return sorted(
            (task for task in self._tried if task[0] == block), key=lambda t: self._tried[t].shortest
        )

    def _best(self) -> tuple[float, Ranking, list[Task]]:
        """The shortest combination of a ranking and a fully solved model for each block."""

        def best_with(ranking: Ranking) -> tuple[float, Ranking, list[Task]]:
            distance = {task: trial.distance[ranking] for task, trial in self._solved.items()}
            tasks = [
                min((task for task in distance if task[0] == block), key=distance.__getitem__)
                for block in self._blocks
            ]
            return sum(distance[task] for task in tasks), ranking, tasks

        return min(map(best_with, RANKINGS[::-1]), key=lambda best: best[0])

    def _solve_all(self, wanted: Sequence[Task], until: float, stage: str, *, brief: bool = False) -> None:
        """Solve and measure new tasks, a batch at a time, by the share `until` of the run."""
        run, trials = self._run, self._tried if brief else self._solved
        tasks = [task for task in dict.fromkeys(wanted) if task not in trials]
        size = max(run.threads, len(self._blocks))  # The first batch is then enough for a plan.
        last_start = self._seconds * (TRIES_END if brief else 1)
        while tasks and not (self._solved and (run.cancelled or run.elapsed >= last_start)):
            batches = math.ceil(len(tasks) / size)
            batch, tasks = tasks[:size], tasks[size:]
            if self._steps:
                stop = Stop(steps=math.ceil(self._steps * (BRIEF_STEPS if brief else 1)))
            else:
                stop = Stop(seconds=max((until * self._seconds - run.elapsed) / batches, 0.001))
            trials.update(self._solve_batch(batch, stop, (until - self._done) / batches, stage, brief))

    def _solve_batch(
        self, batch: list[Task], stop: Stop, share: float, stage: str, brief: bool
    ) -> dict[Task, Trial]:
        best = self._best()[0] if self._solved else None

        def report(fraction: float, _: str) -> None:
            self._run.report(self._done + share * fraction, stage, best)

        zonings = solve_blocks(self._problem, batch, stop, self._run, report, with_pulp=not brief)
        self._done += share
        needed = 0 if self._solved else len(self._blocks)  # For a plan, even when cancelled.
        return {
            task: self._measured(task[0], zoning)
            for index, (task, zoning) in enumerate(zip(batch, zonings, strict=True))
            if index < needed or not self._run.cancelled
        }

    def _measured(self, block: Block, zoning: Zoning) -> Trial:
        problem = self._problem
        zones = joined(problem, [zoning])

        def distance(ranking: Ranking) -> float:
            trips = problem.walk(ranked_plan(problem, zones, ranking))
            return float(trips.distance_by_zone[list(block.zones)].sum())

        return Trial(zoning, {ranking: distance(ranking) for ranking in self._rankings})
