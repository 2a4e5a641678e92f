"""Running a scenario in a terminal, and printing what it saves."""

import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager

from csas_gui.cli.terminal import ProgressBar, print_table, tell
from csas_gui.project.figures import Evaluation, Figures
from csas_gui.project.project import Project
from csas_gui.project.running import run_scenario
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import METRES_PER, MISSING, count, percent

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


def run_interruptibly(project: Project, scenario: Scenario, cancel: threading.Event) -> Scenario:
    """Solve in a thread, so that Ctrl+C reaches this one at once and keeps the best plan so far."""
    with ProgressBar() as bar, ThreadPoolExecutor(1) as pool:
        solving = pool.submit(run_scenario, project, scenario, on_progress=bar.show, cancel=cancel)
        while not solving.done():
            wait([solving], _POLL_SECONDS)
    if cancel.is_set():
        tell("Stopped early: this is the best plan so far.")
    return solving.result()


def tell_remarks(evaluation: Evaluation, scenario: Scenario) -> None:
    if scenario.outcome:
        for note in scenario.outcome.notes:
            tell(note)
        for warning in (*scenario.outcome.warnings, *evaluation.cautions(evaluation.scenarios[scenario.id])):
            tell(f"Warning: {warning}")


def print_savings(evaluation: Evaluation) -> None:
    """A row for each baseline and each scenario that has a plan."""
    project = evaluation.project
    plans = [(evaluation.baseline_name, evaluation.baseline), ("Frequency storage", evaluation.frequency)]
    for scenario in project.scenarios:
        name = f"{scenario.name} (stale)" if scenario.id in evaluation.stale else scenario.name
        plans.append((name, evaluation.of(scenario.id)))

    def length(metres: float | None) -> str:
        return MISSING if metres is None else f"{metres / METRES_PER[project.unit]:,.0f} {project.unit}"

    def cells(figures: Figures) -> list[str]:
        return [
            length(figures.fitted.total),
            percent(figures.fitted_saving),
            length(figures.recent_total),
            percent(figures.recent_saving),
            count(figures.moves),
        ]

    heading = ["", "Fitted orders", "Saving", "Recent orders", "Saving", "Moves"]
    print_table([heading, *([name, *cells(figures)] for name, figures in plans if figures)])
