"""The config and tables of an import, as they are being put together."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

import pandas as pd

from crabstock.gmacs.calendar import Calendar
from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.parameters import Parameter, Varying
from crabstock.gmacs.files.run import Run
from crabstock.gmacs.units import Units

Key = tuple[str, ...]


class Draft:
    """Years here are GMACS's own, except in `config` and `tables`."""

    def __init__(self, run: Run, calendar: Calendar, units: Units) -> None:
        self.run, self.calendar, self.units = run, calendar, units
        self.config: dict[str, Any] = {}
        self.tables: dict[str, pd.DataFrame] = {}
        self.taken: list[str] = []
        """What is fixed at GMACS's estimates."""
        self.left_out: list[str] = []
        """Sentences on what could not be carried over."""
        self.years = run.dimensions.years
        self.next_year = self.years[-1] + 1
        self.names = _distinct_names(run.dimensions.fleets)
        """Of the gears."""
        self.fleets = list(dict.fromkeys(run.data.catches["fleet"]))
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

    def with_future(self, by_year: Mapping[int, Any], averaged: Years) -> dict[int, Any]:
        """GMACS averages some years for the future. The setting of most of them stands in."""
        years = [year for year in self.years if averaged.holds(year)][::-1] or [self.years[-1]]
        usual = Counter(repr(by_year[year]) for year in years).most_common(1)[0][0]
        future = next(by_year[year] for year in years if repr(by_year[year]) == usual)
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

    def in_force(self, varying: Varying, year: int, what: str) -> tuple[Parameter, str]:
        """The parameter of a year, and a suffix that tells a block's from the base's."""
        if varying.environment or varying.deviations:
            self.leave_out(f"Yearly deviations and environmental effects on {what} are left out.")
        if (
            varying.base.is_estimated
            and varying.base.prior.kind != "uniform"
            and not prior_of(varying.base)
        ):
            self.leave_out(f"A prior on {what} has impossible values, and is left out.")
        if (block := varying.block_in(year)) is None:
            return varying.base, ""
        suffix = f"_{self.calendar.fishing_year(block.years.first)}"
        if block.effect == "replaces":
            return block.parameter, suffix
        # The block is an offset, so it is fitted as a value of its own within the base's bounds.
        return offset_as_value(varying.base, block.parameter, block.effect), suffix

    def leave_out(self, sentence: str) -> None:
        if sentence not in self.left_out:
            self.left_out.append(sentence)

    def take(self, what: str) -> None:
        if what not in self.taken:
            self.taken.append(what)

    def sex(self, sex: str) -> str | None:
        """None for all the crabs of a model with two sexes."""
        sexes = self.run.dimensions.sexes
        return "male" if len(sexes) == 1 else None if sex == "both" else sex


def offset_as_value(base: Parameter, offset: Parameter, effect: str) -> Parameter:
    combined = {
        "adds": lambda: base.value + offset.value,
        "multiplies": lambda: base.value * offset.value,
        "multiplies_by_exp": lambda: base.value * math.exp(offset.value),
        "raises_to_power": lambda: base.value**offset.value,
    }
    is_estimated = base.is_estimated or offset.is_estimated
    flat = replace(base.prior, kind="uniform")
    return replace(base, value=combined[effect](), is_estimated=is_estimated, prior=flat)


def prior_of(parameter: Parameter) -> dict[str, float] | None:
    """Beta and gamma priors become the normal with the same mean and variance."""
    kind, a, b = parameter.prior.kind, parameter.prior.first, parameter.prior.second
    if kind == "uniform" or b <= 0:
        return None
    if kind == "lognormal":
        return {"median": a, "log_sd": b} if a > 0 else None
    if kind == "gamma":
        a, b = a / b, math.sqrt(a) / b
    elif kind == "beta":
        width, sd = parameter.upper - parameter.lower, math.sqrt(a * b / (a + b + 1)) / (a + b)
        a, b = parameter.lower + width * a / (a + b), width * sd
    return {"mean": a, "sd": b}


def as_given(parameter: Parameter, least: float, most: float = math.inf) -> dict[str, Any]:
    """Settings under `parameters` for one that is on the same scale in both models."""
    if not parameter.is_estimated:
        return {"fixed": min(max(parameter.value, least), most)}
    bounds = {"lower": max(parameter.lower, least), "upper": min(parameter.upper, most)}
    return bounds | {"prior": prior_of(parameter)}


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


def _distinct_names(fleets: tuple[str, ...]) -> dict[str, str]:
    names: dict[str, str] = {}
    for number, fleet in enumerate(fleets, start=1):
        name = re.sub(r"[^a-z0-9]+", "_", fleet.lower()).strip("_")
        is_usable = name[:1].isalpha() and name not in names.values()
        names[fleet] = name if is_usable else f"gear_{number}_{name}".rstrip("_")
    return names
