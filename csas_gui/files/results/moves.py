"""The move list in the planner's words, for the window, the move sheet and the exported table."""

from pathlib import Path
from typing import NamedTuple

from csas_gui.files.results.sheets import Cell, Sheet, SheetColumn, write_sheet
from csas_gui.project.move_check import check_list
from csas_gui.project.move_record import GONE, ListedStep, Worklist
from csas_gui.project.payback import Payback
from csas_gui.project.project import Project
from csas_gui.project.wording import METRES_PER
from sim.slots import NO_SLOT, Slots, slots_of
from solver.moves import CLEARED, STAGING

STAGING_NAME = "Staging"
NEW_NAME = "New"
CLEARED_NAME = "Clear out"
_PLACES = {STAGING: STAGING_NAME, NO_SLOT: NEW_NAME, CLEARED: CLEARED_NAME, GONE: "(removed)"}


class Instruction(NamedTuple):
    sku: str
    name: str
    source: str
    destination: str
    note: str


def instruction(project: Project, step: ListedStep) -> Instruction:
    table = slots_of(project.layout)
    places = _place(table, step.source), _place(table, step.destination)
    return Instruction(step.sku, project.sku_names.get(step.sku, ""), *places, _note(project, step))


def write_moves(project: Project, worklist: Worklist, path: Path) -> None:
    """One row per step that is left, if the list passes its check. CSV or xlsx, as the suffix says."""
    warning, payback, moves = check_list(project, worklist), Payback(project, worklist), worklist.moves
    figures = [
        SheetColumn(f"saving so far ({project.unit})", "whole"),
        SheetColumn("saving so far (%)", "decimal"),
        SheetColumn("days to pay back", "decimal"),
        SheetColumn("expected saving so far (%)", "decimal"),
    ]
    rows: list[list[Cell]] = []
    for batch in worklist.remaining:
        for number, step in enumerate(worklist.batches[batch].steps, 1):
            if not step.done:
                rows.append([batch + 1, number, *instruction(project, step), *[None] * len(figures)])
        if (share := payback.share(done := batch + 1)) is not None:
            on_own_orders = moves.saving(done) / METRES_PER[project.unit], 100 * moves.share_saved(done)
            rows[-1][-len(figures) :] = *on_own_orders, payback.days(done), 100 * share
    columns = [
        SheetColumn("batch", "count"),
        SheetColumn("step", "count"),
        *map(SheetColumn, ("sku", "name", "from", "to", "note")),
        *figures,
    ]
    sheet = Sheet("Moves", columns, rows).without_empty_columns("name", "days to pay back")
    write_sheet(sheet.with_warning(warning), path)


def _place(table: Slots, slot: int) -> str:
    return _PLACES.get(slot) or table.label(slot)


def _note(project: Project, step: ListedStep) -> str:
    table = slots_of(project.layout)
    if step.clears:
        retired = step.sku in project.stock.retired
        return (
            "Retired: take it off the shelf" if retired else "Extra stock: add it to the pick slot or reserve"
        )
    if step.temporary:
        return "Moves again later"
    if step.destination == STAGING:
        return "Frees the slot"
    if step.source == NO_SLOT:
        stocked = project.stock.slots_holding([step.sku])
        return f"Stock last seen in {table.label(stocked[0])}" if stocked else "First placing"
    if step.destination >= 0 and _place(table, step.source) == _place(table, step.destination):
        return f"Same shelf, to position {table.position[step.destination]}"
    return ""
