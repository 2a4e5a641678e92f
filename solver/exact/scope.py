"""What the model may change: the free SKUs, and the places that are open to them."""

from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from sim import InputError, Plan
from sim.arrays import Flags, Ints
from sim.errors import name_some
from sim.orders import recode
from sim.routing.tours import tours_of
from sim.slots import NO_SLOT, slots_of
from solver.exact.cost import Cost
from solver.placement import Placement
from solver.placement.table import number_alike
from solver.problem import Problem


class Place(NamedTuple):
    """Slots that are alike in what they cost and in what they may hold."""

    aisle: int
    """Its rank in `sim.routing.tours`."""
    depth: float
    kind: int
    """As in `Placement.slot_kind`."""
    shelf: int
    """As in `Cost.shelf`."""
    misfit: int
    """The SKU that may stay here although it does not fit, or -1."""


@dataclass(frozen=True, eq=False)
class Scope:
    rules: Placement
    base: Ints
    """Every SKU's slot in a lawful plan. Those that are not free keep it."""
    free: Flags
    places: dict[Place, list[int]]
    """The open slots of each place, lowest first."""

    def allows(self, slots: Ints) -> bool:
        """Whether a plan changes nothing outside the scope."""
        is_open = np.isin(slots, list(chain.from_iterable(self.places.values())))
        return bool(np.where(self.free, is_open, slots == self.base).all())

    def without_empty_slots(self) -> "Scope":
        """The free SKUs only trade the slots that they have."""
        taken = set(self.base.tolist())
        places = {place: [slot for slot in slots if slot in taken] for place, slots in self.places.items()}
        return replace(self, places={place: slots for place, slots in places.items() if slots})

    def places_for(self, sku: int) -> list[Place]:
        admits = self.rules.admits[self.rules.sku_kind[sku]].tolist()
        return [place for place in self.places if admits[place.kind] or place.misfit == sku]

    def as_problem(self, problem: Problem) -> Problem:
        """The same freedom for any other method: held SKUs are pinned, and other slots are occupied."""
        usable = {*self.base.tolist(), *chain.from_iterable(self.places.values())}
        closed = frozenset(range(len(slots_of(problem.layout)))) - usable
        return replace(problem, pinned=Plan(problem.skus, self.base).only(~self.free), occupied=closed)


def scope_of(
    problem: Problem, rules: Placement, base: Ints, skus: tuple[str, ...] = (), aisles: tuple[str, ...] = ()
) -> Scope:
    """The named SKUs and those in the named aisles, with their slots and the empty ones of those aisles.

    Naming nothing frees the whole warehouse.
    """
    slots, shelf = slots_of(problem.layout), Cost(problem).shelf
    free, offered = np.ones(len(base), bool), np.ones(len(slots), bool)
    if skus or aisles:
        named_skus = _indices(skus, problem.skus, "SKUs that are neither ordered nor slotted")
        aisle_ids = tuple(aisle.id for aisle in problem.layout.aisles)
        named_aisles = _indices(aisles, aisle_ids, "aisles that the layout does not have")
        free = np.isin(slots.aisle[base], named_aisles)
        free[named_skus] = True
        offered = np.isin(slots.aisle, [*named_aisles, *slots.aisle[base[named_skus]]])
    free &= rules.pinned == NO_SLOT
    misfit = Plan(problem.skus, rules.may_stay).only(free).occupants(len(slots))
    takers = (np.bincount(rules.sku_kind[free], minlength=len(rules.admits)) @ rules.admits)[rules.slot_kind]
    offered &= (takers > 0) | (misfit >= 0)
    offered[base[~free]] = False

    # Of the slots in an aisle that differ only in depth, just the nearest can be needed: one for each taker.
    alike = number_alike(slots.aisle, rules.slot_kind, shelf, misfit + 1)
    among = np.flatnonzero(offered)
    among = among[np.lexsort((slots.level[among], slots.depth[among], alike[among]))]
    nearer = np.arange(len(among)) - np.searchsorted(alike[among], alike[among])
    worth_it = np.zeros(len(slots), bool)
    worth_it[among] = nearer < takers[among]
    for plan in (base, problem.current.slots if problem.current else base):
        worth_it[plan[free & (plan != NO_SLOT)]] = True

    chosen = np.flatnonzero(offered & worth_it)
    chosen = chosen[np.argsort(slots.level[chosen], kind="stable")]
    columns = tours_of(problem.layout).rank[slots.aisle], slots.depth, rules.slot_kind, shelf, misfit
    places: dict[Place, list[int]] = {}
    for slot, *place in zip(chosen.tolist(), *(column[chosen].tolist() for column in columns), strict=True):
        places.setdefault(Place(*place), []).append(slot)
    return Scope(rules, base, free, dict(sorted(places.items())))


def _indices(names: tuple[str, ...], known: tuple[str, ...], strangers: str) -> Ints:
    indices = recode(names, known)
    if missing := [name for name, index in zip(names, indices, strict=True) if index < 0]:
        raise InputError(f"The selection names {strangers}: {name_some(missing)}.")
    return indices
