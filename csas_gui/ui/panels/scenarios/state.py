"""Where a scenario stands, in a word and at length."""

from typing import Literal, NamedTuple

from csas_gui.project.scenario import Scenario
from csas_gui.ui.document.document import Document


class State(NamedTuple):
    word: str
    ink: Literal["text", "muted", "accent", "good", "caution", "bad"]
    explanation: str
    progress: float | None = None


def state_of(document: Document, scenario: Scenario) -> State:
    run, outcome = document.runs.of(scenario.id), scenario.outcome
    if run and run.progress:
        return State(
            f"Running {run.progress.fraction:.0%}", "accent", run.progress.stage, run.progress.fraction
        )
    if run:
        return State("Queued", "muted", "Waiting for a free processor core.")
    if scenario.error:
        return State(f"Failed: {scenario.error}", "bad", scenario.error)
    if outcome is None:
        return State("Not run", "muted", "Press Run to make this scenario's plan.")
    if scenario.id in document.stale:
        changed = "The project or the scenario's settings have changed since this plan was made."
        return State("Out of date", "caution", f"{changed} Run it again before anything is moved.")
    if document.measuring:
        return State("Measuring…", "muted", "The plan is made. Its figures are being worked out.")
    if fault := document.evaluation.faults.get(scenario.id):
        return State("Breaks a rule", "bad", f"{fault} Run it to mend that.")
    if outcome.edited:
        return State("Edited", "text", "The plan was changed by hand after its run.")
    account = " ".join((*outcome.warnings, *outcome.notes))
    if outcome.cancelled:
        return State("Stopped early", "caution", f"This is the best plan up to the stop. {account}")
    if outcome.warnings:
        return State("Done, with a caution", "caution", account)
    return State("Proven best" if outcome.proven else "Done", "good", account)
