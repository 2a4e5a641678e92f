"""Turns the orders that were into those to plan for: with weights, a prior, and carts dealt anew."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sim import Picking, Plan
from sim.arrays import Ints
from sim.batches import Batches, day_starts_of
from sim.batching import form_batches
from sim.nearby import NearbyParameters
from solver.baselines import QUICK_GROUPING
from solver.problem import Problem
from solver.search.costs.recency import weights_by_age
from solver.search.costs.weighting import Weighting
from solver.search.parameters import ForecastParameters


def as_they_were(problem: Problem) -> Weighting:
    """Equal weights, and the real carts. Carts of nearby orders depend on the plan: these go by arrival."""
    carts = form_batches(
        problem.layout, problem.orders, problem.pinned, _blind(problem.picking), problem.shift.orders_per_day
    )
    return Weighting((carts,), np.ones(len(problem.orders)), np.zeros(len(problem.skus)))


def forecast(
    problem: Problem, half_life: float | None, tuning: ForecastParameters, hurry: Callable[[], bool]
) -> Weighting:
    """`hurry` says when there is no time left to deal more carts."""
    orders = problem.orders
    weighting = replace(as_they_were(problem), weights=weights_by_age(orders, half_life))
    if len(orders) < tuning.fewest_orders:
        return weighting
    dealings, random = list(weighting.dealings), np.random.default_rng(0)
    if problem.picking.uses_carts and problem.picking.batching != "recorded":
        wanted = min(tuning.dealt_lines // orders.lines, tuning.most_dealings)
        while len(dealings) < wanted and not hurry():
            dealings.append(_dealt_anew(problem, tuning.shuffled_orders, random))
    prior = tuning.prior_picks * min(1.0, tuning.short_order / orders.sizes.mean())
    return replace(
        weighting,
        dealings=tuple(dealings),
        prior_picks=np.full(len(orders.skus), prior),
        prior_trip_share=len(dealings[0]) / len(orders),
    )


def depend_on_the_plan(picking: Picking) -> bool:
    """Whether a way of picking has carts that do."""
    return picking.batching == "nearby" and picking.uses_carts


def regrouped(problem: Problem, weighting: Weighting, slots: Ints, tuning: ForecastParameters) -> Weighting:
    """With the carts of nearby orders that a plan leads to."""
    orders, plan = problem.orders, Plan(problem.skus, slots)
    grouping = NearbyParameters() if orders.lines <= tuning.fully_grouped_lines else QUICK_GROUPING
    carts = form_batches(
        problem.layout, orders, plan, problem.picking, problem.shift.orders_per_day, grouping
    )
    return replace(weighting, dealings=(carts,))


def _dealt_anew(problem: Problem, window: int, random: np.random.Generator) -> Batches:
    """The carts, had each day's orders arrived in another order. Which ones shared a cart was chance."""
    orders, per_day = problem.orders, problem.shift.orders_per_day
    days, numbers = day_starts_of(orders, per_day), np.arange(len(orders))
    day = np.repeat(np.arange(len(days) - 1), np.diff(days))
    arrival = np.lexsort((random.random(len(orders)), (numbers - days[day]) // window, day))
    carts = form_batches(
        problem.layout, orders.take(arrival), problem.pinned, _blind(problem.picking), per_day
    )
    return Batches.numbered(orders, carts.of_order[np.argsort(arrival)])


def _blind(picking: Picking) -> Picking:
    return replace(picking, batching="arrival") if picking.batching == "nearby" else picking
