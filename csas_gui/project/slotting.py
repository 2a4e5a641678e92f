"""A plan as plain mappings between SKUs and slot numbers, and back."""

from collections.abc import Mapping

import numpy as np

from sim import Plan
from sim.slots import NO_SLOT


def slotting_of(plan: Plan | None) -> dict[str, int]:
    """The slot of each SKU that has one."""
    if plan is None:
        return {}
    return {sku: slot for sku, slot in zip(plan.skus, plan.slots.tolist(), strict=True) if slot != NO_SLOT}


def holders_of(plan: Plan | None) -> dict[int, str]:
    """The SKU in each slot that a plan uses."""
    return {slot: sku for sku, slot in slotting_of(plan).items()}


def plan_of(slotting: Mapping[str, int]) -> Plan:
    return Plan(tuple(slotting), np.array(list(slotting.values()), np.int32))
