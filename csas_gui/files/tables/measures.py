"""Units of length and weight, as headings and cells name them."""

import re
from collections.abc import Mapping

LENGTH_UNITS = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
"""The metres in each."""
WEIGHT_UNITS = {"g": 0.001, "kg": 1.0, "lb": 0.45359237, "oz": 0.028349523125}
"""The kilograms in each."""

_SPELLINGS = {
    "mm": "millimeter millimeters millimetre millimetres mmt мм",
    "cm": "cms centimeter centimeters centimetre centimetres cmt см",
    "m": "meter meters metre metres mtr м",
    "in": 'inch inches inh zoll " ″',
    "ft": "foot feet",
    "g": "gr gm grm gram grams gramm gramme grammes",
    "kg": "kgs kgm kilo kilos kilogram kilograms kilogramm кг",
    "lb": "lbs lbr pound pounds",
    "oz": "ounce ounces",
}
_UNITS = {spelling: unit for unit, others in _SPELLINGS.items() for spelling in (unit, *others.split())}
UNIT_WORDS = frozenset(_UNITS)
THREE_SIDES = re.compile(r"\s*[x×*]\s*".join([r"([\d.,]+)\s*([^\W\dx]*|[\"″])"] * 3) + r"\.?", re.IGNORECASE)
"""As “10 x 20 x 30 cm”. The groups are each side's number and unit."""


def unit_named(text: str) -> str | None:
    """The unit that a cell such as “KG” or “inches” stands for."""
    return _UNITS.get(text.casefold().strip(" ."))


def unit_in_heading(heading: str, units: Mapping[str, float]) -> str | None:
    """As in “length (cm)”, “WeightKg” or “Höhe in mm”. The last counts, since “in” is also a word."""
    words = re.findall(r'[^\W\d_]+|["″]', re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    named = [unit_named(word) for word in words]
    found = [
        unit
        for place, unit in enumerate(named)
        if unit in units and (unit != "in" or place == len(words) - 1)
    ]
    return found[-1] if found else None
