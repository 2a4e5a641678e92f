"""Frozen dataclasses to JSON values and back, checked against their type hints."""

import dataclasses
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

from sim import InputError

Value = TypeVar("Value")


def to_record(value: Any) -> Any:
    """Equal values give equal records: 2.0 is written as 2."""
    if dataclasses.is_dataclass(value):
        return {field.name: to_record(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: to_record(item) for key, item in value.items()}
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, frozenset):
        return sorted(map(to_record, value))
    if isinstance(value, tuple | list):
        return [to_record(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def from_record(kind: type[Value], record: Any, place: str) -> Value:
    """Build a `kind` from a record, or raise an InputError that names the `place` that is wrong."""
    return cast(Value, _read(kind, record, place))


def _read(hint: Any, record: Any, place: str) -> Any:
    origin, arguments = get_origin(hint), get_args(hint)
    if hint is Any or (hint in (str, int, bool, NoneType) and type(record) is hint):
        return record
    if hint is float and type(record) in (int, float) and math.isfinite(record):
        return float(record)
    if origin is Literal and record in arguments:
        return record
    if origin in (Union, UnionType):
        for option in arguments:
            with suppress(InputError):
                return _read(option, record, place)
    if origin is tuple and isinstance(record, list):
        hints = [arguments[0]] * len(record) if arguments[-1] is ... else arguments
        if len(hints) == len(record):
            return tuple(_read(hints[index], item, f"{place}[{index}]") for index, item in enumerate(record))
    if origin is frozenset and isinstance(record, list):
        return frozenset(_read(arguments[0], item, place) for item in record)
    with suppress(_Unreadable):
        if hint is date and isinstance(record, str):
            return _parsed(date.fromisoformat, record)
        if origin is Mapping and isinstance(record, dict):
            return {
                _parsed(arguments[0], key): _read(arguments[1], item, f"{place}.{key}")
                for key, item in record.items()
            }
    if isinstance(hint, type) and dataclasses.is_dataclass(hint) and isinstance(record, dict):
        return _read_fields(hint, record, place)
    raise InputError(f"{place} cannot be {record!r:.60}.")


class _Unreadable(Exception):
    """A text that does not spell the value that it stands for."""


def _parsed(parse: Callable[[str], Value], text: str) -> Value:
    try:
        return parse(text)
    except ValueError:
        raise _Unreadable from None


def _read_fields(kind: type, record: dict[str, Any], place: str) -> Any:
    fields, hints = {field.name: field for field in dataclasses.fields(kind)}, get_type_hints(kind)
    for name in record.keys() - fields.keys():
        raise InputError(f"{place} has an unknown entry, {name!r:.60}.")
    for name, field in fields.items():
        if name not in record and field.default is field.default_factory is dataclasses.MISSING:
            raise InputError(f"{place} lacks {name!r}.")
    return kind(**{name: _read(hints[name], item, f"{place}.{name}") for name, item in record.items()})
