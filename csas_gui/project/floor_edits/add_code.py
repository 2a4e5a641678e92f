"""Giving a location code a usable slot on a floor that lacks it, where the other codes say it belongs."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import count, product
from math import dist

from csas_gui.project.floor_edits.code_guess import guess_patterns
from csas_gui.project.floor_edits.code_pattern import Parts, Role
from csas_gui.project.floor_edits.code_places import addresses_of
from csas_gui.project.floor_edits.numbering import Numbering
from csas_gui.project.floor_edits.selection import meet
from csas_gui.project.floor_edits.shaping import with_rack
from csas_gui.project.floor_edits.survey import Survey
from sim import Aisle, InputError, Layout, Rack
from sim.faults import faults_of
from sim.geometry import TOUCHING
from sim.layout import SIDES, Cell, Side
from sim.names import natural
from sim.slots import slots_of

FARTHEST = 50
"""A code that lies more bays, levels or positions than this beyond its rack is taken for a slip."""

_ADDRESS = re.compile(r"(.+)-([LR])-([1-9]\d{0,3}|0[1-9])-([1-9]\d?)(?:-([1-9]\d?))?")
_Place = tuple[str, Side, Cell]


def add_codes(layout: Layout, codes: Mapping[str, int]) -> tuple[Layout, tuple[str, ...]]:
    """Give each code at least so many usable slots. Return the floor, and the codes that cannot be added.

    A blocked slot is freed, and a missing one is added. Places that a rack gains besides are blocked.
    """
    finder, refused = _Finder(layout, list(codes)), []
    for code in sorted(codes, key=natural):
        try:
            layout = _add(layout, code, codes[code], finder)
        except InputError:
            refused.append(code)
    return layout, tuple(refused)


def _add(layout: Layout, code: str, wanted: int, finder: "_Finder") -> Layout:
    slots = finder.slots  # Those from before any code was added: racks only grow, so their cells still hold.
    named = slots.find(code)
    name, side, cell = slots.place(named[-1]) if named else finder.place_of(code)
    aisle = next((aisle for aisle in layout.aisles if aisle.id == name), None) or _new_aisle(layout, name)
    rack = aisle.rack(side) or Rack(1, blocked=frozenset({(1, 1, 1)}))
    usable = sorted(named, key=slots.blocked.__getitem__)[: max(wanted, 1)]
    rack = replace(rack, blocked=rack.blocked - {slots.place(slot)[2] for slot in usable})
    for _ in range(max(wanted, 1) - len(usable)):
        rack = _grown(rack, cell, code, is_address=not slots.code)
    longer = with_rack(aisle, side, rack)
    if aisle.rear is not None:  # The rear cross aisle stays where it is while there is room.
        longer = replace(longer, rear=max(aisle.rear - (longer.length - aisle.length), min(aisle.rear, 1.0)))
    edited = _with_aisle(layout, longer)
    if longer.rack_rects != aisle.rack_rects and len(faults_of(edited)) > len(faults_of(layout)):
        raise InputError(f"There is no room for {code} in aisle {name}. Make room for it in Layout.")
    return edited


def _new_aisle(layout: Layout, name: str) -> Aisle:
    """Without racks yet, in the first free place beyond the aisle that it follows by name."""
    if not layout.aisles:
        raise InputError(f"The floor has no aisle beside which {name} could stand.")
    by_name = sorted(layout.aisles, key=lambda aisle: natural(aisle.id))
    before = [aisle for aisle in by_name if natural(aisle.id) < natural(name)]
    model, *others = before[::-1] or by_name
    pitch = model.width + 2 * model.rack_depth
    inward = others[0].mouth if others else model.point(0, -pitch)
    step = max(pitch, -pitch, key=lambda step: dist(model.point(0, step), inward))
    roomy = replace(model, left=Rack(max(model.bays, 1)), right=Rack(max(model.bays, 1)))
    taken = [thing.rect.grown(-TOUCHING) for thing in layout.aisles] + [wall.rect for wall in layout.walls]
    mouths = (model.point(0, step * times) for times in count(1))
    x, y = next(
        at for at in mouths if not any(meet(replace(roomy, x=at[0], y=at[1]).rect, rect) for rect in taken)
    )
    rear = None if model.rear is None else model.length - model.setback
    return replace(
        model, id=name, x=round(x, 6), y=round(y, 6), left=None, right=None, crossings=(), rear=rear
    )


def _with_aisle(layout: Layout, aisle: Aisle) -> Layout:
    return replace(
        layout, aisles=tuple(({old.id: old for old in layout.aisles} | {aisle.id: aisle}).values())
    )


def _grown(rack: Rack, cell: Cell, code: str, is_address: bool) -> Rack:
    """With one more usable slot: in the cell, or beside it on the shelf if it has its own use."""
    bay, level, _ = cell
    if rack.has(cell) and (cell in rack.codes or cell not in rack.blocked):
        shelf = ((bay, level, other) for other in range(1, rack.positions + 1))
        spare = (other for other in shelf if other in rack.blocked and other not in rack.codes)
        cell = next(spare, (bay, level, rack.positions + 1))
    old = rack.bays, rack.levels, rack.positions
    if min(cell) < 1 or any(new > size + FARTHEST for new, size in zip(cell, old, strict=True)):
        raise InputError(f"{code} lies too far outside its rack to be added. Check the code.")
    bays, levels, positions = map(max, old, cell)
    cells = product(range(1, bays + 1), range(1, levels + 1), range(1, positions + 1))
    blocked = rack.blocked.union(other for other in cells if not rack.has(other)) - {cell}
    codes = rack.codes if is_address else {**rack.codes, cell: code}
    return replace(rack, bays=bays, levels=levels, positions=positions, blocked=blocked, codes=codes)


class _Finder:
    """Counts on from the nearest codes of the floor, so it holds however that was built or edited."""

    def __init__(self, layout: Layout, new: list[str]) -> None:
        self.slots = slots = slots_of(layout)
        self._places = {code: slots.place(named[0]) for code, named in slots.by_code.items()}
        unknown = [code for code in new if code not in self._places]
        old = list(self._places) if unknown else []
        patterns = guess_patterns(unknown, known=guess_patterns(old))
        self._addresses = addresses_of(Survey(dict.fromkeys([*old, *unknown], 1)), patterns)

    def place_of(self, code: str) -> _Place:
        if not self._places and (match := _ADDRESS.fullmatch(code)):
            side = SIDES["LR".index(match[2])]
            return match[1], side, (int(match[3]), int(match[4]), int(match[5] or 1))
        if not self._places or code not in self._addresses:
            raise InputError(f"{code} names no place in a rack, so it cannot be added to the floor.")
        wanted = self._addresses[code]
        known = {other: at for other, at in self._addresses.items() if other in self._places}
        neighbours = {other: at.parts for other, at in known.items() if at.aisle == wanted.aisle}
        alike = neighbours or {other: at.parts for other, at in known.items() if at.pattern == wanted.pattern}
        if not alike:
            raise InputError(f"{code} is unlike the floor's other codes. Draw its rack in Layout.")
        side, bay = self._side_and_bay(wanted.parts, alike)
        level, position = (self._counted_on(role, wanted.parts, alike) for role in ("level", "position"))
        aisle = self._places[next(iter(neighbours))][0] if neighbours else wanted.aisle
        return aisle, side, (bay, level, position)

    def _side_and_bay(self, parts: Parts, alike: Mapping[str, Parts]) -> tuple[Side, int]:
        numbers = _numbers("bay", parts, alike)
        wanted = numbers[parts["bay"]]
        bays = {
            (own["side"], numbers[own["bay"]]): (self._places[code][1], self._places[code][2][0])
            for code, own in alike.items()
        }
        sides = {side for side, _ in bays.values()}
        is_paired = not parts["side"] and len(sides) == 2
        label, number = min(
            bays,
            key=lambda at: (at[0] != parts["side"], is_paired and (at[1] - wanted) % 2, abs(at[1] - wanted)),
        )
        side, bay = bays[label, number]
        in_order = [bays[at][1] for at in sorted(bays)]
        step = -1 if in_order[-1] < in_order[0] and not parts["side"] else 1
        if label != parts["side"]:
            side = SIDES[side == "L"]
        return side, bay + step * ((wanted - number) // (2 if is_paired else 1))

    def _counted_on(self, role: Role, parts: Parts, alike: Mapping[str, Parts]) -> int:
        numbers, axis = _numbers(role, parts, alike), 1 if role == "level" else 2
        wanted = numbers[parts[role]]
        nearest = min(alike, key=lambda code: abs(numbers[alike[code][role]] - wanted))
        return max(1, self._places[nearest][2][axis] + wanted - numbers[alike[nearest][role]])


def _numbers(role: Role, parts: Parts, alike: Mapping[str, Parts]) -> dict[str, int]:
    return Numbering({parts[role], *(own[role] for own in alike.values())}).numbers
