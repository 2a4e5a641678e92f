"""Matches SKUs that files spell differently, as they do once a spreadsheet has saved one of them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from csas_gui.files.tables.options import Field
from csas_gui.files.tables.records import Records
from csas_gui.files.tables.summary import Remark
from csas_gui.files.tables.systems import ODOO_PRODUCT
from sim.errors import count, name_some

_ZERO_DECIMAL = re.compile(r"(?<=\d)[.,]0$")
_TWINS_SHOWN = 3


def match_skus(
    files: Sequence[Records], settled: Sequence[str] = (), merge_twins: bool = False
) -> list[Records]:
    """Give each SKU one spelling. The project's own, `settled`, never change.

    Spellings that one file uses side by side are different SKUs, and none of them is matched. Those that
    differ only by letter case or a final .0 are twins, which are reported, or with `merge_twins` merged.
    """
    everything = list(dict.fromkeys(chain(settled, *(records[Field.SKU].values for records in files))))
    lists = [set(settled), *(set(records[Field.SKU].values) for records in files)]
    groups = _alike(everything, _key)
    twins = [each for group in groups for each in _alike(group, _twin_key)]
    spelling: dict[str, str] = {}
    doubtful: set[str] = set()

    def merge(group: list[str]) -> None:
        best = max(group, key=lambda sku: (sku in lists[0], *_intactness(sku)))
        spelling.update({sku: best for sku in group if sku != best and sku not in lists[0]})

    for group in twins if merge_twins else ():
        merge(group)
    for group in groups:
        uses = [len({spelling.get(sku, sku) for sku in group if sku in skus}) for skus in lists]
        if max(uses) == 1:
            merge(group)
        elif max(uses) < len({spelling.get(sku, sku) for sku in group}):
            doubtful.update(sku for sku in group if sum(sku in skus for skus in lists) == 1)
    if not merge_twins:
        for records, skus in zip(files, lists[1:], strict=True):
            _report_twins(
                records, [own for group in twins if len(own := [s for s in group if s in skus]) > 1]
            )
    return [_respelled(records, spelling, doubtful) for records in files]


def _alike(skus: Iterable[str], key: Callable[[str], str]) -> list[list[str]]:
    """The groups of several spellings that may be one SKU."""
    first_spelling: dict[str, str] = {}
    groups: dict[str, list[str]] = {}
    for sku in skus:
        if (first := first_spelling.setdefault(key(sku), sku)) != sku:
            groups.setdefault(first, [first]).append(sku)
    return list(groups.values())


def _twin_key(sku: str) -> str:
    if sku.isdecimal() and sku.isascii():  # The commonest kind, which needs no closer look.
        return sku
    return _ZERO_DECIMAL.sub("", unicodedata.normalize("NFKC", sku)).casefold()


def _key(sku: str) -> str:
    named = sku.startswith("[") and ODOO_PRODUCT.fullmatch(sku)
    return _twin_key(named[1] if named else sku).removeprefix("'").lstrip("0")


def _intactness(sku: str) -> tuple[bool, bool, bool, int, bool]:
    """Spreadsheets add apostrophes and decimals and drop zeros, and people type in lower case."""
    return (
        not sku.startswith(("'", "[")),
        not _ZERO_DECIMAL.search(sku),
        sku.isascii(),
        len(sku),
        sku.isupper(),
    )


def _report_twins(records: Records, twins: list[list[str]]) -> None:
    if twins:
        records.summary.twins = list(map(tuple, twins))
        examples = "; ".join(" and ".join(group) for group in twins[:_TWINS_SHOWN])
        more = f"; and {len(twins) - _TWINS_SHOWN:,} more" if len(twins) > _TWINS_SHOWN else ""
        cause = f"SKUs that differ only by letter case or a final .0 were kept apart: {examples}{more}."
        records.summary.warnings.append(Remark(cause, "If they are the same, add --merge-similar-skus."))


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
