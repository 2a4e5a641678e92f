"""Batches marked done in a format 1 project, which kept no steps and no dates."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from csas_gui.project.project import Project
from csas_gui.project.records import from_record
from csas_gui.project.scenario import Scenario
from csas_gui.project.slotting import plan_of, slotting_of
from sim import InputError, Plan
from sim.slots import NO_SLOT, slots_of

_KEY = "moves_done"


@dataclass(frozen=True)
class _OldProgress:
    batches: int
    batch_size: int
    began_in: Mapping[str, str | None]
    """The address that each SKU moved so far had at the start. None for a first placing."""


def without_old_progress(scenario: Scenario) -> Scenario:
    if scenario.outcome is None or _KEY not in scenario.outcome.details:
        return scenario
    details = {key: value for key, value in scenario.outcome.details.items() if key != _KEY}
    return replace(scenario, outcome=replace(scenario.outcome, details=details))


def old_start(project: Project, scenario: Scenario) -> Plan | None:
    """The plan that a list in format 1 began from, unless the project has changed too much since."""
    note = scenario.outcome.details.get(_KEY) if scenario.outcome else None
    with suppress(InputError):
        progress = from_record(_OldProgress, note, _KEY)
        find, slots = slots_of(project.layout).find, slotting_of(project.current)
        for sku in progress.began_in.keys() & slots.keys():
            slots[sku] = next(iter(find(progress.began_in[sku] or "")), NO_SLOT)
        return plan_of(slots).for_skus(project.skus) if progress.began_in else None
    return None
