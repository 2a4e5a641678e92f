"""Floors with through aisles."""

from dataclasses import replace

import numpy as np

from sim import Crossing, Depot
from sim.faults import faults_of
from tests.instances import row


def opened(layout):
    """With a rear end for each aisle that has room for one."""
    for number, aisle in enumerate(layout.aisles):
        aisles = (*layout.aisles[:number], replace(aisle, rear=1.0), *layout.aisles[number + 1 :])
        layout = layout if faults_of(replace(layout, aisles=aisles)) else replace(layout, aisles=aisles)
    return layout


def through_row(seed, own_sequence=False):
    """Three zones in a row, with the depot anywhere. Some have a middle cross aisle, and some dead ends."""
    random = np.random.default_rng(seed)
    layout = row("1111223", 4, 2, {"3": "B"})
    crossings = (Crossing(int(random.integers(1, 4)), 2.0),) * (random.random() < 0.4)
    dead_ends = random.random(7) < random.choice([0, 0.3])

    def numbered(rack):
        cells = [(bay + 1, level + 1, 1) for bay in range(rack.bays) for level in range(rack.levels)]
        return replace(rack, sequence={cell: random.random() for cell in cells if own_sequence})

    aisles = tuple(
        replace(aisle, rear=None if is_dead else 1.0, crossings=crossings, right=numbered(aisle.right))
        for aisle, is_dead in zip(layout.aisles, dead_ends, strict=True)
    )
    depot = Depot("D", float(random.integers(-3, 28)), -float(random.integers(3)))
    if random.random() < 0.2:
        depot = replace(depot, y=10.0 + 2 * len(crossings))
    return replace(layout, aisles=aisles, depots=(depot,))
