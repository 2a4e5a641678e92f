"""Each code's aisle, side, bay, level and position: from the code, or from the columns beside it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import takewhile

from csas_gui.project.floor_edits.code_pattern import ROLES, CodePattern, Parts, Role, read_codes
from csas_gui.project.floor_edits.coordinates import contradict, parts_from_points
from csas_gui.project.floor_edits.survey import Survey, agree
from sim.names import natural


@dataclass(frozen=True)
class Address:
    aisle: str
    """The name that the aisle gets, which may say more than its part of the code."""
    parts: Parts
    pattern: CodePattern | None = None
    """None where the parts are not from the code, so that no other code can be made from them."""


def addresses_of(survey: Survey, patterns: Sequence[CodePattern]) -> dict[str, Address]:
    """In natural order. A table's columns, and then its coordinates, overrule codes that contradict them."""
    codes = sorted(survey.codes, key=natural)
    addresses = _named(read_codes(codes, patterns))
    given = {code: survey.columns[code] for code in codes if survey.columns.get(code, {}).get("aisle")}
    if given and not _bear_out(given, addresses):
        return _from_parts(given, addresses)
    points = {code: survey.points[code] for code in codes if code in survey.points}
    if contradict(points, {code: address.aisle for code, address in addresses.items()}):
        return _from_parts(parts_from_points(points), {})
    return addresses


def _named(read: Mapping[str, tuple[CodePattern, Parts]]) -> dict[str, Address]:
    """Aisles a and A are one. Aisle A of Cold Room/ and aisle A of Picking/ are two."""
    paths = {pattern: _path(pattern) for pattern in {pattern for pattern, _ in read.values()}}
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    rooms: dict[str, set[tuple[str, ...]]] = defaultdict(set)
    for pattern, parts in read.values():
        spellings[parts["aisle"].casefold()][parts["aisle"]] += 1
        rooms[parts["aisle"].casefold()].add(paths[pattern])

    @cache
    def name(pattern: CodePattern, aisle: str) -> str:
        own = [word for word in paths[pattern] if not all(word in room for room in rooms[aisle])]
        return " ".join([*own, spellings[aisle].most_common(1)[0][0]]).strip() or "01"

    return {
        code: Address(name(pattern, parts["aisle"].casefold()), parts, pattern)
        for code, (pattern, parts) in read.items()
    }


def _path(pattern: CodePattern) -> tuple[str, ...]:
    """The words that are passed over in front of the place."""
    texts = pattern.shape.cut(min(pattern.codes)) or ()
    length = len(list(takewhile("other".__eq__, pattern.roles)))
    return tuple("".join(texts[run.start : run.stop]) for run in pattern.shape.runs if run.stop <= length)


def _bear_out(given: Mapping[str, Parts], addresses: Mapping[str, Address]) -> bool:
    roles: set[Role] = {role for parts in given.values() for role in parts}
    return all(_agree_on(role, given, addresses) for role in roles)


def _agree_on(role: Role, given: Mapping[str, Parts], addresses: Mapping[str, Address]) -> bool:
    codes = [code for code, parts in given.items() if parts.get(role)]
    # A code that cannot be read counts against the codes, unless its columns name no bay either, as for DOCK.
    if any(code not in addresses and given[code].get("bay", "").strip("0") for code in codes):
        return False
    codes = [code for code in codes if code in addresses]
    read = [addresses[code].aisle if role == "aisle" else addresses[code].parts[role] for code in codes]
    return bool(addresses) and agree([given[code][role] for code in codes], read)


def _from_parts(given: Mapping[str, Parts], read: Mapping[str, Address]) -> dict[str, Address]:
    """Codes that name the same aisles supply what has no column. Else bays go in the codes' order."""
    same_aisles = bool(read) and _agree_on("aisle", given, read)
    has_bays = any(parts.get("bay") for parts in given.values())
    counted: Counter[tuple[str, ...]] = Counter()
    addresses = {}
    for code, columns in given.items():
        parts = (read[code].parts if same_aisles and code in read else dict.fromkeys(ROLES, "")) | columns
        if not parts["bay"] and not has_bays:
            row = parts["aisle"], parts["side"], parts["level"]
            counted[row] += 1
            parts["bay"] = str(counted[row])
        if parts["bay"]:
            addresses[code] = Address(parts["aisle"], parts)
    return addresses
