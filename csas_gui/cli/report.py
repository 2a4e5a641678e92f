"""`csas report`: the scenarios of a saved project, side by side."""

from argparse import Namespace
from typing import Any

from csas_gui.cli.inputs import check_outputs
from csas_gui.cli.solving import expected_record, print_savings
from csas_gui.cli.terminal import print_json
from csas_gui.files.project_file import open_project
from csas_gui.files.results import write_comparison
from csas_gui.project.assumed import saving_withheld
from csas_gui.project.figures import Evaluation, evaluate
from csas_gui.project.scenario import Scenario
from sim import InputError


def run(options: Namespace) -> None:
    check_outputs([options.out], [options.project])
    evaluation = evaluate(open_project(options.project))
    if evaluation.baseline is None:
        raise InputError(f"{options.project} has no figures to report. {evaluation.obstacle}")
    if options.out:
        write_comparison(evaluation.project, options.out)
    if options.json:
        baseline = {"name": evaluation.baseline_name, "distance": evaluation.baseline.fitted.total}
        scenarios = [_record(evaluation, scenario) for scenario in evaluation.project.scenarios]
        print_json({"baseline": baseline, "scenarios": scenarios})
    else:
        print_savings(evaluation, evaluation.project.scenarios)


def _record(evaluation: Evaluation, scenario: Scenario) -> dict[str, Any]:
    figures = evaluation.of(scenario.id)
    shown = None if saving_withheld(evaluation.project) else figures
    return {
        "name": scenario.name,
        "method": scenario.method.name,
        "stale": scenario.id in evaluation.stale,
        "error": scenario.error,
        "distance": figures and figures.fitted.total,
        "saving": shown and shown.fitted_saving,
        "recent_distance": figures and figures.recent_total,
        "recent_saving": shown and shown.recent_saving,
        "moves": figures and figures.moves,
        "expected": figures and expected_record(evaluation.project, figures.expected),
    }
