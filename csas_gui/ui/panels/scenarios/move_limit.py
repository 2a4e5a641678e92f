"""The field beside Optimize that says how many SKUs a plan may move."""

import re
from functools import partial

from PySide6.QtCore import QRegularExpression, Qt, Signal
from PySide6.QtGui import QKeyEvent, QRegularExpressionValidator, QWheelEvent
from PySide6.QtWidgets import QComboBox, QToolTip

from csas_gui.project.assumed import saving_withheld
from csas_gui.project.move_record import Worklist
from csas_gui.project.payback import Payback
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import count
from csas_gui.project.worklist import worklist_of
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.document.waiting import wait_for
from csas_gui.ui.kit.widgets import plain_tip

_NO_LIMIT = "No move limit"
_SUGGEST = "Suggest one…"
_USUAL_LIMITS = (10, 20, 30, 50, 100, 200, 500)


class MoveLimit(QComboBox):
    """Choose a number or type one. An opened project starts with the limit of its selected scenario."""

    said = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._document = document
        self.setAccessibleName("Move limit")
        self.setCompleter(None)  # type: ignore[arg-type]
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setValidator(QRegularExpressionValidator(QRegularExpression(r"\D*[\d,. ]{0,9}\D*"), self))
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(_NO_LIMIT + "00000"))
        self.setMaxVisibleItems(len(_USUAL_LIMITS) + 2)
        self.addItems([_NO_LIMIT, *(count(usual, "move") for usual in _USUAL_LIMITS), _SUGGEST])
        if field := self.lineEdit():
            field.editingFinished.connect(self._tidy)
        self.textActivated.connect(self._take_choice)
        document.changed.connect(self._follow)
        self._follow(Change.PROJECT)

    @property
    def limit(self) -> int | None:
        digits = re.sub(r"\D", "", self.currentText())
        return int(digits) if digits and self.isEnabled() else None

    def show_limit(self, limit: int | None) -> None:
        self.setEditText(_NO_LIMIT if limit is None else count(limit, "move"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A digit typed into a finished text, such as '30 moves', starts a new number."""
        if event.text().isdecimal() and any(map(str.isalpha, self.currentText())):
            self.clearEditText()
        super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _take_choice(self, text: str) -> None:
        self._tidy()
        if text == _SUGGEST:
            outcome = self._suggest()
            QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), plain_tip(outcome), self)
            self.said.emit(outcome)

    def _suggest(self) -> str:
        """Set the limit beyond which the selected scenario's moves do not pay back, and say so."""
        project, scenario = self._document.project, self._document.scenario
        if withheld := saving_withheld(project):
            return withheld
        if scenario is None or scenario.plan is None:
            return "Optimize with no limit first. The suggestion comes from that plan's moves."
        worklist = wait_for(self, "Weighing the moves…", partial(_worklist, project, scenario))
        if worklist is None:
            return ""
        payback, period = Payback(project, worklist), f"{project.handling.payback_days:g} working days"
        batches = payback.batches_that_pay()
        if batches is None:
            return "Payback needs days: orders with dates, or the orders a day under Edit > Shift settings."
        if not (limit := payback.skus_moved(batches)):
            return f"No move of {scenario.name} pays back within {period}. The move list sets that period."
        self.show_limit(limit)
        return f"The first {count(limit, 'move')} of {scenario.name} are worth doing within {period}."

    def _tidy(self) -> None:
        self.show_limit(self.limit)

    def _follow(self, change: Change) -> None:
        known, scenario = self._document.project.current is not None, self._document.scenario
        self.setEnabled(known)
        tip = "The most SKUs that Optimize may move. Choose a number, or type one."
        self.setToolTip(plain_tip(tip if known else "Moves are counted from today's locations. Import them."))
        if change & Change.PROJECT or not known:
            self.show_limit(scenario.rules.max_moves if scenario and known else None)


def _worklist(project: Project, scenario: Scenario, task: Task) -> Worklist:
    return worklist_of(project, scenario, lambda progress: task.report(progress.fraction), task.cancel)
