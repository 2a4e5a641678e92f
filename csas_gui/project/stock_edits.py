"""Retiring SKUs and freeing their slots. A slot is free only once the floor has cleared it."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from csas_gui.project.project import Project
from sim import Orders
from sim.arrays import Flags

IDLE_DAYS = 90
"""A SKU that has not been picked for so long is suggested for retiring."""


@dataclass(frozen=True)
class Suggestions:
    """The SKUs that seem to need no slot."""

    gone: tuple[str, ...] = ()
    """Without stock on the floor, and not picked lately."""
    idle: tuple[str, ...] = ()
    """In a slot, but not picked for IDLE_DAYS."""


def retire(project: Project, skus: Collection[str]) -> Project:
    """The SKUs need no slot any more, and the move list clears those that they have."""
    names = frozenset(skus)
    if not names:
        return project
    stays = ~flags_of(project, names)
    stock = replace(project.stock, retired=project.stock.retired | names)
    project = replace(project, stock=stock, pinned=project.pinned.only(stays))
    if project.current:
        project = project.with_current(project.current.only(stays))
    return free_extra_slots(project, project.stock.slots_holding(names))


def bring_back(project: Project, skus: Collection[str]) -> Project:
    """Undo `retire`. A SKU whose stock has not been cleared gets its slot back."""
    names = project.stock.retired.intersection(skus)
    if not names:
        return project
    project = keep_extra_slots(project, project.stock.slots_holding(names))
    return project.with_stock(replace(project.stock, retired=project.stock.retired - names))


def free_extra_slots(project: Project, slots: Collection[int]) -> Project:
    """Plans may use the slots, and the move list clears them first."""
    stock = project.stock
    return project.with_stock(replace(stock, to_clear=stock.to_clear | (stock.extra_slots.keys() & slots)))


def keep_extra_slots(project: Project, slots: Collection[int]) -> Project:
    """Undo `free_extra_slots`."""
    return project.with_stock(replace(project.stock, to_clear=project.stock.to_clear.difference(slots)))


def suggest_retiring(project: Project) -> Suggestions:
    """Pinned SKUs are never suggested, nor is any by its picks where the orders have no dates."""
    orders = project.history.whole
    if project.current is None or orders.days is None or not len(orders):
        return Suggestions()
    since = orders.days.max() - np.timedelta64(IDLE_DAYS, "D")
    if orders.days.min() > since:
        return Suggestions()
    unpicked = ~_picked_among(orders, orders.days > since)
    unpicked &= ~flags_of(project, project.stock.retired) & ~project.pinned.placed
    stocked = flags_of(project, project.stocked_skus())
    return Suggestions(names_of(project, unpicked & ~stocked), names_of(project, unpicked & stocked))


def flags_of(project: Project, skus: Collection[str]) -> Flags:
    return np.fromiter((sku in skus for sku in project.skus), bool, len(project.skus))


def names_of(project: Project, flags: Flags) -> tuple[str, ...]:
    return tuple(project.skus[sku] for sku in np.flatnonzero(flags).tolist())


def _picked_among(orders: Orders, chosen: Flags) -> Flags:
    return np.bincount(orders.picks[chosen[orders.line_orders]], minlength=len(orders.skus)) > 0
