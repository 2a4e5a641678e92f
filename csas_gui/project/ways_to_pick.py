"""What the same orders would walk under other routings and cart sizes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from csas_gui.project import wording
from csas_gui.project.picking_words import ROUTING_WORDS
from csas_gui.project.project import Project
from sim import InputError, Orders, Picking, Plan, Trips
from sim.arrays import Floats
from sim.picking import ROUTING_NAMES

_USUAL_CARTS = 1, 4, 8, 16
_LEAST_GAIN = 0.005


@dataclass(frozen=True, eq=False)
class Ways:
    """Carts are filled as orders arrive, and the plans stay as they are."""

    cart_orders: tuple[int, ...]
    metres: Floats
    """By plan, routing and cart size. NaN where the routing cannot serve the floor."""
    now: tuple[int, int]
    """The routing and the cart size that come closest to the project's way of picking."""

    def verdict(self) -> str:
        """Re-slotting, a larger cart and another routing, each alone against today."""
        routing, size = self.now
        saved = 1 - self.metres / self.metres[0, routing, size]
        gains = [("Re-slotting", saved[-1, routing, size])] if len(saved) > 1 else []
        gains.append((f"{self.cart_orders[size + 1]} orders a cart", saved[0, routing, size + 1]))
        best = int(np.nanargmax(saved[0, :, size]))
        if saved[0, best, size] > _LEAST_GAIN:
            gains.append((f"The route “{ROUTING_WORDS[ROUTING_NAMES[best]].title}”", saved[0, best, size]))
        gains.sort(key=lambda gain: -gain[1])
        return "  ".join(f"{name} alone: {wording.less_or_more(share, decimals=0)}." for name, share in gains)


def ways_to_pick(project: Project, walked: Sequence[Trips], advance: Callable[[float], object]) -> Ways:
    """Walk the orders and plans of some trips in other ways. `advance` gets the share done, and may raise."""
    orders, picking = walked[0].batches.orders, project.picking
    has_fixed_size = picking.batching != "recorded" and picking.cart_units is None
    own = int(picking.most_orders if has_fixed_size else round(float(walked[0].batches.sizes.mean())))
    sizes = sorted({own, *_USUAL_CARTS} | ({2 * own} if own >= _USUAL_CARTS[-2] else set()))
    metres = np.full((len(walked), len(ROUTING_NAMES), len(sizes)), np.nan)
    for done, (plan, routing, size) in enumerate(np.ndindex(metres.shape)):
        advance(done / metres.size)
        way = Picking(ROUTING_NAMES[routing], sizes[size], own_sequence=picking.own_sequence)
        with suppress(InputError):
            metres[plan, routing, size] = _distance(project, way, orders, walked[plan].plan)
    return Ways(tuple(sizes), metres, (ROUTING_NAMES.index(picking.routing), sizes.index(own)))


def _distance(project: Project, picking: Picking, orders: Orders, plan: Plan) -> float:
    return replace(project, picking=picking).walk(orders, plan).total
