"""The config and tables of an import, as they are being put together."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import groupby
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from crabstock.errors import InputError
from crabstock.gmacs.calendar import Calendar
from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.run import Run
from crabstock.gmacs.units import Units

Key = tuple[str, ...]
# What a difference from GMACS may change.
FIT = "May change biomass and the limit"
LIMIT = "May change the limit"
PROJECTIONS = "May change projections"
NOTHING = "Changes nothing"
UNWEIGHTED = "Data that GMACS gives no weight are left out: {}."


class Draft:
    """Years here are GMACS's own, except in `config` and `tables`."""

    def __init__(self, run: Run, calendar: Calendar, units: Units, is_frozen: bool) -> None:
        self.run, self.calendar, self.units = run, calendar, units
        self.frozen = run.output.biology if run.output and is_frozen else None
        """GMACS's estimates of growth, if they are to be used as they stand."""
        self.config: dict[str, Any] = {}
        self.tables: dict[str, pd.DataFrame] = {}
        """A column `line` says where each row is in the data file, and is not written."""
        self.differences: dict[str, str] = {}
        """What each may change, by a sentence that states it."""
        self.listed: dict[str, dict[str, None]] = {}
        self.theirs: dict[tuple[str, str], float] = {}
        """GMACS's results, by their quantity and name in the table comparison_values."""
        self.years = run.dimensions.years
        self.next_year = self.years[-1] + 1
        self.names = _distinct_names(run.dimensions.fleets)
        """Of the gears."""
        self.fleets = list(dict.fromkeys(run.data.catches["fleet"]))
        breaks = run.dimensions.size_breaks
        self.width_mm = breaks[1] - breaks[0]
        self.midpoints: np.ndarray = breaks[:-1] + self.width_mm / 2
        """The plus group is as wide as the other classes, whatever its last break."""
        self._periods: dict[tuple[int, int], dict[str, Any]] = {}

    def set(self, key: Key, value: Any, into: dict[str, Any] | None = None) -> None:
        section = self.config if into is None else into
        for part in key[:-1]:
            section = section.setdefault(part, {})
        section[key[-1]] = value

    def set_by_year(self, key: Key, by_year: Mapping[int, Any], base: Any = ...) -> None:
        """Set a key to its base, by default its first value, with a period for each other span.
        The years run to `next_year`, whose value holds for the future."""
        base = next(iter(by_year.values())) if base is ... else base
        if base is not None:
            self.set(key, base)
        for value, span in groupby(by_year, key=by_year.__getitem__):
            years = list(span)
            if value != base and value is not None:
                self.set(key, value, self._periods.setdefault((years[0], years[-1]), {}))

    def with_future(self, by_year: Mapping[int, Any], averaged: Years, what: str) -> dict[int, Any]:
        """GMACS averages some years for the future. The setting of most of them stands in."""
        years = [year for year in self.years if averaged.holds(year)][::-1] or [self.years[-1]]
        counts = Counter(repr(by_year[year]) for year in years)
        if len(counts) > 1:
            text = "The future takes the commonest of the years that GMACS averages, for {}."
            self.differs(text, LIMIT, what)
        future = next(by_year[y] for y in years if repr(by_year[y]) == counts.most_common()[0][0])
        return {year: by_year[year] for year in self.years} | {self.next_year: future}

    def periods(self) -> dict[str, Any]:
        periods = {}
        for (first, last), changes in sorted(self._periods.items()):
            span = {"first": self.calendar.fishing_year(first)}
            if last < self.next_year:
                span["last"] = self.calendar.fishing_year(last)
            name = "from_{first}" if "last" not in span else "years_{first}_to_{last}"
            periods[name.format(**span)] = span | changes
        return periods

    def parameter(self, name: str, **settings: Any) -> str:
        given = {key: rounded(value) for key, value in settings.items() if value is not None}
        self.set(("parameters", name), given)
        return name

    def differs(self, sentence: str, may_change: str = FIT, of: str | None = None) -> None:
        """A sentence with braces is said once, with all that it is `of` listed there."""
        self.differences.setdefault(sentence, may_change)
        if of:
            self.listed.setdefault(sentence, {})[of] = None

    def is_from(self, patch: int, what: str) -> bool:
        """Whether the run is from some version of GMACS or a later one, which decides `what`."""
        if not (version := self.run.version).is_known:
            text = f"The files do not say which GMACS ran them. It is taken as {version.name}, "
            self.differs(
                text + "which decides {}. Give --gmacs-version if it was another.", of=what
            )
        return version.patch >= patch

    def refuse(self, file: str, line: int, problem: str) -> NoReturn:
        raise InputError(f"{getattr(self.run.inputs, file)}, line {line}: {problem}")

    def sex(self, sex: str) -> str | None:
        """None for all the crabs of a model with two sexes."""
        sexes = self.run.dimensions.sexes
        return "male" if len(sexes) == 1 else None if sex == "both" else sex

    def of_sex(self, sex: str, word: str) -> str:
        """A name that gives the sex, if there are two."""
        return f"{sex}_{word}" if len(self.run.dimensions.sexes) == 2 else word

    def recruited(self, year: int) -> int:
        """Recruits that GMACS counts at the end of one year arrive here as the next starts."""
        arrival = self.calendar.starts[self.run.dimensions.seasons.recruitment + 1]
        return self.calendar.fishing_year(year) + (arrival == 12)


def rounded(value: Any) -> Any:
    """Plain numbers, to the six digits that a reader of the config can use."""
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, str | bool):
        return value
    if hasattr(value, "__len__"):
        return [rounded(item) for item in value]
    number = float(f"{value:.6g}")
    return int(number) if number.is_integer() else number


def shortened(entries: Any) -> list[Any]:
    """A list by class, whose last entry serves all larger classes."""
    entries = rounded(entries)
    while len(entries) > 1 and entries[-1] == entries[-2]:
        entries = entries[:-1]
    return list(entries)


def _distinct_names(fleets: tuple[str, ...]) -> dict[str, str]:
    names: dict[str, str] = {}
    for number, fleet in enumerate(fleets, start=1):
        name = re.sub(r"[^a-z0-9]+", "_", fleet.lower()).strip("_")
        is_usable = name[:1].isalpha() and name not in names.values()
        names[fleet] = name if is_usable else f"gear_{number}_{name}".rstrip("_")
    return names
