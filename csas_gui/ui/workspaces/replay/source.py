"""Keeps a study of the document's selected plan up to date, off the window's thread."""

from PySide6.QtCore import QObject, Signal

from csas_gui.project.assumed import saving_withheld
from csas_gui.project.figures import baseline_name
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Latest, Task
from csas_gui.ui.workspaces.replay.study import NamedPlan, Study
from sim import InputError
from sim.shift_figures import HOUR
from sim.traffic import Traffic, traffic

_WORKING = "Simulating the shift…"
_NO_PROPOSAL = "Optimize, or select a scenario that has its plan, to see its pickers beside these."
_NO_DAYS = (
    "These orders have no dates, so they make one long day. Set “Orders a day” in the shift settings (S)."
)


class Source(QObject):
    """A study holds all that it needs, so the last one plays on while the next is worked out."""

    changed = Signal()
    traffic_counted = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.study: Study | None = None
        self.notice = ""
        """Why there is no study, or what would make it more telling."""
        self.recent = False
        self._inputs: object = None
        self._maps: list[Traffic] = []
        self._counting_for: Study | None = None
        self._simulating = Latest(self, self._take_study, self._take_error)
        self._counting = Latest(self, self._take_maps)

    def reset(self) -> None:
        self.recent, self._inputs = False, None
        self._show(None, _WORKING)

    def follow(self) -> None:
        """Simulate afresh if anything that the study rests on has changed."""
        document, project = self._document, self._document.project
        self.recent = self.recent and len(project.recent) > 0
        orders, plans = project.recent if self.recent else project.fitted, self._plans()
        if not plans or not len(orders):
            self._inputs = None
            self._simulating.drop()
            self._show(None, (document.evaluation.obstacle if document.evaluated else None) or _WORKING)
            return
        inputs = project.layout, orders, project.shift, plans, project.picking
        if inputs != self._inputs:
            self._inputs = inputs
            self._simulating.request(lambda _: Study.of(*inputs))

    def traffic(self) -> list[Traffic]:
        """A map for each side. If they are yet to be counted this is empty, and `traffic_counted` follows."""
        study = self.study
        if study and self._counting_for is not study:
            self._counting_for = study

            def count(task: Task) -> list[Traffic]:
                return [traffic(side.shift.trips, task.stop_if_cancelled) for side in study.sides]

            self._counting.request(count)
        return self._maps

    def _plans(self) -> list[NamedPlan]:
        baseline, scenario = self._document.baseline_plan, self._document.scenario
        if baseline is None:
            return []
        proposal = [(scenario.name, scenario.plan)] if scenario and scenario.plan else []
        if saving_withheld(self._document.project):
            proposal = []
        return [(baseline_name(self._document.project), baseline), *proposal]

    def _show(self, study: Study | None, notice: str) -> None:
        self.study, self.notice, self._maps, self._counting_for = study, notice, [], None
        self._counting.drop()
        self.changed.emit()

    def _take_study(self, study: Study) -> None:
        shift = study.shift
        endless = not shift.has_real_days and shift.day_seconds[0] > shift.settings.shift_hours * HOUR
        alone = saving_withheld(self._document.project) or _NO_PROPOSAL
        self._show(study, alone if len(study.sides) < 2 else _NO_DAYS if endless else "")

    def _take_error(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self._show(None, str(error))

    def _take_maps(self, maps: list[Traffic]) -> None:
        self._maps = maps
        self.traffic_counted.emit()
