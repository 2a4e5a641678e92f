"""What a planner should know about a floor before slotting it."""

from dataclasses import dataclass

import numpy as np

from csas_gui.project.project import Project
from sim import Layout, Plan
from sim.faults import Fault, faults_of
from sim.slots import slots_of


@dataclass(frozen=True)
class Review:
    faults: tuple[Fault, ...] = ()
    unslotted: tuple[str, ...] = ()
    """The SKUs that the plan gives no slot."""


def review(project: Project, plan: Plan | None) -> Review:
    """This can take a while on a large floor."""
    layout = project.layout
    faults = list(faults_of(layout))
    usable = usable_slots(layout)
    if layout.aisles and usable < len(project.skus):
        message = f"Too few slots: {len(project.skus):,} SKUs, but {usable:,} usable slots."
        faults.append(Fault(message, layout.bounds))
    if plan is None:
        return Review(tuple(faults))
    faults += _in_blocked_slots(layout, plan)
    return Review(tuple(faults), tuple(plan.skus[sku] for sku in np.flatnonzero(~plan.placed)))


def usable_slots(layout: Layout) -> int:
    return sum(rack.size - len(rack.blocked) for aisle in layout.aisles for _, rack in aisle.racks())


def _in_blocked_slots(layout: Layout, plan: Plan) -> list[Fault]:
    slots = slots_of(layout)
    taken = plan.slots[plan.placed]
    faults = []
    for index, count in zip(
        *np.unique(slots.aisle[taken[slots.blocked[taken]]], return_counts=True), strict=True
    ):
        aisle = layout.aisles[index]
        subject = "A SKU lies in a blocked slot" if count == 1 else f"{count:,} SKUs lie in blocked slots"
        faults.append(Fault(f"{subject} of aisle {aisle.id}.", aisle.rect, (aisle.id,)))
    return faults
