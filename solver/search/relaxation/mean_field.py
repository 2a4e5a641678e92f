"""Plans some aisles afresh by mean-field annealing.

Each aisle is cut into a few segments, and each item lies in every segment with some probability. Each
iteration shifts probability to the segments where an item adds least to the expected distance, while prices
hold the segments to their capacity and the temperature falls. Whole families of SKUs drift together this
way, which no swap of two of them would begin.
"""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.costs.balance import MAX_MULTIPLIER
from solver.search.costs.subproblem import Subproblem
from solver.search.relaxation import kernels
from solver.search.relaxation.capacity_prices import CapacityPrices
from solver.search.relaxation.kernels import LANES, Edges, Scratch
from solver.search.relaxation.segments import AisleSegments, aligned, edges_of, rounded, segments_of
from solver.search.work_limit import WorkLimit


@dataclass(frozen=True)
class MeanFieldSettings:
    """Which families end up in which aisles depends on these far more than on the seed, so runs vary them."""

    segments: int
    taper: float
    levelling: float
    """Above 0, it brings the temperatures of rarely and often picked items closer together."""
    aisle_noise: float
    """How much each aisle is made to look nearer or farther at first."""
    start_temperature: float
    """The first temperature, as a share of that at which even the most picked item wanders."""

    @classmethod
    def drawn(cls, random: np.random.Generator, start_temperature: float = 1.0) -> "MeanFieldSettings":
        return cls(
            segments=int(random.integers(6, 10)),
            taper=random.uniform(1.0, 2.2),
            levelling=random.uniform(-0.1, 0.3),
            aisle_noise=0.06 * (random.random() < 0.3),
            start_temperature=start_temperature * random.uniform(0.8, 1.5),
        )


def relax(
    subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator, settings: MeanFieldSettings
) -> None:
    """Give the subproblem's items new cells. The cooler the start, the more of the plan is kept."""
    tuning = subproblem.parameters.relaxation
    segments = segments_of(subproblem, settings.segments, settings.taper)
    edges, edge_track, miss = edges_of(subproblem, segments)
    count, shape = len(subproblem.items.cell), (len(segments.cell), len(subproblem.items.cell))
    forbidden = (
        subproblem.geometry.forbidden[:, segments.cell].T.astype(np.float32)[:, subproblem.items.kind]
        if subproblem.has_rules
        else 0
    )
    probability = (
        (1 + random.random(shape, np.float32))
        * segments.capacity[:, None].astype(np.float32)
        * (forbidden == 0)
    )
    if settings.start_temperature < 0.5:
        probability[segments.cell_segment[subproblem.items.cell], np.arange(count)] += 30 * count
    probability /= probability.sum(axis=0)
    aisle_noise = (settings.aisle_noise * random.standard_normal(segments.group.max() + 1))[
        segments.group, None
    ].astype(np.float32)
    typical = np.sqrt(np.mean(subproblem.items.temperature_scale**2))
    temperature_scale = typical * (subproblem.items.temperature_scale / typical) ** (1 - settings.levelling)
    hot = max(
        tuning.start_temperature
        * settings.start_temperature
        * subproblem.items.temperature_scale.max() ** 2
        / typical
        / temperature_scale.max(),
        2 * tuning.final_temperature,
    )

    cost, extrapolated = np.zeros((2, *shape), np.float32)
    work = np.empty((len(edges.metres), count), np.float32)
    scratch = Scratch(miss, aligned((len(miss), LANES)), aligned(miss.shape[1:]), work)
    prices, momentum = CapacityPrices(segments.capacity, shape), 0.0
    while not limit.over:
        fraction = limit.fraction
        kernels.expected_costs(subproblem.demand, edges, scratch, probability, cost)
        if subproblem.objective.balance.percent is not None:
            _charge_for_work(subproblem, segments, edges, edge_track, scratch, probability, cost)
        if settings.aisle_noise and fraction < 0.5:
            cost *= 1 + aisle_noise * (1 - 2 * fraction)
        extrapolated -= cost
        extrapolated *= -momentum
        extrapolated += cost
        if subproblem.has_rules:
            extrapolated += forbidden
        inverse_temperature = 1 / (hot * (tuning.final_temperature / hot) ** fraction * temperature_scale)
        probability *= (1 - tuning.damping) / tuning.damping
        probability += prices.assign(extrapolated, inverse_temperature.astype(np.float32), limit)
        probability *= tuning.damping
        cost, extrapolated, momentum = extrapolated, cost, tuning.momentum
        limit.spend(count / 2)
    if momentum and not limit.cancelled:
        subproblem.place(rounded(subproblem, segments, probability))


def _charge_for_work(
    subproblem: Subproblem,
    segments: AisleSegments,
    edges: Edges,
    track: Ints,
    scratch: Scratch,
    probability: Floats,
    cost: Floats,
) -> None:
    """Make the zones dearer that are expected to be over their limit."""
    geometry, balance, multiplier = (
        subproblem.geometry,
        subproblem.objective.balance,
        subproblem.penalties.multiplier,
    )
    zones, pick_effort = geometry.cell_zone[segments.cell], subproblem.items.pick_effort.astype(np.float32)
    walkers = subproblem.demand.weight.sum() - scratch.unwalked.ravel()
    effort = edges.metres + (edges.previous == 0) * (geometry.effort - geometry.metres)[track, 1]
    expected = np.bincount(geometry.zone[track], walkers * effort, len(multiplier))
    expected += np.bincount(zones, (probability * pick_effort).sum(axis=1), len(multiplier))
    rate = subproblem.parameters.relaxation.multiplier_rate
    excess = balance.excess(subproblem.outside_load + expected).clip(-0.5, 0.5)
    multiplier[:] = (multiplier + rate * (1 + multiplier) * excess).clip(0, MAX_MULTIPLIER)
    work_price = (
        balance.work_price((multiplier + rate * excess).clip(0)).clip(-0.8)[zones, None].astype(np.float32)
    )
    cost += work_price * (cost + pick_effort)
