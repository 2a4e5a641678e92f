from dataclasses import replace

import numpy as np
import pytest

from sim import InputError, ItemSize, Picking, Plan, ShelfKind, ShiftSettings
from sim.slots import NO_SLOT, slots_of
from solver import Distance, Problem, Rules
from solver.solve import check
from tests.instances import random_orders, random_plan, row, scattered_layout


def _marked(rack, random):
    cells = [(bay + 1, level + 1, 1) for bay in range(rack.bays) for level in range(rack.levels)]
    marks = dict(
        zip(cells, random.choice(["", "blocked", "cold"], len(cells), p=[0.75, 0.1, 0.15]), strict=True)
    )
    blocked = frozenset(cell for cell, mark in marks.items() if mark == "blocked")
    return replace(rack, blocked=blocked, classes={cell: "cold" for cell in cells if marks[cell] == "cold"})


def _with_shelves(problem, random):
    """No kind of shelf holds all that another does."""
    kinds = {
        "flat": ShelfKind(1.0, 0.6, 0.2, 60, 4.0),
        "tall": ShelfKind(0.4, 0.4, 0.5, 20),
        "big": ShelfKind(1, 1, 1),
    }
    aisles = tuple(
        replace(
            a,
            right=replace(a.right, shelves=("flat", "tall")),
            left=a.left and replace(a.left, shelves=("big",)),
        )
        for a in problem.layout.aisles
    )
    sizes = {sku: ItemSize(*random.uniform(0.05, [0.5, 0.35, 0.3, 25])) for sku in problem.skus[::2]}
    orders = replace(problem.orders, quantities=random.integers(1, 5, problem.orders.lines))
    return replace(
        problem, layout=replace(problem.layout, aisles=aisles, shelves=kinds), sizes=sizes, orders=orders
    )


def _awkward_problem(seed, rules, layout, picking, shelves):
    random = np.random.default_rng(seed)
    layout = layout or (scattered_layout(seed, aisles=7) if seed % 2 else row("111223", 3, 2, {"3": "B"}))
    layout = replace(layout, aisles=tuple(replace(a, right=_marked(a.right, random)) for a in layout.aisles))
    count = int(len(slots_of(layout)) * random.uniform(0.2, 0.7))
    picked = random_orders(seed, count - 2, orders=60, longest=6, days=10)
    skus = (*picked.skus, "idle", "spare")
    today = random_plan(seed, layout, skus).slots.copy()
    today[random.random(count) < 0.1] = NO_SLOT
    pinned = random_plan(seed + 1, layout, skus).only(random.random(count) < 0.06)
    classes = dict(
        zip(skus, random.choice(["", "heavy", "cold"], count, p=[0.84, 0.12, 0.04]).tolist(), strict=True)
    )
    shift = ShiftSettings(speed=1.2, pick_seconds=4, depot_seconds=10)
    problem = Problem(
        layout, picked.for_skus(skus), Plan(skus, today), pinned, classes, rules, shift, picking
    )
    if not shelves:
        return problem
    occupied = frozenset(np.setdiff1d(range(len(slots_of(layout))), [*today, *pinned.slots])[::7].tolist())
    return replace(_with_shelves(problem, random), occupied=occupied)


@pytest.fixture(scope="session")
def awkward_problem():
    """Makes seeded problems with pins, classes, blocked and spare slots, and an unlawful current plan.

    With `shelves` they also have sizes, times and occupied slots.
    """

    def make(seed, rules=None, layout=None, picking=None, shelves=False):
        for attempt in range(100):
            problem = _awkward_problem(
                seed + 1000 * attempt, rules or Rules(), layout, picking or Picking(), shelves
            )
            try:
                check(problem, Distance())
            except InputError:
                continue
            return problem
        raise AssertionError("No problem whose rules can hold was found.")

    return make
