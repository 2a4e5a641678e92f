"""Running solves, live, and the curves of the last ones that ended."""

import numpy as np
from PySide6.QtCore import QTimer

from csas_gui.project import wording
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.run_queue import Trace
from csas_gui.ui.kit.charts import Axis, BarChart, Bars, Line, LineChart, Reference
from csas_gui.ui.kit.widgets import row
from csas_gui.ui.workspaces.compare.page import Page
from solver import Progress

_MOST_CURVES = 8
_MOST_POINTS = 300
_MILLISECONDS_BETWEEN_FRAMES = 250
_FARTHEST_BASELINE = 1.2
"""A baseline that lies more times above the curves is left out, since it would press them flat."""


class ProgressPage(Page):
    concerns = Change.FIGURES

    def __init__(self, document: Document) -> None:
        self.chart = LineChart(
            "Walking of the best plan so far",
            tip="The distance on the earlier orders. A method that does not search on distance, such as "
            "CSAS, shows one point when it ends.",
        )
        self.done = BarChart("Share done", tip="How far each running search has come.")
        super().__init__(document, self.chart, self.done)
        self.done.sideways = True
        layout = row()
        layout.addWidget(self.chart, 2)
        layout.addWidget(self.done, 1)
        self.setLayout(layout)
        self._frame = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_FRAMES)
        self._frame.timeout.connect(self.invalidate)
        document.runs.progressed.connect(self._ask_for_frame)

    def refresh(self) -> None:
        project, runs = self.document.project, self.document.runs
        # Distances on another floor, other orders or another way of picking cannot be set beside these.
        traces = [
            (scenario, trace)
            for scenario in project.scenarios
            if (trace := runs.traces.get(scenario.id))
            and (trace.project.layout, trace.project.history) == (project.layout, project.history)
            and trace.project.picking == project.picking
        ]
        traces.sort(key=lambda pair: pair[1].number)
        running = [
            (scenario.name, _ink(trace), run.progress)
            for scenario, trace in traces
            if (run := runs.of(scenario.id)) and run.progress
        ]
        if lines := [_line(scenario.name, trace) for scenario, trace in traces if trace.points][
            -_MOST_CURVES:
        ]:
            self._show_curves(lines)
        elif running:
            self.show_hint("The distance shows here once a search has a plan.")
        else:
            self.show_hint("Choose Optimize, or run a scenario below, to watch the distance fall.")
        self.show_only(2 if running else 1)
        if running:
            self._show_shares_done(running)

    def _show_curves(self, lines: list[Line]) -> None:
        evaluation = self.document.evaluation
        longest = float(np.concatenate([np.asarray(line.y, float) for line in lines]).max())
        references = []
        # A plan for the least labour may well walk more than ABC slotting, and be the better one.
        if evaluation.frequency and evaluation.frequency.expected.measure == "walking":
            references.append(Reference(wording.ABC_NAME, evaluation.frequency.fitted.total))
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

    def _ask_for_frame(self) -> None:
        if not self._frame.isActive():
            self._frame.start()


def _ink(trace: Trace) -> int:
    return trace.number % _MOST_CURVES


def _line(name: str, trace: Trace) -> Line:
    kept = np.unique(np.linspace(0, len(trace.points) - 1, _MOST_POINTS).round().astype(int))
    seconds, distances = np.array([trace.points[index] for index in kept]).T
    return Line(name, seconds, distances, _ink(trace))
