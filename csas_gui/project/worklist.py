"""A scenario's move list, and how far the floor has got with it. Nothing here needs Qt.

Printed sheets must stay right while batches are marked as done, although that changes the current plan. So
the scenario's outcome notes where the moved SKUs began, and the list is made from there, which repeats it.
"""

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from csas_gui.project.project import Project
from csas_gui.project.records import from_record, to_record
from csas_gui.project.running import with_current_plan
from csas_gui.project.scenario import Scenario
from sim import InputError, Plan
from sim.derived import derived
from sim.slots import NO_SLOT, slots_of
from solver import MoveList, Progress, move_list

_RECORD_KEY = "moves_done"


@dataclass(frozen=True)
class Worklist:
    moves: MoveList
    done: int = 0
    """The current plan is the one after so many batches."""

    @property
    def remaining(self) -> range:
        return range(self.done, len(self.moves.batches))


@dataclass(frozen=True)
class _Record:
    batches: int
    batch_size: int
    began_in: Mapping[str, str | None]
    """The address that each SKU moved so far had at the start. None for a first placing."""


def obstacle(project: Project, scenario: Scenario | None) -> str | None:
    """Why there is no move list, and what to do about it."""
    if project.current is None:
        return "A move list starts from where things lie today. Import the current locations."
    if scenario is None:
        return "Select a scenario in the main window, or optimize to make one."
    if scenario.plan is None:
        return (
            "The moves appear here once the scenario has run."
            if scenario.ticket
            else "This scenario has no plan yet. Run it."
        )
    return None


def known_worklist(project: Project, scenario: Scenario) -> Worklist | None:
    """The worklist, if it can be had without work."""
    moves = _memo_of(scenario.plan).recall(project) if scenario.plan else None
    if moves is None:
        return None
    record = _record_of(scenario)
    for done in (record.batches if record else 0, 0):
        if 0 <= done <= len(moves.batches) and moves.plan_after(done) == project.current:
            return Worklist(moves, done)
    return None


def worklist_of(
    project: Project,
    scenario: Scenario,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Worklist:
    """Carry on with the list that was begun, or make one from the current plan. This may take seconds."""
    if project.current is None or scenario.plan is None:
        raise InputError(obstacle(project, scenario))
    if known := known_worklist(project, scenario):
        return known
    record = _record_of(scenario)
    if record and (start := _start_of(project, project.current, record)):
        begun = moves_between(project, start, scenario.plan, on_progress, cancel)
        if 0 <= record.batches <= len(begun.batches) and begun.plan_after(record.batches) == project.current:
            _memo_of(scenario.plan).keep(project, begun)
            return Worklist(begun, record.batches)
    moves = moves_between(project, project.current, scenario.plan, on_progress, cancel)
    _memo_of(scenario.plan).keep(project, moves)
    return Worklist(moves)


def moves_between(
    project: Project,
    start: Plan,
    target: Plan,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> MoveList:
    """A move list with the project's orders, batch size and storage classes."""
    return move_list(
        project.layout,
        project.fitted,
        start,
        target,
        project.handling.batch_size,
        classes=project.sku_classes,
        on_progress=on_progress,
        cancel=cancel,
    )


def with_batches_done(project: Project, scenario: Scenario, moves: MoveList, done: int) -> Project:
    """The project once exactly the first `done` batches have been carried out."""
    if scenario.outcome is None:
        raise ValueError("A scenario without a plan has no batches.")
    current, table = moves.plan_after(done), slots_of(project.layout)
    moved = np.flatnonzero(current.slots != moves.start.slots)
    began_in = {
        moves.skus[sku]: None if slot == NO_SLOT else table.address(slot)
        for sku, slot in zip(moved.tolist(), moves.start.slots[moved].tolist(), strict=True)
    }
    details = {**scenario.outcome.details, _RECORD_KEY: to_record(_Record(done, moves.batch_size, began_in))}
    scenario = replace(scenario, outcome=replace(scenario.outcome, details=details))
    return with_current_plan(project.with_scenario(scenario), current, scenario)


class _Memo:
    """The newest list that leads to a plan, and what it was made from."""

    _kept: tuple[tuple[object, ...], MoveList] | None = None

    def keep(self, project: Project, moves: MoveList) -> None:
        self._kept = self._inputs(project), moves

    def recall(self, project: Project) -> MoveList | None:
        kept = self._kept
        return kept[1] if kept and kept[0] == self._inputs(project) else None

    @staticmethod
    def _inputs(project: Project) -> tuple[object, ...]:
        return project.layout, project.fitted, project.sku_classes, project.handling.batch_size


@derived
def _memo_of(target: Plan) -> _Memo:
    return _Memo()


def _record_of(scenario: Scenario) -> _Record | None:
    if scenario.outcome and _RECORD_KEY in scenario.outcome.details:
        with suppress(InputError):
            return from_record(_Record, scenario.outcome.details[_RECORD_KEY], _RECORD_KEY)
    return None


def _start_of(project: Project, current: Plan, record: _Record) -> Plan | None:
    """The plan that the begun list started from, unless the project has changed too much since."""
    if record.batch_size != project.handling.batch_size:
        return None
    table, slots = slots_of(project.layout), current.slots.copy()
    for index, sku in enumerate(current.skus):
        if sku in record.began_in:
            found = table.find(record.began_in[sku] or "")
            slots[index] = found[0] if found else NO_SLOT
    with suppress(InputError):
        return Plan(current.skus, slots)
    return None
