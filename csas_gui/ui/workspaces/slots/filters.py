"""The groups of SKUs that the list can be narrowed to."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from csas_gui.project.stock_edits import IDLE_DAYS, flags_of
from csas_gui.ui.workspaces.slots.shown import Shown
from sim.arrays import Flags


@dataclass(frozen=True)
class Filter:
    name: str
    tip: str
    skus: Callable[[Shown], Flags]
    warns: bool = False
    """Whether the planner should look at any SKU in it."""
    command: Literal["retire", "free"] | None = None
    """What is usually done about them."""


def _in_conflict(shown: Shown) -> Flags:
    pairs = shown.project.stock.conflicts(shown.project.current).values()
    return flags_of(shown.project, {sku for pair in pairs for sku in pair})


def _with_extra_slots(shown: Shown) -> Flags:
    return flags_of(shown.project, set(shown.project.stock.extra_slots.values())) & ~shown.retired


ALL = Filter("All", "Every SKU", lambda shown: np.ones(len(shown.plan.skus), bool))
USUAL = (
    ALL,
    Filter("Moved", "SKUs that lie elsewhere today", lambda shown: shown.moved),
    Filter("Pinned", "SKUs that every plan leaves where they are pinned", lambda shown: shown.pinned),
    Filter(
        "No slot",
        "SKUs whose picks are not counted. Drag one onto a slot.",
        lambda shown: ~shown.plan.placed & ~shown.retired,
        warns=True,
    ),
)
OCCASIONAL = (
    Filter(
        "Do not fit",
        "Too large or too heavy for their slot. If they lie there today, check the sizes.",
        lambda shown: shown.supply.misfits,
        warns=True,
    ),
    Filter("Conflicts", "Two SKUs are reported in one slot.", _in_conflict, warns=True, command="free"),
    Filter("Extra slots", "These have stock in a further slot.", _with_extra_slots, command="free"),
    Filter(
        "Not selling",
        f"Not picked for {IDLE_DAYS} days. Select those that are no longer sold.",
        lambda shown: shown.idle,
        command="retire",
    ),
    Filter("Retired", "These need no slot.", lambda shown: shown.retired, command="retire"),
)
"""Offered only while they hold a SKU."""
