"""What a project's figures rest on, in sentences for a reader who has not seen the project."""

from collections.abc import Iterable

import numpy as np

from csas_gui.project.assumed import still_assumed
from csas_gui.project.expected import measure_of
from csas_gui.project.figures import Evaluation
from csas_gui.project.method_kinds import method_title
from csas_gui.project.picking_words import BATCHING_WORDS, ROUTING_WORDS
from csas_gui.project.project import Project, Unit
from csas_gui.project.scenario import Scenario
from csas_gui.project.wording import METRES_PER, count, percent, way_of_picking
from sim import Orders, Picking
from sim.errors import name_some
from sim.slots import slots_of

SYNTHETIC = "The orders are synthetic. The figures show how the program works, not a real warehouse."
RANDOM_BASELINE = (
    "There is no current slotting, so savings are measured against random storage. "
    "A real warehouse is usually slotted better than that, and saves less."
)
_NOT_ALWAYS_SHORTEST = (
    "That is exact for parallel aisles with up to three cross aisles, and else a good tour."
)


def provisos(evaluation: Evaluation) -> list[str]:
    """What must stand beside any saving."""
    project, doubt = evaluation.project, evaluation.depot_doubt
    return (
        [SYNTHETIC] * project.synthetic
        + [RANDOM_BASELINE] * (project.current is None)
        + [doubt] * bool(doubt)
    )


def assumptions(project: Project) -> list[tuple[str, str]]:
    """Topics, and what is assumed of each."""
    guesses = {assumed.topic: assumed.sentence for assumed in still_assumed(project)}

    def marked(text: str, *topics: str) -> str:
        return " ".join([*(guess for topic, guess in guesses.items() if topic in topics), text])

    latest = "None are held back as a test, so the saving is not checked on later orders."
    if len(project.recent):
        latest = f"{_orders(project.recent)} They are held back as a test: the saving is measured on them."
    handling = project.handling
    return [
        ("Baseline", "Today's slotting." if project.current else RANDOM_BASELINE),
        ("Earlier orders", _orders(project.fitted) + f" {SYNTHETIC}" * project.synthetic),
        ("Latest orders", latest),
        ("Warehouse", _warehouse(project)),
        ("Dimensions", marked(_dimensions(project), "dimensions")),
        ("Depot", marked(_depots(project), "depot")),
        ("Way of picking", marked(_picking(project.picking), "picking")),
        ("Shift", marked(_shift(project), "speed", "pick time")),
        *([("Shelves", marked(_shelves(project), "refill time"))] if measure_of(project) == "labour" else []),
        ("Hours and money", marked(_money(project), "wage")),
        (
            "Moves",
            f"{handling.minutes_per_move:g} minutes each, in batches of up to {handling.batch_size:,}. "
            f"They are paid back once as much {measure_of(project)} is saved.",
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


def _picking(picking: Picking) -> str:
    sentences = [
        f"{way_of_picking(picking)}.",
        BATCHING_WORDS[picking.batching].sentence if picking.uses_carts else "",
        f"A trip is one {'cart' if picking.uses_carts else 'order'}'s picks in one zone.",
        ROUTING_WORDS[picking.routing].sentence,
        _NOT_ALWAYS_SHORTEST if picking.routing == "shortest" else "",
        "Side and level add no distance.",
    ]
    return " ".join(filter(None, sentences))


def _shelves(project: Project) -> str:
    picks = project.history.whole.frequency
    unsized = sum(int(n) for sku, n in zip(project.skus, picks, strict=True) if sku not in project.sku_sizes)
    return (
        "Labour is walking, picking with each shelf's extra seconds, and refilling. A slot is refilled each "
        f"time that its capacity has been picked, in {project.shift.refill_seconds:g} s."
        + f" SKUs without sizes cause no refills: {percent(unsized / max(picks.sum(), 1))} of the picks."
        * bool(unsized)
    )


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
    return f"A year has {shift.days_per_year} working days.{wage}"


def _span(metres: Iterable[float], unit: Unit) -> str:
    """'1.2 m', or '1.2 to 2 m' where the lengths differ."""
    values = sorted(round(value / METRES_PER[unit], 2) for value in metres)
    return " to ".join(f"{value:z,g}" for value in dict.fromkeys((values[0], values[-1]))) + f" {unit}"
