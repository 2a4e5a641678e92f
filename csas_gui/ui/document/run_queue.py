"""Runs scenarios in the background, as many at a time as there are cores."""

import logging
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count
from time import monotonic

from PySide6.QtCore import QObject, Signal

from csas_gui.project.project import Project
from csas_gui.project.running import Problems, run_scenario
from csas_gui.project.scenario import Scenario
from csas_gui.ui.document.tasks import Task
from sim import InputError
from solver import Progress
from solver.run import available_cores

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Trace:
    """How a run's distance on the earlier orders fell."""

    project: Project
    number: int
    """How many runs began before this one."""
    points: list[tuple[float, float]]


@dataclass(eq=False)
class QueuedRun:
    scenario: Scenario
    problems: Problems
    progress: Progress | None = None
    """None while the run waits for its turn."""
    trace: list[tuple[float, float]] = field(default_factory=list)
    """Seconds since the start, and the best distance by then."""
    task: Task | None = None
    threads: int = 0
    began: float = 0.0


class RunQueue(QObject):
    progressed = Signal()
    """A run was queued, began, advanced or ended."""
    ended = Signal(object, object)
    """The layout that a run was given, and its scenario with an outcome or an error."""
    dropped = Signal(str)
    """The ticket of a run that was stopped before it began."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._runs: list[QueuedRun] = []
        self._numbers = count()
        self.traces: dict[str, Trace] = {}
        """Of each scenario's last run, ended or not, by scenario id."""

    def __len__(self) -> int:
        return len(self._runs)

    def of(self, scenario_id: str | None) -> QueuedRun | None:
        return next((run for run in reversed(self._runs) if run.scenario.id == scenario_id), None)

    def running(self) -> list[QueuedRun]:
        return [run for run in self._runs if run.task]

    def add(self, project: Project, scenarios: list[Scenario]) -> None:
        problems = Problems(project)
        self._runs += [QueuedRun(scenario, problems) for scenario in scenarios]
        self._advance()

    def cancel(self, scenario_ids: set[str] | None = None) -> None:
        """Stop some runs, or all. One that has begun still ends with its best plan so far."""
        self._cancel([run for run in self._runs if scenario_ids is None or run.scenario.id in scenario_ids])

    def keep_only(self, tickets: set[str]) -> None:
        """Stop the runs that no scenario waits for any more."""
        self._cancel([run for run in self._runs if run.scenario.ticket not in tickets])

    def _cancel(self, runs: list[QueuedRun]) -> None:
        for run in runs:
            if run.task:
                run.task.cancel.set()
            else:
                self._runs.remove(run)
        for run in runs:
            if run.task is None:
                self.dropped.emit(run.scenario.ticket)
        if runs:
            self._advance()

    def _advance(self) -> None:
        waiting = [run for run in self._runs if run.task is None]
        free = available_cores() - sum(run.threads for run in self._runs)
        for run in waiting[:free]:
            self._begin(run, threads=max(free // len(waiting), 1))
        self.progressed.emit()

    def _begin(self, run: QueuedRun, threads: int) -> None:
        scenario, problems = run.scenario, run.problems
        project = problems.project

        def work(task: Task) -> tuple[Scenario, float | None]:
            finished = run_scenario(
                project,
                scenario,
                problems=problems,
                on_progress=task.report,
                cancel=task.cancel,
                threads=threads,
            )
            outcome = finished.outcome
            traced = outcome and (outcome.trial.plan if outcome.trial else outcome.plan)
            return finished, project.walk(project.fitted, traced).total if traced else None

        self.traces[scenario.id] = Trace(project, next(self._numbers), run.trace)
        run.threads, run.began, run.progress = threads, monotonic(), Progress(0.0, "Starting")
        run.task = Task(
            self,
            work,
            partial(self._succeed, run),
            partial(self._fail, run),
            partial(self._note, run),
            winds_up=True,
        )

    def _note(self, run: QueuedRun, progress: Progress) -> None:
        run.progress = progress
        if progress.distance is not None:
            run.trace.append((monotonic() - run.began, progress.distance))
        self.progressed.emit()

    def _succeed(self, run: QueuedRun, result: tuple[Scenario, float | None]) -> None:
        finished, distance = result
        # Reports that come fast are dropped, and some methods make none.
        self._note(run, Progress(1.0, "Done", distance))
        self._end(run, finished)

    def _fail(self, run: QueuedRun, error: Exception) -> None:
        message = str(error)
        if not isinstance(error, InputError):
            _log.error("A run failed", exc_info=error)
            message = f"An unexpected error stopped the run; the log has the details. ({error!r})"
        self._end(run, replace(run.scenario, error=message))

    def _end(self, run: QueuedRun, finished: Scenario) -> None:
        self._runs.remove(run)
        self.ended.emit(run.problems.project.layout, finished)
        self._advance()
