"""Putting what a table says of each location onto a floor: its pick sequence, and the size of its shelf."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TypeVar

from csas_gui.project.floor_edits.names import next_name
from csas_gui.project.floor_edits.shaping import change_racks
from csas_gui.project.floor_edits.shelf_kinds import with_shelves
from sim import Aisle, Layout, Rack
from sim.layout import Cell, ShelfKind, Side
from sim.slots import slots_of

Value = TypeVar("Value")
_Shelf = tuple[int, int]
"""A bay and a level."""


def with_sequence(layout: Layout, sequence: Mapping[int, float]) -> Layout:
    """`sequence` is by slot. Other slots keep the number that they have."""
    by_rack = _by_rack(layout, sequence)

    def numbered(aisle: str, side: Side, rack: Rack) -> Rack:
        return replace(rack, sequence={**rack.sequence, **by_rack[aisle, side]})

    return replace(layout, aisles=_each_rack(layout, numbered))


def with_shelf_sizes(layout: Layout, sizes: Mapping[tuple[int, ...], ShelfKind]) -> Layout:
    """`sizes` is by the slots that one location names. Equal shelves become one kind.

    A shelf's positions share its width and load equally, so where they differ the smallest counts: no
    plan may rely on room that is not there. A shelf keeps its extra seconds, and any size that is not given.
    """
    slots = slots_of(layout)
    shares: dict[int, ShelfKind] = {}
    for named, size in sizes.items():
        usable = [slot for slot in named if not slots.blocked[slot]] or named
        shares |= dict.fromkeys(usable, _scaled(size, slots.rack_of(named[0]).positions / len(usable)))
    by_rack, kinds = _by_rack(layout, shares), dict(layout.shelves)
    names = {kind: name for name, kind in kinds.items()}

    def sized(aisle: str, side: Side, rack: Rack) -> Rack:
        given: dict[_Shelf, list[ShelfKind]] = defaultdict(list)
        for (bay, level, _), size in by_rack[aisle, side].items():
            given[bay, level].append(size)
        chosen = {}
        for shelf, options in given.items():
            kind = _smallest(options, kinds.get(rack.shelf(*shelf) or "", ShelfKind()))
            if kind not in names:
                names[kind] = next_name(kinds, _name_of(kind))
                kinds[names[kind]] = kind
            chosen[shelf] = names[kind]
        return with_shelves(rack, lambda *shelf: chosen.get(shelf) or rack.shelf(*shelf)) if chosen else rack

    aisles = _each_rack(layout, sized)  # This adds the new kinds.
    return replace(layout, shelves=kinds, aisles=aisles)


def _scaled(size: ShelfKind, times: float) -> ShelfKind:
    width, load = (limit and round(limit * times, 6) for limit in (size.width, size.max_weight))
    return replace(size, width=width, max_weight=load)


def _smallest(options: list[ShelfKind], old: ShelfKind) -> ShelfKind:
    limits = {
        name: min(filter(None, (getattr(option, name) for option in options)), default=getattr(old, name))
        for name in ("width", "depth", "height", "max_weight")
    }
    return replace(old, **limits)


def _name_of(kind: ShelfKind) -> str:
    """'120 × 60 × 40 cm, 80 kg'."""
    lengths = kind.width, kind.depth, kind.height
    size = " × ".join("any" if metres is None else f"{metres * 100:.4g}" for metres in lengths) + " cm"
    load = kind.max_weight and f"{kind.max_weight:.4g} kg"
    return ", ".join(filter(None, [size if any(lengths) else "", load or ""]))


def _by_rack(layout: Layout, by_slot: Mapping[int, Value]) -> dict[tuple[str, Side], dict[Cell, Value]]:
    by_rack: dict[tuple[str, Side], dict[Cell, Value]] = defaultdict(dict)
    for slot, value in by_slot.items():
        aisle, side, cell = slots_of(layout).place(slot)
        by_rack[aisle, side][cell] = value
    return by_rack


def _each_rack(layout: Layout, edit: Callable[[str, Side, Rack], Rack]) -> tuple[Aisle, ...]:
    """The aisles with their racks edited. `edit` gets the aisle's name, the side and the rack."""
    return tuple(change_racks(aisle, partial(edit, aisle.id)) for aisle in layout.aisles)
