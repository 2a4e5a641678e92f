"""A block's linear model, whole or for some of its SKUs while the rest are held.

It departs from Z in two ways: g(D) is taken as -(1 - 1/t) D, and C / P is held at the incumbent's value.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pulp
from scipy import sparse

from sim.arrays import Floats, Ints
from solver.csas.instance import Instance
from solver.csas.objective import PICKS, SCORE, Objective, score_per_pick
from solver.milp import MilpResult


def pair_count(instance: Instance, free: Ints) -> int:
    """The correlated pairs among some SKUs. Each takes a variable and three constraints for every zone."""
    return int(instance.together[free][:, free].nnz) // 2


class LinearModel:
    """`lp` minimizes the negative of the linear Z, by putting the `free` SKUs in the `open_zones`.

    The free SKUs must lie in those zones under the incumbent, `zones`.
    """

    def __init__(
        self,
        instance: Instance,
        goal: Objective,
        zones: Ints,
        free: Ints,
        open_zones: Sequence[int],
        labels: Sequence[str] | None = None,
        on_progress: Callable[[float], None] = lambda fraction: None,
    ) -> None:
        """`labels` are legal names for the block's SKUs, which are otherwise numbered."""
        self.lp = pulp.LpProblem("csas", pulp.LpMinimize)
        self._instance, self._zones, self._free, self._open = instance, zones, free, list(open_zones)
        self._put = {
            (sku, zone): self.lp.add_variable(
                f"put_{labels[sku] if labels else sku}_in_{zone + 1}", cat="Binary"
            )
            for sku in free.tolist()
            for zone in self._open
        }
        self._room, self._low_room = instance.room_left(zones, np.setdiff1d(instance.free, free))
        self._keep_room()
        affinity = instance.affinity(zones)
        incumbent = instance.achieved(zones, affinity)
        scores, picks = self._totals(affinity, incumbent, on_progress)
        slope = 1 - 1 / goal.t
        if goal.sign < 0:
            deviations = -self._rewards(goal, scores, incumbent)
        else:
            of_picks = score_per_pick(incumbent) * self._penalties(goal, PICKS, picks)
            deviations = self._penalties(goal, SCORE, scores) + of_picks
        self.lp += slope * deviations - pulp.lpSum(scores)

    @property
    def start(self) -> dict[Any, float]:
        """The incumbent, as values of the variables."""
        return {put: float(self._zones[sku] == zone) for (sku, zone), put in self._put.items()}

    def assignment(self, outcome: MilpResult) -> Ints:
        """The solver's assignment, or the incumbent if it has none."""
        zones = self._zones.copy()
        for (sku, zone), put in self._put.items():
            if outcome.is_set(put):
                zones[sku] = zone
        return zones

    def _keep_room(self) -> None:
        instance, free = self._instance, self._free
        for sku in free.tolist():
            self.lp += pulp.lpSum(self._put[sku, zone] for zone in self._open) == 1
        for group in np.unique(instance.group[free]):
            members = free[instance.group[free] == group]
            for skus, left in ((members, self._room), (members[instance.heavy[members]], self._low_room)):
                for zone in self._open if len(skus) else ():
                    self.lp += pulp.lpSum(self._put[sku, zone] for sku in skus) <= int(left[group, zone])

    def _totals(
        self, affinity: Floats, incumbent: Floats, on_progress: Callable[[float], None]
    ) -> tuple[list[Any], list[Any]]:
        """A variable for each zone's score, and one for its picks."""
        instance, free = self._instance, self._free
        among = instance.together[free][:, free]
        pairs = sparse.triu(among).tocoo()
        scores, picks = [], []
        for zone in range(instance.zone_count):
            inside = 1.0 * (self._zones[free] == zone)
            with_free = among @ inside
            with_held = affinity[free, zone] - with_free
            score = pulp.LpAffineExpression(
                constant=incumbent[SCORE, zone] - inside @ (with_held + with_free / 2)
            )
            picked = pulp.LpAffineExpression(constant=incumbent[PICKS, zone] - inside @ instance.picks[free])
            if zone in self._open:
                puts = [self._put[sku, zone] for sku in free.tolist()]
                picked.update(zip(puts, instance.picks[free].tolist(), strict=True))
                score.update(zip(puts, with_held.tolist(), strict=True))
                score.update(zip(self._products(pairs, zone), pairs.data.tolist(), strict=True))
            scores.append(self._named(f"score_{zone + 1}", score))
            picks.append(self._named(f"picks_{zone + 1}", picked))
            on_progress((zone + 1) / instance.zone_count)
        return scores, picks

    def _products(self, pairs: Any, zone: int) -> list[Any]:
        """Whether each pair shares a zone, bound on both sides because Z can fall as a score rises."""
        products, company = [], defaultdict(list)
        for a, b in zip(self._free[pairs.row].tolist(), self._free[pairs.col].tolist(), strict=True):
            both = self.lp.add_variable(f"both_{a}_{b}_in_{zone + 1}", 0, 1)
            for sku in (a, b):
                self.lp += pulp.LpConstraint({both: 1, self._put[sku, zone]: -1}, pulp.LpConstraintLE, rhs=0)
                company[sku].append(both)
            terms = {both: 1, self._put[a, zone]: -1, self._put[b, zone]: -1}
            self.lp += pulp.LpConstraint(terms, pulp.LpConstraintGE, rhs=-1)
            products.append(both)

        # Without these, the relaxation spreads every SKU over the zones and scores all its pairs.
        most = int(self._room[:, zone].sum()) - 1
        for sku, own in company.items():
            if len(own) > most:
                self.lp += pulp.lpSum(own) <= most * self._put[sku, zone]
        return products

    def _named(self, name: str, expression: Any) -> Any:
        variable = self.lp.add_variable(name, 0)
        self.lp += expression - variable == 0
        return variable

    def _penalties(self, goal: Objective, row: int, totals: list[Any]) -> Any:
        deviations = []
        for zone, total in enumerate(totals):
            gap = total - float(goal.share[row, zone]) * pulp.lpSum(totals)
            deviations.append(self.lp.add_variable(f"deviation_of_{total.name}", 0))
            if goal.above[row, zone]:
                self.lp += deviations[-1] >= gap
            if goal.below[row, zone]:
                self.lp += deviations[-1] >= -gap
        return pulp.lpSum(deviations)

    def _rewards(self, goal: Objective, scores: list[Any], incumbent: Floats) -> Any:
        """Maximizing a deviation takes a binary that says on which side of the mean the zone lies."""
        sway = float(self._instance.together[self._free].sum())  # No gap can change by more.
        gaps = (incumbent - goal.centroids(incumbent))[SCORE].tolist()
        rewards = []
        for zone, score in enumerate(scores):
            gap = score - float(goal.share[SCORE, zone]) * pulp.lpSum(scores)
            above = self.lp.add_variable(f"above_mean_{zone + 1}", cat="Binary")
            rewards.append(self.lp.add_variable(f"deviation_of_{score.name}", 0))
            self.lp += rewards[-1] <= max(gaps[zone] + sway, 0) * above
            self.lp += rewards[-1] <= gap + max(sway - gaps[zone], 0) * (1 - above)
        return pulp.lpSum(rewards)
