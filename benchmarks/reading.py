"""How long retail-full takes to import, score, save and reopen, and how that grows at ten times its size.

Scoring is also timed warm, beside a plain pandas group-by that gives the same total.

python -m benchmarks.reading CASES_FOLDER
"""

import argparse
import math
import statistics
import time
import timeit
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

import pandas as pd

from benchmarks.cases import load_case
from benchmarks.memory import in_own_process, peak_gigabytes
from csas_gui.files.layout_file import read_layout, write_layout
from csas_gui.files.project_file import open_project, save_project
from sim import Depot, Layout, Orders, Plan, walk
from sim.slots import slots_of

COPIES = 10
REPEATS = 7
ROUNDS = 5

Result = TypeVar("Result")


def enlarge(case: Path, folder: Path) -> None:
    """Each copy of the orders has SKUs and order numbers of its own, on levels of its own."""
    layout = read_layout(case / "layout.json")
    levels = max(rack.levels for aisle in layout.aisles for _, rack in aisle.racks())
    aisles = tuple(
        replace(
            aisle,
            left=aisle.left and replace(aisle.left, levels=levels * COPIES),
            right=aisle.right and replace(aisle.right, levels=levels * COPIES),
        )
        for aisle in layout.aisles
    )
    write_layout(replace(layout, aisles=aisles), folder / "layout.json")
    for name in ("fitted.csv", "recent.csv", "current.csv"):
        rows = [line.split(",") for line in (case / name).read_text("utf-8").splitlines()]
        with (folder / name).open("w", encoding="utf-8") as file:
            file.write(",".join(rows[0]) + "\n")
            for copy in range(COPIES):
                for first, second in rows[1:]:
                    if name == "current.csv":
                        bay, _, level = second.rpartition("-")
                        file.write(f"{first}x{copy},{bay}-{int(level) + copy * levels}\n")
                    else:
                        file.write(f"{first}x{copy},{second}x{copy}\n")


def measure(folder: Path, scratch: Path) -> tuple[str, dict[str, float], float]:
    """The case's size, the seconds of each step, and the process's peak memory in GB."""
    seconds: dict[str, float] = {}

    def timed(step: str, work: Callable[[], Result]) -> Result:
        began = time.perf_counter()
        result = work()
        seconds[step] = time.perf_counter() - began
        return result

    project = timed("Import", lambda: load_case(folder))
    current = project.current
    assert current is not None
    walk(project.layout, project.fitted.split(1)[0], current)  # Compiling is no part of scoring.
    trips = timed("Score", lambda: walk(project.layout, project.fitted, current))
    timed("Save", lambda: save_project(project, scratch / "case.csas"))
    reopened = timed("Reopen", lambda: open_project(scratch / "case.csas"))
    assert reopened.current is not None
    assert walk(reopened.layout, reopened.fitted, reopened.current).total == trips.total
    seconds["All four"] = sum(seconds.values())
    size = f"{project.fitted.lines + project.recent.lines:,} lines, {len(project.skus):,} SKUs"
    peak = peak_gigabytes()
    timed("pandas.read_csv alone", lambda: [pd.read_csv(path, dtype=str) for path in folder.glob("*.csv")])
    return size, seconds, peak


def score_with_pandas(layout: Layout, orders: Orders, plan: Plan) -> float:
    """The same distance, for a layout whose mouths all lie on one east-west cross aisle."""
    slots, at = slots_of(layout), plan.slots[orders.picks]
    depots: dict[str | None, Depot] = {depot.id: depot for depot in layout.depots}
    homes = [depots[layout.zones[layout.zone_index[aisle.zone]].depot] for aisle in layout.aisles]
    pairs = zip(layout.aisles, homes, strict=True)
    offsets = pd.DataFrame(
        [(a.x - home.x, abs(a.y - home.y)) for a, home in pairs], columns=["east", "north"]
    )
    lines = pd.DataFrame(
        {
            "order": orders.line_orders,
            "zone": slots.zone[at],
            "aisle": slots.aisle[at],
            "depth": slots.depth[at],
        }
    )
    visits = (
        lines.groupby(["order", "zone", "aisle"], as_index=False)["depth"].max().join(offsets, on="aisle")
    )
    trips = visits.groupby(["order", "zone"]).agg(
        west=("east", "min"), east=("east", "max"), north=("north", "max")
    )
    sweeps = trips["east"].clip(lower=0) - trips["west"].clip(upper=0) + trips["north"]
    return float(2 * (sweeps.sum() + visits["depth"].sum()))


def print_scoring(case: Path) -> None:
    project = load_case(case)
    assert project.current is not None
    inputs = project.layout, project.fitted, project.current
    ways = {"sim.walk": lambda: walk(*inputs).total, "pandas group-by": lambda: score_with_pandas(*inputs)}
    totals = [score() for score in ways.values()]  # This also warms them up.
    assert math.isclose(*totals), totals
    print(f"| Scoring {project.fitted.lines:,} lines | Median of {REPEATS} | Total |\n|---|---:|---:|")
    for (name, score), total in zip(ways.items(), totals, strict=True):
        seconds = statistics.median(timeit.repeat(score, number=1, repeat=REPEATS))
        print(f"| {name} | {1000 * seconds:.0f} ms | {total:,.1f} m |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    case = parser.parse_args().cases / "retail-full"
    with TemporaryDirectory() as name:
        scratch = Path(name)
        enlarge(case, scratch)
        # The sizes take turns, so that a slow spell of the machine falls on both.
        runs = [in_own_process(measure, folder, scratch) for folder in (case, scratch) * ROUNDS]
    sizes, seconds, peaks = zip(*runs, strict=True)
    print(f"| Median of {ROUNDS} | {sizes[0]} | {sizes[1]} | Ratio |\n|---|---:|---:|---:|")
    rows = [(step, [run[step] for run in seconds], "s") for step in seconds[0]]
    for name, values, unit in [*rows, ("Peak memory", list(peaks), "GB")]:
        small, large = statistics.median(values[::2]), statistics.median(values[1::2])
        print(f"| {name} | {small:.2f} {unit} | {large:.2f} {unit} | {large / small:.1f} |")
    print()
    print_scoring(case)


if __name__ == "__main__":
    main()
