"""What the compiled swaps ask of a trip model.

A model is a named tuple of arrays. The module that defines it also defines the three operations below, and
numba compiles the swaps once for each model that is used. Costs are weighted metres.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.compilation import chosen_by_type
from solver.search.costs.demand import Demand
from solver.search.costs.tables import Items, Penalties

MILLIMETRES = 1000
"""In a metre. Single precision adds whole millimetres exactly, so equally long trips come out equal."""


@dataclass(frozen=True, eq=False)
class ModelScope:
    """What a model is built for: the cells of a subproblem, and the items that stand still around them."""

    cell_slots: Ints
    """By cell: one of its slots."""
    fixed_slots: Ints
    mobile_items: int
    demand: Demand
    trip_cost: float
    """The time at the depot, as the metres that it adds to the cost of a trip."""
    trip_effort: float
    """The same, as the metres that it adds to the pickers' workload."""


class TripModel(Protocol):
    def measure(self, demand: Demand, items: Items, load: Floats) -> float:
        """Work every trip out from the items' cells, add to each zone's load, and return the cost."""


def millimetres(metres: Floats) -> Floats:
    return np.ascontiguousarray((metres * MILLIMETRES).round(), np.float32)


def _in_module_of(model: type, name: str) -> Callable[..., Any]:
    operation: Callable[..., Any] = getattr(sys.modules[model.__module__], name)
    return operation


@chosen_by_type(_in_module_of)
def price(model: TripModel, demand: Demand, items: Items, item: int, row: Floats) -> None:
    """Fill `row` with what an item adds to its orders in each cell, and become their visitor."""
    raise NotImplementedError


@chosen_by_type(_in_module_of)
def partner_change(
    model: TripModel, demand: Demand, items: Items, partner: int, item: int
) -> tuple[float, float]:
    """What a swap changes beyond the visited item's price: in the partner's zone, and in the item's.

    Minus infinity if only making the swap can tell.
    """
    raise NotImplementedError


@chosen_by_type(_in_module_of)
def move(model: TripModel, demand: Demand, items: Items, penalties: Penalties, item: int, cell: int) -> None:
    """Bring the trips, the cost and the loads up to date for an item that is about to take a cell."""
    raise NotImplementedError
