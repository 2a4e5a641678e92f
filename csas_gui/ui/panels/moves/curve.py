"""Saving against moves. A click on a point makes it a scenario."""

from functools import partial

from PySide6.QtWidgets import QSpinBox, QStackedLayout, QWidget

from csas_gui.project.basis import basis_of
from csas_gui.project.wording import duration
from csas_gui.project.worklist import obstacle
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts import Axis, Line, LineChart
from csas_gui.ui.kit.notice import Notice, labelled
from csas_gui.ui.kit.widgets import STRETCH, button, column, framed, label, row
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
        self._hint = label("Click a point to make it a scenario.", "muted")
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
        self._turn_to(self._card if self.budgets else self.notice)
        if project.current is None:
            self.notice.say(obstacle(project, None) or "")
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
            self.notice.say("No move was found that saves any walking.", can_start=True)

    def _fail(self, error: Exception) -> None:
        self._task = None
        self.notice.say(str(error), can_start=True)
        if not isinstance(error, InputError):
            raise error

    def _draw(self) -> None:
        budgets, project = self.budgets, self._document.project
        moves = [0, *(budget.moves for budget in budgets)]
        minutes = project.handling.minutes_per_move
        notes = ["The current plan", *(f"{duration(count * minutes * 60)} of work" for count in moves[1:])]
        fitted, recent = [b.fitted_saving for b in budgets], [b.recent_saving for b in budgets]
        lines = [Line("Fitted orders", moves, [0.0, *fitted], "accent", dots=True, notes=notes)]
        if len(project.recent):
            lines.append(Line("Recent orders", moves, [0.0, *recent], 1, dots=True, notes=notes))
        plans = [project.current, *(budget.plan.for_skus(project.skus) for budget in budgets)]
        shown = self._document.plan
        selected = (0, plans.index(shown)) if shown in plans else None
        self.chart.show_lines(lines, Axis.count("Moves"), Axis.percent("Walking saved"), selected=selected)

    def _choose(self, _line: int, point: int) -> None:
        """The first point is the current plan. A point that is a scenario already is only selected."""
        if not point:
            return
        project = self._document.project
        scenario = self._search.scenario_of(project, self.budgets[point - 1])
        same = (s for s in project.scenarios if (s.plan, s.rules) == (scenario.plan, scenario.rules))
        if existing := next(same, None):
            self._document.select(existing.id)
        else:
            self._document.add_scenario("Add scenario from the curve", scenario)
