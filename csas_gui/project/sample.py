"""The first sample: a synthetic pharmacy warehouse in the paper's setting, made from a seeded recipe."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from csas_gui.project.project import Project
from csas_gui.project.sample_orders import DemandRecipe, read_recipe, synthetic_history
from sim import Aisle, Depot, Layout, Rack, Zone
from solver import Problem, Random, solve

_FIRST_SKU = 10001


@dataclass(frozen=True)
class _AisleRecipe:
    y: float
    block: str
    left: int
    right: int


@dataclass(frozen=True)
class _Recipe(DemandRecipe):
    depot: tuple[float, float]
    aisles: tuple[_AisleRecipe, ...]
    families: Mapping[str, Mapping[str, tuple[str, ...]]]


def sample_project() -> Project:
    recipe = read_recipe(_Recipe, "sample.json")
    random = np.random.default_rng(recipe.seed)
    products = [
        (family, f"{product} {variant}")
        for family, members in enumerate(recipe.families.values())
        for product, variants in members.items()
        for variant in variants
    ]
    products = [products[index] for index in random.permutation(len(products))]
    names = {str(_FIRST_SKU + number): name for number, (_, name) in enumerate(products)}
    history = synthetic_history(recipe, tuple(names), np.array([family for family, _ in products]), random)
    layout = _layout(recipe)
    # As in the paper, SKUs lie at random within the block that their picks earn them.
    current = solve(Problem(layout, history.fitted), Random(), seed=recipe.seed).plan
    return Project("Sample pharmacy", layout, history, current, sku_names=names, synthetic=True)


def _layout(recipe: _Recipe) -> Layout:
    zones, aisles = [], []
    for number, aisle in enumerate(recipe.aisles, 1):
        left, right = (Rack(bays) if bays else None for bays in (aisle.left, aisle.right))
        zones.append(Zone(str(number), aisle.block, "D"))
        aisles.append(Aisle(f"{number:02d}", str(number), 0.0, aisle.y, "east", left, right))
    return Layout((Depot("D", *recipe.depot),), tuple(zones), tuple(aisles))
