"""Shortest right-angled ways across the floor, clear of racks and walls.

Some shortest way always runs on the grid of lines through the obstacles' edges and the end points, so
that grid is the graph.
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
        points = np.round(np.array(stops, float).reshape(-1, 2), _DECIMALS)
        spans_x, spans_y = _close_seams(rects[:, 0::2]), _close_seams(rects[:, 1::2])
        self._xs = np.union1d(spans_x, points[:, 0])
        self._ys = np.union1d(spans_y, points[:, 1])
        columns, rows = np.searchsorted(self._xs, points[:, 0]), np.searchsorted(self._ys, points[:, 1])
        self._nodes = columns * len(self._ys) + rows

        # Cell [i, j] lies south-west of node [i, j]; the outer ring is open floor.
        solid = np.zeros((len(self._xs) + 1, len(self._ys) + 1), bool)
        for (west, east), (south, north) in zip(
            np.searchsorted(self._xs, spans_x), np.searchsorted(self._ys, spans_y), strict=True
        ):
            solid[west + 1 : east + 1, south + 1 : north + 1] = True
        stops_on_column = np.bincount(columns, minlength=len(self._xs))
        stops_on_row = np.bincount(rows, minlength=len(self._ys))
        self._lengths, self._looks = self._graphs(solid, stops_on_column, stops_on_row)
        self._ways: dict[tuple[int, int], Floats] = {}

    def regions(self) -> Ints:
        """A label per stop; two stops have a way between them if their labels are equal."""
        labels: Ints = connected_components(self._lengths, directed=False)[1]
        return labels[self._nodes]

    def distances(self, stops: Sequence[int]) -> Floats:
        """The square table of distances between some stops; infinite where there is no way."""
        nodes = self._nodes[list(stops)]
        return np.array([dijkstra(self._lengths, directed=False, indices=node)[nodes] for node in nodes])

    def way(self, start: int, end: int) -> Floats:
        """The corner points of a shortest way, both ends included; empty where there is none."""
        if (start, end) not in self._ways:
            self._ways[start, end] = self._find_way(self._nodes[start], self._nodes[end])
        return self._ways[start, end]

    def _find_way(self, start: int, end: int) -> Floats:
        _, towards_end = dijkstra(self._looks, directed=False, indices=end, return_predecessors=True)
        nodes = [start]
        while nodes[-1] != end:
            nodes.append(towards_end[nodes[-1]])
            if nodes[-1] < 0:
                return np.empty((0, 2))
        columns, rows = np.divmod(nodes, len(self._ys))
        points = np.column_stack([self._xs[columns], self._ys[rows]])
        turns = np.ones(len(nodes), bool)
        turns[1:-1] = np.diff(nodes, 2) != 0
        return points[turns]

    def _graphs(self, solid: Flags, stops_on_column: Ints, stops_on_row: Ints) -> tuple[csr_array, csr_array]:
        south_west, south_east = solid[:-1, :-1], solid[1:, :-1]
        north_west, north_east = solid[:-1, 1:], solid[1:, 1:]
        # Two obstacles that meet corner to corner leave no gap either.
        passable = ~((south_west & north_east) | (south_east & north_west))
        node = np.arange(passable.size).reshape(passable.shape)

        i, j = np.nonzero(~(south_east & north_east)[:-1] & passable[:-1] & passable[1:])
        eastward = node[i, j], node[i + 1, j], np.diff(self._xs)[i], stops_on_row[j]
        i, j = np.nonzero(~(north_west & north_east)[:, :-1] & passable[:, :-1] & passable[:, 1:])
        northward = node[i, j], node[i, j + 1], np.diff(self._ys)[j], stops_on_column[i]
        tails, heads, lengths, stops_on_line = map(np.concatenate, zip(eastward, northward, strict=True))

        # Lines through many stops are the middles of aisles and cross aisles.
        looks = lengths * (1 + _OFF_LINE_PENALTY / (1 + stops_on_line))
        edges, shape = (tails.astype(np.int32), heads.astype(np.int32)), (node.size, node.size)
        return csr_array((lengths, edges), shape=shape), csr_array((looks, edges), shape=shape)


def shortest_way(obstacles: Sequence[Rect], start: Point, end: Point) -> Floats:
    """The corner points of a shortest way between any two points; empty where there is none."""
    return Floor(obstacles, [start, end]).way(0, 1)


def _close_seams(edges: Floats) -> Floats:
    """Give edges that touch one and the same coordinate."""
    values, inverse = np.unique(np.round(edges, _DECIMALS), return_inverse=True)
    begins_run = np.diff(values, prepend=-np.inf) > TOUCHING
    return values[begins_run][np.cumsum(begins_run) - 1][inverse].reshape(edges.shape)
