"""Brings new files into a project that is in use, and says what they change."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from csas_gui.files.loading.load import Loaded, ReadFile, merge_into
from csas_gui.files.tables.options import Field, Reading, Role
from csas_gui.files.tables.watch import Watch
from csas_gui.project.achieved import Results, doubt_about, results_of
from csas_gui.project.changes import SkuChange, changes_between
from csas_gui.project.floor_edits.marking import BayRange, Mark, mark_slots
from csas_gui.project.old_progress import old_start
from csas_gui.project.project import History, Project
from csas_gui.project.slotting import holders_of, slotting_of
from csas_gui.project.stock_edits import Suggestions, retire, suggest_retiring
from csas_gui.project.ticking import with_list_issued
from csas_gui.project.wording import count, less_or_more, percent
from csas_gui.project.worklist import worklist_of
from sim import InputError, Layout
from sim.slots import slots_of

USUAL_TURNOVER = 0.2
"""A list of locations that lacks more than this share of the SKUs may be only part of the warehouse."""


@dataclass(frozen=True)
class Choices:
    """What an update does where the planner has a say."""

    add_orders: bool = True
    """Otherwise the new orders take the place of the project's."""
    add_locations: bool | None = None
    """Add locations that the floor lacks to it. By default only where the project has a slotting."""
    free_blocked: bool | None = None
    """Unblock the blocked slots that turn out to hold stock. By default only if they have location codes,
    since a floor that is built from codes blocks every place that its files did not name."""
    retire_gone: bool = True
    retire_idle: bool = False


@dataclass(frozen=True)
class Update:
    loaded: Loaded
    """Its project is the updated one."""
    new_orders: int
    choices: Choices
    """As they were made, where the default depends on the project."""
    is_routine: bool = False
    """Whether orders or locations came to a project with a slotting. Only then is the rest filled in."""
    changes: tuple[SkuChange, ...] = ()
    blocked: tuple[str, ...] = ()
    """The blocked slots that the files show stock in."""
    suggestions: Suggestions = field(default_factory=Suggestions)
    cautions: tuple[str, ...] = ()
    results: Results = field(default_factory=Results)
    """What the moves that are done have saved, with the new orders."""

    @property
    def project(self) -> Project:
        return self.loaded.project

    @property
    def earned(self) -> str:
        """A sentence on the results, if there are any."""
        if not self.results.periods:
            return ""
        saving = less_or_more(self.results.share, self.results.periods[-1].measure)
        moves = count(self.results.moves, "move")
        opening = f"Had your {moves} been kept" if self.results.is_in_doubt else f"Since your {moves}"
        return f"{opening}: {saving} than with the old slotting."


def update_project(
    project: Project, files: Sequence[ReadFile], reading: Reading, watch: Watch, choices: Choices
) -> Update:
    """`project` may be empty, which makes this a first import. Nothing is lost until the result is used."""
    project = _with_old_progress_recorded(project, watch)
    add_locations = project.has_slotting if choices.add_locations is None else choices.add_locations
    loaded = merge_into(project, files, reading, watch.part(0, 0.7), choices.add_orders, add_locations)
    updated, roles = loaded.project, {summary.role for summary in loaded.summaries}
    old_orders = project.history.whole if choices.add_orders or Role.ORDERS not in roles else None
    if Role.ORDERS in roles and Role.RECENT not in roles:
        history = (project.history if old_orders else History.empty()).grown_to(updated.fitted)
        updated = replace(updated, history=history)
    new_orders = len(updated.history.whole) - len(old_orders or ())
    if not project.has_slotting or roles.isdisjoint((Role.ORDERS, Role.RECENT, Role.CURRENT)):
        return Update(replace(loaded, project=updated), new_orders, choices)

    before = project if project.layout is updated.layout else project.with_layout(updated.layout)
    blocked, table = _newly_stocked_blocked_slots(before, updated), slots_of(updated.layout)
    if choices.free_blocked is None:
        choices = replace(choices, free_blocked=all(slot in table.code for slot in blocked))
    if choices.free_blocked and blocked:
        updated = updated.with_layout(_unblocked(updated.layout, blocked))
    suggestions = suggest_retiring(updated)
    vanished = _vanished(before, updated)
    gone = vanished - loaded.newly_picked
    suggestions = replace(suggestions, gone=tuple(sorted(gone.union(suggestions.gone))))
    updated = retire(updated, suggestions.gone * choices.retire_gone + suggestions.idle * choices.retire_idle)
    results = _results(updated, watch.part(0.7, 1, "Measuring what the moves have saved"))
    return Update(
        replace(loaded, project=updated),
        new_orders,
        replace(choices, add_locations=add_locations),
        is_routine=True,
        changes=changes_between(before, updated, loaded.ticked),
        blocked=tuple(map(table.label, blocked)),
        suggestions=suggestions,
        cautions=tuple(_cautions(before, vanished, files, results)),
        results=results,
    )


def _with_old_progress_recorded(project: Project, watch: Watch) -> Project:
    """A list that was begun in format 1 can be worked out again only while the orders are the same."""
    for scenario in project.scenarios:
        if old_start(project, scenario):
            with suppress(InputError):
                worklist = worklist_of(project, scenario, cancel=watch.cancel)
                watch.report(0)
                project = with_list_issued(project, worklist) if worklist.done_on else project
    return project


def _cautions(
    before: Project, vanished: set[str], files: Sequence[ReadFile], results: Results
) -> Iterator[str]:
    if (share := len(vanished) / max(len(slotting_of(before.current)), 1)) > USUAL_TURNOVER:
        cause = f"The list of locations lacks {percent(share)} of the SKUs that had a slot."
        yield f"{cause} Check that it covers the whole warehouse, since their slots now count as empty."
    if results.is_in_doubt:
        yield doubt_about(*results.rounds)
    for records in (file.records for file in files if before.picking.batching == "recorded"):
        if records.summary.role.holds_orders and Field.BATCH not in records.columns:
            yield f"No column of carts is chosen for {records.summary.source}, so each order rides alone."


def _results(project: Project, watch: Watch) -> Results:
    try:
        return results_of(project, watch.report)
    except InputError:  # A floor that cannot be walked yet must not stop an import.
        return Results()


def _vanished(before: Project, after: Project) -> set[str]:
    """A pin says that the planner still wants the SKU."""
    return slotting_of(before.current).keys() - after.stocked_skus() - slotting_of(after.pinned).keys()


def _newly_stocked_blocked_slots(before: Project, after: Project) -> list[int]:
    was, now = ({*holders_of(each.current), *each.stock.extra_slots} for each in (before, after))
    return sorted(slot for slot in now - was if slots_of(after.layout).blocked[slot])


def _unblocked(layout: Layout, slots: Sequence[int]) -> Layout:
    for aisle, side, (bay, level, position) in list(map(slots_of(layout).place, slots)):
        layout = mark_slots(layout, [BayRange(aisle, side, bay, bay)], Mark("free", "", level, position))
    return layout
