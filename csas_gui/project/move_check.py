"""The one check in front of every way out: nothing goes to the floor that it cannot carry out.

A list or plan that breaks a rule is refused. One that is merely out of date gets a warning, which the
writer must put on every page and row.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from csas_gui.project.assumed import saving_withheld
from csas_gui.project.basis import is_stale
from csas_gui.project.move_record import ListedStep, Worklist
from csas_gui.project.project import Project
from csas_gui.project.racks import Racks
from csas_gui.project.slotting import slotting_of
from csas_gui.project.wording import count, percent
from sim import InputError, Plan
from sim.slots import slots_of
from solver.placement import SlotRules

STALE = "Out of date: the project has changed since this plan was made."
GUESSED_DEPOT = "The depot's place is a guess. If it is elsewhere, this plan may add walking."
REMEDY = "Run the scenario again."


@dataclass(frozen=True)
class StepFault:
    batch: int
    step: int
    """Both are counted from 0."""
    sku: str
    reason: str

    def __str__(self) -> str:
        return f"Batch {self.batch + 1:,}, step {self.step + 1:,} (SKU {self.sku}): {self.reason}."


def check_list(project: Project, worklist: Worklist) -> str | None:
    """Raise an InputError if the steps that are left cannot be done. Return the warning that they need."""
    if fault := first_fault(project, worklist):
        raise InputError(f"This move list cannot be carried out. {fault} {REMEDY}")
    if not is_list_stale(project, worklist):
        return _depot_warning(project)
    racks = Racks(project)
    racks.carry_out_all(step for step in worklist.steps if not step.done)
    return _stale_warning(project, racks.plan)


def check_plan(project: Project, plan: Plan) -> str | None:
    """Like `check_list`, for a plan that leaves without its steps."""
    if fault := plan_fault(project, plan):
        raise InputError(f"{fault} {REMEDY}")
    plan = plan.for_skus(project.skus)
    sources = [scenario for scenario in project.scenarios if scenario.plan == plan]
    if plan != project.current and sources and all(is_stale(project, scenario) for scenario in sources):
        return _stale_warning(project, plan)
    return None if plan == project.current else _depot_warning(project)


def first_fault(project: Project, worklist: Worklist) -> StepFault | None:
    """Play the steps that are left against today's stock and rules."""
    racks, rules = Racks(project), _Rules(project)
    for batch in worklist.remaining:
        for place, step in enumerate(worklist.batches[batch].steps):
            if not step.done and (reason := rules.against_step(step) or racks.carry_out(step)):
                return StepFault(batch, place, step.sku, reason)
    return None


def plan_fault(project: Project, plan: Plan) -> str | None:
    if not (faults := list(_plan_faults(project, plan))):
        return None
    others = f" That is the first of {count(len(faults), 'fault')}." if len(faults) > 1 else ""
    return f"This plan cannot be carried out. {faults[0]}{others}"


def is_list_stale(project: Project, worklist: Worklist) -> bool:
    scenario = project.scenario(worklist.scenario_id)
    return scenario is None or is_stale(project, scenario)


class _Rules:
    """Why a SKU may not go to a slot, even an empty one."""

    def __init__(self, project: Project) -> None:
        self._project, self._table = project, slots_of(project.layout)
        self._slot_rules = SlotRules(project.layout, project.sku_classes, project.sku_sizes)
        self._pins = slotting_of(project.pinned)
        self._pinned_in = {slot: sku for sku, slot in self._pins.items()}

    def against_step(self, step: ListedStep) -> str | None:
        if step.clears:
            kept = step.source in self._project.stock.occupied
            return f"its stock in {self._table.label(step.source)} is to stay" if kept else None
        if step.source == self._pins.get(step.sku):
            return f"it is pinned to {self._table.label(step.source)}"
        return self.against(step.sku, step.destination, step.temporary) if step.destination >= 0 else None

    def against(self, sku: str, slot: int, temporary: bool = False) -> str | None:
        project, label = self._project, self._table.label
        if sku in project.stock.retired:
            return "it is retired"
        if not temporary and self._pins.get(sku, slot) != slot:
            return f"it is pinned to {label(self._pins[sku])}"
        if not temporary and self._pinned_in.get(slot, sku) != sku:
            return f"SKU {self._pinned_in[slot]} is pinned to {label(slot)}"
        return self._slot_rules.objection(sku, slot)


def _plan_faults(project: Project, plan: Plan) -> Iterator[str]:
    """A SKU that stays where it is asks nothing of the floor, and is no fault."""
    table, rules, stock = slots_of(project.layout), _Rules(project), project.stock
    today, planned = slotting_of(project.current), slotting_of(plan)
    staying = {slot: sku for sku, slot in today.items() if sku not in planned}
    staying |= {slot: stock.extra_slots[slot] for slot in stock.occupied}
    staying |= {slot: sku for sku, code in stock.strays for slot in table.find(code)}
    for sku, slot in planned.items():
        if slot == today.get(sku):
            continue
        holder = staying.get(slot)
        held = "its own extra stock lies there" if holder == sku else f"it holds SKU {holder}"
        reason = held if holder else rules.against(sku, slot)
        if reason:
            yield f"SKU {sku} cannot go to {table.label(slot)}: {reason}."


def _depot_warning(project: Project) -> str | None:
    return GUESSED_DEPOT if saving_withheld(project) else None


def _stale_warning(project: Project, plan: Plan) -> str:
    if project.current is None or saving_withheld(project) or not project.history.whole.lines:
        return STALE
    saving = project.compare(project.history.whole, project.current, plan).saving
    return f"{STALE} It now walks {percent(-saving)} more than today." if saving and saving < 0 else STALE
