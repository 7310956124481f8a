"""Matching names that people type in different ways."""

import unicodedata
from collections.abc import Iterable

import pandas as pd

# Word processors turn hyphens into dashes and apostrophes into curls, and paste invisible marks.
PLAIN = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("“”", '"')
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
)


def fold(name: str) -> str:
    """A name without the differences of case, spacing and typography that carry no meaning."""
    return " ".join(unicodedata.normalize("NFKC", name).translate(PLAIN).casefold().split())


def match_names(names: pd.Series, known: Iterable[str]) -> pd.Series:
    """The names in their known spelling, and NA where nothing matches."""
    spelling = {fold(name): name for name in known}
    codes, distinct = pd.factorize(names)
    matched = pd.array([spelling.get(fold(str(name))) for name in distinct], dtype="str")
    return pd.Series(matched.take(codes, allow_fill=True), index=names.index, name=names.name)
