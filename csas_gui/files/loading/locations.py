"""Finds each SKU's locations, in a slotting file or in the location column of orders."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from csas_gui.files.loading.sightings import Sighting
from csas_gui.files.loading.slot_names import find_slots, is_nowhere
from csas_gui.files.tables.column import TextColumn
from csas_gui.files.tables.options import Field, Reading, Role
from csas_gui.files.tables.problems import UnknownSlots
from csas_gui.files.tables.records import TOTAL, Records
from csas_gui.files.tables.summary import Remark, Summary
from csas_gui.project.project import Project
from csas_gui.project.slotting import slotting_of
from csas_gui.project.wording import count
from sim import InputError, Layout
from sim.arrays import Flags
from sim.errors import name_some
from sim.names import natural
from sim.slots import slots_of

FOREIGN_COLUMN = "Its column of locations names no known slots, and was not used."

_VACANT = re.compile(r"\W*(?:empty|leer|vide|vac[ií]o|leeg|vuoto|-)\W*", re.IGNORECASE)
_NONE: Mapping[str, Sequence[int]] = {}


@dataclass(frozen=True, slots=True)
class Location:
    code: str
    slots: tuple[int, ...]
    """Those that the code names. There are none if the floor lacks it, or there is no floor."""
    source: str
    row: int
    others: tuple["Location", ...] = ()
    """Where the SKU has more stock."""


def expected_pick_slots(project: Project) -> dict[str, list[int]]:
    """Each SKU's pick slot, and then those that printed lists are still to take it to, the newest first."""
    expected = {sku: [slot] for sku, slot in slotting_of(project.current).items()}
    for worklist in reversed(project.move_record.lists):
        for step in reversed(worklist.steps):
            if not step.done and step.destination >= 0:
                expected.setdefault(step.sku, []).append(step.destination)
    return expected


def listed_locations(
    records: Records, layout: Layout | None, reading: Reading, expected: Mapping[str, Sequence[int]] = _NONE
) -> dict[str, Location]:
    """From a table of SKUs and slots.

    Of a SKU's several locations, its pick slot is the first that is `expected`, or else the lowest.
    """
    found = find_slots(records[Field.SLOT].values, layout)
    known = records[Field.SLOT].where(found.__getitem__)
    nowhere = ~known & records[Field.SLOT].where(is_nowhere)
    is_count = records[Field.SLOT].where(lambda code: code.isdigit() or not code)
    records = records.without(
        {
            "totals": ~known & is_count & records[Field.SKU].where(TOTAL.fullmatch),
            "comments": ~known & records[Field.SKU].where(lambda sku: sku.startswith(("# ", "// "))),
            "no location": nowhere,
            "the location is empty": _vacancies(records[Field.SKU]),
        }
    )
    rows = records
    if layout is not None:
        records = _without_unknown(records, found, reading)
    summary = records.summary
    if not len(records) and summary.role is not Role.PINNED:
        raise InputError(f"{summary.source} has no row that gives a SKU a location.")

    def height(code: str) -> tuple[object, ...]:
        return int(slots_of(layout).level[found[code][0]]) if layout else 0, natural(code)

    everywhere = _by_sku(rows, found, layout)
    chosen = {}
    for sku, places in everywhere.items():
        if on_floor := [at for at in places if at.slots or layout is None]:
            if summary.role is Role.PINNED:
                _check_one_pin(sku, on_floor)
            if len(on_floor) > 1:
                on_floor.sort(key=lambda at: height(at.code))
            usual = (at for slot in expected.get(sku, ()) for at in on_floor if slot in at.slots)
            pick = next(usual, on_floor[0])
        else:
            pick = places[0]
        others = tuple(at for at in places if at is not pick)
        chosen[sku] = replace(pick, others=others) if others else pick
    skus, codes = records[Field.SKU].cells(), records[Field.SLOT].cells()
    spare = np.array(
        [chosen[sku].row != row for sku, row in zip(skus, records.numbers.tolist(), strict=True)]
    )
    if spare.any():
        same = np.array([chosen[sku].code == code for sku, code in zip(skus, codes, strict=True)])
        first = "its known pick slot, or else its lowest location" if expected else "its lowest location"
        rule = f"an extra slot, since a SKU is picked from {first}, then the first by code"
        records.without({"listed twice": spare & same, rule: spare}, merged=True)
    summary.result = f"locations of {count(len(set(skus)), 'SKU')}"
    return chosen


def picked_locations(
    sightings: Mapping[str, Sequence[Sighting]], summary: Summary, has_floor: bool, reading: Reading
) -> dict[str, Location]:
    """From order lines. Of a SKU's several locations the one picked from most is its pick slot."""
    newest_arrival: dict[object, float] = defaultdict(lambda: -math.inf)
    for seen in chain.from_iterable(sightings.values()):
        newest_arrival[seen.slots or seen.code] = max(newest_arrival[seen.slots or seen.code], seen.first)

    def located(places: Sequence[Sighting]) -> Location:
        pick, *others = sorted(places, key=lambda at: (not at.slots, -at.picks, natural(at.code)))
        latest = max(seen.last for seen in places)
        # A slot that the SKU has left, and that another has taken since, is that one's alone.
        held = [
            Location(seen.code, seen.slots, seen.source, seen.row)
            for seen in others
            if len(seen.slots) > 1 or seen.last >= min(latest, newest_arrival[seen.slots or seen.code])
        ]
        return Location(pick.code, pick.slots, pick.source, pick.row, tuple(held))

    chosen = {sku: located(places) for sku, places in sightings.items()}
    unknown = {sku: location for sku, location in chosen.items() if has_floor and not location.slots}
    is_one_site = not has_floor and len(chosen) > 1 and len({at.code for at in chosen.values()}) == 1
    if len(unknown) == len(chosen) or is_one_site:
        summary.warnings.append(Remark(FOREIGN_COLUMN))
        return {}
    if unknown:
        if not reading.skip_unknown_slots:
            raise _unknown_slots(unknown)
        cause = f"Left {count(len(unknown), 'SKU')} without a slot, since the layout lacks their location"
        summary.warnings.append(Remark(f"{cause}: {name_some(list(unknown))}."))
    summary.notes.append(Remark("Today's slotting was taken from the column of locations."))
    if several := [sku for sku, location in chosen.items() if location.others]:
        cause = f"Several locations hold {count(len(several), 'SKU')}: {name_some(several)}."
        rule = "The one picked from most often is the pick slot, and the others are kept as extra slots."
        summary.notes.append(Remark(f"{cause} {rule}"))
    return chosen


def _by_sku(
    records: Records, found: Mapping[str, tuple[int, ...]], layout: Layout | None
) -> dict[str, list[Location]]:
    """Each SKU's different locations, in the order of the rows."""
    positions = records.columns.get(Field.POSITION)

    def slots_in(row: int, code: str) -> tuple[int, ...]:
        shelf, position = found[code], positions.at(row) if positions else ""
        if layout is None or len(shelf) <= 1 or not position:
            return shelf
        number = re.sub(r"^0+|[.,]0+$", "", position)
        if named := tuple(slot for slot in shelf if str(slots_of(layout).position[slot]) == number):
            return named
        raise InputError(f"{records.place(row)}: {code} has no position “{position}”.")

    places: dict[str, dict[object, Location]] = defaultdict(dict)
    rows = zip(records[Field.SKU].cells(), records[Field.SLOT].cells(), records.numbers.tolist(), strict=True)
    for row, (sku, code, number) in enumerate(rows):
        slots = slots_in(row, code)
        places[sku].setdefault(slots or code, Location(code, slots, records.summary.source, number))
    return {sku: list(own.values()) for sku, own in places.items()}


def _check_one_pin(sku: str, places: Sequence[Location]) -> None:
    first = places[0]
    if other := next((at for at in places if at.code != first.code), None):
        both = f"{first.code} (row {first.row}) and {other.code}"
        raise InputError(f"{other.source}, row {other.row}: SKU {sku} is pinned to both {both}.")


def _vacancies(skus: TextColumn) -> Flags:
    """A list of bins has a word in place of the SKU for each empty one. Once and bare, it may be a SKU."""
    repeated = np.bincount(skus.codes)[skus.codes] > 1
    return skus.where(_VACANT.fullmatch) & (repeated | skus.where(lambda sku: sku.startswith(("<", "("))))


def _without_unknown(records: Records, found: dict[str, tuple[int, ...]], reading: Reading) -> Records:
    """A location that the layout lacks, such as bulk storage, is harmless if the SKU has another."""
    skus, codes = records[Field.SKU], records[Field.SLOT]
    unknown = ~codes.where(found.__getitem__)
    homeless = np.flatnonzero(~np.isin(skus.codes, skus.codes[~unknown]))
    if len(homeless) and not reading.skip_unknown_slots:
        source = records.summary.source
        rows = homeless[np.sort(np.unique(skus.codes[homeless], return_index=True)[1])]
        raise _unknown_slots(
            {skus.at(r): Location(codes.at(r), (), source, records.numbers[r]) for r in rows}
        )
    return records.without({"the layout has no such slot": unknown})


def _unknown_slots(locations: dict[str, Location]) -> UnknownSlots:
    sku, at = next(iter(locations.items()))
    more = f" The same goes for {count(len(locations) - 1, 'more SKU')}." if len(locations) > 1 else ""
    return UnknownSlots(
        f"{at.source}, row {at.row}: SKU {sku} is in slot “{at.code}”, which the layout does not have.{more}",
        "Correct it, or add --skip-unknown-slots to leave such SKUs without a slot.",
    )
