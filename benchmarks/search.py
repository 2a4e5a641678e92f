"""The distance search: python -m benchmarks.search CASES [--only PART ...]"""

import argparse
import csv
import threading
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from benchmarks.cases import CASES, load_case
from benchmarks.memory import in_own_process, peak_gigabytes
from benchmarks.search_tenfold import tenfold
from csas_gui.project.project import Project
from sim import compare, walk
from solver import Distance, Frequency, Problem, Result, Rules, Stop, solve
from solver.run import available_cores

Row = tuple[str, str, str]
"""What was measured, the result, and the target."""

# Metres that plain swap annealing reaches in a minute, from the cases' README.
FITTED = dict(zip(CASES, (1_784_986, 1_735_139, 2_981_447, 3_561_440, 18_200_441), strict=True))
RECENT = dict(zip(CASES, (632_658, 892_112, 893_747, 1_645_287, 8_817_058), strict=True))
BUDGETS = {
    "warehouse-359": (40, 2_246_129),
    "warehouse-full": (200, 3_820_964),
    "wholesale-359": (40, 3_736_154),
    "wholesale-full": (200, 8_533_665),
}
PURE_FIT = Distance(half_life="none")


def fitted(cases: Path) -> Iterator[Row]:
    for case, reference in FITTED.items():
        for seconds, target in ((10, "at most +0.2%"), (30, "below 0%")):
            distance = solve(_case(cases / case).problem(), PURE_FIT, Stop(seconds=seconds)).distance
            yield f"{case}, fitted orders, {seconds} s", _against(distance, reference), target


def recent(cases: Path) -> Iterator[Row]:
    for case, reference in RECENT.items():
        project = _case(cases / case)
        result = solve(project.problem(), Distance(), Stop(seconds=30))
        distance = walk(project.layout, project.recent, result.plan).total
        half_life = result.details["half_life"]
        unit = "orders" if project.fitted.days is None else "days"
        chosen = "no half-life" if half_life is None else f"half-life {half_life:,g} {unit}"
        yield f"{case}, recent orders, 30 s", f"{_against(distance, reference)}, {chosen}", "at most +1%"
        rivals = project.current, solve(project.problem(), Frequency()).plan
        savings = [compare(project.layout, project.recent, rival, result.plan).saving for rival in rivals]
        yield (
            f"{case}, that plan's saving",
            "{:.1%} on today, {:.1%} on frequency storage".format(*savings),
            "",
        )


def budgets(cases: Path) -> Iterator[Row]:
    for case, (moves, reference) in BUDGETS.items():
        result = solve(_case(cases / case).problem(Rules(max_moves=moves)), PURE_FIT, Stop(seconds=30))
        yield f"{case}, {moves} moves, 30 s", _against(result.distance, reference), "below 0%"


def balance(cases: Path) -> Iterator[Row]:
    result = solve(_case(cases / "warehouse-full").problem(Rules(balance=10)), PURE_FIT, Stop(seconds=30))
    extra = result.distance / result.details["unbalanced_distance"] - 1
    reached = "not reached" if result.warnings else "reached"
    yield (
        "warehouse-full, balance 10%, 30 s",
        f"{reached}, {result.distance:,.0f} m ({extra:+.1%})",
        "reached",
    )


def small(cases: Path) -> Iterator[Row]:
    with (cases / "small" / "optima.csv").open(encoding="utf-8") as file:
        optima = {row["case"]: float(row["optimum"]) for row in csv.DictReader(file)}
    missed = []
    for case, optimum in optima.items():
        distance = solve(_case(cases / "small" / case).problem(), Distance(), Stop(seconds=2)).distance
        if abs(distance - optimum) > 1e-6:
            missed.append(f"{case} {distance:g} for {optimum:g}")
    yield "small, optima in 2 s", ", ".join([f"{len(optima) - len(missed)} of {len(optima)}", *missed]), "all"


def cancel(cases: Path) -> Iterator[Row]:
    for name, rules in (("no rules", Rules()), ("200 moves", Rules(max_moves=200))):
        problem = _case(cases / "retail-full").problem(rules)
        slowest = max(_cancel_delay(problem, after, 10) for after in (0.05, 1, 3, 7))
        yield f"retail-full, {name}, slowest of 4 cancels", f"{slowest:.2f} s", "1 s"


def memory(cases: Path) -> Iterator[Row]:
    result, _, gigabytes = in_own_process(_measured, cases / "retail-full", False, 10)
    yield "retail-full, peak memory", f"{gigabytes:.2f} GB, {result.seconds:.1f} s", "1 GB"


def scale(cases: Path) -> Iterator[Row]:
    result, frequency, gigabytes = in_own_process(_measured, cases / "retail-full", True, 120)
    outcome = f"{result.distance / frequency - 1:+.1%} in {result.seconds:.0f} s, {gigabytes:.1f} GB"
    yield "ten times retail-full, against frequency storage", outcome, "below 0% in 300 s, 6 GB"


PARTS = {part.__name__: part for part in (fitted, recent, budgets, balance, small, cancel, memory, scale)}


@cache
def _case(folder: Path) -> Project:
    return load_case(folder)


def _against(distance: float, reference: float) -> str:
    return f"{distance:,.0f} m ({distance / reference - 1:+.2%})"


def _cancel_delay(problem: Problem, after: float, seconds: float) -> float:
    Distance().prepare()
    event = threading.Event()
    threading.Timer(after, event.set).start()
    began = time.perf_counter()
    solve(problem, Distance(), Stop(seconds=seconds), cancel=event)
    return time.perf_counter() - began - after


def _measured(folder: Path, enlarged: bool, seconds: float) -> tuple[Result, float, float]:
    """The result, frequency storage's distance, and the process's peak memory in GB."""
    problem = tenfold(_case(folder).problem()) if enlarged else _case(folder).problem()
    result = solve(problem, PURE_FIT if enlarged else Distance(), Stop(seconds=seconds))
    peak = peak_gigabytes()
    return result, solve(problem, Frequency()).distance, peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    arguments = parser.parse_args()
    print(f"On {available_cores()} cores. Percentages compare with plain swap annealing.\n")
    print("| Measured | Result | Target |\n|---|---|---|")
    # A new process starts with its parent's peak memory, so those parts go first.
    for name in sorted(arguments.only, key=lambda name: name not in ("memory", "scale")):
        for row in PARTS[name](arguments.cases):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
