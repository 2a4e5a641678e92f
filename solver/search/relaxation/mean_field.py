"""Plans some aisles afresh by mean-field annealing.

Each aisle is cut into a few segments, and each item lies in every segment with some probability. Each
iteration shifts probability to the segments where an item adds least to the expected distance, while prices
hold the segments to their capacity and the temperature falls. Whole families of SKUs drift together this
way, which no swap of two of them would begin.

It knows only tracks. For a routing through the aisles, it works on a stand-in floor, on which entering
an aisle costs more and depth less. The swaps then fit its plan to the real routing.
"""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.costs.balance import MAX_MULTIPLIER
from solver.search.lanes import LANES, aligned
from solver.search.relaxation import kernels
from solver.search.relaxation.capacity_prices import CapacityPrices
from solver.search.relaxation.kernels import Edges, Scratch
from solver.search.relaxation.segments import AisleSegments, edges_of, rounded, segments_of
from solver.search.subproblem import Subproblem
from solver.search.work_limit import WorkLimit

_COOL = 0.5
"""Below this `start_temperature`, a run begins from the plan that it is given."""
_KEPT_ODDS = 30
_MOST_EXCESS = 0.5
_LEAST_WORK_PRICE = -0.8
"""Walking in an idle zone must never look like a gain."""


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
    through_share: float
    """On the stand-in floor: the share of the visits to a through aisle that walk its whole length."""

    @classmethod
    def drawn(
        cls, subproblem: Subproblem, random: np.random.Generator, start_temperature: float = 1.0
    ) -> "MeanFieldSettings":
        tuning = subproblem.parameters.relaxation
        through_shares = tuning.through_shares.get(subproblem.objective.problem.picking.routing)
        return cls(
            segments=int(random.integers(*tuning.segments)),
            taper=random.uniform(*tuning.taper),
            levelling=random.uniform(*tuning.levelling),
            aisle_noise=tuning.aisle_noise * (random.random() < tuning.aisle_noise_probability),
            start_temperature=start_temperature * random.uniform(*tuning.start_factor),
            through_share=random.uniform(*through_shares) if through_shares else 0.0,
        )


def relax(
    subproblem: Subproblem, limit: WorkLimit, random: np.random.Generator, settings: MeanFieldSettings
) -> None:
    """Give the subproblem's items new cells. The cooler the start, the more of the plan is kept."""
    tuning, tracks = subproblem.parameters.relaxation, subproblem.tracks
    track_metres = tracks.rough_metres + settings.through_share * tracks.through_change
    segments = segments_of(subproblem, track_metres, settings.segments, settings.taper)
    edges, edge_track, miss = edges_of(subproblem, track_metres, segments)
    own_costs = _own_costs(subproblem, segments)
    probability = _first_probabilities(subproblem, segments, own_costs, random, settings)
    noise = settings.aisle_noise * random.standard_normal(segments.group.max() + 1)
    aisle_noise = noise[segments.group, None].astype(np.float32)
    hot, temperature_scale = _temperatures(subproblem, settings)

    count = len(subproblem.items.cell)
    cost, extrapolated = np.zeros((2, *probability.shape), np.float32)
    work = np.empty((len(edges.metres), count), np.float32)
    scratch = Scratch(miss, aligned((len(miss), LANES)), aligned(miss.shape[1:]), work)
    prices, momentum = CapacityPrices(segments.capacity, (len(segments.cell), count)), 0.0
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
        if own_costs is not None:
            extrapolated += own_costs
        inverse_temperature = 1 / (hot * (tuning.final_temperature / hot) ** fraction * temperature_scale)
        probability *= (1 - tuning.damping) / tuning.damping
        probability += prices.assign(extrapolated, inverse_temperature.astype(np.float32), limit)
        probability *= tuning.damping
        cost, extrapolated, momentum = extrapolated, cost, tuning.momentum
        limit.spend(count / 2)
    if momentum and not limit.cancelled:
        subproblem.place(rounded(subproblem, segments, probability))


def _own_costs(subproblem: Subproblem, segments: AisleSegments) -> Floats | None:
    """By segment and item: the prior and the shelves' costs, or infinity if forbidden. None if all are 0."""
    cells, items = subproblem.cells, subproblem.items
    if not (subproblem.has_rules or items.shelf_cost.any() or items.prior_trips.any()):
        return None
    prior_trip = (
        np.bincount(segments.cell_segment[items.cell], cells.prior_trip[items.cell]) / segments.capacity
    )
    costs = np.outer(prior_trip, items.prior_trips).astype(np.float32)
    costs += items.shelf_cost.T.astype(np.float32)[cells.size_class[segments.cell]]
    costs += cells.forbidden[:, segments.cell].T.astype(np.float32)[:, items.kind]
    return costs - costs.min(axis=0)


def _first_probabilities(
    subproblem: Subproblem,
    segments: AisleSegments,
    own_costs: Floats | None,
    random: np.random.Generator,
    settings: MeanFieldSettings,
) -> Floats:
    """By segment and item: nearly even, or after a cool start nearly those of the plan."""
    count = len(subproblem.items.cell)
    probability = 1 + random.random((len(segments.cell), count), np.float32)
    probability *= segments.capacity[:, None].astype(np.float32)
    if own_costs is not None:
        probability *= np.isfinite(own_costs)
    if settings.start_temperature < _COOL:
        probability[segments.cell_segment[subproblem.items.cell], np.arange(count)] += _KEPT_ODDS * count
    return probability / probability.sum(axis=0)


def _temperatures(subproblem: Subproblem, settings: MeanFieldSettings) -> tuple[float, Floats]:
    """The first temperature, and what each item multiplies it by."""
    tuning, own_scale = subproblem.parameters.relaxation, subproblem.items.temperature_scale
    typical = np.sqrt(np.mean(own_scale**2))
    scale = typical * (own_scale / typical) ** (1 - settings.levelling)
    hot = tuning.start_temperature * settings.start_temperature * own_scale.max() ** 2 / typical / scale.max()
    return max(hot, 2 * tuning.final_temperature), scale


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
    tracks, cells, balance = subproblem.tracks, subproblem.cells, subproblem.objective.balance
    multiplier, zones = subproblem.penalties.multiplier, cells.zone[segments.cell]
    pick_effort = subproblem.items.pick_effort.T.astype(np.float32)[cells.size_class[segments.cell]]
    walkers = subproblem.demand.weight.sum() - scratch.unwalked.ravel()
    effort = edges.metres + (edges.previous == 0) * (tracks.effort - tracks.metres)[track, 1]
    expected = np.bincount(tracks.zone[track], walkers * effort, len(multiplier))
    expected += np.bincount(zones, (probability * pick_effort).sum(axis=1), len(multiplier))
    rate = subproblem.parameters.relaxation.multiplier_rate
    excess = balance.excess(subproblem.outside_load + expected).clip(-_MOST_EXCESS, _MOST_EXCESS)
    multiplier[:] = (multiplier + rate * (1 + multiplier) * excess).clip(0, MAX_MULTIPLIER)
    work_price = balance.work_price((multiplier + rate * excess).clip(0)).clip(_LEAST_WORK_PRICE)
    cost += work_price[zones, None].astype(np.float32) * (cost + pick_effort)
