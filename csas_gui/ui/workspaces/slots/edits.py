"""The workspace's edits other than moves. Each is one undo step, and returns what to tell the planner."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from csas_gui.project import wording
from csas_gui.project.basis import basis_of, is_stale
from csas_gui.project.by_hand import ByHand
from csas_gui.project.running import usual_stop, with_plan
from csas_gui.project.scenario import Scenario
from csas_gui.ui.document.document import Document
from csas_gui.ui.workspaces.slots.shown import Shown
from sim import Plan
from sim.errors import name_some
from sim.slots import NO_SLOT
from solver import Distance
from solver.exact.method import Exact
from solver.placement import SlotRules


def pin(document: Document, shown: Shown, skus: Sequence[int]) -> str:
    """Hold SKUs where the shown plan has them. One that lies where it may not is left out."""
    pins = shown.project.pinned.slots.copy()
    holders = shown.project.pinned.occupants(len(shown.slots))
    skus = [sku for sku in skus if not shown.pinned[sku]]
    refused = {}
    for sku in skus:
        slot = shown.slot_of(sku)
        if shown.retired[sku]:
            refused[sku] = "it is retired"
        elif slot == NO_SLOT:
            refused[sku] = "it has no slot"
        elif holders[slot] >= 0:
            refused[sku] = f"{shown.code(holders[slot])} is pinned to {shown.place(sku)}"
        elif objection := shown.slot_rules.objection(shown.code(sku), slot):
            refused[sku] = objection
        else:
            pins[sku] = slot
    _set_pins(document, "Pin SKUs", Plan(shown.plan.skus, pins), outcome_holds=True)

    said = [f"Pinned {wording.count(len(skus) - len(refused), 'SKU')}."] if len(refused) < len(skus) else []
    for sku, reason in list(refused.items())[:1]:
        others = f" Nor can {len(refused) - 1:,} more." if len(refused) > 1 else ""
        said.append(f"{shown.code(sku)} cannot be pinned: {reason}.{others}")
    return " ".join(said)


def unpin(document: Document, shown: Shown, skus: Sequence[int]) -> str:
    freed = np.isin(np.arange(len(shown.plan.skus)), skus) & shown.pinned
    by_hand = document.scenario is not None and isinstance(document.scenario.method, ByHand)
    _set_pins(document, "Unpin SKUs", document.project.pinned.only(~freed), outcome_holds=by_hand)
    return f"Unpinned {wording.count(int(freed.sum()), 'SKU')}."


def set_storage_class(document: Document, shown: Shown, skus: Sequence[int], name: str) -> str:
    classes = {**shown.project.sku_classes, **{shown.code(sku): name for sku in skus}}
    classes = {sku: given for sku, given in classes.items() if given}
    document.edit("Set storage class", replace(document.project, sku_classes=classes))
    by_class = SlotRules(shown.project.layout, classes)
    misplaced = [
        shown.code(sku)
        for sku in skus
        if shown.slot_of(sku) != NO_SLOT and by_class.objection(shown.code(sku), shown.slot_of(sku))
    ]
    said = f"Set {wording.count(len(skus), 'SKU')} to {name or 'ordinary'}."
    return f"{said} Now in the wrong kind of slot: {name_some(misplaced)}." if misplaced else said


def keep_blocks(document: Document, shown: Shown, keep: bool) -> str:
    """Change the shown scenario's rule. The baseline has none, so it starts a scenario by hand."""
    project, rules = document.project, replace(shown.rules, keep_blocks=keep)
    scenario = replace(document.scenario or Scenario(project.free_name("My changes"), ByHand()), rules=rules)
    if isinstance(scenario.method, ByHand):
        scenario = with_plan(project, scenario, shown.plan)
    document.add_scenario("Keep blocks" if keep else "Ignore blocks", scenario)
    return f"In {scenario.name}, SKUs {'stay in their block' if keep else 'may move to any block'}."


def optimize_rest(document: Document, shown: Shown) -> str:
    pins = int(shown.pinned.sum())
    name = f"Optimized around {wording.count(pins, 'pin')}" if pins else "Optimized"
    scenario = Scenario(
        document.project.free_name(name), Distance(), shown.rules, usual_stop(document.project)
    )
    document.run("Optimize the rest", [scenario])
    return f"Optimizing, with {wording.count(pins, 'SKU')} pinned."


def solve_exactly(document: Document, shown: Shown, method: Exact, subject: str) -> str:
    """Run on a copy of the shown plan, so that the scenario that it came from stays as it is."""
    project, rules = document.project, replace(shown.rules, balance=None)
    scenario = Scenario(project.free_name(f"Exact: {subject}"), method, rules)
    document.run("Solve exactly", [with_plan(project, scenario, shown.plan)])
    return f"Solving {subject} exactly" + ("." if rules == shown.rules else ", without balancing workloads.")


def _set_pins(document: Document, verb: str, pins: Plan, *, outcome_holds: bool) -> None:
    """Pins make scenarios stale, but not the shown one if they leave its plan as good as it was."""
    project, scenario = replace(document.project, pinned=pins), document.scenario
    if outcome_holds and scenario and scenario.outcome and not is_stale(document.project, scenario):
        outcome = replace(scenario.outcome, basis=basis_of(project, scenario))
        project = project.with_scenario(replace(scenario, outcome=outcome))
    document.edit(verb, project)
