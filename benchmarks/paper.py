"""The paper's method and the exact method: python -m benchmarks.paper CASES [--only PART ...]"""

import argparse
import csv
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.cases import load_case
from benchmarks.memory import in_own_process, peak_gigabytes
from csas_gui.project.project import Project
from sim import InputError, Plan, compare
from solver import Exact, FindRatios, Frequency, Problem, Result, Stop, preset, solve
from solver.csas.export import whole_model
from solver.csas.find_ratios import FIND_RATIOS_STOP
from solver.csas.objective import objective_of
from solver.csas.presets import PAPER_STOP, PRESET_NUMBERS
from solver.csas.zoning import instance_of
from solver.milp import minimize
from solver.run import available_cores

Row = tuple[str, str, str]
"""What was measured, the result, and the target."""

Z_TARGETS = {"warehouse-359": (49_000, 3_800), "wholesale-359": (316_000, 154_400)}
SEEDS = range(5)


def savings(cases: Path) -> Iterator[Row]:
    project = load_case(cases / "warehouse-359")
    result = solve(project.problem(), preset(15), Stop(seconds=30))
    yield "csas-15 on warehouse-359", _outcome(project, result), "39.0% and 38.0% in 30 s"


def objective(cases: Path) -> Iterator[Row]:
    for case, targets in Z_TARGETS.items():
        project = load_case(cases / case)
        results = [solve(project.problem(), preset(15), Stop(seconds=10), seed=seed) for seed in SEEDS]
        for index, target in enumerate(targets):
            tables = [result.details["blocks"][index] for result in results]
            values = [table["objective"] for table in tables]
            yield (
                f"Z of csas-15 on {case}, block {tables[0]['block']}, {len(SEEDS)} seeds",
                f"{min(values):,.0f} to {max(values):,.0f} in up to {max(r.seconds for r in results):.1f} s",
                f"{target:,} in 10 s",
            )


def whole(cases: Path) -> Iterator[Row]:
    """What the search is for: the same linear model, with no incumbent and no neighbourhoods."""
    problem = load_case(cases / "warehouse-359").problem()
    block, settings = next(iter(preset(15).models(problem).items()))
    model, began = whole_model(problem, preset(15), block.name), time.perf_counter()
    outcome = minimize(model.lp, seconds=60)
    achieved = instance_of(problem, block).achieved(model.assignment(outcome))
    found = (
        f"Z = {objective_of(settings, block.slots).value(achieved):,.0f}" if outcome.values else "no solution"
    )
    yield (
        f"csas-15's whole linear model handed to HiGHS, warehouse-359, block {block.name}",
        f"{found} in {time.perf_counter() - began:.0f} s",
        "",
    )


def sixteen(cases: Path) -> Iterator[Row]:
    project = load_case(cases / "warehouse-359")
    began = time.perf_counter()
    results = _all_presets(project.problem())
    yield "All 16 presets on warehouse-359", f"{time.perf_counter() - began:.1f} s together", "60 s"
    best = min(results, key=lambda number: results[number].distance)
    yield f"The best of them, csas-{best}", _savings(project, results[best].plan), ""
    found = solve(project.problem(), FindRatios(), FIND_RATIOS_STOP)
    yield "Find ratios on warehouse-359", _outcome(project, found), "no worse than that on fitted orders"


def large(cases: Path) -> Iterator[Row]:
    yield from in_own_process(_retail, cases)


def exact(cases: Path) -> Iterator[Row]:
    with (cases / "small" / "optima.csv").open(encoding="utf-8", newline="") as file:
        optima = {row["case"]: row["optimum"] for row in csv.DictReader(file) if "silva" in row["case"]}
    for case, optimum in optima.items():
        try:
            result = solve(load_case(cases / "small" / case).problem(), Exact())
            proof = "proven" if result.proven else f"gap {result.details['gap']:.1%}"
            measured = f"{result.distance:,.0f} m, {proof}, in {result.seconds:.1f} s"
        except InputError as refusal:
            measured = str(refusal)
        yield f"exact on {case}", measured, f"{optimum} m, proven"


def _all_presets(problem: Problem) -> dict[int, Result]:
    """As the window's queue runs them: one on each core."""
    with ThreadPoolExecutor(available_cores()) as pool:
        runs = {n: pool.submit(solve, problem, preset(n), PAPER_STOP, threads=1) for n in PRESET_NUMBERS}
    return {number: run.result() for number, run in runs.items()}


def _retail(cases: Path) -> list[Row]:
    project = load_case(cases / "retail-full")
    result = solve(project.problem(), preset(15), Stop(seconds=30))
    return [
        (
            "csas-15 on retail-full",
            f"{_outcome(project, result)}, {peak_gigabytes():.2f} GB",
            "60 s and 2 GB",
        ),
        (
            "Frequency storage on retail-full",
            _savings(project, solve(project.problem(), Frequency()).plan),
            "",
        ),
    ]


def _savings(project: Project, plan: Plan) -> str:
    assert project.current is not None
    fitted, recent = (
        compare(project.layout, o, project.current, plan).saving for o in (project.fitted, project.recent)
    )
    return f"saves {fitted:.2%} fitted and {recent:.2%} recent"


def _outcome(project: Project, result: Result) -> str:
    return f"{_savings(project, result.plan)} in {result.seconds:.1f} s"


# HiGHS may work on for a while after its limit, so `whole` goes last.
PARTS = {part.__name__: part for part in (savings, objective, sixteen, large, exact, whole)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, help="the folder of benchmark cases")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    arguments = parser.parse_args()
    preset(15).prepare()
    print("| Measured | Result | Target |\n|---|---|---|")
    for name in arguments.only:
        for row in PARTS[name](arguments.cases):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
