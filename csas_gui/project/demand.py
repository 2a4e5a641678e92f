"""What the orders say about each SKU: its ABC class, its trend and what it is ordered with."""

from dataclasses import dataclass

import numpy as np

from sim import Orders
from sim.arrays import Floats, Ints, ranges

ABC_NAMES = "ABC"
ABC_LIMITS = (0.8, 0.95)
"""The share of all picks that class A makes, and that A and B make together."""

RAREST_SHARE = 0.1
PERIODS = 12
LATE_PERIODS = 3
FEWEST_PICKS_FOR_A_TREND = 20


def abc_classes(orders: Orders) -> Ints:
    """0, 1 or 2 per SKU. One that straddles a limit is in the faster class, as are its equals in picks."""
    _, level, skus = np.unique(-orders.frequency, return_inverse=True, return_counts=True)
    picks = np.bincount(level, orders.frequency, len(skus))
    share_of_faster = (np.cumsum(picks) - picks) / max(orders.lines, 1)
    classes = np.searchsorted(ABC_LIMITS, share_of_faster, side="right")[level]
    return np.where(orders.frequency > 0, classes, len(ABC_LIMITS))


def picks_for_colours(orders: Orders) -> Ints:
    """Each SKU's picks, with the rarest raised to a floor so that they cannot stretch a logarithmic scale."""
    picks = orders.frequency
    return np.maximum(picks, int(np.quantile(picks, RAREST_SHARE, method="lower"))) if len(picks) else picks


@dataclass(frozen=True, eq=False)
class Trends:
    """The history cut into periods of equally many orders, so that a busy month is no trend in itself."""

    shares: Floats
    """By SKU and period: the share of the period's orders that hold the SKU."""
    growth: Floats
    """By SKU: its share of the late periods' orders against the earlier ones', less 1.

    Infinite for a SKU that is new, and NaN for one with too few picks to tell.
    """


def trends(orders: Orders) -> Trends:
    period = np.arange(len(orders)) * PERIODS // max(len(orders), 1)
    sizes = np.bincount(period, minlength=PERIODS)
    cells = orders.picks.astype(np.int64) * PERIODS + period[orders.line_orders]
    picks = np.bincount(cells, minlength=len(orders.skus) * PERIODS).reshape(-1, PERIODS)
    early, late = (
        picks[:, part].sum(axis=1) / max(sizes[part].sum(), 1)
        for part in (slice(-LATE_PERIODS), slice(-LATE_PERIODS, None))
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        growth = np.where(orders.frequency >= FEWEST_PICKS_FOR_A_TREND, late / early - 1, np.nan)
    return Trends(picks / np.maximum(sizes, 1), growth)


def affinity(orders: Orders, sku: int) -> Floats:
    """For every other SKU, the share of this one's orders that hold it too."""
    holding = orders.holding(sku)
    others = orders.picks[ranges(orders.starts[holding], orders.sizes[holding])]
    shares = np.bincount(others, minlength=len(orders.skus)) / max(len(holding), 1)
    shares[sku] = 0.0
    return shares


def closest_partners(shares: Floats, most: int) -> Ints:
    """The SKUs with the highest `affinity`, highest first."""
    partners = np.flatnonzero(shares)
    return partners[np.argsort(-shares[partners], kind="stable")[:most]]
