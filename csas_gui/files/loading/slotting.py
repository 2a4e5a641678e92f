"""Sets today's slotting and the pins from the locations that an import has found."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from csas_gui.files.loading.locations import Location, listed_locations
from csas_gui.files.loading.shelving import Shelved, other_stock, shelve
from csas_gui.files.tables.options import Reading
from csas_gui.files.tables.records import Records
from csas_gui.files.tables.summary import Remark, Summary
from csas_gui.project.move_record import ListedStep
from csas_gui.project.project import Project
from csas_gui.project.slotting import slotting_of
from csas_gui.project.stock import Stock
from csas_gui.project.stock_edits import retire
from csas_gui.project.ticking import with_moves_shown
from csas_gui.project.wording import count
from sim.errors import name_some
from sim.slots import slots_of


def with_slotting(
    project: Project, locations: Mapping[str, Location], reading: Reading, summary: Summary
) -> tuple[Project, tuple[ListedStep, ...]]:
    """Replace all that is known of where stock lies. Also gives the printed steps that this shows done."""
    layout, was_stocked = project.layout, project.stocked_skus()
    project, shelved = _shelved(project, locations, reading, summary)
    held, strays = other_stock(locations, layout, shelved)
    project, steps = with_moves_shown(project, slotting_of(shelved.plan))

    old = project.stock
    stock = Stock(strays=frozenset(strays)).with_extra(held, slots_of(project.layout))
    freed = {slot for slot in old.to_clear if stock.extra_slots.get(slot) == old.extra_slots[slot]}
    project = replace(project, current=shelved.plan).with_stock(replace(stock, to_clear=frozenset(freed)))
    # A retired SKU that has been stocked anew is sold again. Any other stays retired.
    return retire(project, old.retired - (locations.keys() - was_stocked)), steps


def with_pins(project: Project, records: Records, reading: Reading) -> Project:
    if not len(slots_of(project.layout)):
        records.summary.result = "no pins"
        records.without({"there is no layout to pin them in": np.ones(len(records), bool)})
        return project
    locations = listed_locations(records, project.layout, reading)
    # A pin to the shelf that the SKU lies on must not move it to another position.
    today = slotting_of(project.current)
    locations = {
        sku: replace(at, slots=(today[sku],)) if today.get(sku) in at.slots else at
        for sku, at in locations.items()
    }
    project, shelved = _shelved(project, locations, reading, records.summary)
    return replace(project, pinned=shelved.plan)


def warn_of_gaps(project: Project, summary: Summary) -> None:
    """Of picked SKUs without a slot, and of slots that two SKUs share."""
    homeless, share = project.picked_without_slot()
    conflicts = project.stock.conflicts(project.current)
    if set(homeless).difference(other for _, other in conflicts.values()):
        cause = f"No slot is given for {count(len(homeless), 'picked SKU')}, with {share:.1%} of the picks"
        summary.warnings.append(Remark(f"{cause}: {name_some(homeless)}."))
    if conflicts:
        label = slots_of(project.layout).label
        named = [f"{label(slot)} ({one} and {other})" for slot, (one, other) in conflicts.items()]
        cause = f"Two SKUs are reported in {count(len(conflicts), 'slot')}: {name_some(named)}."
        advice = "Such a slot is left alone until you free the second SKU's stock, or it turns up elsewhere."
        summary.warnings.append(Remark(f"{cause} {advice}"))


def _shelved(
    project: Project, locations: Mapping[str, Location], reading: Reading, summary: Summary
) -> tuple[Project, Shelved]:
    """The project, with any positions that had to be added, and the SKUs in their slots."""
    picks = project.history.frequency.tolist()
    shelved = shelve(project.layout, locations, reading.crowding, dict(zip(project.skus, picks, strict=True)))
    if shelved.remark:
        summary.warnings.append(shelved.remark)
    return project if shelved.layout is project.layout else project.with_layout(shelved.layout), shelved
