"""From a command's flags to a project."""

from argparse import Namespace
from dataclasses import fields, replace
from pathlib import Path
from typing import TypeVar

from csas_gui.cli.terminal import ProgressBar, tell
from csas_gui.files.loading.load import Sources, load_project
from csas_gui.files.safe_write import check_writable, real_path
from csas_gui.project.project import Handling, Project
from sim import InputError, Picking, ShiftSettings

Settings = TypeVar("Settings", ShiftSettings, Handling, Picking)


def settings_from(options: Namespace, kind: type[Settings]) -> Settings:
    """Settings whose fields are named like the flags. A flag that was not given keeps the default."""
    given = {field.name: getattr(options, field.name, None) for field in fields(kind)}
    return kind(**{name: value for name, value in given.items() if value is not None})


def load(options: Namespace, sources: Sources) -> Project:
    shift, picking = settings_from(options, ShiftSettings), settings_from(options, Picking)
    with ProgressBar() as bar:
        loaded = load_project(sources, bar.show)
    layout = loaded.project.layout
    if options.pickers is not None:
        layout = replace(layout, zones=tuple(replace(zone, pickers=options.pickers) for zone in layout.zones))
    for summary in loaded.summaries:
        if summary.noteworthy:
            tell(str(summary))
    return replace(loaded.project, layout=layout, shift=shift, picking=picking)


def check_outputs(outputs: list[Path | None], inputs: list[Path | None]) -> None:
    """Refuse, before any long work, an output that cannot be written or would replace another file given."""
    taken = {real_path(path) for path in inputs if path}
    for path in filter(None, outputs):
        if real_path(path) in taken:
            raise InputError(
                f"{path} is given twice, and writing it would replace the other. Choose a new name."
            )
        taken.add(real_path(path))
        check_writable(path)
