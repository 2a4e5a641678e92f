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

from csas_gui.files.results.moves import instructions, payback_text
from csas_gui.project.basis import is_stale
from csas_gui.project.project import Handling, Project
from csas_gui.project.wording import LONG_UNIT, METRES_PER, count, percent
from csas_gui.project.worklist import Worklist, known_worklist, obstacle, with_batches_done, worklist_of
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.icons import icon
from csas_gui.ui.kit.notice import Notice, labelled
from csas_gui.ui.kit.widgets import button, column, label, plain_tip, row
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
    Heading(
        "Per move",
        "Walking saved on the fitted orders. A batch may save more than an earlier one that paves its way.",
        True,
    ),
    Heading("So far", "The share of the walking that is saved if work stops after this batch.", True),
    Heading("Payback", "If work stops after this batch: time spent ÷ walking time saved a day.", True),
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

        self.summary, self.notice = Summary(), Notice("Work out the moves", self._start, self._cancel)
        self.caution = label("", "caution", wrap=True)
        self.batches, self.steps = RowsView("Batches", _BATCH_HEADINGS), RowsView("Steps", _STEP_HEADINGS)
        self.batches.selectionModel().currentRowChanged.connect(self._show_batch)
        self._steps_title = label("", "heading")
        tables = row(
            column(label("Batches, best saving per move first", "heading"), self.batches, gap=spacing.TINY),
            column(self._steps_title, self.steps, gap=spacing.TINY),
            gap=spacing.MEDIUM,
        )
        tables.setStretch(0, 3)
        tables.setStretch(1, 5)
        self._list = QWidget()
        self._list.setLayout(content := column(self.summary, self.caution, tables, gap=spacing.MEDIUM))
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
        elif self._asked_for != self._request():
            self._start()

    def stop(self) -> None:
        if self._task:
            self._task.abandon()
        self._task = self._asked_for = None

    def event(self, event: QEvent) -> bool:
        """This window has no status bar to tell that an export is written."""
        if isinstance(event, QStatusTipEvent):
            self.status.setText(event.tip())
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
        menu.addActions([exports.moves, exports.move_sheet])
        self.print = button(
            "&Print…", exports.print_sheet.trigger, "print", tip=exports.print_sheet.statusTip()
        )
        self.mark = button("&Mark as done", self._mark, "check", primary=True)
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
                self.export,
                self.print,
                self.mark,
            )
        )
        line.setStretchFactor(self.status, 1)
        return bar

    def _request(self) -> tuple[object, ...]:
        """All that the list depends on, so that other edits neither restart nor repeat the work."""
        project = self._document.project
        plans = project.current, self._document.plan
        return project.layout, project.fitted, project.sku_classes, project.handling.batch_size, *plans

    def _start(self) -> None:
        project, scenario = self._document.project, self._document.scenario
        if scenario is None:
            return
        self.stop()
        self._show_nothing()
        self.notice.wait("Working out the moves")
        self._asked_for = self._request()
        self._task = Task(
            self,
            lambda task: worklist_of(project, scenario, task.report, task.cancel),
            self._show,
            self._fail,
            self.notice.advance,
        )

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
        project, scenario, before = self._document.project, self._document.scenario, self.worklist
        if not worklist.moves.batches:
            self._show_nothing()
            self.notice.say("This plan is the current plan. There is nothing to move.")
            return
        self.worklist = worklist
        self._pages.setCurrentWidget(self._list)
        self.summary.show_worklist(project, worklist)
        cautions = worklist.moves.warnings[:1]
        if scenario and is_stale(project, scenario):
            cautions.append("The project has changed since this plan was made. Run the scenario again.")
        self.caution.setText(" ".join(cautions))
        self.caution.setVisible(bool(cautions))
        self.batches.rows.show_rows(len(worklist.moves.batches), partial(_batch_row, project, worklist))
        if worklist != before:
            self.status.clear()  # What was exported is no longer this list.
            self.batches.selectRow(min(worklist.done, len(worklist.moves.batches) - 1))
        self._show_batch()
        self.mark.setEnabled(True)
        for command in (self.export, self.print):
            command.setEnabled(bool(worklist.remaining))

    def _show_batch(self) -> None:
        batch = self.batches.currentIndex().row()
        if self.worklist is None or not 0 <= batch < len(self.worklist.moves.batches):
            return
        moves, done = self.worklist.moves, self.worklist.done
        worded = instructions(self._document.project, moves, batch)
        rows = [
            Row((str(number), *instruction), "caution" if step.objection else "")
            for number, (instruction, step) in enumerate(
                zip(worded, moves.batches[batch].steps, strict=True), 1
            )
        ]
        self.steps.rows.show_rows(len(rows), rows.__getitem__)
        self.steps.setColumnHidden(2, not self._document.project.sku_names)
        self.steps.fit_columns(_WIDEST_COLUMN)
        self._steps_title.setText(f"Steps of batch {batch + 1:,}" + " (done)" * (batch < done))
        self.mark.setText(f"&{self._verb(batch, done)}")
        self.mark.setAccessibleName(self._verb(batch, done))
        self.mark.setToolTip(plain_tip("Changes the current plan to match the floor. Undo takes it back."))

    @staticmethod
    def _verb(batch: int, done: int) -> str:
        first, last = (batch + 1, done) if batch < done else (done + 1, batch + 1)
        which = f"batch {first:,}" if first == last else f"batches {first:,} to {last:,}"
        return f"Mark {which} as {'not done' if batch < done else 'done'}"

    def _mark(self) -> None:
        """Batches build on each other: those before a done one are done, those after an open one open."""
        scenario, batch = self._document.scenario, self.batches.currentIndex().row()
        if self.worklist and scenario and batch >= 0:
            moves, done = self.worklist.moves, self.worklist.done
            marked = with_batches_done(self._document.project, scenario, moves, batch + (batch >= done))
            self._document.edit(self._verb(batch, done), marked)

    def _show_handling(self, handling: Handling) -> None:
        with QSignalBlocker(self.batch_size), QSignalBlocker(self.minutes):
            self.batch_size.setValue(handling.batch_size)
            self.minutes.setValue(handling.minutes_per_move)

    def _set_batch_size(self, size: int) -> None:
        self._set_handling("Change batch size", replace(self._document.project.handling, batch_size=size))

    def _set_minutes(self, minutes: float) -> None:
        handling = replace(self._document.project.handling, minutes_per_move=minutes)
        self._set_handling("Change minutes per move", handling)

    def _set_handling(self, verb: str, handling: Handling) -> None:
        self._document.edit(verb, replace(self._document.project, handling=handling), gesture=verb)


def _batch_row(project: Project, worklist: Worklist, index: int) -> Row:
    moves, batch = worklist.moves, worklist.moves.batches[index]
    unit, metres = LONG_UNIT[project.unit]
    if moves.saving() / moves.handled() < metres:  # One unit for the whole column.
        unit, metres = project.unit, METRES_PER[project.unit]
    cells = (
        count(index + 1),
        count(batch.moves),
        f"{batch.saving / batch.moves / metres:z,.1f} {unit}",
        percent(moves.share_saved(index + 1)),
        payback_text(project, moves, index + 1),
    )
    objected = any(step.objection for step in batch.steps)
    return Row(cells, "done" if index < worklist.done else "caution" if objected else "")
