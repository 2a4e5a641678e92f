"""The order in which locations are visited, as a table for a warehouse system."""

from pathlib import Path

from csas_gui.files.results.sheets import Sheet, SheetColumn, write_sheet
from csas_gui.project.project import Project
from sim.routing.sequence import pick_order
from sim.slots import slots_of

STEP = 10
"""Numbers leave room, so that a location can be put in between later."""

_COLUMNS = SheetColumn("location"), SheetColumn("pick sequence", "whole")


def write_pick_sequence(project: Project, path: Path) -> None:
    """One row for each usable location, in the planner's own codes. CSV or xlsx, as the suffix says."""
    slots = slots_of(project.layout)
    order = pick_order(project.layout, project.picking)
    locations = dict.fromkeys(map(slots.label, order[~slots.blocked[order]].tolist()))
    rows = [(location, STEP * number) for number, location in enumerate(locations, 1)]
    write_sheet(Sheet("Pick sequence", _COLUMNS, rows), path)
