"""`csas optimize`: make a plan, and write it with its move list."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from csas_gui.cli.flags import reading_options
from csas_gui.cli.inputs import check_outputs, load, settings_from
from csas_gui.cli.solving import ctrl_c_held, print_savings, run_interruptibly, tell_remarks
from csas_gui.cli.terminal import ProgressBar, print_json, tell
from csas_gui.files.loading.load import Sources
from csas_gui.files.project_file import save_project
from csas_gui.files.results import write_moves, write_plan
from csas_gui.files.results.sheets import check_suffix
from csas_gui.project.figures import Evaluation, evaluate
from csas_gui.project.method_kinds import method_title
from csas_gui.project.project import Handling
from csas_gui.project.scenario import Scenario
from csas_gui.project.worklist import moves_between
from sim import InputError, Trips
from solver import Distance, Rules, Stop
from solver.methods import method_named


def run(options: Namespace) -> None:
    scenario, handling = _scenario(options), settings_from(options, Handling)
    others = {name: getattr(options, name) for name in ("recent", "current", "pinned", "skus")}
    for table in filter(None, (options.out, options.moves_out)):
        check_suffix(table)
    check_outputs(
        [options.out, options.moves_out, options.save_project],
        [options.layout, *options.orders, *others.values()],
    )
    sources = Sources(options.layout, tuple(options.orders), reading=reading_options(options), **others)
    project = replace(load(options, sources), handling=handling)
    if options.moves_out and project.current is None:
        raise InputError("A move list needs today's plan: give --current.")

    with ctrl_c_held() as pressed:  # Until the plan is safe, since people press it more than once.
        scenario = run_interruptibly(project, scenario, pressed)
        project = project.with_scenario(scenario)
        evaluation = evaluate(project)
        plan = evaluation.scenarios[scenario.id].plan
        write_plan(project, plan, options.out)
        if options.save_project:
            save_project(project, options.save_project)
    if options.moves_out and project.current:
        with ProgressBar() as bar:
            moves = moves_between(project, project.current, plan, bar.show)
        write_moves(project, moves, options.moves_out)
        for warning in moves.warnings:
            tell(f"Warning: {warning}")

    tell_remarks(evaluation, scenario)
    if options.json:
        print_json({"method": options.method} | _record(evaluation, scenario))
    else:
        print_savings(evaluation)
        print(f"\nThe plan is in {options.out}.")


def _scenario(options: Namespace) -> Scenario:
    method = method_named(options.method)
    if isinstance(method, Distance):
        method = Distance("auto" if options.half_life is None else options.half_life)
    elif isinstance(options.half_life, float):
        raise InputError(f"The {method.name} method cannot weigh orders by age. Use the distance method.")
    rules = Rules(not options.ignore_blocks, options.max_moves, options.balance, options.objective or "auto")
    return Scenario(method_title(method), method, rules, Stop(options.seconds, options.steps), options.seed)


def _record(evaluation: Evaluation, scenario: Scenario) -> dict[str, Any]:
    figures, outcome = evaluation.scenarios[scenario.id], scenario.outcome
    today = evaluation.baseline if evaluation.project.current else None
    frequency = evaluation.frequency
    assert outcome is not None

    def labour(trips: Trips | None) -> float | None:
        return None if trips is None else evaluation.project.labour(trips).seconds

    return {
        "distance": figures.fitted.total,
        "baseline_distance": today.fitted.total if today else None,
        "frequency_distance": frequency.fitted.total if frequency else None,
        "saving": figures.fitted_saving if today else None,
        "recent_distance": figures.recent_total,
        "recent_baseline_distance": today.recent_total if today else None,
        "recent_frequency_distance": frequency.recent_total if frequency else None,
        "recent_saving": figures.recent_saving if today else None,
        "labour_seconds": labour(figures.fitted),
        "baseline_labour_seconds": labour(today.fitted) if today else None,
        "recent_labour_seconds": labour(figures.recent),
        "recent_baseline_labour_seconds": labour(today.recent) if today else None,
        "moves": figures.moves,
        "seconds": outcome.seconds,
        "proven": outcome.proven,
        "cancelled": outcome.cancelled,
        "notes": outcome.notes,
        "warnings": [*outcome.warnings, *evaluation.cautions(figures)],
        "details": dict(outcome.details),
    }
