"""The `.csas` file, whose format is described in docs/project-file.md."""

import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from csas_gui.files.archive import Archive
from csas_gui.files.layout_file import layout_from_json, layout_to_json
from csas_gui.files.safe_write import replacing
from csas_gui.project.method_kinds import METHOD_KINDS
from csas_gui.project.move_record import MoveRecord
from csas_gui.project.project import Assumption, Backdrop, Handling, History, Project, Unit
from csas_gui.project.records import from_record, to_record
from csas_gui.project.scenario import Outcome, Scenario, Trial
from csas_gui.project.stock import Stock
from sim import InputError, ItemSize, Orders, Picking, Plan, ShiftSettings
from sim.slots import NO_SLOT, slots_of
from solver import Rules, Stop

FORMAT = "csas-project"
VERSION = 2


@dataclass(frozen=True)
class _StoredOutcome:
    basis: str
    seconds: float
    proven: bool
    cancelled: bool
    edited: bool
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    details: Mapping[str, Any]
    # Format 1 lacks the rest.
    every_order: bool = False
    trial_orders: str | None = None
    begun: bool = False


@dataclass(frozen=True)
class _StoredScenario:
    id: str
    name: str
    kind: str
    settings: Mapping[str, Any]
    rules: Rules
    stop: Stop
    seed: int
    error: str | None
    outcome: _StoredOutcome | None


@dataclass(frozen=True)
class _StoredBackdrop:
    x: float
    y: float
    width: float
    opacity: float


@dataclass(frozen=True)
class _Contents:
    """project.json. These classes are the format: they change only with VERSION and a migration."""

    format: str
    version: int
    name: str
    synthetic: bool
    unit: Unit
    dated: tuple[bool, bool]
    has_current: bool
    shift: ShiftSettings
    handling: Handling
    backdrop: _StoredBackdrop | None
    sku_names: Mapping[str, str]
    sku_classes: Mapping[str, str]
    scenarios: tuple[_StoredScenario, ...]
    # Format 1 lacks the rest.
    picking: Picking = field(default_factory=Picking)
    sku_sizes: Mapping[str, ItemSize] = field(default_factory=dict)
    stock: Stock = field(default_factory=Stock)
    move_record: MoveRecord = field(default_factory=MoveRecord)
    assumed: frozenset[Assumption] = frozenset()
    selected: str | None = None


def save_project(project: Project, path: str | PathLike[str]) -> None:
    """Write a project. An old file is replaced only once the new one is whole."""
    with (
        replacing(Path(path)) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file,
    ):
        _write(Archive(file), project)


def open_project(path: str | PathLike[str]) -> Project:
    """Read a project, or raise an InputError that says why not. The file is never changed."""
    try:
        with zipfile.ZipFile(path) as file:
            return _read(Archive(file))
    except FileNotFoundError as error:
        raise InputError(f"{path} does not exist.") from error
    except InputError as error:
        raise InputError(f"{path} cannot be opened: {error}") from error
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror or error}.") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError) as error:
        raise InputError(f"{path} is damaged, or is not a CSAS Planner project.") from error


def _write(archive: Archive, project: Project) -> None:
    contents = _Contents(
        FORMAT,
        VERSION,
        project.name,
        project.synthetic,
        project.unit,
        (project.fitted.days is not None, project.recent.days is not None),
        project.current is not None,
        project.shift,
        project.handling,
        _StoredBackdrop(**_same_fields(project.backdrop, _StoredBackdrop)) if project.backdrop else None,
        project.sku_names,
        project.sku_classes,
        tuple(map(_stored, project.scenarios)),
        project.picking,
        project.sku_sizes,
        project.stock,
        project.move_record,
        project.assumed,
        project.selected,
    )
    archive.write_json("project.json", to_record(contents), indent=1)
    archive.write_json("layout.json", layout_to_json(project.layout))
    archive.write_json("skus.json", project.skus)
    for folder, orders in (("fitted", project.fitted), ("recent", project.recent)):
        archive.write_json(f"{folder}/ids.json", orders.ids)
        archive.write_array(f"{folder}/starts.npy", orders.starts)
        archive.write_array(f"{folder}/picks.npy", orders.picks)
        if orders.days is not None:
            archive.write_array(f"{folder}/days.npy", orders.days)
        if orders.quantities is not None:
            archive.write_array(f"{folder}/quantities.npy", orders.quantities)
        if orders.carts is not None:
            archive.write_json(f"{folder}/carts.json", orders.carts)
    plans = {"current": project.current, "pinned": project.pinned}
    for number, scenario in enumerate(project.scenarios, 1):
        if outcome := scenario.outcome:
            name, trial = f"scenario-{number}", outcome.trial
            plans |= {name: outcome.plan, f"{name}-began": outcome.began_from}
            plans |= {f"{name}-trial": trial.plan, f"{name}-made": trial.stands_for} if trial else {}
    for name, plan in plans.items():
        if plan is not None:
            archive.write_array(f"plans/{name}.npy", plan.for_skus(project.skus).slots)
    if project.backdrop:
        archive.write("backdrop.png", project.backdrop.png)


def _stored(scenario: Scenario) -> _StoredScenario:
    method, outcome = scenario.method, scenario.outcome
    return _StoredScenario(
        scenario.id,
        scenario.name,
        method.kind,
        to_record(method),
        scenario.rules,
        scenario.stop,
        scenario.seed,
        scenario.error,
        _stored_outcome(outcome) if outcome else None,
    )


def _stored_outcome(outcome: Outcome) -> _StoredOutcome:
    return _StoredOutcome(
        **_same_fields(outcome, _StoredOutcome),
        trial_orders=outcome.trial.orders if outcome.trial else None,
        begun=outcome.began_from is not None,
    )


def _same_fields(value: object, kind: type) -> dict[str, Any]:
    """The fields that a value has in common with another kind."""
    return {each.name: getattr(value, each.name) for each in fields(kind) if hasattr(value, each.name)}


def _read(archive: Archive) -> Project:
    contents = _read_contents(archive)
    layout = layout_from_json(archive.read_json("layout.json"), "layout.json")
    skus = archive.read_texts("skus.json")
    if len(set(skus)) < len(skus):
        raise InputError("its part skus.json lists a SKU twice.")

    def plan(name: str) -> Plan:
        slots = archive.read_array(f"plans/{name}.npy", "<i4", len(skus))
        if ((slots < NO_SLOT) | (slots >= len(slots_of(layout)))).any():
            raise InputError(f"its plan {name} uses a slot that its layout does not have.")
        return Plan(skus, slots)

    scenarios = tuple(
        _scenario(stored, _outcome(stored.outcome, f"scenario-{number}", plan) if stored.outcome else None)
        for number, stored in enumerate(contents.scenarios, 1)
    )
    if len({scenario.id for scenario in scenarios}) < len(scenarios):
        raise InputError("two of its scenarios have the same id.")
    if any(not 0 <= slot < len(slots_of(layout)) for slot in contents.stock.extra_slots):
        raise InputError("it has stock in a slot that its layout does not have.")
    if not contents.move_record.fits(len(slots_of(layout))):
        raise InputError("its record of moves names a slot that its layout does not have.")
    fitted_dated, recent_dated = contents.dated
    return Project(
        contents.name,
        layout,
        History(
            _orders(archive, "fitted", skus, fitted_dated), _orders(archive, "recent", skus, recent_dated)
        ),
        plan("current") if contents.has_current else None,
        plan("pinned"),
        contents.sku_names,
        contents.sku_classes,
        scenarios,
        contents.shift,
        contents.handling,
        contents.unit,
        Backdrop(archive.read("backdrop.png"), **vars(contents.backdrop)) if contents.backdrop else None,
        contents.synthetic,
        contents.picking,
        contents.sku_sizes,
        contents.stock,
        contents.move_record,
        contents.assumed,
        selected=contents.selected,
    )


def _read_contents(archive: Archive) -> _Contents:
    record = archive.read_json("project.json") if archive.has("project.json") else None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError("it is not a CSAS Planner project.")
    version = record.get("version")
    if isinstance(version, int) and version > VERSION:
        raise InputError(
            f"a newer version of CSAS Planner saved it (format {version}; this one reads up to {VERSION}). "
            "Update the program to open it."
        )
    if version not in (1, VERSION):
        raise InputError(f"its format version, {version!r:.20}, is unknown.")
    return from_record(_Contents, record, "project")


def _outcome(stored: _StoredOutcome, name: str, plan: Callable[[str], Plan]) -> Outcome:
    orders = stored.trial_orders
    return Outcome(
        plan(name),
        **_same_fields(stored, Outcome),
        trial=None if orders is None else Trial(plan(f"{name}-trial"), plan(f"{name}-made"), orders),
        began_from=plan(f"{name}-began") if stored.begun else None,
    )


def _scenario(stored: _StoredScenario, outcome: Outcome | None) -> Scenario:
    if stored.kind not in METHOD_KINDS:
        raise InputError(f"its scenario {stored.name} uses an unknown method, {stored.kind!r}.")
    method = from_record(METHOD_KINDS[stored.kind].type, stored.settings, f"scenario {stored.name}: settings")
    return Scenario(
        stored.name, method, stored.rules, stored.stop, stored.seed, outcome, stored.error, stored.id
    )


def _orders(archive: Archive, folder: str, skus: tuple[str, ...], dated: bool) -> Orders:
    """Checked in full, because compiled loops follow these indices without looking."""
    ids = archive.read_texts(f"{folder}/ids.json")
    starts = archive.read_array(f"{folder}/starts.npy", "<i8", len(ids) + 1)
    if starts[0] != 0 or (starts[1:] <= starts[:-1]).any():
        raise InputError(f"its part {folder}/starts.npy does not rise from 0.")
    picks = archive.read_array(f"{folder}/picks.npy", "<i4", int(starts[-1]))
    if ((picks < 0) | (picks >= len(skus))).any():
        raise InputError(f"its part {folder}/picks.npy names a SKU that the project does not have.")
    days = archive.read_array(f"{folder}/days.npy", "<M8[D]", len(ids)) if dated else None
    if days is not None and (np.isnat(days).any() or (days[1:] < days[:-1]).any()):
        raise InputError(f"its part {folder}/days.npy is not a rising list of dates.")
    quantities = carts = None
    if archive.has(f"{folder}/quantities.npy"):
        quantities = archive.read_array(f"{folder}/quantities.npy", "<f8", len(picks))
        if not (np.isfinite(quantities) & (quantities >= 0)).all():
            raise InputError(f"its part {folder}/quantities.npy holds a value that is no quantity.")
    if archive.has(f"{folder}/carts.json"):
        carts = archive.read_texts(f"{folder}/carts.json")
        if len(carts) != len(ids):
            raise InputError(f"its part {folder}/carts.json does not have one entry for each order.")
    orders = Orders(skus, ids, starts, picks, days, quantities, carts)
    if (np.diff(np.sort(orders.line_orders.astype(np.int64) * len(skus) + picks)) == 0).any():
        raise InputError(f"its part {folder}/picks.npy has a SKU twice in one order.")
    return orders
