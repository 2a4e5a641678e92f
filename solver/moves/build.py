"""Makes the move list that leads from one plan to another."""

import threading
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError
from itertools import accumulate

import numpy as np

from sim import InputError, Layout, Orders, Plan, walk
from sim.errors import name_some
from solver.moves.chains import chains_between
from solver.moves.sequence import Sequencer
from solver.moves.steps import Batch, MoveList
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
    skus = tuple(dict.fromkeys((*orders.skus, *current.skus, *target.skus)))
    orders, current = orders.for_skus(skus), current.for_skus(skus)
    target = _completed(target.for_skus(skus), current)
    chains = chains_between(current, target)
    total, reported = sum(map(len, chains)), -1

    def advance(stage: str, begin: float, end: float, skus_done: int) -> None:
        nonlocal reported
        if cancel and cancel.is_set():
            raise CancelledError
        fraction = begin + (end - begin) * min(skus_done / total, 1)
        if on_progress and int(fraction * 100) > reported:
            reported = int(fraction * 100)
            on_progress(Progress(fraction, stage))

    sequencer = Sequencer(layout, orders, current, target, classes or {}, batch_size)
    for done, sku in enumerate((sku for each in chains for sku in each.skus.tolist()), 1):
        sequencer.appraise(sku)
        advance("Measuring each move", 0.0, 0.2, done)
    for chain, done in zip(chains, accumulate(map(len, chains)), strict=True):
        sequencer.add(chain)
        advance("Measuring each move", 0.2, 0.3, done)

    batches: list[Batch] = []
    handled, so_far = 0, 0.0
    for steps, saving in sequencer.batches():
        so_far += saving
        batches.append(Batch(tuple(steps), saving, so_far))
        handled += batches[-1].moves
        advance("Putting the moves in order", 0.3, 1.0, handled)
    return MoveList(current, tuple(batches), batch_size, walk(layout, orders, current).total)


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
