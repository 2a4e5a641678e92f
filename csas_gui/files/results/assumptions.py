"""What a project's figures rest on, in sentences for a reader who has not seen the project."""

from collections.abc import Iterable

import numpy as np

from csas_gui.project.method_kinds import method_title
from csas_gui.project.project import Project, Unit
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import METRES_PER, count
from sim import Orders
from sim.errors import name_some
from sim.shift_figures import BATCHING_CAVEAT
from sim.slots import slots_of

SYNTHETIC = "The orders are synthetic. The figures show how the program works, not a real warehouse."
RANDOM_BASELINE = (
    "There is no current slotting, so savings are measured against random storage. "
    "A real warehouse is usually slotted better than that, and saves less."
)


def provisos(project: Project) -> list[str]:
    """What must stand beside any saving."""
    return [SYNTHETIC] * project.synthetic + [RANDOM_BASELINE] * (project.current is None)


def assumptions(project: Project) -> list[tuple[str, str]]:
    """Topics, and what is assumed of each."""
    recent = f"{_orders(project.recent)} No plan was made from these." if len(project.recent) else None
    return [
        ("Baseline", "The current slotting." if project.current else RANDOM_BASELINE),
        ("Fitted orders", _orders(project.fitted) + f" {SYNTHETIC}" * project.synthetic),
        ("Recent orders", recent or "None were held out, so the saving is not checked on later orders."),
        ("Warehouse", _warehouse(project)),
        ("Dimensions", _dimensions(project)),
        ("Depot", _depots(project)),
        (
            "Walking",
            "A trip is one order's picks in one zone: the shortest way from the depot through the mouths "
            "of its aisles and back, plus twice the deepest pick in each. Side and level add no distance.",
        ),
        ("Shift", _shift(project)),
        ("Hours and money", _money(project)),
        (
            "Moves",
            f"{project.handling.minutes_per_move:g} minutes each, in batches of up to "
            f"{project.handling.batch_size:,}. They are paid back once as much walking time is saved.",
        ),
    ]


def terms_of(project: Project, scenario: Scenario) -> str:
    """How a scenario's plan was made, and under which rules."""
    rules, pins = scenario.rules, int(project.pinned.placed.sum())
    terms = [
        f"Method: {method_title(scenario.method)}",
        "then changed by hand" if scenario.outcome and scenario.outcome.edited else "",
        "SKUs stay in their blocks" if rules.keep_blocks else "SKUs may change block",
        f"at most {count(rules.max_moves, 'move')}" if rules.max_moves is not None else "",
        f"workloads within {rules.balance:g}% of their block's mean" if rules.balance is not None else "",
        count(pins, "pinned SKU") if pins else "",
        "storage classes kept" if project.sku_classes else "",
    ]
    return "; ".join(filter(None, terms)) + "."


def _orders(orders: Orders) -> str:
    dates = (
        "without dates"
        if orders.days is None or not len(orders)
        else f"from {orders.days[0]} to {orders.days[-1]}"
    )
    skus = int(np.count_nonzero(orders.frequency))
    return (
        f"{count(len(orders), 'order')} with {count(orders.lines, 'pick')} of {count(skus, 'SKU')}, {dates}."
    )


def _warehouse(project: Project) -> str:
    layout, slots = project.layout, slots_of(project.layout)
    blocked = f" ({slots.blocked.sum():,} blocked)" if slots.blocked.any() else ""
    pickers = sum(zone.pickers for zone in layout.zones)
    return (
        f"{count(len(slots), 'slot')}{blocked} in {count(len(layout.aisles), 'aisle')} and "
        f"{count(len(layout.zones), 'zone')}, worked by {count(pickers, 'picker')}."
    )


def _dimensions(project: Project) -> str:
    bounds, unit = project.layout.bounds, project.unit
    aisles = [aisle for aisle in project.layout.aisles if aisle.bays]
    if bounds is None or not aisles:
        return "The floor has no racks."

    def span(measure: str) -> str:
        return _span((getattr(aisle, measure) for aisle in aisles), unit)

    return (
        f"The floor is {_span([bounds.width], unit)} by {_span([bounds.height], unit)}. Aisles are "
        f"{span('length')} long and {span('width')} wide. Bays are {span('bay_width')} wide and begin "
        f"{span('setback')} from the mouth; racks are {span('rack_depth')} deep."
    )


def _depots(project: Project) -> str:
    layout, unit = project.layout, project.unit
    places = []
    for depot in layout.depots:
        zones = [zone.id for zone in layout.zones if zone.depot == depot.id]
        if zones:
            served = "every zone" if len(zones) == len(layout.zones) else f"zone {name_some(zones, 8)}"
            places.append(
                f"{depot.id} at x {_span([depot.x], unit)}, y {_span([depot.y], unit)}, for {served}"
            )
    return f"Trips begin and end at {'; '.join(places[:8])}" + (" and others." if len(places) > 8 else ".")


def _shift(project: Project) -> str:
    shift = project.shift
    release = "a day at a time" if shift.release == "day" else "one order at a time"
    cut = project.fitted.days is None and shift.orders_per_day
    return (
        f"Pickers walk {_span([shift.speed], project.unit)} a second, and spend "
        f"{shift.pick_seconds:g} s per pick and {shift.depot_seconds:g} s per trip at the depot. "
        f"A shift lasts {shift.shift_hours:g} hours. Work is released {release}."
        + (f" A day has {count(shift.orders_per_day, 'order')}." if cut else "")
    )


def _money(project: Project) -> str:
    shift = project.shift
    wage = "" if shift.wage is None else f" An hour costs {shift.wage:,.2f}."
    return f"A year has {shift.days_per_year} working days.{wage} {BATCHING_CAVEAT}"


def _span(metres: Iterable[float], unit: Unit) -> str:
    """'1.2 m', or '1.2 to 2 m' where the lengths differ."""
    values = sorted(round(value / METRES_PER[unit], 2) for value in metres)
    return " to ".join(f"{value:z,g}" for value in dict.fromkeys((values[0], values[-1]))) + f" {unit}"
