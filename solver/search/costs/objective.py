"""What one search minimizes, and how plans are compared."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from sim import Plan, walk
from sim.arrays import Floats, Ints
from sim.routing.tours import reach_of
from solver.problem import Problem, Rules
from solver.search.costs.balance import Balance
from solver.search.costs.space import NO_CELL, SearchSpace, assign_slots, space_of
from solver.search.costs.weighting import Weighting
from solver.search.parameters import DEFAULT_PARAMETERS, SearchParameters


@dataclass(frozen=True, eq=False)
class Candidate:
    """A plan, as `sim` measures it."""

    cells: Ints
    slots: Ints
    distance: float
    weighted: float
    cost: float
    """The weighted distance, with that of the prior's single-line orders."""
    moves: int
    load: Floats
    """By zone: its pickers' work, as metres."""
    overload: float

    def beats(self, other: "Candidate") -> bool:
        """Closer to balance comes first, then less walking, then fewer moves."""
        for own, theirs in ((self.overload, other.overload), (self.cost, other.cost)):
            if abs(own - theirs) > 1e-10 * theirs:
                return own < theirs
        return self.moves < other.moves


@dataclass(frozen=True, eq=False)
class Objective:
    problem: Problem
    weighting: Weighting
    rules: Rules
    """The problem's, or those with another budget or balance."""
    parameters: SearchParameters = DEFAULT_PARAMETERS

    @classmethod
    def plain(cls, problem: Problem) -> "Objective":
        return cls(problem, Weighting.equal(problem.orders), problem.rules)

    def with_rules(self, **changes: Any) -> "Objective":
        return replace(self, rules=replace(self.rules, **changes))

    @property
    def space(self) -> SearchSpace:
        return space_of(self.problem)

    @cached_property
    def budget(self) -> int | None:
        """The most moves allowed, unless that is more than could be made."""
        most = self.rules.max_moves
        possible = self.space.pinned_moves + np.count_nonzero(self.space.home != NO_CELL)
        return None if most is None or most >= possible else most

    @cached_property
    def balance(self) -> Balance:
        return Balance.of(self.problem, self.rules.balance)

    def evaluate(self, cells: Ints) -> Candidate:
        layout, slots = self.problem.layout, assign_slots(self.problem, cells)
        # Seating may change a SKU's level, and so its cell. If that is its home, it gets its own slot back.
        while not np.array_equal(cells, self.space.slot_cell[slots]):
            cells = self.space.slot_cell[slots]
            slots = assign_slots(self.problem, cells)
        trips = walk(layout, self.problem.orders, Plan(self.problem.skus, slots))
        weighted = float((trips.distance * self.weighting.weights[trips.order]).sum())
        prior = 2 * float((self.weighting.prior_picks * reach_of(layout)[slots]).sum())
        load = self.balance.load(trips)
        moves, overload = self.space.moves(cells), self.balance.overload(load)
        return Candidate(cells, slots, trips.total, weighted, weighted + prior, moves, load, overload)

    def evaluate_slots(self, slots: Ints) -> Candidate:
        return self.evaluate(self.space.slot_cell[slots])
