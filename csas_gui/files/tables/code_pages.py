"""Tells the code page of text that is not Unicode, by which one makes words of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "cp1257": "Baltic (Windows)",
    "cp874": "Thai (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Simplified Chinese (GB)",
    "cp950": "Traditional Chinese (Big5)",
    "cp949": "Korean",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
}
"""The encodings that a file cannot announce, the likeliest first."""
WESTERN = "cp1252"


@dataclass(frozen=True)
class _Language:
    name: str
    code_page: str
    accents: str
    """A pattern for one of its letters beyond ASCII, where it may stand in a word."""
    unused: str = ""
    """Plain letters that its words lack."""

    @cached_property
    def word(self) -> re.Pattern[str]:
        return re.compile(rf"(?:(?![{self.unused}_])[a-z]|{self.accents})+")


_LANGUAGES = (
    _Language("German and Dutch", WESTERN, r"[äöüßé]|(?<=[aeiou])[ëï]"),
    _Language("French", WESTERN, r"[àâçéëîïôû]|(?<=\w)[èê](?![aeiouj])|œ(?=[uid])|(?<=o)ù", "kw"),
    _Language("Spanish", WESTERN, r"[áéíóúü]|(?<=[aeiou])ñ(?=[aeiouáéíóú])", "kw"),
    _Language("Portuguese", WESTERN, r"[áàâãçéêíóôõú]", "kw"),
    _Language("Italian", WESTERN, r"[àèéìòù]$", "kwjy"),
    _Language("Nordic", WESTERN, r"[åäöé]|(?<![aeiou])[æø](?![aiu])", "wz"),
    _Language("Polish", "cp1250", r"[ćłńóśźż]|(?<=\w)[ąę]", "qv"),
    _Language("Czech and Slovak", "cp1250", r"[áäčďéěíľňóôřšťúůýž]", "qw"),
    _Language("Hungarian", "cp1250", r"[áéíóöőúüű]", "qw"),
    _Language("Croatian and Slovene", "cp1250", r"[čćđšž]", "qwxy"),
    _Language("Romanian", "cp1250", r"[ăâîşţ]", "kqwy"),
    _Language("Turkish", "cp1254", "[çğ\N{LATIN SMALL LETTER DOTLESS I}öşüâ\N{COMBINING DOT ABOVE}]", "qwx"),
)
_COMMON_CHARACTERS = {
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]|[\xa1\xa3][\xa1-\xfe]",
    "gb18030": rb"[\xb0-\xd7][\xa1-\xfe]|[\xa1\xa3][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa2\xa4-\xc6][\x40-\x7e\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
}
"""The few thousand characters that each standard lists first, and that everyday text keeps to."""
_ENOUGH_HANGUL = 12
"""Korean's range lies within that of Chinese, which so many different characters would not keep to."""
_SYMBOLS = re.compile(r"(?<![a-z])[cdkm]?m[²³](?!\w)|ø(?= ?\d)|[°ºª×€£§®©™µ±½¼¾·’‘“”„«»–—…•\xa0\xad\xb4]")  # noqa: RUF001
_WORD = re.compile(r"[a-z]*[^\x00-\x7f](?:[a-z]|[^\x00-\x7f])*")
_MOST_WORDS = 0.6
_MOST_CHARACTERS = 0.85


def likeliest(sample: bytes, fitting: Sequence[str]) -> list[str]:
    """Of the code pages that can decode a file, those that read its sample best. Several are a tie."""
    best = (
        _by_alphabet(sample, fitting)
        or _by_common_characters(sample, fitting)
        or _by_statistics(sample, fitting)
    )
    return list({sample.decode(name, "replace"): name for name in reversed(best)}.values())[::-1]


def _by_alphabet(sample: bytes, fitting: Sequence[str]) -> list[str]:
    """Read in the wrong page, Latin words get letters that no one language has, as Œruba does for Śruba."""
    scores = {}
    for name in fitting:
        languages = [language for language in _LANGUAGES if language.code_page == name]
        words = (
            set(_WORD.findall(_SYMBOLS.sub(" ", sample.decode(name, "replace").lower())))
            if languages
            else set()
        )
        latin = [word for word in words if re.search("[a-z]", word) or len(word) == 1]
        known = [set(filter(language.word.fullmatch, latin)) for language in languages]
        strange = len(words.difference(*known))
        if languages and strange <= (1 - _MOST_WORDS) * len(words):
            scores[name] = (-strange, max(map(len, known)) - len(words))
    best = [name for name, score in scores.items() if score == max(scores.values())]
    return [WESTERN] if WESTERN in best else best


def _by_common_characters(sample: bytes, fitting: Sequence[str]) -> list[str]:
    characters = set(re.findall(rb"[\x81-\xfe][\x40-\xfe]?", sample))
    common = {
        name: sum(bool(re.fullmatch(codes, each)) for each in characters)
        for name, codes in _COMMON_CHARACTERS.items()
        if name in fitting
    }
    most = max(common.values(), default=0)
    # An accent within a Latin word also makes a pair of bytes, but seldom two pairs in a row.
    if most < _MOST_CHARACTERS * len(characters) or not re.search(rb"(?:[\x81-\xfe][\x40-\xfe]){2}", sample):
        return []
    best = [name for name in fitting if common.get(name) == most]
    return ["cp949"] if "cp949" in best and most >= _ENOUGH_HANGUL else best


def _by_statistics(sample: bytes, fitting: Sequence[str]) -> list[str]:
    if WESTERN in fitting and _may_be_western(sample.decode(WESTERN)):
        return [WESTERN]
    from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

    matches = list(from_bytes(sample, cp_isolation=list(fitting), threshold=0.5))
    marks = [(match.chaos, match.coherence) for match in matches]
    return [match.encoding for match, mark in zip(matches, marks, strict=True) if mark == marks[0]] or list(
        fitting
    )


def _may_be_western(text: str) -> bool:
    """Other code pages, read as Western, come out as runs of accents or as symbols within words."""
    text = _SYMBOLS.sub(" ", text)
    within_words = re.findall(r"(?<=[a-z])[^\x00-\x7f](?=[a-z])", text)
    strays = sum(not char.islower() for char in within_words) + len(re.findall(r"[^\x00-\x7f]{3}", text))
    return strays * 10 <= len(_WORD.findall(text))
