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
from solver.search.field import LANES, LEAST_MISS, Room, Segments
from solver.search.part import Part
from solver.search.state import STOP_BITS, STOP_MASK
from solver.search.tracks import AISLE

HOT, COLD = 0.1, 0.004
BANDS = 8
POWER = 1.5
DAMPING = 0.8
MOMENTUM = 0.5
NOISE = 0.5
GAIN, PROP = 0.1, 0.1
FULLNESS_TOLERANCE = 0.04


@dataclass(frozen=True, eq=False)
class _Bands:
    """A file is the cells of one aisle that obey the same rules, and a band is a stretch of one."""

    cell_file: Ints
    file: Ints
    cell: Ints
    """By band: one of its cells."""
    capacity: Floats
    track: Ints
    """By band, and AISLE, OUT or BACK."""
    metres: Floats


def relax(part: Part, allowance: Allowance, random: np.random.Generator) -> None:
    """Give the part's items new cells, whatever they have now. A cancelled run leaves them."""
    bands = _bands(part)
    segments, segment_track, miss = _segments(part, bands)
    count, shape = len(part.items.cell), (len(bands.cell), len(part.items.cell))
    barred = (
        part.ground.barred[:, bands.cell].T.astype(np.float32)[:, part.items.kind] if part.has_rules else 0
    )
    chance = (1 - NOISE * random.random(shape, np.float32)) * bands.capacity[:, None].astype(np.float32)
    chance *= barred == 0
    chance /= chance.sum(axis=0)
    cost, ahead = np.zeros((2, *shape), np.float32)
    work = np.empty((len(segments.metres), count), np.float32)
    room = Room(miss, _aligned((len(miss), LANES)), _aligned(miss.shape[1:]), work)
    market, momentum = _Market(bands.capacity, shape), 0.0

    while not allowance.over:
        field.expected_costs(part.demand, segments, room, chance, cost)
        if part.goal.balance.percent is not None:
            _charge_for_work(part, bands, segments, segment_track, room, chance, cost)
        # Looking a little ahead along the costs' last change speeds up slow drifts.
        ahead -= cost
        ahead *= -momentum
        ahead += cost
        if part.has_rules:
            ahead += barred
        temperature = HOT * (COLD / HOT) ** allowance.fraction
        wanted = market.clear(ahead, (1 / (temperature * part.items.heat)).astype(np.float32), allowance)
        chance *= (1 - DAMPING) / DAMPING
        chance += wanted
        chance *= DAMPING
        cost, ahead, momentum = ahead, cost, MOMENTUM
        allowance.spend(count / 2)
    if momentum and not allowance.cancelled:
        part.place(_rounded(part, bands, chance))


def _charge_for_work(
    part: Part, bands: _Bands, segments: Segments, track: Ints, room: Room, chance: Floats, cost: Floats
) -> None:
    """Make the zones dearer that are expected to be over their limit."""
    ground, balance, pressure = part.ground, part.goal.balance, part.terms.pressure
    zones, pick_effort = ground.cell_zone[bands.cell], part.items.pick_effort.astype(np.float32)
    walkers = part.demand.weight.sum() - room.unwalked.ravel()
    effort = segments.metres + (segments.previous == 0) * (ground.effort - ground.metres)[track, 1]
    expected = np.bincount(ground.zone[track], walkers * effort, len(pressure))
    expected += np.bincount(zones, (chance * pick_effort).sum(axis=1), len(pressure))
    excess = balance.excess(part.outside_load + expected).clip(-0.5, 0.5)
    pressure[:] = (pressure + GAIN * (1 + pressure) * excess).clip(0, MOST_PRESSURE)
    slope = balance.slope((pressure + PROP * excess).clip(0)).clip(-0.8)[zones, None].astype(np.float32)
    cost += slope * (cost + pick_effort)


class _Market:
    """The prices at which the items' choices just fill each band."""

    def __init__(self, capacity: Floats, shape: tuple[int, int]) -> None:
        self._capacity = capacity
        self._price = np.zeros(shape[0])
        self._chance = np.empty(shape, np.float32)
        self._least, self._total = np.empty((2, shape[1]), np.float32)
        self._factor, self._factor_serves = np.empty((shape[0], shape[0])), False

    def clear(self, cost: Floats, coldness: Floats, allowance: Allowance) -> Floats:
        """Each item's chances at such prices."""
        excess = self._excess(cost, coldness, self._price)
        for attempt in range(20):
            if np.all(np.abs(excess) <= FULLNESS_TOLERANCE * self._capacity + 0.05) or allowance.over:
                break
            if attempt or not self._factor_serves:
                field.factor_response(self._chance, coldness, 0.02 * float(coldness.min()), self._factor)
                self._factor_serves = True
            step = excess.copy()
            field.price_step(self._factor, step)
            promised = excess @ step
            for _ in range(12):
                excess = self._excess(cost, coldness, self._price + step)
                if excess @ step > -0.5 * promised:  # It has not overshot by much.
                    break
                step, promised = step / 3, promised / 3
            self._price += step
        return self._chance

    def _excess(self, cost: Floats, coldness: Floats, price: Floats) -> Floats:
        filled = np.empty(len(price))
        field.choose(cost, price.astype(np.float32), coldness, self._chance, self._least, self._total, filled)
        return filled - self._capacity


def _bands(part: Part) -> _Bands:
    ground = part.ground
    seats = np.bincount(part.items.cell, minlength=len(ground.cell_mark))
    track, stop = ground.cell_mark >> STOP_BITS, ground.cell_mark & STOP_MASK
    rules = np.unique(ground.barred, axis=1, return_inverse=True)[1].ravel() if part.has_rules else 0
    cell_file = np.unique(track[:, AISLE] + len(ground.stops) * rules, return_inverse=True)[1]
    by_file = np.argsort(cell_file, kind="stable")
    totals = np.bincount(cell_file, seats)
    share = np.empty(len(seats))
    share[by_file] = np.cumsum(seats[by_file]) - seats[by_file] / 2
    share = (share - (np.cumsum(totals) - totals)[cell_file]) / totals[cell_file]
    per_file = int(np.clip(240 // len(totals), 2, BANDS))
    stretch = (share ** (1 / POWER) * per_file).astype(int)  # Bands are shorter at the busy end.
    _, cell, band = np.unique(cell_file * per_file + stretch, return_index=True, return_inverse=True)
    capacity = np.bincount(band, seats)
    sums = [np.bincount(band, metres * seats) for metres in part.rough_metres[track, stop].T]
    return _Bands(cell_file, cell_file[cell], cell, capacity, track[cell], (sums / capacity).T.round(6))


def _segments(part: Part, bands: _Bands) -> tuple[Segments, Ints, Floats]:
    """The segments, their tracks, and the table of the chances to miss them, filled in for the fixed items."""
    span = bands.metres.max() + 1
    keys = np.append(0.0, bands.track * span + bands.metres)
    _, first, ends = np.unique(keys, return_index=True, return_inverse=True)
    padding = (0, -len(first) % LANES)
    track = np.pad(np.append(0, bands.track)[first], padding)
    reach = np.pad(np.append(0.0, bands.metres)[first], padding)
    previous = np.where((track == np.roll(track, 1)) & (track > 0), np.arange(len(track)) - 1, 0)
    metres = reach - reach[previous]

    marks, count = part.items.mark, len(part.items.cell)
    miss = _aligned((len(track) // LANES, marks.shape[1], LANES))
    reached = np.zeros((marks.shape[1] - count, len(track)), bool)
    for fixed in marks[:, count:, None]:
        walked = part.rough_metres[fixed >> STOP_BITS, fixed & STOP_MASK]
        reached |= (fixed >> STOP_BITS == track) & (walked > reach - metres / 2)
    miss[:, count:] = np.where(reached, LEAST_MISS, 1).reshape(-1, len(miss), LANES).swapaxes(0, 1)
    return Segments(metres.astype(np.float32), previous, ends[1:].reshape(-1, 3)), track, miss


def _rounded(part: Part, bands: _Bands, chance: Floats) -> Ints:
    """Each item takes its likeliest file that has room, and there its place by expected depth."""
    items, file_start = part.items, np.flatnonzero(np.diff(bands.file, prepend=-1))
    barred = part.ground.barred[:, bands.cell[file_start]]
    liking = np.add.reduceat(chance, file_start).T - barred[items.kind]
    # Those with the fewest files to choose from go first, which leaves a lawful one for everybody.
    choices = (barred == 0).sum(axis=1)[items.kind]
    is_sku = np.arange(len(items.cell)) < len(part.skus)
    order = np.lexsort((-liking.max(axis=1) * items.heat**0.1, choices, ~is_sku))
    seats = np.sort(items.cell)
    files = np.empty(len(seats), np.int64)
    field.deal(np.ascontiguousarray(liking), order, np.bincount(bands.cell_file[seats]), files)
    depth = (chance * bands.metres[:, AISLE, None].astype(np.float32)).sum(axis=0)
    cells = np.empty_like(seats)
    cells[np.lexsort((depth.round(2), files))] = seats[np.argsort(bands.cell_file[seats], kind="stable")]
    return cells


def _aligned(shape: tuple[int, ...]) -> Floats:
    """An empty table whose rows do not straddle cache lines."""
    size = int(np.prod(shape))
    room = np.empty(size + 16, np.float32)
    start = -room.ctypes.data % 64 // room.itemsize
    return room[start : start + size].reshape(shape)
