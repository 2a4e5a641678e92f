"""Works on the subproblems of a plan side by side, and keeps what comes out better."""

from collections.abc import Callable
from concurrent.futures import Executor, wait
from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.costs.objective import Candidate, Objective
from solver.search.schedule.decomposition import share_out
from solver.search.subproblem import Subproblem
from solver.search.work_limit import WorkLimit

Job = Callable[[Subproblem, WorkLimit, np.random.Generator], None]

_REPORT_SECONDS = 0.2


@dataclass(frozen=True)
class Workers:
    """The threads of one run."""

    pool: Executor
    lanes: int
    """How many subproblems a round works on at once. It shapes the plan; the size of the pool does not."""
    random: np.random.Generator
    report: Callable[[Candidate], None]


@dataclass(frozen=True, eq=False)
class _SubproblemResult:
    subproblem: int
    change: tuple[float, float]
    """In overload, and in cost."""
    skus: Ints
    cells: Ints
    multiplier: Floats
    known_move_price: float


class Rounds:
    def __init__(self, objective: Objective, start: Candidate, workers: Workers) -> None:
        self.objective, self.best, self.workers = objective, start, workers
        self._multiplier, self._known_move_price = np.zeros(len(start.load)), 0.0

    def run(self, subproblems: list[Ints], job: Job, limit: WorkLimit) -> None:
        """Run a job on each subproblem, for a share of the limit that fits its size."""
        objective, workers = self.objective, self.workers
        sku_rank = objective.space.rank[self.best.cells]
        picks = objective.problem.orders.frequency * objective.space.free
        inside = [np.isin(sku_rank, ranks) for ranks in subproblems]
        lines = np.array([picks[skus].sum() for skus in inside])
        if limit.over or not lines.any():
            return
        work = np.array([limit.sweep(count, skus.sum()) for count, skus in zip(lines, inside, strict=True)])
        busy = np.flatnonzero(lines)
        spare_moves = self._spare_moves(lines)

        def work_through(
            lane: list[int], whole: WorkLimit, random: np.random.Generator
        ) -> list[_SubproblemResult | None]:
            results = []
            for turn, number in enumerate(lane):
                own = whole.take(work[number] / work[lane[turn:]].sum())
                if not own.over:
                    results.append(
                        self._attempt(number, subproblems[number], spare_moves[number], job, own, random)
                    )
            return results

        lanes = [busy[lane].tolist() for lane in share_out(work[busy], workers.lanes)]
        size = limit.left if limit.timed else limit.left / len(lanes)
        futures = [
            workers.pool.submit(work_through, lane, limit.piece(size), random)
            for lane, random in zip(lanes, workers.random.spawn(len(lanes)), strict=True)
        ]
        while wait(futures, _REPORT_SECONDS).not_done:
            workers.report(self.best)
        results = [result for future in futures for result in future.result() if result]
        if results and not self._known_move_price:
            self._known_move_price = results[0].known_move_price
        self._adopt(results)
        workers.report(self.best)

    def _spare_moves(self, lines: Ints) -> list[int | None]:
        """What is left of the budget, shared among the subproblems by their picks."""
        if self.objective.budget is None:
            return [None] * len(lines)
        spare = self.objective.budget - self.best.moves
        return np.diff(np.cumsum(lines) * spare // lines.sum(), prepend=0).tolist()

    def _attempt(
        self,
        number: int,
        ranks: Ints,
        spare_moves: int | None,
        job: Job,
        limit: WorkLimit,
        random: np.random.Generator,
    ) -> _SubproblemResult | None:
        subproblem = Subproblem(self.objective, self.best, ranks)
        subproblem.penalties.multiplier[:] = self._multiplier
        subproblem.known_move_price = self._known_move_price
        if spare_moves is not None:
            subproblem.penalties.moves_left[0] = spare_moves
        before = subproblem.cost
        job(subproblem, limit, random)
        if subproblem.penalties.moves_left[0] < 0:
            return None
        overload = round(self.objective.balance.overload(subproblem.penalties.load) - self.best.overload, 7)
        return _SubproblemResult(
            number,
            (overload, subproblem.cost - before),
            subproblem.skus,
            subproblem.sku_cells,
            subproblem.penalties.multiplier,
            subproblem.known_move_price,
        )

    def _adopt(self, results: list[_SubproblemResult]) -> None:
        """Adopt each subproblem's best result. They can spoil each other, and then fewer are tried."""
        gains: dict[int, _SubproblemResult] = {}
        for result in sorted(results, key=lambda result: result.change):
            if result.change < (0, -1e-7):
                gains.setdefault(result.subproblem, result)
        chosen = list(gains.values())
        while chosen:
            cells = self.best.cells.copy()
            for result in chosen:
                cells[result.skus] = result.cells
            candidate = self.objective.evaluate(cells)
            if candidate.beats(self.best):
                self.best = candidate
                self._known_move_price = chosen[0].known_move_price
                self._multiplier = np.mean([result.multiplier for result in chosen], axis=0)
                return
            chosen = chosen[: len(chosen) // 2]
