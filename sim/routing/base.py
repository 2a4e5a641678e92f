"""What every routing offers. Nothing else in the program works out a trip's length or its path."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sim.arrays import Floats, Ints
from sim.geometry import Point
from sim.layout import Layout
from sim.slots import slots_of


class Lengths(NamedTuple):
    """One row per trip, by pick list and then by zone."""

    pick_list: Ints
    zone: Ints
    stops: Ints
    distance: Floats


@dataclass(frozen=True, eq=False)
class Route:
    points: Floats
    """The path's points, from the depot and back."""
    walked: Floats
    """The distance walked on reaching each point."""
    slots: Ints
    """The slots picked, in the order that they are reached."""
    pick_points: Ints
    """The index in `points` of each pick."""

    @property
    def length(self) -> float:
        return float(self.walked[-1])

    @classmethod
    def along(
        cls, points: Sequence[Floats | Point], slots: Sequence[int], pick_points: Sequence[int]
    ) -> "Route":
        path = np.array(points)
        walked = np.concatenate([[0.0], np.abs(np.diff(path, axis=0)).sum(axis=1).cumsum()])
        return cls(path, walked, np.array(slots), np.array(pick_points))


class Routing(ABC):
    """How pickers walk on one layout. Building one raises InputError if it cannot serve the layout.

    A pick list is the slots that one batch visits, in any zones. Many are passed as `starts` and `slots`:
    list `i` is `slots[starts[i]:starts[i + 1]]`, and NO_SLOT in it is passed over.
    """

    inexact_zones: tuple[int, ...] = ()
    """The zones whose trips are only close to what the routing promises."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.slots = layout, slots_of(layout)

    @abstractmethod
    def lengths(self, starts: Ints, slots: Ints, lookup: Ints | None = None) -> Lengths:
        """Measure the trips of some pick lists. With `lookup`, the lists hold indices of its slots."""

    @abstractmethod
    def path(self, picked: Ints) -> Route:
        """The path of one trip, which picks from at least one slot, all in one zone."""

    @abstractmethod
    def legs(self, starts: Ints, slots: Ints, checkpoint: Callable[[], object]) -> Floats:
        """The straight legs that some pick lists walk, as rows of x, y, x, y and passes."""

    @abstractmethod
    def added_along_aisle(self, starts: Ints, slots: Ints, candidates: Ints) -> Floats:
        """For each of some slots of one aisle: how much longer all lists get with it than with the first."""

    @abstractmethod
    def quick_trips(self, zone: int) -> int:
        """About how many trips of a zone can be measured within one frame of the window."""

    def zone_of(self, picked: Ints) -> int:
        zones = np.unique(self.slots.zone[picked])
        if len(zones) != 1:
            raise ValueError("A trip picks from at least one slot, and in one zone only.")
        return int(zones[0])
