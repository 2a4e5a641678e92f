"""Synthetic order histories for the samples.

An order is about one family of products, with some stray lines. Popularity wanders from day to day and
families have seasons, so that later orders differ from earlier ones as real ones do.
"""

import json
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from csas_gui.bundled import bundled_folder
from csas_gui.project.project import History
from csas_gui.project.records import from_record
from sim import Orders
from sim.arrays import Floats, Ints

_FIRST_ORDER = 500001
_DAYS_PER_YEAR = 365

Recipe = TypeVar("Recipe", bound="DemandRecipe")


@dataclass(frozen=True)
class DemandRecipe:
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


def read_recipe(kind: type[Recipe], name: str) -> Recipe:
    text = (bundled_folder("resources") / name).read_text(encoding="utf-8")
    return from_record(kind, json.loads(text), name)


def synthetic_history(
    recipe: DemandRecipe, skus: tuple[str, ...], family: Ints, random: np.random.Generator
) -> History:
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


def _demand(recipe: DemandRecipe, days: int, family: Ints, random: np.random.Generator) -> Floats:
    """Each SKU's weight on each day."""
    popularity = random.normal(0, recipe.popularity_spread, len(family))
    drift = random.normal(0, recipe.daily_drift, (days, len(family))).cumsum(axis=0)
    peaks = random.random(family.max() + 1)[family]
    season = recipe.season_swing * np.cos(2 * np.pi * (np.arange(days)[:, None] / _DAYS_PER_YEAR - peaks))
    return np.exp(popularity + drift + season)


def _baskets(
    recipe: DemandRecipe, demand: Floats, family: Ints, count: int, random: np.random.Generator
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
