"""Makes the move list that leads from one plan to another."""

import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError
from dataclasses import replace
from itertools import accumulate

import numpy as np

from sim import InputError, ItemSize, Layout, Orders, Picking, Plan, ShiftSettings, Trips, labour_of, walk
from sim.arrays import Floats
from sim.errors import name_some
from sim.picking import DEFAULT_PICKING
from sim.shelves import Capacities, has_shelves
from solver.moves.chains import Chain, chains_between
from solver.moves.meter import Meter
from solver.moves.sequence import Sequencer
from solver.moves.steps import CLEARED, LEAST_SAVING, Batch, MoveList, Step
from solver.placement import SlotRules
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
    picking: Picking = DEFAULT_PICKING,
    shift: ShiftSettings | None = None,
    sizes: Mapping[str, ItemSize] | None = None,
    occupied: frozenset[int] = frozenset(),
    to_clear: Mapping[int, str] | None = None,
    by_labour: bool = True,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> MoveList:
    """The steps from `current` to `target`, in batches of `batch_size` moves, with large savings early.

    Temporary slots respect `classes`, `sizes` and `occupied`. `to_clear` names the SKU in each extra slot
    that is to be emptied: that is done just before a move into it, or else last. Where there are shelves,
    `by_labour` orders the moves by the labour that they save, not the walking. A SKU that `target` leaves out
    stays where it is. The same arguments give the same list. Setting `cancel` raises CancelledError.
    """
    if batch_size < MIN_BATCH_SIZE:
        raise InputError(f"A batch needs at least {MIN_BATCH_SIZE} moves, so that two SKUs can swap.")
    shift, sizes, to_clear = shift or ShiftSettings(), sizes or {}, dict(sorted((to_clear or {}).items()))
    skus = tuple(dict.fromkeys((*orders.skus, *current.skus, *target.skus, *to_clear.values())))
    orders, current = orders.for_skus(skus), current.for_skus(skus)
    target = _completed(target.for_skus(skus), current)
    if shared := [current.skus[sku] for sku in np.flatnonzero(np.isin(current.slots, list(to_clear)))]:
        raise InputError(f"A slot cannot be cleared while it is a SKU's pick slot ({name_some(shared)}).")
    number = {sku: index for index, sku in enumerate(skus)}
    clearings = [Step(number[sku], slot, CLEARED) for slot, sku in to_clear.items()]
    chains = chains_between(current, target, clearings)

    def walked(plan: Plan, picking: Picking) -> Trips:
        return walk(layout, orders, plan.only(current.placed), picking, shift.orders_per_day)

    # Carts grouped for today's plan would make any other look poor, so the moves are judged on others.
    regroups = picking.carts_depend_on_plan
    before = walked(current, picking)
    trips = walked(current, replace(picking, batching="arrival")) if regroups else before
    meter = Meter(trips, shift, Capacities.of(layout, skus, sizes), by_labour and has_shelves(layout))
    rules = SlotRules(layout, classes or {}, sizes, occupied.union(to_clear))
    sequencer = Sequencer(meter, rules, current, target, batch_size)

    batches, costs = [], [(meter.distance, meter.seconds)]
    for steps in _with_clearings(_in_order(sequencer, chains, on_progress, cancel), clearings, batch_size):
        batches.append(tuple(steps))
        costs.append((meter.distance, meter.seconds))
    metres, seconds = (np.array(costs)[:-1] - np.array(costs)[1:]).T
    labour = labour_of(before, shift, sizes).seconds
    if regroups and batches:
        after = walked(target, picking)
        metres = _adding_up_to(before.total - after.total, metres)
        seconds = _adding_up_to(labour - labour_of(after, shift, sizes).seconds, seconds)
    columns = (column.tolist() for column in (metres, metres.cumsum(), seconds))
    return MoveList(current, tuple(map(Batch, batches, *columns)), batch_size, before.total, labour)


def _in_order(
    sequencer: Sequencer,
    chains: list[Chain],
    on_progress: Callable[[Progress], None] | None,
    cancel: threading.Event | None,
) -> Iterator[list[Step]]:
    """The sequencer's batches, with reports of progress."""
    total, reported = sum(map(len, chains)), -1

    def advance(stage: str, begin: float, end: float, skus_done: int) -> None:
        nonlocal reported
        if cancel and cancel.is_set():
            raise CancelledError
        fraction = begin + (end - begin) * min(skus_done / total, 1)
        if on_progress and int(fraction * 100) > reported:
            reported = int(fraction * 100)
            on_progress(Progress(fraction, stage))

    for done, sku in enumerate((sku for each in chains for sku in each.skus.tolist()), 1):
        sequencer.appraise(sku)
        advance("Measuring each move", 0.0, 0.2, done)
    for chain, done in zip(chains, accumulate(map(len, chains)), strict=True):
        sequencer.add(chain)
        advance("Measuring each move", 0.2, 0.3, done)
    done = 0
    for steps in sequencer.batches():
        yield steps
        done += sum(step.fills_slot for step in steps)
        advance("Putting the moves in order", 0.3, 1.0, done)


def _with_clearings(batches: Iterator[list[Step]], clearings: list[Step], size: int) -> Iterator[list[Step]]:
    """The batches, followed by those of the clearings that no move waited for."""
    done: set[Step] = set()
    for steps in batches:
        done.update(steps)
        yield steps
    left = [step for step in clearings if step not in done]
    yield from (left[first : first + size] for first in range(0, len(left), size))


def _adding_up_to(total: float, savings: Floats) -> Floats:
    """Share out the difference from a measured total, in proportion to the savings' sizes."""
    weights = np.abs(savings) + LEAST_SAVING
    return np.asarray(savings + (total - savings.sum()) * weights / weights.sum())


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
