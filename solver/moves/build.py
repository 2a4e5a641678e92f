"""Makes the move list that leads from one plan to another."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError
from itertools import chain

import numpy as np

from sim import InputError, Layout, Orders, Plan, walk
from sim.errors import name_some
from sim.slots import NO_SLOT
from solver.moves.meter import Meter
from solver.moves.sequence import Sequencer
from solver.moves.steps import LEAST_SAVING, STAGING, Batch, MoveList, Step
from solver.moves.threads import threads_between
from solver.run import Progress

MIN_BATCH_SIZE = 2


def move_list(
    layout: Layout,
    orders: Orders,
    current: Plan,
    target: Plan,
    batch_size: int = 10,
    *,
    classes: Mapping[str, str] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> MoveList:
    """The steps from `current` to `target`, in batches of at most `batch_size` moves, best saving first.

    `classes` gives SKUs' storage classes, which temporary slots respect. A SKU that `target` leaves out
    stays where it is. The same arguments give the same list. Setting `cancel` raises CancelledError.
    """
    if batch_size < MIN_BATCH_SIZE:
        raise InputError(f"A batch needs at least {MIN_BATCH_SIZE} moves, so that two SKUs can swap.")
    skus = tuple(dict.fromkeys(chain(orders.skus, current.skus, target.skus)))
    orders, current = orders.for_skus(skus), current.for_skus(skus)
    target = _completed(target.for_skus(skus), current)
    threads = threads_between(current, target)
    total, reported = sum(map(len, threads)), -1

    def advance(stage: str, begin: float, end: float, skus_done: int) -> None:
        nonlocal reported
        if cancel and cancel.is_set():
            raise CancelledError
        fraction = begin + (end - begin) * min(skus_done / total, 1)
        if on_progress and int(fraction * 100) > reported:
            reported = int(fraction * 100)
            on_progress(Progress(fraction, stage))

    sequencer = Sequencer(layout, orders, current, target, classes or {}, batch_size)
    appraised = 0
    for thread in threads:
        for sku in thread.skus.tolist():
            sequencer.appraise(sku)
            appraised += 1
            advance("Measuring each move", 0.0, 0.3, appraised)
        sequencer.add(thread)

    def measured(batches: Iterable[Sequence[Step]], stage: str, begin: float, end: float) -> Iterator[Batch]:
        meter, handled = Meter(layout, orders, current), 0
        at_start = meter.distance
        for steps in batches:
            before = meter.distance
            meter.carry_out(steps)
            batch = Batch(tuple(steps), before - meter.distance, at_start - meter.distance)
            handled += batch.moves
            advance(stage, begin, end, handled)
            yield batch

    drafts = _richest_first(measured(sequencer.batches(), "Putting the moves in order", 0.3, 0.9))
    batches = measured((draft.steps for draft in drafts), "Measuring the batches", 0.9, 1.0)
    return MoveList(current, tuple(batches), batch_size, walk(layout, orders, current).total)


def _richest_first(batches: Iterable[Batch]) -> list[Batch]:
    """Filling a batch up can make it poorer than a later one, which passes it if they share no slot."""
    ranked: list[tuple[Batch, float, set[int]]] = []
    for batch in batches:
        rate = batch.saving / batch.moves
        slots = {slot for step in batch.steps for slot in (step.source, step.destination)}
        slots -= {STAGING, NO_SLOT}
        place = len(ranked)
        while place and ranked[place - 1][1] < rate - LEAST_SAVING and slots.isdisjoint(ranked[place - 1][2]):
            place -= 1
        ranked.insert(place, (batch, rate, slots))
    return [batch for batch, _, _ in ranked]


def _completed(target: Plan, current: Plan) -> Plan:
    """The target, with the SKUs that it leaves out kept in their slots."""
    left_out = current.placed & ~target.placed
    evicted = np.flatnonzero(left_out & np.isin(current.slots, target.slots))
    if len(evicted):
        names = name_some([current.skus[sku] for sku in evicted])
        raise InputError(
            f"The plan gives the slots of some SKUs to others and has no new ones for them ({names}). "
            "Run the scenario again."
        )
    return Plan(target.skus, np.where(left_out, current.slots, target.slots))
