"""Running a scenario, and changing its plan afterwards.

A run makes two plans side by side: the one for the floor from every order, and a trial plan without the
latest orders. They share the time and the cores, so a run that is stopped early still has both.
"""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import replace
from functools import cache, partial

from csas_gui.project.basis import basis_of, is_stale
from csas_gui.project.by_hand import ByHand
from csas_gui.project.planning import left_out_warning, planning_problem
from csas_gui.project.project import Project
from csas_gui.project.scenario import Outcome, Scenario, Trial
from csas_gui.project.trial import trial_of, valid_trial
from sim import InputError, Plan
from solver import Exact, FindRatios, Problem, Progress, Result, Rules, Stop, solve
from solver.run import available_cores

_LINES_A_SECOND = 25_000
_LEAST_SECONDS, _MOST_SECONDS = 5, 180
_TIME_AFTER_TUNING = 0.25
"""Of the time for finding ratios, so much more is given to solving with them for the floor."""


class Problems:
    """What a project gives the solvers. Runs with the same rules get one Problem, and share its solves."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._build, self._lock = cache(partial(planning_problem, project)), threading.Lock()

    def for_floor(self, rules: Rules) -> Problem:
        with self._lock:
            return self._build(rules, self.project.history.whole)

    def for_trial(self, rules: Rules) -> Problem:
        with self._lock:
            return self._build(rules, self.project.fitted)


def usual_stop(project: Project) -> Stop:
    """About when the distance search has found all but the last few tenths of a percent, for both plans."""
    lines = project.fitted.lines + (project.history.whole.lines if len(project.recent) else 0)
    return Stop(min(max(round(lines / _LINES_A_SECOND), _LEAST_SECONDS), _MOST_SECONDS))


def run_scenario(
    project: Project,
    scenario: Scenario,
    *,
    problems: Problems | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    threads: int | None = None,
) -> Scenario:
    """The scenario with a plan made from every order. The distances reported are on the earlier ones."""
    problems, cancel = problems or Problems(project), cancel or threading.Event()
    cores, start, trial = threads or available_cores(), _start_of(scenario), valid_trial(project, scenario)
    problem, reports = problems.for_floor(scenario.rules), _Reports(on_progress)
    run = partial(solve, method=scenario.method, stop=scenario.stop, seed=scenario.seed, cancel=cancel)
    remarks = [left_out_warning(project, problem)]
    if not len(project.recent):
        result = run(problem, start=start, on_progress=on_progress, threads=cores)
    elif start and _changes_a_part(scenario):  # Like a change by hand, this keeps the trial that it has.
        result = run(problem, start=start, on_progress=reports.of_floor, threads=cores)
    elif isinstance(scenario.method, FindRatios):
        tried, result = _with_ratios_of_trial(problems, scenario, partial(run, threads=cores), reports)
        trial = trial_of(project, tried.plan, result.plan)
    else:
        trial_start = trial.plan if start and trial else None

        def run_trial() -> Result:
            earlier = problems.for_trial(scenario.rules)
            return run(earlier, start=trial_start, on_progress=reports.of_trial, threads=max(cores // 2, 1))

        with ThreadPoolExecutor(1) as pool:
            trying = pool.submit(copy_context().run, run_trial)  # So that an interrupt reaches it too.
            try:
                result = run(problem, start=start, on_progress=reports.of_floor, threads=cores - cores // 2)
            except BaseException:
                cancel.set()
                raise
        try:
            tried = trying.result()
        except InputError as error:
            trial = None
            remarks.append(f"No trial plan could be made without the latest orders. {error}")
        else:
            trial = trial_of(project, tried.plan, result.plan)
            result = replace(result, seconds=max(result.seconds, tried.seconds))
    result = replace(result, warnings=(*filter(None, remarks), *result.warnings))
    return _with_result(project, scenario, result, every_order=True, trial=trial)


def _with_ratios_of_trial(
    problems: Problems, scenario: Scenario, run: Callable[..., Result], reports: "_Reports"
) -> tuple[Result, Result]:
    """The trial, and the plan for the floor. Later trials reuse the ratios, so the trial tunes them."""
    tried = run(problems.for_trial(scenario.rules), on_progress=reports.of_trial)
    method, seconds = tried.found_method or scenario.method, scenario.stop.seconds
    stop = replace(scenario.stop, seconds=seconds and seconds * _TIME_AFTER_TUNING)
    result = run(problems.for_floor(scenario.rules), method=method, stop=stop, on_progress=reports.of_floor)
    notes = (*tried.notes[:1], *result.notes)  # The first says what the tuning gained.
    return tried, replace(result, found_method=method, notes=notes, seconds=tried.seconds + result.seconds)


def run_on_earlier_orders(
    project: Project,
    scenario: Scenario,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Scenario:
    """The scenario with one plan for `project.problem()`, which the latest orders only judge."""
    problem, method = project.problem(scenario.rules), scenario.method
    result = solve(problem, method, scenario.stop, seed=scenario.seed, on_progress=on_progress, cancel=cancel)
    return _with_result(project, scenario, result, every_order=False, trial=None)


def with_plan(project: Project, scenario: Scenario, plan: Plan, trial: Trial | None = None) -> Scenario:
    """The scenario with a ready plan as its fresh outcome. A copy of a plan takes that one's trial."""
    sources = (valid_trial(project, other) for other in project.scenarios if other.plan == plan)
    outcome = Outcome(plan, "", every_order=True, trial=trial or next(filter(None, sources), None))
    return as_fresh(project, replace(scenario, outcome=outcome, error=None))


def as_fresh(project: Project, scenario: Scenario) -> Scenario:
    """The scenario as if its plan had been made for the project as it is now."""
    if scenario.outcome is None:
        return scenario
    return replace(scenario, outcome=replace(scenario.outcome, basis=basis_of(project, scenario)))


def scenario_by_hand(project: Project, name: str, plan: Plan) -> Scenario:
    return with_plan(project, Scenario(project.free_name(name), ByHand()), plan)


def with_edited_plan(project: Project, scenario: Scenario, plan: Plan) -> Scenario:
    """The scenario after a change by hand. It stays as fresh or as stale as it was, but loses its notes."""
    old = scenario.outcome
    if old is None:
        return with_plan(project, scenario, plan)
    outcome = Outcome(
        plan,
        old.basis,
        old.seconds,
        edited=not isinstance(scenario.method, ByHand),
        every_order=old.every_order,
        trial=valid_trial(project, scenario),
        began_from=old.began_from,
    )
    return replace(scenario, outcome=outcome, error=None)


def with_current_plan(project: Project, current: Plan, towards: Scenario) -> Project:
    """Record moves that were made `towards` a scenario's plan. They do not make that scenario stale."""
    moved, outcome = project.with_current(current), towards.outcome
    if outcome is None or is_stale(project, towards):
        return moved
    # A move budget now counts from another plan, so plans are within it that the proof left out.
    outcome = replace(
        outcome,
        proven=outcome.proven and (towards.rules.max_moves is None or current == project.current),
        began_from=outcome.began_from or project.current,
    )
    return moved.with_scenario(as_fresh(moved, replace(towards, outcome=outcome)))


def _start_of(scenario: Scenario) -> Plan | None:
    """The plan to go on from: one that was changed by hand, or any for the methods that only improve."""
    edited = scenario.outcome is not None and scenario.outcome.edited
    return scenario.plan if edited or isinstance(scenario.method, ByHand | Exact) else None


def _changes_a_part(scenario: Scenario) -> bool:
    method = scenario.method
    return isinstance(method, ByHand) or (isinstance(method, Exact) and bool(method.skus or method.aisles))


def _with_result(
    project: Project, scenario: Scenario, result: Result, *, every_order: bool, trial: Trial | None
) -> Scenario:
    outcome = Outcome(
        result.plan.for_skus(project.skus),
        "",
        seconds=result.seconds,
        proven=result.proven,
        cancelled=result.cancelled,
        notes=result.notes,
        warnings=result.warnings,
        details=result.details,
        every_order=every_order,
        trial=trial,
    )
    method = result.found_method or scenario.method
    return as_fresh(project, replace(scenario, method=method, outcome=outcome, error=None))


class _Reports:
    """Two runs' progress as one: the slower one's stage, with the trial's distance."""

    def __init__(self, on_progress: Callable[[Progress], None] | None) -> None:
        self._on_progress, self._lock = on_progress, threading.Lock()
        self._latest: dict[str, Progress] = {}

    def of_floor(self, progress: Progress) -> None:
        self._pass_on("floor", replace(progress, distance=None))

    def of_trial(self, progress: Progress) -> None:
        self._pass_on("trial", progress)

    def _pass_on(self, run: str, progress: Progress) -> None:
        with self._lock:
            self._latest[run] = progress
            slower = min(self._latest.values(), key=lambda each: each.fraction)
            if self._on_progress:
                self._on_progress(replace(slower, distance=self._latest.get("trial", progress).distance))
