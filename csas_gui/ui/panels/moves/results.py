"""What each round of moves has achieved, against what was expected of it."""

from datetime import date

from PySide6.QtCore import QDate, QSignalBlocker
from PySide6.QtWidgets import QDateEdit, QStackedLayout, QWidget

from csas_gui.files.results.rounds import METHOD, TITLES, remarks_on, round_row, signed_duration
from csas_gui.project.achieved import Results, doubt_about, results_of
from csas_gui.project.assumed import only_walking_takes_time
from csas_gui.project.expected import measure_of
from csas_gui.project.move_record import Worklist
from csas_gui.project.project import Project
from csas_gui.project.ticking import with_round_dated
from csas_gui.project.wording import MISSING, count, duration, less_or_more
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.charts import Axis, BarChart, Bars, Pale
from csas_gui.ui.kit.notice import Notice, labelled
from csas_gui.ui.kit.widgets import STRETCH, column, framed, label, row
from csas_gui.ui.panels.moves.summary import Card
from csas_gui.ui.panels.moves.tables import Heading, Row, RowsView
from sim import InputError
from sim.shift_figures import HOUR

_NAME_WIDTH = 200
_NOTHING_DONE = (
    "No moves are done yet. Mark batches as done in the move list, or import newer locations. "
    "The orders that follow then show here what the moves have saved."
)
_HEADINGS = (
    Heading(TITLES.done, "The first and the last day of the round's moves."),
    Heading(TITLES.name, "Its number on the move sheet, and its scenario."),
    Heading(TITLES.moves, "Those that are done.", True),
    Heading(TITLES.orders, "Up to the next round. The plan was made from none of them.", True),
    Heading(TITLES.expected, "What was expected of these moves when their list was made.", True),
    Heading(TITLES.achieved, "Against the slotting from just before this round, on the same orders.", True),
    Heading(TITLES.time_saved, "On those orders.", True),
)


class ResultsTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._task: Task | None = None
        self._asked_for: tuple[object, ...] | None = None
        self.results = Results()

        self.notice = Notice("Measure the results", self._start, self._cancel)
        self.achieved = Card("Achieved so far", "Against the slotting from before the first round.")
        self.saved = Card(
            "Time saved", "On all orders since the first round, against the slotting before it."
        )
        self.spent = Card("Time spent moving", "The moves that are done × minutes per move.")
        self.rounds = RowsView("Rounds of moves", _HEADINGS)
        self.rounds.widen_first_columns(_NAME_WIDTH, 2)
        self.rounds.selectionModel().currentRowChanged.connect(self._show_day)
        self.chart = BarChart("Expected and achieved saving, by round")
        self.chart.clicked.connect(self.rounds.selectRow)
        self.doubt = label("", "caution", wrap=True)
        self.remarks = label("", "muted", wrap=True)
        self.day = QDateEdit()
        self.day.setCalendarPopup(True)
        self.day.setDisplayFormat("yyyy-MM-dd")
        self.day.setKeyboardTracking(False)
        self.day.dateChanged.connect(self._set_day)
        dating = labelled("The selected round was &done on", self.day, "Orders count from this day on.")
        self._content = QWidget()
        cards = row(self.achieved, self.saved, self.spent)
        chart = framed(column(self.chart, margin=spacing.SMALL), "card")
        self._content.setLayout(
            content := column(cards, self.doubt, chart, self.rounds, self.remarks, row(dating, STRETCH))
        )
        content.setStretchFactor(chart, 3)
        content.setStretchFactor(self.rounds, 2)
        self._pages = QStackedLayout()
        self._pages.addWidget(self.notice)
        self._pages.addWidget(self._content)
        self.setLayout(column(self._pages, margin=spacing.MEDIUM))

    def refresh(self) -> None:
        if not self._document.project.move_record.rounds:
            self.stop()
            self.results = Results()
            self._say(_NOTHING_DONE)
        elif self._asked_for != _inputs(self._document.project):
            self._start()

    def stop(self) -> None:
        if self._task:
            self._task.abandon()
        self._task = self._asked_for = None

    def _start(self) -> None:
        project = self._document.project
        self.stop()
        self._asked_for = _inputs(project)
        self.notice.wait("Walking the orders since the moves")
        self._task = Task(self, lambda task: results_of(project, task.advance), self._show, self._fail)

    def _cancel(self) -> None:
        if self._task:
            self._task.abandon()
        self._say("The results were not measured.", can_start=True)

    def _fail(self, error: Exception) -> None:
        self._say(str(error))
        if not isinstance(error, InputError):
            raise error

    def _say(self, text: str, *, can_start: bool = False) -> None:
        self._pages.setCurrentWidget(self.notice)
        self.notice.say(text, can_start=can_start)

    def _show(self, results: Results) -> None:
        project, self.results = self._document.project, results
        self._pages.setCurrentWidget(self._content)
        self._show_totals(project)
        rows = [Row(round_row(project, result)) for result in results.rounds]
        self.rounds.rows.show_rows(len(rows), rows.__getitem__)
        self.chart.show_bars(
            [f"List {result.worklist.number}" for result in results.rounds],
            [
                Bars(TITLES.expected, [result.expected for result in results.rounds], Pale("accent")),
                Bars(TITLES.achieved, [result.achieved for result in results.rounds]),
            ],
            Axis.percent(f"{measure_of(project).capitalize()} saved"),
        )
        self.doubt.setText(doubt := doubt_about(*results.rounds))
        self.doubt.setVisible(bool(doubt))
        self.remarks.setText(" ".join([METHOD, *remarks_on(project, results)]))
        if not self.rounds.currentIndex().isValid():
            self.rounds.selectRow(len(rows) - 1)
        self._show_day()

    def _show_totals(self, project: Project) -> None:
        results, wage = self.results, project.shift.wage
        spent = project.handling.seconds_for(results.moves)
        rounds = count(len(results.rounds), "round")
        self.spent.show_figure(duration(spent), f"{count(results.moves, 'move')} in {rounds}")
        if results.share is None:
            for card in (self.achieved, self.saved):
                card.show_figure(MISSING, "not measured yet")
            return
        share = less_or_more(results.share, measure_of(project))
        self.achieved.show_figure(
            share,
            "if the moves were made and kept"
            if results.is_in_doubt
            else "than in the slotting before the first round",
        )
        saved = results.seconds_saved
        details = ["the moves have paid back" if saved >= spent else "the moves have not paid back yet"]
        if results.is_in_doubt:
            details = ["if the moves were made and kept"]
        if wage is not None:
            details.append(f"{saved / HOUR * wage:z,.0f} in wages")
        elif only_walking_takes_time(project):
            details.append("walking only")
        self.saved.show_figure(signed_duration(saved), "; ".join(details))

    @property
    def _selected(self) -> Worklist | None:
        """From the record as it is now, since the results lag behind an edit."""
        place, rounds = self.rounds.currentIndex().row(), self.results.rounds
        number = rounds[place].worklist.number if 0 <= place < len(rounds) else None
        return next(
            (kept for kept in self._document.project.move_record.rounds if kept.number == number), None
        )

    def _show_day(self) -> None:
        if (worklist := self._selected) and worklist.done_on:
            day = worklist.done_on[1]
            with QSignalBlocker(self.day):
                self.day.setDate(QDate(day.year, day.month, day.day))

    def _set_day(self, day: QDate) -> None:
        if worklist := self._selected:
            dated = with_round_dated(
                self._document.project, worklist, date(day.year(), day.month(), day.day())
            )
            self._document.edit("Change the day of moves", dated, gesture=worklist.number)


def _inputs(project: Project) -> tuple[object, ...]:
    floor = project.layout, project.current, project.sku_sizes, project.assumed
    return *floor, project.move_record, project.history, project.picking, project.shift, project.handling
