"""Running solves, live, and the curves of the last ones that ended."""

from dataclasses import dataclass
from math import isclose
from time import monotonic

import numpy as np
from PySide6.QtCore import QTimer

from csas_gui.charts import Axis, BarChart, Bars, Line, LineChart, Reference
from csas_gui.compare.page import FREQUENCY_NAME, Page
from csas_gui.document.changes import Change
from csas_gui.document.document import Document
from csas_gui.document.run_queue import QueuedRun
from csas_gui.look.widgets import row
from csas_gui.project import wording
from csas_gui.project.scenario import Scenario
from sim import Layout, Plan
from solver import Progress

_MOST_CURVES = 8
_MOST_POINTS = 300
_MILLISECONDS_BETWEEN_FRAMES = 250
_FARTHEST_BASELINE = 1.2
"""A baseline that lies more times above the curves is left out, since it would press them flat."""


@dataclass(eq=False)
class _Curve:
    run: QueuedRun | None
    """None once it has ended."""
    trace: list[tuple[float, float]]
    ink: int
    ending: tuple[float, Plan] | None = None
    """When it ended and with what, until that plan has been measured."""


class ProgressPage(Page):
    """Out of sight it draws nothing, but still listens to the queue."""

    concerns = Change.FIGURES

    def __init__(self, document: Document) -> None:
        self.chart = LineChart(
            "Best plan so far",
            tip="The distance on the fitted orders. A method that does not search on distance, such as CSAS, "
            "shows one point when it ends.",
        )
        self.done = BarChart("Share done", tip="How far each running solve has come.")
        super().__init__(document, self.chart, self.done)
        self.done.sideways = True
        layout = row()
        layout.addWidget(self.chart, 2)
        layout.addWidget(self.done, 1)
        self.setLayout(layout)
        self._curves: dict[str, _Curve] = {}
        self._frame = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_FRAMES)
        self._frame.timeout.connect(self.invalidate)
        document.runs.progressed.connect(self._note_runs)
        document.runs.ended.connect(self._note_end)
        document.changed.connect(self._note_change)
        self._note_runs()

    def refresh(self) -> None:
        scenarios = [scenario for scenario in self.document.project.scenarios if scenario.id in self._curves]
        curves = [(scenario.name, self._curves[scenario.id]) for scenario in scenarios]
        running = [
            (name, curve.ink, curve.run.progress)
            for name, curve in curves
            if curve.run and curve.run.progress
        ]
        if lines := [_line(name, curve) for name, curve in curves if curve.trace]:
            self._show_curves(lines)
        elif running:
            self.show_hint("The distance shows here once a solve has a plan.")
        else:
            self.show_hint("Choose Optimize, or run a scenario below, to watch the distance fall.")
        self.show_only(2 if running else 1)
        if running:
            self._show_shares_done(running)

    def _show_curves(self, lines: list[Line]) -> None:
        evaluation = self.document.evaluation
        longest = float(np.concatenate([np.asarray(line.y, float) for line in lines]).max())
        references = []
        if evaluation.frequency:
            references.append(Reference(FREQUENCY_NAME, evaluation.frequency.fitted.total))
        if evaluation.baseline and evaluation.baseline.fitted.total <= _FARTHEST_BASELINE * longest:
            references.append(Reference(evaluation.baseline_name, evaluation.baseline.fitted.total, "text"))
        distance = Axis.length("Distance", self.document.project.unit, longest)
        self.chart.show_lines(lines, Axis("Time", " s"), distance, references=references, from_zero=False)

    def _show_shares_done(self, running: list[tuple[str, int, Progress]]) -> None:
        names, inks, reports = zip(*running, strict=True)
        waiting = len(self.document.runs) - len(self.document.runs.running())
        self.done.set_title(f"Share done, {wording.count(waiting)} waiting" if waiting else "Share done")
        self.done.show_bars(
            names,
            [Bars("", [report.fraction for report in reports], inks=inks)],
            Axis("", "%", 0.01, decimals=0),
            references=[Reference("", 1.0)],
            notes=[report.stage for report in reports],
        )

    def _note_runs(self) -> None:
        for run in self.document.runs.running():
            scenario, known = (
                self.document.project.scenario(run.scenario.id),
                self._curves.get(run.scenario.id),
            )
            if scenario and scenario.ticket == run.scenario.ticket and not (known and known.run is run):
                self._begin(run)
        if not self._frame.isActive():
            self._frame.start()

    def _begin(self, run: QueuedRun) -> None:
        self._curves.pop(run.scenario.id, None)
        ended = [scenario_id for scenario_id, curve in self._curves.items() if curve.run is None]
        if ended and len(self._curves) >= _MOST_CURVES:
            del self._curves[ended[0]]
        taken = {curve.ink for curve in self._curves.values()}
        self._curves[run.scenario.id] = _Curve(run, run.trace, min(set(range(len(taken) + 1)) - taken))

    def _note_end(self, _layout: Layout, finished: Scenario) -> None:
        curve = self._curves.get(finished.id)
        if curve and curve.run and curve.run.scenario.ticket == finished.ticket:
            landed = self.document.project.scenario(finished.id)
            if landed and landed.plan and not finished.error:
                curve.ending = monotonic() - curve.run.began, landed.plan
            curve.run = None

    def _note_change(self, change: Change) -> None:
        if change & (Change.ORDERS | Change.LAYOUT):  # Distances from before cannot be set beside new ones.
            self._curves = {key: curve for key, curve in self._curves.items() if curve.run}
        for scenario_id, curve in self._curves.items():
            figures = self.document.evaluation.of(scenario_id)
            if curve.ending and figures and figures.plan == curve.ending[1]:
                # Reports that come fast are dropped, and the last may have been one of them.
                if not curve.trace or not isclose(curve.trace[-1][1], figures.fitted.total):
                    curve.trace = [*curve.trace, (curve.ending[0], figures.fitted.total)]
                curve.ending = None
                self._frame.start()


def _line(name: str, curve: _Curve) -> Line:
    kept = np.unique(np.linspace(0, len(curve.trace) - 1, _MOST_POINTS).round().astype(int))
    seconds, distances = np.array([curve.trace[index] for index in kept]).T
    return Line(name, seconds, distances, curve.ink)
