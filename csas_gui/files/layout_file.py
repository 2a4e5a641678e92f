"""The layout file, as docs/layout-file.md describes it."""

import json
import re
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any, TypeVar

from csas_gui.files.json_values import Node, parse_json
from csas_gui.files.safe_write import replacing
from csas_gui.files.tables.text_file import MEGABYTE, decode, read_bytes
from csas_gui.project.project import Unit
from csas_gui.project.wording import METRES_PER
from sim import Aisle, Crossing, Depot, Layout, Rack, ShelfKind, Wall, Zone
from sim.errors import count
from sim.faults import check_layout
from sim.layout import HEADINGS, MAX_AISLES, MAX_SLOTS, Cell

FORMAT = "csas-layout"
VERSION = 2
MAX_LAYOUT_BYTES = 128 * MEGABYTE


_AISLE_SIZES = ("setback", "width", "rack_depth", "bay_width")
_SHELF_SIZES = ("width", "depth", "height")
_VERSION_2_KEYS = frozenset({"rear", "crossings", "shelves", "shelf_overrides", "sequence"})
_WALL_KEYS = ("x", "y", "width", "height")
_CELL = re.compile(r"(\d{1,9})-(\d{1,9})(?:-(\d{1,9}))?", re.ASCII)

Part = TypeVar("Part")


def read_layout(path: Path, walkable: bool = False) -> Layout:
    """With `walkable`, a layout that has a fault, such as overlapping racks, is refused too."""
    return read_layout_and_unit(path, walkable)[0]


def read_layout_and_unit(path: Path, walkable: bool = False) -> tuple[Layout, Unit]:
    """The layout, in metres, and the unit that the file was written in."""
    data = parse_json(decode(read_bytes(path, MAX_LAYOUT_BYTES), path.name).text, path.name)
    layout = layout_from_json(data, path.name)
    if walkable:
        with Node(data, path.name).blamed():
            check_layout(layout)
    return layout, _unit(Node(data, path.name))


def write_layout(layout: Layout, path: Path) -> None:
    """An old file of that name is replaced only once the new one is whole."""
    text = json.dumps(layout_to_json(layout), indent=1, ensure_ascii=False)
    with replacing(path) as draft:
        draft.write_text(f"{text}\n", "utf-8")


def layout_from_json(data: Any, source: str) -> Layout:
    """`source` names the data in messages."""
    root = Node(data, source)
    entries = root.entries()
    if "format" in entries:
        entries["format"].choice([FORMAT])
    if "version" in entries and not 1 <= (version := entries["version"].whole_number()) <= VERSION:
        raise root.error(f"this is a layout of version {version}, and this program reads up to {VERSION}.")
    given = root.fields(["aisles", "zones", "depots"], ["format", "version", "unit", "walls", "shelves"])
    scale = METRES_PER[_unit(root)]

    def each(key: str, read: Callable[[Node], Part]) -> tuple[Part, ...]:
        return tuple(map(read, given[key].items(MAX_AISLES))) if key in given else ()

    depots = each("depots", lambda node: _depot(node, scale))
    zones = each("zones", _zone)
    walls = each("walls", lambda node: _wall(node, scale))
    kinds = given["shelves"].entries() if "shelves" in given else {}
    if not all(map(str.strip, kinds)):
        raise given["shelves"].error("a kind of shelf has an empty name.")
    shelves = {name: _shelf_kind(node, scale) for name, node in kinds.items()}
    aisles = each("aisles", _AisleReader(scale, shelves).read)
    with root.blamed():
        return Layout(depots, zones, aisles, walls, shelves)


def layout_to_json(layout: Layout) -> dict[str, Any]:
    """Version 1 where that can hold the layout, since its readers pass over newer keys in silence."""
    aisles = [_aisle_to_json(aisle) for aisle in layout.aisles]
    shelves = _used(shelves={name: _shelf_kind_to_json(kind) for name, kind in layout.shelves.items()})
    parts = [shelves, *aisles, *(aisle[side] or {} for aisle in aisles for side in ("left", "right"))]
    return {
        "format": FORMAT,
        "version": 1 if all(map(_VERSION_2_KEYS.isdisjoint, parts)) else VERSION,
        "unit": "m",
        **shelves,
        "depots": [{"id": depot.id, **_lengths_of(depot, "x", "y")} for depot in layout.depots],
        "zones": [
            {"id": zone.id, "block": zone.block, "depot": zone.depot, "pickers": int(zone.pickers)}
            for zone in layout.zones
        ],
        "aisles": aisles,
        "walls": [_lengths_of(wall, *_WALL_KEYS) for wall in layout.walls],
    }


def _unit(root: Node) -> Unit:
    unit = root.entries().get("unit")
    return "ft" if unit and unit.value is not None and unit.choice(METRES_PER) == "ft" else "m"


def _lengths_of(part: object, *names: str) -> dict[str, float]:
    return {name: float(getattr(part, name)) for name in names}


def _used(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value}


def _shelf_kind_to_json(kind: ShelfKind) -> dict[str, float]:
    return {key: float(value) for key, value in vars(kind).items() if value}


def _aisle_to_json(aisle: Aisle) -> dict[str, Any]:
    crossings = [{"after_bay": int(each.after_bay), "width": float(each.width)} for each in aisle.crossings]
    return {
        "id": aisle.id,
        "zone": aisle.zone,
        "heading": aisle.heading,
        **_lengths_of(aisle, "x", "y", *_AISLE_SIZES),
        **({} if aisle.rear is None else _lengths_of(aisle, "rear")),
        **_used(crossings=crossings),
        "left": aisle.left and _rack_to_json(aisle.left),
        "right": aisle.right and _rack_to_json(aisle.right),
    }


def _rack_to_json(rack: Rack) -> dict[str, Any]:
    def name(place: tuple[int, ...]) -> str:
        return "-".join(map(str, place if rack.positions > 1 else place[:2]))

    optional = _used(
        positions=int(rack.positions) if rack.positions > 1 else None,
        blocked=[name(cell) for cell in sorted(rack.blocked)],
        classes={name(cell): text for cell, text in sorted(rack.classes.items())},
        codes={name(cell): text for cell, text in sorted(rack.codes.items())},
        shelves=list(rack.shelves),
        shelf_overrides={name(shelf): kind for shelf, kind in sorted(rack.shelf_overrides.items())},
        sequence={name(cell): float(number) for cell, number in sorted(rack.sequence.items())},
    )
    return {"bays": int(rack.bays), "levels": int(rack.levels), **optional}


def _build(node: Node, kind: Callable[..., Part], **values: Any) -> Part:
    with node.blamed():
        return kind(**values)


def _lengths(given: Mapping[str, Node], scale: float, *names: str) -> dict[str, float]:
    return {name: given[name].number() * scale for name in names if name in given}


def _name(node: Node) -> str:
    if not node.text().strip():
        raise node.error("the name is empty.")
    return node.text()


def _depot(node: Node, scale: float) -> Depot:
    given = node.fields(["id", "x", "y"], [])
    return _build(node, Depot, id=_name(given["id"]), **_lengths(given, scale, "x", "y"))


def _wall(node: Node, scale: float) -> Wall:
    return _build(node, Wall, **_lengths(node.fields(_WALL_KEYS, []), scale, *_WALL_KEYS))


def _crossing(node: Node, scale: float) -> Crossing:
    given = node.fields(["after_bay", "width"], [])
    return _build(
        node, Crossing, after_bay=given["after_bay"].whole_number(), **_lengths(given, scale, "width")
    )


def _shelf_kind(node: Node, scale: float) -> ShelfKind:
    given = node.fields([], [*_SHELF_SIZES, "max_weight", "seconds"])
    sizes = _lengths(given, scale, *_SHELF_SIZES)
    return _build(
        node, ShelfKind, **sizes, **{key: given[key].number() for key in given.keys() - sizes.keys()}
    )


def _zone(node: Node) -> Zone:
    given = node.fields(["id"], ["block", "depot", "pickers"])
    names = {key: given[key].text() for key in ("block", "depot") if key in given}
    pickers = given["pickers"].whole_number() if "pickers" in given else 1
    return _build(node, Zone, id=_name(given["id"]), pickers=pickers, **names)


class _AisleReader:
    """Counts slots as it goes, so that an oversized layout is refused before its marks are spread."""

    def __init__(self, scale: float, shelf_kinds: Collection[str]) -> None:
        self._scale, self._shelf_kinds = scale, shelf_kinds
        self._slots = 0

    def read(self, node: Node) -> Aisle:
        given = node.fields(
            ["id", "zone", "x", "y"], ["heading", "left", "right", "rear", "crossings", *_AISLE_SIZES]
        )
        crossings = given["crossings"].items(MAX_SLOTS) if "crossings" in given else ()
        return _build(
            node,
            Aisle,
            id=_name(given["id"]),
            zone=given["zone"].text(),
            heading=given["heading"].choice(HEADINGS) if "heading" in given else "north",
            **{side: self._rack(given[side]) for side in ("left", "right") if side in given},
            **_lengths(given, self._scale, "x", "y", "rear", *_AISLE_SIZES),
            crossings=tuple(_crossing(item, self._scale) for item in crossings),
        )

    def _rack(self, node: Node) -> Rack:
        given = node.fields(
            ["bays"],
            ["levels", "positions", "blocked", "classes", "codes", "shelves", "shelf_overrides", "sequence"],
        )
        shape = {key: given[key].whole_number() for key in ("bays", "levels", "positions") if key in given}
        bare = _build(node, Rack, **shape)
        self._slots += bare.size
        if self._slots > MAX_SLOTS:
            raise node.error(f"this rack takes the layout over the limit of {MAX_SLOTS:,} slots.")
        readers = {"classes": Node.text, "codes": Node.text, "sequence": Node.number}
        marks: dict[str, Any] = {
            key: _marks(given[key], bare, read) for key, read in readers.items() if key in given
        }
        if "shelves" in given:
            marks["shelves"] = self._kinds_by_level(given["shelves"], bare)
        if "shelf_overrides" in given:
            entries = given["shelf_overrides"].entries().items()
            marks["shelf_overrides"] = {_shelf(name, item, bare): self._kind(item) for name, item in entries}
        if "blocked" in given:
            named = {item.text(): item for item in given["blocked"].items(bare.size)}
            marks["blocked"] = {cell for name, item in named.items() for cell in _cells(name, item, bare)}
        return _build(node, Rack, **shape, **marks)

    def _kinds_by_level(self, node: Node, rack: Rack) -> tuple[str | None, ...]:
        items = node.items(MAX_SLOTS)
        if len(items) > rack.levels:
            raise node.error(
                f"{len(items):,} shelves are listed, but the rack has {count(rack.levels, 'level')}."
            )
        return tuple(None if item.value is None else self._kind(item) for item in items)

    def _kind(self, node: Node) -> str:
        if node.text() not in self._shelf_kinds:
            raise node.error(f'"{node.text()}" is not among the kinds of shelf in the layout’s "shelves".')
        return node.text()


def _marks(node: Node, rack: Rack, read: Callable[[Node], object]) -> dict[Cell, object]:
    shelves_first = sorted(node.entries().items(), key=lambda entry: entry[0].count("-"))
    return {cell: read(item) for name, item in shelves_first for cell in _cells(name, item, rack)}


def _shelf(name: str, node: Node, rack: Rack) -> tuple[int, int]:
    if name.count("-") != 1:
        raise node.error(f'"{name}" must be a whole shelf, BAY-LEVEL, as in "7-2".')
    bay, level, _ = _cells(name, node, rack)[0]
    return bay, level


def _cells(name: str, node: Node, rack: Rack) -> list[Cell]:
    """The slot that BAY-LEVEL-POSITION names, or all those of the shelf BAY-LEVEL."""
    match = _CELL.fullmatch(name.strip())
    if not match:
        raise node.error(f'"{name}" must be BAY-LEVEL or BAY-LEVEL-POSITION, as in "7-2".')
    bay, level = int(match[1]), int(match[2])
    positions = [int(match[3])] if match[3] else range(1, rack.positions + 1)
    if not rack.has((bay, level, positions[0])):
        size = f"bays: {rack.bays}, levels: {rack.levels}, positions: {rack.positions}"
        raise node.error(f'"{name}" lies outside the rack ({size}).')
    return [(bay, level, position) for position in positions]
