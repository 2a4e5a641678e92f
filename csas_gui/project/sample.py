"""The sample project: a synthetic pharmacy warehouse in the paper's setting, made from a seeded recipe.

An order is about one family of products, with some stray lines. Popularity wanders from day to day and
families have seasons, so that later orders differ from earlier ones as real ones do.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from csas_gui.bundled import bundled_folder
from csas_gui.project.project import History, Project
from csas_gui.project.records import from_record
from sim import Aisle, Depot, Layout, Orders, Rack, Zone
from sim.arrays import Floats, Ints
from solver import Problem, Random, solve

_FIRST_SKU, _FIRST_ORDER = 10001, 500001
_DAYS_PER_YEAR = 365


@dataclass(frozen=True)
class _AisleRecipe:
    y: float
    block: str
    left: int
    right: int


@dataclass(frozen=True)
class _Recipe:
    seed: int
    first_day: str
    fitted_days: int
    recent_days: int
    fitted_picks: int
    mean_order_size: float
    stray_share: float
    popularity_spread: float
    daily_drift: float
    season_swing: float
    weekday_weights: tuple[float, ...]
    depot: tuple[float, float]
    aisles: tuple[_AisleRecipe, ...]
    families: Mapping[str, Mapping[str, tuple[str, ...]]]


def sample_project() -> Project:
    text = (bundled_folder("resources") / "sample.json").read_text(encoding="utf-8")
    recipe = from_record(_Recipe, json.loads(text), "sample")
    random = np.random.default_rng(recipe.seed)
    products = [
        (family, f"{product} {variant}")
        for family, members in enumerate(recipe.families.values())
        for product, variants in members.items()
        for variant in variants
    ]
    products = [products[index] for index in random.permutation(len(products))]
    names = {str(_FIRST_SKU + number): name for number, (_, name) in enumerate(products)}
    history = _history(recipe, tuple(names), np.array([family for family, _ in products]), random)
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


def _history(recipe: _Recipe, skus: tuple[str, ...], family: Ints, random: np.random.Generator) -> History:
    days = np.datetime64(recipe.first_day) + np.arange(recipe.fitted_days + recipe.recent_days)
    orders_a_day = recipe.fitted_picks / recipe.fitted_days / recipe.mean_order_size
    counts = random.poisson([orders_a_day * recipe.weekday_weights[day.weekday()] for day in days.tolist()])
    demand = _demand(recipe, len(days), family, random)
    baskets = [
        basket
        for day, count in enumerate(counts)
        for basket in _baskets(recipe, demand[day], family, count, random)
    ]
    orders = Orders.from_lines(
        [str(_FIRST_ORDER + number) for number in range(len(baskets))],
        skus,
        np.repeat(np.arange(len(baskets)), [len(basket) for basket in baskets]),
        np.concatenate(baskets),
        np.repeat(days, counts),
    )
    return History.split(orders, int(counts[: recipe.fitted_days].sum()))


def _demand(recipe: _Recipe, days: int, family: Ints, random: np.random.Generator) -> Floats:
    """Each SKU's weight on each day."""
    popularity = random.normal(0, recipe.popularity_spread, len(family))
    drift = random.normal(0, recipe.daily_drift, (days, len(family))).cumsum(axis=0)
    peaks = random.random(len(recipe.families))[family]
    season = recipe.season_swing * np.cos(2 * np.pi * (np.arange(days)[:, None] / _DAYS_PER_YEAR - peaks))
    return np.exp(popularity + drift + season)


def _baskets(
    recipe: _Recipe, demand: Floats, family: Ints, count: int, random: np.random.Generator
) -> list[Ints]:
    shares = demand / demand.sum()
    themes = family[random.choice(len(family), count, p=shares)]
    themed = (family == themes[:, None]) * shares
    weights = (1 - recipe.stray_share) * themed / themed.sum(
        axis=1, keepdims=True
    ) + recipe.stray_share * shares
    # Sorting exponential waiting times draws by weight without drawing any SKU twice.
    drawn = np.argsort(random.exponential(size=weights.shape) / weights, axis=1)
    return [
        skus[:size]
        for skus, size in zip(drawn, random.geometric(1 / recipe.mean_order_size, count), strict=True)
    ]
