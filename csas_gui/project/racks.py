"""Today's stock, on which the steps of a move list are played one by one."""

from copy import copy
from dataclasses import replace

from csas_gui.project.move_record import GONE, ListedStep, plan_of, slotting_of
from csas_gui.project.project import Project
from sim import Plan
from sim.slots import NO_SLOT, slots_of
from solver.moves import STAGING


class Racks:
    """Knows what is physically possible. The planner's rules are `move_check`'s concern."""

    def __init__(self, project: Project) -> None:
        self._table, self._stock = slots_of(project.layout), project.stock
        self._slot_of = slotting_of(project.current)
        self._holder = {slot: sku for sku, slot in self._slot_of.items()}
        self._extra, self._to_clear = dict(project.stock.extra_slots), set(project.stock.to_clear)
        self._strays = {slot: sku for sku, code in project.stock.strays for slot in self._table.find(code)}

    def copy(self) -> "Racks":
        twin = copy(self)
        twin._slot_of, twin._holder = dict(self._slot_of), dict(self._holder)
        twin._extra, twin._to_clear = dict(self._extra), set(self._to_clear)
        return twin

    def slot_of(self, sku: str) -> int:
        return self._slot_of.get(sku, NO_SLOT)

    def carry_out(self, step: ListedStep) -> str | None:
        """Do a step, or say why it cannot be done."""
        if GONE in (step.source, step.destination):
            return "the floor no longer has its slot"
        if not step.clears:
            return self._move(step.sku, step.source, step.destination)
        if self._extra.get(step.source) == step.sku:
            del self._extra[step.source]
        elif holder := self._stock_in(step.source):
            return f"{self._table.label(step.source)} is now in use for SKU {holder}"
        return None

    def take_back(self, step: ListedStep) -> str | None:
        """Undo a step, or say why that cannot be done."""
        if GONE in (step.source, step.destination):
            return "the floor no longer has its slot"
        if not step.clears:
            return self._move(step.sku, step.destination, step.source)
        if holder := self._stock_in(step.source):
            return f"{self._table.label(step.source)} holds SKU {holder}"
        self._extra[step.source] = step.sku
        self._to_clear.add(step.source)
        return None

    @property
    def plan(self) -> Plan:
        return plan_of(self._slot_of)

    def put_into(self, project: Project) -> Project:
        """The project with this stock as today's."""
        to_clear = frozenset(self._to_clear.intersection(self._extra))
        stock = replace(self._stock, extra_slots=self._extra, to_clear=to_clear)
        # Both at once: `with_current` alone would keep a first placing that is taken back as extra stock.
        return replace(project, current=self.plan).with_stock(stock)

    def _move(self, sku: str, source: int, destination: int) -> str | None:
        if (today := self.slot_of(sku)) != source:
            return f"it now lies in {self._table.label(today)}" if today >= 0 else "it has no pick slot now"
        if destination == STAGING and STAGING in self._holder:
            return f"the staging spot holds SKU {self._holder[STAGING]}"
        if destination >= 0 and (holder := self._stock_in(destination)):
            return f"{self._table.label(destination)} holds SKU {holder}"
        if source != NO_SLOT:
            del self._holder[source], self._slot_of[sku]
        if destination != NO_SLOT:
            self._holder[destination], self._slot_of[sku] = sku, destination
        return None

    def _stock_in(self, slot: int) -> str | None:
        return self._holder.get(slot) or self._extra.get(slot) or self._strays.get(slot)
