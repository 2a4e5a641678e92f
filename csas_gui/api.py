"""Files and projects, for scripts. These names are public; the rest of `csas_gui` is not."""

from csas_gui.files.loading.load import Sources, load_project
from csas_gui.files.project_file import open_project, save_project
from csas_gui.files.results import write_plan
from csas_gui.project.project import Project
from csas_gui.project.sample import sample_project

__all__ = [
    "Project",
    "Sources",
    "load_project",
    "open_project",
    "sample_project",
    "save_project",
    "write_plan",
]
