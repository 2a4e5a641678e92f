"""What the model may change: the free SKUs, and the places that are open to them."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from sim import Aisle, InputError, Plan, Rack
from sim.arrays import Flags, Ints
from sim.errors import name_some
from sim.layout import Cell, Side
from sim.orders import recode
from sim.routing.tours import tours_of
from sim.slots import slots_of
from solver.placement import PINNED, placement_of
from solver.problem import Problem


class Place(NamedTuple):
    """Slots that are alike in distance and in what they may hold."""

    aisle: int
    """Its rank in `sim.routing.tours`."""
    depth: float
    group: int
    takes_heavy: bool


@dataclass(frozen=True, eq=False)
class Scope:
    base: Ints
    """Every SKU's slot in a lawful plan. Those that are not free keep it."""
    free: Flags
    places: dict[Place, list[int]]
    """The open slots of each place, lowest first."""

    def allows(self, slots: Ints) -> bool:
        """Whether a plan changes nothing outside the part."""
        is_open = np.isin(slots, list(chain.from_iterable(self.places.values())))
        return bool(np.where(self.free, is_open, slots == self.base).all())

    def without_empty_slots(self) -> "Scope":
        """The free SKUs only trade the slots that they have."""
        taken = set(self.base.tolist())
        places = {place: [slot for slot in slots if slot in taken] for place, slots in self.places.items()}
        return replace(self, places={place: slots for place, slots in places.items() if slots})

    def as_problem(self, problem: Problem) -> Problem:
        """The same freedom for any other method: held SKUs are pinned, and other slots are blocked."""
        table = slots_of(problem.layout)
        closed = np.ones(len(table), bool)
        closed[[*self.base.tolist(), *chain.from_iterable(self.places.values())]] = False
        cells: dict[tuple[str, Side], set[Cell]] = defaultdict(set)
        for aisle_id, side, cell in map(table.place, np.flatnonzero(closed).tolist()):
            cells[aisle_id, side].add(cell)

        def blocked(aisle: Aisle, side: Side) -> Rack | None:
            rack = aisle.rack(side)
            return rack and replace(rack, blocked=frozenset(cells[aisle.id, side]))

        aisles = tuple(replace(a, left=blocked(a, "L"), right=blocked(a, "R")) for a in problem.layout.aisles)
        held = Plan(problem.skus, self.base).only(~self.free)
        return replace(problem, layout=replace(problem.layout, aisles=aisles), pinned=held)


def scope_of(problem: Problem, base: Ints, skus: tuple[str, ...], aisles: tuple[str, ...]) -> Scope:
    """The named SKUs and those in the named aisles, with their slots and the empty ones of those aisles.

    Naming nothing frees the whole warehouse.
    """
    slots, placement = slots_of(problem.layout), placement_of(problem)
    free, offered = np.ones(len(base), bool), np.ones(len(slots), bool)
    if skus or aisles:
        named_skus = _indices(skus, problem.skus, "SKUs that are neither ordered nor slotted")
        aisle_ids = tuple(aisle.id for aisle in problem.layout.aisles)
        named_aisles = _indices(aisles, aisle_ids, "aisles that the layout does not have")
        free = np.isin(slots.aisle[base], named_aisles)
        free[named_skus] = True
        offered = np.isin(slots.aisle, [*named_aisles, *slots.aisle[base[named_skus]]])
    free &= placement.sku_group != PINNED
    offered &= np.isin(placement.slot_group, placement.sku_group[free])
    offered[base[~free]] = False

    groups_with_heavy = placement.sku_group[free & placement.heavy]
    takes_heavy = placement.low & np.isin(placement.slot_group, groups_with_heavy)
    worth_it = _nearest(problem, np.flatnonzero(offered), free, takes_heavy)
    for plan in (base, problem.current.slots if problem.current else base):
        worth_it[plan[free & (plan >= 0)]] = True
    chosen = np.flatnonzero(offered & worth_it)
    chosen = chosen[np.argsort(slots.level[chosen], kind="stable")]
    columns = tours_of(problem.layout).rank[slots.aisle], slots.depth, placement.slot_group, takes_heavy
    places: dict[Place, list[int]] = {}
    for slot, *place in zip(chosen.tolist(), *(column[chosen].tolist() for column in columns), strict=True):
        places.setdefault(Place(*place), []).append(slot)
    return Scope(base, free, dict(sorted(places.items())))


def _nearest(problem: Problem, offered: Ints, free: Flags, takes_heavy: Flags) -> Flags:
    """Of each kind of slot in an aisle, only as many as there are SKUs to fill them can be needed."""
    slots, placement = slots_of(problem.layout), placement_of(problem)
    skus_in_group = np.bincount(placement.sku_group[free])
    nearest = np.zeros(len(slots), bool)
    for among in (offered, offered[takes_heavy[offered]]):
        kinds = slots.aisle[among].astype(np.int64) * len(skus_in_group) + placement.slot_group[among]
        order = np.lexsort((slots.level[among], slots.depth[among], kinds))
        among, kinds = among[order], kinds[order]
        nearer = np.arange(len(among)) - np.searchsorted(kinds, kinds)
        nearest[among[nearer < skus_in_group[placement.slot_group[among]]]] = True
    return nearest


def _indices(names: tuple[str, ...], known: tuple[str, ...], strangers: str) -> Ints:
    indices = recode(names, known)
    if missing := [name for name, index in zip(names, indices, strict=True) if index < 0]:
        raise InputError(f"The part to solve names {strangers}: {name_some(missing)}.")
    return indices
