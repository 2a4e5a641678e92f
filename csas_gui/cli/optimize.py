"""`csas optimize`: make a plan, and write it with its move list."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from csas_gui.cli.flags import reading_options
from csas_gui.cli.inputs import check_outputs, load, tell_idle_flags, with_flags
from csas_gui.cli.solving import ctrl_c_held, expected_record, print_savings, run_interruptibly, tell_remarks
from csas_gui.cli.terminal import ProgressBar, print_json, tell
from csas_gui.files.loading.load import Sources
from csas_gui.files.project_file import open_project, save_project
from csas_gui.files.results import write_moves, write_plan
from csas_gui.files.results.sheets import check_suffix
from csas_gui.project.assumed import saving_withheld
from csas_gui.project.figures import Evaluation, evaluate
from csas_gui.project.method_kinds import method_title
from csas_gui.project.project import History, Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.ticking import with_list_issued
from csas_gui.project.wording import labour_split
from csas_gui.project.worklist import worklist_of
from sim import InputError, Trips
from sim.faults import check_layout
from solver import Distance, Rules, Stop
from solver.methods import method_named

_TABLES = ("recent", "current", "pinned", "skus")


def run(options: Namespace) -> None:
    scenario = _scenario(options)
    for table in filter(None, (options.out, options.moves_out)):
        check_suffix(table)
    project = _from_project(options) if options.project else _from_files(options)
    if options.moves_out and project.current is None:
        remedy = "import the locations into the project" if options.project else "give --current"
        raise InputError(f"A move list needs today's plan: {remedy}.")
    scenario = replace(scenario, name=project.free_name(scenario.name))

    with ctrl_c_held() as pressed:  # Until the plan is safe, since people press it more than once.
        scenario = run_interruptibly(project, scenario, pressed, every_order=bool(options.project))
        project = replace(project.with_scenario(scenario), selected=scenario.id)
        evaluation = evaluate(replace(project, scenarios=(scenario,)))
        plan = evaluation.scenarios[scenario.id].plan
        if options.out:
            write_plan(project, plan, options.out)
        if options.save_project:
            save_project(project, options.save_project)
    if options.moves_out:
        _issue_moves(options, project, scenario)

    tell_remarks(evaluation, scenario)
    if options.json:
        print_json({"method": options.method} | _record(evaluation, scenario))
        return
    print_savings(evaluation, [scenario])
    expected = evaluation.scenarios[scenario.id].expected
    if expected.measure == "labour" and not saving_withheld(project):
        print(f"\n{labour_split(expected).replace('→', 'to')}.")
    if options.out:
        print(f"\nThe plan is in {options.out}.")


def _issue_moves(options: Namespace, project: Project, scenario: Scenario) -> None:
    """A saved project keeps the list, so that an update can tick off its steps."""
    with ProgressBar() as bar:
        worklist = worklist_of(project, scenario, bar.show)
    write_moves(project, worklist, options.moves_out)
    if options.save_project:
        with ctrl_c_held():
            save_project(with_list_issued(project, worklist), options.save_project)
    tell(f"The move list: {worklist.work_in_words.rstrip('.')}.")
    for warning in worklist.warnings:
        tell(f"Warning: {warning}")


def _from_files(options: Namespace) -> Project:
    if missing := [f"--{name}" for name in ("layout", "orders", "out") if not getattr(options, name)]:
        raise InputError(f"Give {' and '.join(missing)}, or a --project. See `csas optimize --help`.")
    tables = {name: getattr(options, name) for name in _TABLES}
    check_outputs(
        [options.out, options.moves_out, options.save_project],
        [options.layout, *options.orders, *tables.values()],
    )
    return load(
        options, Sources(options.layout, tuple(options.orders), reading=reading_options(options), **tables)
    )


def _from_project(options: Namespace) -> Project:
    if given := [f"--{name}" for name in ("layout", "orders", *_TABLES) if getattr(options, name)]:
        raise InputError(
            f"--project holds all the inputs, so leave out {' and '.join(given)}. "
            "`csas update` brings new files into a project."
        )
    # Only the project may be saved over itself.
    check_outputs([options.out, options.moves_out], [options.project, options.save_project])
    check_outputs([options.save_project], [])
    project = with_flags(options, open_project(options.project))
    check_layout(project.layout)
    tell_idle_flags(options, project.picking)
    return project


def _scenario(options: Namespace) -> Scenario:
    method = method_named(options.method)
    if isinstance(method, Distance):
        method = Distance("auto" if options.half_life is None else options.half_life)
    elif isinstance(options.half_life, float):
        raise InputError(f"The {method.name} method cannot weigh orders by age. Use the distance method.")
    rules = Rules(not options.ignore_blocks, options.max_moves, options.balance, options.objective or "auto")
    return Scenario(method_title(method), method, rules, Stop(options.seconds, options.steps), options.seed)


def _record(evaluation: Evaluation, scenario: Scenario) -> dict[str, Any]:
    project, outcome, figures = evaluation.project, scenario.outcome, evaluation.scenarios[scenario.id]
    assert outcome is not None
    planned = evaluation
    if outcome.every_order and len(project.recent):  # The plain keys are of the orders that it was made from.
        whole = project.history.whole
        planned = evaluate(replace(project, history=History.split(whole, len(whole))))
    own = planned.scenarios[scenario.id]
    today, tested_today = (each.baseline if project.current else None for each in (planned, evaluation))
    has_saving = today is not None and not saving_withheld(project)

    def labour(trips: Trips | None) -> float | None:
        return None if trips is None else project.labour(trips).seconds

    return {
        "distance": own.fitted.total,
        "baseline_distance": today and today.fitted.total,
        "frequency_distance": planned.frequency and planned.frequency.fitted.total,
        "saving": own.fitted_saving if has_saving else None,
        "recent_distance": figures.recent_total,
        "recent_baseline_distance": tested_today and tested_today.recent_total,
        "recent_frequency_distance": evaluation.frequency and evaluation.frequency.recent_total,
        "recent_saving": figures.recent_saving if has_saving else None,
        "labour_seconds": labour(own.fitted),
        "baseline_labour_seconds": today and labour(today.fitted),
        "recent_labour_seconds": labour(figures.recent),
        "recent_baseline_labour_seconds": tested_today and labour(tested_today.recent),
        "expected": expected_record(project, figures.expected) if has_saving else None,
        "moves": figures.moves,
        "seconds": outcome.seconds,
        "proven": outcome.proven,
        "cancelled": outcome.cancelled,
        "notes": outcome.notes,
        "warnings": [*outcome.warnings, *evaluation.cautions(figures)],
        "details": dict(outcome.details),
    }
