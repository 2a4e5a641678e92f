"""Cuts aisles into the segments that the relaxation works on, and rounds its result back to cells."""

from dataclasses import dataclass

import numpy as np

from sim.arrays import Floats, Ints
from solver.placement.table import number_alike
from solver.search.lanes import LANES, aligned
from solver.search.relaxation import kernels
from solver.search.relaxation.kernels import LEAST_MISS, Edges
from solver.search.subproblem import Subproblem
from solver.search.trip_models.track_kernels import AISLE, STOP_BITS, STOP_MASK


@dataclass(frozen=True, eq=False)
class AisleSegments:
    """A group is the cells of one aisle with the same rules and shelves. A segment is a piece of one."""

    cell_group: Ints
    cell_segment: Ints
    group: Ints
    cell: Ints
    """By segment: one of its cells."""
    capacity: Floats
    track: Ints
    """By segment, and AISLE, OUT or BACK."""
    metres: Floats


def segments_of(subproblem: Subproblem, track_metres: Floats, per_group: int, taper: float) -> AisleSegments:
    """With a taper above 1, the segments are shorter at the busy end of an aisle."""
    tracks = subproblem.tracks
    seats = np.bincount(subproblem.items.cell, minlength=len(tracks.cell_mark))
    track, stop = tracks.cell_mark >> STOP_BITS, tracks.cell_mark & STOP_MASK
    cell_group = np.unique(
        track[:, AISLE] + len(tracks.stops) * _cell_kinds(subproblem), return_inverse=True
    )[1]
    by_group = np.argsort(cell_group, kind="stable")
    totals = np.bincount(cell_group, seats)
    share = np.empty(len(seats))
    share[by_group] = np.cumsum(seats[by_group]) - seats[by_group] / 2
    share = (share - (np.cumsum(totals) - totals)[cell_group]) / totals[cell_group]
    per_group = int(np.clip(subproblem.parameters.relaxation.most_segments // len(totals), 2, per_group))
    stretch = (share ** (1 / taper) * per_group).astype(int)
    _, cell, segment = np.unique(cell_group * per_group + stretch, return_index=True, return_inverse=True)
    capacity = np.bincount(segment, seats).astype(float)
    sums = [np.bincount(segment, metres * seats) for metres in track_metres[track, stop].T]
    return AisleSegments(
        cell_group, segment, cell_group[cell], cell, capacity, track[cell], (sums / capacity).T.round(6)
    )


def edges_of(
    subproblem: Subproblem, track_metres: Floats, segments: AisleSegments
) -> tuple[Edges, Ints, Floats]:
    """The edges, their tracks, and the probabilities to miss them, filled in for the fixed items."""
    span = segments.metres.max() + 1
    keys = np.append(0.0, segments.track * span + segments.metres)
    _, first, ends = np.unique(keys, return_index=True, return_inverse=True)
    padding = (0, -len(first) % LANES)
    track = np.pad(np.append(0, segments.track)[first], padding)
    reach = np.pad(np.append(0.0, segments.metres)[first], padding)
    previous = np.where((track == np.roll(track, 1)) & (track > 0), np.arange(len(track)) - 1, 0)
    metres = reach - reach[previous]

    marks, count = subproblem.tracks.mark, len(subproblem.items.cell)
    miss = aligned((len(track) // LANES, marks.shape[1], LANES))
    reached = np.zeros((marks.shape[1] - count, len(track)), bool)
    for fixed in marks[:, count:, None]:
        walked = track_metres[fixed >> STOP_BITS, fixed & STOP_MASK]
        reached |= (fixed >> STOP_BITS == track) & (walked > reach - metres / 2)
    miss[:, count:] = np.where(reached, LEAST_MISS, 1).reshape(-1, len(miss), LANES).swapaxes(0, 1)
    return Edges(metres.astype(np.float32), previous, ends[1:].reshape(-1, 3)), track, miss


def rounded(subproblem: Subproblem, segments: AisleSegments, probability: Floats) -> Ints:
    """Each item takes its likeliest group that has room, and there its place by expected depth."""
    items, group_start = subproblem.items, np.flatnonzero(np.diff(segments.group, prepend=-1))
    forbidden = subproblem.cells.forbidden[:, segments.cell[group_start]]
    preference = np.add.reduceat(probability, group_start).T - forbidden[items.kind]
    # Those with the fewest groups to choose from go first, which mostly leaves a lawful one for everybody.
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
    return _made_lawful(subproblem, cells)


def _cell_kinds(subproblem: Subproblem) -> Ints:
    """Cells of one kind admit the same items, and have the same shelves."""
    cells = subproblem.cells
    if not subproblem.has_rules:
        return number_alike(cells.size_class)
    return number_alike(np.unique(cells.forbidden, axis=1, return_inverse=True)[1].ravel(), cells.size_class)


def _made_lawful(subproblem: Subproblem, cells: Ints) -> Ints:
    """Send each item that may not lie in its new cell back to the kind of cell that it came from.

    A newcomer to that kind makes way: the least picked that may take the cell left, if there is one.
    """
    items, forbidden = subproblem.items, subproblem.cells.forbidden
    waiting = np.flatnonzero(forbidden[items.kind, cells]).tolist()
    if not waiting:
        return cells
    kind = _cell_kinds(subproblem)
    came_from = kind[items.cell]
    while waiting:
        item = waiting.pop()
        if forbidden[items.kind[item], cells[item]]:
            newcomers = np.flatnonzero((kind[cells] == came_from[item]) & (came_from != came_from[item]))[
                ::-1
            ]
            other = newcomers[forbidden[items.kind[newcomers], cells[item]].argmin()]
            cells[[item, other]] = cells[[other, item]]
            waiting.append(other)
    return cells
