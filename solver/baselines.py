"""The plans that every other is judged against."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sim import Plan
from sim.arrays import Floats, Ints
from sim.batching import form_batches
from sim.distance import walk_batches
from sim.nearby import NearbyParameters
from sim.routing.choice import routing_of
from sim.routing.tours import tours_of
from sim.slots import slots_of
from solver.placement import by_picks, by_reach, placement_of
from solver.problem import Problem
from solver.run import Run, Solution

NEAREST_FIRST, WITHIN_AISLE = "nearest-first", "within-aisle"
ACROSS_AISLES, PERIMETER = "across-aisle", "perimeter"
PATTERNS = {
    NEAREST_FIRST: "filling the nearest slots first",
    WITHIN_AISLE: "filling the nearest aisle first",
    ACROSS_AISLES: "filling the front of every aisle first",
    PERIMETER: "filling the outer aisles and the ends of the others first",
}
"""The usual patterns of frequency storage, with their wording."""

QUICK_GROUPING = NearbyParameters(work_per_pick=0)
NEARBY_SAMPLE = 5000
"""Grouping nearby orders is slow, so the patterns are compared on the latest so many, grouped quickly."""


class Immediate:
    """A method that needs no search."""

    kind: ClassVar[str]
    limits_moves: ClassVar[bool] = False
    balances: ClassVar[bool] = False
    serves: ClassVar[str] = "Every routing and kind of cart, but no move budget or balance."

    @property
    def name(self) -> str:
        return self.kind

    def refusal(self, problem: Problem) -> str | None:
        return None

    def prepare(self, problem: Problem | None = None) -> None:
        """There is nothing to compile."""


@dataclass(frozen=True)
class Frequency(Immediate):
    """ABC slotting: the most picked SKUs take the best slots, in the usual pattern that walks least."""

    kind: ClassVar[str] = "frequency"

    def run(self, problem: Problem, run: Run) -> Solution:
        pattern, slots = best_pattern(problem, by_picks(problem))
        notes = (
            ()
            if problem.picking.is_plain
            else (f"Of the usual ABC patterns, {PATTERNS[pattern]} walks least.",)
        )
        return Solution(Plan(problem.skus, slots), notes=notes, details={"pattern": pattern})


@dataclass(frozen=True)
class Random(Immediate):
    """Each SKU takes any slot that the rules allow."""

    kind: ClassVar[str] = "random"

    def run(self, problem: Problem, run: Run) -> Solution:
        random = np.random.default_rng(run.seed)
        skus, slots = random.permutation(len(problem.skus)), random.permutation(len(slots_of(problem.layout)))
        return Solution(Plan(problem.skus, placement_of(problem).fill(skus, slots)))


def best_pattern(problem: Problem, fastest_first: Ints) -> tuple[str, Ints]:
    """The name and the slots of the pattern that walks least on the problem's orders."""
    fill = placement_of(problem).fill
    if problem.picking.is_plain:
        return NEAREST_FIRST, fill(fastest_first, by_reach(problem))
    layout, orders, picking = problem.layout, problem.orders, problem.picking
    if picking.batching == "nearby":
        orders = orders.take(np.arange(len(orders))[-NEARBY_SAMPLE:])

    def distance(slots: Ints) -> float:
        plan = Plan(problem.skus, slots)
        carts = form_batches(layout, orders, plan, picking, problem.shift.orders_per_day, QUICK_GROUPING)
        return round(walk_batches(routing_of(layout, picking), carts, plan).total, 6)

    plans = {name: fill(fastest_first, order) for name, order in slot_orders(problem).items()}
    best = min(plans, key=lambda name: distance(plans[name]))
    return best, plans[best]


def slot_orders(problem: Problem) -> dict[str, Ints]:
    """For each pattern: the slots, best first."""
    layout = problem.layout
    slots, tours, nearest = slots_of(layout), tours_of(layout), by_reach(problem)
    rank = tours.rank[slots.aisle]

    def by(*keys: Ints | Floats) -> Ints:
        return nearest[np.lexsort([np.round(key[nearest], 6) for key in reversed(keys)])]

    rear = np.array([np.inf if aisle.rear is None else aisle.length for aisle in layout.aisles])
    first_bay = np.array([aisle.depth(1) for aisle in layout.aisles])
    from_an_end = np.minimum(slots.depth, rear[slots.aisle] - slots.depth) - first_bay[slots.aisle]
    outermost = tours.zone_start[slots.zone], tours.zone_start[slots.zone + 1] - 1
    from_a_side = np.minimum(*(tours.between[rank, end] for end in outermost))
    return {
        NEAREST_FIRST: nearest,
        WITHIN_AISLE: by(tours.from_depot[rank], rank),
        ACROSS_AISLES: by(slots.depth),
        PERIMETER: by(np.minimum(from_an_end.clip(0), from_a_side)),
    }
