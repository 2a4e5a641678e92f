"""How a warehouse picks: its routing, and how orders share carts."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from sim.errors import InputError

RoutingName = Literal["return", "s-shape", "largest-gap", "sequence", "shortest"]
Batching = Literal["arrival", "nearby", "recorded"]
ROUTING_NAMES: tuple[RoutingName, ...] = get_args(RoutingName)
BATCHINGS: tuple[Batching, ...] = get_args(Batching)

DEFAULT_WAVE = 500


@dataclass(frozen=True)
class Picking:
    """The default is return routing, one order at a time."""

    routing: RoutingName = "return"
    cart_orders: int | None = None
    """The most orders on a cart. None is 1, or no limit where `cart_units` is set."""
    cart_units: float | None = None
    """The most units on a cart, by the lines' quantities."""
    batching: Batching = "arrival"
    wave: int | None = None
    """The consecutive orders that `nearby` may choose among. None is a day's, up to DEFAULT_WAVE."""
    own_sequence: bool = True
    """Whether `sequence` follows the layout's pick sequence or location codes, where it has them."""

    def __post_init__(self) -> None:
        if self.routing not in ROUTING_NAMES:
            raise InputError(f"There is no routing {self.routing!r}. Choose {', '.join(ROUTING_NAMES)}.")
        if self.batching not in BATCHINGS:
            raise InputError(f"Carts cannot be filled by {self.batching!r}. Choose {', '.join(BATCHINGS)}.")
        if self.cart_orders is not None and self.cart_orders < 1:
            raise InputError("A cart must hold at least 1 order.")
        if self.cart_units is not None and not 1 <= self.cart_units < math.inf:
            raise InputError("A cart must hold at least 1 unit.")
        if self.wave is not None and self.wave < 1:
            raise InputError("A wave must hold at least 1 order.")

    @property
    def most_orders(self) -> float:
        return self.cart_orders or (1 if self.cart_units is None else math.inf)

    @property
    def most_units(self) -> float:
        """With room for the rounding in a sum of fractions."""
        return math.inf if self.cart_units is None else self.cart_units * (1 + 1e-9)

    @property
    def uses_carts(self) -> bool:
        """Whether any two orders may share a cart."""
        return self.batching == "recorded" or self.most_orders > 1

    @property
    def carts_depend_on_plan(self) -> bool:
        return self.batching == "nearby" and self.uses_carts

    @property
    def is_plain(self) -> bool:
        """Whether orders are picked one at a time, and every aisle is left by its mouth."""
        return self.routing == "return" and not self.uses_carts


DEFAULT_PICKING = Picking()
