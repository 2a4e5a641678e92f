"""Puts SKUs on the shelves that their locations name, and mends shelves that are given too many."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from csas_gui.files.loading.locations import Location
from csas_gui.files.tables.options import Crowding
from csas_gui.files.tables.problems import ShelfConflict
from csas_gui.files.tables.summary import Remark
from csas_gui.project.wording import count
from sim import Layout, Plan, Rack
from sim.errors import name_some
from sim.layout import Side
from sim.slots import slots_of


@dataclass(frozen=True)
class Shelved:
    layout: Layout
    """The given one, unless positions were added."""
    plan: Plan
    remark: Remark | None = None


def shelve(
    layout: Layout, locations: Mapping[str, Location], crowding: Crowding, picks: Mapping[str, int]
) -> Shelved:
    """Where SKUs must go without a slot, those with the most `picks` keep theirs."""
    locations = {sku: at for sku, at in locations.items() if at.slots}
    blocked = slots_of(layout).blocked
    priority = picks if crowding == "unslot" else {}
    holder: dict[int, str] = {}
    extra: list[str] = []
    # A SKU whose position is named goes before those that may take any position of the shelf.
    for sku in sorted(locations, key=lambda sku: (len(locations[sku].slots), -priority.get(sku, 0))):
        if free := [slot for slot in locations[sku].slots if slot not in holder]:
            holder[min(free, key=blocked.__getitem__)] = sku
        else:
            extra.append(sku)
    plan = Plan(tuple(holder.values()), np.array(list(holder), np.int32))
    if not extra:
        return Shelved(layout, plan)
    if crowding == "refuse":
        raise _conflict(locations, holder, extra)
    if crowding == "unslot":
        cause = f"Left {count(len(extra), 'SKU')} without a slot, since faster ones fill their shelf"
        return Shelved(layout, plan, Remark(f"{cause}: {name_some(extra)}."))
    wider, added = _with_more_positions(layout, [locations[sku].slots[0] for sku in extra])
    kept = plan.renumbered(slots_of(layout).numbers_in(slots_of(wider)))
    codes = list(dict.fromkeys(locations[sku].code for sku in extra))
    remark = Remark(f"Added {count(len(extra), 'position')} to the layout, at {name_some(codes)}.")
    return Shelved(wider, Plan((*kept.skus, *extra), np.append(kept.slots, added)), remark)


def other_stock(
    locations: Mapping[str, Location], before: Layout, shelved: Shelved
) -> tuple[list[tuple[str, int]], set[tuple[str, str]]]:
    """The stock that is in no pick slot: each SKU with its slot, and with its code where there is none.

    `locations` name slots of the layout `before` any positions were added.
    """
    table = slots_of(shelved.layout)
    numbers = slots_of(before).numbers_in(table) if shelved.layout is not before else np.arange(len(table))
    pick_slot = dict(zip(shelved.plan.skus, shelved.plan.slots.tolist(), strict=True))
    taken = Counter(pick_slot.values())
    held, strays = [], set()
    for sku, pick in locations.items():
        for at in pick.others if sku in pick_slot else (pick, *pick.others):
            if not at.slots:
                strays.add((sku, at.code))
            elif shelf := [slot for slot in numbers[list(at.slots)].tolist() if slot != pick_slot.get(sku)]:
                slot = min(shelf, key=lambda slot: (taken[slot], table.blocked[slot]))
                taken[slot] += 1
                held.append((sku, slot))
    return held, strays


def _conflict(
    locations: Mapping[str, Location], holder: Mapping[int, str], extra: list[str]
) -> ShelfConflict:
    at = locations[extra[0]]
    skus = [holder[slot] for slot in at.slots] + [sku for sku in extra if locations[sku].slots == at.slots]
    named = [f"{sku} (row {locations[sku].row})" for sku in skus]
    if len(skus) == 2:
        cause = f"SKUs {named[0]} and {named[1]} are both in slot {at.code}."
    else:
        cause = f"{at.code} holds {count(len(at.slots), 'SKU')} but is given {len(skus)}: {name_some(named)}."
    others = len({locations[sku].slots for sku in extra}) - 1
    more = f" The same goes for {count(others, 'more location')}." if others else ""
    return ShelfConflict(
        f"{at.source}: {cause}{more}",
        "Correct the file, or add --crowded-shelves add-positions or --crowded-shelves unslot.",
    )


def _with_more_positions(layout: Layout, beside: Sequence[int]) -> tuple[Layout, list[int]]:
    """Add a position to the shelf of each slot in `beside`. Return the layout and the new slots."""
    wanted: dict[tuple[str, Side], Counter[tuple[int, int]]] = defaultdict(Counter)
    aisles = {aisle.id: aisle for aisle in layout.aisles}
    places = []
    for aisle_id, side, (bay, level, _) in map(slots_of(layout).place, beside):
        wanted[aisle_id, side][bay, level] += 1
        positions = dict(aisles[aisle_id].racks())[side].positions
        places.append((aisle_id, side, (bay, level, positions + wanted[aisle_id, side][bay, level])))
    for (aisle_id, side), more in wanted.items():
        aisle = aisles[aisle_id]
        rack = _widened(dict(aisle.racks())[side], more)
        aisles[aisle_id] = replace(aisle, left=rack) if side == "L" else replace(aisle, right=rack)
    wider = replace(layout, aisles=tuple(aisles.values()))
    return wider, [slots_of(wider).at(*place) for place in places]


def _widened(rack: Rack, more: Counter[tuple[int, int]]) -> Rack:
    """A rack's shelves all have as many positions, so those that nobody asked for are blocked."""
    blocked, classes, codes = set(rack.blocked), dict(rack.classes), dict(rack.codes)
    sequence = dict(rack.sequence)
    most = max(more.values())
    for bay, level, added in (np.indices((rack.bays, rack.levels, most)).reshape(3, -1).T + 1).tolist():
        cell, last = (bay, level, rack.positions + added), (bay, level, rack.positions)
        if added > more[bay, level]:
            blocked.add(cell)
        else:
            classes[cell], codes[cell] = classes.get(last, ""), codes.get(last, "")
            if last in sequence:
                sequence[cell] = sequence[last]
    return replace(
        rack,
        positions=rack.positions + most,
        blocked=frozenset(blocked),
        classes=classes,
        codes=codes,
        sequence=sequence,
    )
