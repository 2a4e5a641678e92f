"""The coarse picture of a part that the relaxation works on, and the way back from it to cells."""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from solver.search import field
from solver.search.field import LANES, LEAST_MISS, Segments
from solver.search.part import Part
from solver.search.state import STOP_BITS, STOP_MASK
from solver.search.tracks import AISLE

_MOST_BANDS = 240


@dataclass(frozen=True, eq=False)
class Bands:
    """A file is the cells of one aisle that obey the same rules, and a band is a stretch of one."""

    cell_file: Ints
    cell_band: Ints
    file: Ints
    cell: Ints
    """By band: one of its cells."""
    capacity: Floats
    track: Ints
    """By band, and AISLE, OUT or BACK."""
    metres: Floats


def bands_of(part: Part, per_file: int, taper: float) -> Bands:
    """With a taper above 1, the bands are shorter at the busy end of an aisle."""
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
    per_file = int(np.clip(_MOST_BANDS // len(totals), 2, per_file))
    stretch = (share ** (1 / taper) * per_file).astype(int)
    _, cell, band = np.unique(cell_file * per_file + stretch, return_index=True, return_inverse=True)
    capacity = np.bincount(band, seats).astype(float)
    sums = [np.bincount(band, metres * seats) for metres in part.rough_metres[track, stop].T]
    return Bands(cell_file, band, cell_file[cell], cell, capacity, track[cell], (sums / capacity).T.round(6))


def segments_of(part: Part, bands: Bands) -> tuple[Segments, Ints, Floats]:
    """The segments, their tracks, and the chances to miss them, filled in for the fixed items."""
    span = bands.metres.max() + 1
    keys = np.append(0.0, bands.track * span + bands.metres)
    _, first, ends = np.unique(keys, return_index=True, return_inverse=True)
    padding = (0, -len(first) % LANES)
    track = np.pad(np.append(0, bands.track)[first], padding)
    reach = np.pad(np.append(0.0, bands.metres)[first], padding)
    previous = np.where((track == np.roll(track, 1)) & (track > 0), np.arange(len(track)) - 1, 0)
    metres = reach - reach[previous]

    marks, count = part.items.mark, len(part.items.cell)
    miss = aligned((len(track) // LANES, marks.shape[1], LANES))
    reached = np.zeros((marks.shape[1] - count, len(track)), bool)
    for fixed in marks[:, count:, None]:
        walked = part.rough_metres[fixed >> STOP_BITS, fixed & STOP_MASK]
        reached |= (fixed >> STOP_BITS == track) & (walked > reach - metres / 2)
    miss[:, count:] = np.where(reached, LEAST_MISS, 1).reshape(-1, len(miss), LANES).swapaxes(0, 1)
    return Segments(metres.astype(np.float32), previous, ends[1:].reshape(-1, 3)), track, miss


def rounded(part: Part, bands: Bands, chance: Floats) -> Ints:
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


def aligned(shape: tuple[int, ...]) -> Floats:
    """An empty table whose rows do not straddle cache lines."""
    size = int(np.prod(shape))
    room = np.empty(size + 16, np.float32)
    start = -room.ctypes.data % 64 // room.itemsize
    return room[start : start + size].reshape(shape)
