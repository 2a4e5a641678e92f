"""Brings today's slotting up to date from where new order lines show SKUs being picked.

The lines speak only for the SKUs that they name. Where they leave a doubt, the slot stays occupied.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from csas_gui.files.loading.sightings import UNDATED, Sighting
from csas_gui.project.move_record import ListedStep
from csas_gui.project.project import Project
from csas_gui.project.slotting import holders_of, plan_of
from csas_gui.project.ticking import with_moves_shown
from sim.names import natural
from sim.slots import NO_SLOT, slots_of

EXPORT_AGE_DAYS = 31
"""What the project recorded up to so long after an export's last order outranks the export.

After a longer gap the export is not simply late: it is old data on trial, or a clock is wrong.
"""

_EPOCH = date(1970, 1, 1)


@dataclass(frozen=True)
class _Verdict:
    """What the lines say of one SKU."""

    pick: Sighting | None = None
    """Where it is picked now. None if the lines hold no news of it."""
    extra: tuple[Sighting, ...] = ()
    has_left: bool = False
    """Whether its stock is gone from the slot where it was picked before."""
    doubtful: tuple[int, ...] = ()
    """Slots that may hold its stock, unless another SKU turns out to lie there."""


def relocated(
    project: Project, sightings: Mapping[str, Sequence[Sighting]]
) -> tuple[Project, tuple[ListedStep, ...]]:
    """The project with its SKUs where the lines show them, and the printed steps that this shows done."""
    times = [seen.last for places in sightings.values() for seen in places]
    floor, record = _Floor(project), _Record(project, max(times, default=-math.inf))
    verdicts = {sku: _judge(sku, places, floor, record) for sku, places in sightings.items()}
    project, steps = _with_steps_ticked(project, verdicts)
    for step in steps:
        if step.sku in verdicts and not step.clears:
            verdicts[step.sku] = _after_step(verdicts[step.sku], step)
    return _carried_out(verdicts, _Floor(project)), steps


def _with_steps_ticked(
    project: Project, verdicts: Mapping[str, _Verdict]
) -> tuple[Project, tuple[ListedStep, ...]]:
    picks = {sku: verdict.pick for sku, verdict in verdicts.items() if verdict.pick and verdict.pick.slots}
    located = {sku: seen.slots[0] for sku, seen in picks.items()}
    days = ((sku, _day_of(seen.first), _day_of(seen.last)) for sku, seen in picks.items())
    seen_on = {sku: (first, last) for sku, first, last in days if first and last}
    _, steps = with_moves_shown(project, located, seen_on)
    # The moves are dated by the first pick from one of their new slots.
    arrivals = [picks[s.sku].first for s in steps if s.sku in picks and s.destination in picks[s.sku].slots]
    return with_moves_shown(project, located, seen_on, _day_of(min(arrivals, default=UNDATED)))


def _after_step(verdict: _Verdict, step: ListedStep) -> _Verdict:
    """The step has moved the SKU, and emptied its source unless that was picked from afterwards."""
    if verdict.pick is None:
        return _Verdict()
    if step.source in verdict.pick.slots:
        return _Verdict(extra=verdict.extra)
    moved = verdict.pick.first
    extra = tuple(seen for seen in verdict.extra if step.source not in seen.slots or seen.last > moved)
    return replace(verdict, extra=extra)


def _carried_out(verdicts: Mapping[str, _Verdict], floor: "_Floor") -> Project:
    picks = {sku: verdict.pick for sku, verdict in verdicts.items() if verdict.pick}
    staying = {sku: seen for sku, seen in picks.items() if floor.is_home(sku, seen)}
    in_use_until = {floor.pick_slot.get(sku): seen.last for sku, seen in staying.items()}

    def is_contested(seen: Sighting) -> bool:
        """Another SKU is still picked there, so this may be a wrong scan."""
        return bool(seen.slots) and all(
            in_use_until.get(slot, -math.inf) >= seen.first for slot in seen.slots
        )

    movers = {sku: seen for sku, seen in picks.items() if sku not in staying and not is_contested(seen)}
    for sku in movers:
        floor.leave_home(sku, verdicts[sku].has_left)
    # Of two that claim a slot the later takes it, and the other's stock is noted in it.
    for sku in sorted(movers, key=lambda sku: (movers[sku].last, movers[sku].picks)):
        floor.move_in(sku, movers[sku])
    for sku, verdict in verdicts.items():
        contested = (picks[sku],) if sku in picks and sku not in movers and sku not in staying else ()
        for seen in (*contested, *verdict.extra):
            floor.add_extra(sku, seen.slots, seen.code)
    for sku, verdict in verdicts.items():
        floor.hold_if_free(sku, verdict.doubtful)
    return floor.project()


def _day_of(time: float) -> date | None:
    return date.fromordinal(_EPOCH.toordinal() + math.floor(time)) if math.isfinite(time) else None


def _time_of(day: date | None) -> float:
    return -math.inf if day is None else (day - _EPOCH).days


def _judge(sku: str, places: Sequence[Sighting], floor: "_Floor", record: "_Record") -> _Verdict:
    news = [seen for seen in places if record.is_news(sku, seen)]
    if not news:
        # Some systems print today's location on old lines, so an unheard-of one may hold stock.
        unheard = [seen for seen in places if not floor.knows(sku, seen) and not record.has_left(sku, seen)]
        latest = max(places, key=lambda seen: seen.last)
        is_stocked = sku in floor.pick_slot and latest in unheard
        return _Verdict(doubtful=latest.slots if is_stocked else ())

    # A pick at a place that is no slot, such as the dock, does not show that the SKU has moved.
    began = max((seen.first for seen in news if seen.slots and not floor.knows(sku, seen)), default=-math.inf)
    in_use = [seen for seen in news if seen.last >= began]
    pick = min(in_use, key=lambda at: (not at.slots, at.last <= began, -at.picks, natural(at.code)))
    has_left = began > -math.inf and not any(floor.is_home(sku, seen) for seen in in_use)
    home = floor.pick_slot.get(sku, NO_SLOT)
    doubtful = (home,) if has_left and record.is_contradicted(sku, home, pick) else ()
    return _Verdict(pick, tuple(seen for seen in in_use if seen is not pick), has_left, doubtful)


class _Record:
    """What the project has learnt since its last order: moves done, and a full list of locations."""

    def __init__(self, project: Project, export_end: float) -> None:
        self._latest_trusted = export_end + EXPORT_AGE_DAYS if math.isfinite(export_end) else -math.inf
        self._listed = self._trusted(project.stock.listed_on)
        done = [s for listed in project.move_record.lists for s in listed.steps if s.done and not s.clears]
        self._last_move = {step.sku: step for step in done}
        self._sources: dict[str, set[int]] = defaultdict(set)
        for step in done:
            self._sources[step.sku].add(step.source)

    def is_news(self, sku: str, seen: Sighting) -> bool:
        since = self._listed
        if move := self._last_move.get(sku):
            # On the day of a move, its source may still have been picked from.
            since = max(since, self._trusted(move.done) + self.has_left(sku, seen))
        return seen.is_news and seen.last >= since

    def has_left(self, sku: str, seen: Sighting) -> bool:
        return not self._sources[sku].isdisjoint(seen.slots)

    def is_contradicted(self, sku: str, home: int, pick: Sighting) -> bool:
        """Whether the SKU was recorded as moved to `home`, and nothing later shows it leaving."""
        move = self._last_move.get(sku)
        if move is None or move.destination != home:
            return False
        return self.has_left(sku, pick) or pick.last < _time_of(move.done)

    def _trusted(self, day: date | None) -> float:
        return _time_of(day) if _time_of(day) <= self._latest_trusted else -math.inf


class _Floor:
    """The project's stock while it is being changed."""

    def __init__(self, project: Project) -> None:
        self._project, self._table = project, slots_of(project.layout)
        self._holder = holders_of(project.current)
        self.pick_slot = {sku: slot for slot, sku in self._holder.items()}
        self._extra = dict(project.stock.extra_slots)
        self._strays = set(project.stock.strays)
        places: dict[str, list[int | str]] = defaultdict(list)
        for slot, sku in self._extra.items():
            places[sku].append(slot)
        for sku, code in self._strays:
            places[sku].append(code)
        # A SKU whose only stock shares a slot, or lies off the floor, is at home there.
        self._home: dict[str, int | str] = {sku: own[0] for sku, own in places.items() if len(own) == 1}
        self._home.update(self.pick_slot)

    def is_home(self, sku: str, seen: Sighting) -> bool:
        return self._home.get(sku) in (*seen.slots, seen.code)

    def knows(self, sku: str, seen: Sighting) -> bool:
        is_extra = any(self._extra.get(slot) == sku for slot in seen.slots)
        return self.is_home(sku, seen) or is_extra or (sku, seen.code) in self._strays

    def leave_home(self, sku: str, with_all_stock: bool) -> None:
        home = self._home.pop(sku, None)
        if sku in self.pick_slot:
            slot = self.pick_slot.pop(sku)
            del self._holder[slot]
            if not with_all_stock:
                self._note(sku, slot)
        elif with_all_stock and isinstance(home, str):
            self._strays.discard((sku, home))
        elif with_all_stock and isinstance(home, int):
            del self._extra[home]

    def move_in(self, sku: str, seen: Sighting) -> None:
        if not seen.slots:
            self._strays.add((sku, seen.code))
            return
        slot = self._best_of(sku, seen.slots)
        if self._extra.get(slot) == sku:
            del self._extra[slot]
        if other := self._holder.get(slot):
            del self.pick_slot[other]
            self._note(other, slot)
        self._holder[slot], self.pick_slot[sku] = sku, slot

    def add_extra(self, sku: str, shelf: tuple[int, ...], code: str) -> None:
        if not shelf:
            self._strays.add((sku, code))
        elif self.pick_slot.get(sku) not in shelf:
            self._note(sku, self._best_of(sku, shelf))

    def hold_if_free(self, sku: str, shelf: tuple[int, ...]) -> None:
        if shelf and (slot := self._best_of(sku, shelf)) not in self._holder:
            self._extra.setdefault(slot, sku)

    def project(self) -> Project:
        old = self._project.stock
        to_clear = {slot for slot in old.to_clear if self._extra.get(slot) == old.extra_slots[slot]}
        stock = replace(
            old, extra_slots=self._extra, to_clear=frozenset(to_clear), strays=frozenset(self._strays)
        )
        return replace(self._project, current=plan_of(self.pick_slot)).with_stock(stock)

    def _best_of(self, sku: str, shelf: tuple[int, ...]) -> int:
        """The position that holds the SKU already, or else the emptiest."""

        def crowding(slot: int) -> tuple[bool, ...]:
            is_own = self._extra.get(slot) == sku
            return not is_own, slot in self._holder, slot in self._extra, bool(self._table.blocked[slot])

        return min(shelf, key=crowding)

    def _note(self, sku: str, slot: int) -> None:
        if self._extra.setdefault(slot, sku) != sku:
            self._strays.add((sku, self._table.label(slot)))
