"""The field beside Optimize that says how many SKUs a plan may move."""

import re

from PySide6.QtCore import QRegularExpression, Qt
from PySide6.QtGui import QRegularExpressionValidator, QWheelEvent
from PySide6.QtWidgets import QComboBox

from csas_gui.project.wording import count
from csas_gui.ui.document.changes import Change
from csas_gui.ui.document.document import Document
from csas_gui.ui.kit.widgets import plain_tip

_NO_LIMIT = "No move limit"
_USUAL_LIMITS = (10, 20, 30, 50, 100, 200, 500)


class MoveLimit(QComboBox):
    """Choose a number or type one. An opened project starts with the limit of its selected scenario."""

    def __init__(self, document: Document) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._document = document
        self.setAccessibleName("Move limit")
        self.setCompleter(None)  # type: ignore[arg-type]
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setValidator(QRegularExpressionValidator(QRegularExpression(r"\D*[\d,. ]{0,9}\D*"), self))
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(_NO_LIMIT + "00000"))
        self.setMaxVisibleItems(len(_USUAL_LIMITS) + 2)
        self._offer(None)
        if field := self.lineEdit():
            field.editingFinished.connect(self._tidy)
        self.activated.connect(self._tidy)
        document.changed.connect(self._follow)
        self._follow(Change.PROJECT)

    @property
    def limit(self) -> int | None:
        digits = re.sub(r"\D", "", self.currentText())
        return int(digits) if digits and self.isEnabled() else None

    def show_limit(self, limit: int | None) -> None:
        self.setEditText(_NO_LIMIT if limit is None else count(limit, "move"))

    def showPopup(self) -> None:
        self._offer(self._suggestion())
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _suggestion(self) -> int | None:
        return None

    def _offer(self, suggested: int | None) -> None:
        limit = self.limit
        self.clear()
        self.addItem(_NO_LIMIT)
        if suggested:
            self.addItem(f"{count(suggested, 'move')} (suggested)")
        self.addItems([count(usual, "move") for usual in _USUAL_LIMITS])
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0))
        self.show_limit(limit)

    def _tidy(self) -> None:
        self.show_limit(self.limit)

    def _follow(self, change: Change) -> None:
        known, scenario = self._document.project.current is not None, self._document.scenario
        self.setEnabled(known)
        tip = "The most SKUs that Optimize may move. Choose a number, or type one."
        self.setToolTip(plain_tip(tip if known else "Moves are counted from today's locations. Import them."))
        if change & Change.PROJECT or not known:
            self.show_limit(scenario.rules.max_moves if scenario and known else None)
