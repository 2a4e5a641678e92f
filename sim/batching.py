"""Puts orders on carts, as a way of picking says."""

from sim.batches import Batches
from sim.layout import Layout
from sim.orders import Orders
from sim.picking import Picking
from sim.plan import Plan


def form_batches(
    layout: Layout, orders: Orders, plan: Plan, picking: Picking, orders_per_day: int | None = None
) -> Batches:
    """`orders_per_day` cuts orders without dates into days."""
    return Batches.singly(orders)
