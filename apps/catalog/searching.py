"""Searching and sorting in Python, which treats case and accents alike on every database."""

import re
import unicodedata

_APOSTROPHES = re.compile("['`´‘’ʻʼʾʿ′]")


def fold(text: str) -> str:
    """As someone would type it: no capitals, accents or vowel marks. Published addresses rest on it."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if not unicodedata.category(letter).startswith("M"))


def name_key(name: str) -> str:
    """Two names with one key are one name: they differ only in capitals, spacing or encoding."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def search_key(text: str) -> str:
    """Keyboards differ in their apostrophe, and people leave it out."""
    return fold(_APOSTROPHES.sub("", text))


def matches(query: str, *texts: str) -> bool:
    """Whether each word of the query occurs in one of the texts."""
    whole = search_key("\n".join(texts))
    return all(word in whole for word in search_key(query).split())


def natural_order(text: str) -> list[str | int]:
    """Puts L2 before L10."""
    parts = re.split(r"([0-9]+)", fold(text))
    return [int(part) if at % 2 else part for at, part in enumerate(parts)]
