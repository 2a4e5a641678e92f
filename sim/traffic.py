"""How often each stretch of floor is walked."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from sim.distance import Trips

_DECIMALS = 6


@dataclass(frozen=True, eq=False)
class Traffic:
    """Straight stretches that do not overlap, each from its west or south end."""

    starts: Floats
    ends: Floats
    passes: Ints
    """In either direction, so a walk in and out again is two."""

    @property
    def distance(self) -> float:
        return float((self.ends - self.starts).sum(axis=1) @ self.passes)


def traffic(trips: Trips, checkpoint: Callable[[], object] = lambda: None) -> Traffic:
    """Count the passes of all trips. `checkpoint` is called often, and may raise to give up."""
    lists = trips.batches.pick_lists
    legs = trips.routing.legs(lists.starts, trips.plan.slots[lists.picks], checkpoint)
    rows = np.round(legs, _DECIMALS)
    eastward, northward = _overlay(rows), _overlay(rows[:, [1, 0, 3, 2, 4]])[:, [1, 0, 3, 2, 4]]
    rows = np.vstack([eastward, northward])
    return Traffic(rows[:, :2], rows[:, 2:4], rows[:, 4].astype(np.int64))


def _overlay(rows: Floats) -> Floats:
    """Add up the rows that run east or west into stretches that do not overlap."""
    x0, y, x1, _, passes = rows[rows[:, 1] == rows[:, 3]].T
    x, y = np.concatenate([np.minimum(x0, x1), np.maximum(x0, x1)]), np.tile(y, 2)
    by_place = np.lexsort((x, y))
    x, y, passes = x[by_place], y[by_place], np.concatenate([passes, -passes])[by_place].cumsum()
    walked = np.flatnonzero((passes[:-1] > 0) & (np.diff(x) > 0))
    return np.column_stack([x[walked], y[walked], x[walked + 1], y[walked], passes[walked]])
