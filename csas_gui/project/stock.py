"""Stock that takes up slots without being a SKU's pick slot, and the SKUs that need no slot."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from csas_gui.project.slotting import holders_of, plan_of
from sim import Plan
from sim.arrays import Ints
from sim.slots import NO_SLOT, Slots


@dataclass(frozen=True)
class Stock:
    extra_slots: Mapping[int, str] = field(default_factory=dict, hash=False)
    """The SKU in each slot that holds stock which is not picked from: a second location, or retired stock.

    A slot that is also another SKU's pick slot is a conflict.
    """
    to_clear: frozenset[int] = frozenset()
    """Extra slots that the planner has freed. They stay occupied until the move list clears them."""
    retired: frozenset[str] = frozenset()
    strays: frozenset[tuple[str, str]] = frozenset()
    """Stock that `extra_slots` cannot hold, as SKU and location: the floor lacks the location, or another
    SKU's extra stock lies there. It takes the slot as soon as it can, so that the slot never looks free."""
    listed_on: date | None = None
    """When a full list of locations last came without orders. Older order lines do not outrank it."""

    @property
    def occupied(self) -> frozenset[int]:
        """The slots that no SKU may be moved into."""
        return frozenset(self.extra_slots) - self.to_clear

    def slots_holding(self, skus: Collection[str]) -> list[int]:
        """The extra slots of some SKUs."""
        return sorted(slot for slot, sku in self.extra_slots.items() if sku in skus)

    def conflicts(self, current: Plan | None) -> dict[int, tuple[str, str]]:
        """The slots that two SKUs share: the one that is picked there, and the other."""
        holders = holders_of(current)
        return {slot: (holders[slot], sku) for slot, sku in self.extra_slots.items() if slot in holders}

    def with_extra(self, held: Iterable[tuple[str, int]], table: Slots) -> "Stock":
        """Note stock that SKUs have in slots."""
        extra, strays = dict(self.extra_slots), set(self.strays)
        for sku, slot in held:
            if extra.setdefault(slot, sku) != sku:
                strays.add((sku, table.label(slot)))
        return replace(self, extra_slots=extra, strays=frozenset(strays))

    def without_extra(self, slots: Collection[int]) -> "Stock":
        extra = {slot: sku for slot, sku in self.extra_slots.items() if slot not in slots}
        return replace(self, extra_slots=extra, to_clear=self.to_clear.intersection(extra))

    def renumbered(self, numbers: Ints) -> "Stock":
        """The stock on a changed layout, given `Slots.numbers_in`."""
        kept = {slot: int(numbers[slot]) for slot in self.extra_slots if numbers[slot] != NO_SLOT}
        return replace(
            self,
            extra_slots={new: self.extra_slots[old] for old, new in kept.items()},
            to_clear=frozenset(kept[slot] for slot in self.to_clear if slot in kept),
        )


def settled(stock: Stock, current: Plan, table: Slots) -> tuple[Stock, Plan]:
    """Strays take their slots where there is room, and a SKU without a pick slot takes its own extra one."""
    if not stock.extra_slots and not stock.strays:
        return stock, current
    holders = holders_of(current)
    extra = {slot: sku for slot, sku in stock.extra_slots.items() if holders.get(slot) != sku}
    strays = set()
    for sku, location in sorted(stock.strays):
        shelf = table.find(location)
        if any(sku in (holders.get(slot), extra.get(slot)) for slot in shelf):
            continue
        if room := [slot for slot in shelf if slot not in extra]:
            extra[min(room, key=holders.__contains__)] = sku
        else:
            strays.add((sku, location))
    needless = stock.retired.union(holders.values())
    promoted: dict[str, int] = {}
    for slot, sku in sorted(extra.items()):
        if sku not in needless and slot not in holders and slot not in stock.to_clear:
            promoted.setdefault(sku, slot)
    if promoted:
        slots = dict(zip(current.skus, current.slots.tolist(), strict=True)) | promoted
        current = plan_of(slots)
    stock = replace(stock, extra_slots=extra, strays=frozenset(strays))
    return stock.without_extra(set(promoted.values())), current
