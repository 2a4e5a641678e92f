"""The one place where PuLP's models are handed to HiGHS."""

import math
import threading
import time
from collections.abc import Callable, Mapping
from concurrent import futures
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp

MAX_NODES = 2**31 - 1
POLL_SECONDS = 0.05
GRACE_SECONDS = 0.2
"""How long HiGHS gets to stop. In some phases it takes no notice, and is then left to end by itself."""


@dataclass(frozen=True, eq=False)
class MilpResult:
    values: Mapping[str, float]
    """A feasible solution by variable name, or nothing if none was found."""
    objective: float
    bound: float
    """No solution has a lower objective."""
    proven: bool

    def is_set(self, binary: Any) -> bool:
        return self.values.get(binary.name, 0.0) > 0.5


def minimize(
    lp: Any,
    *,
    start: Mapping[Any, float] | None = None,
    seconds: float = math.inf,
    nodes: int | None = None,
    cancel: threading.Event | None = None,
    on_wait: Callable[[], None] = lambda: None,
) -> MilpResult:
    """Solve a model that has integer variables. Without `seconds`, the outcome repeats exactly.

    `start` gives some variables' values in a known solution. `on_wait` is called now and then,
    on the caller's thread.
    """
    if lp.sense != pulp.LpMinimize:
        raise ValueError("Negate the objective: warm starts are not to be trusted when maximizing.")
    deadline = time.perf_counter() + seconds
    solver = _Highs(start or {}, deadline, MAX_NODES if nodes is None else min(nodes, MAX_NODES))

    def must_stop() -> bool:
        return time.perf_counter() >= deadline or (cancel is not None and cancel.is_set())

    if must_stop():
        return solver.outcome(lp)
    pool = futures.ThreadPoolExecutor(1, "highs")
    solving = pool.submit(solver.actualSolve, lp)
    try:
        while not futures.wait([solving], POLL_SECONDS).done and not must_stop():
            on_wait()
    finally:
        solver.interrupted.set()
        pool.shutdown(wait=False)
    if futures.wait([solving], GRACE_SECONDS).done:
        solving.result()
    return solver.outcome(lp)


class _Highs(pulp.HiGHS):
    """Adds a warm start and an interrupt, and keeps solutions as they come, in case HiGHS is slow to stop."""

    def __init__(self, start: Mapping[Any, float], deadline: float, nodes: int) -> None:
        # Strong branching and restarts cost more than they save on this project's models.
        lean = {"mip_pscost_minreliable": 0, "mip_allow_restart": False}
        super().__init__(msg=False, gapRel=0.0, threads=1, mip_max_nodes=nodes, **lean)
        self.interrupted = threading.Event()
        self._start, self._deadline = start, deadline
        self._best: tuple[float, list[float]] = math.inf, []
        self._bound, self._proven = -math.inf, False

    def outcome(self, lp: Any) -> MilpResult:
        """PuLP calls an interrupted solve optimal, so neither its status nor its values are used."""
        proven, bound, (objective, columns) = self._proven, self._bound, self._best
        names = [variable.name for variable in lp.variables()] if columns else []
        constant = lp.objective.constant  # HiGHS never sees it.
        values = dict(zip(names, columns, strict=True))
        return MilpResult(values, objective + constant, min(bound, objective) + constant, proven)

    def callSolver(self, lp: Any) -> None:
        highs = lp.solverModel
        if self.interrupted.is_set():
            return
        if self._start:
            columns = np.array([variable.index for variable in self._start], np.int32)
            highs.setSolution(len(columns), columns, np.array(list(self._start.values()), float))
        highs.setOptionValue("time_limit", max(self._deadline - time.perf_counter(), 0.0))
        highs.cbMipInterrupt.subscribe(self._on_interrupt_check)
        highs.cbMipImprovingSolution.subscribe(self._on_solution)
        highs.run()
        highs.clearCallbacks()

        info = highs.getInfo()
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            self._best = info.objective_function_value, list(highs.getSolution().col_value)
            optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            if optimal or info.mip_node_count > 0:
                self._bound = info.objective_function_value if optimal else info.mip_dual_bound
            self._proven = optimal

    def findSolutionValues(self, lp: Any) -> tuple[int, int]:
        """Spares PuLP the copying of values that `outcome` does not read."""
        return pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound

    def _on_interrupt_check(self, event: Any) -> None:
        self._bound = event.data_out.mip_dual_bound
        event.data_in.user_interrupt = self.interrupted.is_set()

    def _on_solution(self, event: Any) -> None:
        self._best = event.data_out.objective_function_value, list(event.data_out.mip_solution)
