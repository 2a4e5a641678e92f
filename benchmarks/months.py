"""Slotting month by month, each plan made from the past alone: python -m benchmarks.months CASES"""

import argparse
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.cases import load_case
from csas_gui.project.figures import expected_of
from csas_gui.project.planning import planning_problem
from csas_gui.project.project import History, Project
from csas_gui.project.running import run_scenario
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import percent
from sim import Orders, Plan
from sim.arrays import Floats
from sim.routing.tours import reach_of
from solver import Distance, Rules, Stop
from solver.placement import CLOSED, placement_of

BUDGETS = (50, 200)
FIRST_MONTHS = 3
"""The history that the first plan is made from."""
FREQUENCY_DAYS = 90
"""The frequency rule counts the picks of so many days, so that it too follows the seasons."""


@dataclass(frozen=True)
class Month:
    """Metres are those of the month's orders."""

    expected: float | None
    before: float
    """Without this month's moves."""
    after: float

    @property
    def achieved(self) -> float:
        return 1 - self.after / self.before


def by_frequency(project: Project, budget: int) -> Plan:
    """The swaps that bring the most picks nearer to the depot for each move, within the same rules."""
    problem = planning_problem(project)
    orders, current = problem.orders, problem.current
    assert current is not None
    assert orders.days is not None
    latest = orders.take(np.flatnonzero(orders.days > orders.days.max() - FREQUENCY_DAYS))
    group, reach = placement_of(problem).slot_group, reach_of(project.layout)
    holder = current.occupants(len(reach))
    picks = np.append(latest.frequency, 0)[holder]
    groups = [np.flatnonzero(group == each) for each in np.unique(group[group != CLOSED])]

    def gains(slots: np.ndarray) -> Floats:
        moves = np.add.outer(holder[slots] >= 0, (holder[slots] >= 0).astype(int))
        gain = np.subtract.outer(picks[slots], picks[slots]) * np.subtract.outer(reach[slots], reach[slots])
        return np.asarray(gain / moves.clip(1))

    tables, plan = [gains(slots) for slots in groups], current
    while (table := max(tables, key=np.max)).max() > 0:
        pair = np.array(np.unravel_index(table.argmax(), table.shape))
        far, near = groups[next(index for index, each in enumerate(tables) if each is table)][pair]
        sku, slot = (holder[far], near) if holder[far] >= 0 else (holder[near], far)
        if (swapped := plan.with_sku_at(sku, slot)).moved_from(current).sum() > budget:
            break
        plan, table[pair, :], table[:, pair] = swapped, 0, 0
    return plan


def replay(case: Project, months: list[tuple[int, int]], budget: int, seconds: float | None) -> list[Month]:
    """With the search, or without `seconds` with the frequency rule."""
    orders, results = case.history.whole, []
    project = replace(case, history=History.empty())
    for start, end in months:
        project = replace(project, history=project.history.grown_to(orders.take(np.arange(start))))
        if seconds is None:
            plan, expected = by_frequency(project, budget), None
        else:
            scenario = run_scenario(project, Scenario("", Distance(), Rules(max_moves=budget), Stop(seconds)))
            forecast = expected_of(project.with_scenario(scenario), scenario)
            assert scenario.plan is not None
            plan, expected = scenario.plan, forecast.share if forecast else None
        assert project.current is not None
        assert plan.moved_from(project.current).sum() <= budget
        month = orders.take(np.arange(start, end))
        results.append(
            Month(expected, *(project.walk(month, each).total for each in (project.current, plan)))
        )
        project = project.with_current(plan)
    return results


def months_of(orders: Orders) -> dict[str, tuple[int, int]]:
    """Where each calendar month's orders begin and end."""
    assert orders.days is not None, "The case needs dates."
    names, starts = np.unique(orders.days.astype("datetime64[M]"), return_index=True)
    return dict(zip(map(str, names), pairwise([*starts.tolist(), len(orders)]), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--case", default="wholesale-full")
    parser.add_argument("--seconds", type=float, default=6, help="for each plan (6)")
    parser.add_argument("--months", type=int, help="replay only so many")
    options = parser.parse_args()
    case = load_case(options.cases / options.case)
    orders = case.history.whole
    months = dict(list(months_of(orders).items())[FIRST_MONTHS:][: options.months])
    spans = list(months.values())
    assert case.current is not None
    unmoved = [case.walk(orders.take(np.arange(*span)), case.current).total for span in spans]

    totals = [f"| 0 | {sum(unmoved) / 1000:,.0f} km | | | | |"]
    for budget in BUDGETS:
        search, rule = (replay(case, spans, budget, seconds) for seconds in (options.seconds, None))
        print(f"\n{budget} moves a month\n")
        print("| Month | Expected of its moves | Achieved | Saving against no moves | The frequency rule's |")
        print("|---|" + "---:|" * 4)
        for name, ours, theirs, still in zip(months, search, rule, unmoved, strict=True):
            shares = ours.expected, ours.achieved, 1 - ours.after / still, 1 - theirs.after / still
            print(f"| {name} | {' | '.join(map(percent, shares))} |", flush=True)
        walked = [sum(month.after for month in each) for each in (search, rule)]
        savings = [1 - metres / sum(unmoved) for metres in walked]
        means = np.mean([(month.expected or 0, month.achieved) for month in search], axis=0).tolist()
        totals.append(
            f"| {budget} | {walked[0] / 1000:,.0f} km | {' | '.join(map(percent, savings + means))} |"
        )
    print(f"\nAll {len(months)} months\n")
    print("| Moves a month | Walked | Saving | The frequency rule's | Expected, mean | Achieved, mean |")
    print("|---:|" + "---:|" * 5)
    print("\n".join(totals))


if __name__ == "__main__":
    main()
