"""Tells columns without a known name by their content, where that leaves no doubt."""

import re
from collections.abc import Callable, Mapping, Sequence

from csas_gui.files.tables.content import MOST, Sample, behaves_like_orders
from csas_gui.files.tables.dates import looks_like_date
from csas_gui.files.tables.headings import fields_named, has_known_meaning
from csas_gui.files.tables.options import Field, Role
from csas_gui.files.tables.systems import ODOO_TRANSFER, SHOP_ORDER

_SMALL_NUMBER = re.compile(r"-?(0|[1-9]\d?)([.,]0+)?")
_ADDRESS = re.compile(r".+-[LR]-\d+-\d+(-\d+)?", re.IGNORECASE)
_LOCATION_CODE = re.compile(r"[A-Z]{0,3}\d*([-./ ][A-Z]?\d+[A-Z]?){2,}", re.IGNORECASE)
_PRICE = re.compile(r"\D?-?\d+[.,]\d\d?\D{0,2}")
_NOISE = (_SMALL_NUMBER.fullmatch, _PRICE.fullmatch, re.compile(r"\w \w").search, looks_like_date)


def is_order_number(cell: str) -> bool:
    """Whether it is spelled as only order numbers are."""
    return bool(SHOP_ORDER.fullmatch(cell) or ODOO_TRANSFER.fullmatch(cell))


def guess_columns(
    wanted: Sequence[Field], unused: Sequence[Sample], known: Mapping[Field, Sample], role: Role
) -> dict[Field, Sample]:
    free = [
        each for each in unused if each.filled and (not has_known_meaning(each.heading) or _is_telling(each))
    ]
    found: dict[Field, Sample] = {}

    def matching(test: Callable[[str], object], share: float = MOST) -> list[Sample]:
        return [each for each in free if each.mostly(test, share)]

    def missing() -> list[Field]:
        return [field for field in role.required if field in wanted and field not in found]

    def claim(field: Field, candidates: Sequence[Sample]) -> None:
        if field in wanted and field not in found and len(candidates) == 1:
            found[field] = candidates[0]
            free.remove(candidates[0])

    def drop(samples: Sequence[Sample]) -> None:
        if len(free) - len(samples) >= len(missing()):
            free[:] = [each for each in free if each not in samples]

    claim(Field.SLOT, matching(_ADDRESS.fullmatch))
    claim(Field.ORDER, matching(is_order_number))
    claim(Field.DATE, matching(looks_like_date))
    free[:] = [each for each in free if not each.names_nothing]
    if not role.holds_orders:
        claim(Field.SLOT, matching(_LOCATION_CODE.fullmatch))
    drop([each for each in free if not each.heading and each.counts_rows][:1])
    has_headings = any(each.heading for each in (*unused, *known.values()))
    if len(free) > len(missing()) and not has_headings:
        claim(Field.QUANTITY, matching(_SMALL_NUMBER.fullmatch, 0.95))
    for noise in _NOISE:
        drop(matching(noise))
    sku, date = (({**known, **found}).get(field) for field in (Field.SKU, Field.DATE))
    if missing() == [Field.ORDER, Field.SKU] and len(free) == 2:
        # The lines of an order lie together, and those of a SKU do not.
        together = {each: len(each.filled) - each.runs for each in free}
        claim(Field.ORDER, [each for each in free if together[each] > 2 * min(together.values())])
    if missing() == [Field.ORDER]:
        if len(free) == 1 and behaves_like_orders(free[0], sku, date):
            claim(Field.ORDER, free)
    elif missing() == [Field.SLOT]:
        claim(Field.SLOT, _possible_locations([each for each in free if each.has_digits]))
    elif len(missing()) == 1:
        claim(missing()[0], free)
    return found


def _possible_locations(columns: Sequence[Sample]) -> list[Sample]:
    """Small numbers that recur, or stand beside others, may be stock or only one part of a location."""
    small = [each for each in columns if each.mostly(_SMALL_NUMBER.fullmatch)]
    return [each for each in columns if each not in small or (len(small) == 1 and not each.repeats)]


def _is_telling(column: Sample) -> bool:
    """Content that outweighs its heading."""
    holds_dates = not fields_named([column.heading]) and column.mostly(looks_like_date, 1)
    return holds_dates or column.mostly(is_order_number, 1)
