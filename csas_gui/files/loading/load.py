"""Reads a planner's files into a project, for the commands and the window alike."""

import threading
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from csas_gui.files.layout_file import read_layout_and_unit
from csas_gui.files.loading.locations import Location, listed_locations, picked_locations
from csas_gui.files.loading.order_lines import Lines, build_orders, keep_picks, lines_of
from csas_gui.files.loading.shelving import shelve
from csas_gui.files.loading.sku_matching import match_skus
from csas_gui.files.tables.column import NOTHING
from csas_gui.files.tables.headings import same_heading
from csas_gui.files.tables.options import Field, Reading, Role, Sources, TableFile
from csas_gui.files.tables.recognition import Shape
from csas_gui.files.tables.summary import Remark, Summary
from csas_gui.files.tables.table import Records, open_table, read_records
from csas_gui.files.tables.watch import ReadingCancelled, Watch
from csas_gui.project.floor_edits.names import natural
from csas_gui.project.project import History, Project
from csas_gui.project.wording import count
from sim import InputError, Layout, Orders, Plan
from sim.errors import name_some
from sim.slots import slots_of
from solver.placement import HEAVY, class_name
from solver.run import Progress

__all__ = ["Loaded", "Reading", "ReadingCancelled", "Sources", "TableFile", "load_project"]

_READING_SHARE = 0.75


@dataclass(frozen=True)
class Loaded:
    project: Project
    summaries: tuple[Summary, ...]
    codes: Mapping[str, int] = field(default_factory=dict)
    """Where there is no layout to put them in: the location codes, and how many SKUs lie at each."""


@dataclass(frozen=True)
class ReadFile:
    records: Records
    reading: Reading
    shape: Shape


def load_project(
    sources: Sources,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Loaded:
    """All of `sources.orders` is fitted, and the layout must be free of faults.

    Raises InputError for bad input, and ReadingCancelled once `cancel` is set.
    """
    watch = Watch(on_progress, cancel)
    project = Project(next((file.path.stem for _, file in sources.tables()), Project.name))
    if sources.layout:
        layout, unit = read_layout_and_unit(sources.layout, walkable=True)
        project = replace(project, layout=layout, unit=unit)
    files = read_tables(sources.tables(), watch.part(0, _READING_SHARE))
    _check_choices_were_used(sources.reading, files)
    return merge_into(project, files, sources.reading, watch.part(_READING_SHARE, 1))


def read_tables(tables: Sequence[tuple[Role, TableFile]], watch: Watch) -> list[ReadFile]:
    """The slow half of an import, which needs no project."""
    marks = np.cumsum([0, *(_size(file.path) + 1 for _, file in tables)]).tolist()
    files = []
    for (role, file), (start, end) in zip(tables, pairwise(marks), strict=True):
        part = watch.part(start / marks[-1], end / marks[-1], f"Reading {file.path.name}")
        part.report(0)
        table = open_table(file, role)
        records = read_records(table, part.part(0.1, 0.9))
        files.append(
            ReadFile(keep_picks(records) if role.holds_orders else records, file.reading, table.shape)
        )
    return files


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:  # Reading it will say what is wrong.
        return 0


def _check_choices_were_used(reading: Reading, files: Sequence[ReadFile]) -> None:
    """A mistyped heading must not quietly give way to the usual names."""
    for key, choice in reading.columns.items():
        used = [(file.shape.columns[key], file.shape) for file in files if key in file.shape.columns]
        if choice is not None and not any(
            choice == column + 1 or same_heading(str(choice), shape.headings[column])
            for column, shape in used
        ):
            raise InputError(f"No file has the column “{choice}” that {key.flag} names.")


def merge_into(
    project: Project, files: Sequence[ReadFile], reading: Reading, watch: Watch, add_orders: bool = False
) -> Loaded:
    """Replace the parts of a project that the files hold, or with `add_orders` extend its history.

    `reading` says what to do about crowded shelves and unknown slots. `files` can be merged again.
    """
    watch = watch.part(0, 1, "Putting the files together")
    watch.report(0)
    fresh = [replace(file.records, summary=deepcopy(file.records.summary)) for file in files]
    replaces_orders = not add_orders and any(records.summary.role is Role.ORDERS for records in fresh)
    tables = match_skus(fresh, _skus_that_stay(project, replaces_orders, fresh))

    def having(*roles: Role) -> list[Records]:
        return [records for records in tables if records.summary.role in roles]

    watch.report(0.2)
    lines = {
        role: [
            lines_of(t, f.reading.day_first)
            for t, f in zip(tables, files, strict=True)
            if t.summary.role is role
        ]
        for role in (Role.ORDERS, Role.RECENT)
    }
    history = _history(project.history, lines[Role.ORDERS], lines[Role.RECENT], add_orders)
    watch.report(0.6)
    project = replace(
        project,
        history=history,
        current=project.current and _placed_only(project.current),
        pinned=_placed_only(project.pinned),
        synthetic=project.synthetic and not replaces_orders,
    )
    project = _with_details(project, sorted(tables, key=lambda records: records.summary.role is Role.SKUS))

    codes: dict[str, int] = {}
    layout = project.layout if len(slots_of(project.layout)) else None
    located = [records for records in having(Role.ORDERS, Role.RECENT) if Field.SLOT in records.columns]
    if current := having(Role.CURRENT) or located:
        summary = current[0].summary
        if summary.role is Role.CURRENT:
            locations = listed_locations(current[0], layout, reading)
        else:
            locations = picked_locations(located, layout, reading)
        if layout is None:
            counts = Counter(location.code for location in locations.values())
            codes = {code: counts[code] for code in sorted(counts, key=natural)}
        elif locations:
            project = _with_current(project, locations, reading, summary, add_orders and current is located)
    watch.report(0.9)
    for records in having(Role.PINNED):
        project = _with_pins(project, records, reading)
    watch.report(1)
    return Loaded(project, tuple(records.summary for records in tables), codes)


def _skus_that_stay(project: Project, replaces_orders: bool, tables: Sequence[Records]) -> Sequence[str]:
    if not replaces_orders:
        return project.skus
    replaces_current = any(records.summary.role is Role.CURRENT for records in tables)
    return _placed_only(project.current).skus if project.current and not replaces_current else ()


def _placed_only(plan: Plan) -> Plan:
    """So that SKUs which only the replaced orders knew do not linger in the project."""
    placed = np.flatnonzero(plan.placed)
    return Plan(tuple(plan.skus[sku] for sku in placed.tolist()), plan.slots[placed])


def _history(old: History, fitted: list[Lines], recent: list[Lines], add_orders: bool) -> History:
    if not fitted and not recent:
        return old
    if fitted and add_orders and len(old.whole):
        fitted = [Lines.of(old.whole), *fitted]
    earlier = build_orders(fitted) if fitted else old.whole
    if not recent:
        return History(earlier, Orders.from_lists([]))
    later = build_orders(recent)
    if earlier.days is not None and later.days is not None and recent[0].records is not None:
        seen = set(zip(earlier.ids, earlier.days.tolist(), strict=True))
        if again := sum(order in seen for order in zip(later.ids, later.days.tolist(), strict=True)):
            cause = (
                f"{again:,} of its orders are among the fitted ones too, which flatters the saving on them."
            )
            recent[0].records.summary.warnings.append(Remark(cause))
    return History(earlier, later)


def _with_details(project: Project, tables: Sequence[Records]) -> Project:
    """Later tables outrank earlier ones. Within a table, a SKU's first entry counts."""
    details = {Field.NAME: dict(project.sku_names), Field.CLASS: dict(project.sku_classes)}
    for records in tables:
        if records.summary.role is Role.SKUS:
            records = _one_row_per_sku(_without_filler_classes(records))
        for key in details.keys() & records.columns.keys():
            pairs, _ = records[Field.SKU].pairs_with(records[key])
            if key is Field.CLASS:  # An empty cell takes a class away, while a name is never lost.
                _warn_of_unknown_classes(records, project.layout)
                details[key] |= {sku: "" for sku, _ in pairs}
            details[key] |= {sku: text for sku, text in reversed(pairs) if text}
    classes = {sku: name for sku, name in details[Field.CLASS].items() if name}
    return replace(project, sku_names=details[Field.NAME], sku_classes=classes)


def _without_filler_classes(records: Records) -> Records:
    if Field.CLASS not in records.columns:
        return records
    classes = records[Field.CLASS].mapped(lambda name: "" if name.casefold() in NOTHING else name)
    return records.with_column(Field.CLASS, classes)


def _warn_of_unknown_classes(records: Records, layout: Layout) -> None:
    """An item list's "class" is often A, B or C, and its storage type "ambient": no rule could hold."""
    slots = slots_of(layout)
    known = {"", HEAVY, *map(class_name, slots.storage_class.values())}
    unknown = [f"“{name}”" for name in records[Field.CLASS].values if class_name(name) not in known]
    if unknown and len(slots):
        cause = f"No slot of the layout has the storage class {name_some(unknown)}."
        advice = "Give slots that class, or leave it empty for SKUs that may lie anywhere."
        remedy = f"If the column means something else, add {Field.CLASS.flag} none."
        records.summary.warnings.append(Remark(f"{cause} {advice}", remedy))


def _one_row_per_sku(records: Records) -> Records:
    skus = records[Field.SKU]
    if not len(records):
        raise InputError(f"{records.summary.source} has no rows below its headings.")
    first = np.unique(skus.codes, return_index=True)[1][skus.codes]
    if Field.CLASS in records.columns:
        classes = records[Field.CLASS].mapped(str.casefold)
        for row in np.flatnonzero(classes.codes != classes.codes[first])[:1].tolist():
            raise InputError(
                f"{records.place(row)}: SKU {skus.at(row)} has the storage class “{classes.at(row)}”, "
                f"but “{classes.at(first[row])}” in row {records.numbers[first[row]]}."
            )
    records.summary.result = f"details of {count(len(skus.values), 'SKU')}"
    return records.without({"listed twice": first != np.arange(len(records))}, merged=True)


def _shelved(
    project: Project, locations: Mapping[str, Location], reading: Reading, summary: Summary
) -> tuple[Project, Plan]:
    """The project, with any positions that had to be added, and the SKUs in their slots."""
    shelved = shelve(project.layout, locations, reading.crowding, _picks(project))
    if shelved.remark:
        summary.warnings.append(shelved.remark)
    return project if shelved.layout is project.layout else project.with_layout(shelved.layout), shelved.plan


def _picks(project: Project) -> dict[str, int]:
    return dict(
        zip(project.skus, (project.fitted.frequency + project.recent.frequency).tolist(), strict=True)
    )


def _with_current(
    project: Project, locations: Mapping[str, Location], reading: Reading, summary: Summary, extends: bool
) -> Project:
    project, plan = _shelved(project, locations, reading, summary)
    if extends and project.current:  # More orders tell nothing of the SKUs that they do not pick.
        old = project.current
        stays = np.array([sku not in locations for sku in old.skus], bool) & ~np.isin(old.slots, plan.slots)
        kept = _placed_only(old.only(stays))
        plan = Plan(plan.skus + kept.skus, np.append(plan.slots, kept.slots))
    project = replace(project, current=plan)
    homeless, share = project.picked_without_slot()
    if homeless:
        cause = f"No slot is given for {count(len(homeless), 'picked SKU')}, with {share:.1%} of the picks"
        summary.warnings.append(Remark(f"{cause}: {name_some(homeless)}."))
    return project


def _with_pins(project: Project, records: Records, reading: Reading) -> Project:
    if not len(slots_of(project.layout)):
        records.summary.result = "no pins"
        records.without({"there is no layout to pin them in": np.ones(len(records), bool)})
        return project
    locations = listed_locations(records, project.layout, reading)
    if project.current:  # A pin to the shelf that the SKU lies on must not move it to another position.
        today = dict(zip(project.skus, project.current.slots.tolist(), strict=True))
        locations = {
            sku: replace(at, slots=(today[sku],)) if today.get(sku) in at.slots else at
            for sku, at in locations.items()
        }
    project, pinned = _shelved(project, locations, reading, records.summary)
    return replace(project, pinned=pinned)
