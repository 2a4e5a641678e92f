"""Today's stock, on which the steps of a move list are played one by one."""

from collections.abc import Iterable
from dataclasses import replace

from csas_gui.project.move_record import GONE, ListedStep
from csas_gui.project.project import Project
from csas_gui.project.slotting import plan_of, slotting_of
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

    def carry_out_all(self, steps: Iterable[ListedStep]) -> bool:
        """Do all of the steps, or none if one cannot be done."""
        extra, moved = dict(self._extra), list[ListedStep]()
        for step in steps:
            if self.carry_out(step):
                for done in reversed(moved):
                    self.take_back(done)
                self._extra = extra
                return False
            moved += [step] * (not step.clears)
        return True

    def take_back(self, step: ListedStep) -> str | None:
        """Undo a step, or say why that cannot be done."""
        if GONE in (step.source, step.destination):
            return "the floor no longer has its slot"
        if not step.clears:
            return self._move(step.sku, step.destination, step.source)
        if (holder := self._extra.setdefault(step.source, step.sku)) != step.sku:
            return f"{self._table.label(step.source)} holds SKU {holder}"
        self._to_clear.add(step.source)
        return None

    @property
    def plan(self) -> Plan:
        return plan_of(self._slot_of)

    @property
    def left_to_clear(self) -> frozenset[int]:
        return frozenset(self._to_clear.intersection(self._extra))

    def put_into(self, project: Project) -> Project:
        """The project with this stock as today's."""
        stock = replace(self._stock, extra_slots=self._extra, to_clear=self.left_to_clear)
        # Both at once: `with_current` alone would keep a first placing that is taken back as extra stock.
        return replace(project, current=self.plan).with_stock(stock)

    def _move(self, sku: str, source: int, destination: int) -> str | None:
        if (today := self._slot_of.get(sku, NO_SLOT)) != source:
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
