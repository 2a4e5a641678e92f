"""What the SKUs with the next numbers tell about a SKU's demand.

Sizes and colours of one product are often numbered in a row, and sell alike. Where the orders bear that
out, a rarely picked size of a best seller is expected to sell better than its own few picks say.
"""

import numpy as np
from scipy.ndimage import convolve1d

from sim import Orders
from sim.arrays import Floats, Ints
from sim.names import natural
from solver.search.costs.weighting import weighted_sums
from solver.search.parameters import ForecastParameters

_REACH = 4
"""In widths: how far from a SKU the weights of its neighbours are cut off."""


def sibling_picks(orders: Orders, weights: Floats, tuning: ForecastParameters) -> Floats:
    """By SKU: the picks to imagine for it because its siblings sell. All 0 if the numbers say nothing."""
    names = list(orders.skus)
    by_number = np.array(sorted(range(len(names)), key=lambda sku: natural(names[sku])))
    share = min(tuning.sibling_factor * _influence(orders, weights, by_number, tuning), tuning.sibling_share)
    level = np.log1p(weighted_sums(orders, weights))
    return share * np.expm1(_mean_of_neighbours(level, by_number, tuning.sibling_width))


def _influence(orders: Orders, weights: Floats, by_number: Ints, tuning: ForecastParameters) -> float:
    """How much the siblings' earlier picks foretell a SKU's later ones, as a share of what its own do.

    It is a regression of logarithms, and 0 unless the effect is clear. A wide mean of neighbours takes
    part too, so that a mere trend along the numbers does not count.
    """
    earlier, later = orders.split(orders.start_of_last(tuning.held_out))
    picked = earlier.frequency > 0
    if picked.sum() < tuning.trend_width or not len(later):
        return 0.0
    earlier_weights = weights[: len(earlier)]
    own = np.log1p(weighted_sums(earlier, earlier_weights / earlier_weights.mean()))
    near, wide = (
        _mean_of_neighbours(own, by_number, width) for width in (tuning.sibling_width, tuning.trend_width)
    )
    known = np.column_stack([own, near, wide, np.ones(len(own))])[picked]
    foretold = np.log1p(later.frequency * earlier.lines / later.lines)[picked]
    inverse = np.linalg.pinv(known.T @ known)
    effects = inverse @ known.T @ foretold
    errors = np.sqrt(np.abs(inverse.diagonal()) * np.var(foretold - known @ effects))
    is_clear = np.all(effects[:2] > tuning.sibling_evidence * errors[:2])
    return float(effects[1] / effects[0]) if is_clear else 0.0


def _mean_of_neighbours(values: Floats, by_number: Ints, width: int) -> Floats:
    """Without each SKU's own value. A neighbour's weight falls by e with every `width` places."""
    places = np.abs(np.arange(-_REACH * width, _REACH * width + 1))
    kernel = np.exp(-places / width) * (places > 0)
    means = np.empty(len(values))
    means[by_number] = convolve1d(values[by_number], kernel / kernel.sum(), mode="mirror")
    return means
