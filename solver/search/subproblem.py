"""Some aisles and the SKUs in them, cut out so that one thread can work on them alone."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sim.arrays import Floats, Ints
from sim.routing.tours import reach_of, tours_of
from sim.slots import slots_of
from solver.search.costs.demand import restricted
from solver.search.costs.objective import Candidate, Objective
from solver.search.costs.space import ELSEWHERE, NO_CELL
from solver.search.costs.tables import Cells, Items, Penalties
from solver.search.trip_models.choice import other_model
from solver.search.trip_models.interface import ModelScope
from solver.search.trip_models.tracks import track_model, tracks_of

_UNLIMITED = 1 << 40


class Subproblem:
    """The other SKUs of the aisles' zones, and the pinned ones, take part as fixed items."""

    def __init__(
        self, objective: Objective, plan: Candidate, ranks: Ints, all_spare_slots: bool = False
    ) -> None:
        problem, space, tours = objective.problem, objective.space, tours_of(objective.problem.layout)
        self.objective, self.ranks, self.parameters = objective, ranks, objective.parameters
        self.cell_numbers = np.flatnonzero(np.isin(space.rank, ranks) & (space.capacity > 0))
        """Its cells, as the whole warehouse numbers them."""
        local = np.full(len(space.rank), ELSEWHERE)
        local[self.cell_numbers] = np.arange(len(self.cell_numbers))
        fastest_first = objective.weighting.fastest_first
        sku_cells = plan.cells[fastest_first]
        is_mobile = local[sku_cells] >= 0
        self.skus = fastest_first[is_mobile]
        fixed = fastest_first[~is_mobile & np.isin(tours.zone[space.rank[sku_cells]], tours.zone[ranks])]

        taken = local[plan.cells[self.skus]]
        spare = self._spare_seats(taken, all_spare_slots)
        empty = np.full(len(spare), len(plan.cells))
        chosen = np.concatenate([self.skus, empty, fixed])
        self.demand = restricted(objective.weighting.demand, chosen, len(self.skus))
        self.cells = self._cells()
        self.has_rules = bool(self.cells.forbidden.any())
        self.items = self._items(np.append(taken, spare), local)
        scope = ModelScope(
            cell_slots=space.slot[self.cell_numbers],
            fixed_slots=space.slot[plan.cells[fixed]],
            mobile_items=len(self.items.cell),
            demand=self.demand,
            trip_cost=objective.trip_cost,
            trip_effort=objective.balance.trip_metres,
        )
        self.tracks = track_model(problem.layout, scope)
        """The floor under return routing. The relaxation works on it under any routing."""
        self.model = other_model(problem, scope) or self.tracks
        self.penalties = self._penalties(plan)
        self.known_move_price = 0.0
        """The price of a move at which an earlier annealing run just kept the budget, or 0."""
        self.outside_load = plan.load - self._measure()
        """By zone: the work that the subproblem's orders and SKUs do not account for."""

    @property
    def cost(self) -> float:
        """As a candidate's, up to a constant."""
        return float(self.penalties.cost[0])

    @property
    def score(self) -> tuple[int, float, float]:
        """The moves over the budget, the overload and the cost: the less the better."""
        overspent = max(-self.penalties.moves_left[0], 0)
        return overspent, self.objective.balance.overload(self.penalties.load), self.cost

    @property
    def has_move_budget(self) -> bool:
        return self.objective.budget is not None

    @property
    def sku_cells(self) -> Ints:
        """The cell of each of `skus`, as the whole warehouse numbers them."""
        return self.cell_numbers[self.items.cell[: len(self.skus)]]

    def place(self, cells: Ints) -> None:
        """Put every item in a cell at once."""
        at_home = np.count_nonzero(self.items.cell == self.items.home)
        self.penalties.moves_left[0] += np.count_nonzero(cells == self.items.home) - at_home
        self.items.cell[:] = cells
        self.penalties.load[:] = self.outside_load + self._measure()

    def _measure(self) -> Floats:
        """Bring the model and the cost up to date, and return each zone's load."""
        items = self.items
        own = np.arange(len(items.cell)), self.cells.size_class[items.cell]
        zones = self.cells.zone[items.cell]
        load = np.bincount(zones, items.pick_effort[own], len(self.penalties.load)).astype(float)
        own_costs = items.shelf_cost[own] + items.prior_trips * self.cells.prior_trip[items.cell]
        self.penalties.cost[0] = self.model.measure(self.demand, items, load) + own_costs.sum()
        return load

    def _spare_seats(self, taken: Ints, all_of_them: bool) -> Ints:
        """A cell for each empty slot. Of a great many, the nearest and one in each cell are enough."""
        space, cells = self.objective.space, self.cell_numbers
        spare = space.capacity[cells] - np.bincount(taken, minlength=len(cells))
        if not all_of_them:
            reach = reach_of(self.objective.problem.layout)[space.slot[cells]]
            for size_class in np.unique(space.size_class[cells]):
                alike = np.flatnonzero(space.size_class[cells] == size_class)
                nearest = alike[np.argsort(reach[alike], kind="stable")]
                far = nearest[np.cumsum(spare[nearest]) - spare[nearest] > 2 * len(taken)]
                spare[far] = np.minimum(spare[far], 1)
        return np.repeat(np.arange(len(cells)), spare)

    def _cells(self) -> Cells:
        space, cells = self.objective.space, self.cell_numbers
        admits = space.admits[np.ix_(np.unique(space.sku_kind[self.skus]), cells)]
        return Cells(
            aisle=space.rank[cells],
            zone=tours_of(self.objective.problem.layout).zone[space.rank[cells]].astype(np.uint32),
            size_class=space.size_class[cells].astype(np.uint32),
            prior_trip=self.objective.prior_trip[cells],
            forbidden=np.vstack([np.where(admits, 0.0, np.inf), np.zeros(len(cells))]),  # Any may be empty.
        )

    def _items(self, cells: Ints, local: Ints) -> Items:
        """`local` has the subproblem's number for each cell of the warehouse."""
        objective, skus = self.objective, self.skus

        def by_item(values: NDArray[Any], for_empty: int) -> NDArray[Any]:
            return np.concatenate([values, np.full((len(cells) - len(skus), *values.shape[1:]), for_empty)])

        homes = objective.space.home[skus]
        return Items(
            cell=cells.astype(np.int32),
            kind=by_item(np.unique(objective.space.sku_kind[skus], return_inverse=True)[1], -1),
            home=by_item(np.where(homes == NO_CELL, NO_CELL, local[homes]), NO_CELL),
            temperature_scale=self._temperature_scale(by_item(objective.weighting.frequency[skus], 0)),
            prior_trips=by_item(objective.weighting.prior_trips[skus], 0),
            shelf_cost=by_item(objective.shelf_costs[skus], 0),
            pick_effort=by_item(objective.balance.pick_effort[skus], 0),
            visitor=np.full(len(self.demand.weight), -1, np.int32),
        )

    def _penalties(self, plan: Candidate) -> Penalties:
        """At first there are none."""
        block = self.objective.balance.block
        return Penalties(
            move_price=np.zeros(1),
            moves_left=np.array([_UNLIMITED]),
            cost=np.zeros(1),
            load=plan.load.copy(),
            block=block,
            block_sum=np.zeros(block.max() + 1),
            allowed_share=self.objective.balance.allowed_share,
            multiplier=np.zeros(len(block)),
            penalty_weight=np.zeros(len(block)),
            work_price=np.zeros(len(block)),
        )

    def _temperature_scale(self, frequency: Floats) -> Floats:
        """Costs vary with the size of the aisles and the root of an item's picks, so temperatures do too."""
        layout = self.objective.problem.layout
        slots, tracks = self.objective.space.slot[self.cell_numbers], tracks_of(layout)
        metres = tracks.rough_metres[tracks.slot_track[:, slots], tracks.slot_stop[:, slots]]
        span = 4 * slots_of(layout).depth[slots].mean() + metres[1:].sum(axis=0).std()
        picked = frequency[frequency > 0]
        typical = picked.mean() if len(picked) else 1.0
        return span * np.sqrt(typical * np.maximum(frequency, min(typical, 1.0) / 2))
