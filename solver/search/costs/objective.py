"""What one search minimizes, and how plans are compared.

The unit is the metre. Where labour is minimized, other work counts as the metres walked in its time.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from sim import Plan
from sim.arrays import Floats, Ints
from sim.distance import walk_batches
from sim.labour import slot_seconds
from sim.routing.choice import routing_of
from sim.routing.tours import reach_of
from sim.slots import slots_of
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
    unweighted: float
    """The walking, or the labour that depends on the plan."""
    weighted: float
    """The same with the orders' weights, and as a mean over the dealings of orders to carts."""
    cost: float
    """That, with the prior."""
    moves: int
    load: Floats
    """By zone: its pickers' work."""
    overload: float

    def beats(self, other: "Candidate") -> bool:
        """Closer to balance comes first, then a lower cost, then fewer moves."""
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

    @cached_property
    def trip_cost(self) -> float:
        return self.balance.trip_metres if self.problem.minimizes_labour else 0.0

    @cached_property
    def prior_trip(self) -> Floats:
        """By cell: what an imagined trip to it costs.

        A real pick mostly joins others. Where they walk through its aisle, its depth matters little.
        """
        layout, slots = self.problem.layout, self.space.slot
        shares = self.parameters.relaxation.through_shares.get(self.problem.picking.routing, (0.0, 0.0))
        table, share = slots_of(layout), sum(shares) / 2
        length = np.array([aisle.length if aisle.rear is not None else np.nan for aisle in layout.aisles])
        through_change = np.nan_to_num(length[table.aisle[slots]] - 2 * table.depth[slots])
        return 2 * reach_of(layout)[slots] + share * through_change + self.trip_cost

    @cached_property
    def shelf_costs(self) -> Floats:
        """By SKU and size class: reaching and refilling, weighted and with the prior."""
        return self._shelf_tables[1] + self._shelf_tables[2]

    def evaluate(self, cells: Ints) -> Candidate:
        problem, weighting, slots = self.problem, self.weighting, assign_slots(self.problem, cells)
        # Seating may change a SKU's level, and so its cell. If that is its home, it gets its own slot back.
        while not np.array_equal(cells, self.space.slot_cell[slots]):
            cells = self.space.slot_cell[slots]
            slots = assign_slots(problem, cells)
        routing, plan = routing_of(problem.layout, problem.picking), Plan(problem.skus, slots)
        real = walk_batches(routing, weighting.dealings[0], plan)
        others = (routing.lengths(lists.starts, lists.picks, slots) for lists in weighting.pick_lists[1:])
        walked = [(real.batch, real.distance), *((trips.pick_list, trips.distance) for trips in others)]
        weighted = sum(
            float(((distance + self.trip_cost) * weights[cart]).sum())
            for (cart, distance), weights in zip(walked, weighting.cart_weights, strict=True)
        )
        prior = float((weighting.prior_trips * self.prior_trip[cells]).sum())
        if debuts := weighting.debuts:
            distance = routing.lengths(debuts.starts, debuts.picks, slots).distance
            prior += weighting.debut_weight * float((distance + self.trip_cost).sum())
        own = np.arange(len(cells)), self.space.size_class[cells]
        at_shelves, weighted_at_shelves, prior_at_shelves = (float(t[own].sum()) for t in self._shelf_tables)
        load = self.balance.load(real)
        return Candidate(
            cells,
            slots,
            distance=real.total,
            unweighted=real.total + len(real) * self.trip_cost + at_shelves,
            weighted=weighted + weighted_at_shelves,
            cost=weighted + weighted_at_shelves + prior + prior_at_shelves,
            moves=self.space.moves(cells),
            load=load,
            overload=self.balance.overload(load),
        )

    def evaluate_slots(self, slots: Ints) -> Candidate:
        return self.evaluate(self.space.slot_cell[slots])

    def is_overfitted(self, plan: Candidate, start: Candidate) -> bool:
        """Whether a plan's lead over its start is lost once rare SKUs trade places on the carts.

        A large cart holds several of them. A fresh plan can put those side by side, and walk more in future.
        """
        doubles = self.weighting.doubles
        if doubles is None or plan.overload < start.overload:
            return False
        plan_cost, start_cost = (
            each.weighted + self._walking(each.slots[doubles]) - self._walking(each.slots)
            for each in (plan, start)
        )
        return plan_cost > start_cost

    def _walking(self, slots: Ints) -> float:
        """The weighted metres of the warehouse's own carts."""
        lists, weighting = self.weighting.pick_lists[0], self.weighting
        routing = routing_of(self.problem.layout, self.problem.picking)
        trips = routing.lengths(lists.starts, lists.picks, slots)
        return float(trips.distance @ weighting.cart_weights[0][trips.pick_list]) * len(weighting.dealings)

    @cached_property
    def _shelf_tables(self) -> list[Floats]:
        """By SKU and size class: the costs of the orders, of the weighted orders, and of the prior."""
        problem, weighting, orders = self.problem, self.weighting, self.problem.orders
        if not problem.minimizes_labour:
            return [np.zeros(problem.capacities.table.shape)] * 3
        usual_units = (orders.units + orders.line_units.mean()) / (orders.frequency + 1)
        demands = (
            (orders.frequency, orders.units),
            (weighting.picks, weighting.units),
            (weighting.imagined_picks, weighting.imagined_picks * usual_units),
        )
        shift, capacities = problem.shift, problem.capacities
        return [shift.speed * slot_seconds(capacities, picks, units, shift) for picks, units in demands]
