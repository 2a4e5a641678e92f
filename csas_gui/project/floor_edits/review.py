"""What a planner should know about a floor before slotting it."""

from dataclasses import dataclass

import numpy as np

from csas_gui.project.project import Project
from csas_gui.project.stock_edits import flags_of, names_of
from sim import InputError, Layout, Plan
from sim.errors import count, name_some
from sim.faults import Fault, faults_of
from sim.routing.choice import routing_of
from sim.shelves import Capacities
from sim.slots import slots_of


@dataclass(frozen=True)
class Review:
    faults: tuple[Fault, ...] = ()
    unslotted: tuple[str, ...] = ()
    """The SKUs that need a slot, and that the plan gives none."""
    strays: int = 0
    """How many places hold stock, but are not on the floor."""


def review(project: Project, plan: Plan | None) -> Review:
    """This can take a while on a large floor."""
    layout = project.layout
    needed = ~flags_of(project, project.stock.retired)
    strays = sorted((place, sku) for sku, place in project.stock.strays if not slots_of(layout).find(place))
    faults = [*(faults_of(layout) or _unsuited_routing(project)), *_too_few_slots(project, int(needed.sum()))]
    if strays:
        named = name_some([f"{place} ({sku})" for place, sku in strays])
        message = f"Stock lies in {count(len(strays), 'place')} that the floor does not have: {named}."
        faults.append(Fault(f"{message} Undo, draw the slots again, or move the stock."))
    if plan is None:
        return Review(tuple(faults), strays=len(strays))
    faults += [*_in_blocked_slots(layout, plan), *_misfits(project, plan)]
    return Review(tuple(faults), names_of(project, needed & ~plan.placed), len(strays))


def usable_slots(layout: Layout) -> int:
    return sum(rack.size - len(rack.blocked) for aisle in layout.aisles for _, rack in aisle.racks())


def _unsuited_routing(project: Project) -> list[Fault]:
    try:
        routing_of(project.layout, project.picking)
    except InputError as error:
        return [Fault(str(error))]
    return []


def _too_few_slots(project: Project, skus: int) -> list[Fault]:
    layout, slots = project.layout, slots_of(project.layout)
    held = project.stock.occupied - project.stock.conflicts(project.current).keys()
    usable = usable_slots(layout) - int((~slots.blocked[list(held)]).sum())
    if not layout.aisles or usable >= skus:
        return []
    beside = " beside those that other stock holds" * (usable < usable_slots(layout))
    return [Fault(f"Too few slots: {skus:,} SKUs, but {usable:,} usable slots{beside}.", layout.bounds)]


def _misfits(project: Project, plan: Plan) -> list[Fault]:
    capacities = Capacities.of(project.layout, plan.skus, project.sku_sizes)
    placed = np.flatnonzero(plan.placed)
    skus = [plan.skus[sku] for sku in placed[~capacities.fits(placed, plan.slots[placed])]]
    return (
        [Fault(f"Too large or too heavy for the slot: {name_some(skus)}. See “Do not fit” in Slots.")]
        if skus
        else []
    )


def _in_blocked_slots(layout: Layout, plan: Plan) -> list[Fault]:
    slots = slots_of(layout)
    taken = plan.slots[plan.placed]
    faults = []
    for index, skus in zip(
        *np.unique(slots.aisle[taken[slots.blocked[taken]]], return_counts=True), strict=True
    ):
        aisle = layout.aisles[index]
        subject = "A SKU lies in a blocked slot" if skus == 1 else f"{skus:,} SKUs lie in blocked slots"
        faults.append(Fault(f"{subject} of aisle {aisle.id}.", aisle.rect, (aisle.id,)))
    return faults
