"""The order of the moves: always the piece that saves most per move."""

import heapq
from collections.abc import Iterator, Mapping
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from sim import Layout, Orders, Plan, compare
from sim.arrays import Floats
from sim.slots import NO_SLOT, slots_of
from sim.tours import reach_of
from solver.moves.meter import Meter
from solver.moves.steps import STAGING, Step
from solver.moves.threads import Cutter, Piece, Thread
from solver.placement import slot_objection

SHORTLIST = 3
"""How many ways to split a thread are measured, of those that look best."""
JUMP_FACTOR = 2.0
"""A long chain is split, for one extra move, only to reach moves that save this many times more than both
its empty end and the average move."""
LOOKAHEAD = 10
"""How many pieces that are too long for the rest of a batch are passed over in search of one that fits."""


class Offer(NamedTuple):
    loss: float
    """Minus the saving per move, since the heap puts the least first."""
    tiebreak: int
    measured_at: int
    thread: Thread
    piece: Piece


class Sequencer:
    """Each thread offers its best piece, chosen by what its SKUs save one by one and then measured whole."""

    def __init__(
        self,
        layout: Layout,
        orders: Orders,
        current: Plan,
        target: Plan,
        classes: Mapping[str, str],
        batch_size: int,
    ) -> None:
        self._table, self._reach = slots_of(layout), reach_of(layout)
        self._picks = orders.frequency
        self._classes = [classes.get(sku, "") for sku in current.skus]
        self._batch_size = batch_size
        self._meter = Meter(layout, orders, current)
        self._slots, self._target = current.slots.copy(), target.slots
        self._cutter = Cutter(self._slots, self._target)
        self._gain = np.zeros(len(current.skus))
        whole = compare(layout, orders, current, target)
        self._mean_gain = (whole.before.total - whole.after.total) / max(target.moved_from(current).sum(), 1)
        self._offers: list[Offer] = []
        self._tiebreak = count()
        self._taken = 0
        self._measured: dict[tuple[Step, ...], tuple[float, int]] = {}

    def appraise(self, sku: int) -> None:
        """Measure what a SKU would save by going home alone."""
        if self._picks[sku]:
            self._gain[sku] = self._meter.saving_of([self._cutter.home(sku)])

    def add(self, thread: Thread) -> None:
        """Take on a thread whose SKUs are appraised."""
        if len(thread):
            heapq.heappush(self._offers, min(self._offer(thread, piece) for piece in self._pieces_of(thread)))

    def batches(self) -> Iterator[list[Step]]:
        """A chain may run on into the next batch. Steps through the staging spot stay together."""
        steps: list[Step] = []
        room = self._batch_size
        while self._offers:
            piece = self._best_piece(room)
            if piece:
                self._take(piece)
                for step in piece.steps:
                    steps.append(step)
                    room -= step.destination != STAGING
                    if not room:
                        yield steps
                        steps, room = [], self._batch_size
            else:
                yield steps
                steps, room = [], self._batch_size
        if steps:
            yield steps

    def _best_piece(self, room: int) -> Piece | None:
        """The best piece that fits. One that saves nothing does not go before one that saves."""
        too_long: list[Offer] = []
        best = None
        while best is None and self._offers and len(too_long) < LOOKAHEAD:
            offer = self._leader()
            if offer.piece.is_staged and offer.piece.moves > room:
                too_long.append(offer)
            elif too_long and too_long[0].loss < 0 <= offer.loss:
                too_long.append(offer)
                break
            else:
                best = offer.piece
        for offer in too_long:
            heapq.heappush(self._offers, offer)
        return best

    def _leader(self) -> Offer:
        """Take the best offer off the heap. Moves since it was measured may have changed its worth."""
        while True:
            offer = heapq.heappop(self._offers)
            if self._is_overtaken(offer.piece):
                self.add(offer.thread)
            elif offer.measured_at != self._taken:
                del self._measured[tuple(offer.piece.steps)]
                heapq.heappush(self._offers, self._offer(offer.thread, offer.piece))
            else:
                return offer

    def _offer(self, thread: Thread, piece: Piece) -> Offer:
        """A piece that is shortlisted time and again is measured anew only once it leads."""
        key = tuple(piece.steps)
        if key not in self._measured:
            self._measured[key] = self._meter.saving_of(piece.steps) / piece.moves, self._taken
        rate, measured_at = self._measured[key]
        return Offer(-rate, next(self._tiebreak), measured_at, thread, piece)

    def _take(self, piece: Piece) -> None:
        self._meter.carry_out(piece.steps)
        self._taken += 1
        for step in piece.steps:
            self._slots[step.sku] = step.destination
        if piece.steps[-1].temporary:
            self.appraise(piece.steps[-1].sku)
        self.add(piece.rest)

    def _is_overtaken(self, piece: Piece) -> bool:
        """Whether the piece counts on a spare slot that another has taken since."""
        first = piece.steps[0]
        return first.temporary and bool((self._slots == first.destination).any())

    def _pieces_of(self, thread: Thread) -> list[Piece]:
        if not thread.is_cycle:
            return self._pieces_of_chain(thread)
        if len(thread) > self._batch_size:
            return self._pieces_of_long_cycle(thread)
        # The least picked SKU is the one that pickers are least likely to miss while it is staged.
        return [self._cutter.whole_cycle(thread, int(self._picks[thread.skus].argmin()))]

    def _pieces_of_chain(self, chain: Thread) -> list[Piece]:
        """Its best beginning, since poor moves may clear the way for a rich one; or a jump to that one."""
        size = self._batch_size
        means = np.cumsum(self._gain[chain.skus]) / np.arange(1, len(chain) + 1)
        pieces = [self._cutter.start_of_chain(chain, len(means) - int(means[::-1].argmax()))]
        if len(chain) <= size:
            return pieces
        rates = self._stretch_gains(chain, size) / size
        worth_it = rates > JUMP_FACTOR * max(means.max(), self._mean_gain, 0)
        return pieces + self._lawful_stretches(chain, size, np.where(worth_it, rates, -np.inf))

    def _pieces_of_long_cycle(self, cycle: Thread) -> list[Piece]:
        """A lawful temporary slot goes before a full batch, and before saving."""
        for size in range(self._batch_size, 1, -1):
            if stretches := self._lawful_stretches(cycle, size, self._stretch_gains(cycle, size)):
                return stretches
        if opening := self._opening(cycle):
            return [opening]
        size = self._batch_size
        first = int(self._stretch_gains(cycle, size).argmax())
        return [self._cutter.stretch(cycle, first, size, self._stretch_objection(cycle, first, size))]

    def _lawful_stretches(self, thread: Thread, size: int, gains: Floats) -> list[Piece]:
        lawful = (first for first in _best_first(gains) if not self._stretch_objection(thread, first, size))
        return [self._cutter.stretch(thread, first, size) for first in islice(lawful, SHORTLIST)]

    def _stretch_gains(self, thread: Thread, size: int) -> Floats:
        """By first SKU, roughly what a stretch saves, less that SKU's detour. -inf where there is none."""
        skus = thread.skus
        sums = np.cumsum(self._gain[np.concatenate([skus, skus[: size - 1]])])
        reach = self._reach[self._slots[skus]]
        detour = self._picks[skus] * (np.roll(reach, 1 - size) - reach)
        gains = sums[size - 1 :] - sums[: len(skus)] - detour
        if not thread.is_cycle:
            in_slots = np.count_nonzero(self._slots[skus] != NO_SLOT)
            gains[0] = gains[in_slots - size + 1 :] = -np.inf  # The first SKU can go home at once.
        return gains

    def _stretch_objection(self, thread: Thread, first: int, size: int) -> str | None:
        last = thread.skus[(first + size - 1) % len(thread)]
        return self._objection(thread.skus[first], int(self._slots[last]))

    def _opening(self, cycle: Thread) -> Piece | None:
        """Let a SKU wait in an empty slot that it may have and no SKU is bound for, if there is one."""
        spoken_for = np.concatenate([self._slots, self._target])
        spare = np.setdiff1d(np.arange(len(self._table)), spoken_for[spoken_for != NO_SLOT])
        nearest_first = spare[np.argsort(self._reach[spare], kind="stable")].tolist()
        one_of_each_class = {self._classes[sku]: place for place, sku in enumerate(cycle.skus.tolist())}
        for place in one_of_each_class.values():
            for slot in nearest_first:
                if not self._objection(cycle.skus[place], slot):
                    return self._cutter.opening(cycle, place, slot)
        return None

    def _objection(self, sku: int, slot: int) -> str | None:
        return slot_objection(self._table, slot, self._classes[sku])


def _best_first(gains: Floats) -> Iterator[int]:
    """The places of the finite gains, greatest first. Few are wanted as a rule, so sorting is put off."""
    gains = gains.copy()
    for _ in range(SHORTLIST):
        best = int(gains.argmax())
        if gains[best] == -np.inf:
            return
        yield best
        gains[best] = -np.inf
    yield from np.argsort(-gains, kind="stable")[: np.isfinite(gains).sum()].tolist()
