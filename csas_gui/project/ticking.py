"""Entering moves in the record: as printed, as marked done, or as new locations show them."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date
from types import MappingProxyType

from csas_gui.project.basis import is_stale
from csas_gui.project.move_check import check_plan
from csas_gui.project.move_record import ListedStep, Worklist
from csas_gui.project.old_progress import without_old_progress
from csas_gui.project.project import Project
from csas_gui.project.racks import Racks
from csas_gui.project.running import as_fresh, with_current_plan
from csas_gui.project.scenario import Scenario
from csas_gui.project.slotting import plan_of, slotting_of
from csas_gui.project.worklist import stored_worklist, unordered_worklist
from sim import InputError
from sim.slots import slots_of
from solver.moves import STAGING

_NO_DAYS: Mapping[str, tuple[date, date]] = MappingProxyType({})


def with_list_issued(project: Project, worklist: Worklist) -> Project:
    """Keep a list that has gone to the floor, so that its steps and numbers stay as printed."""
    if scenario := project.scenario(worklist.scenario_id):
        project = project.with_scenario(without_old_progress(scenario))
    return replace(project, move_record=project.move_record.with_list(worklist))


def with_list_closed(project: Project, scenario: Scenario) -> Project:
    """The scenario's next list starts from today's slotting. What was done stays in the record."""
    scenario = without_old_progress(scenario)
    if scenario.outcome and scenario.outcome.began_from:  # The saving to expect is now that of what is left.
        scenario = replace(scenario, outcome=replace(scenario.outcome, began_from=None))
    project = project.with_scenario(scenario)
    return replace(project, move_record=project.move_record.closing(scenario.id))


def with_batches_done(project: Project, worklist: Worklist, batches: int, day: date | None = None) -> Project:
    """The first `batches` have been carried out, by default today."""
    steps = [index for index in range(worklist.batch_starts[batches]) if not worklist.steps[index].done]
    racks = Racks(project)
    for step in (worklist.steps[index] for index in steps):
        if reason := racks.carry_out(step):
            raise InputError(f"The step for SKU {step.sku} cannot have been done as listed: {reason}.")
    return _entered(project, racks, worklist.with_done(steps, day or date.today()))


def with_batches_open(project: Project, worklist: Worklist, first: int) -> Project:
    """Take back the marks from the batch `first` on, which is counted from 0."""
    later = range(worklist.batch_starts[first], len(worklist.steps))
    racks = Racks(project)
    for step in reversed(worklist.steps[later.start :]):
        if step.done and (reason := racks.take_back(step)):
            raise InputError(f"The step for SKU {step.sku} cannot be taken back: {reason}.")
    return _entered(project, racks, worklist.with_done(later, None))


def with_round_dated(project: Project, worklist: Worklist, day: date) -> Project:
    """Correct the day on which a round's moves were done."""
    done = [index for index, step in enumerate(worklist.steps) if step.done]
    return with_list_issued(project, worklist.with_done(done, day))


def with_plan_adopted(project: Project, scenario: Scenario, day: date | None = None) -> Project:
    """All of a scenario's moves have been made. Raises an InputError if they cannot have been."""
    if scenario.plan is None:
        raise ValueError("A scenario without a plan cannot become today's.")
    check_plan(project, scenario.plan)
    if project.current is None:
        return with_current_plan(project, scenario.plan, scenario)
    worklist = stored_worklist(project, scenario) or unordered_worklist(project, scenario)
    steps = [index for index, step in enumerate(worklist.steps) if not step.done]
    slotting = slotting_of(project.current) | slotting_of(scenario.plan)
    cleared = {worklist.steps[index].source for index in steps if worklist.steps[index].clears}
    after = project.with_current(plan_of(slotting))
    after = after.with_stock(after.stock.without_extra(cleared & after.stock.to_clear))
    after = _keeping_fresh(project, after, scenario)
    return with_list_issued(after, worklist.with_done(steps, day or date.today())) if steps else after


def with_moves_shown(
    project: Project,
    located: Mapping[str, int],
    seen_on: Mapping[str, tuple[date, date]] = _NO_DAYS,
    day: date | None = None,
) -> tuple[Project, tuple[ListedStep, ...]]:
    """Tick off the listed steps that new locations show to be done, and return those.

    `located` has the pick slot of each SKU that the new files name, and `seen_on` the first and last day on
    which it was picked there. A SKU in its new slot also shows that the one before it has left, unless that
    was still picked there after this one's first day.
    """
    ticked: list[ListedStep] = []
    for worklist in reversed(project.move_record.lists):
        steps, racks = _steps_shown(project, worklist, located, seen_on)
        if steps:
            project = _entered(project, racks, worklist.with_done(steps, day or date.today()))
            ticked += [worklist.steps[index] for index in sorted(steps)]
    return project, tuple(ticked)


def _steps_shown(
    project: Project, worklist: Worklist, located: Mapping[str, int], seen_on: Mapping[str, tuple[date, date]]
) -> tuple[set[int], Racks]:
    steps, label = worklist.steps, slots_of(project.layout).label
    needs, racks = _needs(steps), Racks(project)

    def lies_in(sku: str, slot: int) -> bool:
        """By label, since a location code may name a whole shelf."""
        return slot >= 0 and sku in located and label(located[sku]) == label(slot)

    arrived = [
        index
        for index, step in enumerate(steps)
        if not step.done and lies_in(step.sku, step.destination) and not lies_in(step.sku, step.source)
    ]
    under_way = {steps[index].sku for index in arrived}

    def allows(step: ListedStep, witness: str) -> bool:
        if step.clears or step.sku not in located or step.sku in under_way:
            return True
        dated = step.sku in seen_on and witness in seen_on
        return lies_in(step.sku, step.destination) or (dated and seen_on[step.sku][1] <= seen_on[witness][0])

    done = {index for index, step in enumerate(steps) if step.done}
    shown: set[int] = set()
    for index in arrived:
        group = _with_needs(index, needs, done)
        is_credible = all(allows(steps[other], steps[index].sku) for other in group)
        if is_credible and racks.carry_out_all(steps[other] for other in sorted(group)):
            shown |= group
            done |= group
    return shown, racks


def _needs(steps: tuple[ListedStep, ...]) -> list[list[int]]:
    """For each step, the steps that must be done if it is."""
    needs: list[list[int]] = [[] for _ in steps]
    last_of: dict[str, int] = {}
    freed_by: dict[int, list[int]] = {}
    for index, step in enumerate(steps):
        if step.destination >= 0:
            needs[index] += freed_by.pop(step.destination, [])
        freed_by.setdefault(step.source, []).append(index)
        if step.clears:
            continue
        if step.sku in last_of:
            needs[index].append(last_of[step.sku])
            if step.source == STAGING:  # Nobody leaves a SKU on the cart.
                needs[last_of[step.sku]].append(index)
        last_of[step.sku] = index
    return needs


def _with_needs(index: int, needs: list[list[int]], done: Collection[int]) -> set[int]:
    found: set[int] = set()
    waiting = [index]
    while waiting:
        if (step := waiting.pop()) not in found and step not in done:
            found.add(step)
            waiting += needs[step]
    return found


def _entered(project: Project, racks: Racks, worklist: Worklist) -> Project:
    after = _keeping_fresh(project, racks.put_into(project), project.scenario(worklist.scenario_id))
    return with_list_issued(after, worklist)


def _keeping_fresh(before: Project, after: Project, towards: Scenario | None) -> Project:
    """Moves that were made towards a scenario's plan do not make it stale."""
    if towards is None or after.current is None:
        return after
    kept = with_current_plan(before, after.current, towards).scenario(towards.id)
    return after if kept is None or is_stale(before, towards) else after.with_scenario(as_fresh(after, kept))
