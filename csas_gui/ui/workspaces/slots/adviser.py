"""Keeps the answers about the shown plan ready, and works out the slow ones in the background."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from csas_gui.project.assumed import saving_withheld
from csas_gui.project.demand import Trends, affinity, closest_partners, trends
from csas_gui.project.project import History
from csas_gui.ui.document.tasks import Latest
from csas_gui.ui.workspaces.slots.effect import Effect, best_slots
from csas_gui.ui.workspaces.slots.shown import Shown
from sim import InputError
from sim.arrays import Floats, Ints
from sim.slots import NO_SLOT, slots_of
from sim.what_if import WhatIf

MOST_PARTNERS = 6


class Adviser(QObject):
    studied = Signal()
    """`trends` has arrived, and with it the partners."""
    answered = Signal()
    """`change` may now know what it did not."""
    advised = Signal()
    """`best_slots` or `seeking` is another."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.trends: Trends | None = None
        self.affinity: Floats = np.empty(0)
        """Of every SKU with the one in focus; empty if there is none."""
        self.partners: Ints = np.empty(0, int)
        self.seeking = False
        """Whether the planner wants the best slots shown."""
        self.best_slots: dict[int, Effect] | None = None
        """For the SKU in focus, best first, each with its effect. None until they are known."""
        self.obstacle = ""
        """Why no saving can be shown."""
        self._shown = Shown()
        self._sku: int | None = None
        self._what_if: WhatIf | None = None
        self._answers: dict[tuple[int, int], float] = {}
        self._surveyed: int | None = None
        self._survey: Floats | None = None
        self._surveying = Latest(self, self._take_survey)
        self._studying = Latest(self, self._take_trends)
        self._preparing = Latest(self, self._take_what_if, self._take_obstacle)
        self._answering = Latest(self, self._take_answer)
        self._searching = Latest(self, self._take_best_slots)

    def follow(self, shown: Shown, sku: int | None) -> None:
        before, self._shown, self._sku = self._shown, shown, sku
        project = shown.project
        if project.history is not before.project.history:
            self.trends = None
            self._studying.request(lambda _: _study(project.history))
        if _walk_of(shown) != _walk_of(before):
            self._what_if, self._answers, self.obstacle = None, {}, ""
            self._surveyed = self._survey = None
            self._surveying.drop()
            self._answering.drop()
            self._preparing.request(lambda _: _prepare(shown))
        self.focus_on(sku)

    def focus_on(self, sku: int | None) -> None:
        self._sku = sku
        self._find_partners()
        self._find_best_slots()

    def seek(self, seeking: bool) -> None:
        if seeking != self.seeking:
            self.seeking = seeking
            self._find_best_slots()

    def change(self, sku: int, slot: int) -> float | None:
        """The metres that a move adds, or None if that is not known yet."""
        what_if = self._what_if
        if what_if is not None and sku != self._surveyed:
            # A drag asks about slot after slot, so all of them are worked out while it begins.
            everywhere = np.ones(len(slots_of(self._shown.project.layout)), bool)
            self._surveyed, self._survey = sku, None
            self._surveying.request(lambda task: what_if.changes(sku, everywhere, task.cancel))
        if self._survey is not None and slot != NO_SLOT:
            return float(self._survey[slot])
        if what_if is not None and (sku, slot) not in self._answers:
            if what_if.is_quick(sku, slot):
                return what_if.change(sku, slot)
            self._answering.request(lambda _: {(sku, slot): what_if.change(sku, slot)})
        return self._answers.get((sku, slot))

    def _find_partners(self) -> None:
        self.affinity = np.empty(0)
        if self._sku is not None and self.trends is not None:
            self.affinity = affinity(self._shown.orders, self._sku)
        self.partners = closest_partners(self.affinity, MOST_PARTNERS)

    def _find_best_slots(self) -> None:
        shown, sku, what_if = self._shown, self._sku, self._what_if
        self.best_slots = None
        self._searching.drop()
        if self.seeking and sku is not None and what_if is not None:
            self._searching.request(lambda task: best_slots(shown, what_if, sku, task.cancel))
        self.advised.emit()

    def _take_trends(self, found: Trends) -> None:
        self.trends = found
        self._find_partners()
        self.studied.emit()

    def _take_what_if(self, what_if: WhatIf) -> None:
        self._what_if = what_if
        self._find_best_slots()
        self.answered.emit()

    def _take_obstacle(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self.obstacle = str(error)
        self.advised.emit()
        self.answered.emit()

    def _take_answer(self, answer: dict[tuple[int, int], float]) -> None:
        self._answers |= answer
        self.answered.emit()

    def _take_survey(self, changes: Floats) -> None:
        self._survey = changes
        self.answered.emit()

    def _take_best_slots(self, found: dict[int, Effect]) -> None:
        self.best_slots = found
        self.advised.emit()


def _walk_of(shown: Shown) -> tuple[object, ...]:
    """All that the answers in metres depend on."""
    project = shown.project
    picking = project.picking, project.shift.orders_per_day
    return project.layout, project.history, shown.plan, picking, saving_withheld(project)


def _study(history: History) -> Trends:
    _ = history.whole.by_sku  # Indexed here, so that the window never waits for it.
    return trends(history.whole)


def _prepare(shown: Shown) -> WhatIf:
    if reason := saving_withheld(shown.project):
        raise InputError(reason)
    what_if = WhatIf(shown.project.walk(shown.orders, shown.plan))
    what_if.prepare()
    return what_if
