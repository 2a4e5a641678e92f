"""Digests of what a run is given, by which a result is known to be stale.

Project files store them, so they depend on content only: not on how SKUs happen to be coded.
"""

import hashlib
import json
import zlib

import numpy as np

from csas_gui.project.project import Project
from csas_gui.project.records import to_record
from csas_gui.project.scenario import Scenario
from sim import Layout, Orders, Plan
from sim.arrays import Ints
from sim.derived import derived
from sim.slots import slots_of


def basis_of(project: Project, scenario: Scenario) -> str:
    method, rules, shift = scenario.method, scenario.rules, project.shift
    # A rule that format 1 lacked counts only once it is set, so that its results stay fresh.
    stated_rules = {name: value for name, value in to_record(rules).items() if value != "auto"}
    settings = [method.kind, method, stated_rules, scenario.stop, scenario.seed]
    if rules.balance is not None:  # Only then do working speeds and teams shape a plan.
        pickers = [zone.pickers for zone in project.layout.zones]
        settings += [shift.speed, shift.pick_seconds, shift.depot_seconds, pickers]
    return _digest(_inputs_digest(project), settings)


def is_stale(project: Project, scenario: Scenario) -> bool:
    return scenario.outcome is not None and scenario.outcome.basis != basis_of(project, scenario)


@derived
def _inputs_digest(project: Project) -> str:
    keys = _sku_keys(project.fitted)
    return _digest(
        _layout_digest(project.layout),
        _orders_digest(project.fitted),
        project.current and _plan_digest(project.current, keys),
        _plan_digest(project.pinned, keys),
        json.dumps(dict(project.sku_classes), sort_keys=True).encode(),
    )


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
def _orders_digest(orders: Orders) -> str:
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
