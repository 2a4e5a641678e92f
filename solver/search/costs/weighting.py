"""How much each order counts, chosen so that a plan holds next month and not only on its own history."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sim import InputError, Orders, Plan, walk
from sim.arrays import Floats, Ints
from solver.placement import by_reach, placement_of
from solver.problem import Problem
from solver.search.costs.demand import Demand, demand_of

FEWEST_ORDERS = 1000
"""Fewer than these cannot tell a drift in demand from chance."""
HELD_OUT = 0.25
HALF_LIVES = (1 / 2, 1 / 4, 1 / 8)
"""Those tried, as shares of the history."""
AMPLE_PICKS = 30
"""Unless most SKUs have so many, a half-life below a quarter leaves too few to learn their pairings from."""

_LEAST_WEIGHT = 1e-6


@dataclass(frozen=True, eq=False)
class Weighting:
    orders: Orders
    weights: Floats
    """By order, with a mean of 1."""
    prior_picks: Floats
    """By SKU: a prior, as the weight of a single-line order. It outweighs a rare SKU's chance pairings."""
    half_life: float | None = None
    """In days, or in orders where there are no dates."""
    note: str = "All orders count the same."

    @classmethod
    def equal(cls, orders: Orders) -> "Weighting":
        return cls(orders, np.ones(len(orders)), np.zeros(len(orders.skus)))

    @cached_property
    def of_picked_skus(self) -> "Weighting":
        """Without the prior of SKUs that nobody picks, which is no reason for a move."""
        prior_picks = self.prior_picks * (self.orders.frequency > 0)
        return (
            self if np.array_equal(prior_picks, self.prior_picks) else replace(self, prior_picks=prior_picks)
        )

    @cached_property
    def demand(self) -> Demand:
        return demand_of(self.orders, self.weights, self.prior_picks)

    @cached_property
    def frequency(self) -> Floats:
        return _picks(self.orders, self.weights) + self.prior_picks

    @cached_property
    def fastest_first(self) -> Ints:
        return np.argsort(-self.frequency, kind="stable")


def weighting_for(problem: Problem, half_life: float | str, hurry: Callable[[], bool]) -> Weighting:
    """`hurry` says when there is no time left to try more half-lives."""
    orders = problem.orders
    if half_life == "none":
        return Weighting.equal(orders)
    if not isinstance(half_life, str):
        if orders.days is None:
            raise InputError(
                "A half-life in days needs orders with dates, and these have none. Use auto or none."
            )
        return _aged(orders, half_life, f"An order counts half after {half_life:g} days, as you set.")
    if len(orders) < FEWEST_ORDERS:
        note = f"All orders count the same: {len(orders):,} are too few to tell whether demand drifts."
        return Weighting(orders, np.ones(len(orders)), np.zeros(len(orders.skus)), None, note)

    share, gain = _best_half_life(problem, hurry)
    if share is None:
        return _aged(orders, None, "All orders count the same: holding out the latest showed no clear drift.")
    if np.percentile(orders.frequency[orders.frequency > 0], 25) < AMPLE_PICKS:
        share = max(share, 1 / 4)
    # The hold-out is one short sample, so its choice is drawn halfway to a quarter of the history.
    chosen = max(round(math.sqrt(share / 4) * float(_ages(orders)[0] + 1), 1), 1.0)
    age = f"{chosen:,.0f} later ones in the file" if orders.days is None else f"{chosen:g} days"
    reason = (
        f"On the latest fitted orders, held out, weighting by age shortened frequency storage by {gain:.1%}."
    )
    return _aged(orders, chosen, f"An order counts half after {age}. {reason}")


def _aged(orders: Orders, half_life: float | None, note: str) -> Weighting:
    weights = _weights(orders, half_life)
    # Where orders are long, a pick rarely has a trip to itself, so the prior must weigh less.
    prior = min(0.5, 5 / orders.sizes.mean()) if len(orders) >= FEWEST_ORDERS else 0.0
    return Weighting(
        orders,
        weights,
        np.full(len(orders.skus), prior),
        half_life,
        note,
    )


def _best_half_life(problem: Problem, hurry: Callable[[], bool]) -> tuple[float | None, float]:
    """The half-life that best foretells the latest orders from the rest, and the share of walking it saves.

    The plans compared are frequency storage. It takes no search, so the comparison has no search's noise.
    """
    first_held = problem.orders.start_of_last(HELD_OUT)
    if first_held == len(problem.orders) or hurry():
        return None, 0.0
    earlier, later = problem.orders.split(first_held)
    slot_order, span = by_reach(problem), _ages(earlier)[0] + 1

    def distances(half_life: float | None) -> Floats:
        fastest_first = np.argsort(-_picks(earlier, _weights(earlier, half_life)), kind="stable")
        plan = Plan(problem.skus, placement_of(problem).fill(fastest_first, slot_order))
        return walk(problem.layout, later, plan).distance_by_order

    # The order of a file need not be that of time, so it has to make a stronger case than dates.
    least_gain, least_errors = (0.01, 5) if earlier.days is None else (0.003, 2)
    equal, best, best_gain = distances(None), None, 0.0
    for share in HALF_LIVES:
        if hurry():
            break
        saved = equal - distances(share * span)
        gain = float(saved.sum() / equal.sum())
        if gain > max(best_gain, least_gain) and saved.mean() > least_errors * saved.std() / np.sqrt(
            len(saved)
        ):
            best, best_gain = share, gain
    return best, best_gain


def _ages(orders: Orders) -> Floats:
    """In days, or in orders where there are no dates."""
    times = np.arange(len(orders)) if orders.days is None else orders.days.astype(np.int64)
    return (times.max() - times).astype(float)


def _weights(orders: Orders, half_life: float | None) -> Floats:
    if half_life is None:
        return np.ones(len(orders))
    weights = np.maximum(0.5 ** (_ages(orders) / half_life), _LEAST_WEIGHT)
    return weights / weights.mean()


def _picks(orders: Orders, weights: Floats) -> Floats:
    return np.bincount(orders.picks, weights[orders.line_orders], len(orders.skus)).astype(float)
