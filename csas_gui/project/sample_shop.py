"""The second sample: a synthetic online shop with through aisles, carts and shelves of several sizes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from csas_gui.project.project import History, Project
from csas_gui.project.sample_orders import DemandRecipe, read_recipe, synthetic_history
from sim import (
    Aisle,
    Crossing,
    Depot,
    ItemSize,
    Layout,
    Orders,
    Picking,
    Rack,
    ShelfKind,
    ShiftSettings,
    Zone,
)
from solver import Random
from solver.run import Run

_FIRST_SKU = 20001
_AISLE_SPACING = 4.0


@dataclass(frozen=True)
class _Recipe(DemandRecipe):
    mean_quantity: float
    aisles: int
    bays: int
    shelves: Mapping[str, ShelfKind]
    """From the lowest level up."""
    picking: Picking
    shift: ShiftSettings
    colours: tuple[str, ...]
    families: Mapping[str, Mapping[str, tuple[float, float, float, float]]]
    """Each product's length, width and height in centimetres, and its weight in kilograms."""


def shop_project() -> Project:
    recipe = read_recipe(_Recipe, "shop.json")
    random = np.random.default_rng(recipe.seed)
    products = [
        (family, f"{product}, {colour}", ItemSize(length / 100, width / 100, height / 100, weight))
        for family, members in enumerate(recipe.families.values())
        for product, (length, width, height, weight) in members.items()
        for colour in recipe.colours
    ]
    families, names, sizes = zip(
        *(products[index] for index in random.permutation(len(products))), strict=True
    )
    skus = tuple(str(_FIRST_SKU + number) for number in range(len(products)))
    history = synthetic_history(recipe, skus, np.array(families), random)

    def with_quantities(orders: Orders) -> Orders:
        return replace(
            orders, quantities=random.geometric(1 / recipe.mean_quantity, orders.lines).astype(float)
        )

    project = Project(
        "Sample online shop",
        _layout(recipe),
        History(with_quantities(history.fitted), with_quantities(history.recent)),
        sku_names=dict(zip(skus, names, strict=True)),
        shift=recipe.shift,
        synthetic=True,
        picking=recipe.picking,
        sku_sizes=dict(zip(skus, sizes, strict=True)),
    )
    # Not through `solve`, whose measuring would keep the floor waiting while the routing is first compiled.
    at_random = Random().run(project.problem(orders=Orders.from_lists([skus])), Run(seed=recipe.seed))
    return replace(project, current=at_random.plan)


def _layout(recipe: _Recipe) -> Layout:
    rack = Rack(recipe.bays, len(recipe.shelves), shelves=tuple(recipe.shelves))
    first = Aisle(
        "", "1", 0.0, 0.0, "north", rack, rack, rear=1.5, crossings=(Crossing(recipe.bays // 2, 2.5),)
    )
    aisles = tuple(
        replace(first, id=f"{index + 1:02d}", x=index * _AISLE_SPACING) for index in range(recipe.aisles)
    )
    return Layout((Depot("D", 0.0, -2.0),), (Zone("1", "A", "D", pickers=3),), aisles, shelves=recipe.shelves)
