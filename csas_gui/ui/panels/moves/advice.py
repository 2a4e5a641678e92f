"""How many moves are worth making, given the period in which a move should pay back."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QSpinBox, QWidget

from csas_gui.project.basis import is_stale
from csas_gui.project.move_check import is_list_stale
from csas_gui.project.payback import Payback
from csas_gui.project.wording import count
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.notice import labelled
from csas_gui.ui.kit.widgets import button, label, row
from csas_gui.ui.panels.moves.budgets import Search

_LONGEST_PERIOD = 9999


class Advice(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._moves = document, 0
        self.period = QSpinBox(minimum=1, maximum=_LONGEST_PERIOD, suffix=" days")
        self.period.setKeyboardTracking(False)
        self.period.valueChanged.connect(self._set_period)
        self.text = label("", wrap=True)
        tip = "A plan made for so many moves usually saves more than the first batches of a longer list."
        self.plan = button("", lambda: plan_within(document, self._moves), "optimize", tip=tip)
        period = labelled("A move should pa&y back within", self.period, "In working days.")
        self.setLayout(line := row(period, self.text, self.plan))
        line.setStretchFactor(self.text, 1)

    def show_payback(self, payback: Payback) -> None:
        with QSignalBlocker(self.period):
            self.period.setValue(round(min(payback.project.handling.payback_days, _LONGEST_PERIOD)))
        batches, worklist = payback.batches_that_pay(), payback.worklist
        self.setVisible(batches is not None and not is_list_stale(payback.project, worklist))
        is_part = batches is not None and 0 < batches < len(worklist.batches)
        self._moves = payback.skus_moved(batches or 0)
        later = worklist.steps[worklist.batch_starts[batches or 0] :]
        upkeep = " Later batches also place new SKUs or clear slots." * any(step.is_upkeep for step in later)
        if is_part and self._moves:
            self.text.setText(f"Suggested: {count(self._moves, 'move')}, up to batch {batches:,}.{upkeep}")
        elif batches == len(worklist.batches):
            self.text.setText("The whole list is worth doing.")
        else:
            self.text.setText(f"No move on this list pays back that soon.{upkeep}")
        self.plan.setText(f"Pl&an {count(self._moves, 'move')}")
        self.plan.setAccessibleName(f"Plan {count(self._moves, 'move')}")
        self.plan.setVisible(is_part and self._moves > 0 and not worklist.done_on)

    def _set_period(self, days: int) -> None:
        project, verb = self._document.project, "Change payback period"
        handling = replace(project.handling, payback_days=float(days))
        self._document.edit(verb, replace(project, handling=handling), gesture=verb)


def plan_within(document: Document, moves: int) -> None:
    """Run the selected scenario's search with a limit on moves, or select the scenario that has done so."""
    project = document.project
    wanted = Search.like(document.scenario).within(project, moves)
    for scenario in project.scenarios:
        is_alike = (scenario.method, scenario.rules) == (wanted.method, wanted.rules)
        if is_alike and (scenario.ticket or (scenario.outcome and not is_stale(project, scenario))):
            document.select(scenario.id)
            return
    document.run(f"Plan {count(moves, 'move')}", [wanted])
