"""Reads a planner's files into a project, for the commands and the window alike."""

import threading
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from csas_gui.files.layout_file import read_layout_and_unit
from csas_gui.files.loading.locating import (
    Whereabouts,
    survey,
    unknown_locations,
    with_location_details,
    with_locations_added,
    with_stock_located,
)
from csas_gui.files.loading.order_lines import Lines, build_orders, lines_of
from csas_gui.files.loading.picks import keep_picks
from csas_gui.files.loading.sightings import newly_picked
from csas_gui.files.loading.sku_details import with_details
from csas_gui.files.loading.sku_matching import match_skus
from csas_gui.files.loading.slotting import with_pins
from csas_gui.files.tables.headings import same_heading
from csas_gui.files.tables.options import Field, Reading, Role, Sources, TableFile
from csas_gui.files.tables.recognition import Shape
from csas_gui.files.tables.records import Records, read_records
from csas_gui.files.tables.summary import Remark, Summary
from csas_gui.files.tables.table import open_table
from csas_gui.files.tables.watch import ReadingCancelled, Watch
from csas_gui.project.floor_edits.survey import Survey
from csas_gui.project.move_record import ListedStep
from csas_gui.project.project import History, Project
from csas_gui.project.stock_edits import bring_back
from csas_gui.project.wording import count
from sim import InputError, Orders, Plan
from sim.slots import slots_of
from solver.run import Progress

__all__ = ["Loaded", "Reading", "ReadingCancelled", "Sources", "TableFile", "load_project"]

READING_SHARE = 0.75
"""Of an import's time, for the progress bar."""


@dataclass(frozen=True)
class Loaded:
    project: Project
    summaries: tuple[Summary, ...]
    survey: Survey | None = None
    """The files' locations, where there is no floor to put them on."""
    unknown: tuple[str, ...] = ()
    """The locations that hold stock, and that the floor lacked."""
    ticked: tuple[ListedStep, ...] = ()
    """The printed steps that the locations show to be done."""
    newly_picked: frozenset[str] = frozenset()
    """In an update, the SKUs of the orders that are later than the project's."""

    @property
    def codes(self) -> Mapping[str, int]:
        """The survey's location codes, and how many SKUs lie at each."""
        return self.survey.codes if self.survey else {}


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
    files = read_sources(sources, watch.part(0, READING_SHARE))
    return merge_into(project, files, sources.reading, watch.part(READING_SHARE, 1))


def read_sources(sources: Sources, watch: Watch) -> list[ReadFile]:
    files = read_tables(sources.tables(), watch)
    _check_choices_were_used(sources.reading, files)
    return files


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
    project: Project,
    files: Sequence[ReadFile],
    reading: Reading,
    watch: Watch,
    add_orders: bool = False,
    add_locations: bool = False,
) -> Loaded:
    """Replace the parts of a project that the files hold, or with `add_orders` extend its history.

    `reading` says what to do about crowded shelves and unknown slots, unless `add_locations` can put those
    on the floor. `files` can be merged again.
    """
    watch = watch.part(0, 1, "Putting the files together")
    watch.report(0)
    fresh = [replace(file.records, summary=deepcopy(file.records.summary)) for file in files]
    replaces_orders = not add_orders and any(records.summary.role is Role.ORDERS for records in fresh)
    tables = _with_skus_matched(fresh, _skus_that_stay(project, replaces_orders, fresh), reading)
    watch.report(0.2)
    lines = {
        role: [
            lines_of(t, f.reading.day_first)
            for t, f in zip(tables, files, strict=True)
            if t.summary.role is role
        ]
        for role in (Role.ORDERS, Role.RECENT)
    }
    known, all_lines = project.history.whole, [*lines[Role.ORDERS], *lines[Role.RECENT]]
    history = _history(project.history, lines[Role.ORDERS], lines[Role.RECENT], add_orders)
    watch.report(0.6)
    picked = newly_picked(all_lines, known) if project.has_slotting or project.stock.retired else frozenset()
    project = replace(
        project,
        history=history,
        current=project.current and _placed_only(project.current),
        pinned=_placed_only(project.pinned),
        synthetic=project.synthetic and not replaces_orders,
    )
    project = with_details(bring_back(project, picked), [each for each in tables if _names_skus(each)])
    found = Whereabouts(tables, all_lines, None if replaces_orders else known, reading)
    loaded = _located(
        Loaded(project, tuple(each.summary for each in tables), newly_picked=picked), found, add_locations
    )
    watch.report(0.9)
    for records in tables:
        if records.summary.role is Role.PINNED:
            loaded = replace(loaded, project=with_pins(loaded.project, records, reading))
    watch.report(1)
    return loaded


def _located(loaded: Loaded, found: Whereabouts, add_locations: bool) -> Loaded:
    project = loaded.project
    for records in found.having(Role.LOCATIONS):
        records.summary.result = count(len(records[Field.SLOT].values), "location")
    if not len(slots_of(project.layout)):
        return replace(loaded, survey=survey(found, project))
    unknown = unknown_locations(found, project) if add_locations or project.has_slotting else {}
    if unknown and add_locations:
        project = with_locations_added(project, unknown, found.sources[0].summary)
    project, ticked = with_stock_located(with_location_details(project, found), found)
    return replace(loaded, project=project, unknown=tuple(unknown), ticked=ticked)


def _names_skus(records: Records) -> bool:
    return records.summary.role is not Role.LOCATIONS


def _with_skus_matched(tables: Sequence[Records], settled: Sequence[str], reading: Reading) -> list[Records]:
    matched = iter(match_skus(list(filter(_names_skus, tables)), settled, reading.merge_twins))
    return [next(matched) if _names_skus(records) else records for records in tables]


def _skus_that_stay(project: Project, replaces_orders: bool, tables: Sequence[Records]) -> Sequence[str]:
    if not replaces_orders:
        return (*project.skus, *sorted(project.stocked_skus().difference(project.skus)))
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
                f"{again:,} of its orders are among the earlier ones too, which flatters the saving on them."
            )
            recent[0].records.summary.warnings.append(Remark(cause))
    return History(earlier, later)
