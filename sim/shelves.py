"""How many units of each SKU a slot holds."""

import math
from collections.abc import Mapping
from dataclasses import astuple, dataclass
from itertools import permutations

import numpy as np

from sim.arrays import Flags, Floats, Ints, frozen
from sim.derived import derived
from sim.errors import InputError
from sim.layout import Layout
from sim.plan import Plan
from sim.slots import slots_of

_EXACT_FIT = 1 + 1e-9
"""1.2 m holds three of 40 cm, although floating point makes it 2.9999999999999996."""


@dataclass(frozen=True)
class ItemSize:
    """One unit of a SKU, in metres and kilograms. Its shape counts only if all three sides are known."""

    length: float | None = None
    width: float | None = None
    height: float | None = None
    weight: float | None = None

    def __post_init__(self) -> None:
        if any(value is not None and not 0 < value < math.inf for value in astuple(self)):
            raise InputError("An item's sizes and weight must be above 0.")


@dataclass(frozen=True, eq=False)
class SlotSizes:
    """A layout's slots by size class: slots of one class hold the same and take the same time to pick from.

    Class 0 is a slot without a kind of shelf.
    """

    of_slot: Ints
    shelf: tuple[str | None, ...]
    """By class: the name of its kind of shelf."""
    limits: Floats
    """By class: one position's width, depth, height and weight. Infinite where there is no limit."""
    seconds: Floats
    """By class: the extra time of each pick."""


@derived
def slot_sizes_of(layout: Layout) -> SlotSizes:
    classes: dict[tuple[str | None, int], int] = {(None, 1): 0}

    def class_of(name: str | None, positions: int) -> int:
        return classes.setdefault((name, positions), len(classes)) if name else 0

    by_rack = [np.empty(0, np.int32)]
    for rack in (rack for aisle in layout.aisles for _, rack in aisle.racks()):
        grid = np.zeros((rack.bays, rack.levels, rack.positions), np.int32)
        for level, name in enumerate(rack.shelves):
            grid[:, level] = class_of(name, rack.positions)
        for (bay, level), name in rack.shelf_overrides.items():
            grid[bay - 1, level - 1] = class_of(name, rack.positions)
        by_rack.append(grid.ravel())
    limits, seconds = np.full((len(classes), 4), np.inf), np.zeros(len(classes))
    for (name, positions), number in classes.items():
        if name:
            kind = layout.shelves[name]
            whole = [limit or np.inf for limit in (kind.width, kind.depth, kind.height, kind.max_weight)]
            limits[number], seconds[number] = np.divide(whole, [positions, 1, 1, positions]), kind.seconds
    names = tuple(name for name, _ in classes)
    return SlotSizes(
        frozen(np.concatenate(by_rack), np.int32), names, frozen(limits, float), frozen(seconds, float)
    )


def has_shelves(layout: Layout) -> bool:
    """Whether any slot has a size or a time of its own."""
    sizes = slot_sizes_of(layout)
    return bool(np.isfinite(sizes.limits).any() or sizes.seconds.any())


def shelf_seconds(layout: Layout, plan: Plan) -> Floats:
    """By SKU: the extra time that its shelf adds to each pick."""
    sizes = slot_sizes_of(layout)
    return sizes.seconds[sizes.of_slot[plan.slots]] * plan.placed


@dataclass(frozen=True, eq=False)
class Capacities:
    """The most units of each SKU that each slot holds: 0 if it does not fit, infinite without sizes."""

    skus: tuple[str, ...]
    slot_sizes: SlotSizes
    table: Floats
    """By SKU and size class."""

    @classmethod
    def of(cls, layout: Layout, skus: tuple[str, ...], sizes: Mapping[str, ItemSize]) -> "Capacities":
        slot_sizes = slot_sizes_of(layout)
        table = np.full((len(skus), len(slot_sizes.limits)), np.inf)
        if sizes and np.isfinite(slot_sizes.limits).any():
            known = [number for number, sku in enumerate(skus) if sku in sizes]
            items = [tuple(vars(sizes[skus[number]]).values()) for number in known]
            table[known] = _units_held(np.array(items, float).reshape(-1, 4), slot_sizes.limits)
        return cls(skus, slot_sizes, frozen(table, float))

    def at(self, skus: Ints | int, slots: Ints | int) -> Floats:
        """The capacity of slots for SKUs. The arguments broadcast, and NO_SLOT has no limit."""
        return np.where(np.asarray(slots) < 0, np.inf, self.table[skus, self.slot_sizes.of_slot[slots]])

    def fits(self, skus: Ints | int, slots: Ints | int) -> Flags:
        return self.at(skus, slots) > 0


def _units_held(items: Floats, limits: Floats) -> Floats:
    """By item and size class: the best of the six ways to turn the units, within the weight limit."""
    best = np.zeros((len(items), len(limits)))
    for sides in permutations(range(3)):
        along = np.floor(limits[None, :, :3] / items[:, None, list(sides)] * _EXACT_FIT)
        best = np.maximum(best, np.where((along == 0).any(axis=2)[..., None], 0, along).prod(axis=2))
    best[np.isnan(items[:, :3]).any(axis=1)] = np.inf
    return np.fmin(best, np.floor(limits[:, 3] / items[:, 3:] * _EXACT_FIT))


def misfit_reason(layout: Layout, size: ItemSize | None, slot: int) -> str | None:
    """Why an item does not fit a slot, to follow a colon; None if it fits."""
    sizes = slot_sizes_of(layout)
    limits = sizes.limits[[sizes.of_slot[slot]]]
    if size is None or _units_held(np.array([astuple(size)], float), limits).all():
        return None
    place = f"{slots_of(layout).label(slot)} ({sizes.shelf[sizes.of_slot[slot]]})"
    if size.weight and size.weight > limits[0, 3] * _EXACT_FIT:
        return f"it weighs {size.weight:g} kg, and {place} bears {limits[0, 3]:g} kg"
    sides = " × ".join(f"{100 * side:.4g}" for side in astuple(size)[:3])
    return f"at {sides} cm it is too large for {place}"
