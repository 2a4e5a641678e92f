"""Finds words in the manual, section by section."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_HEADING_WORTH, _PHRASE_WORTH = 10, 5
"""A word in a section's heading, and all the words in a row, count as so many single words in its text."""


class Section(NamedTuple):
    page: Path
    page_title: str
    heading: str
    text: str


def sections_of(folder: Path) -> list[Section]:
    return [section for page in sorted(folder.glob("*.md")) for section in _sections(page)]


def word_start(word: str) -> str:
    """A pattern that finds 'cross' in 'crossing', and not in 'across'."""
    return rf"(?<!\w){re.escape(word)}"


def search(sections: list[Section], query: str) -> list[Section]:
    """The sections that have a word beginning with each of the query's, the likeliest first."""
    words = [re.compile(word_start(word), re.IGNORECASE) for word in query.split()]
    phrase = " ".join(query.casefold().split())

    def worth(section: Section) -> int:
        hits = [
            _HEADING_WORTH * len(word.findall(section.heading)) + len(word.findall(section.text))
            for word in words
        ]
        whole = " ".join(section.text.casefold().split()).count(phrase) if len(words) > 1 else 0
        return sum(hits) + _PHRASE_WORTH * whole if all(hits) else 0

    return sorted(filter(worth, sections), key=worth, reverse=True)


def _sections(page: Path) -> Iterator[Section]:
    shown = re.sub(r"!\[.*?\]\(.*?\)|\]\(.*?\)|[`*\[]", "", page.read_text(encoding="utf-8"))
    _, *parts = re.split(r"^#+ +(.*)$", shown, flags=re.MULTILINE)
    for heading, text in zip(parts[::2], parts[1::2], strict=True):
        yield Section(page, parts[0], heading, text)
