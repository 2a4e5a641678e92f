"""Points and upright rectangles on the floor, in metres. North is +y."""

from collections.abc import Iterable
from typing import NamedTuple

Point = tuple[float, float]

TOUCHING = 0.001 + 1e-9
"""Edges this close count as touching: neither an overlap nor a way through."""


class Rect(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Rect":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def corners(self) -> tuple[Point, Point]:
        return (self.west, self.south), (self.east, self.north)

    @property
    def centre(self) -> Point:
        return (self.west + self.east) / 2, (self.south + self.north) / 2

    @property
    def width(self) -> float:
        return self.east - self.west

    @property
    def height(self) -> float:
        return self.north - self.south

    def grown(self, margin: float) -> "Rect":
        return Rect(self.west - margin, self.south - margin, self.east + margin, self.north + margin)

    def contains(self, point: Point) -> bool:
        return self.west <= point[0] <= self.east and self.south <= point[1] <= self.north
