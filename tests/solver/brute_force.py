"""Tiny problems with every kind of rule, and all their lawful plans."""

from dataclasses import replace
from itertools import product

import numpy as np

from sim import InputError, Plan
from sim.slots import slots_of
from solver import Problem
from solver.placement import placement_of
from tests.instances import random_orders, random_plan


def lawful_plans(problem):
    placement, slots = placement_of(problem), np.arange(len(slots_of(problem.layout)))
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
