"""Each method's walking against the time that it is given: python -m benchmarks.quality CASES"""

import argparse
from pathlib import Path

from benchmarks.cases import CASES, load_case
from sim import InputError, Plan, walk
from solver import Distance, Frequency, Problem, Stop, preset, solve
from solver.exact.model import SlottingModel, TooLarge
from solver.exact.scope import scope_of
from solver.milp import minimize
from solver.placement import mended, placement_of
from solver.run import Method

SECONDS = (1, 3, 10)
SMALL_CASES = ("small/guo-o50-a2-v1", "small/guo-o200-a4-v1")
"""Small enough for the PuLP model."""


def model_alone(problem: Problem, seconds: float) -> float | None:
    """The `exact` method's model in HiGHS, without the search that gives `exact` its start."""
    model = SlottingModel(problem, scope_of(problem, placement_of(problem), mended(problem, problem.current)))
    outcome = minimize(model.lp, seconds=seconds)
    if not outcome.values:
        return None
    return walk(problem.layout, problem.orders, Plan(problem.skus, model.slots_of(outcome))).total


def by_method(problem: Problem, method: Method) -> list[float | None]:
    return [solve(problem, method, Stop(seconds=seconds)).distance for seconds in SECONDS]


def print_case(folder: Path) -> None:
    problem = load_case(folder).problem()
    frequency = solve(problem, Frequency()).distance
    rows = {
        "distance": lambda: by_method(problem, Distance(half_life="none")),
        "csas-15": lambda: by_method(problem, preset(15)),
        "PuLP model alone": lambda: [model_alone(problem, seconds) for seconds in SECONDS],
    }
    for name, measure in rows.items():
        try:
            cells = ["no plan" if found is None else f"{found / frequency - 1:+.1%}" for found in measure()]
        except InputError as refusal:
            cells = ["too large" if isinstance(refusal, TooLarge) else str(refusal)]
        print(f"| {folder.name} | {frequency:,.0f} m | {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    cases = parser.parse_args().cases
    print(f"| Case | Frequency storage | Method | {' | '.join(f'{seconds} s' for seconds in SECONDS)} |")
    print("|---|---:|---|" + "---:|" * len(SECONDS))
    for case in (*SMALL_CASES, *CASES):
        print_case(cases / case)


if __name__ == "__main__":
    main()
