"""What stage 1 knows of one block: its SKUs, how they are correlated, and the room in its zones."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from sim import InputError
from sim.arrays import Flags, Floats, Ints
from sim.slots import slots_of
from solver.csas.blocks import Block, block_number
from solver.placement import PINNED, mended, placement_of
from solver.problem import Problem

MAX_CORRELATIONS = 100_000_000
"""About 2 GB while they are counted."""


@dataclass(frozen=True, eq=False)
class Instance:
    """SKUs and zones are numbered within the block. An assignment is an array with each SKU's zone.

    It is lawful if pinned SKUs keep their zone, and no group overfills a zone's `room`, nor its heavy SKUs
    the `low_room`.
    """

    block: Block
    skus: Ints
    """Their indices in the problem."""
    together: Any
    """The paper's T without its diagonal, as a sparse array by rows."""
    picks: Floats
    group: Ints
    """SKUs of one group may take the same slots. Pinned ones have PINNED."""
    heavy: Flags
    room: Ints
    """By group and zone."""
    low_room: Ints
    start: Ints
    """A lawful assignment: that of frequency storage."""

    @property
    def zone_count(self) -> int:
        return len(self.block.zones)

    @cached_property
    def free(self) -> Ints:
        """The SKUs that are not pinned, by group."""
        by_group = np.argsort(self.group, kind="stable")
        return by_group[self.group[by_group] != PINNED]

    def affinity(self, zones: Ints) -> Floats:
        """By SKU and zone: the SKU's correlation with the others in that zone."""
        members = (zones[:, None] == np.arange(self.zone_count)).astype(float)
        return np.ascontiguousarray(self.together @ members)

    def achieved(self, zones: Ints, affinity: Floats | None = None) -> Floats:
        """The score of each zone, and its picks."""
        affinity = self.affinity(zones) if affinity is None else affinity
        own = affinity[np.arange(len(zones)), zones]
        return np.array([np.bincount(zones, of, self.zone_count) for of in (own / 2, self.picks)], float)

    def room_left(self, zones: Ints, placed: Ints) -> tuple[Ints, Ints]:
        """The room and the low room that remain once the free SKUs `placed` are in their zones."""
        room, low_room = self.room.copy(), self.low_room.copy()
        np.subtract.at(room, (self.group[placed], zones[placed]), 1)
        np.subtract.at(low_room, (self.group[placed], zones[placed]), self.heavy[placed])
        return room, low_room


def build_instance(problem: Problem, block: Block) -> Instance:
    placement, slots = placement_of(problem), slots_of(problem.layout)
    skus = np.flatnonzero(placement.sku_block == block_number(problem, block))
    own_zone = np.full(len(problem.layout.zones), -1)
    own_zone[list(block.zones)] = np.arange(len(block.zones))
    slot_zone = own_zone[slots.zone]

    sku_group = placement.sku_group[skus]
    groups = np.unique(sku_group[sku_group != PINNED])
    offered = np.flatnonzero(np.isin(placement.slot_group, groups))
    place = np.searchsorted(groups, placement.slot_group[offered]), slot_zone[offered]
    room, low_room = np.zeros((2, len(groups), len(block.zones)), np.int64)
    np.add.at(room, place, 1)
    np.add.at(low_room, place, placement.low[offered])
    return Instance(
        block,
        skus,
        _correlations(problem, skus, block),
        problem.orders.frequency[skus].astype(float),
        np.where(sku_group == PINNED, PINNED, np.searchsorted(groups, sku_group)),
        placement.heavy[skus],
        room,
        low_room,
        slot_zone[mended(problem, None)[skus]],
    )


def _correlations(problem: Problem, skus: Ints, block: Block) -> Any:
    orders = problem.orders
    starts, holding = orders.by_sku
    shape = len(orders.skus), len(orders)
    held = sparse.csr_array((np.ones(orders.lines, np.int32), holding, starts), shape=shape)[skus]
    at_most = int(np.minimum(held @ held.sum(axis=0), len(skus)).sum())
    if at_most > MAX_CORRELATIONS:
        raise InputError(
            f"Block {block.name} has up to {at_most // 2:,} pairs of SKUs that are ordered together, and the "
            f"paper's method is limited to {MAX_CORRELATIONS // 2:,}. Use the distance method."
        )
    together = held @ held.T
    together.data[together.indices == np.repeat(np.arange(len(skus)), np.diff(together.indptr))] = 0
    together.eliminate_zeros()
    return together.T.tocsr()  # It is symmetric, and transposing sorts the rows faster than sorting does.
