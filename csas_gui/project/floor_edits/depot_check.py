"""Whether today's fast movers lie where the depot would lead one to expect them.

Most warehouses keep them near the place where trips begin. If they cluster somewhere else, the depot may
be drawn in the wrong place, and then every saving is wrong.
"""

from collections.abc import Mapping
from math import ceil

import numpy as np

from csas_gui.project.project import Project
from sim import Depot, Layout
from sim.arrays import Flags, Floats
from sim.errors import name_some
from sim.names import natural
from sim.slots import slots_of

CLUSTER_SIZE = 0.25
"""A cluster is this share of a depot's aisles, or of their length."""
CLUSTER_PICKS = 0.5
"""It holds at least this share of their picks."""
FAR = 0.3
"""It is far from the depot beyond this share of the floor's width."""
FEWEST_AISLES, FEWEST_BAYS, FEWEST_PICKS = 4, 4, 50

_ADVICE = "Fast movers usually lie near it, so check where pickers really start."


def depot_doubt(project: Project) -> str:
    """Two sentences for the planner, or nothing."""
    if project.current is None:
        return ""
    placed = project.current.placed
    picks = project.history.frequency[placed]
    by_slot = np.bincount(project.current.slots[placed], picks, len(slots_of(project.layout)))
    return _doubt(project.layout, by_slot.astype(float))


def depot_doubt_by_code(layout: Layout, picks: Mapping[str, int]) -> str:
    """The same for a floor that has no project yet, from the picks at each location code."""
    slots = slots_of(layout)
    by_slot = np.zeros(len(slots))
    for code in picks.keys() & slots.by_code.keys():
        by_slot[slots.by_code[code][0]] = picks[code]
    return _doubt(layout, by_slot)


def _doubt(layout: Layout, picks: Floats) -> str:
    for depot in layout.depots:
        served = np.array([zone.depot == depot.id for zone in layout.zones], bool)[slots_of(layout).zone]
        if (own := picks * served).sum() >= FEWEST_PICKS:
            shares = own / own.sum()
            if place := _far_aisles(layout, depot, served, shares) or _far_ends(
                layout, depot, served, shares
            ):
                name = "the depot" if len(layout.depots) == 1 else f"depot {depot.id}"
                whose = "today's picks" if len(layout.depots) == 1 else "its zones' picks"
                return f"{place[1]:.0%} of {whose} are {place[0]}, far from {name}. {_ADVICE}"
    return ""


def _far_aisles(layout: Layout, depot: Depot, served: Flags, shares: Floats) -> tuple[str, float] | None:
    slots = slots_of(layout)
    aisles = np.unique(slots.aisle[served])
    if len(aisles) < FEWEST_AISLES:
        return None
    mouths = np.array([layout.aisles[aisle].mouth for aisle in aisles])
    apart = np.abs(mouths[:, None] - mouths).sum(axis=2)
    clusters = apart.argsort(axis=1, kind="stable")[:, : ceil(CLUSTER_SIZE * len(aisles))]
    held = np.bincount(slots.aisle, shares)[aisles][clusters].sum(axis=1)
    cluster = clusters[held.argmax()]
    to_depot = np.abs(mouths - (depot.x, depot.y)).sum(axis=1)
    if held.max() < CLUSTER_PICKS or to_depot[cluster].min() - to_depot.min() <= FAR * apart.max():
        return None
    names = sorted((layout.aisles[aisle].id for aisle in aisles[cluster]), key=natural)
    return f"in aisle{'s' * (len(names) > 1)} {name_some(names)}", float(held.max())


def _far_ends(layout: Layout, depot: Depot, served: Flags, shares: Floats) -> tuple[str, float] | None:
    slots = slots_of(layout)
    if slots.bay[served].max() < FEWEST_BAYS:
        return None

    def to_depot(point: tuple[float, float]) -> float:
        return abs(point[0] - depot.x) + abs(point[1] - depot.y)

    is_behind = np.array([to_depot(each.point(each.length)) < to_depot(each.mouth) for each in layout.aisles])
    way_in = (slots.bay - 0.5) / np.array([aisle.bays for aisle in layout.aisles])[slots.aisle]
    held = shares[np.where(is_behind[slots.aisle], 1 - way_in, way_in) > 1 - CLUSTER_SIZE].sum()
    return ("at the other end of the aisles", float(held)) if held >= CLUSTER_PICKS else None
