"""What a move does to the work of all orders, and the slots where a SKU saves the most."""

from itertools import islice
from threading import Event
from typing import NamedTuple

import numpy as np

from csas_gui.project import wording
from csas_gui.project.project import Unit
from csas_gui.ui.workspaces.slots import rules
from csas_gui.ui.workspaces.slots.shown import Shown
from sim.arrays import Floats, Ints
from sim.what_if import WhatIf

MOST_BEST_SLOTS = 12

_DECIMALS = 6
"""Beyond these, a change is rounding error."""


class Effect(NamedTuple):
    """What is added. Less than 0 is a saving."""

    metres: float
    seconds: float | None = None
    """Walking, reaching and refilling together. None where only walking counts."""

    @classmethod
    def of(cls, shown: Shown, sku: int, slot: int, metres: float) -> "Effect":
        if not shown.counts_labour:
            return cls(metres)
        return cls(metres, float(_seconds(shown, sku, np.array([slot]), np.array([metres]))[0]))

    def worded(self, unit: Unit) -> tuple[str, str]:
        """A headline, and its tone."""
        measure, change = ("walking", self.metres) if self.seconds is None else ("labour", self.seconds)
        if not round(change, _DECIMALS):
            return f"Same {measure}", "muted"
        direction, tone = ("less", "good") if change < 0 else ("more", "bad")
        size = wording.length(abs(change), unit) if self.seconds is None else wording.duration(abs(change))
        return f"{size} {direction} {measure}", tone

    def figure(self, unit: Unit) -> str:
        """With its sign, for a table."""
        return (
            wording.length(self.metres, unit, signed=True) if self.seconds is None else _signed(self.seconds)
        )

    def parts(self, shown: Shown) -> str:
        """Where labour counts, what it is made of."""
        if self.seconds is None:
            return ""
        walking = self.metres / shown.project.shift.speed
        at_shelves = _signed(self.seconds - walking)
        return f"Over all orders:\nwalking {_signed(walking)}\nreaching and refills {at_shelves}"


def best_slots(shown: Shown, what_if: WhatIf, sku: int, cancel: Event) -> dict[int, Effect]:
    """The allowed slots that save the most, best first.

    A SKU that has no slot, or does not fit its own, is offered the best whether or not they save anything.
    One without a slot is offered only empty ones: to put another SKU out would only look like a saving.
    """
    if rules.why_held(shown, sku):
        return {}
    placed, among = shown.plan.placed[sku], rules.open_slots(shown, sku)
    among &= placed | (shown.occupants < 0)
    among[shown.plan.slots[[sku] if placed else []]] = False
    slots = np.flatnonzero(among)
    metres = what_if.changes(sku, among, cancel)[slots]
    costs = np.round(_seconds(shown, sku, slots, metres) if shown.counts_labour else metres, _DECIMALS)
    useful = np.flatnonzero(costs < (0 if placed and not shown.supply.misfits[sku] else np.inf))
    best = useful[np.lexsort((shown.slots.level[slots[useful]], costs[useful]))]
    ranked = zip(slots[best].tolist(), metres[best].tolist(), strict=True)
    allowed = (each for each in ranked if cancel.is_set() or not rules.objection(shown, sku, each[0]))
    return {slot: Effect.of(shown, sku, slot, added) for slot, added in islice(allowed, MOST_BEST_SLOTS)}


def _seconds(shown: Shown, sku: int, slots: Ints, metres: Floats) -> Floats:
    return metres / shown.project.shift.speed + shown.supply.seconds_added(sku, slots, shown.occupants)


def _signed(seconds: float) -> str:
    if not round(seconds, _DECIMALS):
        return "unchanged"
    return ("−" if seconds < 0 else "+") + wording.duration(abs(seconds))
