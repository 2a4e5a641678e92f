"""The groups of zones that each get a model of their own."""

from dataclasses import dataclass

import numpy as np

from sim import Layout
from sim.arrays import Floats
from sim.routing.tours import reach_of
from sim.slots import slots_of
from solver.placement import placement_of
from solver.problem import Problem

ALL_ZONES = "All zones"
"""The name of the one block that there is when several are ignored."""


@dataclass(frozen=True)
class Block:
    name: str
    zones: tuple[int, ...]
    """Those with racks, as indices into the layout's."""
    slots: tuple[int, ...]
    """The usable slots of each zone."""


def blocks_of(layout: Layout, keep_blocks: bool = True) -> tuple[Block, ...]:
    """The blocks that have racks. The layout may be unfinished."""
    slots = slots_of(layout)
    usable = np.bincount(slots.zone[~slots.blocked], minlength=len(layout.zones))
    members: dict[str, list[int]] = {}
    for zone in np.unique(slots.zone).tolist():
        members.setdefault(layout.zones[zone].block, []).append(zone)
    if not keep_blocks and len(members) > 1:
        members = {ALL_ZONES: np.unique(slots.zone).tolist()}
    return tuple(Block(name, tuple(zones), tuple(usable[zones].tolist())) for name, zones in members.items())


def walks_to_zones(layout: Layout) -> Floats:
    """The mean walk from each zone's depot to the mouths of its aisles."""
    slots, count = slots_of(layout), len(layout.zones)
    walks = np.bincount(slots.zone, reach_of(layout) - slots.depth, count)
    return np.round(walks / np.maximum(np.bincount(slots.zone, minlength=count), 1), 6)


def block_number(problem: Problem, block: Block) -> int:
    """What `Placement.sku_block` calls a block."""
    layout = problem.layout
    return layout.blocks.index(layout.zones[block.zones[0]].block) if problem.rules.keep_blocks else 0


def fastest_block(problem: Problem) -> Block:
    """The block whose SKUs are picked most often, on average."""

    def mean_picks(block: Block) -> float:
        picks = problem.orders.frequency[placement_of(problem).sku_block == block_number(problem, block)]
        return float(picks.mean()) if len(picks) else 0.0

    return max(blocks_of(problem.layout, problem.rules.keep_blocks), key=mean_picks)
