"""Digests of what a run is given, by which a result is known to be stale.

Project files store them, so they depend on content only: not on how SKUs happen to be coded. An input
that format 1 lacked counts only once it is in use, so that the results in such files stay fresh.
"""

import hashlib
import json
import zlib
from collections.abc import Mapping

import numpy as np

from csas_gui.project.project import Project
from csas_gui.project.records import to_record
from csas_gui.project.scenario import Scenario
from sim import ItemSize, Layout, Orders, Plan
from sim.arrays import Ints
from sim.derived import derived
from sim.shelves import has_shelves, slot_sizes_of
from sim.slots import slots_of


def basis_of(project: Project, scenario: Scenario) -> str:
    method, rules, shift = scenario.method, scenario.rules, project.shift
    stated_rules = {name: value for name, value in to_record(rules).items() if value != "auto"}
    settings = [method.kind, method, stated_rules, scenario.stop, scenario.seed]
    if rules.balance is not None:  # Only then do working speeds and teams shape a plan.
        pickers = [zone.pickers for zone in project.layout.zones]
        settings += [shift.speed, shift.pick_seconds, shift.depot_seconds, pickers]
    shelves = has_shelves(project.layout)
    labour = rules.objective == "labour" or (rules.objective == "auto" and shelves)
    refills = labour and shelves and bool(project.sku_sizes)
    every_order = scenario.outcome is None or scenario.outcome.every_order
    orders = [project.fitted, *([project.recent] if every_order and len(project.recent) else [])]
    in_use = {
        **_optional_inputs(project),
        "latest orders": len(orders) > 1 and orders_digest(project.recent),
        "labour times": labour and [shift.speed, shift.depot_seconds, refills and shift.refill_seconds],
        "quantities": (refills or project.picking.cart_units) and list(map(_quantities_digest, orders)),
        "carts": project.picking.batching == "recorded" and list(map(_carts_digest, orders)),
    }
    return _digest(_inputs_digest(project), settings, *(item for item in in_use.items() if item[1]))


def is_stale(project: Project, scenario: Scenario) -> bool:
    return scenario.outcome is not None and scenario.outcome.basis != basis_of(project, scenario)


@derived
def _inputs_digest(project: Project) -> str:
    keys = _sku_keys(project.fitted)
    return _digest(
        _layout_digest(project.layout),
        orders_digest(project.fitted),
        project.current and _plan_digest(project.current, keys),
        _plan_digest(project.pinned, keys),
        json.dumps(dict(project.sku_classes), sort_keys=True).encode(),
    )


@derived
def _optional_inputs(project: Project) -> dict[str, object]:
    """Each is false where it is not in use."""
    layout, picking, stock = project.layout, project.picking, project.stock
    openings = [aisle.openings for aisle in layout.aisles]
    carts = picking.uses_carts and [
        picking.cart_orders,
        picking.cart_units,
        picking.batching,
        picking.wave if picking.batching == "nearby" else None,
        project.shift.orders_per_day if project.history.whole.days is None else None,
    ]
    shelves = has_shelves(layout)
    return {
        "routing": picking.routing != "return" and picking.routing,
        "sequence": picking.routing == "sequence" and picking.own_sequence and _sequence_digest(layout),
        "cart": carts,
        "openings": any(len(each) > 1 for each in openings) and openings,
        "shelves": shelves and _shelves_digest(layout),
        "sizes": shelves and bool(project.sku_sizes) and _sizes_digest(project.sku_sizes),
        "occupied": stock.occupied,
        "retired": stock.retired,
    }


def _sizes_digest(sizes: Mapping[str, ItemSize]) -> str:
    skus = sorted(sizes)
    table = np.array([tuple(vars(sizes[sku]).values()) for sku in skus], "<f8")
    return _digest(json.dumps(skus).encode(), np.nan_to_num(table).tobytes())


@derived
def _sequence_digest(layout: Layout) -> str:
    slots = slots_of(layout)
    places = np.array(sorted(slots.sequence.items()), "<f8")
    return _digest(places.tobytes(), json.dumps(sorted(slots.code.items())).encode())


@derived
def _shelves_digest(layout: Layout) -> str:
    sizes = slot_sizes_of(layout)
    return _digest(np.column_stack([sizes.limits, sizes.seconds])[sizes.of_slot].astype("<f8").tobytes())


@derived
def _quantities_digest(orders: Orders) -> str:
    return _digest(orders.line_units.astype("<f8").tobytes())


@derived
def _carts_digest(orders: Orders) -> str:
    return _digest(json.dumps(orders.carts).encode())


@derived
def _layout_digest(layout: Layout) -> str:
    slots = slots_of(layout)
    zones = [(zone.block, layout.depot_of(zone)) for zone in layout.zones]
    mouths = [aisle.mouth for aisle in layout.aisles]
    table = np.array([slots.aisle, slots.zone, slots.level, slots.depth, slots.blocked], "<f8")
    return _digest(zones, mouths, layout.obstacles, table.tobytes(), sorted(slots.storage_class.items()))


@derived
def _sku_keys(orders: Orders) -> Ints:
    return np.array([zlib.crc32(sku.encode()) for sku in orders.skus], "<u4")


@derived
def orders_digest(orders: Orders) -> str:
    days = None if orders.days is None else orders.days.astype("<i8").tobytes()
    return _digest(_sku_keys(orders)[orders.picks].tobytes(), orders.starts.astype("<i8").tobytes(), days)


def _plan_digest(plan: Plan, keys: Ints) -> str:
    by_slot = np.flatnonzero(plan.placed)[np.argsort(plan.slots[plan.placed])]
    return _digest(keys[by_slot].tobytes(), plan.slots[by_slot].astype("<i4").tobytes())


def _digest(*parts: object) -> str:
    digest = hashlib.blake2b(digest_size=12)
    for part in parts:
        digest.update(part if isinstance(part, bytes) else json.dumps(to_record(part)).encode())
        digest.update(b"\0")
    return digest.hexdigest()
