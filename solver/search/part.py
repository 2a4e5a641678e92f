"""Some aisles and the SKUs in them, cut out so that one thread can work on them alone."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sim.arrays import Floats, Ints
from sim.slots import slots_of
from sim.tours import reach_of, tours_of
from solver.search import swaps
from solver.search.demand import restricted
from solver.search.goal import Candidate, Goal
from solver.search.space import ELSEWHERE, NO_CELL
from solver.search.state import STOP_BITS, Ground, Items, Terms
from solver.search.tracks import AISLE, NOT_WINDING, tracks_of

_UNLIMITED = 1 << 40


class Part:
    """The other SKUs of the aisles' zones, and the pinned ones, take part as fixed items."""

    def __init__(self, goal: Goal, plan: Candidate, ranks: Ints, all_spare_slots: bool = False) -> None:
        space, tours = goal.space, tours_of(goal.problem.layout)
        self.goal, self.ranks, fastest_first = goal, ranks, goal.weighting.fastest_first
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
            goal.weighting.demand, np.concatenate([self.skus, empty, fixed]), len(self.skus)
        )
        self.ground, self.rough_metres, fixed_marks = self._ground(ranks, plan.cells[fixed])
        self.has_rules = bool(self.ground.barred.any())

        def by_item(values: NDArray[Any], for_empty: float) -> NDArray[Any]:
            return np.append(values, np.full(len(spare), for_empty))

        cell, homes = np.append(taken, spare).astype(np.int32), space.home[self.skus]
        self.items = Items(
            cell=cell,
            kind=by_item(np.unique(space.sku_kind[self.skus], return_inverse=True)[1], -1),
            home=by_item(np.where(homes == NO_CELL, NO_CELL, local[homes]), NO_CELL),
            heat=self._heat(by_item(goal.weighting.frequency[self.skus], 0.0)),
            pick_effort=by_item(goal.problem.orders.frequency[self.skus] * goal.balance.pick_metres, 0.0),
            mark=np.ascontiguousarray(np.vstack([self.ground.cell_mark[cell], fixed_marks]).T),
            farthest=np.empty((len(self.demand.weight), len(self.ground.stops), 2), np.uint16),
            visitor=np.full(len(self.demand.weight), -1, np.int32),
        )
        block = goal.balance.block
        self.terms = Terms(
            np.zeros(1),
            np.array([_UNLIMITED]),
            np.zeros(1),
            plan.load.copy(),
            block,
            np.zeros(block.max() + 1),
            goal.balance.allowed_share,
            *np.zeros((3, len(block))),
        )
        self.going_price = 0.0
        """What a move has turned out to be worth, once an annealing run under a budget has found out."""
        self.outside_load = plan.load - self._survey()
        """By zone: the work that the part's orders and SKUs do not account for."""

    @property
    def distance(self) -> float:
        """Weighted, and up to a constant."""
        return float(self.terms.distance[0])

    @property
    def standing(self) -> tuple[int, float, float]:
        """The moves over the budget, the overload and the distance: the less the better."""
        return max(-self.terms.moves_left[0], 0), self.goal.balance.overload(self.terms.load), self.distance

    @property
    def is_rationed(self) -> bool:
        return self.goal.budget is not None

    @property
    def sku_cells(self) -> Ints:
        """The cell of each of `skus`, as the whole warehouse numbers them."""
        return self.cells[self.items.cell[: len(self.skus)]]

    def place(self, cells: Ints) -> None:
        """Put every item in a cell at once."""
        home = self.items.home
        self.terms.moves_left[0] += np.count_nonzero(cells == home) - np.count_nonzero(
            self.items.cell == home
        )
        self.items.cell[:] = cells
        self.items.mark[:, : len(cells)] = self.ground.cell_mark[cells].T
        self.terms.load[:] = self.outside_load + self._survey()

    def _survey(self) -> Floats:
        items = self.items
        items.farthest[:] = 0
        load = np.bincount(self.ground.cell_zone[items.cell], items.pick_effort, len(self.terms.load)).astype(
            float
        )
        self.terms.distance[0] = swaps.survey(self.ground, self.demand, items, load)
        return load

    def _spare_seats(self, taken: Ints, all_of_them: bool) -> Ints:
        """A cell for each empty slot. Of a great many, the nearest and one in each cell are enough."""
        space = self.goal.space
        spare = space.capacity[self.cells] - np.bincount(taken, minlength=len(self.cells))
        if not all_of_them:
            nearest = np.argsort(reach_of(self.goal.problem.layout)[space.slot[self.cells]], kind="stable")
            far = nearest[np.cumsum(spare[nearest]) - spare[nearest] > 2 * len(taken)]
            spare[far] = np.minimum(spare[far], 1)
        return np.repeat(np.arange(len(self.cells)), spare)

    def _ground(self, ranks: Ints, fixed_cells: Ints) -> tuple[Ground, Floats, Ints]:
        """The ground, its rough metres, and the fixed items' marks."""
        layout, space = self.goal.problem.layout, self.goal.space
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
        at_depot = self.goal.balance.trip_metres * tracks.counts_trips[used, None] * (np.arange(width) > 0)
        admits = space.admits[np.ix_(np.unique(space.sku_kind[self.skus]), self.cells)]
        ground = Ground(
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
        return ground, tracks.rough_metres[used, :width], marks[len(self.cells) :]

    def _heat(self, frequency: Floats) -> Floats:
        """Costs vary with the size of the aisles and the root of an item's picks, so temperatures do too."""
        layout = self.goal.problem.layout
        slots, tracks = self.goal.space.slot[self.cells], tracks_of(layout)
        metres = tracks.rough_metres[tracks.slot_track[:, slots], tracks.slot_stop[:, slots]]
        span = 4 * slots_of(layout).depth[slots].mean() + metres[1:].sum(axis=0).std()
        picked = frequency[frequency > 0]
        typical = picked.mean() if len(picked) else 1.0
        return span * np.sqrt(typical * np.maximum(frequency, min(typical, 1.0) / 2))
