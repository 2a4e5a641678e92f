"""The search against time under other ways of picking: python -m benchmarks.search_picking CASES

Plans are made from the fitted orders with default settings, and judged on the recent ones.
"""

import argparse
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.cases import load_case
from benchmarks.memory import in_own_process, peak_gigabytes
from csas_gui.project.project import Project
from sim import Picking, Plan
from solver import Distance, Stop, solve
from solver.baselines import WITHIN_AISLE, slot_orders
from solver.placement import placement_of
from solver.run import available_cores
from solver.search.costs.forecast import as_they_were
from solver.search.costs.recency import weights_by_age

SECONDS = (1, 3, 10, 30)


@dataclass(frozen=True)
class Case:
    name: str
    picking: Picking
    reference: float | None
    """From the cases' README: metres on the recent orders, or with shelves seconds of labour."""
    floor: str = "open.json"

    def load(self, cases: Path) -> Project:
        return replace(load_case(cases / self.name, self.floor), picking=self.picking)

    @property
    def columns(self) -> list[str]:
        return [self.name, self.picking.routing, str(self.picking.cart_orders or 1)]


CASES = (
    Case("warehouse-full", Picking("s-shape", 12), 477_997),
    Case("warehouse-full", Picking("sequence", 12), 405_440),
    Case("wholesale-full", Picking("s-shape"), 1_301_741),
    Case("wholesale-full", Picking("shortest"), 1_081_642),
    Case("wholesale-800", Picking("largest-gap"), 726_365),
    Case("wholesale-800", Picking("shortest"), 655_132),
    Case("warehouse-sized", Picking(), 1_214_605, "layout.json"),
)
LARGE = Case("retail-full", Picking("shortest", 8), None)
LARGE_SECONDS = 60


def on_recent(project: Project, plan: Plan) -> float:
    """Metres, or with shelves seconds of labour."""
    problem = project.problem()
    trips = problem.walk(plan, project.recent)
    return problem.labour(trips).seconds if problem.minimizes_labour else trips.total


def textbook(project: Project, half_life: float | None) -> Plan:
    """Within-aisle storage, with the weights that the search chose."""
    problem = project.problem()
    weighting = replace(as_they_were(problem), weights=weights_by_age(problem.orders, half_life))
    slots = placement_of(problem).fill(weighting.fastest_first, slot_orders(problem)[WITHIN_AISLE])
    return Plan(problem.skus, slots)


def against_time(cases: Path, case: Case, limits: list[float], seed: int) -> list[str]:
    project = case.load(cases)
    problem = project.problem()
    results = [solve(problem, Distance(), Stop(seconds=seconds), seed=seed) for seconds in limits]
    rule = on_recent(project, textbook(project, results[-1].details["half_life"]))
    found, unit = (
        [on_recent(project, result.plan) for result in results],
        "s" if problem.minimizes_labour else "m",
    )
    misfits = len(problem.labour(problem.walk(results[-1].plan)).misfits)
    return [
        *case.columns,
        f"{rule:,.0f} {unit}",
        *(f"{each / rule - 1:+.1%}" for each in found),
        f"{found[-1]:,.0f} {unit} in {results[-1].seconds:.1f} s"
        + f", {misfits} misfits" * problem.minimizes_labour,
        f"{found[-1] / case.reference - 1:+.1%}" if case.reference else "",
    ]


def large(cases: Path, seed: int) -> str:
    *_, rule, gain, found, _ = against_time(cases, LARGE, [LARGE_SECONDS], seed)
    case = f"{', '.join(LARGE.columns)} orders a cart"
    return f"{case}: {found}, {gain} against the textbook rule's {rule}, in {peak_gigabytes():.2f} GB."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--seconds", nargs="+", type=float, default=list(SECONDS))
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", choices=("table", "large"))
    arguments = parser.parse_args()
    print(f"On {available_cores()} cores. The times' percentages compare with the textbook rule.\n")
    if arguments.only != "table":  # First, since a new process starts with its parent's peak memory.
        print(in_own_process(large, arguments.cases, arguments.seed), end="\n\n", flush=True)
    if arguments.only != "large":
        times = [f"{seconds:g} s" for seconds in arguments.seconds]
        headings = [
            "Case",
            "Routing",
            "Orders a cart",
            "Textbook rule",
            *times,
            "Last plan",
            "Against reference",
        ]
        print(f"| {' | '.join(headings)} |\n|---|---|" + "---:|" * (len(headings) - 2))
        for case in CASES:
            row = against_time(arguments.cases, case, arguments.seconds, arguments.seed)
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
