"""Plans some aisles afresh by mean-field annealing.

Each aisle is cut into a few bands, and each item lies in every band with some chance. Round after round,
items lean towards the bands where they add least to the expected distance, prices keep the bands from
overflowing, and the leaning grows firmer. Whole families of SKUs drift together this way, which no swap of
two of them would begin.
"""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from solver.search import field
from solver.search.allowance import Allowance
from solver.search.balance import MOST_PRESSURE
from solver.search.bands import Bands, aligned, bands_of, rounded, segments_of
from solver.search.field import LANES, Room, Segments
from solver.search.market import Market
from solver.search.part import Part

_COLD = 0.003
_DAMPING = 0.6
"""All items answer at once, so a full step would set those that are picked together chasing each other."""
_MOMENTUM = 0.7
"""Looking ahead along the costs' last change speeds up slow drifts."""
_PRESSURE_RATE = 0.1


@dataclass(frozen=True)
class Recipe:
    """Which families end up in which aisles depends on these far more than on the seed, so runs vary them."""

    bands: int
    taper: float
    levelling: float
    """Above 0, it brings the temperatures of rarely and often picked items closer together."""
    tilt: float
    """How much each aisle is made to look nearer or farther at first."""
    warmth: float
    """The first temperature, as a share of that at which even the most picked item wanders."""

    @classmethod
    def drawn(cls, random: np.random.Generator, warmth: float = 1.0) -> "Recipe":
        return cls(
            bands=int(random.integers(6, 10)),
            taper=random.uniform(1.0, 2.2),
            levelling=random.uniform(-0.1, 0.3),
            tilt=0.06 * (random.random() < 0.3),
            warmth=warmth * random.uniform(0.8, 1.5),
        )


def relax(part: Part, allowance: Allowance, random: np.random.Generator, recipe: Recipe) -> None:
    """Give the part's items new cells. The less warmth, the more they keep of their present ones."""
    bands = bands_of(part, recipe.bands, recipe.taper)
    segments, segment_track, miss = segments_of(part, bands)
    count, shape = len(part.items.cell), (len(bands.cell), len(part.items.cell))
    barred = (
        part.ground.barred[:, bands.cell].T.astype(np.float32)[:, part.items.kind] if part.has_rules else 0
    )
    chance = (
        (1 + random.random(shape, np.float32)) * bands.capacity[:, None].astype(np.float32) * (barred == 0)
    )
    if recipe.warmth < 0.5:
        chance[bands.cell_band[part.items.cell], np.arange(count)] += 30 * count
    chance /= chance.sum(axis=0)
    tilt = (recipe.tilt * random.standard_normal(bands.file.max() + 1))[bands.file, None].astype(np.float32)
    typical = np.sqrt(np.mean(part.items.heat**2))
    heat = typical * (part.items.heat / typical) ** (1 - recipe.levelling)
    hot = max(0.025 * recipe.warmth * part.items.heat.max() ** 2 / typical / heat.max(), 2 * _COLD)

    cost, ahead = np.zeros((2, *shape), np.float32)
    work = np.empty((len(segments.metres), count), np.float32)
    room = Room(miss, aligned((len(miss), LANES)), aligned(miss.shape[1:]), work)
    market, momentum = Market(bands.capacity, shape), 0.0
    while not allowance.over:
        fraction = allowance.fraction
        field.expected_costs(part.demand, segments, room, chance, cost)
        if part.goal.balance.percent is not None:
            _charge_for_work(part, bands, segments, segment_track, room, chance, cost)
        if recipe.tilt and fraction < 0.5:
            cost *= 1 + tilt * (1 - 2 * fraction)
        ahead -= cost
        ahead *= -momentum
        ahead += cost
        if part.has_rules:
            ahead += barred
        coldness = 1 / (hot * (_COLD / hot) ** fraction * heat)
        chance *= (1 - _DAMPING) / _DAMPING
        chance += market.clear(ahead, coldness.astype(np.float32), allowance)
        chance *= _DAMPING
        cost, ahead, momentum = ahead, cost, _MOMENTUM
        allowance.spend(count / 2)
    if momentum and not allowance.cancelled:
        part.place(rounded(part, bands, chance))


def _charge_for_work(
    part: Part, bands: Bands, segments: Segments, track: Ints, room: Room, chance: Floats, cost: Floats
) -> None:
    """Make the zones dearer that are expected to be over their limit."""
    ground, balance, pressure = part.ground, part.goal.balance, part.terms.pressure
    zones, pick_effort = ground.cell_zone[bands.cell], part.items.pick_effort.astype(np.float32)
    walkers = part.demand.weight.sum() - room.unwalked.ravel()
    effort = segments.metres + (segments.previous == 0) * (ground.effort - ground.metres)[track, 1]
    expected = np.bincount(ground.zone[track], walkers * effort, len(pressure))
    expected += np.bincount(zones, (chance * pick_effort).sum(axis=1), len(pressure))
    excess = balance.excess(part.outside_load + expected).clip(-0.5, 0.5)
    pressure[:] = (pressure + _PRESSURE_RATE * (1 + pressure) * excess).clip(0, MOST_PRESSURE)
    slope = (
        balance.slope((pressure + _PRESSURE_RATE * excess).clip(0)).clip(-0.8)[zones, None].astype(np.float32)
    )
    cost += slope * (cost + pick_effort)
