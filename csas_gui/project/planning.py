"""What the window and `--project` give a solver: the SKUs that need a slot, as far as there is room."""

from dataclasses import replace

import numpy as np

from csas_gui.project.project import Project
from csas_gui.project.stock_edits import flags_of, names_of
from csas_gui.project.wording import count
from sim import Orders, Plan
from sim.errors import name_some
from sim.slots import slots_of
from solver import Problem, Rules
from solver.placement import unplaceable


def planning_problem(project: Project, rules: Rules | None = None, orders: Orders | None = None) -> Problem:
    """The problem of slotting for `orders`, by default all of the project's.

    Retired SKUs are left out. So are the least valuable ones on a full floor, which `left_out` names.
    """
    orders = project.history.whole if orders is None else orders.for_skus(project.skus)
    problem = project.problem(rules, orders.without(flags_of(project, project.stock.retired)))
    current, blocked = problem.current, slots_of(project.layout).blocked
    # A SKU in a blocked slot needs a new one too. If it is left out, nobody takes its old one.
    housed = current and current.only(~np.append(blocked, False)[current.slots])
    surplus = set(unplaceable(problem if housed == current else replace(problem, current=housed)))
    if not surplus:
        return problem
    dropped = np.array([sku in surplus for sku in problem.skus])
    return replace(
        problem, orders=problem.orders.without(dropped), current=current and current.only(~dropped)
    )


def left_out(project: Project, plan: Plan | Problem) -> tuple[str, ...]:
    """The SKUs that need a slot and get none, most picked first."""
    placed = plan.skus if isinstance(plan, Problem) else np.array(plan.skus, object)[plan.placed]
    picks = project.history.whole.frequency
    wanted = picks > 0 if project.current is None else (picks > 0) | project.current.placed
    missing = wanted & ~flags_of(project, project.stock.retired.union(placed))
    by_name = dict(zip(names_of(project, missing), picks[missing].tolist(), strict=True))
    return tuple(sorted(by_name, key=lambda sku: -by_name[sku]))


def left_out_warning(project: Project, plan: Plan | Problem) -> str | None:
    if not (skus := left_out(project, plan)):
        return None
    cause = f"There is no free slot for {count(len(skus), 'SKU')}: {name_some(skus)}."
    return f"{cause} Retire SKUs that are no longer sold, or add slots."
