"""Brings a planner's files into a project, in two steps: choose and check."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QPushButton, QStackedWidget, QWidget

from csas_gui.files.loading.update import Choices, Update
from csas_gui.files.tables.options import Role
from csas_gui.files.tables.watch import Watch
from csas_gui.project.project import Project
from csas_gui.ui.document.tasks import Task
from csas_gui.ui.kit import spacing
from csas_gui.ui.kit.widgets import STRETCH, button, check_box, column, label, plain_tip, row
from csas_gui.ui.panels.importing.column_memory import remember
from csas_gui.ui.panels.importing.files_page import FilesPage
from csas_gui.ui.panels.importing.job import Job
from csas_gui.ui.panels.importing.review_page import ReviewPage
from csas_gui.ui.panels.new_floor.codes_dialog import CodesDialog
from csas_gui.ui.panels.new_floor.grid_dialog import GridDialog
from sim import InputError


class ImportDialog(QDialog):
    """Orders are added to `project`. Other files replace the parts that they hold, and the rest is kept."""

    def __init__(self, project: Project, paths: Sequence[Path] = (), parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import")
        self.setAcceptDrops(True)
        self.resize(1060, 640)
        self._project = project
        self._job = Job(project, ())
        self._task: Task | None = None
        self._update: Update | None = None
        self._starts_project = not len(project.fitted)
        self._offers_floor = False
        self._result: Project | None = None

        self.files, self.review = FilesPage(), ReviewPage()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.files)
        self._pages.addWidget(self.review)
        self._title, self._step, self.obstacle = (
            label(role="figure"),
            label(role="muted"),
            label(role="muted"),
        )
        self.add_orders = check_box("&Keep the project's orders, and add these", True)
        self.add_orders.setToolTip(plain_tip("Otherwise these orders take the place of the project's."))
        self.back = button("&Back", self._go_back, tip="Return to the list of files.")
        self.forward = button("&Next", self._go_forward, primary=True)
        cancel = button("Cancel", self.reject, tip="Leave the project as it is.")
        header = row(self._title, STRETCH, self._step)
        footer = row(self.add_orders, STRETCH, self.obstacle, self.back, self.forward, cancel)
        self.setLayout(column(header, self._pages, footer, margin=spacing.LARGE, gap=spacing.MEDIUM))
        self.forward.setDefault(True)

        self.files.changed.connect(self._refresh)
        self.review.changed.connect(self._refresh)
        self.review.answered.connect(self._start)
        self.review.chose.connect(self._run)
        self.review.went_back.connect(self._go_back)
        self.files.add(paths)
        self._refresh()

    def result_project(self) -> Project | None:
        return self._result

    def done(self, result: int) -> None:
        self._stop()
        super().done(result)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses the button that has the focus, and otherwise goes on."""
        focused = self.focusWidget()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(focused, QPushButton):
            focused.click()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self._go_back()
        self.files.add(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()

    @property
    def _choosing(self) -> bool:
        return self._pages.currentWidget() is self.files

    def _refresh(self) -> None:
        choosing, picking = self._choosing, self.review.picking
        obstacle = self.files.obstacle if choosing else picking and picking.problem()
        self._title.setText("Choose your files" if choosing else "Check before you import")
        self._step.setText(f"Step {1 if choosing else 2} of 2")
        self.obstacle.setText((obstacle or "") if choosing else "")
        self.back.setVisible(not choosing)
        has_orders = any(entry.role is Role.ORDERS for entry in self.files.entries)
        self.add_orders.setVisible(choosing and has_orders and len(self._project.fitted) > 0)
        text = "&Next" if choosing else "&Next: the floor…" if self.review.wants_floor else "&Import"
        self.forward.setText(text)
        self.forward.setAccessibleName(text.replace("&", ""))
        self.forward.setEnabled(not obstacle and (choosing or self._update is not None))

    def _go_back(self) -> None:
        self._stop()
        self._pages.setCurrentWidget(self.files)
        self._refresh()

    def _go_forward(self) -> None:
        if self._choosing:
            self._offers_floor = True
            self._start(Job(self._project, tuple(self.files.entries), Choices(self.add_orders.isChecked())))
        elif self._update and self.review.wants_floor:
            self._ask_for_floor(self._update)
        elif self._update:
            self._finish(self._update.project)

    def _ask_for_floor(self, update: Update) -> None:
        unit, survey, skus = self._project.unit, update.loaded.survey, len(update.project.skus)
        dialog = CodesDialog(survey, self, unit) if survey else GridDialog(self, skus, unit)
        if dialog.exec():
            self._start(replace(self._job, project=dialog.applied_to(self._project)))
        dialog.deleteLater()

    def _start(self, job: Job) -> None:
        self.review.show_reading()
        self._pages.setCurrentWidget(self.review)
        self._run(job)

    def _run(self, job: Job) -> None:
        self._stop()
        self._update = None
        self._task = Task(
            self,
            lambda task: job.run(Watch(task.report, task.cancel)),
            self._ended,
            None,
            self.review.advance,
        )
        self._refresh()

    def _stop(self) -> None:
        if self._task:
            self._task.abandon()
            self._task = None

    def _ended(self, ending: tuple[Job, Update | InputError]) -> None:
        self._task = None
        self._job, outcome = ending
        if isinstance(outcome, InputError):
            self.review.show_problem(outcome, self._job)
            return
        if self.review.picking:  # The page is built again, and must not forget the planner's answer.
            answered = replace(outcome.project, picking=self.review.picking.picking())
            outcome = replace(outcome, loaded=replace(outcome.loaded, project=answered))
        self._update, focused = outcome, self.focusWidget()
        box_name = focused.objectName() if isinstance(focused, QCheckBox) else ""
        self.review.show_summary(self._job, outcome, self._starts_project and len(outcome.project.fitted) > 0)
        self._refresh()
        ((box_name and self.review.findChild(QCheckBox, box_name)) or self.forward).setFocus()
        # Going straight on saves a click. Cancelling the floor comes back to this page.
        if self._offers_floor and self.review.wants_floor:
            self._offers_floor = False
            self._ask_for_floor(outcome)

    def _finish(self, project: Project) -> None:
        if page := self.review.picking:
            project = replace(project, picking=page.picking(), assumed=project.assumed - {"picking"})
        elif self._starts_project and len(project.fitted):
            project = replace(project, assumed=project.assumed | {"picking"})
        self._result = project
        for entry in self._job.entries:
            remember(entry)
        self.accept()
