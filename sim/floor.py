"""Shortest right-angled ways across the floor, clear of racks and walls.

Some shortest way always keeps to the lines of sight: those that run north, east, south and west from an end
point or an obstacle's outer corner until they meet an obstacle. Their crossings are the graph's nodes.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from sim.arrays import Flags, Floats, Ints
from sim.geometry import TOUCHING, Point, Rect

_DECIMALS = 9
_OFF_LINE_PENALTY = 1e-10
"""Far too small to buy a detour; among equally short ways it picks the one that looks natural."""


class Floor:
    """The ways between `stops`, which are named by their index."""

    def __init__(self, obstacles: Sequence[Rect], stops: Sequence[Point]) -> None:
        rects = np.array(obstacles, float).reshape(-1, 4)
        spans_x, spans_y = _close_seams(rects[:, 0::2]), _close_seams(rects[:, 1::2])
        points = np.round(np.array(stops, float).reshape(-1, 2), _DECIMALS)
        points = _onto_faces(points, spans_x, spans_y)
        xs, ys = np.union1d(spans_x, points[:, 0]), np.union1d(spans_y, points[:, 1])
        columns, rows = np.searchsorted(xs, points[:, 0]), np.searchsorted(ys, points[:, 1])

        # Cell [i, j] lies south-west of grid point [i, j]; the outer ring is open floor.
        solid = np.zeros((len(xs) + 1, len(ys) + 1), bool)
        for (west, east), (south, north) in zip(
            xs.searchsorted(spans_x), ys.searchsorted(spans_y), strict=True
        ):
            solid[west + 1 : east + 1, south + 1 : north + 1] = True
        sources = solid[:-1, :-1] ^ solid[1:, :-1] ^ solid[:-1, 1:] ^ solid[1:, 1:]  # Corners.
        sources[columns, rows] = True
        upright, level = _SightLines(solid, sources), _SightLines(solid.T, sources.T)
        crossings = np.flatnonzero(upright.covered & level.covered.T)
        column, row = np.divmod(crossings, len(ys))
        self._points = np.column_stack([xs[column], ys[row]])
        self._nodes = crossings.searchsorted(columns * len(ys) + rows)

        northward, eastward = upright.links(column, row), level.links(row, column)
        tails, heads = np.hstack([northward, eastward])
        lengths = np.abs(self._points[heads] - self._points[tails]).sum(axis=1)
        # Lines through many stops are the middles of aisles and cross aisles.
        stops_on_column = np.bincount(columns, minlength=len(xs))[column[northward[0]]]
        stops_on_row = np.bincount(rows, minlength=len(ys))[row[eastward[0]]]
        looks = lengths * (1 + _OFF_LINE_PENALTY / (1 + np.concatenate([stops_on_column, stops_on_row])))
        self._lengths, self._looks = (
            _both_ways(each, tails, heads, len(crossings)) for each in (lengths, looks)
        )
        self._ways: dict[tuple[int, int], Floats] = {}

    def regions(self) -> Ints:
        """A label per stop; two stops have a way between them if their labels are equal."""
        labels: Ints = connected_components(self._lengths, directed=False)[1]
        return labels[self._nodes]

    def distances(self, stops: Sequence[int]) -> Floats:
        """The square table of distances between some stops; infinite where there is no way."""
        nodes = self._nodes[list(stops)]
        return np.array([dijkstra(self._lengths, indices=node)[nodes] for node in nodes])

    def way(self, start: int, end: int) -> Floats:
        """The corner points of a shortest way, both ends included; empty where there is none."""
        if (start, end) not in self._ways:
            self._ways[start, end] = self._find_way(self._nodes[start], self._nodes[end])
        return self._ways[start, end]

    def _find_way(self, start: int, end: int) -> Floats:
        _, towards_end = dijkstra(self._looks, indices=end, return_predecessors=True)
        nodes = [start]
        while nodes[-1] != end:
            nodes.append(towards_end[nodes[-1]])
            if nodes[-1] < 0:
                return np.empty((0, 2))
        points = self._points[nodes]
        turns = np.ones(len(nodes), bool)
        turns[1:-1] = (points[2:] != points[:-2]).all(axis=1)
        return points[turns]


class _SightLines:
    """The stretches of the grid's columns that can be walked from some source. Transposed, of its rows."""

    def __init__(self, solid: Flags, sources: Flags) -> None:
        south_west, south_east = solid[:-1, :-1], solid[1:, :-1]
        north_west, north_east = solid[:-1, 1:], solid[1:, 1:]
        # Two obstacles that meet corner to corner leave no gap either.
        shut = (south_west & north_east) | (south_east & north_west)
        begins = np.ones(shut.shape, bool)
        begins[:, 1:] = (south_west & south_east)[:, 1:] | shut[:, 1:] | shut[:, :-1]
        self._starts = np.flatnonzero(begins)
        has_source = np.logical_or.reduceat(sources.ravel(), self._starts)
        sizes = np.diff(self._starts, append=begins.size)
        self.covered: Flags = np.repeat(has_source, sizes).reshape(begins.shape)

    def links(self, column: Ints, row: Ints) -> Ints:
        """Which of some grid points follow each other on one stretch, as two rows of their indices."""
        places = column * self.covered.shape[1] + row
        order = np.argsort(places)
        stretch = self._starts.searchsorted(places[order], side="right")
        return np.array([order[:-1], order[1:]])[:, stretch[:-1] == stretch[1:]]


def shortest_way(obstacles: Sequence[Rect], start: Point, end: Point) -> Floats:
    """The corner points of a shortest way between any two points; empty where there is none."""
    return Floor(obstacles, [start, end]).way(0, 1)


def _close_seams(edges: Floats) -> Floats:
    """Give edges that touch one and the same coordinate."""
    values, inverse = np.unique(np.round(edges, _DECIMALS), return_inverse=True)
    begins_run = np.diff(values, prepend=-np.inf) > TOUCHING
    return values[begins_run][np.cumsum(begins_run) - 1][inverse].reshape(edges.shape)


def _onto_faces(points: Floats, spans_x: Floats, spans_y: Floats) -> Floats:
    """A point that only touches an obstacle from within stands on its face."""
    lows, highs = np.stack([spans_x, spans_y]).T
    points = points.copy()
    for point in points:
        for obstacle in np.flatnonzero(((lows < point) & (point < highs)).all(axis=1)):
            for face in lows[obstacle], highs[obstacle]:
                np.copyto(point, face, where=np.abs(point - face) <= TOUCHING)
    return points


def _both_ways(weights: Floats, tails: Ints, heads: Ints, nodes: int) -> csr_array:
    ends = np.append(tails, heads).astype(np.int32), np.append(heads, tails).astype(np.int32)
    return csr_array((np.tile(weights, 2), ends), shape=(nodes, nodes))
