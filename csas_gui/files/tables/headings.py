"""What a heading may mean. Each meaning has a rank: the lower, the surer."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from csas_gui.files.tables.measures import UNIT_WORDS
from csas_gui.files.tables.options import ITEM_SIZES, SHELF_SIZES, Field
from csas_gui.files.tables.vocabulary import USUAL_NAMES, VAGUE_NAMES

LOOSE = 1_000
"""From this rank on, only a part of the heading is a known name."""
VAGUE = 10_000
"""From this rank on, a name counts only where the content bears it out."""
_UNNUMBERED = 100
"""“Product ID” outranks “Product”, and also “Item”, which may hold a name or a line number."""
_LONGEST = 100

Meanings = Mapping[Field, int]


def _ranks() -> dict[str, dict[Field, int]]:
    ranks: dict[str, dict[Field, int]] = {}
    for vocabulary, first in ((VAGUE_NAMES, VAGUE), (USUAL_NAMES, 0)):
        for field, names in vocabulary.items():
            for rank, name in enumerate(names.split(), first):
                ranks.setdefault(name, {})[field] = rank
    return ranks


_RANKS = _ranks()
_NUMBER_WORD = (
    r"(?:id|no|nr|num|nbr|number|nummer|numero|numer|code|codigo|codice|cod|kodu|kod|ref|reference|cislo|n"
    r"|key|referenz|referencia|referentie|riferimento|koodi|номер|код|编号|编码|号|番号|コード|번호)"
)
_NUMBER_BEFORE = re.compile(rf"{_NUMBER_WORD}(?:de|dela|du|di|do|da|del|dell|d)?")
_NUMBER_AFTER = re.compile(_NUMBER_WORD)
_LATIN_ACCENT = re.compile("(?<=[a-z])[\u0300-\u036f]+")
_PATH_STEP = re.compile(r"\s*(?:/|::?|(?<=\w\w)\.(?=\w\w))\s*")
_OWN_NAME = re.compile(rf"(?:external|database)?{_NUMBER_WORD}|(?:display|complete|full)?name")
"""A path that ends so, as “Product/ID” does, is named by the step before."""
_OWN_CODE = re.compile(r"referen|default code")
"""The code that a business gave a product itself, which outranks its name and the database's ID."""
_DATE_WORD = re.compile(r"(?:^| )(?:date|datum|fecha|timestamp|datetime)(?: |$)|(?:[^p]date|datum)$")
_QUANTITY_WORD = re.compile(r"\b(?:quantit[ye]|qte|cantidad|cant|aantal|unidades|units)\b|(?:qty|menge)\b")
_OTHER_QUANTITY = re.compile(
    r"return|cancel|back|short|open|hand|stock|remain|avail|pack|min|max|per|retour|offen|fehl|rest|storn"
    r"|bestand|devuel|pendiente|voorraad|colli|balance|refund|receiv"
)
_KIND_WORD = re.compile(
    r"(?:^| )(order|sku|material|article|item|product|location|slot|bin)(?: (?:id|no|nr|number|code))?$"
)
_DESTINATION_WORD = re.compile(r"\b(?:dest|destination|to|target|put|putaway|drop|staging|ship|nach|ziel)\b")
_SIZE_WORD = re.compile(r"\b(length|lenght|width|height|depth|weight)\b")
_OF_A_SHELF = re.compile(r"\b(?:shelf|bin|location|loc|slot|max|maximum|usable)\b")
_NOT_OF_ONE_UNIT = re.compile(
    r"\b(?:case|carton|pallet|outer|inner|master|total|volumetric|name|description)\b"
)
_SHELF_SIZES = dict(zip(("width", "depth", "height", "weight"), SHELF_SIZES, strict=True))
_OTHER_OWNER = re.compile(
    r"\b(?:customer|partner|contact|vendor|supplier|company|category|user|carrier|lot)\b"
)
_OTHER_THING = re.compile(
    r"\b(?:cust|client|kunde|price|preis|cost|amount|value|weight|zone|aisle|pick(?:er|s)|user|country|warehouse"
    r"|site|store|supplier|vendor|line|status|type|category|group|batch|lot|stock|time|side|bay|level|uom|unit"
    r"|operator|employee|partner|contact|plant|company|phone|mail|zip|postal|currency|total|tax|serial)"
)


@lru_cache(4096)
def meanings(heading: str) -> Meanings:
    if len(heading) > _LONGEST:
        return {}
    words = _words(heading)
    if found := _by_whole_name(words, "#" in heading):
        return found
    steps = [step for step in map(_words, _PATH_STEP.split(_unbracketed(heading))) if step]
    if len(steps) > 1 and (by_path := _by_path(steps)) is not None:
        return by_path
    return _by_size_word(words) or _by_one_word(words)


def fields_named(row: Iterable[str]) -> set[Field]:
    """The surest meaning of each cell, where it is not vague."""
    best = (min(named.items(), key=lambda item: item[1]) for cell in row if (named := meanings(cell)))
    return {field for field, rank in best if rank < VAGUE}


def has_known_meaning(heading: str) -> bool:
    """Such a column is not taken for something else because its content would fit."""
    return bool(fields_named([heading]) or _OTHER_THING.search(_words(heading)))


def same_heading(first: str, second: str) -> bool:
    return first.casefold().split() == second.casefold().split()


def _by_whole_name(words: str, is_numbered: bool = False) -> Meanings:
    key = words.replace(" ", "")
    if key in _RANKS:
        return {
            field: rank + _UNNUMBERED * (field is Field.SKU and rank > 0 and not is_numbered)
            for field, rank in _RANKS[key].items()
        }
    return next((_RANKS[stem] for stem in _stems(key) if len(stem) > 1 and stem in _RANKS), {})


def _stems(key: str) -> Iterator[str]:
    """Each way to take a word for “number” off it: “nodocumento” is no-documento, and not no-do-cumento."""
    for cut in range(1, len(key)):
        if _NUMBER_BEFORE.fullmatch(key[:cut]):
            yield key[cut:]
        if _NUMBER_AFTER.fullmatch(key[cut:]):
            yield key[:cut]


def _by_path(steps: list[str]) -> Meanings | None:
    """As in “Stock Moves/Product/Internal Reference”. None if the steps say nothing."""
    *_, owner, last = steps
    if _OTHER_OWNER.search(owner):
        return {}
    if _OWN_NAME.fullmatch(last.replace(" ", "")):
        found = dict(_by_whole_name(owner, not last.endswith("id")) or _by_one_word(owner))
        if "name" in last and Field.SKU in found:
            found = {Field.NAME: 0, Field.SKU: found[Field.SKU] + 2 * _UNNUMBERED}
    else:
        found = dict(
            _by_whole_name(last, bool(_OWN_CODE.search(last))) or _by_size_word(last) or _by_one_word(last)
        )
    # An order's own columns outrank those that it reaches through other records.
    return {
        field: rank + (LOOSE if rank < LOOSE else 0) + len(steps) for field, rank in found.items()
    } or None


def _by_size_word(words: str) -> Meanings:
    """As in “length cm” or “Bin Width mm”."""
    bare = " ".join(word for word in words.split() if word not in UNIT_WORDS)
    sized = (*ITEM_SIZES, *SHELF_SIZES, Field.X, Field.Y)
    if found := {field: rank for field, rank in _by_whole_name(bare).items() if field in sized}:
        return found
    size = _SIZE_WORD.search(bare)
    if not size or _NOT_OF_ONE_UNIT.search(bare) or re.search(r"\b(?:units?|uom)$", bare):
        return {}
    if _OF_A_SHELF.search(bare):
        field = _SHELF_SIZES.get(size[1])
        return {field: LOOSE} if field else {Field.SHELF_DEPTH: LOOSE + 1}
    return {field: LOOSE + rank for field, rank in _RANKS[size[1]].items() if field in ITEM_SIZES}


def _by_one_word(words: str) -> Meanings:
    if _DATE_WORD.search(words):
        return {Field.DATE: 2 * LOOSE}
    if _QUANTITY_WORD.search(words):
        return {} if _OTHER_QUANTITY.search(words) else {Field.QUANTITY: 2 * LOOSE}
    if not (kind := _KIND_WORD.search(words)) or re.search(r"\d", words):
        return {}
    field, rank = min(_RANKS[kind[1]].items(), key=lambda item: (item[0] is Field.ORIGIN, item[1]))
    if field is Field.SLOT and _DESTINATION_WORD.search(words):
        field = Field.DESTINATION
    return {field: 2 * LOOSE + (rank > 0)}


def _unbracketed(heading: str) -> str:
    return re.sub(r"\(.*?\)|\[.*?\]", " ", heading).strip() or heading


def _words(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _unbracketed(heading)).casefold()
    decomposed = unicodedata.normalize(
        "NFKD", spaced.replace("ł", "l").replace("\N{LATIN SMALL LETTER DOTLESS I}", "i")
    )
    bare = unicodedata.normalize("NFC", _LATIN_ACCENT.sub("", decomposed))
    return " ".join(re.findall(r"[^\W_]+", bare))
