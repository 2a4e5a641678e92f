"""A problem ten times the size of a case, for the search's benchmarks."""

from dataclasses import replace

import numpy as np

from sim import Orders, Plan
from sim.slots import slots_of
from solver import Problem

COPIES = 10
STRAYING = 0.3
"""The share of lines that pick another copy's SKU, so that the copies cannot be slotted one by one."""


def tenfold(problem: Problem) -> Problem:
    """Ten copies of the floor side by side with one depot, ten of each SKU and order, and a random plan."""
    random, layout, orders = np.random.default_rng(0), problem.layout, problem.orders
    places = sorted(aisle.x for aisle in layout.aisles)
    width = places[-1] - places[0] + np.diff(places).max()
    copies = range(COPIES)
    layout = replace(
        layout,
        zones=tuple(replace(zone, id=f"{copy}.{zone.id}") for copy in copies for zone in layout.zones),
        aisles=tuple(
            replace(a, id=f"{copy}.{a.id}", zone=f"{copy}.{a.zone}", x=a.x + (copy - COPIES // 2) * width)
            for copy in copies
            for a in layout.aisles
        ),
    )
    order_copy = np.repeat(copies, orders.lines)
    strays = random.random(len(order_copy)) < STRAYING
    sku_copy = np.where(strays, random.integers(COPIES, size=len(order_copy)), order_copy)
    larger = Orders.from_lines(
        [str(number) for number in range(COPIES * len(orders))],
        [f"{copy}.{sku}" for copy in copies for sku in orders.skus],
        np.tile(orders.line_orders, COPIES) * COPIES + order_copy,
        np.tile(orders.picks, COPIES) + sku_copy * len(orders.skus),
        None,
    )
    current = Plan(larger.skus, random.permutation(len(slots_of(layout)))[: len(larger.skus)])
    return Problem(layout, larger, current)
