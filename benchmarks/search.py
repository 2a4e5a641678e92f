"""The distance search: python -m benchmarks.search CASES [--only PART ...]"""

import argparse
import csv
import multiprocessing
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

from benchmarks.cases import CASES, load_case
from benchmarks.search_tenfold import tenfold
from csas_gui.project.project import Project
from sim import InputError, walk
from solver import Distance, Exact, Frequency, Problem, Result, Rules, Stop, preset, solve
from solver.run import Method, available_cores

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
            distance = _pure_fit(cases / case, seconds).distance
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
    result, _, gigabytes = _in_own_process(cases / "retail-full", False, 10)
    yield "retail-full, peak memory", f"{gigabytes:.2f} GB, {result.seconds:.1f} s", "1 GB"


def scale(cases: Path) -> Iterator[Row]:
    result, frequency, gigabytes = _in_own_process(cases / "retail-full", True, 120)
    outcome = f"{result.distance / frequency - 1:+.1%} in {result.seconds:.0f} s, {gigabytes:.1f} GB"
    yield "ten times retail-full, against frequency storage", outcome, "below 0% in 300 s, 6 GB"


def against_time(cases: Path) -> Iterator[Row]:
    for case in CASES:
        problem = _case(cases / case).problem()
        frequency = solve(problem, Frequency()).distance
        yield f"{case}, frequency storage", f"{frequency:,.0f} m", ""
        for seconds in (1, 3, 10, 30):
            distance = _pure_fit(cases / case, seconds).distance
            yield f"{case}, distance, {seconds} s", _against(distance, frequency), ""
        if case.endswith("-359"):
            yield f"{case}, csas-15, 30 s", _rival(problem, preset(15), frequency), ""
        yield f"{case}, exact", _rival(problem, Exact(), frequency), ""


PARTS = {
    part.__name__: part
    for part in (fitted, recent, budgets, balance, small, cancel, memory, scale, against_time)
}


@cache
def _case(folder: Path) -> Project:
    return load_case(folder)


@cache
def _pure_fit(folder: Path, seconds: float) -> Result:
    return solve(_case(folder).problem(), PURE_FIT, Stop(seconds=seconds))


def _against(distance: float, reference: float) -> str:
    return f"{distance:,.0f} m ({distance / reference - 1:+.2%})"


def _rival(problem: Problem, method: Method, reference: float) -> str:
    try:
        return _against(solve(problem, method, Stop(seconds=30)).distance, reference)
    except InputError:
        return "refused as too large"


def _cancel_delay(problem: Problem, after: float, seconds: float) -> float:
    Distance().prepare()
    event = threading.Event()
    threading.Timer(after, event.set).start()
    began = time.perf_counter()
    solve(problem, Distance(), Stop(seconds=seconds), cancel=event)
    return time.perf_counter() - began - after


def _in_own_process(folder: Path, enlarged: bool, seconds: float) -> tuple[Result, float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measured, folder, enlarged, seconds).result()


def _measured(folder: Path, enlarged: bool, seconds: float) -> tuple[Result, float, float]:
    """The result, frequency storage's distance, and the process's peak memory in GB."""
    import resource  # POSIX only, which the other parts need not be.

    problem = tenfold(_case(folder).problem()) if enlarged else _case(folder).problem()
    result = solve(problem, PURE_FIT if enlarged else Distance(), Stop(seconds=seconds))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return result, solve(problem, Frequency()).distance, peak / 1e9


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    arguments = parser.parse_args()
    print(f"On {available_cores()} cores. Percentages compare with plain swap annealing, and from")
    print("the rows of frequency storage on with those.\n\n| Measured | Result | Target |\n|---|---|---|")
    # A new process starts with its parent's peak memory, so those parts go first.
    for name in sorted(arguments.only, key=lambda name: name not in ("memory", "scale")):
        for row in PARTS[name](arguments.cases):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
