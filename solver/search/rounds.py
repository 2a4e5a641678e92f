"""Works on the parts of a plan side by side, and keeps what comes out better."""

from collections.abc import Callable
from concurrent.futures import Executor, wait
from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.allowance import Allowance
from solver.search.goal import Candidate, Goal
from solver.search.part import Part
from solver.search.partition import share_out

Job = Callable[[Part, Allowance, np.random.Generator], None]

_REPORT_SECONDS = 0.2


@dataclass(frozen=True)
class Crew:
    """The threads of one run."""

    pool: Executor
    lanes: int
    """How many parts a round works on at once. It shapes the plan; the size of the pool does not."""
    random: np.random.Generator
    report: Callable[[Candidate], None]


@dataclass(frozen=True, eq=False)
class _Outcome:
    part: int
    change: tuple[float, float]
    """In overload, and in weighted distance."""
    skus: Ints
    cells: Ints
    pressure: Floats
    going_price: float


class Rounds:
    def __init__(self, goal: Goal, start: Candidate, crew: Crew) -> None:
        self.goal, self.best, self.crew = goal, start, crew
        self._pressure, self._going_price = np.zeros(len(start.load)), 0.0

    def play(self, parts: list[Ints], job: Job, allowance: Allowance) -> None:
        """Run a job on each part, for a share of the allowance that fits its size."""
        goal, crew = self.goal, self.crew
        sku_rank, picks = goal.space.rank[self.best.cells], goal.problem.orders.frequency * goal.space.free
        inside = [np.isin(sku_rank, ranks) for ranks in parts]
        lines = np.array([picks[skus].sum() for skus in inside])
        if allowance.over or not lines.any():
            return
        work = np.array(
            [allowance.sweep(count, skus.sum()) for count, skus in zip(lines, inside, strict=True)]
        )
        busy = np.flatnonzero(lines)
        spare_moves = self._spare_moves(lines)

        def work_through(
            lane: list[int], whole: Allowance, random: np.random.Generator
        ) -> list[_Outcome | None]:
            outcomes = []
            for turn, number in enumerate(lane):
                own = whole.take(work[number] / work[lane[turn:]].sum())
                if not own.over:
                    outcomes.append(
                        self._attempt(number, parts[number], spare_moves[number], job, own, random)
                    )
            return outcomes

        lanes = [busy[lane].tolist() for lane in share_out(work[busy], crew.lanes)]
        size = allowance.left if allowance.timed else allowance.left / len(lanes)
        futures = [
            crew.pool.submit(work_through, lane, allowance.piece(size), random)
            for lane, random in zip(lanes, crew.random.spawn(len(lanes)), strict=True)
        ]
        while wait(futures, _REPORT_SECONDS).not_done:
            crew.report(self.best)
        outcomes = [outcome for future in futures for outcome in future.result() if outcome]
        if outcomes and not self._going_price:
            self._going_price = outcomes[0].going_price
        self._adopt(outcomes)
        crew.report(self.best)

    def _spare_moves(self, lines: Ints) -> list[int | None]:
        """What is left of the budget, shared among the parts by their picks."""
        if self.goal.budget is None:
            return [None] * len(lines)
        spare = self.goal.budget - self.best.moves
        return np.diff(np.cumsum(lines) * spare // lines.sum(), prepend=0).tolist()

    def _attempt(
        self,
        number: int,
        ranks: Ints,
        spare_moves: int | None,
        job: Job,
        allowance: Allowance,
        random: np.random.Generator,
    ) -> _Outcome | None:
        part = Part(self.goal, self.best, ranks)
        part.terms.pressure[:], part.going_price = self._pressure, self._going_price
        if spare_moves is not None:
            part.terms.moves_left[0] = spare_moves
        before = part.distance
        job(part, allowance, random)
        if part.terms.moves_left[0] < 0:
            return None
        overload = round(self.goal.balance.overload(part.terms.load) - self.best.overload, 7)
        return _Outcome(
            number,
            (overload, part.distance - before),
            part.skus,
            part.sku_cells,
            part.terms.pressure,
            part.going_price,
        )

    def _adopt(self, outcomes: list[_Outcome]) -> None:
        """Take each part's best outcome. Parts of one zone or block can spoil each other; then take one."""
        gains: dict[int, _Outcome] = {}
        for outcome in sorted(outcomes, key=lambda outcome: outcome.change):
            if outcome.change < (0, -1e-7):
                gains.setdefault(outcome.part, outcome)
        chosen = list(gains.values())
        while chosen:
            cells = self.best.cells.copy()
            for outcome in chosen:
                cells[outcome.skus] = outcome.cells
            candidate = self.goal.judge(cells)
            if candidate.beats(self.best):
                self.best = candidate
                self._going_price = chosen[0].going_price
                self._pressure = np.mean([outcome.pressure for outcome in chosen], axis=0)
                return
            chosen = chosen[: len(chosen) // 2]
