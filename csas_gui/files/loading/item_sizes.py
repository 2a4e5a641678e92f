"""The size and weight of one unit of each SKU. Bad figures are reported, and never stop the work."""

from dataclasses import replace

import numpy as np

from csas_gui.files.tables.options import ITEM_SIZES, SKU_DETAILS, Field
from csas_gui.files.tables.problems import UnknownUnit
from csas_gui.files.tables.records import Records
from csas_gui.files.tables.sizes import read_sizes
from csas_gui.files.tables.summary import Remark
from csas_gui.project.project import Project
from sim.arrays import Flags, Floats
from sim.errors import count, name_some
from sim.shelves import ItemSize, has_shelves

BELIEVABLE_SIDES = (0.0001, 12.0)
"""Metres: from a sheet of paper to a length of steel."""
BELIEVABLE_WEIGHTS = (0.000001, 3_000.0)
"""Kilograms."""
HIGHEST_DENSITY = 25_000.0
"""Kilograms in a cubic metre. Nothing is denser, so the sizes or the weight are in another unit."""


def with_item_sizes(project: Project, records: Records) -> Project:
    """`records` has one row for each SKU. Sizes that it has no column for stay as they are."""
    try:
        read = read_sizes(records)
    except UnknownUnit as error:
        if has_shelves(project.layout) or set(SKU_DETAILS) & records.columns.keys() <= set(ITEM_SIZES):
            raise
        cause = error.problem.removeprefix(f"{records.summary.source}: ")
        records.summary.warnings.append(Remark(f"No sizes were read, since {cause}", error.remedy))
        return project
    if not read:
        return project
    skus = records[Field.SKU].cells()
    table = np.array([list(vars(project.sku_sizes.get(sku, ItemSize())).values()) for sku in skus], float)
    for field, values in read.items():
        table[:, ITEM_SIZES.index(field)] = values
    absurd = _absurd(table)
    table[absurd | (table == 0)] = np.nan
    sizes = dict(project.sku_sizes)
    for sku, row in zip(skus, np.where(np.isnan(table), None, table.round(9)).tolist(), strict=True):  # type: ignore[call-overload]
        if any(row):
            sizes[sku] = ItemSize(*row)
        else:
            sizes.pop(sku, None)
    project = replace(project, sku_sizes=sizes)

    is_absurd = absurd.any(axis=1)
    expected = [
        field in read or (field is not Field.WEIGHT and read.keys() != {Field.WEIGHT}) for field in ITEM_SIZES
    ]
    is_lacking = np.isnan(table[:, expected]).any(axis=1) & ~is_absurd
    picks = dict(zip(project.skus, project.history.frequency.tolist(), strict=True))
    listed = set(skus)
    unlisted = [sku for sku, times in picks.items() if times and sku not in listed and sku not in sizes]
    for group, what in (
        (
            [skus[row] for row in np.flatnonzero(is_absurd)],
            "A size or weight that cannot be right was left out",
        ),
        ([skus[row] for row in np.flatnonzero(is_lacking)], "A size or weight is missing or 0"),
        (unlisted, "There is no row, and so no size,"),
    ):
        if group:
            records.summary.warnings.append(_listing(what, group, picks))
    return project


def _absurd(table: Floats) -> Flags:
    lowest, highest = np.array([*[BELIEVABLE_SIDES] * 3, BELIEVABLE_WEIGHTS]).T
    absurd: Flags = (table != 0) & ((table < lowest) | (table > highest))
    sound = np.where(absurd | (table == 0), np.nan, table)
    absurd[sound[:, 3] > HIGHEST_DENSITY * sound[:, :3].prod(axis=1)] = True
    return absurd


def _listing(what: str, skus: list[str], picks: dict[str, int]) -> Remark:
    skus = sorted(skus, key=lambda sku: -picks.get(sku, 0))
    total = sum(picks.values())
    share = f", with {sum(picks.get(sku, 0) for sku in skus) / total:.1%} of the picks" if total else ""
    return Remark(f"{what} for {count(len(skus), 'SKU')}{share}: {name_some(skus, 10)}.")
