"""What coordinates tell before there are racks: which way aisles run, and which points share one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise
from math import inf
from statistics import median

from csas_gui.project.floor_edits.code_pattern import Parts
from sim.geometry import Point

_FEWEST_POINTS = 4
_EVEN_SPACING = 1.2
"""Lines whose gaps differ by less than this factor are evenly spaced."""
_MOST = 0.75
"""Codes are borne out if this share of them lies on the two sides of their aisle."""


def runs_east(aisles: Iterable[list[Point]]) -> bool:
    """Along an aisle, points take many values; across it, one for each side."""
    lead = sum(len({x for x, _ in points}) - len({y for _, y in points}) for points in aisles)
    return lead > 0


def contradict(points: Mapping[str, Point], aisles: Mapping[str, str]) -> bool:
    """Whether the points show rows of racks, and the codes' aisles do not follow them."""
    if len(set(points.values())) < _FEWEST_POINTS or not _lie_on_lines(points):
        return False
    by_aisle = defaultdict(list)
    for code in points.keys() & aisles.keys():
        by_aisle[aisles[code]].append(points[code])
    across = int(runs_east(by_aisle.values()))
    on_two_lines = sum(
        number
        for own in by_aisle.values()
        for _, number in Counter(point[across] for point in own).most_common(2)
    )
    return on_two_lines < _MOST * len(points)


def parts_from_points(points: Mapping[str, Point]) -> dict[str, Parts]:
    """Evenly spaced lines are aisles, and others are racks in pairs. Codes at one point are levels."""
    values = [sorted({point[axis] for point in points.values()}) for axis in (0, 1)]
    # Aisles lie farther apart than bays do.
    across = max((0, 1), key=lambda axis: (_come_in_pairs(values[axis]), median(_gaps(values[axis]))))
    lines, in_pairs = values[across], _come_in_pairs(values[across])
    bays = {at: bay for bay, at in enumerate(values[1 - across], 1)}
    levels: Counter[Point] = Counter()
    parts: dict[str, Parts] = {}
    for code, point in points.items():
        aisle, side = divmod(lines.index(point[across]), 2 if in_pairs else 1)
        levels[point] += 1
        bay, level = bays[point[1 - across]], levels[point]
        parts[code] = {"aisle": f"{aisle + 1:02d}", "side": "LR"[side], "bay": str(bay), "level": str(level)}
    return parts


def _gaps(lines: list[float]) -> list[float]:
    return [after - before for before, after in pairwise(lines)] or [inf]


def _come_in_pairs(lines: list[float]) -> bool:
    gaps = _gaps(lines)
    if len(gaps) < 2:
        return False
    narrow, wide = sorted((median(gaps[::2]), median(gaps[1::2])))
    return wide > _EVEN_SPACING * narrow


def _lie_on_lines(points: Mapping[str, Point]) -> bool:
    distinct = set(points.values())
    return 2 * min(len({x for x, _ in distinct}), len({y for _, y in distinct})) <= len(distinct)
