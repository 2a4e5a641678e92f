"""Some aisles and the SKUs in them, cut out so that one thread can work on them alone."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sim.arrays import Floats, Ints
from sim.routing.tours import reach_of, tours_of
from sim.slots import slots_of
from solver.search.costs import swaps
from solver.search.costs.demand import restricted
from solver.search.costs.objective import Candidate, Objective
from solver.search.costs.space import ELSEWHERE, NO_CELL
from solver.search.costs.tables import STOP_BITS, Geometry, Items, Penalties
from solver.search.costs.tracks import AISLE, NOT_WINDING, tracks_of

_UNLIMITED = 1 << 40


class Subproblem:
    """The other SKUs of the aisles' zones, and the pinned ones, take part as fixed items."""

    def __init__(
        self, objective: Objective, plan: Candidate, ranks: Ints, all_spare_slots: bool = False
    ) -> None:
        space, tours = objective.space, tours_of(objective.problem.layout)
        self.objective, self.ranks, fastest_first = objective, ranks, objective.weighting.fastest_first
        self.parameters = objective.parameters
        self.cells = np.flatnonzero(np.isin(space.rank, ranks) & (space.capacity > 0))
        local = np.full(len(space.rank), ELSEWHERE)
        local[self.cells] = np.arange(len(self.cells))
        sku_cells = plan.cells[fastest_first]
        is_mobile = local[sku_cells] >= 0
        self.skus = fastest_first[is_mobile]
        fixed = fastest_first[~is_mobile & np.isin(tours.zone[space.rank[sku_cells]], tours.zone[ranks])]

        taken = local[plan.cells[self.skus]]
        spare = self._spare_seats(taken, all_spare_slots)
        empty = np.full(len(spare), len(plan.cells))
        self.demand = restricted(
            objective.weighting.demand, np.concatenate([self.skus, empty, fixed]), len(self.skus)
        )
        self.geometry, self.rough_metres, fixed_marks = self._geometry(ranks, plan.cells[fixed])
        self.has_rules = bool(self.geometry.forbidden.any())

        def by_item(values: NDArray[Any], for_empty: float) -> NDArray[Any]:
            return np.append(values, np.full(len(spare), for_empty))

        cell, homes = np.append(taken, spare).astype(np.int32), space.home[self.skus]
        self.items = Items(
            cell=cell,
            kind=by_item(np.unique(space.sku_kind[self.skus], return_inverse=True)[1], -1),
            home=by_item(np.where(homes == NO_CELL, NO_CELL, local[homes]), NO_CELL),
            temperature_scale=self._temperature_scale(by_item(objective.weighting.frequency[self.skus], 0.0)),
            pick_effort=by_item(
                objective.problem.orders.frequency[self.skus] * objective.balance.pick_metres, 0.0
            ),
            mark=np.ascontiguousarray(np.vstack([self.geometry.cell_mark[cell], fixed_marks]).T),
            farthest=np.empty((len(self.demand.weight), len(self.geometry.stops), 2), np.uint16),
            visitor=np.full(len(self.demand.weight), -1, np.int32),
        )
        block = objective.balance.block
        self.penalties = Penalties(
            np.zeros(1),
            np.array([_UNLIMITED]),
            np.zeros(1),
            plan.load.copy(),
            block,
            np.zeros(block.max() + 1),
            objective.balance.allowed_share,
            *np.zeros((3, len(block))),
        )
        self.known_move_price = 0.0
        """The price of a move at which an earlier annealing run just kept the budget, or 0."""
        self.outside_load = plan.load - self._measure()
        """By zone: the work that the subproblem's orders and SKUs do not account for."""

    @property
    def distance(self) -> float:
        """Weighted, and up to a constant."""
        return float(self.penalties.distance[0])

    @property
    def score(self) -> tuple[int, float, float]:
        """The moves over the budget, the overload and the distance: the less the better."""
        return (
            max(-self.penalties.moves_left[0], 0),
            self.objective.balance.overload(self.penalties.load),
            self.distance,
        )

    @property
    def has_move_budget(self) -> bool:
        return self.objective.budget is not None

    @property
    def sku_cells(self) -> Ints:
        """The cell of each of `skus`, as the whole warehouse numbers them."""
        return self.cells[self.items.cell[: len(self.skus)]]

    def place(self, cells: Ints) -> None:
        """Put every item in a cell at once."""
        home = self.items.home
        self.penalties.moves_left[0] += np.count_nonzero(cells == home) - np.count_nonzero(
            self.items.cell == home
        )
        self.items.cell[:] = cells
        self.items.mark[:, : len(cells)] = self.geometry.cell_mark[cells].T
        self.penalties.load[:] = self.outside_load + self._measure()

    def _measure(self) -> Floats:
        items = self.items
        items.farthest[:] = 0
        load = np.bincount(
            self.geometry.cell_zone[items.cell], items.pick_effort, len(self.penalties.load)
        ).astype(float)
        self.penalties.distance[0] = swaps.measure(self.geometry, self.demand, items, load)
        return load

    def _spare_seats(self, taken: Ints, all_of_them: bool) -> Ints:
        """A cell for each empty slot. Of a great many, the nearest and one in each cell are enough."""
        space = self.objective.space
        spare = space.capacity[self.cells] - np.bincount(taken, minlength=len(self.cells))
        if not all_of_them:
            nearest = np.argsort(
                reach_of(self.objective.problem.layout)[space.slot[self.cells]], kind="stable"
            )
            far = nearest[np.cumsum(spare[nearest]) - spare[nearest] > 2 * len(taken)]
            spare[far] = np.minimum(spare[far], 1)
        return np.repeat(np.arange(len(self.cells)), spare)

    def _geometry(self, ranks: Ints, fixed_cells: Ints) -> tuple[Geometry, Floats, Ints]:
        """The geometry, its rough metres, and the fixed items' marks."""
        layout, space = self.objective.problem.layout, self.objective.space
        tours, tracks = tours_of(layout), tracks_of(layout)
        slots = space.slot[np.append(self.cells, fixed_cells)]
        track, stop = tracks.slot_track[:, slots], tracks.slot_stop[:, slots]
        winding = np.flatnonzero(
            (tracks.winding_rank != NOT_WINDING) & np.isin(tracks.zone, tours.zone[ranks])
        )
        unseen = ~np.isin(track[AISLE], np.append(winding, 1 + ranks))  # Their depth cannot change.
        track[AISLE, unseen] = stop[AISLE, unseen] = 0
        used = np.union1d(np.append(winding, 0), track)
        marks = (np.searchsorted(used, track) << STOP_BITS | stop).T.astype(np.uint32, order="C")

        width = tracks.stops[used].max()
        metres = tracks.metres[used, :width].copy()
        at_depot = (
            self.objective.balance.trip_metres * tracks.counts_trips[used, None] * (np.arange(width) > 0)
        )
        admits = space.admits[np.ix_(np.unique(space.sku_kind[self.skus]), self.cells)]
        geometry = Geometry(
            tours,
            metres,
            metres + at_depot,
            tracks.stops[used].astype(np.uint32),
            tracks.zone[used],
            tracks.winding_rank[used],
            marks[: len(self.cells)],
            tours.zone[space.rank[self.cells]].astype(np.uint32),
            np.vstack([np.where(admits, 0.0, np.inf), np.zeros(len(self.cells))]),  # Any slot may be empty.
        )
        return geometry, tracks.rough_metres[used, :width], marks[len(self.cells) :]

    def _temperature_scale(self, frequency: Floats) -> Floats:
        """Costs vary with the size of the aisles and the root of an item's picks, so temperatures do too."""
        layout = self.objective.problem.layout
        slots, tracks = self.objective.space.slot[self.cells], tracks_of(layout)
        metres = tracks.rough_metres[tracks.slot_track[:, slots], tracks.slot_stop[:, slots]]
        span = 4 * slots_of(layout).depth[slots].mean() + metres[1:].sum(axis=0).std()
        picked = frequency[frequency > 0]
        typical = picked.mean() if len(picked) else 1.0
        return span * np.sqrt(typical * np.maximum(frequency, min(typical, 1.0) / 2))
