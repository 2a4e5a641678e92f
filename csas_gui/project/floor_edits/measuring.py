"""Standing racks where a table's coordinates put them, and taking the floor's dimensions from those."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product
from statistics import mean, median

import numpy as np

from csas_gui.project.floor_edits.coordinates import runs_east
from csas_gui.project.floor_edits.grid import Arrangement, RackPair
from sim import InputError, Rack
from sim.errors import name_some
from sim.geometry import Point
from sim.layout import Crossing
from sim.names import natural

NARROWEST_CROSS_AISLE = 2.0
"""A smaller gap between two bays, in metres, is taken for a pillar."""
NARROWEST_WALKWAY = 0.5

_USUAL_BAY_WIDTHS = 0.3, 12.0
_SCALES = {1.0: "", 0.01: "centimetres", 0.001: "millimetres"}
_OUTNUMBERED = 5
_WIDEST_WALKWAY = 0.75
"""As a share of the distance between aisles."""


@dataclass(frozen=True)
class Measured:
    pairs: tuple[RackPair, ...]
    """From west to east, and from front to back where blocks of aisles lie behind each other."""
    arrangement: Arrangement
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Aisle:
    pair: RackPair
    faces: dict[int, float]
    """How far east the points of its left (0) and right (1) rack lie."""
    bays: dict[int, dict[int, float]]
    """How far north the bays of each rack lie, as far as they have points."""

    @property
    def x(self) -> float:
        return mean(self.faces.values())

    @property
    def span(self) -> tuple[float, float]:
        known = [north for bays in self.bays.values() for north in bays.values()]
        return min(known), max(known)

    def steps(self) -> list[float]:
        """The way north from one bay to the next, which is negative where they count backwards."""
        return [
            (bays[far] - bays[near]) / (far - near)
            for bays in self.bays.values()
            for near, far in pairwise(sorted(bays))
        ]


def measure(pairs: Sequence[RackPair], points: Mapping[str, Point]) -> Measured:
    """Raises InputError, with the reason as a clause, where the points cannot be those of these racks."""
    points = _without_strays(pairs, points)
    unmeasured = [pair for pair in pairs if not _points_of(pair, points)]
    pairs = [pair for pair in pairs if _points_of(pair, points)]
    if len(unmeasured) > len(pairs):
        raise InputError("most aisles have none of their own")
    points, notes = _upright(pairs, points)
    aisles = [_surveyed(pair, points) for pair in pairs]
    bay_width = round(median(abs(step) for aisle in aisles for step in aisle.steps()), 3)
    blocks = _blocks(aisles)
    pitches = [east.x - west.x for block in blocks for west, east in pairwise(block)]
    pitch = min(pitches, default=Arrangement.width + 2 * Arrangement.rack_depth)
    if pitch < 2 * NARROWEST_WALKWAY:
        raise InputError("they put two aisles in the same place")
    gaps = [abs(aisle.faces[1] - aisle.faces[0]) for aisle in aisles if len(aisle.faces) == 2]
    between_faces = median(gaps or [0.0])
    width = min(between_faces, _WIDEST_WALKWAY * pitch) if between_faces >= NARROWEST_WALKWAY else pitch / 2
    # Rounded down, so that neighbouring racks cannot overlap.
    width, depth = (int(length * 1000 + 1e-6) / 1000 for length in (width, (pitch - width) / 2))
    placed = [pair for block in blocks for pair in _stood_up(block, bay_width)]
    if any(pair.crossings for pair in placed):
        notes.append("A wide gap between two bays was taken for a cross aisle.")
    for pair in unmeasured:
        placed = _at_the_edge(pair, placed, pitch)
    if unmeasured:
        names = name_some([pair.aisle for pair in unmeasured])
        notes.append(f"Aisles without coordinates of their own were put at the edge: {names}.")
    arrangement = Arrangement(width=width, rack_depth=depth, bay_width=bay_width)
    return Measured(tuple(placed), arrangement, tuple(notes))


def _without_strays(pairs: Sequence[RackPair], points: Mapping[str, Point]) -> dict[str, Point]:
    """A SKU that has moved may have kept its old point, which then lies on the line of another aisle."""
    across = int(runs_east(list(_points_of(pair, points).values()) for pair in pairs))
    lines: dict[float, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for pair in pairs:
        for point in _points_of(pair, points).values():
            lines[point[across]][pair.aisle].append(point[1 - across])

    def is_stray(aisle: str, point: Point) -> bool:
        line = lines[point[across]]
        crowds = (other for other in line.values() if len(other) >= _OUTNUMBERED * len(line[aisle]))
        return any(min(other) <= point[1 - across] <= max(other) for other in crowds)

    return {
        code: point
        for pair in pairs
        for code, point in _points_of(pair, points).items()
        if not is_stray(pair.aisle, point)
    }


def _at_the_edge(pair: RackPair, placed: list[RackPair], pitch: float) -> list[RackPair]:
    """On the side where the names that are most like its own lie."""
    starts = {other.aisle: other.start for other in placed if other.start}
    west, east = min(starts, key=starts.__getitem__), max(starts, key=starts.__getitem__)
    goes_west = (natural(west) < natural(east)) == (natural(pair.aisle) < natural(west))
    x, y = starts[west if goes_west else east]
    pair = pair._replace(start=(x - pitch if goes_west else x + pitch, y))
    return [pair, *placed] if goes_west else [*placed, pair]


def _points_of(pair: RackPair, points: Mapping[str, Point]) -> dict[str, Point]:
    codes = (code for rack in _racks(pair) if rack for code in rack.codes.values())
    return {code: points[code] for code in codes if code in points}


def _upright(pairs: Sequence[RackPair], points: Mapping[str, Point]) -> tuple[dict[str, Point], list[str]]:
    """The points in metres, turned so that bays count up towards the north."""
    east = runs_east(list(_points_of(pair, points).values()) for pair in pairs)
    turned = {code: (-y, x) if east else (x, y) for code, (x, y) in points.items()}
    steps = [step for pair in pairs for step in _surveyed(pair, turned).steps()]
    if not steps or not (step := median(map(abs, steps))):
        raise InputError("they do not tell one bay from the next")
    low, high = _USUAL_BAY_WIDTHS
    scale = next((scale for scale in _SCALES if low <= step * scale <= high), None)
    if scale is None:
        raise InputError(f"they make a bay {step:,.6g} wide")
    # Where every other aisle counts backwards, the first one decides.
    forwards = sum(step > 0 for step in steps) / len(steps)
    sign = 1 if forwards > 0.75 or (forwards > 0.25 and steps[0] > 0) else -1
    notes = [f"The coordinates were taken for {_SCALES[scale]}."] if _SCALES[scale] else []
    notes += ["The floor is turned, so that its aisles run up the page."] if east or sign < 0 else []
    return {code: (x * sign * scale, y * sign * scale) for code, (x, y) in turned.items()}, notes


def _racks(pair: RackPair) -> list[Rack | None]:
    return [pair.left, pair.right]


def _located(rack: Rack | None, points: Mapping[str, Point]) -> list[tuple[int, Point]]:
    return [(cell[0], points[code]) for cell, code in rack.codes.items() if code in points] if rack else []


def _surveyed(pair: RackPair, points: Mapping[str, Point]) -> _Aisle:
    """By medians, since an export may still have the old point of a SKU that has moved."""
    faces, bays = {}, {}
    for side, rack in enumerate(_racks(pair)):
        if located := _located(rack, points):
            norths = defaultdict(list)
            for bay, (_, north) in located:
                norths[bay].append(north)
            faces[side] = median(east for _, (east, _) in located)
            bays[side] = {bay: median(own) for bay, own in norths.items()}
    return _Aisle(pair, faces, bays)


def _blocks(aisles: Sequence[_Aisle]) -> list[list[_Aisle]]:
    """One row of aisles, unless some stand in line behind others."""
    by_x = sorted(aisles, key=lambda aisle: aisle.x)
    if all(east.x - west.x >= 2 * NARROWEST_WALKWAY for west, east in pairwise(by_x)):
        return [by_x]
    blocks: list[list[_Aisle]] = []
    for aisle in sorted(aisles, key=lambda aisle: aisle.span):
        if not blocks or aisle.span[0] > max(other.span[1] for other in blocks[-1]):
            blocks.append([])
        blocks[-1].append(aisle)
    return [sorted(block, key=lambda aisle: aisle.x) for block in blocks]


def _stood_up(block: Sequence[_Aisle], bay_width: float) -> list[RackPair]:
    """All racks of a block share one grid of bays, so that its cross aisles run straight."""
    norths = [[_every_bay(aisle, side, bay_width) for side in (0, 1)] for aisle in block]
    rows = sorted({north for aisle in norths for rack in aisle for north in rack})
    grid, crossings = _grid_of_bays(rows, bay_width)
    pairs = []
    for aisle, own in zip(block, norths, strict=True):
        left, right = (
            rack and _with_bays_at(rack, [grid[north] for north in bays])
            for rack, bays in zip(_racks(aisle.pair), own, strict=True)
        )
        if len(aisle.faces) == 2 and aisle.faces[0] > aisle.faces[1]:
            left, right = right, left
        longest = max(rack.bays for rack in (left, right) if rack)
        through = tuple(crossing for crossing in crossings if crossing.after_bay < longest)
        pairs.append(RackPair(aisle.pair.aisle, left, right, (aisle.x, rows[0] - bay_width / 2), through))
    return pairs


def _every_bay(aisle: _Aisle, side: int, bay_width: float) -> list[float]:
    """A bay without a point lies opposite its twin, between its neighbours, or a bay's width on."""
    rack = _racks(aisle.pair)[side]
    known = aisle.bays.get(1 - side, {}) | aisle.bays.get(side, {})
    numbers = sorted(known)
    step = -bay_width if median(aisle.steps() or [1]) < 0 else bay_width
    bays = np.arange(1, rack.bays + 1 if rack else 1)
    beyond = bays - bays.clip(numbers[0], numbers[-1])
    norths: list[float] = (np.interp(bays, numbers, [known[bay] for bay in numbers]) + step * beyond).tolist()
    return norths


def _grid_of_bays(rows: Sequence[float], bay_width: float) -> tuple[dict[float, int], list[Crossing]]:
    grid, crossings = {rows[0]: 1}, []
    first = rows[0]
    for before, north in pairwise(rows):
        if (gap := north - before - bay_width) >= NARROWEST_CROSS_AISLE - 1e-6:
            crossings.append(Crossing(grid[before], round(gap, 3)))
            grid[north], first = grid[before] + 1, north
        else:
            grid[north] = grid[first] + round((north - first) / bay_width)
    return grid, crossings


def _with_bays_at(rack: Rack, wanted: list[int]) -> Rack:
    """Two bays that want one place stand one after the other. A place that no bay takes is blocked."""
    moved: dict[int, int] = {}
    last = 0
    for place, bay in sorted(zip(wanted, range(1, rack.bays + 1), strict=True)):
        last = moved[bay] = max(place, last + 1)
    gaps = set(range(1, last + 1)) - set(moved.values())
    blocked = {(moved[bay], level, position) for bay, level, position in rack.blocked}
    blocked |= set(product(gaps, range(1, rack.levels + 1), range(1, rack.positions + 1)))
    codes = {(moved[bay], level, position): code for (bay, level, position), code in rack.codes.items()}
    return replace(rack, bays=last, blocked=frozenset(blocked), codes=codes)


def faces_one_way(pairs: Sequence[RackPair], points: Mapping[str, Point]) -> bool:
    """Whether racks that were taken to face each other lie on one line, with their bays taking turns."""
    opposite = apart = 0
    for pair in pairs:
        left, right = (dict(_located(rack, points)) for rack in _racks(pair))
        across = int(runs_east([[*left.values(), *right.values()]]))
        for bay in left.keys() & right.keys():
            in_line = left[bay][across] == right[bay][across] and left[bay] != right[bay]
            apart, opposite = apart + in_line, opposite + (not in_line)
    return apart > opposite
