"""The method of a scenario whose plan the planner made, and the check that such a plan needs."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from csas_gui.project.project import Project
from csas_gui.project.scenario import Scenario
from sim import Plan
from sim.shelves import Capacities
from sim.slots import slots_of
from solver import Problem
from solver.baselines import Immediate
from solver.placement import SlotRules, mended
from solver.run import Run, Solution


@dataclass(frozen=True)
class ByHand(Immediate):
    """Running it changes only what breaks a rule, and places the SKUs that have no slot."""

    kind: ClassVar[str] = "by-hand"

    def run(self, problem: Problem, run: Run) -> Solution:
        return Solution(Plan(problem.skus, mended(problem, run.start or problem.current, any_block=True)))


def is_by_hand(scenario: Scenario) -> bool:
    """Whether the planner made its plan, or changed it."""
    return isinstance(scenario.method, ByHand) or (scenario.outcome is not None and scenario.outcome.edited)


def broken_rule(project: Project, plan: Plan) -> str | None:
    """A rule that a plan breaks, in a sentence. One by hand inherits any fault of the plan it began as."""
    table, (pinned, occupied) = slots_of(project.layout), project.pins_and_occupied()
    for sku in np.flatnonzero(pinned.placed & (pinned.slots != plan.slots)):
        return f"SKU {project.skus[sku]} is pinned to {table.label(pinned.slots[sku])}, but lies elsewhere."
    skus = np.flatnonzero(plan.placed)
    slots = plan.slots[skus]
    suspect = table.blocked[slots] | np.isin(slots, [*occupied, *table.storage_class])
    suspect |= ~Capacities.of(project.layout, project.skus, project.sku_sizes).fits(skus, slots)
    suspect |= np.array([project.skus[sku] in project.sku_classes for sku in skus.tolist()], bool)
    rules = SlotRules(project.layout, project.sku_classes, project.sku_sizes, occupied)
    for sku, slot in zip(skus[suspect].tolist(), slots[suspect].tolist(), strict=True):
        if objection := rules.objection(project.skus[sku], slot):
            return f"SKU {project.skus[sku]} cannot lie where it does: {objection}."
    return None
