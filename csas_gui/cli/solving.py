"""Running a scenario in a terminal, and printing what it saves."""

import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any

from csas_gui.cli.terminal import ProgressBar, print_table, tell
from csas_gui.project.assumed import saving_withheld
from csas_gui.project.expected import Expected
from csas_gui.project.figures import Evaluation, Figures
from csas_gui.project.project import Project
from csas_gui.project.running import run_on_earlier_orders, run_scenario
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import FOOTING_TAGS, FOOTINGS, METRES_PER, MISSING, count, saving, saving_range

_POLL_SECONDS = 0.1


@contextmanager
def ctrl_c_held() -> Iterator[threading.Event]:
    """Ctrl+C only sets the event: KeyboardInterrupt could strike between any two lines and lose the plan."""
    pressed = threading.Event()
    usual = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, usual)


def run_interruptibly(
    project: Project, scenario: Scenario, cancel: threading.Event, every_order: bool = False
) -> Scenario:
    """Solve in a thread, so that Ctrl+C reaches this one at once and keeps the best plan so far."""
    run = run_scenario if every_order else run_on_earlier_orders
    with ProgressBar() as bar, ThreadPoolExecutor(1) as pool:
        solving = pool.submit(run, project, scenario, on_progress=bar.show, cancel=cancel)
        while not solving.done():
            wait([solving], _POLL_SECONDS)
    finished = solving.result()
    if cancel.is_set():
        tell("Stopped early: this is the best plan so far.")
    return finished


def tell_remarks(evaluation: Evaluation, scenario: Scenario) -> None:
    if scenario.outcome:
        for note in scenario.outcome.notes:
            tell(note)
        if not saving_withheld(evaluation.project) and (standing := evaluation.against_yardstick(scenario)):
            tell(standing)
        for warning in (*scenario.outcome.warnings, *evaluation.cautions(evaluation.scenarios[scenario.id])):
            tell(f"Warning: {warning}")


def print_savings(evaluation: Evaluation, scenarios: Sequence[Scenario]) -> None:
    """What the savings rest on, then a row for each baseline and each of the scenarios that has a plan."""
    project, withheld = evaluation.project, saving_withheld(evaluation.project)
    plans = [
        (evaluation.baseline_name, evaluation.baseline),
        (evaluation.yardstick_name, evaluation.frequency),
    ]
    for scenario in scenarios:
        name = f"{scenario.name} (out of date)" if scenario.id in evaluation.stale else scenario.name
        plans.append((name, evaluation.of(scenario.id)))
    held_back = len(project.recent) > 0

    def cells(figures: Figures) -> list[str]:
        expected, is_baseline = figures.expected, figures is evaluation.baseline
        shown = is_baseline or (evaluation.covers_baseline(figures) and not withheld)
        walked = (
            f"{expected.after.metres / METRES_PER[project.unit]:,.0f} {project.unit}" if shown else MISSING
        )
        if is_baseline or withheld:
            return [walked, count(figures.moves), MISSING, ""]
        doubt = f", {FOOTING_TAGS[expected.footing]}" if held_back and not expected.unseen else ""
        return [walked, count(figures.moves), saving(expected) + doubt, saving_range(expected)]

    tested = "Measured on the latest orders, by plans that were made without them."
    print(withheld or (tested if held_back else FOOTINGS["untested"]), end="\n\n")
    heading = ["", "Walking", "Moves", "Saving", "Range"]
    print_table([heading, *([name, *cells(figures)] for name, figures in plans if figures)])


def expected_record(project: Project, expected: Expected) -> dict[str, Any] | None:
    """The expected saving as JSON values. None while no saving may be shown."""
    if saving_withheld(project):
        return None
    spread = expected.spread
    return {
        "measure": expected.measure,
        "saving": expected.share,
        "unseen": expected.unseen,
        "low": spread and spread.low,
        "high": spread and spread.high,
        "hours_per_year": expected.hours_a_year,
        "money_per_year": expected.money_a_year,
    }
