import random
from collections import deque

import numpy as np
import pytest

from sim.floor import Floor, shortest_way
from sim.geometry import Rect

SIZE = 12


def flood(rects, start):
    """Walk a half-metre lattice. A point is shut where solid quarters lie opposite or all along one line."""

    def solid(x, y):
        return any(rect.contains((x, y)) for rect in rects)

    def is_open(x, y):
        return not any(solid(x - 0.25, y - lean) and solid(x + 0.25, y + lean) for lean in (0.25, -0.25))

    walked, queue = {start: 0.0}, deque([start] if is_open(*start) else [])
    while queue:
        x, y = here = queue.popleft()
        for step in (x + 0.5, y), (x - 0.5, y), (x, y + 0.5), (x, y - 0.5):
            if step not in walked and min(step) >= -1 and max(step) <= SIZE + 7 and is_open(*step):
                walked[step] = walked[here] + 0.5
                queue.append(step)
    return walked


@pytest.mark.parametrize("seed", range(12))
def test_ways_among_touching_obstacles_are_those_of_a_flood_fill(seed):
    draw = random.Random(seed).randint
    corners = [(draw(0, SIZE), draw(0, SIZE), draw(1, 6), draw(0, 1)) for _ in range(draw(4, 22))]
    rects = [Rect(x, y, x + (long if flat else 1), y + (1 if flat else long)) for x, y, long, flat in corners]
    stops = [(draw(0, 2 * SIZE) / 2, draw(0, 2 * SIZE) / 2) for _ in range(8)]
    floor = Floor(rects, stops)
    for start in range(2):
        walked = flood(rects, stops[start])
        expected = [walked.get(stop, np.inf) for stop in stops]
        assert floor.distances(range(8))[start].tolist() == expected
        ways = [floor.way(start, end) for end in range(8)]
        assert [np.abs(np.diff(way, axis=0)).sum() if len(way) else np.inf for way in ways] == expected


@pytest.mark.parametrize("x", [5.0005, 5.0009, 5.9995])
def test_a_stop_on_a_wall_s_face_is_reached_although_the_numbers_are_sloppy(x):
    walls = [Rect(5.0005, 0, 6, 4), Rect(5, 10, 6, 11)]
    assert len(shortest_way(walls, (x, 2), (0, 0)))


def test_a_floor_with_nothing_on_it_is_crossed_directly():
    assert shortest_way([], (1, 2), (1, 5)).tolist() == [[1, 2], [1, 5]]
    assert Floor([], []).regions().tolist() == []
