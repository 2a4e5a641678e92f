"""From a command's flags to a project."""

from argparse import Namespace
from dataclasses import fields, replace
from pathlib import Path
from typing import TypeVar

from csas_gui.cli.terminal import ProgressBar, tell
from csas_gui.files.loading.load import Sources, load_project
from csas_gui.files.safe_write import check_writable, real_path
from csas_gui.files.tables.summary import Summary
from csas_gui.project.project import Handling, Project
from sim import InputError, Picking, ShiftSettings

Settings = TypeVar("Settings", ShiftSettings, Handling, Picking)


def settings_from(options: Namespace, usual: Settings) -> Settings:
    """Settings whose fields are named like the flags. A flag that was not given leaves its field as it is."""
    given = {field.name: getattr(options, field.name, None) for field in fields(usual)}
    return replace(usual, **{name: value for name, value in given.items() if value is not None})


def load(options: Namespace, sources: Sources) -> Project:
    with_flags(options, Project())  # A wrong flag is refused before any file is read.
    with ProgressBar() as bar:
        loaded = load_project(sources, bar.show)
    tell_if_noteworthy(*loaded.summaries)
    project = with_flags(options, loaded.project)
    tell_idle_flags(options, project.picking)
    return project


def tell_if_noteworthy(*summaries: Summary) -> None:
    for summary in summaries:
        if summary.noteworthy:
            tell(str(summary))


def with_flags(options: Namespace, project: Project) -> Project:
    """The project with the shift, the way of picking and the handling that the flags state."""
    layout = project.layout
    if options.pickers is not None:
        layout = replace(layout, zones=tuple(replace(zone, pickers=options.pickers) for zone in layout.zones))
    return replace(
        project,
        layout=layout,
        shift=settings_from(options, project.shift),
        picking=settings_from(options, project.picking),
        handling=settings_from(options, project.handling),
    )


def tell_idle_flags(options: Namespace, picking: Picking) -> None:
    """A cart flag that changes nothing would let its user take the figures for those of carts."""
    is_limited = options.cart_orders is not None or options.cart_units is not None
    if options.wave is not None and picking.batching != "nearby":
        tell("Warning: --wave counts only with --batching nearby.")
    if options.batch_column not in (None, "none") and picking.batching != "recorded":
        tell("Warning: the carts of --batch-column count only with --batching recorded.")
    if picking.batching == "recorded" and is_limited:
        tell("Warning: recorded carts stay as they were, whatever --cart-orders and --cart-units say.")
    if picking.batching == "nearby" and not picking.uses_carts:
        tell("Warning: with one order a cart there is nothing to group. Add --cart-orders or --cart-units.")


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
