"""JSON that people write by hand: parsed strictly, and taken apart with the place of each mistake named."""

import json
import math
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from sim import InputError

MAX_NESTING = 20

_STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?')
_PLAIN_WORDS = frozenset({"area", "near", "year"})
"""Keys that people use for notes of their own, although they look like a mistyped "rear"."""


class _Object(dict[str, Any]):
    """Remembers a key that came twice, so that it can be reported with its place."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__()
        self.repeated: str | None = None
        for key, value in pairs:
            if key in self:
                self.repeated = key
            self[key] = value


def parse_json(text: str, source: str) -> Any:
    if not text.strip():
        raise InputError(f"{source} is empty.")
    depth = 0
    for bracket in re.finditer(r"[\[\]{}]", _STRING.sub("", text)):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > MAX_NESTING:
            raise InputError(f"{source} is nested more than {MAX_NESTING} levels deep.")
    try:
        return json.loads(text, object_pairs_hook=_Object)
    except json.JSONDecodeError as error:
        place = f"{source}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not valid JSON ({_explain(error)}).") from None
    except ValueError:
        raise InputError(f"{source} holds a number with too many digits.") from None


def _explain(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
    if rest.startswith(("/", "#")):
        return "it allows no comments"
    if rest.startswith(("'", "“", "”", "„")):
        return "text needs straight double quotes"
    if (before.endswith(",") and rest.startswith(("]", "}"))) or "trailing comma" in error.msg:
        return "no comma may follow the last entry"
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at")


@dataclass(frozen=True)
class Node:
    """A JSON value and where it stands."""

    value: Any
    source: str
    path: str = ""

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.source}, {self.path}: {cause}" if self.path else f"{self.source}: {cause}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this place to an error that is raised without one."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error)) from None

    def entries(self) -> dict[str, "Node"]:
        if not isinstance(self.value, dict):
            raise self._not("an object in { }")
        if repeated := getattr(self.value, "repeated", None):
            raise self.error(f'the key "{repeated}" is given twice.')
        prefix = f"{self.path}." if self.path else ""
        return {key: Node(value, self.source, f"{prefix}{key}") for key, value in self.value.items()}

    def fields(self, required: Collection[str], optional: Collection[str]) -> dict[str, "Node"]:
        """The known entries that are not null. Other keys are passed over, unless they look mistyped."""
        entries = self.entries()
        known = [*required, *optional]
        for key in (key for key in entries if key.lower() not in _PLAIN_WORDS):
            absent = [name for name in known if name not in entries or name == key.strip().lower()]
            if key not in known and (meant := get_close_matches(key.strip().lower(), absent, 1, 0.75)):
                raise self.error(f'the key "{key}" is unknown. Did you mean "{meant[0]}"?')
        given = {key: node for key, node in entries.items() if key in known and node.value is not None}
        for key in required:
            if key not in given:
                raise self.error(f'"{key}" is missing.')
        return given

    def items(self, limit: int) -> list["Node"]:
        if not isinstance(self.value, list):
            raise self._not("a list in [ ]")
        if len(self.value) > limit:
            raise self.error(f"there are {len(self.value):,} entries; the limit is {limit:,}.")
        return [Node(value, self.source, f"{self.path}[{index}]") for index, value in enumerate(self.value)]

    def number(self) -> float:
        if isinstance(self.value, bool) or not isinstance(self.value, int | float):
            raise self._not("a number")
        if not -math.inf < self.value < math.inf or abs(self.value) > 1e15:
            raise self._not("a number of ordinary size")
        return float(self.value)

    def whole_number(self) -> int:
        if not self.number().is_integer():
            raise self._not("a whole number")
        return int(self.value)

    def text(self) -> str:
        """Text, or the digits of a whole number, since people leave the quotes off a name such as 7."""
        if isinstance(self.value, bool) or not isinstance(self.value, str | int):
            raise self._not("text in quotes")
        if re.search("[\ud800-\udfff]", str(self.value)):
            raise self._not("valid Unicode")
        return str(self.value)

    def choice(self, choices: Collection[str]) -> str:
        chosen = self.text().strip().lower()
        if chosen not in choices:
            *others, last = (f'"{choice}"' for choice in choices)
            raise self._not(f"{', '.join(others)} or {last}" if others else last)
        return chosen

    def _not(self, wanted: str) -> InputError:
        shown = json.dumps(self.value, ensure_ascii=False, default=repr).encode(errors="replace").decode()
        return self.error(f"this must be {wanted}, not {shown if len(shown) <= 40 else shown[:40] + '…'}.")
