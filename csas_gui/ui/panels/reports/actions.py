"""The commands that export results. Each asks for its file and works off the window's thread."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QObject
from PySide6.QtGui import QAction, QStatusTipEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from csas_gui.files.results import write_comparison, write_moves, write_plan
from csas_gui.files.results.pick_sequence import write_pick_sequence
from csas_gui.files.safe_write import check_writable
from csas_gui.project.figures import Evaluation, baseline_name, evaluate
from csas_gui.project.move_check import check_list, check_plan
from csas_gui.project.move_record import Worklist
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.ticking import with_list_issued
from csas_gui.project.worklist import worklist_of
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.document.waiting import wait_for
from csas_gui.ui.kit.file_dialogs import ask_to_save
from csas_gui.ui.kit.widgets import action
from csas_gui.ui.panels.reports.batch_range import ask_for_batches
from csas_gui.ui.panels.reports.manager import write_report
from csas_gui.ui.panels.reports.move_sheet import MoveSheet
from sim import InputError
from solver import Progress

_WORKBOOK, _PDF = "Excel workbook (*.xlsx)", "PDF (*.pdf)"
_TABLE = f"{_WORKBOOK};;CSV (*.csv)"
_MOST_BATCHES_UNASKED = 30
"""A longer list is more than a week's work, so the planner is asked which part to print."""


def export_actions(document: Document, parent: QWidget) -> list[QAction]:
    """For a menu. They enable themselves, and `parent` gets a status tip for each file written."""
    exports = Exports(document, parent)
    return [
        exports.plan,
        exports.moves,
        exports.comparison,
        exports.pick_sequence,
        exports.report,
        exports.move_sheet,
        exports.print_sheet,
    ]


class Exports(QObject):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._parent = document, parent
        command = partial(action, self)
        self.plan = command(
            "&Plan…", self._plan, "slots", tip="Each SKU's slot in the shown plan, as a table"
        )
        self.moves = command("&Move list…", self._moves, "moves", tip="The moves that are left, as a table")
        self.comparison = command(
            "&Comparison workbook…",
            self._comparison,
            "compare",
            tip="Every scenario's figures and plan, for Excel",
        )
        self.pick_sequence = command(
            "Pic&k sequence…", self._pick_sequence, "layout", tip="Every location in the order of picking"
        )
        self.report = command(
            "&Report for a manager (PDF)…",
            self._report,
            "paper",
            tip="The selected scenario's saving, in pictures",
        )
        self.move_sheet = command(
            "Move &sheet (PDF)…", self._move_sheet, "export", tip="The moves, for the floor to tick off"
        )
        self.print_sheet = command(
            "Pri&nt move sheet…", self._print, "print", tip="Print the moves, for the floor to tick off"
        )
        self.print_some = command(
            "Print some &batches…", partial(self._print, choose=True), "print", tip="Print a part of the list"
        )
        document.changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        project, scenario = self._document.project, self._document.scenario
        scored = self._document.evaluation.baseline is not None
        target = scenario.plan if scenario else None
        has_work = target != project.current or bool(project.stock.to_clear)
        self.plan.setEnabled((target if scenario else self._document.plan) is not None)
        self.comparison.setEnabled(scored)
        self.pick_sequence.setEnabled(bool(project.layout.aisles))
        self.report.setEnabled(scored and target is not None)
        for command in (self.moves, self.move_sheet, self.print_sheet, self.print_some):
            command.setEnabled(None not in (target, project.current) and has_work)

    def _plan(self) -> None:
        project, plan = self._document.project, self._document.plan
        passes = plan and wait_for(self._parent, "Checking the plan…", lambda _: [check_plan(project, plan)])
        if plan and passes and (path := self._ask("Export plan", "plan", _TABLE)):
            self._write(path, lambda _: write_plan(project, plan, path))

    def _moves(self) -> None:
        project, worklist = self._document.project, self._worklist()
        path = worklist and self._ask("Export move list", "moves", _TABLE)
        if worklist and path and self._write(path, lambda _: write_moves(project, worklist, path)):
            self._keep("Export move list", worklist)

    def _comparison(self) -> None:
        project, evaluation = self._document.project, self._document.evaluation
        if path := ask_to_save(self._parent, "Export comparison", f"{project.name} - comparison", _WORKBOOK):
            self._write(path, lambda _: write_comparison(project, path, evaluation))

    def _pick_sequence(self) -> None:
        project = self._document.project
        if path := ask_to_save(
            self._parent, "Export pick sequence", f"{project.name} - pick sequence", _TABLE
        ):
            self._write(path, lambda _: write_pick_sequence(project, path))

    def _report(self) -> None:
        project, scenario, evaluation = (
            self._document.project,
            self._document.scenario,
            self._document.evaluation,
        )
        if scenario and (path := self._ask("Export report", "report", _PDF)):
            self._write(path, partial(_write_report, project, scenario, evaluation, path), cancellable=True)

    def _move_sheet(self) -> None:
        sheet = self._sheet()
        path = sheet and self._ask("Export move sheet", "move sheet", _PDF)
        if (
            sheet
            and path
            and self._write(path, lambda task: sheet.write(path, task.advance), cancellable=True)
        ):
            self._keep("Export move sheet", sheet.worklist)

    def _print(self, *, choose: bool = False) -> None:
        sheet = self._sheet(choose=choose)
        if sheet and (printer := self._ask_for_printer(sheet.title)):
            done = f"Printed to {file}" if (file := printer.outputFileName()) else "Sent to the printer"
            if self._carry_out(
                lambda task: sheet.print(printer, task.advance), "Printing the move sheet…", done
            ):
                self._keep("Print move sheet", sheet.worklist)

    def _keep(self, verb: str, worklist: Worklist) -> None:
        """A list that has gone out is stored, so that it stays as the floor has it."""
        if not worklist.number:
            self._document.edit(verb, with_list_issued(self._document.project, worklist))

    def _ask_for_printer(self, title: str) -> QPrinter | None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(title)
        dialog = QPrintDialog(printer, self._parent)
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)  # Batches were chosen instead.
        accepted = dialog.exec()
        dialog.deleteLater()
        return printer if accepted else None

    def _sheet(self, *, choose: bool = False) -> MoveSheet | None:
        project, worklist = self._document.project, self._worklist()
        if worklist is None:
            return None
        asks = choose or len(worklist.remaining) > _MOST_BATCHES_UNASKED
        batches = ask_for_batches(self._parent, worklist.remaining) if asks else worklist.remaining
        return MoveSheet(project, worklist, batches) if batches else None

    def _worklist(self) -> Worklist | None:
        project, scenario = self._document.project, self._document.scenario
        if scenario is None:
            return None

        def work(task: Task) -> Worklist:
            worklist = worklist_of(project, scenario, partial(_report_fraction, task), task.cancel)
            if not worklist.remaining:
                raise InputError("There is nothing left to move.")
            check_list(project, worklist)  # Before the planner is asked for a file or a printer.
            return worklist

        return wait_for(self._parent, "Working out the moves…", work)

    def _ask(self, title: str, what: str, filters: str) -> Path | None:
        project, scenario = self._document.project, self._document.scenario
        stem = f"{project.name} - {scenario.name if scenario else baseline_name(project)} - {what}"
        return ask_to_save(self._parent, title, stem, filters)

    def _write(self, path: Path, work: Callable[[Task], None], *, cancellable: bool = False) -> bool:
        def write(task: Task) -> None:
            check_writable(path)
            work(task)

        return self._carry_out(write, f"Writing {path.name}…", f"Exported {path}", cancellable)

    def _carry_out(
        self, work: Callable[[Task], None], doing: str, done: str, cancellable: bool = True
    ) -> bool:
        def finish(task: Task) -> bool:
            work(task)
            return not (cancellable and task.cancel.is_set())

        if finished := bool(wait_for(self._parent, doing, finish, cancellable=cancellable)):
            QCoreApplication.sendEvent(self._parent, QStatusTipEvent(done))
        return finished


def _write_report(project: Project, scenario: Scenario, earlier: Evaluation, path: Path, task: Task) -> None:
    evaluation, worklist = evaluate(project, earlier), None
    if project.current:
        worklist = worklist_of(project, scenario, partial(_report_fraction, task), task.cancel)
    task.advance(1.0)
    write_report(evaluation, scenario, worklist, path)


def _report_fraction(task: Task, progress: Progress) -> None:
    task.report(progress.fraction)
