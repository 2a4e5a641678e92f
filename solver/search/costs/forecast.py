"""Turns the orders that were into those to plan for: with weights, a prior, and carts dealt anew."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sim import Orders, Picking, Plan
from sim.arrays import Ints
from sim.batches import Batches, day_starts_of
from sim.batching import form_batches
from sim.nearby import NearbyParameters
from solver.baselines import QUICK_GROUPING
from solver.problem import Problem
from solver.search.costs.recency import Recency
from solver.search.costs.siblings import sibling_picks
from solver.search.costs.weighting import Weighting
from solver.search.parameters import ForecastParameters


def as_they_were(problem: Problem) -> Weighting:
    """Equal weights, and the real carts. Carts of nearby orders depend on the plan: these go by arrival."""
    carts = form_batches(
        problem.layout,
        problem.orders,
        problem.pinned,
        _nearby_as_arrival(problem.picking),
        problem.shift.orders_per_day,
    )
    return Weighting((carts,), np.ones(len(problem.orders)), np.zeros(len(problem.skus)))


def forecast(
    problem: Problem, recency: Recency, tuning: ForecastParameters, hurry: Callable[[], bool]
) -> Weighting:
    """`hurry` says when there is no time left for more than the weights and the prior."""
    orders = problem.orders
    weighting = replace(as_they_were(problem), weights=recency.weights(orders))
    if len(orders) < tuning.fewest_orders:
        return weighting
    dealings, random = list(weighting.dealings), np.random.default_rng(0)
    orders_per_cart = len(orders) / len(dealings[0])
    if problem.picking.uses_carts and problem.picking.batching != "recorded":
        wanted = min(tuning.dealt_lines // orders.lines, tuning.most_dealings)
        while len(dealings) < wanted and not hurry():
            dealings.append(_dealt_anew(problem, tuning.arrival_spread * orders_per_cart, random))
    prior = tuning.prior_picks * min(1.0, tuning.short_order / orders.sizes.mean())
    weighting = replace(
        weighting,
        dealings=tuple(dealings),
        prior_picks=np.full(len(orders.skus), prior),
        prior_trip_share=1 / math.sqrt(orders_per_cart),
        doubles=_doubles(orders, tuning.rare_picks) if problem.picking.uses_carts else None,
    )
    if (problem.picking.is_plain and not problem.minimizes_labour) or problem.rules.max_moves is not None:
        return weighting
    if not hurry():
        siblings = sibling_picks(orders, weighting.weights, tuning)
        weighting = replace(weighting, prior_picks=weighting.prior_picks + siblings)
    return _with_debuts(weighting, tuning, random)


def regrouped(problem: Problem, weighting: Weighting, slots: Ints, tuning: ForecastParameters) -> Weighting:
    """With the carts of nearby orders that a plan leads to."""
    orders, plan = problem.orders, Plan(problem.skus, slots)
    grouping = NearbyParameters() if orders.lines <= tuning.fully_grouped_lines else QUICK_GROUPING
    carts = form_batches(
        problem.layout, orders, plan, problem.picking, problem.shift.orders_per_day, grouping
    )
    return replace(weighting, dealings=(carts,))


def _with_debuts(weighting: Weighting, tuning: ForecastParameters, random: np.random.Generator) -> Weighting:
    """Imagine that the SKUs without picks begin to sell as the latest newcomers did, only less.

    Otherwise they fill the worst gaps all over the floor, and each one that proves to be new costs an aisle.
    """
    lists = weighting.pick_lists[0]
    earlier, later = lists.split(lists.start_of_last(tuning.held_out))
    unpicked, unknown = np.flatnonzero(lists.frequency == 0), earlier.frequency == 0
    debuts = later.take(np.unique(later.line_orders[unknown[later.picks]]))
    if not len(unpicked) or not len(debuts):
        return weighting
    skus = np.where(unknown[debuts.picks], random.choice(unpicked, debuts.lines), debuts.picks)
    return replace(
        weighting,
        debuts=Orders.from_lines(debuts.ids, lists.skus, debuts.line_orders, skus, None),
        debut_weight=tuning.debut_share * len(lists) / len(later) * len(unpicked) / unknown.sum(),
    )


def _doubles(orders: Orders, rare_picks: int) -> Ints:
    """By SKU: itself, or for a rare one another with about as many picks, drawn at random."""
    doubles, random = np.arange(len(orders.skus)), np.random.default_rng(0)
    for picks in range(1, rare_picks + 1):
        alike = np.flatnonzero(np.maximum(orders.frequency, 1) == picks)
        doubles[alike] = random.permutation(alike)
    return doubles


def _dealt_anew(problem: Problem, spread: float, random: np.random.Generator) -> Batches:
    """The carts, had each order arrived a little earlier or later on its day."""
    orders, per_day = problem.orders, problem.shift.orders_per_day
    days = day_starts_of(orders, per_day)
    arrivals = np.arange(len(orders)) + random.normal(0, spread, len(orders))
    turns = np.lexsort((arrivals, np.repeat(np.arange(len(days) - 1), np.diff(days))))
    carts = form_batches(
        problem.layout, orders.take(turns), problem.pinned, _nearby_as_arrival(problem.picking), per_day
    )
    return Batches.numbered(orders, carts.of_order[np.argsort(turns)])


def _nearby_as_arrival(picking: Picking) -> Picking:
    return replace(picking, batching="arrival") if picking.batching == "nearby" else picking
