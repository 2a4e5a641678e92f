"""The move lists that went to the floor, and what has been done of them. No import erases them.

A list is stored whole, since one that was worked out again would not match the printed sheets.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import accumulate, chain
from typing import Literal

import numpy as np

from csas_gui.project.slotting import plan_of
from sim.arrays import Ints
from sim.slots import NO_SLOT
from solver.moves import CLEARED, STAGING, Batch, MoveList, Step

GONE = -9
"""Stands for a slot that the floor no longer has."""


@dataclass(frozen=True)
class ListedStep:
    """A `solver.moves.Step` that names its SKU, and so outlives the project's list of SKUs."""

    sku: str
    source: int
    destination: int
    temporary: bool = False
    done: date | None = None

    @property
    def clears(self) -> bool:
        """It empties an extra slot, and leaves the SKU's pick slot as it is."""
        return self.destination == CLEARED

    @property
    def is_move(self) -> bool:
        """A SKU that goes to the staging spot and on from there is moved once."""
        return self.destination != STAGING

    @property
    def is_upkeep(self) -> bool:
        """A clearing or a first placing. It saves nothing, and has to be done all the same."""
        return self.clears or self.source == NO_SLOT


@dataclass(frozen=True)
class ListedBatch:
    steps: tuple[ListedStep, ...]
    saving: float = 0.0
    seconds: float = 0.0
    """The metres and the labour saved on the orders that the list was made from, after the batches before."""


@dataclass(frozen=True)
class Forecast:
    """What a whole list was expected to save when it was made."""

    measure: Literal["walking", "labour"]
    share: float
    spread: str
    """Its range over days or weeks, in words."""
    unseen: bool
    """It was measured on orders that the tested plan was not made from."""
    orders: int
    days: float | None
    """The dates that those orders cover."""
    metres: float
    other_seconds: float
    """Saved on those orders in picking and refilling."""


@dataclass(frozen=True)
class Worklist:
    """A move list and its progress. Once a step of it is done, it is a round of moves."""

    scenario_id: str
    name: str
    made: date
    before: Mapping[str, int] = field(hash=False)
    """Each SKU's slot at the start."""
    batches: tuple[ListedBatch, ...]
    batch_size: int
    distance: float = 0.0
    """The metres walked at the start, on the orders that the list was made from."""
    forecast: Forecast | None = None
    last_order: str = ""
    last_order_day: date | None = None
    """The newest order that the project had. Only later ones can show what the moves achieved."""
    number: int = 0
    """From 1 once the list is in the record."""
    closed: bool = False
    """Another list has taken its place."""

    @cached_property
    def steps(self) -> tuple[ListedStep, ...]:
        return tuple(chain.from_iterable(batch.steps for batch in self.batches))

    @cached_property
    def batch_starts(self) -> list[int]:
        """The index in `steps` of each batch's first, and then their count."""
        return [0, *accumulate(len(batch.steps) for batch in self.batches)]

    @cached_property
    def remaining(self) -> list[int]:
        """The batches with a step that is still to do, counted from 0."""
        return [index for index, batch in enumerate(self.batches) if not all(s.done for s in batch.steps)]

    @cached_property
    def done_on(self) -> tuple[date, date] | None:
        """The first and the last day of work on it."""
        days = [step.done for step in self.steps if step.done]
        return (min(days), max(days)) if days else None

    @cached_property
    def moves(self) -> MoveList:
        """The list in the solver's form, which counts its work."""
        skus = tuple(dict.fromkeys(chain(self.before, (step.sku for step in self.steps))))
        codes = {sku: code for code, sku in enumerate(skus)}
        batches = (
            Batch(
                tuple(Step(codes[s.sku], s.source, s.destination, s.temporary) for s in batch.steps),
                batch.saving,
                so_far,
            )
            for batch, so_far in zip(self.batches, accumulate(b.saving for b in self.batches), strict=True)
        )
        return MoveList(plan_of(self.before).for_skus(skus), tuple(batches), self.batch_size, self.distance)

    @cached_property
    def work_in_words(self) -> str:
        return self.moves.work_in_words()

    @property
    def warnings(self) -> list[str]:
        return self.moves.warnings

    def slotting(self, *, only_done: bool = False) -> dict[str, int]:
        """Each SKU's slot at the end of the list, or after the steps that are done."""
        slots = dict(self.before)
        for step in self.steps:
            if not step.clears and (step.done or not only_done):
                slots[step.sku] = step.destination
        return {sku: slot for sku, slot in slots.items() if slot >= 0}

    def rest(self) -> "Worklist":
        """What is left to do, as a list of its own."""
        batches = (self.batches[index] for index in self.remaining)
        left = (replace(batch, steps=tuple(s for s in batch.steps if not s.done)) for batch in batches)
        return replace(self, before=self.slotting(only_done=True), batches=tuple(left))

    def with_done(self, steps: Collection[int], day: date | None) -> "Worklist":
        """Date some of `steps`, or with None open them again."""
        chosen = set(steps)
        dated = [replace(step, done=day) if i in chosen else step for i, step in enumerate(self.steps)]
        return self._with_steps(dated)

    def renumbered(self, numbers: Ints) -> "Worklist":
        def new(slot: int) -> int:
            if slot < 0:
                return slot
            return GONE if numbers[slot] == NO_SLOT else int(numbers[slot])

        steps = [replace(s, source=new(s.source), destination=new(s.destination)) for s in self.steps]
        before = {sku: number for sku, slot in self.before.items() if (number := new(slot)) != GONE}
        return replace(self._with_steps(steps), before=before)

    def _with_steps(self, steps: list[ListedStep]) -> "Worklist":
        batches = (
            replace(batch, steps=tuple(steps[first : first + len(batch.steps)]))
            for batch, first in zip(self.batches, self.batch_starts, strict=False)
        )
        return replace(self, batches=tuple(batches))


@dataclass(frozen=True)
class MoveRecord:
    lists: tuple[Worklist, ...] = ()
    """Oldest first."""

    @property
    def rounds(self) -> list[Worklist]:
        return [worklist for worklist in self.lists if worklist.done_on]

    def numbered(self, worklist: Worklist) -> Worklist:
        """The list with the number that it has in the record, or will get."""
        if worklist.number:
            return worklist
        return replace(worklist, number=max((kept.number for kept in self.lists), default=0) + 1)

    def unfinished_before(self, worklist: Worklist) -> Worklist | None:
        """The list before this one, if its sheets may still be on the floor with steps to do."""
        number = self.numbered(worklist).number
        previous = next((kept for kept in reversed(self.lists) if kept.number < number), None)
        return previous if previous and previous.remaining else None

    def with_list(self, worklist: Worklist) -> "MoveRecord":
        """Update a list, or add it in the place of its scenario's earlier ones."""
        if any(kept.number == worklist.number for kept in self.lists):
            return MoveRecord(tuple(worklist if k.number == worklist.number else k for k in self.lists))
        return MoveRecord((*self.closing(worklist.scenario_id).lists, self.numbered(worklist)))

    def closing(self, scenario_id: str) -> "MoveRecord":
        """A closed list is no longer shown, but new locations still tick off its steps.

        One that was never begun is dropped once a second has taken its place.
        """
        others = [k for k in self.lists if k.scenario_id != scenario_id or k.done_on or not k.closed]
        return MoveRecord(
            tuple(replace(k, closed=True) if k.scenario_id == scenario_id else k for k in others)
        )

    def renumbered(self, numbers: Ints) -> "MoveRecord":
        """The record on a changed layout, given `Slots.numbers_in`."""
        if not self.lists or np.array_equal(numbers, np.arange(len(numbers))):
            return self
        return MoveRecord(tuple(worklist.renumbered(numbers) for worklist in self.lists))

    def fits(self, slot_count: int) -> bool:
        """Whether a layout has every slot that is named here."""
        return all(
            all(0 <= slot < slot_count for slot in worklist.before.values())
            and all(max(step.source, step.destination) < slot_count for step in worklist.steps)
            for worklist in self.lists
        )
