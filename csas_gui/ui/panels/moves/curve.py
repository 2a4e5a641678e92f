"""Saving against moves. A click on a point plans that many moves."""

from functools import partial

from PySide6.QtWidgets import QSpinBox, QStackedLayout, QWidget

from csas_gui.project.assumed import saving_withheld
from csas_gui.project.basis import basis_of
from csas_gui.project.payback import days_in_words
from csas_gui.project.wording import duration
from csas_gui.project.worklist import obstacle
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts import Axis, Line, LineChart
from csas_gui.ui.kit.notice import Notice, labelled
from csas_gui.ui.kit.widgets import STRETCH, button, column, framed, label, row
from csas_gui.ui.panels.moves.advice import plan_within
from csas_gui.ui.panels.moves.budgets import BudgetPlan, Search
from sim import InputError
from solver import Stop
from solver.run import Run

_DEFAULT_SECONDS = 30
_CURVES_KEPT = 4
_INVITATION = (
    "A few moves often give most of the saving. Search for the best plan within each of a range of move "
    "budgets, under the selected scenario's rules, and see where more moves stop paying."
)


class CurveTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._task: Task | None = None
        self._basis = ""
        self._curves: dict[str, list[BudgetPlan]] = {}
        """By the basis of their search, so that undo and another selection bring a curve back."""

        self.notice = Notice("&Draw the curve", self._start, self._cancel)
        self.chart = LineChart(
            "Saving against moves",
            tip="Each point is a plan of its own: the best found within so many moves.",
        )
        self.chart.clickable = True
        self.chart.clicked.connect(self._choose)
        self._card = framed(column(self.chart, margin=spacing.SMALL), "card")
        self._pages = QStackedLayout()
        self._pages.addWidget(self.notice)
        self._pages.addWidget(self._card)
        self.seconds = QSpinBox(minimum=1, maximum=3600, value=_DEFAULT_SECONDS, suffix=" s")
        self.again = button("Search &again", self._start, "optimize", tip="Draw the curve afresh")
        self._hint = label("Click a point to plan that many moves.", "muted")
        time = labelled("&Search for", self.seconds, "For all budgets together. Longer finds better plans.")
        bar = row(time, self.again, STRETCH, self._hint)
        self.setLayout(whole := column(self._pages, bar, margin=spacing.MEDIUM))
        whole.setStretchFactor(self._pages, 1)

    @property
    def budgets(self) -> list[BudgetPlan]:
        return self._curves.get(self._basis, [])

    def refresh(self) -> None:
        project = self._document.project
        basis = basis_of(project, self._search.scenario())
        if basis != self._basis:
            self.stop()
            self._basis = basis
        if self._task:
            return
        reason = obstacle(project, None) if project.current is None else saving_withheld(project)
        self._turn_to(self._card if self.budgets and not reason else self.notice)
        if reason:
            self.notice.say(reason)
        elif self.budgets:
            self._draw()
        else:
            self.notice.say(_INVITATION, can_start=True)

    def stop(self) -> None:
        if self._task:
            self._task.abandon()
        self._task = None

    @property
    def _search(self) -> Search:
        return Search.like(self._document.scenario)

    def _turn_to(self, page: QWidget) -> None:
        self._pages.setCurrentWidget(page)
        for part in (self.again, self._hint):
            part.setVisible(page is self._card)

    def _start(self) -> None:
        work = partial(self._search.budgets, self._document.project)
        stop = Stop(self.seconds.value())
        self._turn_to(self.notice)
        self.notice.wait("Preparing")
        self._task = Task(
            self,
            lambda task: work(Run(stop, on_progress=task.report, cancel=task.cancel)),
            self._take,
            self._fail,
            self.notice.advance,
        )

    def _cancel(self) -> None:
        """The points found so far are shown."""
        if self._task:
            self._task.cancel.set()

    def _take(self, budgets: list[BudgetPlan]) -> None:
        cancelled = self._task is not None and self._task.cancel.is_set()
        self._task = None
        budgets = [budget for budget in budgets if budget.moves]
        if budgets:
            self._curves = dict([*self._curves.items(), (self._basis, budgets)][-_CURVES_KEPT:])
        self.refresh()
        if not self.budgets and not cancelled:
            self.notice.say("No move was found that saves anything.", can_start=True)

    def _fail(self, error: Exception) -> None:
        self._task = None
        self.notice.say(str(error), can_start=True)
        if not isinstance(error, InputError):
            raise error

    def _draw(self) -> None:
        budgets, project, scenario = self.budgets, self._document.project, self._document.scenario
        moves = [0, *(budget.moves for budget in budgets)]
        shares = [0.0, *(budget.expected.share for budget in budgets)]
        notes = ["Today's plan", *(self._cost_of(budget) for budget in budgets)]
        name = "On unseen orders" if len(project.recent) else "On the orders planned for"
        limit = scenario.rules.max_moves if scenario else 0
        self.chart.show_lines(
            [Line(name, moves, shares, "accent", dots=True, notes=notes)],
            Axis.count("Moves"),
            Axis.percent(f"{budgets[0].expected.measure.capitalize()} saved {name.lower()}"),
            selected=(0, moves.index(limit)) if limit is not None and limit in moves else None,
        )

    def _cost_of(self, budget: BudgetPlan) -> str:
        seconds = self._document.project.handling.seconds_for(budget.moves)
        days = budget.expected.payback_days(seconds)
        return f"{duration(seconds)} of work" + (
            "" if days is None else f", paid back in {days_in_words(days)}"
        )

    def _choose(self, _line: int, point: int) -> None:
        if point:  # The first is today's plan.
            plan_within(self._document, self.budgets[point - 1].moves)
