"""The routings and carts: right against published figures, and how fast.

python -m benchmarks.picking CASES_FOLDER PUBLISHED_FOLDER

With PyVRP installed (`pip install pyvrp`), its time for the same tours stands beside ours.
"""

import argparse
import csv
import time
from collections.abc import Callable
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from benchmarks.cases import load_case
from benchmarks.published import PublishedTrip, published_trips
from csas_gui.api import Sources, load_project
from sim import Crossing, Picking, walk
from sim.picking import ROUTING_NAMES
from sim.routing.choice import routing_of
from sim.routing.walkways import distance_table, walkways_of

TOTALS = (
    ("warehouse-full", Picking("s-shape", 12), 2_028_306.4, 827_184.4),
    ("warehouse-full", Picking("sequence", 12), 1_848_193.6, 752_242.0),
    ("wholesale-full", Picking("s-shape"), 6_421_643.2, 2_182_019.0),
    ("wholesale-full", Picking("shortest"), 5_332_022.0, 1_827_805.8),
    ("wholesale-800", Picking("largest-gap"), 3_216_582.4, 1_011_206.6),
    ("wholesale-800", Picking("shortest"), 2_953_627.4, 932_276.4),
)
"""The current plan's metres on the fitted and the recent orders, worked out apart from this program."""
SHORTEST = Picking("shortest")
COPIES = 100
PYVRP_PATIENCE = 20
"""PyVRP stops after so many iterations without a better tour."""


def timed(work: Callable[..., object], *arguments: object) -> float:
    began = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began


def check_totals(cases: Path) -> None:
    errors = []
    for name, picking, *totals in TOTALS:
        case = load_case(cases / name, "open.json")
        for orders, total in zip((case.fitted, case.recent), totals, strict=True):
            errors.append(abs(walk(case.layout, orders, case.current, picking).total - total))
    print(f"{len(errors)} totals: the largest difference is {max(errors):.3f} m")


def check_tours(published: Path) -> None:
    trips, seconds, right = list(published_trips(published / "routing.csv")), [], 0
    for trip in trips:
        routing, starts = routing_of(trip.layout, SHORTEST), np.arange(COPIES + 1) * len(trip.slots)
        slots = np.tile(trip.slots, COPIES)
        right += abs(routing.lengths(starts, slots).distance[0] - trip.length) < 1e-6
        seconds.append(timed(routing.lengths, starts, slots) / COPIES)
    print(f"Published tours: {right} of {len(trips)} right, in a median of {1e6 * np.median(seconds):.1f} µs")
    if find_spec("pyvrp"):
        lengths, seconds = zip(*map(by_pyvrp, trips), strict=True)
        right = sum(abs(length - trip.length) < 1e-6 for length, trip in zip(lengths, trips, strict=True))
        print(f"PyVRP: {right} of {len(trips)} right, in a median of {1e6 * np.median(seconds):.0f} µs")


def by_pyvrp(trip: PublishedTrip) -> tuple[float, float]:
    """The tour's length, and the seconds of the solve alone."""
    import pyvrp
    from pyvrp.stop import NoImprovement

    walkways, model = walkways_of(trip.layout), pyvrp.Model()
    half_metres = (
        (2 * distance_table(walkways.network, np.append(walkways.depot, trip.slots))).round().astype(int)
    )
    places = [model.add_location(0, 0) for _ in half_metres]
    model.add_depot(places[0])
    model.add_vehicle_type()
    for place in places[1:]:
        model.add_client(place)
    for (start, end), length in np.ndenumerate(half_metres):
        model.add_edge(places[start], places[end], int(length))
    data, began = model.data(), time.perf_counter()
    result = pyvrp.solve(data, NoImprovement(PYVRP_PATIENCE), collect_stats=False)
    return result.cost() / 2, time.perf_counter() - began


def time_scoring(cases: Path) -> None:
    case = load_case(cases / "retail-full", "open.json")
    aisles = tuple(replace(aisle, crossings=(Crossing(aisle.bays // 2),)) for aisle in case.layout.aisles)
    floors = [(name, case.layout, Picking(name)) for name in ROUTING_NAMES]
    for name, layout, picking in [
        *floors,
        ("shortest, two blocks", replace(case.layout, aisles=aisles), SHORTEST),
    ]:
        seconds = [timed(walk, layout, case.fitted, case.current, picking) for _ in range(8)]
        print(f"retail-full, {name}: {1e3 * np.median(seconds[1:]):.0f} ms")


def check_batching(folder: Path) -> None:
    with (folder / "best.csv").open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines))
    for routing in ("return", "s-shape", "largest-gap", "shortest"):
        gaps, seconds = [], []
        for row in [rows[0], *rows]:  # The first run loads the kernels.
            orders = (folder / f"{row['instance']}.csv",)
            case = load_project(Sources(folder / "layout.json", orders, current=folder / "plan.csv")).project
            case = replace(
                case, picking=Picking(routing, cart_units=float(row["cart_units"]), batching="nearby")
            )
            seconds.append(timed(case.walk, case.history.whole, case.current))
            gaps.append(case.walk(case.history.whole, case.current).total / float(row[routing]) - 1)
        print(f"{routing}: mean {np.mean(gaps[1:]):.2%}, worst {max(gaps):.2%}, {max(seconds[1:]):.2f} s")


def time_waves(cases: Path) -> None:
    case = load_case(cases / "warehouse-full", "open.json")
    for routing in ROUTING_NAMES:
        by_arrival = walk(case.layout, case.fitted, case.current, Picking(routing, 12)).total
        nearby = case.layout, case.fitted, case.current, Picking(routing, 12, batching="nearby", wave=500)
        seconds = timed(walk, *nearby)
        print(f"Waves, {routing}: {seconds:.1f} s, {1 - walk(*nearby).total / by_arrival:.0%} below arrival")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("published", type=Path)
    folders = parser.parse_args()
    check_totals(folders.cases)
    check_tours(folders.published)
    time_scoring(folders.cases)
    check_batching(folders.published / "batching")
    time_waves(folders.cases)


if __name__ == "__main__":
    main()
