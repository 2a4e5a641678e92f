"""Puts a table of locations to use: to build a floor, or to give one a pick sequence and shelf sizes."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from math import isfinite

from csas_gui.files.loading.slot_names import SlotFinder
from csas_gui.files.tables.options import SHELF_SIZES, Field
from csas_gui.files.tables.places import Places
from csas_gui.files.tables.summary import Remark, Summary
from csas_gui.project.floor_edits.code_pattern import Parts, Role
from csas_gui.project.floor_edits.location_facts import with_sequence, with_shelf_sizes
from csas_gui.project.floor_edits.survey import Survey
from csas_gui.project.project import Project, Unit
from csas_gui.project.wording import METRES_PER, count
from sim import Layout
from sim.errors import name_some
from sim.layout import ShelfKind
from sim.slots import slots_of

_ROLES: dict[Field, Role] = {
    Field.AISLE: "aisle",
    Field.SIDE: "side",
    Field.BAY: "bay",
    Field.LEVEL: "level",
    Field.POSITION: "position",
}
_LEAST, _LARGEST = (0.01, 0.01, 0.01, 0.01), (30.0, 30.0, 30.0, 50_000.0)
"""Beyond these, in metres and kilograms, a size is a filler such as 0 or 999999."""


def survey_of(
    places: Places,
    sku_counts: Mapping[str, int] | None = None,
    picks: Mapping[str, int] | None = None,
    unit: Unit = "m",
) -> Survey:
    """Without `sku_counts` and `picks`, the table's own SKUs and rows at each code count."""
    if sku_counts is None:
        sku_counts = dict(zip(places.codes, places.skus.clip(1).tolist(), strict=True))
    if picks is None:
        picks = dict(zip(places.codes, places.picks.tolist(), strict=True))
    xs, ys = _known(places, Field.X), _known(places, Field.Y)
    scale = METRES_PER[unit]
    points = {
        code: (x * scale, ys[code] * scale) for code, x in xs.items() if code in ys and code in sku_counts
    }
    return Survey(sku_counts, picks, _columns(places), points)


def with_location_table(project: Project, places: Places, summary: Summary) -> Project:
    """An imported pick sequence becomes the one that sequence routing follows. Slots keep their numbers."""
    layout = with_places(project.layout, places, summary)
    if layout is project.layout:
        return project
    picking = (
        replace(project.picking, own_sequence=True) if _known(places, Field.SEQUENCE) else project.picking
    )
    return replace(project, layout=layout, picking=picking)


def with_places(layout: Layout, places: Places, summary: Summary) -> Layout:
    """With the table's pick sequence and shelf sizes, if it has any. `summary` is told what was done."""
    sequence, sizes = _known(places, Field.SEQUENCE), _shelf_sizes(places, summary)
    if not (sequence or sizes) or not len(slots_of(layout)):
        return layout
    finder = SlotFinder(layout)
    found = {code: finder.find(code) for code in sequence | sizes}
    if unknown := [code for code, slots in found.items() if not slots]:
        cause = f"The floor lacks {count(len(unknown), 'location')}, whose details were not used"
        summary.warnings.append(Remark(f"{cause}: {name_some(unknown)}."))
    if numbered := [code for code in sequence if found[code]]:
        layout = with_sequence(layout, {slot: sequence[code] for code in numbered for slot in found[code]})
        summary.notes.append(Remark(f"Took the pick sequence of {count(len(numbered), 'location')}."))
    if sized := {found[code]: size for code, size in sizes.items() if found[code]}:
        before, layout = len(layout.shelves), with_shelf_sizes(layout, sized)
        kinds = count(len(layout.shelves) - before, "new kind")
        summary.notes.append(Remark(f"Took the sizes of {count(len(sized), 'location')}: {kinds} of shelf."))
    return layout


def _known(places: Places, field: Field) -> dict[str, float]:
    values = places.numbers[field].tolist() if field in places.numbers else []
    return {code: value for code, value in zip(places.codes, values, strict=False) if isfinite(value)}


def _shelf_sizes(places: Places, summary: Summary) -> dict[str, ShelfKind]:
    limits: dict[str, list[float | None]] = defaultdict(lambda: [None] * len(SHELF_SIZES))
    absurd = {}
    if unread := [
        summary.columns[f.value]
        for f in SHELF_SIZES
        if f.value in summary.columns and f not in places.numbers
    ]:
        cause = f"Shelf sizes were not used, since no unit is given for: {name_some(unread)}."
        summary.warnings.append(Remark(cause, "Add --length-unit or --weight-unit."))
    for number, field in enumerate(SHELF_SIZES):
        for code, value in _known(places, field).items():
            if _LEAST[number] <= value <= _LARGEST[number]:
                limits[code][number] = round(value, 6)
            else:
                absurd[code] = value
    if absurd:
        cause = f"A size or load of {count(len(absurd), 'location')} is zero or absurd, and sets no limit"
        summary.warnings.append(Remark(f"{cause}: {name_some(list(absurd))}."))
    return {
        code: ShelfKind(width, depth, height, load) for code, (width, depth, height, load) in limits.items()
    }


def _columns(places: Places) -> dict[str, Parts]:
    """A zone is part of an aisle's name only where aisles are counted afresh in each zone."""
    if Field.AISLE not in places.parts:
        return {}
    parts = {role: places.parts[field] for field, role in _ROLES.items() if any(places.parts.get(field, ()))}
    if "aisle" in parts and (zones := places.parts.get(Field.ZONE)):
        spots = list(zip(*parts.values(), strict=True))
        if len(set(zip(zones, spots, strict=True))) > len(set(spots)) or places.joined:
            parts["aisle"] = tuple(
                "-".join(filter(None, pair)) for pair in zip(zones, parts["aisle"], strict=True)
            )
    return {
        code: {role: texts[row] for role, texts in parts.items()} for row, code in enumerate(places.codes)
    }
