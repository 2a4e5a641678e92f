"""The order of the moves: of the pieces that can be done next, the one that saves most per move."""

import heapq
from collections import deque
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import count, islice
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from sim import Plan
from sim.arrays import Floats
from sim.routing.tours import reach_of
from sim.slots import NO_SLOT
from solver.moves.chains import Chain, Cutter, Piece
from solver.moves.meter import Meter
from solver.moves.steps import LEAST_SAVING, Step
from solver.placement import SlotRules

CANDIDATES = 32
"""How many ways to split a chain are measured, of those that look best."""
EXTRA_MOVE_PRICE = 1.0
"""A split costs one extra move, and is charged this many times what the average move gains or loses."""
SHORT_LIST_BATCHES = 5
"""A list of so few batches is likely done in one go, so it is split no more than it must be."""
LOOKAHEAD = 10
"""How many chains are asked for a piece that fills up a batch, if the best piece is too long for it."""
FILLER_SHORTFALL = 0.3
"""A batch is left short rather than filled with a piece that falls this far behind the best."""
REVIEWED_SKUS, REVIEWED_CHAINS = 64, 4
"""How many are looked at anew after each batch."""
THOROUGH_MOVES = 400
"""Longer lists get fewer candidates and reviews in proportion, so that they too take seconds."""
_SHORT_STRETCHES = range(2, 10)


class Offer(NamedTuple):
    loss: float
    """Minus the saving per move, net of an extra move's price, since the heap puts the least first."""
    tiebreak: int
    measured_at: int
    chain: Chain
    piece: Piece


class Sequencer:
    """Each chain offers its best piece, chosen by what its SKUs save one by one and then measured whole."""

    def __init__(self, meter: Meter, rules: SlotRules, current: Plan, target: Plan, batch_size: int) -> None:
        """`rules` are those for temporary slots."""
        self._meter, self._rules, self._batch_size = meter, rules, batch_size
        self._skus, self._picks, self._reach = current.skus, meter.stops, reach_of(rules.layout)
        self._may_wait = cache(lambda sku, slot: not rules.objection(current.skus[sku], slot))
        self._slots, self._target = current.slots.copy(), target.slots
        self._cutter = Cutter(self._slots, self._target)
        self._gain = np.zeros(len(current.skus))
        self._waiting = deque(np.flatnonzero(self._slots != self._target).tolist())
        self._is_short = len(self._waiting) <= SHORT_LIST_BATCHES * batch_size
        self._effort = THOROUGH_MOVES / max(len(self._waiting), THOROUGH_MOVES)
        self._candidates = max(round(CANDIDATES * self._effort), 3)
        self._offers: list[Offer] = []
        self._tiebreak = count()
        self._taken = 0
        self._measured: dict[tuple[Step, ...], tuple[float, int]] = {}

    @cached_property
    def _price(self) -> float:
        return EXTRA_MOVE_PRICE * max(float(np.abs(self._gain).sum()) / len(self._waiting), LEAST_SAVING)

    def appraise(self, sku: int) -> None:
        """Measure what a SKU would save by going home alone."""
        if self._picks[sku]:
            self._gain[sku] = self._meter.worth_of([self._cutter.home(sku)])

    def add(self, chain: Chain) -> None:
        """Take on a chain, once all SKUs are appraised."""
        if len(chain):
            pieces = self._pieces_of(chain, self._batch_size) or [self._last_resort(chain)]
            heapq.heappush(self._offers, self._best_offer(chain, pieces))

    def batches(self) -> Iterator[list[Step]]:
        """Each batch's steps, once the meter has followed them."""
        while self._offers:
            steps: list[Step] = []
            room = self._batch_size
            while room > 0 and self._offers and (piece := self._best_piece(room)):
                self._take(piece)
                steps += piece.steps
                room -= piece.moves
            yield steps
            self._review()

    def _review(self) -> None:
        """A move gains in worth as the SKU's companions get home, so the oldest figures are renewed."""
        for _ in range(min(int(REVIEWED_SKUS * self._effort), len(self._waiting))):
            sku = self._waiting.popleft()
            if self._slots[sku] != self._target[sku]:
                self.appraise(sku)
                self._waiting.append(sku)
        oldest = heapq.nsmallest(
            int(REVIEWED_CHAINS * self._effort), self._offers, key=attrgetter("measured_at")
        )
        for offer in oldest:
            self._offers.remove(offer)
            heapq.heapify(self._offers)
            self.add(offer.chain)

    def _best_piece(self, room: int) -> Piece | None:
        """The best piece that fits, unless a new batch would start much better."""
        leader = self._leader()
        if leader.piece.moves <= room or room == self._batch_size:
            return leader.piece
        asked, best = [leader], None
        worst = leader.loss + FILLER_SHORTFALL * abs(leader.loss)
        while True:
            if pieces := self._pieces_of(asked[-1].chain, room):
                offer = self._best_offer(asked[-1].chain, pieces)
                if offer.loss <= worst:
                    best, worst = offer, offer.loss
            if not self._offers or self._offers[0].loss > worst or len(asked) == LOOKAHEAD:
                break
            asked.append(self._leader())
        for offer in asked:
            if best is None or offer.chain is not best.chain:
                heapq.heappush(self._offers, offer)
        return best.piece if best else None

    def _leader(self) -> Offer:
        """Take the best offer off the heap. Moves since it was made may have changed its worth."""
        while (offer := heapq.heappop(self._offers)).measured_at != self._taken:
            self.add(offer.chain)
        return offer

    def _best_offer(self, chain: Chain, pieces: list[Piece]) -> Offer:
        """A piece that is a candidate time and again is measured anew only once it leads."""
        offers = [self._offer(chain, piece) for piece in pieces]
        heapq.heapify(offers)
        while offers[0].measured_at != self._taken:
            del self._measured[tuple(offers[0].piece.steps)]
            heapq.heapreplace(offers, self._offer(chain, offers[0].piece))
        return offers[0]

    def _offer(self, chain: Chain, piece: Piece) -> Offer:
        key = tuple(piece.steps)
        if key not in self._measured:
            self._measured[key] = self._meter.worth_of(piece.steps), self._taken
        saving, measured_at = self._measured[key]
        loss = (self._price * piece.steps[-1].temporary - saving) / piece.moves
        return Offer(loss, next(self._tiebreak), measured_at, chain, piece)

    def _take(self, piece: Piece) -> None:
        self._meter.carry_out(piece.steps)
        self._taken += 1
        for step in piece.steps:
            if step.fills_slot:
                self._slots[step.sku] = step.destination
        if piece.steps[-1].temporary:
            self.appraise(piece.steps[-1].sku)
        self.add(piece.rest)

    def _pieces_of(self, chain: Chain, room: int) -> list[Piece]:
        """Lawful pieces of at most `room` moves. Only a chain that is longer than a batch is split."""
        pieces: list[Piece] = []
        to_beat = -np.inf
        if chain.is_cycle:
            pieces += [self._whole_cycle(chain)] if len(chain) <= room else []
        elif len(gains := self._gain[chain.skus[: room - len(chain.clearing)]]):
            # Its best beginning, since poor moves may clear the way for a rich one.
            means = np.cumsum(gains) / (np.arange(1, len(gains) + 1) + len(chain.clearing))
            pieces.append(self._cutter.start_of_chain(chain, len(means) - int(means[::-1].argmax())))
            to_beat = max(means.max(), 0)
        if len(chain) <= self._batch_size:
            return pieces
        sizes = sorted({size for size in (*_SHORT_STRETCHES, room // 2, room) if 2 <= size <= room})
        if not self._is_short:
            return pieces + self._lawful_stretches(chain, sizes, to_beat)
        if chain.is_cycle and room == self._batch_size:
            return self._lawful_stretches(chain, [room]) or self._lawful_stretches(chain, sizes)
        return pieces

    def _lawful_stretches(self, chain: Chain, sizes: list[int], to_beat: float = -np.inf) -> list[Piece]:
        rates = self._stretch_rates(chain, sizes)
        places = (divmod(place, len(chain)) for place in _best_first(rates.ravel(), to_beat))
        stretches = ((first, sizes[row]) for row, first in places)
        lawful = (stretch for stretch in stretches if self._is_lawful(chain, *stretch))
        return [self._cutter.stretch(chain, *stretch) for stretch in islice(lawful, self._candidates)]

    def _whole_cycle(self, cycle: Chain) -> Piece:
        """Pickers are least likely to miss the least picked SKU while it is staged."""
        return self._cutter.whole_cycle(cycle, int(self._picks[cycle.skus].argmin()))

    def _last_resort(self, cycle: Chain) -> Piece:
        """For a long cycle in which no SKU may wait in another's slot. Done whole, it overfills a batch."""
        return self._opening(cycle) or self._whole_cycle(cycle)

    def _stretch_rates(self, chain: Chain, sizes: list[int]) -> Floats:
        """By size and first SKU, roughly what a stretch saves per move. -inf where there is none."""
        skus, length = chain.skus, len(chain)
        twice = np.concatenate([skus, skus[: self._batch_size]])
        sums, reach = np.cumsum(self._gain[twice]), self._reach[self._slots[twice]]
        picks, in_slots = self._picks[skus], np.count_nonzero(self._slots[skus] != NO_SLOT)
        rates = np.empty((len(sizes), length))
        for row, size in zip(rates, sizes, strict=True):
            last = slice(size - 1, size - 1 + length)
            detour = picks * (reach[last] - reach[:length])
            row[:] = (sums[last] - sums[:length] - detour - self._price) / size
            if not chain.is_cycle:
                row[0] = row[in_slots - size + 1 :] = -np.inf  # The first SKU can go home at once.
        return rates

    def _is_lawful(self, chain: Chain, first: int, size: int) -> bool:
        last = chain.skus[(first + size - 1) % len(chain)]
        return self._may_wait(int(chain.skus[first]), int(self._slots[last]))

    def _opening(self, cycle: Chain) -> Piece | None:
        """Let a SKU wait in an empty slot that it may have and no SKU is bound for, if there is one."""
        rules, spoken_for = self._rules, np.concatenate([self._slots, self._target])
        spare = np.setdiff1d(np.arange(len(self._reach)), spoken_for)
        nearest_first = spare[np.argsort(self._reach[spare], kind="stable")]
        names = [self._skus[sku] for sku in cycle.skus]
        one_of_each = {(rules.classes.get(sku, ""), rules.sizes.get(sku)): at for at, sku in enumerate(names)}
        for place in one_of_each.values():
            if len(lawful := nearest_first[rules.open_to(names[place])[nearest_first]]):
                return self._cutter.opening(cycle, place, int(lawful[0]))
        return None


def _best_first(rates: Floats, to_beat: float) -> Iterator[int]:
    """The places of the rates above `to_beat`, greatest first. Few are wanted, so few are sorted."""
    places = np.flatnonzero(rates > to_beat)
    bar = np.partition(rates[places], -CANDIDATES)[-CANDIDATES] if len(places) > CANDIDATES else to_beat
    for part in (places[rates[places] >= bar], places[rates[places] < bar]):
        yield from map(int, part[np.argsort(-rates[part], kind="stable")])
