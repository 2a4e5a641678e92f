"""The ways to colour the slots, each with its legend."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtGui import QColor

from csas_gui.project import wording
from csas_gui.project.demand import ABC_LIMITS, ABC_NAMES, abc_classes, picks_for_colours
from csas_gui.ui.kit.floor.colouring import by_picks, by_sku, by_zone
from csas_gui.ui.kit.floor.legend import Legend, Swatch
from csas_gui.ui.kit.theme import Theme, mix
from csas_gui.ui.workspaces.slots.shown import Shown
from csas_gui.ui.workspaces.slots.supply import rate
from sim.arrays import Floats, Ints
from solver.placement import STORAGE_CLASSES, class_name

_ZONE_STRENGTH = 0.75
_UNUSED_CLASS_STRENGTH = 0.3


Painted = tuple[Ints, Legend]


@dataclass(frozen=True)
class Colouring:
    name: str
    tip: str
    paint: Callable[[Shown, Floats, Theme], Painted]
    """Given also each SKU's affinity with the selected one."""


def _frequency(shown: Shown, _: Floats, theme: Theme) -> Painted:
    orders = shown.orders
    picks = picks_for_colours(orders)
    colours = by_picks(shown.project.layout, shown.plan, picks, theme)
    at_most = "≤ " if (picks > orders.frequency).any() else ""
    ends = (f"{at_most}{picks.min():,}", f"{picks.max():,}") if len(picks) else None
    return colours, Legend("Picks" if ends else "", ends, (_empty(theme),))


def _abc(shown: Shown, _: Floats, theme: Theme) -> Painted:
    classes = abc_classes(shown.orders)
    counts, inks = np.bincount(classes, minlength=len(ABC_NAMES)), theme.heat(np.array([0.9, 0.5, 0.1]))
    swatches = [
        (f"{name}: {wording.count(int(count), 'SKU')}", QColor(int(ink)))
        for name, count, ink in zip(ABC_NAMES, counts, inks, strict=True)
    ]
    return _by_kind(shown, classes, swatches, theme)


def _zone(shown: Shown, _: Floats, theme: Theme) -> Painted:
    layout = shown.project.layout
    swatches = tuple(
        (zone.id, mix(theme.floor, theme.category(index), _ZONE_STRENGTH))
        for index, zone in enumerate(layout.zones)
    )
    return by_zone(layout, theme, _ZONE_STRENGTH), Legend("Zone", swatches=swatches)


def _storage_class(shown: Shown, _: Floats, theme: Theme) -> Painted:
    of_skus = [class_name(shown.project.sku_classes.get(sku, "")) for sku in shown.plan.skus]
    of_slots = {slot: class_name(name) for slot, name in shown.slots.storage_class.items()}
    used = sorted({*of_skus, *of_slots.values()} - {""})
    known = list(dict.fromkeys([*STORAGE_CLASSES, *used]))
    inks = {name: theme.category(known.index(name)) for name in used}
    kind = {name: index for index, name in enumerate(["", *used])}
    swatches = [("Ordinary", _plain(theme)), *((name.capitalize(), ink) for name, ink in inks.items())]
    colours, legend = _by_kind(shown, np.array([kind[name] for name in of_skus], int), swatches, theme)

    pale = {name: mix(theme.floor, ink, _UNUSED_CLASS_STRENGTH).rgba() for name, ink in inks.items()}
    for slot, name in of_slots.items():
        if name and ((sku := shown.sku_in(slot)) is None or not of_skus[sku]):
            colours[slot] = pale[name]
    return colours, Legend("Pale: only the slot has the class" if of_slots else "", swatches=legend.swatches)


def _changed(shown: Shown, _: Floats, theme: Theme) -> Painted:
    current = shown.project.current
    swatches = [("As today", _plain(theme)), (f"Moved: {shown.moved.sum():,}", theme.category(0))]
    if current is None:
        colours, _legend = _by_kind(shown, shown.moved.astype(int), swatches, theme)
        return colours, Legend("Today’s locations are not loaded")
    new = shown.plan.placed & ~current.placed
    if new.any():
        swatches.append((f"Newly placed: {new.sum():,}", theme.category(1)))
    return _by_kind(shown, shown.moved + 2 * new, swatches, theme)


def _affinity(shown: Shown, shares: Floats, theme: Theme) -> Painted:
    layout, never = shown.project.layout, _plain(theme)
    if not shares.any():
        colours = by_sku(layout, shown.plan, np.full(len(shown.plan.skus), never.rgba()), theme)
        return colours, Legend("Never ordered with another SKU" if len(shares) else "Select a SKU")
    # The root keeps the many rare partners apart from each other.
    inks = np.where(shares > 0, theme.heat(np.sqrt(shares / shares.max())), never.rgba())
    legend = Legend("In its orders", ("0%", wording.percent(shares.max())), (("Never", never), _empty(theme)))
    return by_sku(layout, shown.plan, inks, theme), legend


def _refills(shown: Shown, _: Floats, theme: Theme) -> Painted:
    supply = shown.supply
    refills, period = supply.refills
    counted = np.isfinite(supply.capacity) & ~supply.misfits
    most = refills[counted].max(initial=0)
    # Most SKUs are seldom refilled, and the root keeps them apart from each other.
    inks = np.where(counted, theme.heat(np.cbrt(refills / (most or 1))), _plain(theme).rgba())
    inks[supply.misfits] = QColor(theme.caution).rgba()
    others = (
        (supply.misfits, ("Does not fit", QColor(theme.caution))),
        (np.isinf(supply.capacity) & shown.plan.placed, ("No sizes", _plain(theme))),
    )
    swatches = (*(swatch for skus, swatch in others if skus.any()), _empty(theme))
    legend = Legend(f"Refills {period}", ("0", rate(most)), swatches)
    return by_sku(shown.project.layout, shown.plan, inks, theme), legend


def with_extra_stock(shown: Shown, painted: Painted, theme: Theme) -> Painted:
    """Whatever the colouring, a slot that holds extra stock never looks empty."""
    colours, legend = painted
    inks = {
        "Extra slot": theme.category(3),
        "Freed": mix(theme.floor, theme.category(3), _UNUSED_CLASS_STRENGTH),
        "Conflict": QColor(theme.bad),
    }
    kinds = {
        slot: "Freed"
        if slot in shown.project.stock.to_clear
        else "Extra slot"
        if shown.sku_in(slot) is None
        else "Conflict"
        for slot in shown.extra_stock
    }
    values = {kind: ink.rgba() for kind, ink in inks.items()}
    colours[list(kinds)] = [values[kind] for kind in kinds.values()]
    swatches = [(kind, ink) for kind, ink in inks.items() if kind in kinds.values()]
    return colours, replace(legend, swatches=(*legend.swatches, *swatches))


def colourings_for(shown: Shown) -> tuple[Colouring, ...]:
    return (*COLOURINGS, _REFILLS) if shown.supply.has_sizes else COLOURINGS


def _by_kind(shown: Shown, kinds: Ints, swatches: list[Swatch], theme: Theme) -> Painted:
    inks = np.array([ink.rgba() for _, ink in swatches], np.uint32)
    colours = by_sku(shown.project.layout, shown.plan, inks[kinds], theme)
    return colours, Legend(swatches=(*swatches, _empty(theme)))


def _plain(theme: Theme) -> QColor:
    return mix(theme.empty_slot, theme.muted, 0.25)


def _empty(theme: Theme) -> Swatch:
    return "Empty", QColor(theme.empty_slot)


AFFINITY = Colouring(
    "Ordered together", "The share of the selected SKU's orders that hold each SKU", _affinity
)
_REFILLS = Colouring("Refills", "How often each slot must be filled up", _refills)
COLOURINGS = (
    Colouring("Pick frequency", "How often each SKU is picked, in all orders", _frequency),
    Colouring(
        "ABC class",
        f"Class A makes {ABC_LIMITS[0]:.0%} of the picks, A and B together {ABC_LIMITS[1]:.0%}",
        _abc,
    ),
    Colouring("Zone", "The zone that each slot is in", _zone),
    Colouring("Storage class", "The storage classes of SKUs and slots", _storage_class),
    Colouring("Changed from today", "SKUs that lie elsewhere today", _changed),
    AFFINITY,
)
