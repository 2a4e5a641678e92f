"""What the tabs of charts have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QLabel, QWidget

from csas_gui.project.assumed import saving_withheld
from csas_gui.project.figures import Evaluation, Figures
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Latest
from csas_gui.ui.kit.charts import Chart
from csas_gui.ui.kit.widgets import captioned
from sim import InputError

WORKING = "Working out the figures…"


@dataclass(frozen=True)
class Shown:
    """A plan that a chart shows, by name."""

    name: str
    figures: Figures


class Page(QWidget):
    """A tab, which catches up with the document only while it is in sight.

    A subclass decides in `refresh` what to `compute` in the background, and draws that in `present`.
    """

    concerns = Change.FIGURES | Change.SELECTION

    def __init__(self, document: Document, *charts: Chart) -> None:
        super().__init__()
        self.document, self.charts = document, charts
        self._work = Latest(self, self.present, self._fail)
        self._behind = True
        document.began_measuring.connect(self.invalidate)

    def follow(self, change: Change) -> None:
        if Change.PROJECT in change:
            self.show_hint(WORKING)
        if change & self.concerns:
            self.invalidate()

    def invalidate(self) -> None:
        self._behind = not self.isVisible()
        if self._behind:
            self._work.drop()
        else:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._behind:
            self.show_hint(WORKING)
            self.invalidate()

    def refresh(self) -> None:
        raise NotImplementedError

    def compute(self, work: Callable[[], object]) -> None:
        self._work.request(lambda _: work())

    def present(self, result: Any) -> None:
        raise NotImplementedError

    def show_hint(self, hint: str) -> None:
        """Drop what is shown or under way. The first chart says why, and the others make room for it."""
        self._work.drop()
        for chart in self.charts:
            chart.show_hint(hint)
        self.show_only(1)

    def show_only(self, count: int) -> None:
        for index, chart in enumerate(self.charts):
            chart.setHidden(index >= count)

    def baseline(self) -> Shown | None:
        """The baseline; or None, after showing why there are no figures."""
        evaluation = self.document.evaluation
        if self.document.measuring:
            self.show_hint(WORKING)
            return None
        if evaluation.baseline is None or saving_withheld(evaluation.project):
            self.show_hint(evaluation.obstacle or saving_withheld(evaluation.project) or WORKING)
            return None
        return Shown(evaluation.baseline_name, evaluation.baseline)

    def selected(self) -> Shown | None:
        """The selected scenario, or else the baseline; or None, after showing why there are no figures."""
        baseline, scenario = self.baseline(), self.document.scenario
        if baseline is None or scenario is None:
            return baseline
        if figures := self.document.figures:
            return Shown(marked_name(self.document.evaluation, scenario.id), figures)
        if scenario.plan:
            self.show_hint(WORKING)
        elif self.document.runs.of(scenario.id):
            self.show_hint(f"{scenario.name} has no plan yet. This fills in when its run ends.")
        else:
            self.show_hint(f"{scenario.name} has no plan yet. Run it, or select another scenario below.")
        return None

    def choice(self, name: str, *options: str) -> tuple[QLabel, QComboBox]:
        """A labelled list of options that refreshes the page."""
        box = QComboBox()
        box.addItems(options)
        box.currentIndexChanged.connect(self.invalidate)
        return captioned(name, box, "muted")

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            self.show_hint("An unexpected error kept this from being drawn.")
            raise error
        self.show_hint(str(error))


def marked_name(evaluation: Evaluation, scenario_id: str) -> str:
    scenario = evaluation.project.scenario(scenario_id)
    return f"{scenario.name if scenario else ''}{' (out of date)' if scenario_id in evaluation.stale else ''}"
