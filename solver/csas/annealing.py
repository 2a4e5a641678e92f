"""The compiled loop that swaps SKUs between zones."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.arrays import Floats, Ints
from sim.compiled import compiled, inlined
from solver.csas.objective import Objective

UPDATES_PER_STEP = 16
"""Carrying out a swap updates correlations. So many updates take about as long as trying one swap."""
COPIES_PER_STEP = 128
LOOKUP_STEPS = 2
"""What it costs on top to find a pair's correlation without the dense table."""


class Tables(NamedTuple):
    """An `Instance`, as the loop reads it."""

    row_start: Ints
    partner: Ints
    times: Ints
    dense: Ints  # the same correlations for a small block, else empty
    picks: Floats
    group: Ints
    heavy: Ints
    free: Ints
    group_start: Ints  # into `free`
    group_draws: Ints  # the group's size, plus the draws that stand for an empty slot


class State(NamedTuple):
    zones: Ints
    affinity: Floats
    achieved: Floats
    room: Ints
    low_room: Ints
    random: NDArray[np.uint64]
    best_zones: Ints


@inlined
def _next(state: np.uint64) -> np.uint64:
    """Marsaglia's xorshift."""
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    return state ^ (state << np.uint64(17))


@inlined
def _below(state: np.uint64, limit: int) -> int:
    return int(np.int64(((state >> np.uint64(32)) * np.uint64(limit)) >> np.uint64(32)))


@inlined
def _value(achieved: Floats, share: Floats, above: Floats, below: Floats, t: float, sign: float) -> float:
    """`Objective.value`."""
    score, picks, of_score, of_picks = 0.0, 0.0, 0.0, 0.0
    for zone in range(achieved.shape[1]):
        score += achieved[0, zone]
        picks += achieved[1, zone]
    for zone in range(achieved.shape[1]):
        gap = achieved[0, zone] - share[0, zone] * score
        deviation = max(above[0, zone] * gap, -below[0, zone] * gap)
        of_score += deviation * (deviation / (t * deviation + 1) - 1)
        gap = achieved[1, zone] - share[1, zone] * picks
        deviation = max(above[1, zone] * gap, -below[1, zone] * gap)
        of_picks += deviation * (deviation / (t * deviation + 1) - 1)
    return score + sign * (of_score + score / max(picks, 1.0) * of_picks)


@inlined
def _search_row(partner: Ints, times: Ints, low: int, end: int, wanted: int) -> int:
    high = end
    while low < high:
        middle = (low + high) >> 1
        if partner[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return times[low] if low < end and partner[low] == wanted else 0


@compiled
def anneal(
    tables: Tables, goal: Objective, state: State, hot: float, cold: float, steps: int, best: float
) -> float:
    """Cool from `hot` to `cold` over the work of so many steps, and return the best Z.

    `best` is the Z to beat. An assignment that does is left in `state.best_zones`.
    """
    row_start, partner, times, dense, picks, group, heavy, free, group_start, group_draws = tables
    share, above, below, t, sign = goal
    zones, affinity, achieved, room, low_room, seed, best_zones = state
    random, value = seed[0], _value(achieved, share, above, below, t, sign)
    done, next_cooling, temperature = 0, 0, hot
    while done < steps:
        if done >= next_cooling:
            temperature, next_cooling = hot * (cold / hot) ** (done / steps), done + 256
        done += 1
        random = _next(random)
        a = free[_below(random, len(free))]
        own, source = group[a], zones[a]
        random = _next(random)
        drawn = group_start[own] + _below(random, group_draws[own])
        random = _next(random)
        b = free[drawn] if drawn < group_start[own + 1] else -1
        target = zones[b] if b >= 0 else _below(random, achieved.shape[1])
        lifted = heavy[a] - (heavy[b] if b >= 0 else 0)
        if target == source or (b < 0 and room[own, target] == 0):
            continue
        if low_room[own, target] < lifted or low_room[own, source] < -lifted:
            continue

        at_source, at_target, carried = -affinity[a, source], affinity[a, target], picks[a]
        if b >= 0:
            if len(dense):
                shared = dense[a, b]
            else:
                shared = _search_row(partner, times, row_start[a], row_start[a + 1], b)
                done += LOOKUP_STEPS
            at_source += affinity[b, source] - shared
            at_target -= affinity[b, target] + shared
            carried -= picks[b]
        _shift(achieved, source, target, at_source, at_target, carried)
        tried = _value(achieved, share, above, below, t, sign)
        random = _next(random)
        loss = (value - tried) / temperature
        if loss > 0 and (loss > 16 or _below(random, 1 << 30) >= np.exp(-loss) * (1 << 30)):
            _shift(achieved, source, target, -at_source, -at_target, -carried)
            continue

        if tried < value and value > best:  # Copying only on leaving a peak spares most of the copies.
            best = value
            done += _copy(zones, best_zones)
        value = tried
        low_room[own, source] += lifted
        low_room[own, target] -= lifted
        done += _move(row_start, partner, times, zones, affinity, a, target)
        if b >= 0:
            done += _move(row_start, partner, times, zones, affinity, b, source)
        else:
            room[own, source] += 1
            room[own, target] -= 1
    seed[0] = random
    if value > best:
        _copy(zones, best_zones)
    return max(value, best)


@inlined
def _copy(zones: Ints, into: Ints) -> int:
    """Return the steps that this counts as."""
    for sku in range(len(zones)):
        into[sku] = zones[sku]
    return len(zones) // COPIES_PER_STEP


@inlined
def _shift(
    achieved: Floats, source: int, target: int, at_source: float, at_target: float, carried: float
) -> None:
    achieved[0, source] += at_source
    achieved[0, target] += at_target
    achieved[1, source] -= carried
    achieved[1, target] += carried


@inlined
def _move(
    row_start: Ints, partner: Ints, times: Ints, zones: Ints, affinity: Floats, sku: int, target: int
) -> int:
    """Put a SKU in a zone, and return the steps that this counts as."""
    source, zones[sku] = zones[sku], target
    for entry in range(row_start[sku], row_start[sku + 1]):
        affinity[partner[entry], source] -= times[entry]
        affinity[partner[entry], target] += times[entry]
    return (row_start[sku + 1] - row_start[sku]) // UPDATES_PER_STEP
