"""What an import's locations do to a project: a first slotting, a new full list, or news of some SKUs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from csas_gui.files.loading.location_table import survey_of, with_location_table
from csas_gui.files.loading.locations import (
    FOREIGN_COLUMN,
    expected_pick_slots,
    listed_locations,
    picked_locations,
)
from csas_gui.files.loading.order_lines import Lines
from csas_gui.files.loading.relocating import relocated
from csas_gui.files.loading.sightings import sightings_in
from csas_gui.files.loading.slot_names import find_slots, is_nowhere
from csas_gui.files.loading.slotting import warn_of_gaps, with_slotting
from csas_gui.files.tables.options import SHELF_SIZES, Field, Reading, Role
from csas_gui.files.tables.places import places_of
from csas_gui.files.tables.records import TOTAL, Records
from csas_gui.files.tables.summary import Remark, Summary
from csas_gui.project.floor_edits.add_code import add_codes
from csas_gui.project.floor_edits.survey import Survey
from csas_gui.project.move_record import ListedStep
from csas_gui.project.project import Project
from csas_gui.project.slotting import slotting_of
from csas_gui.project.wording import count
from sim import Orders
from sim.errors import name_some
from sim.names import natural


@dataclass(frozen=True)
class Whereabouts:
    """The parts of an import that may name locations."""

    tables: Sequence[Records]
    lines: Sequence[Lines]
    known: Orders | None
    """The orders that the project had, unless they are being replaced."""
    reading: Reading

    def having(self, *roles: Role) -> list[Records]:
        return [each for each in self.tables if each.summary.role in roles and Field.SLOT in each.columns]

    @property
    def listing(self) -> Records | None:
        return next(iter(self.having(Role.CURRENT)), None)

    @property
    def sources(self) -> list[Records]:
        """The tables that say where SKUs lie. A full list outranks the locations in order lines."""
        return self.having(Role.CURRENT) or self.having(Role.ORDERS, Role.RECENT)


def survey(found: Whereabouts, project: Project) -> Survey | None:
    """For a project without a floor: the locations that one must have, if the files name any."""
    if (listing := found.listing) is not None:
        locations = listed_locations(listing, None, found.reading)
    elif found.sources:
        locations = picked_locations(
            sightings_in(found.lines, None), found.sources[0].summary, False, found.reading
        )
    else:
        locations = {}
    room = Counter(at.code for pick in locations.values() for at in (pick, *pick.others))
    if listing is not None and Field.POSITION in listing.columns:  # Positions may be left empty between SKUs.
        listed = places_of([listing])
        room |= Counter({c: n for c, n in zip(listed.codes, listed.skus.tolist(), strict=True) if c in room})
    for records in found.having(Role.LOCATIONS):
        room |= Counter(code for code in records[Field.SLOT].values if not is_nowhere(code))
    if not room:
        return None
    picks: Counter[str] = Counter()
    for sku, times in zip(project.skus, project.history.whole.frequency.tolist(), strict=True):
        if sku in locations:
            picks[locations[sku].code] += times
    places = places_of([*found.having(Role.LOCATIONS), *found.sources])
    return survey_of(places, {code: room[code] for code in sorted(room, key=natural)}, picks, project.unit)


def unknown_locations(found: Whereabouts, project: Project) -> dict[str, int]:
    """The codes that hold stock and that the floor lacks, and how many SKUs lie at each.

    Spare stock that is known to lie off the floor, as in bulk storage, is not among them.
    """
    if (listing := found.listing) is not None:
        slots = find_slots(listing[Field.SLOT].values, project.layout)
        pairs, _ = listing[Field.SKU].pairs_with(listing[Field.SLOT])
        held = [
            (sku, code)
            for sku, code in pairs
            if not (slots[code] or is_nowhere(code) or TOTAL.fullmatch(sku))
        ]
    else:
        sightings = sightings_in(found.lines, project.layout, found.known)
        held = [
            (sku, at.code)
            for sku, places in sightings.items()
            for at in places
            if at.is_news and not at.slots
        ]
    slotted, strays = slotting_of(project.current), project.stock.strays
    return Counter(code for sku, code in held if sku not in slotted or (sku, code) not in strays)


def with_locations_added(project: Project, codes: dict[str, int], summary: Summary) -> Project:
    layout, refused = add_codes(project.layout, codes)
    if added := sorted(codes.keys() - set(refused), key=natural):
        summary.notes.append(
            Remark(f"Added {count(len(added), 'location')} to the floor: {name_some(added)}.")
        )
    if refused:
        cause = f"No place on the floor was found for {name_some(refused)}."
        summary.warnings.append(Remark(f"{cause} If SKUs are picked from racks there, draw them in Layout."))
    return project.with_layout(layout) if added else project


def with_location_details(project: Project, found: Whereabouts) -> Project:
    """The pick sequence and shelf sizes of the tables that have them."""
    for records in [*found.sources, *found.having(Role.LOCATIONS)]:
        if not records.columns.keys().isdisjoint((Field.SEQUENCE, *SHELF_SIZES)):
            project = with_location_table(project, places_of([records]), records.summary)
    return project


def with_stock_located(project: Project, found: Whereabouts) -> tuple[Project, tuple[ListedStep, ...]]:
    """The project with its SKUs where the files show them, and the printed steps that this shows done."""
    if not found.sources:
        return project, ()
    summary, reading = found.sources[0].summary, found.reading
    if (listing := found.listing) is not None:
        locations = listed_locations(listing, project.layout, reading, expected_pick_slots(project))
        project, ticked = with_slotting(project, locations, reading, summary)
        if not found.lines:
            project = project.with_stock(replace(project.stock, listed_on=date.today()))
    elif project.has_slotting:
        sightings = sightings_in(found.lines, project.layout, found.known)
        if not any(seen.slots for places in sightings.values() for seen in places):
            summary.warnings.append(Remark(FOREIGN_COLUMN))
            return project, ()
        project, ticked = relocated(project, sightings)
    elif locations := picked_locations(sightings_in(found.lines, project.layout), summary, True, reading):
        project, ticked = with_slotting(project, locations, reading, summary)
    else:
        return project, ()
    warn_of_gaps(project, summary)
    return project, ticked
