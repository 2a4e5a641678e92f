"""SKUs that wait for each other's slots, and the steps that get some of them home."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sim import Plan
from sim.arrays import Ints
from sim.slots import NO_SLOT
from solver.moves.steps import STAGING, Step


@dataclass(frozen=True, eq=False)
class Chain:
    """Each SKU goes to the slot of the one before it.

    In an open chain the first goes to a slot that no SKU has. In a cycle it goes to the slot of the last.
    """

    skus: Ints
    is_cycle: bool
    clearing: tuple[Step, ...] = ()
    """The step that empties the first SKU's new slot, if other stock is in it."""

    def __len__(self) -> int:
        return len(self.skus)

    def turned_to(self, first: int) -> Ints:
        return np.concatenate([self.skus[first:], self.skus[:first]])


@dataclass(frozen=True)
class Piece:
    """Steps that begin and end with an empty staging spot, and what is left of their chain after them."""

    steps: list[Step]
    rest: Chain

    @property
    def moves(self) -> int:
        return sum(step.destination != STAGING for step in self.steps)


def chains_between(current: Plan, target: Plan, clearings: Sequence[Step]) -> list[Chain]:
    """Every SKU whose slot differs, in its open chain or cycle."""
    movers = np.flatnonzero(current.slots != target.slots).tolist()
    source, destination = current.slots.tolist(), target.slots.tolist()
    heir = {destination[sku]: sku for sku in movers}
    vacated = {source[sku] for sku in movers}

    def follow(sku: int) -> Ints:
        skus = [heir.pop(destination[sku])]
        while source[skus[-1]] in heir:
            skus.append(heir.pop(source[skus[-1]]))
        return np.array(skus)

    clearing = {step.source: (step,) for step in clearings}
    open_chains = [
        Chain(follow(sku), is_cycle=False, clearing=clearing.get(destination[sku], ()))
        for sku in movers
        if destination[sku] not in vacated
    ]
    return open_chains + [Chain(follow(sku), is_cycle=True) for sku in movers if destination[sku] in heir]


@dataclass(frozen=True, eq=False)
class Cutter:
    """Cuts pieces off chains. `slots` is where each SKU lies by now."""

    slots: Ints
    target: Ints

    def home(self, sku: int) -> Step:
        return Step(sku, int(self.slots[sku]), int(self.target[sku]))

    def start_of_chain(self, chain: Chain, count: int) -> Piece:
        steps = [*chain.clearing, *map(self.home, chain.skus[:count].tolist())]
        return Piece(steps, Chain(chain.skus[count:], is_cycle=False))

    def whole_cycle(self, cycle: Chain, first: int) -> Piece:
        return Piece(self._through_staging(cycle.turned_to(first)), Chain(cycle.skus[:0], is_cycle=False))

    def stretch(self, chain: Chain, first: int, count: int) -> Piece:
        """Get all but the first of `count` SKUs home. That one waits in the slot that the last leaves."""
        skus = chain.skus
        if chain.is_cycle:
            skus, first = chain.turned_to(first), 0
        *steps, parking = self._through_staging(skus[first : first + count])
        assert parking.destination != NO_SLOT, "A first placing leaves no slot to wait in."
        steps.append(parking._replace(temporary=True))
        rest = np.concatenate([skus[: first + 1], skus[first + count :]])
        return Piece(steps, replace(chain, skus=rest))

    def opening(self, cycle: Chain, first: int, spare_slot: int) -> Piece:
        """Open a cycle by letting one SKU wait in an empty slot."""
        sku = int(cycle.skus[first])
        chain = Chain(cycle.turned_to(first + 1), is_cycle=False)
        return Piece([Step(sku, int(self.slots[sku]), spare_slot, temporary=True)], chain)

    def _through_staging(self, skus: Ints) -> list[Step]:
        staged = int(skus[0])
        return [
            Step(staged, int(self.slots[staged]), STAGING),
            *map(self.home, skus[1:].tolist()),
            Step(staged, STAGING, int(self.slots[skus[-1]])),
        ]
