"""The batches of a move list, the steps of the selected one, and marking them as done."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QSignalBlocker
from PySide6.QtGui import QKeySequence, QShortcut, QStatusTipEvent
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QMenu,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QStackedLayout,
    QWidget,
)

from csas_gui.files.results.moves import instruction
from csas_gui.project.move_check import StepFault, first_fault
from csas_gui.project.move_record import Worklist
from csas_gui.project.payback import Payback
from csas_gui.project.project import Handling
from csas_gui.project.ticking import with_batches_done, with_batches_open, with_list_closed
from csas_gui.project.wording import count, percent
from csas_gui.project.worklist import inputs_of, known_worklist, obstacle, worklist_of
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.notice import Notice, labelled
from csas_gui.ui.kit.widgets import button, column, label, plain_tip, row, show_error
from csas_gui.ui.panels.moves.advice import Advice
from csas_gui.ui.panels.moves.caution import Caution
from csas_gui.ui.panels.moves.summary import Summary
from csas_gui.ui.panels.moves.tables import Heading, Row, RowsView
from csas_gui.ui.panels.reports.actions import Exports
from sim import InputError
from solver.moves import MIN_BATCH_SIZE

_LARGEST_BATCH = 100_000
_WIDEST_COLUMN = 190
_BATCH_HEADINGS = (
    Heading("Batch", "After any batch every SKU is in a slot, so work can stop.", True),
    Heading("Moves", "A SKU that waits at the staging spot counts once.", True),
    Heading("Saving so far", "The expected saving if work stops after this batch.", True),
    Heading(
        "Pays back in",
        "This batch's own work ÷ the time that it saves a day. A batch can beat an earlier one that frees "
        "its slots.",
        True,
    ),
)
_STEP_HEADINGS = (
    Heading("Step", "Carry them out in this order."),
    Heading("SKU", "What to move."),
    Heading("Name", "From the SKU details."),
    Heading("From", "Where it lies. Staging is a cart or a spare place that holds one SKU."),
    Heading("To", "Always empty by then."),
    Heading("Note", "What is special about the step."),
)


class BatchesTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._task: Task | None = None
        self._asked_for: tuple[object, ...] | None = None
        self.worklist: Worklist | None = None
        self._fault: StepFault | None = None

        self.summary, self.notice = Summary(), Notice("Work out the moves", self._start, self._cancel)
        self.advice = Advice(document)
        self.work = label("", wrap=True)
        self.caution = Caution(document)
        self.batches, self.steps = RowsView("Batches", _BATCH_HEADINGS), RowsView("Steps", _STEP_HEADINGS)
        self.batches.selectionModel().currentRowChanged.connect(self._show_batch)
        self._steps_title = label("", "heading")
        tables = row(
            column(label("Batches, in the order of work", "heading"), self.batches, gap=spacing.TINY),
            column(self._steps_title, self.steps, gap=spacing.TINY),
            gap=spacing.MEDIUM,
        )
        tables.setStretch(0, 4)
        tables.setStretch(1, 5)
        self._list = QWidget()
        content = column(self.summary, self.work, self.caution, tables, self.advice)
        self._list.setLayout(content)
        content.setStretchFactor(tables, 1)
        self._pages = QStackedLayout()
        self._pages.addWidget(self.notice)
        self._pages.addWidget(self._list)
        self.setLayout(whole := column(self._pages, self._build_bar(), margin=spacing.MEDIUM))
        whole.setStretchFactor(self._pages, 1)

    def refresh(self) -> None:
        project, scenario = self._document.project, self._document.scenario
        self._show_handling(project.handling)
        reason = obstacle(project, scenario)
        if reason or scenario is None:
            self.stop()
            self._show_nothing()
            self.notice.say(reason or "")
        elif known := known_worklist(project, scenario):
            self.stop()
            self._show(known)
        elif self._asked_for != inputs_of(project, scenario):
            self._start()

    def stop(self) -> None:
        if self._task:
            self._task.abandon()
        self._task = self._asked_for = None

    def event(self, event: QEvent) -> bool:
        """This window has no status bar to tell that an export is written."""
        if isinstance(event, QStatusTipEvent):
            self.status.setText(event.tip())
            self.status.setToolTip(plain_tip(event.tip()))
            return True
        return super().event(event)

    def _build_bar(self) -> QWidget:
        self.batch_size = QSpinBox(minimum=MIN_BATCH_SIZE, maximum=_LARGEST_BATCH)
        self.minutes = QDoubleSpinBox(minimum=0.1, maximum=600, decimals=1)
        for field in (self.batch_size, self.minutes):
            field.setKeyboardTracking(False)
        self.batch_size.valueChanged.connect(self._set_batch_size)
        self.minutes.valueChanged.connect(self._set_minutes)
        exports = Exports(self._document, self)
        self.export = QPushButton(icon("export"), "&Export", autoDefault=False)
        self.export.setAccessibleName("Export")
        self.export.setToolTip("Save the batches that are left, as a table or as a sheet for the floor")
        self.export.setMenu(menu := QMenu(self))
        menu.addActions([exports.moves, exports.move_sheet, exports.print_some])
        self.print = button(
            "&Print…", exports.print_sheet.trigger, "print", tip=exports.print_sheet.statusTip(), primary=True
        )
        self.mark = button("&Mark as done", self._mark, "check")
        self.mark.setToolTip("Changes today's plan to match the floor. Undo takes it back.")
        QShortcut(QKeySequence.StandardKey.Print, self, self.print.click)
        self.status = label("", "muted")
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        bar = QWidget()
        size_tip = "The most moves in one batch. A change starts a new list from the current plan."
        bar.setLayout(
            line := row(
                labelled("&Batch size", self.batch_size, size_tip),
                labelled(
                    "Mi&nutes per move", self.minutes, "To empty a slot and fill another, with the walk."
                ),
                self.status,
                self.mark,
                self.export,
                self.print,
            )
        )
        line.setStretchFactor(self.status, 1)
        return bar

    def _start(self) -> None:
        project, scenario = self._document.project, self._document.scenario
        if scenario is None:
            return
        self.stop()
        self._show_nothing()
        self.notice.wait("Working out the moves")
        self._asked_for = inputs_of(project, scenario)
        self._task = Task(
            self,
            lambda task: worklist_of(project, scenario, task.report, task.cancel),
            self._take,
            self._fail,
            self.notice.advance,
        )

    def _take(self, worklist: Worklist) -> None:
        """A list that was printed meanwhile goes before the one just made."""
        scenario = self._document.scenario
        self._show((scenario and known_worklist(self._document.project, scenario)) or worklist)

    def _cancel(self) -> None:
        if self._task:
            self._task.abandon()
        self.notice.say("The move list was not finished.", can_start=True)

    def _fail(self, error: Exception) -> None:
        self.notice.say(str(error))
        if not isinstance(error, InputError):
            raise error

    def _show_nothing(self) -> None:
        self.worklist = None
        self._pages.setCurrentWidget(self.notice)
        for command in (self.export, self.print, self.mark):
            command.setEnabled(False)

    def _show(self, worklist: Worklist) -> None:
        project, before = self._document.project, self.worklist
        if not worklist.batches:
            self._show_nothing()
            self.notice.say("This plan is today's plan. There is nothing to move.")
            return
        self.worklist, self._fault = worklist, first_fault(project, worklist)
        self._pages.setCurrentWidget(self._list)
        payback = Payback(project, worklist)
        self.summary.show_payback(payback)
        self.advice.show_payback(payback)
        self.work.setText(" ".join([worklist.work_in_words, *worklist.warnings[:1]]))
        self.caution.show_for(worklist, self._fault)
        self.batches.rows.show_rows(len(worklist.batches), partial(_batch_row, payback, self._fault))
        if before is None or before.steps != worklist.steps:
            self.status.clear()  # What was exported is no longer this list.
            self.batches.selectRow(next(iter(worklist.remaining), len(worklist.batches) - 1))
        self._show_batch()
        self.mark.setEnabled(True)
        for command in (self.export, self.print):
            command.setEnabled(bool(worklist.remaining) and self._fault is None)

    def _show_batch(self) -> None:
        project, batch = self._document.project, self.batches.currentIndex().row()
        if self.worklist is None or not 0 <= batch < len(self.worklist.batches):
            return
        faulty = self._fault.step if self._fault and self._fault.batch == batch else None
        rows = [
            Row(
                (str(place + 1), *instruction(project, step)),
                "done" if step.done else "caution" if place == faulty else "",
            )
            for place, step in enumerate(self.worklist.batches[batch].steps)
        ]
        self.steps.rows.show_rows(len(rows), rows.__getitem__)
        self.steps.setColumnHidden(2, not project.sku_names)
        self.steps.fit_columns(_WIDEST_COLUMN)
        is_done = batch not in self.worklist.remaining
        self._steps_title.setText(f"Steps of batch {batch + 1:,}" + " (done)" * is_done)
        self.mark.setText(f"&{_verb(self.worklist, batch)}")
        self.mark.setAccessibleName(_verb(self.worklist, batch))

    def _mark(self) -> None:
        """Batches build on each other: those before a done one are done, those after an open one open."""
        project, worklist, batch = self._document.project, self.worklist, self.batches.currentIndex().row()
        if worklist is None or batch < 0:
            return
        try:
            if batch in worklist.remaining:
                marked = with_batches_done(project, worklist, batch + 1)
            else:
                marked = with_batches_open(project, worklist, batch)
        except InputError as error:
            show_error(self, str(error))
        else:
            self._document.edit(_verb(worklist, batch), marked)

    def _show_handling(self, handling: Handling) -> None:
        with QSignalBlocker(self.batch_size), QSignalBlocker(self.minutes):
            self.batch_size.setValue(handling.batch_size)
            self.minutes.setValue(handling.minutes_per_move)

    def _set_batch_size(self, size: int) -> None:
        project, scenario = self._document.project, self._document.scenario
        project = replace(project, handling=replace(project.handling, batch_size=size))
        verb = "Change batch size"
        self._document.edit(verb, with_list_closed(project, scenario) if scenario else project, gesture=verb)

    def _set_minutes(self, minutes: float) -> None:
        project, verb = self._document.project, "Change minutes per move"
        handling = replace(project.handling, minutes_per_move=minutes)
        self._document.edit(verb, replace(project, handling=handling), gesture=verb)


def _verb(worklist: Worklist, batch: int) -> str:
    is_open = batch in worklist.remaining
    begun = [index for index, each in enumerate(worklist.batches) if any(step.done for step in each.steps)]
    first, last = (worklist.remaining[0] + 1, batch + 1) if is_open else (batch + 1, begun[-1] + 1)
    which = f"batch {first:,}" if first == last else f"batches {first:,} to {last:,}"
    return f"Mark {which} as {'done' if is_open else 'not done'}"


def _batch_row(payback: Payback, fault: StepFault | None, index: int) -> Row:
    steps = payback.worklist.batches[index].steps
    cells = (
        count(index + 1),
        count(sum(step.is_move for step in steps)),
        percent(payback.share(index + 1)),
        payback.in_words(index + 1, after=index),
    )
    if all(step.done for step in steps):
        return Row(cells, "done")
    return Row(cells, "caution" if fault and fault.batch == index else "")
