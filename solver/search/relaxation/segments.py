"""Cuts aisles into the segments that the relaxation works on, and rounds its result back to cells."""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from solver.search.costs.subproblem import Subproblem
from solver.search.costs.tables import STOP_BITS, STOP_MASK
from solver.search.costs.tracks import AISLE
from solver.search.relaxation import kernels
from solver.search.relaxation.kernels import LANES, LEAST_MISS, Edges

_MOST_SEGMENTS = 240


@dataclass(frozen=True, eq=False)
class AisleSegments:
    """A group is the cells of one aisle that obey the same rules, and a segment is a stretch of one."""

    cell_group: Ints
    cell_segment: Ints
    group: Ints
    cell: Ints
    """By segment: one of its cells."""
    capacity: Floats
    track: Ints
    """By segment, and AISLE, OUT or BACK."""
    metres: Floats


def segments_of(subproblem: Subproblem, per_group: int, taper: float) -> AisleSegments:
    """With a taper above 1, the segments are shorter at the busy end of an aisle."""
    geometry = subproblem.geometry
    seats = np.bincount(subproblem.items.cell, minlength=len(geometry.cell_mark))
    track, stop = geometry.cell_mark >> STOP_BITS, geometry.cell_mark & STOP_MASK
    rules = (
        np.unique(geometry.forbidden, axis=1, return_inverse=True)[1].ravel() if subproblem.has_rules else 0
    )
    cell_group = np.unique(track[:, AISLE] + len(geometry.stops) * rules, return_inverse=True)[1]
    by_group = np.argsort(cell_group, kind="stable")
    totals = np.bincount(cell_group, seats)
    share = np.empty(len(seats))
    share[by_group] = np.cumsum(seats[by_group]) - seats[by_group] / 2
    share = (share - (np.cumsum(totals) - totals)[cell_group]) / totals[cell_group]
    per_group = int(np.clip(_MOST_SEGMENTS // len(totals), 2, per_group))
    stretch = (share ** (1 / taper) * per_group).astype(int)
    _, cell, segment = np.unique(cell_group * per_group + stretch, return_index=True, return_inverse=True)
    capacity = np.bincount(segment, seats).astype(float)
    sums = [np.bincount(segment, metres * seats) for metres in subproblem.rough_metres[track, stop].T]
    return AisleSegments(
        cell_group, segment, cell_group[cell], cell, capacity, track[cell], (sums / capacity).T.round(6)
    )


def edges_of(subproblem: Subproblem, segments: AisleSegments) -> tuple[Edges, Ints, Floats]:
    """The edges, their tracks, and the probabilities to miss them, filled in for the fixed items."""
    span = segments.metres.max() + 1
    keys = np.append(0.0, segments.track * span + segments.metres)
    _, first, ends = np.unique(keys, return_index=True, return_inverse=True)
    padding = (0, -len(first) % LANES)
    track = np.pad(np.append(0, segments.track)[first], padding)
    reach = np.pad(np.append(0.0, segments.metres)[first], padding)
    previous = np.where((track == np.roll(track, 1)) & (track > 0), np.arange(len(track)) - 1, 0)
    metres = reach - reach[previous]

    marks, count = subproblem.items.mark, len(subproblem.items.cell)
    miss = aligned((len(track) // LANES, marks.shape[1], LANES))
    reached = np.zeros((marks.shape[1] - count, len(track)), bool)
    for fixed in marks[:, count:, None]:
        walked = subproblem.rough_metres[fixed >> STOP_BITS, fixed & STOP_MASK]
        reached |= (fixed >> STOP_BITS == track) & (walked > reach - metres / 2)
    miss[:, count:] = np.where(reached, LEAST_MISS, 1).reshape(-1, len(miss), LANES).swapaxes(0, 1)
    return Edges(metres.astype(np.float32), previous, ends[1:].reshape(-1, 3)), track, miss


def rounded(subproblem: Subproblem, segments: AisleSegments, probability: Floats) -> Ints:
    """Each item takes its likeliest group that has room, and there its place by expected depth."""
    items, group_start = subproblem.items, np.flatnonzero(np.diff(segments.group, prepend=-1))
    forbidden = subproblem.geometry.forbidden[:, segments.cell[group_start]]
    preference = np.add.reduceat(probability, group_start).T - forbidden[items.kind]
    # Those with the fewest groups to choose from go first, which leaves a lawful one for everybody.
    choices = (forbidden == 0).sum(axis=1)[items.kind]
    is_sku = np.arange(len(items.cell)) < len(subproblem.skus)
    order = np.lexsort((-preference.max(axis=1) * items.temperature_scale**0.1, choices, ~is_sku))
    seats = np.sort(items.cell)
    groups = np.empty(len(seats), np.int64)
    kernels.assign_greedily(
        np.ascontiguousarray(preference), order, np.bincount(segments.cell_group[seats]), groups
    )
    depth = (probability * segments.metres[:, AISLE, None].astype(np.float32)).sum(axis=0)
    cells = np.empty_like(seats)
    cells[np.lexsort((depth.round(2), groups))] = seats[np.argsort(segments.cell_group[seats], kind="stable")]
    return cells


def aligned(shape: tuple[int, ...]) -> Floats:
    """An empty table whose rows do not straddle cache lines."""
    size = int(np.prod(shape))
    room = np.empty(size + 16, np.float32)
    start = -room.ctypes.data % 64 // room.itemsize
    return room[start : start + size].reshape(shape)
