"""The lines of a SKU's card on its shelf and its other stock. Each comes with the role that colours it."""

import math

from csas_gui.project import wording
from csas_gui.ui.kit.widgets import Role
from csas_gui.ui.workspaces.slots.shown import Shown
from csas_gui.ui.workspaces.slots.supply import rate
from sim.errors import name_some
from sim.shelves import misfit_reason


def supply_line(shown: Shown, sku: int) -> tuple[str, Role]:
    supply, size = shown.supply, shown.project.sku_sizes.get(shown.code(sku))
    if not supply.has_sizes or not shown.plan.placed[sku]:
        return "", "muted"
    if supply.misfits[sku]:
        return f"Does not fit: {misfit_reason(shown.project.layout, size, shown.slot_of(sku))}", "caution"
    if math.isinf(supply.capacity[sku]):
        return "No refills are counted: the SKU or its shelf has no sizes", "muted"
    (refills, period), days = supply.refills, supply.days_of_supply(sku)
    facts = [
        f"Slot holds {wording.count(int(supply.capacity[sku]), 'unit')}",
        "" if days is None else f"{_counted(days, 'day')} of supply",
        f"{_counted(refills[sku], 'refill')} {period}",
    ]
    return " · ".join(filter(None, facts)), "muted"


def stock_line(shown: Shown, sku: int) -> tuple[str, Role]:
    stock, name, label = shown.project.stock, shown.code(sku), shown.slots.label
    for slot, (picked, other) in stock.conflicts(shown.project.current).items():
        if name in (picked, other) and slot not in stock.to_clear:
            return f"Conflict: {picked} and {other} are both reported in {label(slot)}", "caution"
    places = [label(slot) + " (freed)" * (slot in stock.to_clear) for slot in stock.slots_holding({name})]
    places += sorted(place for owner, place in stock.strays if owner == name)
    lead = "Stock left in" if shown.retired[sku] or not shown.plan.placed[sku] else "Extra stock in"
    return f"{lead} {name_some(places)}" if places else "", "muted"


def _counted(number: float, noun: str) -> str:
    return f"{rate(number)} {noun}{'s' * (rate(number) != '1')}"
