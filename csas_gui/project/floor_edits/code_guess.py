"""Guessing how a building's location codes are read: one pattern for each shape of code."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from csas_gui.project.floor_edits.code_pattern import CodePattern, Parts, Role
from csas_gui.project.floor_edits.code_roles import best_pattern
from csas_gui.project.floor_edits.code_shape import MOST_PIECES, CodeShape, families, runs_of
from csas_gui.project.floor_edits.code_words import NO_RACK

_FEWEST_OF_A_KIND = 4
"""Fewer codes than this, of a common outline but another length, are slips of the pen."""
_SHORTEST_FILLER = 5
_MOST_SHAPES = 60
"""More come of a column of free text, and the rarest are left out."""
_GAIN_FOR_SPLITTING = 0.5
"""How much less odd codes of one outline must be when read in several ways, in log odds."""


def guess_patterns(
    codes: Collection[str], columns: Mapping[str, Parts] | None = None, known: Sequence[CodePattern] = ()
) -> list[CodePattern]:
    """The commonest first. Codes that name no place in a rack belong to none of them.

    `columns` has the aisle, bay or level of each code, where its table gives them. Patterns that are
    `known` are kept, and take the codes that they can read.
    """
    unread = {code for code in codes if _names_rack_place(code)}
    beginnings = set(map(_beginning, unread.union(*(pattern.codes for pattern in known))))
    patterns = _extended(known, unread)
    groups = families(sorted(unread.difference(*(pattern.codes for pattern in patterns))))[:_MOST_SHAPES]
    while groups:
        group = groups.pop(0)
        shape = CodeShape.of(group)
        if len(shape.pieces) > MOST_PIECES:
            continue
        variant = next(filter(None, (_variant_of(other, shape, group) for other in patterns)), None)
        found = [variant] if variant else _patterns_of(group, columns or {}, beginnings)
        patterns += found
        rest = sorted(set(group).difference(*(pattern.codes for pattern in found)))
        if _FEWEST_OF_A_KIND <= len(rest) < len(group):
            groups.append(rest)
    return sorted(patterns, key=lambda pattern: -len(pattern.codes))


def _extended(patterns: Sequence[CodePattern], codes: Iterable[str]) -> list[CodePattern]:
    """Of several patterns that can read a code, one whose codes begin as it does takes it."""
    beginnings = {pattern: set(map(_beginning, pattern.codes)) for pattern in patterns}
    taken = defaultdict(set)
    for code in codes:
        readers = [pattern for pattern in patterns if pattern.shape.cut(code)]
        alike = [pattern for pattern in readers if _beginning(code) in beginnings[pattern]]
        if readers:
            taken[(alike or readers)[0]].add(code)
    return [replace(pattern, codes=pattern.codes | taken[pattern]) for pattern in patterns]


def _names_rack_place(code: str) -> bool:
    texts = [text for _, text in runs_of(code.rpartition("/")[2] if _ends_in_word(code) else code)]
    if any(text.upper() in NO_RACK for text in texts) or _is_filler(texts):
        return False
    return any(text.isdigit() for text in texts) or (len(texts) > 2 and max(map(len, texts)) <= 2)


def _is_filler(texts: list[str]) -> bool:
    """Systems keep stock that has no place at codes such as 99-99-99."""
    digits = "".join(filter(str.isdigit, texts))
    return len(digits) >= _SHORTEST_FILLER and set(digits) == {"9"}


def _ends_in_word(code: str) -> bool:
    """A path such as WH2/Stock ends in an area, and its digits are no bay's."""
    return "/" in code and (last := code.rpartition("/")[2].replace(" ", "")).isalpha() and len(last) > 3


def _beginning(code: str) -> str:
    return runs_of(code)[0][1]


def _patterns_of(codes: list[str], columns: Mapping[str, Parts], beginnings: set[str]) -> list[CodePattern]:
    """One pattern, unless some racks pack more into a number than others: MA10A beside SB1A."""

    def guess(some: list[str]) -> tuple[CodePattern, float]:
        return best_pattern(some, columns, bool(beginnings - set(map(_beginning, some))))

    whole, oddity = guess(codes)
    kinds = _by_shortest_runs(codes)
    if len(kinds) == 1 or min(map(len, kinds)) < _FEWEST_OF_A_KIND:
        return [whole]
    apart = [guess(kind) for kind in kinds]
    mean = sum(cost * len(pattern.codes) for pattern, cost in apart) / len(codes)
    are_all_alike = len({_order_of_roles(pattern) for pattern in (whole, *(each for each, _ in apart))}) == 1
    return [whole] if are_all_alike or mean + _GAIN_FOR_SPLITTING > oddity else [each for each, _ in apart]


def _order_of_roles(pattern: CodePattern) -> tuple[Role, ...]:
    return tuple(dict.fromkeys(pattern.roles))


def _by_shortest_runs(codes: Iterable[str]) -> list[list[str]]:
    racks = defaultdict(list)
    for code in codes:
        racks["" if _beginning(code).isdigit() else _beginning(code)].append(code)
    kinds: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for rack in racks.values():
        columns = zip(*(runs_of(code)[1:] for code in rack), strict=True)
        kinds[tuple(min(len(text) for _, text in runs) for runs in columns)] += rack
    return list(kinds.values())


def _variant_of(known: CodePattern, shape: CodeShape, codes: Sequence[str]) -> CodePattern | None:
    """Codes in the aisles of a known pattern that add a suffix, lack one, or end in another way."""
    if "bay" not in known.roles:
        return None
    shared = 0
    for own, other in zip(shape.runs, known.shape.runs, strict=False):
        first, model = shape.pieces[own.start], known.shape.pieces[other.start]
        if (first.separator, first.is_digit) != (model.separator, model.is_digit):
            break
        shared += 1
    head = known.shape.runs[shared - 1].stop if shared else 0
    if {"aisle", "bay"} & set(known.roles[head:]):
        return None
    tail = shape.pieces[shape.runs[shared - 1].stop :]
    joined = CodeShape((*known.shape.pieces[:head], *tail), shape.ending)
    variant = CodePattern(joined, (*known.roles[:head], *_suffix_roles(known, head, CodeShape(tail))))
    read = {code: parts["aisle"] for code in codes if (parts := variant.read(code))}
    aisles = {parts["aisle"] for code in known.codes if (parts := known.read(code))}
    if len(read) < len(codes) or (len(codes) >= _FEWEST_OF_A_KIND and aisles.isdisjoint(read.values())):
        return None
    return replace(variant, codes=frozenset(codes))


def _suffix_roles(known: CodePattern, head: int, tail: CodeShape) -> list[Role]:
    """Its first run is the level, if the code has named none yet. The rest tells positions apart."""
    level_follows = "level" not in known.roles[:head]
    level_stands_apart = any(piece.separator for piece in known.shape.pieces[head : head + 1])
    has_fields = any(piece.separator for piece in tail.pieces)
    roles: list[Role] = []
    for run in tail.runs:
        is_glued = level_stands_apart and has_fields and not tail.pieces[run.start].separator
        is_level = level_follows and not is_glued and "level" not in roles
        roles += ["level" if is_level else "position"] * len(run)
    return roles
