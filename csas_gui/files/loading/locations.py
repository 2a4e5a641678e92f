"""Gives each SKU one location, from a slotting file or from the location column of orders."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from csas_gui.files.loading.slot_names import SlotFinder
from csas_gui.files.tables.column import NOTHING, TextColumn
from csas_gui.files.tables.options import Field, Reading, Role
from csas_gui.files.tables.problems import UnknownSlots
from csas_gui.files.tables.summary import Remark
from csas_gui.files.tables.table import TOTAL, Records
from csas_gui.project.floor_edits.names import natural
from csas_gui.project.wording import count
from sim import InputError, Layout
from sim.arrays import Flags
from sim.errors import name_some
from sim.slots import slots_of

_VACANT = re.compile(r"\W*(?:empty|leer|vide|vac[ií]o|leeg|vuoto|-)\W*", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Location:
    code: str
    slots: tuple[int, ...]
    """Those that the code names. There are none without a layout."""
    source: str
    row: int


def listed_locations(records: Records, layout: Layout | None, reading: Reading) -> dict[str, Location]:
    """From a table of SKUs and slots. Of a SKU's several locations the lowest is its pick slot."""
    found = _find(records[Field.SLOT], layout)
    known = records[Field.SLOT].where(found.__getitem__)
    nowhere = ~known & records[Field.SLOT].where(_is_nowhere)
    is_count = records[Field.SLOT].where(lambda code: code.isdigit() or not code)
    records = records.without(
        {
            "totals": ~known & is_count & records[Field.SKU].where(TOTAL.fullmatch),
            "comments": ~known & records[Field.SKU].where(lambda sku: sku.startswith(("# ", "// "))),
            "no location": nowhere,
            "the location is empty": _vacancies(records[Field.SKU]),
        }
    )
    if layout is not None:
        records = _without_unknown(records, found, reading)
    summary = records.summary
    if not len(records) and summary.role is not Role.PINNED:
        raise InputError(f"{summary.source} has no row that gives a SKU a location.")

    def height(code: str) -> tuple[object, ...]:
        return int(slots_of(layout).level[found[code][0]]) if layout else 0, natural(code)

    skus, codes, numbers = records[Field.SKU].cells(), records[Field.SLOT].cells(), records.numbers.tolist()
    chosen: dict[str, int] = {}
    for row, sku in enumerate(skus):
        best = chosen.setdefault(sku, row)
        if codes[best] != codes[row]:
            if summary.role is Role.PINNED:
                both = f"{codes[best]} (row {numbers[best]}) and {codes[row]}"
                raise InputError(f"{records.place(row)}: SKU {sku} is pinned to both {both}.")
            chosen[sku] = min(best, row, key=lambda each: height(codes[each]))
    if len(chosen) < len(skus):
        spare = np.array([chosen[sku] != row for row, sku in enumerate(skus)])
        same = np.array([codes[chosen[sku]] == code for sku, code in zip(skus, codes, strict=True)])
        rule = "the SKU has several locations, and the lowest, then the first by code, is its pick slot"
        records.without({"listed twice": spare & same, rule: spare}, merged=True)
    summary.result = f"locations of {count(len(chosen), 'SKU')}"

    positions = records.columns.get(Field.POSITION)

    def slots_in(row: int) -> tuple[int, ...]:
        shelf, position = found[codes[row]], positions.at(row) if positions else ""
        if layout is None or len(shelf) == 1 or not position:
            return shelf
        number = re.sub(r"^0+|[.,]0+$", "", position)
        if named := tuple(slot for slot in shelf if str(slots_of(layout).position[slot]) == number):
            return named
        raise InputError(f"{records.place(row)}: {codes[row]} has no position “{position}”.")

    return {
        sku: Location(codes[row], slots_in(row), summary.source, numbers[row]) for sku, row in chosen.items()
    }


def picked_locations(
    files: Sequence[Records], layout: Layout | None, reading: Reading
) -> dict[str, Location]:
    """From order lines. Of a SKU's several locations the one picked from most is its pick slot."""
    picks: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
    first_seen: dict[tuple[str, str], Location] = {}
    for records in files:
        found = _find(records[Field.SLOT], layout)
        pairs, codes = records[Field.SKU].pairs_with(records[Field.SLOT])
        _, firsts, counts = np.unique(codes, return_index=True, return_counts=True)
        for (sku, code), row, times in zip(
            pairs, records.numbers[firsts].tolist(), counts.tolist(), strict=True
        ):
            if found[code] or not _is_nowhere(code):
                picks[sku][code] += times
                first_seen.setdefault((sku, code), Location(code, found[code], records.summary.source, row))

    def pick_slot(sku: str) -> Location:
        options = [first_seen[sku, code] for code in picks[sku]]
        return min(options, key=lambda at: (not at.slots, -picks[sku][at.code], natural(at.code)))

    chosen = {sku: pick_slot(sku) for sku in picks}
    summary = files[0].summary
    unknown = {sku: location for sku, location in chosen.items() if layout and not location.slots}
    is_one_site = layout is None and len(chosen) > 1 and len({at.code for at in chosen.values()}) == 1
    if len(unknown) == len(chosen) or is_one_site:
        summary.warnings.append(Remark("Its column of locations names no known slots, and was not used."))
        return {}
    if unknown:
        if not reading.skip_unknown_slots:
            raise _unknown_slots(unknown)
        cause = f"Left {count(len(unknown), 'SKU')} without a slot, since the layout lacks their location"
        summary.warnings.append(Remark(f"{cause}: {name_some(list(unknown))}."))
    summary.notes.append(Remark("Today's slotting was taken from the column of locations."))
    if several := [sku for sku, codes_used in picks.items() if len(codes_used) > 1]:
        rule = "The pick slot is the location picked from most often"
        summary.notes.append(
            Remark(f"{rule} for {count(len(several), 'SKU')} with several: {name_some(several)}.")
        )
    return {sku: location for sku, location in chosen.items() if sku not in unknown}


def _vacancies(skus: TextColumn) -> Flags:
    """A list of bins has a word in place of the SKU for each empty one. Once and bare, it may be a SKU."""
    repeated = np.bincount(skus.codes)[skus.codes] > 1
    return skus.where(_VACANT.fullmatch) & (repeated | skus.where(lambda sku: sku.startswith(("<", "("))))


def _is_nowhere(code: str) -> bool:
    return code.casefold() in NOTHING


def _find(codes: TextColumn, layout: Layout | None) -> dict[str, tuple[int, ...]]:
    if layout is None:
        return dict.fromkeys(codes.values, ())
    finder = SlotFinder(layout)
    return {code: finder.find(code) for code in codes.values}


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
