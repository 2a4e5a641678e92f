"""The commands that export results. Each asks for its file and works off the window's thread."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QObject
from PySide6.QtGui import QAction, QStatusTipEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from csas_gui.files.results import write_comparison, write_moves, write_plan
from csas_gui.project.figures import Evaluation, baseline_name, evaluate
from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from csas_gui.project.worklist import Worklist, known_worklist, moves_between, worklist_of
from csas_gui.ui.document.document import Document
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.document.waiting import wait_for
from csas_gui.ui.kit.file_dialogs import ask_to_save
from csas_gui.ui.kit.widgets import action
from csas_gui.ui.panels.reports.batch_range import ask_for_batches
from csas_gui.ui.panels.reports.manager import write_report
from csas_gui.ui.panels.reports.move_sheet import MoveSheet
from csas_gui.ui.panels.reports.pages import pages_on, write_pdf
from sim import InputError
from solver import Progress

_WORKBOOK, _PDF = "Excel workbook (*.xlsx)", "PDF (*.pdf)"
_TABLE = f"{_WORKBOOK};;CSV (*.csv)"


def export_actions(document: Document, parent: QWidget) -> list[QAction]:
    """For a menu. They enable themselves, and `parent` gets a status tip for each file written."""
    exports = Exports(document, parent)
    return [
        exports.plan,
        exports.moves,
        exports.comparison,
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
        document.changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        project, scenario = self._document.project, self._document.scenario
        scored = self._document.evaluation.baseline is not None
        target = scenario.plan if scenario else None
        self.plan.setEnabled((target if scenario else self._document.plan) is not None)
        self.comparison.setEnabled(scored)
        self.report.setEnabled(scored and target is not None)
        for command in (self.moves, self.move_sheet, self.print_sheet):
            command.setEnabled(None not in (target, project.current) and target != project.current)

    def _plan(self) -> None:
        project, plan = self._document.project, self._document.plan
        if plan and (path := self._ask("Export plan", "plan", _TABLE)):
            self._write(path, lambda _: write_plan(project, plan, path))

    def _moves(self) -> None:
        project, worklist = self._document.project, self._worklist()
        if worklist and (path := self._ask("Export move list", "moves", _TABLE)):
            self._write(path, lambda _: write_moves(project, worklist.moves, path, worklist.done))

    def _comparison(self) -> None:
        project, evaluation = self._document.project, self._document.evaluation
        if path := ask_to_save(self._parent, "Export comparison", f"{project.name} - comparison", _WORKBOOK):
            self._write(path, lambda _: write_comparison(project, path, evaluation))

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
        if sheet and (path := self._ask("Export move sheet", "move sheet", _PDF)):

            def work(task: Task) -> None:
                write_pdf(path, sheet.title, lambda pages: sheet.draw(pages, task.advance))

            self._write(path, work, cancellable=True)

    def _print(self) -> None:
        sheet = self._sheet()
        if sheet and (printer := self._ask_for_printer(sheet.title)):
            done = f"Printed to {file}" if (file := printer.outputFileName()) else "Sent to the printer"
            self._carry_out(partial(_print, sheet, printer), "Printing the move sheet…", done)

    def _ask_for_printer(self, title: str) -> QPrinter | None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(title)
        dialog = QPrintDialog(printer, self._parent)
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)  # Batches were chosen instead.
        accepted = dialog.exec()
        dialog.deleteLater()
        return printer if accepted else None

    def _sheet(self) -> MoveSheet | None:
        project, scenario, worklist = self._document.project, self._document.scenario, self._worklist()
        if scenario and worklist and (batches := ask_for_batches(self._parent, worklist.remaining)):
            return MoveSheet(project, scenario.name, worklist.moves, batches)
        return None

    def _worklist(self) -> Worklist | None:
        project, scenario = self._document.project, self._document.scenario
        if scenario is None:
            return None

        def work(task: Task) -> Worklist:
            worklist = worklist_of(project, scenario, partial(_report_fraction, task), task.cancel)
            if not worklist.remaining:
                raise InputError("There is nothing left to move.")
            return worklist

        return wait_for(self._parent, "Working out the moves…", work)

    def _ask(self, title: str, what: str, filters: str) -> Path | None:
        project, scenario = self._document.project, self._document.scenario
        stem = f"{project.name} - {scenario.name if scenario else baseline_name(project)} - {what}"
        return ask_to_save(self._parent, title, stem, filters)

    def _write(self, path: Path, work: Callable[[Task], None], *, cancellable: bool = False) -> None:
        self._carry_out(work, f"Writing {path.name}…", f"Exported {path}", cancellable)

    def _carry_out(
        self, work: Callable[[Task], None], doing: str, done: str, cancellable: bool = True
    ) -> None:
        def finish(task: Task) -> bool:
            work(task)
            return not (cancellable and task.cancel.is_set())

        if wait_for(self._parent, doing, finish, cancellable=cancellable):
            QCoreApplication.sendEvent(self._parent, QStatusTipEvent(done))


def _write_report(project: Project, scenario: Scenario, earlier: Evaluation, path: Path, task: Task) -> None:
    evaluation, moves = evaluate(project, earlier), None
    if project.current and scenario.plan:
        # The report compares with the current plan, so batches that are done are no part of its list.
        known = known_worklist(project, scenario)
        report = partial(_report_fraction, task)
        fresh = known.moves if known and not known.done else None
        moves = fresh or moves_between(project, project.current, scenario.plan, report, task.cancel)
    task.advance(1.0)
    write_report(evaluation, scenario, moves, path)


def _print(sheet: MoveSheet, printer: QPrinter, task: Task) -> None:
    with pages_on(printer, sheet.title) as pages:
        try:
            sheet.draw(pages, task.advance)
        except CancelledError:
            printer.abort()


def _report_fraction(task: Task, progress: Progress) -> None:
    task.report(progress.fraction)
