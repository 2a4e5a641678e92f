"""Groups each wave's orders so that their carts walk least: a seed algorithm, then simulated annealing.

Every cart is measured by the routing itself, many at a time. The work is counted in picks measured and never
in seconds, so the same input gives the same carts.
"""

import os
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sim.arrays import Floats, Ints, ranges
from sim.interrupt import current_cancel
from sim.nearby_kernels import Carts, Trials, Waves, accept, propose, seed_carts
from sim.orders import Orders
from sim.picking import DEFAULT_WAVE, Picking
from sim.plan import Plan
from sim.routing.base import Routing
from sim.routing.tours import tours_of


@dataclass(frozen=True)
class NearbyParameters:
    work_per_pick: float = 400
    """The picks that annealing may measure for each pick of the orders. 0 leaves the seed algorithm alone."""
    least_work: float = 1.4e7
    """A short history may take this much in all, within `most_work_per_pick`."""
    most_work_per_pick: float = 10_000
    temperature: float = 0.03
    """At the start of a run with `most_work_per_pick`, as a share of the mean cart's walk."""
    cooling: float = 0.15
    """The last temperature, as a share of the first."""
    packing: float = 1.0
    """The reward for a full cart at the start, as a share of the mean cart's walk. It fades to nothing."""
    trials_per_order: float = 0.75
    """Changes that are measured together. Of those that share a cart, one can be taken."""
    least_trials: int = 64
    depth_shares: tuple[float, ...] = (1.0, 0.25)
    """The seed algorithm runs once for each: how much of an aisle's cost grows with a pick's depth."""
    orders_per_job: int = 3000


DEFAULT_PARAMETERS = NearbyParameters()


def wave_starts(day_starts: Ints, picking: Picking) -> Ints:
    """The first order of each wave, and last the number of orders."""
    size = min(picking.wave or DEFAULT_WAVE, max(int(day_starts[-1]), 1))
    return np.concatenate([*(np.arange(*day, size) for day in pairwise(day_starts)), day_starts[-1:]])


def group_nearby(
    routing: Routing,
    orders: Orders,
    plan: Plan,
    picking: Picking,
    waves: Ints,
    by_arrival: Ints,
    parameters: NearbyParameters = DEFAULT_PARAMETERS,
) -> Ints:
    """Each order's cart. No wave walks more than in the carts `by_arrival`, which keep to the waves."""
    spread = min(parameters.least_work / max(orders.lines, 1), parameters.most_work_per_pick)
    work_per_pick = parameters.work_per_pick and max(parameters.work_per_pick, spread)
    firsts = np.flatnonzero(np.diff(waves[:-1] // parameters.orders_per_job, prepend=-1))
    cancel = current_cancel()

    def group(first: int, end: int) -> Ints:
        own = waves[first : end + 1]
        job = _Grouping(
            routing, orders.take(np.arange(own[0], own[-1])), plan, picking, own - own[0], parameters
        )
        return own[0] + job.best_carts(by_arrival[own[0] : own[-1]] - own[0], work_per_pick, cancel)

    with ThreadPoolExecutor(os.cpu_count(), "carts") as pool:
        return np.concatenate(list(pool.map(group, firsts, [*firsts[1:], len(waves) - 1])))


class _Grouping:
    """Some waves. A cart is numbered like one of its wave's orders, so each wave has carts to spare."""

    def __init__(
        self,
        routing: Routing,
        orders: Orders,
        plan: Plan,
        picking: Picking,
        waves: Ints,
        parameters: NearbyParameters,
    ) -> None:
        self._routing, self._parameters, table = routing, parameters, routing.slots
        placed = plan.placed[orders.picks]
        slots, line_order = plan.slots[orders.picks[placed]], orders.line_orders[placed]
        wave = np.repeat(np.arange(len(waves) - 1), np.diff(waves))
        by_place = np.lexsort((table.depth[slots], table.aisle[slots], wave[line_order]))
        self._waves = Waves(
            waves.astype(np.int64),
            wave,
            np.append(0, placed.cumsum())[orders.starts],
            slots,
            orders.units_by_order.copy(),
            int(min(picking.most_orders, np.diff(waves).max())),
            picking.most_units,
            np.argsort(by_place),
            line_order[by_place].astype(np.int64),
        )

    def best_carts(self, by_arrival: Ints, work_per_pick: float, cancel: threading.Event) -> Ints:
        best = by_arrival
        for depth_share in self._parameters.depth_shares:
            best = self._better(best, seed_carts(self._waves, *self._stand_in_costs(depth_share)))
        return self._better(best, self._annealed(best, work_per_pick, cancel)) if work_per_pick else best

    def _stand_in_costs(self, depth_share: float) -> tuple[Ints, Floats]:
        """By pick: its aisle and its zone, and how far it takes a cart in each."""
        layout, table, slots = self._routing.layout, self._routing.slots, self._waves.slots
        tours, aisle = tours_of(layout), table.aisle[slots]
        length = np.array([each.length for each in layout.aisles])[aisle]
        inside = depth_share * 2 * table.depth[slots] + (1 - depth_share) * length
        tracks = np.column_stack([aisle, len(layout.aisles) + table.zone[slots]]).astype(np.int64)
        return tracks, np.column_stack([inside, 2 * tours.from_depot[tours.rank[aisle]]])

    def _cart_lengths(self, cart_of: Ints) -> Floats:
        waves, by_cart = self._waves, np.argsort(cart_of, kind="stable")
        sizes = np.diff(waves.line_starts)
        starts = np.append(0, np.bincount(cart_of, sizes, len(cart_of)).cumsum()).astype(np.int64)
        return self._lengths(starts, waves.slots[ranges(waves.line_starts[by_cart], sizes[by_cart])])

    def _lengths(self, starts: Ints, slots: Ints) -> Floats:
        trips = self._routing.lengths(starts, slots)
        return np.bincount(trips.pick_list, trips.distance, len(starts) - 1).astype(float)

    def _better(self, one: Ints, other: Ints) -> Ints:
        """Wave by wave, the carts that walk less."""
        wave = self._waves.of_order
        saved = np.bincount(wave, self._cart_lengths(one) - self._cart_lengths(other))
        return np.where(saved[wave] > 1e-6, other, one)

    def _annealed(self, start: Ints, work_per_pick: float, cancel: threading.Event) -> Ints:
        waves, parameters = self._waves, self._parameters
        carts = Carts.of(waves, start, self._cart_lengths(start))
        count = max(round(parameters.trials_per_order * len(start)), parameters.least_trials)
        trials, random = Trials.empty(waves, count), np.random.default_rng(0)
        share = min(work_per_pick / parameters.most_work_per_pick, 1)
        scale = share * carts.length.sum() / np.count_nonzero(carts.size)
        hot, packing = parameters.temperature * scale, parameters.packing * scale
        work, allowed = 0, work_per_pick * len(waves.slots)
        while work < allowed:
            if cancel.is_set():
                raise CancelledError
            made = propose(waves, carts, trials, random.integers(1 << 62, size=1))
            picks = trials.starts[2 * made]
            lengths = self._lengths(trials.starts[: 2 * made + 1], trials.slots[:picks])
            slack = hot * parameters.cooling ** (work / allowed) * random.exponential(size=made)
            accept(waves, carts, trials, lengths, slack, packing * (1 - work / allowed))
            work += max(picks, 16 * count)  # A round has a cost of its own, even if little can change.
        return carts.of_order
