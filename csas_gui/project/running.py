"""Running a scenario, and changing its plan afterwards."""

import threading
from collections.abc import Callable
from dataclasses import replace

from csas_gui.project.basis import basis_of, is_stale
from csas_gui.project.by_hand import ByHand
from csas_gui.project.project import Project
from csas_gui.project.scenario import Outcome, Scenario
from sim import Plan
from solver import Problem, Progress, Stop, solve

_IMPROVING_KINDS = ("by-hand", "exact")
"""These methods go on from the plan that their scenario has."""

_LINES_A_SECOND = 25_000
_LEAST_SECONDS, _MOST_SECONDS = 5, 120


def usual_stop(project: Project) -> Stop:
    """About when the distance search has found all but the last few tenths of a percent."""
    return Stop(min(max(round(project.fitted.lines / _LINES_A_SECOND), _LEAST_SECONDS), _MOST_SECONDS))


def run_scenario(
    project: Project,
    scenario: Scenario,
    *,
    problem: Problem | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    threads: int | None = None,
) -> Scenario:
    """The scenario with a new outcome. Runs that are handed the same `problem` share their solves."""
    edited = scenario.outcome is not None and scenario.outcome.edited
    result = solve(
        problem or project.problem(scenario.rules),
        scenario.method,
        scenario.stop,
        seed=scenario.seed,
        start=scenario.plan if edited or scenario.method.kind in _IMPROVING_KINDS else None,
        on_progress=on_progress,
        cancel=cancel,
        threads=threads,
    )
    scenario = replace(scenario, method=result.found_method or scenario.method)
    outcome = Outcome(
        result.plan.for_skus(project.skus),
        basis_of(project, scenario),
        seconds=result.seconds,
        proven=result.proven,
        cancelled=result.cancelled,
        notes=result.notes,
        warnings=result.warnings,
        details=result.details,
    )
    return replace(scenario, outcome=outcome, error=None)


def with_plan(project: Project, scenario: Scenario, plan: Plan) -> Scenario:
    """The scenario with a ready plan as its fresh outcome."""
    return replace(scenario, outcome=Outcome(plan, basis_of(project, scenario)), error=None)


def scenario_by_hand(project: Project, name: str, plan: Plan) -> Scenario:
    return with_plan(project, Scenario(project.free_name(name), ByHand()), plan)


def with_edited_plan(project: Project, scenario: Scenario, plan: Plan) -> Scenario:
    """The scenario after a change by hand. What its run said of the old plan no longer holds."""
    if scenario.outcome is None or isinstance(scenario.method, ByHand):
        return with_plan(project, scenario, plan)
    outcome = Outcome(plan, scenario.outcome.basis, scenario.outcome.seconds, edited=True)
    return replace(scenario, outcome=outcome, error=None)


def with_current_plan(project: Project, current: Plan, towards: Scenario) -> Project:
    """Record moves that were made `towards` a scenario's plan. They do not make that scenario stale."""
    moved = replace(project, current=current)
    if towards.outcome is None or is_stale(project, towards):
        return moved
    return moved.with_scenario(
        replace(towards, outcome=replace(towards.outcome, basis=basis_of(moved, towards)))
    )
