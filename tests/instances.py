"""Tiny instances that can be checked on paper, and seeded ones of any shape."""

from dataclasses import replace

import numpy as np

from csas_gui.project.project import History, Project
from sim import Aisle, Crossing, Depot, Layout, Orders, Plan, Rack, Wall, Zone
from sim.faults import faults_of
from sim.layout import HEADINGS
from sim.slots import slots_of


def aisle(name, zone, x, y=0.0, heading="north", bays=3, levels=1):
    """Two-sided and 4 m across. Bay b is picked at depth 2b."""
    return Aisle(
        name, zone, x, y, heading, Rack(bays, levels), Rack(bays, levels), setback=1.0, bay_width=2.0
    )


def row(zones="112", bays=3, levels=1, blocks=None):
    """One aisle per character of `zones`, 4 m apart from x = 0, with the depot 1 m south of the first."""
    return Layout(
        (Depot("D", 0.0, -1.0),),
        tuple(Zone(zone, (blocks or {}).get(zone, "A"), "D") for zone in dict.fromkeys(zones)),
        tuple(aisle(f"{i + 1:02d}", zone, 4.0 * i, bays=bays, levels=levels) for i, zone in enumerate(zones)),
    )


def opened(layout, after_bay=None, aisles=None):
    """With a rear 1 m behind the last bay, and perhaps a crossing 2 m wide, in some aisles or in all."""
    crossings = (Crossing(after_bay, 2.0),) if after_bay else ()
    return replace(
        layout,
        aisles=tuple(
            replace(each, rear=1.0, crossings=crossings) if aisles is None or each.id in aisles else each
            for each in layout.aisles
        ),
    )


def paper_project():
    """The fitted trips are 14, 22, 18 + 22 and 6 m, 82 m in all; the recent ones 22 and 14 m."""
    layout = row()
    current = Plan.from_names(
        layout, {"a": "01-L-01-1", "b": "01-R-03-1", "c": "02-L-02-1", "d": "03-L-01-1"}
    )
    days = ["2026-01-05", "2026-01-05", "2026-01-06", "2026-01-06", "2026-01-07", "2026-01-07"]
    orders = Orders.from_lists(["ab", "ac", "cd", "a", "d", "b"], days)
    return Project("Paper", layout, History.split(orders, 4), current)


def scattered_layout(seed, aisles=5, zones=2, bays=3, levels=2):
    """Aisles of any heading, walls and two depots, strewn about and free of faults."""
    random = np.random.default_rng(seed)
    span = int(9 * aisles**0.5) + bays

    def spot():
        return map(float, random.integers(-span, span, 2))

    zone_list = tuple(Zone(str(i + 1), "AB"[i // 2 % 2], "DE"[i % 2]) for i in range(zones))
    layout = Layout((Depot("D", *spot()), Depot("E", *spot())), zone_list)
    while len(layout.aisles) < aisles or len(layout.walls) < 2:
        count = len(layout.aisles)
        if count < aisles:
            new = aisle(
                f"{count + 1:02d}", str(count % zones + 1), *spot(), list(HEADINGS)[random.integers(4)]
            )
            left = Rack(int(random.integers(1, bays + 1)), levels) if random.random() < 0.8 else None
            grown = replace(
                layout, aisles=(*layout.aisles, replace(new, left=left, right=Rack(bays, levels)))
            )
        else:
            wall = Wall(*spot(), *map(float, random.permutation([0.5, span / 2])))
            grown = replace(layout, walls=(*layout.walls, wall))
        if not faults_of(grown):
            layout = grown
    return layout


def random_orders(seed, skus=12, orders=40, longest=4, days=None):
    """Skewed demand for SKUs named s0, s1…, spread over `days` days if given."""
    random = np.random.default_rng(seed)
    weights = 1 / np.arange(1, skus + 1)
    sizes = random.integers(1, longest + 1, orders)
    baskets = [[f"s{sku}" for sku in random.choice(skus, size, p=weights / weights.sum())] for size in sizes]
    dates = np.datetime64("2026-01-05") + np.arange(orders) * days // orders if days else None
    return Orders.from_lists(baskets, dates).for_skus(tuple(f"s{sku}" for sku in range(skus)))


def random_plan(seed, layout, skus):
    usable = np.flatnonzero(~slots_of(layout).blocked)
    return Plan(skus, np.random.default_rng(seed).permutation(usable)[: len(skus)])


def random_project(seed=0, layout=None, skus=24, orders=200, days=20):
    layout = layout or row("1123", bays=4, levels=2)
    history = random_orders(seed, skus, orders, days=days)
    return Project("Seeded", layout, History.split(history), random_plan(seed, layout, history.skus))
