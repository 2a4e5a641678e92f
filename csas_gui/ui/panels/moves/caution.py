"""What the planner must know before the move list goes to the floor."""

from PySide6.QtWidgets import QWidget

from csas_gui.project.move_check import REMEDY, STALE, StepFault, is_list_stale
from csas_gui.project.move_record import Worklist
from csas_gui.project.wording import count
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.widgets import button, label, row


class Caution(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.text = label("", "caution", wrap=True)
        tip = "Plan afresh from today's slotting. The moves that are done stay in the results."
        self.rerun = button("Run a&gain", self._rerun, "optimize", tip=tip)
        self.setLayout(line := row(self.text, self.rerun))
        line.setStretchFactor(self.text, 1)

    def show_for(self, worklist: Worklist, fault: StepFault | None) -> None:
        project, scenario, text = self._document.project, self._document.scenario, ""
        if fault:
            text = f"This list cannot be carried out. {fault} {REMEDY}"
        elif worklist.remaining and is_list_stale(project, worklist):
            text = f"{STALE} {REMEDY}"
        self.rerun.setVisible(bool(text))
        self.rerun.setEnabled(scenario is not None and not scenario.ticket)
        if not text and not worklist.number and (old := project.move_record.unfinished_before(worklist)):
            steps = count(sum(not step.done for step in old.steps), "step")
            text = (
                f"List {old.number} ({old.name}) has {steps} not ticked off. If the floor has done them, "
                "mark them or import today's locations, and plan again before you print."
            )
        self.text.setText(text)
        self.setVisible(bool(text))

    def _rerun(self) -> None:
        if scenario := self._document.scenario:
            self._document.run("Run again", [scenario])
