"""PuLP's part of stage 1: a small block whole, or neighbourhoods of a large one."""

import math

import numpy as np

from sim.arrays import Ints
from sim.errors import count
from solver.csas.budget import WorkBudget
from solver.csas.instance import Instance
from solver.csas.linear import LinearModel, pair_count
from solver.csas.objective import Objective
from solver.milp import MilpResult, minimize

STAGE = "Improving the zones"
WHOLE_VARIABLES = 600
"""A block whose model has no more variables than this is solved whole."""
NEIGHBOURHOOD_VARIABLES = 400
NEIGHBOURHOOD_ZONES = 3
NEIGHBOURHOOD_NODES = 50
NEIGHBOURHOOD_STEPS = 3_000_000
"""What a neighbourhood counts as under a step limit."""
STEPS_PER_NODE = 20_000
MIN_NODES = 100
PATIENCE = 12
"""Neighbourhoods in a row that may bring nothing."""


def polish(
    instance: Instance, goal: Objective, zones: Ints, budget: WorkBudget, random: np.random.Generator
) -> tuple[Ints, str]:
    """An assignment that is no worse by the exact Z, and sentences on what PuLP added and proved."""
    incumbent = _Incumbent(instance, goal, zones, budget)
    searched = incumbent.value
    if _variables(instance, instance.free, instance.zone_count) <= WHOLE_VARIABLES:
        account = _solve_whole(incumbent)
    else:
        account = _solve_neighbourhoods(incumbent, random)
    reached = f"The search reached {searched:,.1f} points of the paper's score Z"
    if account is None:
        return zones, f"{reached} and stopped before PuLP ran. Nothing is proven."
    gain = incumbent.value - searched
    added = f"{gain:,.2f} points" if gain >= 0.005 else "nothing"
    return incumbent.zones, f"{reached}, and the solver PuLP added {added}. {account}"


class _Incumbent:
    def __init__(self, instance: Instance, goal: Objective, zones: Ints, budget: WorkBudget) -> None:
        self.instance, self.goal, self.zones, self.budget = instance, goal, zones, budget
        self.value = goal.value(instance.achieved(zones))

    def improve(self, free: Ints, open_zones: list[int], nodes: int | None) -> tuple[MilpResult, bool]:
        """Solve the linear model, and take its answer if the exact Z is higher."""
        model = LinearModel(self.instance, self.goal, self.zones, free, open_zones)
        outcome = minimize(
            model.lp,
            start=model.start,
            seconds=self.budget.seconds_left,
            nodes=nodes,
            cancel=self.budget.cancel,
            on_wait=lambda: self.budget.spend(0, STAGE),
        )
        zones = model.assignment(outcome)
        value = self.goal.value(self.instance.achieved(zones))
        better = value > self.value + 1e-9
        if better:
            self.zones, self.value = zones, value
        return outcome, better


def _solve_whole(incumbent: _Incumbent) -> str | None:
    instance, budget = incumbent.instance, incumbent.budget
    if budget.is_over:
        return None
    nodes = None if math.isinf(budget.steps) else max(int(budget.steps / STEPS_PER_NODE), MIN_NODES)
    better = True
    while better:  # A better incumbent has another C / P, and so another linear model.
        outcome, better = incumbent.improve(instance.free, list(range(instance.zone_count)), nodes)
    if outcome.proven:
        return (
            "It solved the block whole and proved that a linear form of the score cannot pass "
            f"{0 - outcome.bound:,.1f} points. That proves nothing about the walking."
        )
    bound = f" Its model cannot pass {-outcome.bound:,.1f} points." if math.isfinite(outcome.bound) else ""
    return f"It took on the whole block and stopped short of a proof.{bound}"


def _solve_neighbourhoods(incumbent: _Incumbent, random: np.random.Generator) -> str | None:
    budget = incumbent.budget
    sizes, proven, fruitless = [], 0, 0
    while budget.used < 1 and fruitless < PATIENCE:
        free, open_zones = _neighbourhood(incumbent.instance, incumbent.zones, random)
        outcome, better = incumbent.improve(free, open_zones, NEIGHBOURHOOD_NODES)
        sizes.append(len(free))
        proven += outcome.proven
        fruitless = 0 if better else fruitless + 1
        budget.spend(NEIGHBOURHOOD_STEPS, STAGE)
    if not sizes:
        return None
    return (
        f"It rearranged {count(len(sizes), 'group')} of up to {max(sizes)} SKUs while the rest stayed, and "
        f"solved {proven} of them to the end. Nothing is proven for the whole block."
    )


def _neighbourhood(instance: Instance, zones: Ints, random: np.random.Generator) -> tuple[Ints, list[int]]:
    """A few zones, and as many of their SKUs as fit a small model, favouring the loosely tied ones."""
    first = int(zones[random.choice(instance.free)])
    others = random.permutation(np.delete(np.arange(instance.zone_count), first))
    open_zones = sorted([first, *others[: NEIGHBOURHOOD_ZONES - 1].tolist()])
    skus = instance.free[np.isin(zones[instance.free], open_zones)]
    affinity = instance.affinity(zones)
    tie = (affinity[skus, zones[skus]] + 1) / (affinity[skus][:, open_zones].sum(axis=1) + 1)
    skus = skus[np.argsort(tie * random.exponential(size=len(skus)))]

    turn = np.zeros(len(skus), int)  # The zones take turns, so that each has SKUs to trade.
    for zone in open_zones:
        turn[zones[skus] == zone] = np.arange(np.count_nonzero(zones[skus] == zone))
    skus = skus[np.argsort(turn, kind="stable")][:NEIGHBOURHOOD_VARIABLES]
    pairs = np.tril(instance.together[skus][:, skus].toarray() > 0).sum(axis=1)
    return skus[np.cumsum(pairs + 1) * len(open_zones) <= NEIGHBOURHOOD_VARIABLES], open_zones


def _variables(instance: Instance, free: Ints, zones: int) -> int:
    alone = len(free) * zones
    return alone if alone > WHOLE_VARIABLES else alone + pair_count(instance, free) * zones
