"""Defining kinds of shelf, and giving them to the shelves of racks."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from csas_gui.project.floor_edits.marking import BayRange, change_bays
from csas_gui.project.floor_edits.shaping import change_racks, checked_name
from sim import Aisle, InputError, Layout, Rack, ShelfKind
from sim.layout import Side

USUAL_KINDS = {
    "Pallet place": ShelfKind(1.2, 1.0, 1.0, max_weight=800, seconds=3),
    "Shelf": ShelfKind(1.2, 0.6, 0.4, max_weight=100),
    "Bin": ShelfKind(0.4, 0.4, 0.25, max_weight=20),
    "Top shelf": ShelfKind(1.2, 0.6, 0.4, max_weight=40, seconds=10),
}
"""Round figures to start from, for planners to overwrite with their own."""


def with_kinds_to_start_from(layout: Layout) -> Layout:
    return layout if layout.shelves else replace(layout, shelves=USUAL_KINDS)


def with_kind(layout: Layout, name: str, kind: ShelfKind) -> Layout:
    return replace(layout, shelves={**layout.shelves, name: kind})


def rename_kind(layout: Layout, old: str, new: str) -> Layout:
    new = checked_name(new)
    if new != old and new in layout.shelves:
        raise InputError(f"There is a kind of shelf named {new} already.")
    kinds = {new if name == old else name: kind for name, kind in layout.shelves.items()}
    return replace(layout, shelves=kinds, aisles=_exchanged(layout.aisles, {old: new}))


def without_kind(layout: Layout, name: str) -> Layout:
    """Its shelves are left with no kind."""
    kinds = {other: kind for other, kind in layout.shelves.items() if other != name}
    return replace(layout, shelves=kinds, aisles=_exchanged(layout.aisles, {name: None}))


def paint_shelves(layout: Layout, runs: Iterable[BayRange], name: str | None, level: int = 0) -> Layout:
    """Give one level of some bays a kind, or none. Level 0 stands for all."""

    def painted(rack: Rack, first: int, last: int) -> Rack:
        def kind_at(bay: int, own_level: int) -> str | None:
            return name if first <= bay <= last and level in (0, own_level) else rack.shelf(bay, own_level)

        return with_shelves(rack, kind_at)

    return change_bays(layout, runs, painted)


def with_shelves(rack: Rack, kind_at: Callable[[int, int], str | None]) -> Rack:
    """Each level gets its commonest kind, which bays that are added later take too."""
    usual: list[str | None] = []
    overrides: dict[tuple[int, int], str] = {}
    for level in range(1, rack.levels + 1):
        kinds = [kind_at(bay, level) for bay in range(1, rack.bays + 1)]
        usual.append(None if None in kinds else Counter(kinds).most_common(1)[0][0])
        overrides |= {(bay, level): name for bay, name in enumerate(kinds, 1) if name and name != usual[-1]}
    while usual and usual[-1] is None:
        usual.pop()
    return replace(rack, shelves=tuple(usual), shelf_overrides=overrides)


def shelves_by_kind(aisles: Iterable[Aisle]) -> Counter[str | None]:
    """How many shelves there are of each kind."""
    counts: Counter[str | None] = Counter()
    for rack in (rack for aisle in aisles for _, rack in aisle.racks()):
        usual = (*rack.shelves, *[None] * (rack.levels - len(rack.shelves)))
        for name in usual:
            counts[name] += rack.bays
        counts.subtract(usual[level - 1] for _, level in rack.shelf_overrides)
        counts.update(rack.shelf_overrides.values())
    return counts


def _exchanged(aisles: Iterable[Aisle], names: Mapping[str | None, str | None]) -> tuple[Aisle, ...]:
    def in_rack(_: Side, rack: Rack) -> Rack:
        return with_shelves(rack, lambda bay, level: names.get(name := rack.shelf(bay, level), name))

    return tuple(change_racks(aisle, in_rack) for aisle in aisles)
