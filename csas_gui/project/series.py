"""The series behind the charts that compare plans. Every distance comes from `sim`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

import numpy as np
from scipy import sparse
from scipy.cluster.hierarchy import leaves_list, linkage

from csas_gui.project.demand import ABC_NAMES, abc_classes
from csas_gui.project.figures import Figures
from csas_gui.project.project import History
from sim import Comparison, Layout, Orders, Plan, Trips
from sim.arrays import Flags, Floats, Ints
from sim.slots import slots_of

RUNS_OF_ORDERS = 20
MOST_CELLS = 360
MOST_CURVE_POINTS = 400

_A_MONDAY = 4
"""5 January 1970, in numpy's count of days."""


def lines_per_trip_by_zone(trips: Trips) -> Floats:
    """NaN for a zone that no trip goes to."""
    return _ratio(trips.lines_by_zone, trips.trips_by_zone)


@dataclass(frozen=True, eq=False)
class Periods:
    """A history in stretches, none of which mixes fitted and recent orders.

    `first` and `last` count days since 1970 if `dated`, and else orders from 1.
    """

    dated: bool
    first: Ints
    last: Ints
    recent: Flags
    orders: Ints
    before: Floats
    """The baseline's metres, or what else is measured."""
    after: Floats

    @property
    def saving(self) -> Floats:
        """NaN where there was no walking to save."""
        return 1 - _ratio(self.after, self.before)


def saving_by_period(
    history: History,
    figures: Figures,
    days: int = 7,
    by_order: Callable[[Trips], Floats] = attrgetter("distance_by_order"),
) -> Periods:
    """By weeks from Monday, or by other spans of `days`. Undated orders go by runs of about equal length."""
    parts: list[tuple[Orders, Comparison]] = [(history.fitted, figures.on_fitted)]
    if figures.on_recent:
        parts.append((history.recent, figures.on_recent))
    dated = is_dated(history)
    total, earlier, columns = sum(len(orders) for orders, _ in parts), 0, []
    for recent, (orders, comparison) in enumerate(parts):
        count = len(orders)
        if dated and orders.days is not None:
            times = orders.days.astype(np.int64)
            period = (times - _A_MONDAY) // days
        else:
            times = np.arange(count) + earlier + 1
            period = np.arange(count) * max(round(RUNS_OF_ORDERS * count / total), 1) // count
        edges = np.append(np.flatnonzero(np.diff(period, prepend=period[0] - 1)), count)
        starts, earlier = edges[:-1], earlier + count
        walked = [np.add.reduceat(by_order(trips), starts) for trips in (comparison.before, comparison.after)]
        columns.append(
            (times[starts], times[edges[1:] - 1], np.full(len(starts), bool(recent)), np.diff(edges), *walked)
        )
    return Periods(dated, *map(np.concatenate, zip(*columns, strict=True)))


def is_dated(history: History) -> bool:
    return all(orders.days is not None for orders in (history.fitted, history.recent) if len(orders))


@dataclass(frozen=True, eq=False)
class ZoneMatrix:
    """The paper's T, with the SKUs by zone.

    Few SKUs have a row each, beside those that they are ordered with. Many go by picks, and share rows.
    Row `i` stands for `skus[starts[i]:starts[i + 1]]`, which all lie in `zones[i]`.
    """

    skus: Ints
    starts: Ints
    zones: Ints
    together: Floats
    """T summed over the pairs of two different SKUs, one from the row and one from the column."""

    def skus_in(self, row: int) -> Ints:
        return self.skus[self.starts[row] : self.starts[row + 1]]

    @cached_property
    def per_pair(self) -> Floats:
        """The mean number of orders that hold a pair of the cell. NaN where a SKU meets only itself."""
        sizes = np.diff(self.starts)
        return _ratio(self.together, np.outer(sizes, sizes) - np.diag(sizes))

    @cached_property
    def against_chance(self) -> Floats:
        """Each cell over what its row's and column's totals would give it, if no SKUs favoured each other."""
        totals = self.together.sum(axis=1)
        return _ratio(self.together * totals.sum(), np.outer(totals, totals))

    @property
    def share_within_zones(self) -> float | None:
        """Of all the times that two SKUs are ordered together, the share in which they lie in one zone."""
        total = self.together.sum()
        return float(self.together[self.zones[:, None] == self.zones].sum() / total) if total else None


def zone_matrix(layout: Layout, orders: Orders, plan: Plan, most_cells: int = MOST_CELLS) -> ZoneMatrix:
    """Leaves out SKUs with no slot. They are merged before pairs are counted, so T is never formed."""
    plan = plan.for_skus(orders.skus)
    placed = np.flatnonzero(plan.placed)
    zones = slots_of(layout).zone[plan.slots[placed]]
    in_order = np.lexsort((-orders.frequency[placed], zones))
    skus, zones = placed[in_order], zones[in_order]
    place_in_zone = np.arange(len(skus)) - np.searchsorted(zones, zones)
    begins_row = place_in_zone % max(-(-len(skus) // most_cells), 1) == 0
    starts = np.flatnonzero(begins_row)

    row_of = np.full(len(orders.skus), -1)
    row_of[skus] = np.cumsum(begins_row) - 1
    slotted = plan.placed[orders.picks]
    rows = row_of[orders.picks[slotted]]
    held = sparse.csr_array(
        (np.ones(len(rows)), (orders.line_orders[slotted], rows)), shape=(len(orders), len(starts))
    )
    together = (held.T @ held).toarray() - np.diag(np.bincount(rows, minlength=len(starts)))
    if 0 < len(starts) == len(skus):
        members = [np.flatnonzero(zones == zone) for zone in np.unique(zones)]
        picks = orders.frequency[skus]
        rows = np.concatenate([own[_by_cluster(together[np.ix_(own, own)], picks[own])] for own in members])
        skus, together = skus[rows], together[np.ix_(rows, rows)]
    return ZoneMatrix(skus, np.append(starts, len(skus)), zones[starts], together)


def _by_cluster(together: Floats, picks: Ints) -> Ints:
    """An order of the SKUs that puts those side by side whose orders overlap most."""
    if len(picks) < 3:
        return np.arange(len(picks))
    overlap = together / np.sqrt(np.outer(picks, picks).clip(min=1))
    return leaves_list(linkage(1 - overlap[np.triu_indices(len(picks), 1)], "average"))[::-1]


@dataclass(frozen=True, eq=False)
class AbcCurve:
    """The share of the picks that the `counts[i]` SKUs most picked in the fitted orders make."""

    counts: Ints
    last_skus: Ints
    """The least picked of each count."""
    fitted: Floats
    recent: Floats | None
    class_ends: Ints
    """How many SKUs are in class A, in A and B, and in all."""


def abc_curve(history: History, most_points: int = MOST_CURVE_POINTS) -> AbcCurve:
    fitted, recent = history.fitted, history.recent
    ranked = np.argsort(-fitted.frequency, kind="stable")
    class_ends = np.bincount(abc_classes(fitted), minlength=len(ABC_NAMES)).cumsum()
    # The points crowd towards the start, where the curve is steep.
    spread = np.ceil(np.linspace(0, 1, most_points) ** 2 * len(ranked)).astype(int)
    counts = np.union1d(np.arange(len(ranked)) if len(ranked) <= most_points else spread, class_ends)
    counts = counts[counts > 0]

    def shares(orders: Orders) -> Floats:
        return orders.frequency[ranked].cumsum()[counts - 1] / orders.lines

    return AbcCurve(
        counts, ranked[counts - 1], shares(fitted), shares(recent) if recent.lines else None, class_ends
    )


def _ratio(above: Floats | Ints, below: Floats | Ints) -> Floats:
    return np.divide(above, below, out=np.full(above.shape, np.nan), where=below > 0)
