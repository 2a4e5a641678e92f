"""Matches SKUs that files spell differently, as they do once a spreadsheet has saved one of them."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

from csas_gui.files.tables.options import Field
from csas_gui.files.tables.summary import Remark
from csas_gui.files.tables.table import Records
from csas_gui.project.wording import count
from sim.errors import name_some

_ZERO_DECIMAL = re.compile(r"(?<=\d)[.,]0$")


def match_skus(files: Sequence[Records], settled: Sequence[str] = ()) -> list[Records]:
    """Give each SKU one spelling. The project's own, `settled`, never change.

    Spellings that one file uses side by side are different SKUs, and none of them is matched.
    """
    lists = [set(settled), *(set(records[Field.SKU].values) for records in files)]
    if sum(map(bool, lists)) < 2:
        return list(files)
    spelling: dict[str, str] = {}
    doubtful: set[str] = set()
    for group in _alike(chain(settled, *(records[Field.SKU].values for records in files))):
        uses = [sum(sku in skus for sku in group) for skus in lists]
        if max(uses) == 1:
            best = max(group, key=lambda sku: (sku in lists[0], *_intactness(sku)))
            spelling |= {sku: best for sku in group if sku != best}
        elif max(uses) < len(group):
            doubtful.update(sku for sku in group if sum(sku in skus for skus in lists) == 1)
    return [_respelled(records, spelling, doubtful) for records in files]


def _alike(skus: Iterable[str]) -> Iterable[list[str]]:
    """The groups of several spellings that may be one SKU."""
    first_spelling: dict[str, str] = {}
    groups: dict[str, list[str]] = {}
    for sku in dict.fromkeys(skus):
        if (first := first_spelling.setdefault(_key(sku), sku)) != sku:
            groups.setdefault(first, [first]).append(sku)
    return groups.values()


def _key(sku: str) -> str:
    return _ZERO_DECIMAL.sub("", sku).casefold().removeprefix("'").lstrip("0")


def _intactness(sku: str) -> tuple[bool, bool, int]:
    """Spreadsheets add apostrophes and decimals, and drop zeros."""
    return not sku.startswith("'"), not _ZERO_DECIMAL.search(sku), len(sku)


def _respelled(records: Records, spelling: dict[str, str], doubtful: set[str]) -> Records:
    column, summary = records[Field.SKU], records.summary
    if unmatched := [sku for sku in column.values if sku in doubtful]:
        cause = "differ from several others only by zeros or letter case, and were not matched"
        summary.warnings.append(Remark(f"These SKUs {cause}: {name_some(unmatched)}."))
    summary.matched = {sku: spelling[sku] for sku in column.values if sku in spelling}
    if not summary.matched:
        return records
    examples = name_some([f"{sku} as {other}" for sku, other in summary.matched.items()], 3)
    summary.notes.append(
        Remark(f"Matched {count(len(summary.matched), 'SKU')} to another spelling: {examples}.")
    )
    return records.with_column(Field.SKU, column.mapped(lambda sku: spelling.get(sku, sku)))
