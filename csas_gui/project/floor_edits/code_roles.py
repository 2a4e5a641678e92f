"""Guessing the role of each piece in codes of one shape, by scoring every way to cut them."""

import random
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, takewhile
from math import log

from csas_gui.project.floor_edits.code_oddity import Oddity
from csas_gui.project.floor_edits.code_pattern import CodePattern, Parts, Role
from csas_gui.project.floor_edits.code_shape import CodeShape
from csas_gui.project.floor_edits.code_words import SIDE_LABELS, roles_labelled
from csas_gui.project.floor_edits.numbering import Numbering
from csas_gui.project.floor_edits.survey import agree

_USUAL_MOST: dict[Role, int] = {"aisle": 60, "bay": 120, "level": 8, "position": 12}

_SAMPLE_SIZE = 2_000
_LONGEST_NUMBER = 4
_SHORTEST_WORD = 3
_FIELDS_OF_A_PLACE = 3
"""Aisle, bay and level. What all codes share in front of so many fields names the site."""
_ORDERS: tuple[tuple[Role, ...], ...] = (
    ("bay", "level", "position"),
    ("side", "bay", "level", "position"),
    ("bay", "side", "level", "position"),
    ("bay", "level", "side", "position"),
    ("bay", "position"),
    ("level", "bay", "position"),
)
_ODD = Oddity()
_Part = tuple[Role, int, int]
"""A role, its first piece and the piece after its last."""


def best_pattern(
    codes: Sequence[str], columns: Mapping[str, Parts], has_neighbours: bool = False
) -> tuple[CodePattern, float]:
    """The reading whose parts look most like counted aisles, bays and levels, and its oddity.

    `columns` has the parts that a table gives beside the codes. `has_neighbours` says that the building has
    other codes, which begin differently: then a beginning that all of these share can be their aisle.
    """
    shape = CodeShape.of(codes)
    fitting = [code for code in codes if shape.cut(code)]
    sample = random.Random(0).sample(fitting, min(len(fitting), _SAMPLE_SIZE))
    roles, oddity = _Guess(shape, sample, columns, has_neighbours).best()
    return CodePattern(shape, roles, frozenset(fitting)), oddity


class _Guess:
    def __init__(
        self, shape: CodeShape, codes: Sequence[str], columns: Mapping[str, Parts], has_neighbours: bool
    ) -> None:
        self._shape, self._pieces, self._has_neighbours = shape, shape.pieces, has_neighbours
        self._rows = [shape.cut(code) or () for code in codes]
        self._given = [columns.get(code, {}) for code in codes]
        self._given_roles = {role for parts in self._given for role in parts}
        self._seen: dict[tuple[int, int], set[str]] = {}
        self._costs: dict[_Part, float] = {}
        self._label_runs = self._find_labels()
        self._start = self._path_length()

    def best(self) -> tuple[tuple[Role, ...], float]:
        readings = (
            [("aisle", self._start, end), *rest]
            for end in range(self._start, len(self._pieces) + 1)
            if not any(self._start < run.start < end <= run.stop for run in self._label_runs.values())
            for order in _ORDERS
            for rest in self._cuts(end, order)
        )
        best = min(readings, key=self._cost)
        roles: list[Role] = ["other"] * len(self._pieces)
        for role, first, end in best:
            roles[first:end] = [role] * (end - first)
        return tuple(roles), self._cost(best)

    def _find_labels(self) -> dict[int, range]:
        """Letters that all codes share, and that name the next run: B in A01.B05, or Shelf in Shelf 3."""
        return {
            named.start: run
            for run, named in pairwise(self._shape.runs)
            if (word := self._constant_word(run))
            and (
                not self._pieces[named.start].separator
                or (len(word) >= _SHORTEST_WORD and roles_labelled(word))
            )
            # Packed, as in MA10A1, letters between numbers are parts.
            and (run.start == 0 or self._pieces[run.start].separator or roles_labelled(word))
        }

    def _path_length(self) -> int:
        """The pieces in front that all codes share, such as WH1 in WH1-A-01-2 or WH/Stock/ in a path."""
        starts = [index for index, piece in enumerate(self._pieces) if index and piece.separator]
        starts = [start for start in starts if start not in self._label_runs]
        shared = list(takewhile(lambda start: len(self._labels(0, start)) == 1, starts))
        aisle_labels = [run.start for run in self._label_runs.values() if "aisle" in self._meant_by(run)]
        shared = [start for start in shared if start <= min(aisle_labels, default=start)]
        length = 0
        for number, start in enumerate(shared):
            ends_path = self._pieces[start].separator.strip() == "/" and any(
                len(self._constant_word(run)) > _SHORTEST_WORD
                for run in self._shape.runs
                if run.stop == start
            )
            if ends_path or len(starts) - number >= _FIELDS_OF_A_PLACE:
                length = start
        # In WH-A-01-2-3 with one aisle, A is that aisle and not more of the path.
        if length in shared[1:] and self._pieces[length].is_digit and self._could_be_aisle(length):
            return shared[shared.index(length) - 1]
        return length

    def _could_be_aisle(self, end: int) -> bool:
        run = next(run for run in self._shape.runs if run.stop == end)
        return 0 < len(self._constant_word(run)) < _SHORTEST_WORD

    def _meant_by(self, label: range) -> set[Role]:
        return roles_labelled(self._constant_word(label))

    def _constant_word(self, run: range) -> str:
        texts = self._labels(run.start, run.stop)
        return min(texts) if len(texts) == 1 and not self._pieces[run.start].is_digit else ""

    def _cuts(self, first: int, roles: tuple[Role, ...]) -> Iterator[list[_Part]]:
        first = next((run.stop for run in self._label_runs.values() if run.start == first), first)
        if first == len(self._pieces):
            yield []
        elif not roles:
            yield [("other", first, len(self._pieces))]
        else:
            run = next(run for run in self._shape.runs if first in run)
            for end in range(first + 1, min(first + _LONGEST_NUMBER, run.stop) + 1):
                for rest in self._cuts(end, roles[1:]):
                    yield [(roles[0], first, end), *rest]

    def _cost(self, parts: list[_Part]) -> float:
        for part in parts:
            if part not in self._costs:
                self._costs[part] = self._part_cost(*part) + self._evidence_cost(*part)
        counts = {role: len(self._labels(first, end)) for role, first, end in parts}
        cost = sum(self._costs[part] for part in parts)
        cost += _ODD.against_column / 2 * len(self._given_roles - counts.keys())
        if "bay" not in counts:
            return cost + _ODD.no_bay
        if not any(self._pieces[first].is_digit for role, first, _ in parts if role == "bay"):
            cost += _ODD.lettered_bay + _ODD.lettered_aisle_and_bay * self._letters_tell_aisles_apart()
        if "level" in counts:
            cost += _excess(counts["level"], counts["bay"])
            cost += _ODD.level_before_bay * (parts[1][0] == "level")
        if "position" in counts:
            cost += _ODD.position + _ODD.position_without_level * ("level" not in counts)
        return cost + _excess(counts["aisle"], 2 * counts["bay"]) / 2

    def _evidence_cost(self, role: Role, first: int, end: int) -> float:
        """What the label in front of a part, and the table's own columns, say against it."""
        cost = 0.0
        if role in self._given_roles:
            texts = ["".join(row[first:end]) for row in self._rows]
            cost += _ODD.against_column * (not agree(texts, [parts.get(role, "") for parts in self._given]))
        for named, run in self._label_runs.items():
            if first <= named < end and (meant := self._meant_by(run)):
                if role not in meant:
                    cost += _ODD.against_label
                elif len(self._label_runs) > 1:
                    cost += _ODD.as_labelled * (not any(named < other < end for other in self._label_runs))
        return cost

    def _part_cost(self, role: Role, first: int, end: int) -> float:
        if first == end:
            return _ODD.no_aisle
        labels = self._labels(first, end)
        if role == "other":
            return _ODD.unexplained + log(len(labels))
        cost = self._cut_cost(first, end)
        if role == "side":
            if any({label.upper() for label in labels} == set(pair) for pair in SIDE_LABELS):
                return cost + _ODD.sides_as_usual
            return cost + (_ODD.two_other_sides if len(labels) == 2 else _ODD.impossible)
        cost += _excess(len(labels), _USUAL_MOST[role])
        if role == "aisle":
            return cost + self._aisle_cost(first, end)
        cost += _gaps(labels) + _ODD.counted_from_zero * any(set(label) == {"0"} for label in labels)
        if role == "level":
            cost += _ODD.few_last_digits * _has_few_last_digits(labels)
            cost += _ODD.long_level * (max(map(len, labels)) > 2)
        if role == "bay":
            cost += _ODD.one_digit_bay * (max(map(len, labels)) == 1 and not self._stands_alone(first, end))
            cost += _ODD.one_bay * (len(labels) == 1)
            cost += _ODD.few_last_digits * (
                not self._pieces[first].separator and _has_few_last_digits(labels)
            )
        return cost

    def _aisle_cost(self, first: int, end: int) -> float:
        last_run = max(index for index in range(first, end) if self._pieces[index].begins_run)
        fields = [i for i in range(first + 1, end) if self._pieces[i].separator and i not in self._label_runs]
        cost = _ODD.aisle_of_several_fields * len(fields)
        cost += _ODD.shared_field_in_aisle * (bool(fields) and len(self._labels(first, fields[0])) == 1)
        if self._pieces[last_run].is_digit:
            cost += _gaps(self._labels(last_run, end)) / 2
        elif self._pieces[first].is_digit:
            cost += _ODD.lettered_after_number
        cost += _ODD.one_aisle * (len(self._labels(first, end)) == 1 and not self._has_neighbours)
        cuts_number = end < len(self._pieces) and not self._pieces[end].begins_run
        if cuts_number and first < last_run and self._letters_tell_aisles_apart():
            cost += _ODD.numbered_after_letters + _ODD.unpadded_aisle_number * (end - last_run == 1)
        return cost

    def _letters_tell_aisles_apart(self) -> bool:
        run = next(run for run in self._shape.runs if self._start in run)
        varies = self._has_neighbours or len(self._labels(run.start, run.stop)) > 1
        return varies and not self._pieces[run.start].is_digit

    def _cut_cost(self, first: int, end: int) -> float:
        """A part seldom ends within a field, and more seldom still within a short number."""
        if end == len(self._pieces) or self._pieces[end].separator:
            return 0
        separated = any(piece.separator for piece in self._pieces[self._start + 1 :])
        if self._pieces[end].begins_run:
            return _ODD.cut_within_field * separated
        short = any(self._stands_alone(a, a + n) for n in (2, 3) for a in range(max(0, end - n + 1), end))
        cost = _ODD.cut_within_run + _ODD.cut_within_short_number * (separated + short)
        cost += _ODD.cut_after_padding * (self._labels(end - 1, end) == {"0"})
        return cost + _ODD.cut_after_constant * (len(self._labels(first, end)) == 1)

    def _stands_alone(self, first: int, end: int) -> bool:
        """Whether the pieces are one whole run."""
        return range(first, end) in self._shape.runs

    def _labels(self, first: int, end: int) -> set[str]:
        if (first, end) not in self._seen:
            self._seen[first, end] = {"".join(row[first:end]) for row in self._rows}
        return self._seen[first, end]


def _excess(number: float, usual: float) -> float:
    return _ODD.out_of_proportion * max(0, log(number / usual))


def _has_few_last_digits(labels: set[str]) -> bool:
    """Counting runs through all ten, or through the odd or the even ones."""
    last = {int(label[-1]) for label in labels if label.isdecimal()}
    return 1 < len(last) <= min(7, len(labels) / 1.5) and len({digit % 2 for digit in last}) == 2


def _gaps(labels: set[str]) -> float:
    """Things that are counted leave few gaps, and are seldom counted in tens."""
    in_tens = len(labels) > 1 and all(label.endswith("0") for label in labels)
    return _excess(Numbering(labels).size, len(labels)) + _ODD.counted_in_tens * in_tens
