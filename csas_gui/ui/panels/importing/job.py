"""One import as a worker carries it out. Nothing here touches a widget."""

from dataclasses import dataclass, field, replace

from csas_gui.files.layout_file import read_layout_and_unit
from csas_gui.files.loading.load import READING_SHARE, ReadFile, read_tables
from csas_gui.files.loading.update import Choices, Update, update_project
from csas_gui.files.tables.options import Reading, Role
from csas_gui.files.tables.watch import Watch
from csas_gui.project.project import Project
from csas_gui.ui.panels.importing.entry import Entry
from sim import InputError


@dataclass(frozen=True)
class Job:
    project: Project
    entries: tuple[Entry, ...]
    choices: Choices = field(default_factory=Choices)
    answers: Reading = field(default_factory=Reading)
    """What the planner has said about dates, crowded shelves, unknown slots and twin SKUs."""
    files: tuple[ReadFile, ...] | None = None
    """Kept once read, so that an answer does not mean reading again."""

    def has(self, role: Role | None) -> bool:
        return any(entry.role is role for entry in self.entries)

    def run(self, watch: Watch) -> tuple["Job", Update | InputError]:
        """The job to go on from, and what came of it."""
        job = self
        try:
            if job.files is None:
                tables = [(entry.role, entry.file) for entry in self.entries if entry.role]
                job = replace(self, files=tuple(read_tables(tables, watch.part(0, READING_SHARE))))
            files = [
                replace(file, reading=replace(file.reading, day_first=self.answers.day_first))
                for file in job.files or ()
            ]
            return job, update_project(
                self._base(), files, self.answers, watch.part(READING_SHARE, 1), self.choices
            )
        except InputError as error:
            return job, error

    def _base(self) -> Project:
        project = self.project
        for entry in self.entries:
            if entry.role is None:
                layout, unit = read_layout_and_unit(entry.path)
                project = replace(project.with_new_floor(layout), unit=unit)
            elif entry.role is Role.ORDERS and project.name == Project.name:
                project = replace(project, name=entry.path.stem)
        return project
