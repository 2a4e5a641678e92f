"""A scenario's move list: the one in the record if it has gone to the floor, or else a new one."""

import threading
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from csas_gui.project.basis import is_stale
from csas_gui.project.move_record import ListedBatch, ListedStep, Worklist
from csas_gui.project.old_progress import old_start
from csas_gui.project.payback import forecast_for
from csas_gui.project.project import Project
from csas_gui.project.racks import Racks
from csas_gui.project.scenario import Scenario
from csas_gui.project.slotting import plan_of, slotting_of
from sim import InputError, Plan
from sim.derived import derived
from sim.slots import NO_SLOT, slots_of
from solver import MoveList, Progress, move_list
from solver.moves import CLEARED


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


def stored_worklist(project: Project, scenario: Scenario) -> Worklist | None:
    """The list in the record that leads to the scenario's plan."""
    kept = (each for each in project.move_record.lists if each.scenario_id == scenario.id and not each.closed)
    worklist, planned = next(kept, None), slotting_of(scenario.plan).items()
    if worklist is None or scenario.plan is None:
        return None
    if is_stale(project, scenario):
        return worklist if planned <= worklist.slotting().items() else None
    # A new run can find the old plan again, although the stock has changed and needs other steps.
    racks = Racks(project)
    if not racks.carry_out_all(step for step in worklist.steps if not step.done):
        return None
    return worklist if planned <= slotting_of(racks.plan).items() and not racks.left_to_clear else None


def known_worklist(project: Project, scenario: Scenario) -> Worklist | None:
    """The worklist, if it can be had without work."""
    if scenario.plan is None:
        return None
    kept = _memo_of(scenario.plan).kept
    fresh = kept[1] if kept and kept[0] == inputs_of(project, scenario) else None
    return stored_worklist(project, scenario) or fresh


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
    between = partial(_moves_between, project, scenario, on_progress=on_progress, cancel=cancel)
    if start := old_start(project, scenario):
        worklist = _carried_over(project, scenario, start, between)
    else:
        moves = between(project.current, scenario.plan)
        batches = _shared_slots_cleared(project) + _listed(moves)
        worklist = _new_worklist(project, scenario, project.current, batches, moves.distance)
    _memo_of(scenario.plan).kept = inputs_of(project, scenario), worklist
    return worklist


def unordered_worklist(project: Project, scenario: Scenario) -> Worklist:
    """The moves of a plan that was carried out without a list. It is for the record only."""
    today, to_clear = slotting_of(project.current), sorted(project.stock.to_clear)
    steps = [ListedStep(project.stock.extra_slots[slot], slot, CLEARED) for slot in to_clear]
    steps += [
        ListedStep(sku, today.get(sku, NO_SLOT), slot)
        for sku, slot in slotting_of(scenario.plan).items()
        if today.get(sku) != slot
    ]
    worklist = _new_worklist(project, scenario, plan_of(today), (ListedBatch(tuple(steps)),), 0.0)
    return replace(worklist, closed=True)


def inputs_of(project: Project, scenario: Scenario) -> tuple[object, ...]:
    """All that a new list depends on, so that other edits neither restart nor repeat the work."""
    floor = project.layout, project.current, project.stock, project.sku_classes, project.sku_sizes
    work = project.history, project.picking, project.shift, project.handling.batch_size
    return *floor, *work, scenario.id, scenario.name, scenario.outcome


def _moves_between(
    project: Project,
    scenario: Scenario,
    start: Plan,
    target: Plan,
    on_progress: Callable[[Progress], None] | None,
    cancel: threading.Event | None,
) -> MoveList:
    stock = project.stock
    every_order = scenario.outcome is not None and scenario.outcome.every_order
    return move_list(
        project.layout,
        project.history.whole if every_order else project.fitted,
        start,
        target,
        project.handling.batch_size,
        classes=project.sku_classes,
        picking=project.picking,
        shift=project.shift,
        sizes=project.sku_sizes,
        occupied=stock.occupied.union(*(slots_of(project.layout).find(code) for _, code in stock.strays)),
        to_clear={slot: stock.extra_slots[slot] for slot in stock.to_clear.difference(start.slots.tolist())},
        by_labour=scenario.rules.objective != "walking",
        on_progress=on_progress,
        cancel=cancel,
    )


def _shared_slots_cleared(project: Project) -> tuple[ListedBatch, ...]:
    """A first batch that takes freed stock out of other SKUs' pick slots, if there is any."""
    shared = sorted(project.stock.to_clear.intersection(project.stock.conflicts(project.current)))
    steps = tuple(ListedStep(project.stock.extra_slots[slot], slot, CLEARED) for slot in shared)
    return (ListedBatch(steps),) if steps else ()


def _listed(moves: MoveList) -> tuple[ListedBatch, ...]:
    return tuple(
        ListedBatch(
            tuple(ListedStep(moves.skus[s.sku], s.source, s.destination, s.temporary) for s in batch.steps),
            batch.saving,
            batch.seconds,
        )
        for batch in moves.batches
    )


def _new_worklist(
    project: Project, scenario: Scenario, start: Plan, batches: tuple[ListedBatch, ...], distance: float
) -> Worklist:
    orders = project.history.whole
    return Worklist(
        scenario.id,
        scenario.name,
        date.today(),
        slotting_of(start),
        batches,
        project.handling.batch_size,
        distance,
        forecast_for(project, scenario, start),
        last_order=orders.ids[-1] if len(orders) else "",
        last_order_day=orders.days.max().item() if orders.days is not None and len(orders) else None,
    )


class _Memo:
    kept: tuple[tuple[object, ...], Worklist] | None = None
    """What the newest list to a plan was made from, and that list."""


@derived
def _memo_of(target: Plan) -> _Memo:
    return _Memo()


def _carried_over(
    project: Project, scenario: Scenario, start: Plan, between: Callable[[Plan, Plan], MoveList]
) -> Worklist:
    """The list of format 1 once more; or, if it no longer passes through today's plan, one that does."""
    assert project.current is not None
    assert scenario.plan is not None
    moves = between(start, scenario.plan)
    batches = _listed(moves)
    done = next((n for n in range(len(batches) + 1) if moves.plan_after(n) == project.current), None)
    if done is None:
        batches = _listed(between(start, project.current))
        done = len(batches)
        batches += _listed(between(project.current, scenario.plan))
    worklist = _new_worklist(project, scenario, start, batches, moves.distance)
    return worklist.with_done(range(worklist.batch_starts[done]), date.today())
