"""The assignment of SKUs to slots as a transportation problem.

SKUs that may take the same slots are of one kind, and likewise slots. There are few kinds however large the
warehouse, so the models here are small. `admits` says, by kind of SKU and kind of slot, which may meet.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, maximum_flow

from sim.arrays import Flags, Ints

_UNSEEN, _START = -2, -1


class Matching:
    """A maximum matching, as the number of SKUs of each kind in the slots of each kind."""

    def __init__(self, admits: Flags, sku_kinds: Ints, slot_kinds: Ints) -> None:
        self._admits = admits.copy()
        demand = np.bincount(sku_kinds, minlength=admits.shape[0])
        room = np.bincount(slot_kinds, minlength=admits.shape[1])
        self._flow = _maximum_flow(admits, demand, room)
        self._spare = room - self._flow.sum(axis=0)
        self._unmatched = demand - self._flow.sum(axis=1)

    @property
    def is_complete(self) -> bool:
        return not self._unmatched.any()

    def shortages(self) -> Iterator[tuple[Flags, Flags]]:
        """Each set of SKU kinds that outnumbers its slots (Hall's condition), and those slots' kinds."""
        crowded = joining = self._unmatched > 0
        while joining.any():
            joining = self._flow[:, self._admits[joining].any(axis=0)].any(axis=1) & ~crowded
            crowded = crowded | joining
        component = _components(self._admits & crowded[:, None])
        for label in np.unique(component[crowded]):
            kinds = crowded & (component == label)
            yield kinds, self._admits[kinds].any(axis=0)

    def add(self, kind: int) -> bool:
        """Match one more SKU, if that puts none out."""
        slot_kind = self._vacate(np.flatnonzero(self._admits[kind]).tolist())
        if slot_kind is None:
            self._admits[kind] &= self._flow[kind] > 0
            return False
        self._flow[kind, slot_kind] += 1
        self._spare[slot_kind] -= 1
        return True

    def deal(self, sku_kinds: Ints, slot_kinds: Ints) -> Ints:
        """Give matched SKUs, in turn, the first slot that leaves room for all others. Returns its index.

        `slot_kinds` lists the slots that the matching was made with, the most wanted first.
        """
        if self._admits[np.ix_(np.flatnonzero(self._flow.any(axis=1)), np.unique(slot_kinds))].all():
            return np.arange(len(sku_kinds))
        none = len(slot_kinds)
        queues = [iter(np.flatnonzero(slot_kinds == kind).tolist()) for kind in range(len(self._spare))]
        first = np.array([next(queue, none) for queue in queues])
        taken = []
        for kind in sku_kinds.tolist():
            wanted = int(np.where(self._admits[kind], first, none).argmin())
            held = wanted if self._flow[kind, wanted] else self._flow[kind].argmax()
            self._flow[kind, held] -= 1
            self._spare[held] += 1
            while self._vacate([wanted]) is None:
                wanted = int(np.where(self._admits[kind], first, none).argmin())
            self._spare[wanted] -= 1
            taken.append(first[wanted])
            first[wanted] = next(queues[wanted], none)
        return np.array(taken, int)

    def _vacate(self, slot_kinds: list[int]) -> int | None:
        """Free a slot of one of some kinds by an augmenting path, and return its kind."""
        for slot_kind in slot_kinds:
            if self._spare[slot_kind]:
                return slot_kind
        came_from, mover = np.full((2, len(self._spare)), _UNSEEN)
        came_from[slot_kinds] = _START
        queue = list(slot_kinds)
        for here in queue:
            holders = np.flatnonzero(self._flow[:, here])
            reached = np.flatnonzero(self._admits[holders].any(axis=0) & (came_from == _UNSEEN))
            if len(reached):
                came_from[reached], mover[reached] = (
                    here,
                    holders[self._admits[holders][:, reached].argmax(0)],
                )
                if self._spare[reached].any():
                    return self._shift(int(reached[self._spare[reached].argmax()]), came_from, mover)
                queue += reached.tolist()
        # These slots are full of SKUs that can go nowhere else, so no other SKU need ever try them again.
        self._admits[np.ix_(~self._flow[:, queue].any(axis=1), np.array(queue, int))] = False
        return None

    def _shift(self, there: int, came_from: Ints, mover: Ints) -> int:
        """Move one SKU along each edge of a path that ends at a spare slot, and return where it began."""
        self._spare[there] -= 1
        while (here := int(came_from[there])) != _START:
            self._flow[mover[there], there] += 1
            self._flow[mover[there], here] -= 1
            there = here
        self._spare[there] += 1
        return there


def rivals(admits: Flags, sku_kinds: Ints) -> Iterator[tuple[Flags, Flags]]:
    """Split SKUs into sets that compete for slots. Yields each set, and the kinds of slot open to it."""
    component = _components(admits)
    for label in np.unique(component[sku_kinds]):
        yield component[sku_kinds] == label, admits[component == label].any(axis=0)


def fewest_evictions(admits: Flags, waiting: Ints, empty: Ints, seated: Ints) -> Ints | None:
    """How many seated SKUs must make way so that all get a slot, or None if no number is enough.

    `waiting` and `empty` list the kinds of SKUs without a slot and of slots without a SKU. `seated` and the
    result are counts, shaped like `admits`. It is a minimum-cost flow, whose basic solutions are whole.
    """
    from scipy.optimize import linprog  # Slow to load, and seldom needed.

    arrivals, departures = np.argwhere(admits), np.argwhere(seated)
    edges = np.concatenate([arrivals, departures])
    leaves = np.arange(len(edges)) >= len(arrivals)
    by_sku, by_slot = (
        sparse.csr_array((np.where(leaves, -1, 1), (ends, np.arange(len(edges)))), shape=(size, len(edges)))
        for ends, size in zip(edges.T, admits.shape, strict=True)
    )
    most = np.where(leaves, seated[tuple(edges.T)], np.inf)
    outcome = linprog(
        leaves.astype(float),
        A_ub=by_slot,
        b_ub=np.bincount(empty, minlength=admits.shape[1]),
        A_eq=by_sku,
        b_eq=np.bincount(waiting, minlength=admits.shape[0]),
        bounds=np.column_stack([np.zeros(len(edges)), most]),
        method="highs-ds",
    )
    if not outcome.success:
        return None
    evicted = np.zeros_like(seated)
    evicted[tuple(departures.T)] = outcome.x[leaves].round()
    return evicted


def _maximum_flow(admits: Flags, demand: Ints, room: Ints) -> Ints:
    rows, columns = np.nonzero(admits & (demand > 0)[:, None] & (room > 0))
    skus, slots = np.arange(len(demand)), len(demand) + np.arange(len(room))
    source, sink = len(demand) + len(room), len(demand) + len(room) + 1
    tails = np.concatenate([np.full(len(skus), source), rows, slots]).astype(np.int32)
    heads = np.concatenate([skus, slots[columns], np.full(len(slots), sink)]).astype(np.int32)
    capacities = np.concatenate([demand, demand[rows], room]).astype(np.int32)
    network = sparse.csr_array((capacities, (tails, heads)), shape=(sink + 1, sink + 1))
    return np.array(maximum_flow(network, source, sink).flow[: len(skus), len(skus) : source].toarray(), int)


def _components(admits: Flags) -> Ints:
    """By kind of SKU: a label that it shares with those it is linked to through slots."""
    rows, columns = (ends.astype(np.int32) for ends in np.nonzero(admits))
    size = sum(admits.shape)
    links = sparse.csr_array((np.ones(len(rows)), (rows, columns + len(admits))), shape=(size, size))
    return np.asarray(connected_components(links, directed=False)[1][: len(admits)])
