"""Keeps a spreadsheet from running the text of a CSV cell as a formula."""

import re

# Apostrophes that are there already count too, so that `unguard` can tell them from the added one.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    """The exact inverse of `guard`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
