"""Spans of fishing years in which a setting holds."""

from collections.abc import Callable
from itertools import groupby
from typing import Any, NamedTuple

from crabstock.config.settings import ModelSettings
from crabstock.config.stock import Years
from crabstock.report.wording import capital, listing

ALL_YEARS = "all years"


class Held(NamedTuple):
    """One value of a setting."""

    value: Any
    first_year: int
    years: str


def span_label(years: Years, first: int | None, last: int | None) -> str:
    """A span with no last year also holds for the future."""
    start = max(first or years.first, years.first)
    if last is None or last > years.last:
        return ALL_YEARS if start == years.first else f"from {years.label(start)}"
    if last < years.first:
        return "no assessed year"
    return years.label(start) + ("" if start == last else f" to {years.label(last)}")


def values_held(config: ModelSettings, setting: Callable[[ModelSettings], Any]) -> list[Held]:
    """Each value that a setting takes, in the assessed years or the future, with its years."""
    years = config.years
    values: list[Any] = []
    spans: list[list[tuple[int, int]]] = []
    every_year = range(years.first, years.last + 2)
    for value, run in groupby(every_year, lambda year: setting(config.in_year(year))):
        if value not in values:
            values.append(value)
            spans.append([])
        held = list(run)
        spans[values.index(value)].append((held[0], held[-1]))
    return [
        Held(value, own[0][0], capital(listing(span_label(years, *span) for span in own)))
        for value, own in zip(values, spans, strict=True)
    ]
