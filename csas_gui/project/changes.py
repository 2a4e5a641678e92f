"""What an import changes in where SKUs lie, for the planner to review."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from csas_gui.project.move_record import ListedStep
from csas_gui.project.project import Project
from csas_gui.project.slotting import slotting_of
from csas_gui.project.stock_edits import names_of
from sim.slots import slots_of


class ChangeKind(Enum):
    """The value is the planner's word for it. Those that need attention come first."""

    CONFLICT = "Conflict"
    DONE = "Printed move done"
    MOVED = "Moved"
    APPEARED = "New"
    VANISHED = "Gone"
    EXTRA = "Extra slot"
    RETIRED = "Retired"
    RETURNED = "Sold again"


@dataclass(frozen=True)
class SkuChange:
    kind: ChangeKind
    sku: str
    before: str | None = None
    after: str | None = None
    """Locations, as the planner calls them."""
    other: str | None = None
    """In a conflict, the SKU that was in the slot already."""


def changes_between(
    before: Project, after: Project, ticked: Sequence[ListedStep] = ()
) -> tuple[SkuChange, ...]:
    """`ticked` are the printed steps that the import shows done."""
    if before.layout is not after.layout:
        before = before.with_layout(after.layout)
    found = [*_of_pick_slots(before, after, ticked), *_of_stock(before, after)]
    return tuple(sorted(found, key=lambda change: (list(ChangeKind).index(change.kind), change.sku)))


def _of_pick_slots(before: Project, after: Project, ticked: Sequence[ListedStep]) -> Iterator[SkuChange]:
    label = slots_of(after.layout).label
    was, now = ({sku: label(slot) for sku, slot in slotting_of(p.current).items()} for p in (before, after))
    had_stock, has_stock = before.stocked_skus(), after.stocked_skus()
    known = had_stock | _picked(before)
    done = {step.sku for step in ticked if not step.clears}
    yield from (SkuChange(ChangeKind.DONE, step.sku, label(step.source)) for step in ticked if step.clears)
    for sku in known | has_stock | _picked(after):
        if sku in done:
            yield SkuChange(ChangeKind.DONE, sku, was.get(sku), now.get(sku))
        elif sku not in known or (sku in now and sku not in had_stock):
            yield SkuChange(ChangeKind.APPEARED, sku, None, now.get(sku))
        elif sku in was and sku not in has_stock:
            yield SkuChange(ChangeKind.VANISHED, sku, was[sku])
        elif sku in now and was.get(sku) != now[sku] and sku not in before.stock.retired:
            yield SkuChange(ChangeKind.MOVED, sku, was.get(sku), now[sku])


def _of_stock(before: Project, after: Project) -> Iterator[SkuChange]:
    label, old, new = slots_of(after.layout).label, before.stock, after.stock
    conflicts, known_conflicts = new.conflicts(after.current), old.conflicts(before.current)
    was = slotting_of(before.current)
    for slot, sku in new.extra_slots.items():
        if slot in conflicts and set(conflicts[slot]) != set(known_conflicts.get(slot, ())):
            holder, newcomer = sorted(conflicts[slot], key=lambda each: was.get(each) != slot)
            origin = label(was[newcomer]) if newcomer in was else None
            yield SkuChange(ChangeKind.CONFLICT, newcomer, origin, label(slot), holder)
        elif slot not in conflicts and old.extra_slots.get(slot) != sku and sku not in new.retired:
            yield SkuChange(ChangeKind.EXTRA, sku, None, label(slot))
    has_stock = after.stocked_skus()
    for sku in new.retired - old.retired:
        if sku not in was or sku in has_stock:  # Any other is listed as gone.
            yield SkuChange(ChangeKind.RETIRED, sku, label(was[sku]) if sku in was else None)
    now = slotting_of(after.current)
    for sku in old.retired - new.retired:
        yield SkuChange(ChangeKind.RETURNED, sku, None, label(now[sku]) if sku in now else None)


def _picked(project: Project) -> set[str]:
    return set(names_of(project, project.history.frequency > 0))
