"""The plan as a table that a warehouse system, or this program, can read."""

from pathlib import Path

import numpy as np

from csas_gui.files.results.sheets import Sheet, SheetColumn, write_sheet
from csas_gui.project.move_check import check_plan
from csas_gui.project.project import Project
from sim import Plan
from sim.orders import recode
from sim.shelves import Capacities
from sim.slots import slots_of

_COLUMNS = (
    SheetColumn("sku"),
    SheetColumn("slot"),
    SheetColumn("shelf position", "whole"),
    SheetColumn("name"),
    SheetColumn("zone"),
    SheetColumn("picks", "whole"),
    SheetColumn("capacity", "whole"),
)


def write_plan(project: Project, plan: Plan, path: Path) -> None:
    """One row per placed SKU, in the planner's own location codes. CSV or xlsx, as the suffix says.

    Raises an InputError if the plan sends a SKU to a slot that it may not take.
    """
    warning = check_plan(project, plan)
    table, zones = slots_of(project.layout), project.layout.zones
    picks = np.append(project.history.whole.frequency, 0)[recode(plan.skus, project.skus)].tolist()
    # By slot, so that SKUs which share a shelf's code fill its positions in the same order when read back.
    placed = np.flatnonzero(plan.placed)
    placed = placed[np.argsort(plan.slots[placed])]
    capacities = Capacities.of(project.layout, plan.skus, project.sku_sizes).at(placed, plan.slots[placed])
    taken = set(plan.slots.tolist())

    def position(slot: int) -> int | None:
        """Only where that order is not enough, since an earlier position is empty."""
        shelf = table.find(table.label(slot))
        is_implied = all(other in taken or table.blocked[other] for other in shelf if other < slot)
        return (
            None if is_implied and not (table.blocked[slot] and len(shelf) > 1) else int(table.position[slot])
        )

    rows = [
        (
            name := plan.skus[sku],
            table.label(slot),
            position(slot),
            project.sku_names.get(name),
            zones[table.zone[slot]].id,
            picks[sku],
            int(capacity) if np.isfinite(capacity) else None,
        )
        for sku, slot, capacity in zip(placed.tolist(), plan.slots[placed].tolist(), capacities, strict=True)
    ]
    sheet = Sheet("Plan", _COLUMNS, rows).without_empty_columns("shelf position", "name", "capacity")
    write_sheet(sheet.with_warning(warning), path)
