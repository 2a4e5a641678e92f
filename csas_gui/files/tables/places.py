"""What a table says of each location: its aisle, bay and level, its coordinates, sequence and sizes."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd

from csas_gui.files.tables.column import NOTHING, TextColumn
from csas_gui.files.tables.numbers import read_numbers
from csas_gui.files.tables.options import LOCATION_PARTS, Field, Role, TableFile
from csas_gui.files.tables.problems import UnknownUnit
from csas_gui.files.tables.records import Records, read_records
from csas_gui.files.tables.sizes import read_sizes
from csas_gui.files.tables.summary import Summary
from csas_gui.files.tables.table import open_table
from csas_gui.files.tables.watch import Watch
from sim.arrays import Floats, Ints
from sim.errors import InputError, count

_UNWATCHED = Watch()


@dataclass(frozen=True, eq=False)
class Places:
    """One entry for each location code. Where its rows disagree, the commonest value counts."""

    codes: tuple[str, ...]
    skus: Ints
    """How many different SKUs lie there, or the highest position that one is given; 0 if there are none."""
    picks: Ints
    """How many rows name it."""
    parts: Mapping[Field, tuple[str, ...]]
    """Those of `LOCATION_PARTS` that have a column."""
    numbers: Mapping[Field, Floats]
    """X and Y as written, the pick sequence, and `SHELF_SIZES` in metres and kilograms. NaN if unknown."""
    joined: bool
    """The table has no column of codes, so they are its parts, joined by hyphens."""
    summary: Summary

    @property
    def source(self) -> str:
        return self.summary.source


def read_places(file: TableFile, watch: Watch = _UNWATCHED) -> Places:
    """From any table that has locations. Raises UnknownUnit for shelf sizes without a unit."""
    records = read_records(open_table(file, Role.LOCATIONS), watch)
    places = _places([records], [read_sizes(records)])
    if not places.codes:
        raise InputError(f"{places.source} has no row with a location.")
    records.summary.result = count(len(places.codes), "location")
    return places


def places_of(tables: Sequence[Records]) -> Places:
    """From tables of an import that have locations. Shelf sizes without a unit are passed over."""
    sizes: list[dict[Field, Floats]] = [{} for _ in tables]
    for number, records in enumerate(tables):
        with suppress(UnknownUnit):
            sizes[number] = read_sizes(records)
    return _places(tables, sizes)


def _places(tables: Sequence[Records], sizes: Sequence[dict[Field, Floats]]) -> Places:
    def text(field: Field) -> TextColumn:
        return TextColumn.joined([t.columns.get(field, TextColumn.blank(len(t))) for t in tables])

    located = ~text(Field.SLOT).where(lambda code: code.casefold() in NOTHING)
    codes, skus = text(Field.SLOT).take(located), text(Field.SKU).take(located)
    size = len(codes.values)

    parts = {}
    for field in LOCATION_PARTS:
        if any(field in records.columns for records in tables):
            column = text(field).take(located)
            if field is Field.POSITION and len(codes.pairs_with(column)[0]) > size:
                continue  # The codes name whole shelves, and this is where each SKU lies on one.
            chosen = _commonest(codes, np.where(column.equals(""), np.nan, column.codes))
            parts[field] = tuple("" if np.isnan(code) else column.values[int(code)] for code in chosen)

    found = [own | _plain_numbers(records) for records, own in zip(tables, sizes, strict=True)]
    numbers = {}
    for field in dict.fromkeys(field for each in found for field in each):
        rows = [each.get(field, np.full(len(t), np.nan)) for t, each in zip(tables, found, strict=True)]
        numbers[field] = _commonest(codes, np.concatenate(rows)[located])

    held = np.unique((skus.codes.astype(np.int64) * size + codes.codes)[~skus.equals("")])
    room = np.bincount(held % max(size, 1), minlength=size)
    joined = tables[0].shape.has_split_location
    if not joined and Field.POSITION not in parts:
        positions = text(Field.POSITION).take(located)
        highest = [int(each) if each.isdecimal() and len(each) < 3 else 0 for each in positions.values]
        np.maximum.at(room, codes.codes, np.array(highest, int)[positions.codes])
    return Places(
        tuple(codes.values),
        room,
        np.bincount(codes.codes, minlength=size),
        parts,
        numbers,
        joined,
        tables[0].summary,
    )


def _plain_numbers(records: Records) -> dict[Field, Floats]:
    columns: dict[Field, TextColumn] = {
        field: records[field] for field in (Field.X, Field.Y, Field.SEQUENCE) if field in records.columns
    }
    if Field.COORDINATES in records.columns:
        pairs = records[Field.COORDINATES]
        both = {
            Field.X: pairs.mapped(lambda xy: _pair(xy)[0]),
            Field.Y: pairs.mapped(lambda xy: _pair(xy)[1]),
        }
        columns = both | columns
    return {
        field: read_numbers(column.values, field is Field.SEQUENCE).values[column.codes]
        for field, column in columns.items()
    }


def _pair(text: str) -> list[str]:
    """The first two numbers of “[19.5, 21.0]” or “19,5; 21”."""
    inner = text.strip("[]() ")
    parts = re.split(r"\s*[;|]\s*|,?\s+", inner)
    return [*(parts if len(parts) > 1 else inner.split(",")), ""]


def _commonest(codes: TextColumn, values: Floats) -> Floats:
    counts = pd.DataFrame({"code": codes.codes, "value": values}).value_counts(sort=False)
    best = counts.sort_values(ascending=False, kind="stable").reset_index().drop_duplicates("code")
    result = np.full(len(codes.values), np.nan)
    result[best["code"].to_numpy()] = best["value"].to_numpy()
    return result
