"""The move list in the planner's words, for the window, the move sheet and the exported table."""

import math
from pathlib import Path
from typing import NamedTuple

from csas_gui.files.results.sheets import Cell, Sheet, SheetColumn, write_sheet
from csas_gui.project.project import Project
from csas_gui.project.wording import METRES_PER, count
from sim.batches import day_starts_of
from sim.slots import NO_SLOT, Slots, slots_of
from solver.moves import STAGING, MoveList, Step

STAGING_NAME = "Staging"
NEW_NAME = "New"


class Instruction(NamedTuple):
    sku: str
    name: str
    source: str
    destination: str
    note: str


def instructions(project: Project, moves: MoveList, batch: int) -> list[Instruction]:
    """The steps of one batch, counted from 0."""
    table = slots_of(project.layout)
    return [
        Instruction(
            sku := moves.skus[step.sku],
            project.sku_names.get(sku, ""),
            _place(table, step.source),
            _place(table, step.destination),
            _note(table, step),
        )
        for step in moves.batches[batch].steps
    ]


def working_days(project: Project) -> float | None:
    """How many days of work the fitted orders are. Unknown without dates or a number of orders a day."""
    orders, per_day = project.fitted, project.shift.orders_per_day
    if orders.days is not None:
        return len(day_starts_of(orders, project.shift.orders_per_day)) - 1
    return len(orders) / per_day if per_day else None


def payback(project: Project, moves: MoveList, batches: int | None = None) -> float | None:
    """The working days that the first `batches`, or all, take to pay back, with the project's settings."""
    minutes = project.handling.minutes_per_move
    return moves.days_to_pay_back(minutes, project.shift.speed, working_days(project), batches)


def payback_text(project: Project, moves: MoveList, batches: int | None = None) -> str:
    """'4.5 days', 'never', or '1,200 orders' where the orders say nothing of days."""
    if working_days(project):
        days = payback(project, moves, batches)
        return "never" if days is None else f"{max(days, 0.1):,.{1 if days < 100 else 0}f} days"
    minutes, speed = project.handling.minutes_per_move, project.shift.speed
    orders = moves.days_to_pay_back(minutes, speed, len(project.fitted), batches)  # As if each took a day.
    return "never" if orders is None else count(math.ceil(orders), "order")


def write_moves(project: Project, moves: MoveList, path: Path, done: int = 0) -> None:
    """One row per step, from the first batch that is not `done`. CSV or xlsx, as the suffix says."""
    columns = [
        SheetColumn("batch", "whole"),
        SheetColumn("step", "whole"),
        *map(SheetColumn, ("sku", "name", "from", "to", "note")),
        SheetColumn(f"saving so far ({project.unit})", "whole"),
        SheetColumn("saving so far (%)", "decimal"),
        SheetColumn("days to pay back", "decimal"),
    ]
    rows: list[list[Cell]] = []
    for batch in range(done, len(moves.batches)):
        for number, instruction in enumerate(instructions(project, moves, batch), 1):
            rows.append([batch + 1, number, *instruction, None, None, None])
        saving = moves.saving(batch + 1) / METRES_PER[project.unit]
        rows[-1][-3:] = saving, 100 * moves.share_saved(batch + 1), payback(project, moves, batch + 1)
    write_sheet(Sheet("Moves", columns, rows).without_empty_columns("name", "days to pay back"), path)


def _place(table: Slots, slot: int) -> str:
    return {STAGING: STAGING_NAME, NO_SLOT: NEW_NAME}.get(slot) or table.label(slot)


def _note(table: Slots, step: Step) -> str:
    if step.objection:
        return f"Temporary, and against a rule: {step.objection}"
    if step.temporary:
        return "Moves again later"
    if step.destination == STAGING:
        return "Frees the slot"
    if step.source == NO_SLOT:
        return "First placing"
    if _place(table, step.source) == _place(table, step.destination):
        return f"Same shelf, to position {table.position[step.destination]}"
    return ""
