"""How fast old orders stop counting."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sim import InputError, Orders, Plan, walk
from sim.arrays import Floats
from solver.placement import by_reach, placement_of
from solver.problem import Problem
from solver.search.costs.weighting import weighted_sums
from solver.search.parameters import ForecastParameters

_LEAST_WEIGHT = 1e-6


@dataclass(frozen=True)
class Recency:
    note: str
    half_life: float | None = None
    """In days, or in orders where there are no dates."""
    gain: float | None = None
    """Where the orders chose the half-life: the share of the walking that it saved in the test."""
    factors: tuple[float, ...] = (1.0,)
    """The multiples of the half-life whose weights are averaged."""

    def weights(self, orders: Orders) -> Floats:
        """By order, with a mean of 1."""
        if self.half_life is None:
            return np.ones(len(orders))
        return np.mean([weights_by_age(orders, self.half_life * each) for each in self.factors], axis=0)


def recency_for(
    problem: Problem, half_life: float | str, tuning: ForecastParameters, hurry: Callable[[], bool]
) -> Recency:
    """`hurry` says when there is no time left to try more half-lives."""
    orders = problem.orders
    if half_life == "none":
        return Recency("All orders count the same.")
    if not isinstance(half_life, str):
        if orders.days is None:
            raise InputError(
                "A half-life in days needs orders with dates, and these have none. Use auto or none."
            )
        return Recency(f"An order counts half after {half_life:g} days, as you set.", half_life)
    if len(orders) < tuning.fewest_orders:
        return Recency("All orders count the same: there are too few to tell whether demand is shifting.")

    share, gain = _best_half_life(problem, tuning, hurry)
    if share is None:
        return Recency("Demand shows no clear shift, so all orders count the same.")
    if np.percentile(orders.frequency[orders.frequency > 0], 25) < tuning.ample_picks:
        share = max(share, tuning.usual_half_life)
    # The hold-out is one short sample, so its choice is drawn halfway to the usual one.
    chosen = math.sqrt(share * tuning.usual_half_life) * float(_ages(orders)[0] + 1)
    note = "Demand is shifting, so newer orders count more."
    return Recency(note, max(round(chosen, 1), 1.0), gain, tuning.half_life_factors)


def weights_by_age(orders: Orders, half_life: float | None) -> Floats:
    """By order, with a mean of 1."""
    if half_life is None:
        return np.ones(len(orders))
    weights = np.maximum(0.5 ** (_ages(orders) / half_life), _LEAST_WEIGHT)
    return weights / weights.mean()


def _best_half_life(
    problem: Problem, tuning: ForecastParameters, hurry: Callable[[], bool]
) -> tuple[float | None, float]:
    """The half-life that best foretells the latest orders from the rest, and the share of walking it saves.

    The plans compared are frequency storage. It takes no search, so the comparison has no search's noise.
    A shift in demand does not depend on the way of picking, so they are walked the quickest way to measure.
    """
    first_held = problem.orders.start_of_last(tuning.held_out)
    if first_held == len(problem.orders) or hurry():
        return None, 0.0
    earlier, later = problem.orders.split(first_held)
    slot_order, span = by_reach(problem), _ages(earlier)[0] + 1

    def distances(half_life: float | None) -> Floats:
        fastest_first = np.argsort(-weighted_sums(earlier, weights_by_age(earlier, half_life)), kind="stable")
        plan = Plan(problem.skus, placement_of(problem).fill(fastest_first, slot_order))
        return walk(problem.layout, later, plan).distance_by_order

    least_gain, least_errors = tuning.undated_evidence if earlier.days is None else tuning.dated_evidence
    equal, best, best_gain = distances(None), None, 0.0
    for share in tuning.half_lives:
        if hurry():
            break
        saved = equal - distances(share * span)
        gain, standard_error = float(saved.sum() / equal.sum()), saved.std() / np.sqrt(len(saved))
        if gain > max(best_gain, least_gain) and saved.mean() > least_errors * standard_error:
            best, best_gain = share, gain
    return best, best_gain


def _ages(orders: Orders) -> Floats:
    """In days, or in orders where there are no dates."""
    times = np.arange(len(orders)) if orders.days is None else orders.days.astype(np.int64)
    return (times.max() - times).astype(float)
