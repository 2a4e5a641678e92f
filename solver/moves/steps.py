"""A move list, its batches and their steps."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from sim import Plan
from sim.errors import count
from sim.slots import NO_SLOT

STAGING = -2
"""Stands for the staging spot, such as a cart, in place of a slot number. It holds one SKU at a time."""
CLEARED = -3
"""Stands for wherever the stock of a cleared slot goes: off the pick floor, or to its SKU's pick slot."""
LEAST_SAVING = 1e-3
"""Fewer metres than this are rounding."""


class Step(NamedTuple):
    """Carry a SKU to an empty slot or to STAGING.

    A first placing has the source NO_SLOT. A clearing empties an extra slot, and has the destination CLEARED.
    """

    sku: int
    source: int
    destination: int
    temporary: bool = False
    """The destination is a slot that the SKU leaves again later."""

    @property
    def clears(self) -> bool:
        return self.destination == CLEARED

    @property
    def fills_slot(self) -> bool:
        return self.destination >= 0


@dataclass(frozen=True)
class Batch:
    """Steps that leave the staging spot empty, so that work can stop after them."""

    steps: tuple[Step, ...]
    saving: float
    """The metres that this batch saves on the orders, once those before it are done."""
    saving_so_far: float
    seconds: float = 0.0
    """The labour that it saves: walking, reaching and refilling."""

    @property
    def moves(self) -> int:
        """A SKU that waits at the staging spot is taken out once and put away once: one move, two steps."""
        return sum(step.destination != STAGING for step in self.steps)


@dataclass(frozen=True, eq=False)
class MoveList:
    """Steps index `start.skus`. Savings are `sim`'s, on the picks of SKUs that have a slot at the start.

    With carts of nearby orders, only the whole list's saving is measured, and the batches' are estimates.
    """

    start: Plan
    batches: tuple[Batch, ...]
    batch_size: int
    distance: float
    """The metres walked at the start."""
    seconds: float = 0.0
    """The labour at the start."""

    @property
    def skus(self) -> tuple[str, ...]:
        return self.start.skus

    @property
    def steps(self) -> list[Step]:
        return [step for batch in self.batches for step in batch.steps]

    @property
    def moves(self) -> int:
        """The SKUs that end in another slot, as `Plan.moved_from` counts them."""
        return self.handled() - self.extra_moves - self.first_placings - self.clearings

    @property
    def extra_moves(self) -> int:
        """Moves to a temporary slot: the price of being able to stop after any batch."""
        return sum(step.temporary for step in self.steps)

    @property
    def first_placings(self) -> int:
        return sum(step.source == NO_SLOT for step in self.steps)

    @property
    def clearings(self) -> int:
        return sum(step.clears for step in self.steps)

    @property
    def warnings(self) -> list[str]:
        return [
            f"Batch {number} has {batch.moves:,} moves rather than {self.batch_size:,}: its SKUs take each "
            "other's slots, and none may wait in another slot meanwhile."
            for number, batch in enumerate(self.batches, 1)
            if batch.moves > self.batch_size
        ]

    def work_in_words(self) -> str:
        """What the floor has to do, in counts that add up to the steps."""
        parts = (
            (self.moves, "to move a SKU to its new slot"),
            (self.first_placings, "to give a SKU its first slot"),
            (self.clearings, "to clear a slot of other stock"),
            (len(self.steps) - self.handled(), "to set a SKU aside until its new slot is free"),
            (self.extra_moves, "to park a SKU in a temporary slot, so that work can stop after any batch"),
        )
        listed = "; ".join(f"{number:,} {purpose}" for number, purpose in parts if number)
        hint = " Larger batches need fewer temporary slots." if self.extra_moves else ""
        return f"{count(len(self.steps), 'step')}: {listed}.{hint}" if listed else "There is nothing to move."

    def handled(self, batches: int | None = None) -> int:
        """All the work of the first `batches`, or of every batch: all steps but those to staging."""
        return self._handled_by[len(self.batches) if batches is None else batches]

    def saving(self, batches: int | None = None) -> float:
        """The metres saved by the first `batches`, or by every batch."""
        done = len(self.batches) if batches is None else batches
        return self.batches[done - 1].saving_so_far if done else 0.0

    def share_saved(self, batches: int | None = None) -> float:
        return self.saving(batches) / self.distance if self.distance else 0.0

    def seconds_saved(self, batches: int | None = None) -> float:
        return sum(batch.seconds for batch in self.batches[:batches])

    def plan_after(self, batches: int) -> Plan:
        slots = self.start.slots.copy()
        for batch in self.batches[:batches]:
            for step in batch.steps:
                if not step.clears:
                    slots[step.sku] = step.destination
        return Plan(self.skus, slots)

    @cached_property
    def _handled_by(self) -> list[int]:
        return [0, *accumulate(batch.moves for batch in self.batches)]
