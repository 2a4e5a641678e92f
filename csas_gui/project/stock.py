"""Stock that takes up slots without being a SKU's pick slot, and the SKUs that need no slot."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sim.arrays import Ints
from sim.slots import NO_SLOT


@dataclass(frozen=True)
class Stock:
    extra_slots: Mapping[int, str] = field(default_factory=dict, hash=False)
    """The SKU in each slot that is occupied but is no pick slot: a second location, or retired stock."""
    to_clear: frozenset[int] = frozenset()
    """Extra slots that the planner has freed. They stay occupied until the move list clears them."""
    retired: frozenset[str] = frozenset()

    @property
    def occupied(self) -> frozenset[int]:
        """The slots that no plan may use."""
        return frozenset(self.extra_slots) - self.to_clear

    def renumbered(self, numbers: Ints) -> "Stock":
        """The stock on a changed layout, given `Slots.numbers_in`."""
        kept = {slot: int(numbers[slot]) for slot in self.extra_slots if numbers[slot] != NO_SLOT}
        return replace(
            self,
            extra_slots={new: self.extra_slots[old] for old, new in kept.items()},
            to_clear=frozenset(kept[slot] for slot in self.to_clear if slot in kept),
        )
