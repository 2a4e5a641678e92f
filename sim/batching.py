"""Puts orders on carts, as a way of picking says."""

import numpy as np

from sim.arrays import Floats, Ints
from sim.batches import Batches, day_starts_of
from sim.compiled import compiled
from sim.derived import derived
from sim.errors import InputError
from sim.layout import Layout
from sim.nearby import DEFAULT_PARAMETERS, NearbyParameters, group_nearby, wave_starts
from sim.orders import Orders
from sim.picking import Picking
from sim.plan import Plan
from sim.routing.choice import routing_of

_REMEMBERED = 16
"""So many ways to batch one history are kept, since `nearby` takes seconds."""


def form_batches(
    layout: Layout,
    orders: Orders,
    plan: Plan,
    picking: Picking,
    orders_per_day: int | None = None,
    nearby: NearbyParameters = DEFAULT_PARAMETERS,
) -> Batches:
    """`orders_per_day` cuts undated orders into days. Only `nearby` depends on the layout and the plan."""
    check_batching(orders, picking)
    if not picking.uses_carts or not len(orders):
        return Batches.singly(orders)
    days, plan = day_starts_of(orders, orders_per_day), plan.for_skus(orders.skus)
    routing = routing_of(layout, picking) if picking.batching == "nearby" else None
    key, known = (picking, orders_per_day, routing and (routing, plan, nearby)), _formed(orders)
    if (batches := known.get(key)) is None:
        limits = orders.units_by_order, float(picking.most_orders), picking.most_units
        if routing:
            waves = wave_starts(days, picking)
            carts = group_nearby(routing, orders, plan, picking, waves, _fill_in_turn(waves, *limits), nearby)
        else:
            carts = (
                _as_recorded(orders, days) if picking.batching == "recorded" else _fill_in_turn(days, *limits)
            )
        if len(known) >= _REMEMBERED:
            known.clear()
        batches = known[key] = Batches.numbered(orders, carts)
    return batches


def check_batching(orders: Orders, picking: Picking) -> None:
    """Raise InputError if the orders lack what the carts are filled by."""
    if not len(orders):
        return
    if picking.batching == "recorded" and orders.carts is None:
        raise InputError(
            "Carts cannot be filled as recorded: the orders have no column that says which cart each was on. "
            "Import them with that column (--batch-column), or fill carts another way."
        )
    if picking.batching != "recorded" and picking.cart_units is not None and orders.quantities is None:
        raise InputError(
            "Carts cannot be limited by units: the orders have no quantities. "
            "Import them with a quantity column, or limit the orders on a cart."
        )


@derived
def _formed(_: Orders) -> dict[object, Batches]:
    return {}


def _as_recorded(orders: Orders, day_starts: Ints) -> Ints:
    """An order with no cart on record rides alone. A cart's name counts anew each day."""
    days = np.repeat(np.arange(len(day_starts) - 1), np.diff(day_starts)).tolist()
    first: dict[tuple[int, str], int] = {}
    on_record = enumerate(zip(days, orders.carts or (), strict=True))
    return np.array([first.setdefault(key, order) if key[1] else order for order, key in on_record])


@compiled
def _fill_in_turn(day_starts: Ints, units: Floats, most_orders: float, most_units: float) -> Ints:
    """Each order's cart, named by its first order."""
    carts = np.empty(len(units), np.int64)
    for day in range(len(day_starts) - 1):
        cart, load = day_starts[day], 0.0
        for order in range(day_starts[day], day_starts[day + 1]):
            if order - cart >= most_orders or load + units[order] > most_units:
                cart, load = order, 0.0
            carts[order], load = cart, load + units[order]
    return carts
