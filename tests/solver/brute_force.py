"""Tiny problems with every kind of rule, and all their lawful plans."""

from dataclasses import replace
from itertools import product

import numpy as np

from sim import InputError, ItemSize, Plan, ShelfKind
from sim.slots import slots_of
from solver import Problem
from solver.placement import placement_of, planners_rules
from tests.instances import random_orders, random_plan

SHELVES = {
    "pallet": ShelfKind(1, 1, 1, max_weight=20, seconds=4),
    "bin": ShelfKind(0.3, 0.3, 0.3, max_weight=50),
}
LARGE, DENSE, SMALL = ItemSize(0.5, 0.5, 0.5, 1), ItemSize(0.1, 0.1, 0.1, 25), ItemSize(0.2, 0.1, 0.1, 1)
"""The first fits only a pallet, and the second only a bin."""


def lawful_plans(problem, rules=placement_of):
    placement, slots = rules(problem), np.arange(len(slots_of(problem.layout)))
    choices = [slots[placement.allows(sku, slots)].tolist() for sku in range(len(problem.skus))]
    return (Plan(problem.skus, plan) for plan in product(*choices) if len(set(plan)) == len(plan))


def ruled_problem(seed, layout, skus, rules, orders=30):
    """It has a pinned SKU, two heavy ones, a cold one, two cold slots and a blocked one."""
    random = np.random.default_rng(seed)
    history = random_orders(seed, skus, orders)
    while True:
        marked = layout
        for mark in ("blocked", "cold", "cold"):
            marked = _marked(marked, int(random.integers(len(slots_of(layout)))), mark)
        current = random_plan(int(random.integers(1 << 30)), marked, history.skus)
        names = random.permutation(history.skus).tolist()
        classes = dict(zip(names, ("heavy", "heavy", "cold"), strict=False))
        pinned = current.only(np.array(history.skus) == names[-1])
        problem = Problem(marked, history, current, pinned, classes, rules)
        try:
            placement_of(problem)
        except InputError:
            continue
        return problem


def shelved(layout, kinds=lambda: ("pallet", "bin")):
    """Every rack has two levels, with the shelves that `kinds` gives it."""
    aisles = (
        replace(a, left=replace(a.left, shelves=kinds()), right=replace(a.right, shelves=kinds()))
        for a in layout.aisles
    )
    return replace(layout, shelves=SHELVES, aisles=tuple(aisles))


def sized_problem(seed, layout, skus, rules, orders=30):
    """Shelves and sizes at random, a heavy SKU, an occupied slot, and a current plan that lacks a SKU."""
    random = np.random.default_rng(seed)
    history = random_orders(seed, skus, orders)
    while True:
        floor = shelved(layout, lambda: tuple(random.choice(list(SHELVES), 2).tolist()))
        spare, *slots = random.permutation(len(slots_of(floor)))[: skus + 1].tolist()
        current = Plan(history.skus, slots).only(np.arange(skus) != random.integers(3))
        sizes = {sku: (LARGE, DENSE, SMALL)[random.integers(3)] for sku in history.skus}
        classes = {str(random.choice(history.skus)): "heavy"}
        problem = Problem(
            floor, history, current, classes=classes, rules=rules, sizes=sizes, occupied=frozenset({spare})
        )
        try:
            placement_of(problem)
        except InputError:
            continue
        if (planners_rules(problem).pinned < 0).all():
            return problem


def _marked(layout, slot, mark):
    name, side, cell = slots_of(layout).place(slot)

    def with_mark(aisle):
        rack = aisle.rack(side)
        change = (
            {"blocked": rack.blocked | {cell}}
            if mark == "blocked"
            else {"classes": {**rack.classes, cell: mark}}
        )
        return replace(aisle, **{"left" if side == "L" else "right": replace(rack, **change)})

    return replace(layout, aisles=tuple(with_mark(a) if a.id == name else a for a in layout.aisles))
