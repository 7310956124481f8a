"""The config's settings in words, once for each span of years in which they hold."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from crabstock.config.base import Sex
from crabstock.config.curves import Retention, Selectivity
from crabstock.config.periods import Period
from crabstock.config.settings import ModelSettings
from crabstock.population.specimens import with_fitted_curves
from crabstock.report.periods import Held, span_label, values_held
from crabstock.report.wording import capital, listing, month, setting

BIOLOGY_PARTS = ("weight", "maturity", "growth")


def selectivities(config: ModelSettings) -> pd.DataFrame:
    def curve_of(gear: str, sex: Sex, settings: ModelSettings) -> Selectivity | None:
        return settings.gears[gear].selectivity.get(sex)

    every = config.distinct_settings()
    return pd.DataFrame(
        {"gear": gear, "sex": sex, "years": years} | _selectivity(curve)
        for gear in config.gears
        for sex in dict.fromkeys(s for each in every for s in each.gears[gear].selectivity)
        for curve, _, years in values_held(config, partial(curve_of, gear, sex))
        if curve
    )


def _selectivity(curve: Selectivity) -> dict[str, Any]:
    names = dict.fromkeys(name for role, name in curve.roles if role not in ("level", "by_class"))
    first = f", and in the first classes {_by_class(curve.first_classes)}" * bool(
        curve.first_classes
    )
    scaling = [f"1 at {setting(curve.full_at_mm)} mm"] if curve.full_at_mm else []
    scaling += ["times a level"] if curve.level else []
    scaling += [f"within {curve.within}"] if curve.within else []
    return {
        "shape": f"falling {curve.shape}" if curve.falls else curve.shape,
        "parameters": (_by_class(curve.by_class) if curve.by_class else ", ".join(names)) + first,
        "scaling": ", ".join(scaling) or None,
        "step_sd": curve.step_sd,
    }


def _by_class(entries: list[float | str]) -> str:
    return ", ".join(entry if isinstance(entry, str) else setting(entry) for entry in entries)


def _shares(entries: list[float | str]) -> str:
    return _by_class(["a parameter" if isinstance(entry, str) else entry for entry in entries])


def fleets(config: ModelSettings) -> pd.DataFrame:
    """What each fleet keeps, what dies of the rest, and what its harvest rows count."""

    def rules_of(name: str, settings: ModelSettings) -> dict[str, Any]:
        fleet, kept = settings.fleets[name], settings.retention_of(name)
        keeps = [f"{capital(s)}s: {_retention(kept[s])}." for s in kept if s in fleet.selectivity]
        return {
            "keeps": " ".join(keeps) or "Nothing",
            "discard_mortality": fleet.discard_mortality,
            "harvest": fleet.harvest,
            "is_usual": fleet.retention is None
            and not any(r.by_class or r.seasons for r in kept.values()),
        }

    return pd.DataFrame(
        {"fleet": name, "years": years} | rules
        for name in config.fleets
        for rules, _, years in values_held(config, partial(rules_of, name))
    )


def _retention(kept: Retention) -> str:
    first, *later = kept.legal_sizes
    sizes = f"{setting(first.size_mm)} mm" + "".join(
        f", then {setting(legal.size_mm)} mm from {month(legal.from_month)} {legal.from_year}"
        for legal in later
    )
    text = f"knife edge at {sizes}"
    if kept.curve:
        text = f"logistic, with its midpoint set against {sizes}"
    if kept.by_class:
        text += f", times these shares by class: {_shares(kept.by_class)}"
    for season in kept.seasons:
        parts = [] if season.size_mm is None else [f"the size is {setting(season.size_mm)} mm"]
        if season.kept_share != 1:
            parts.append(f"the share kept is {_shares([season.kept_share])}")
        text += f"; in {listing(map(month, season.months))} {listing(parts) or 'the same holds'}"
    return text


def mortalities(config: ModelSettings) -> list[dict[str, Any]]:
    """Each entry of `biology.mortality`, in any period."""

    def entry_of(name: str, settings: ModelSettings) -> Any:
        return settings.biology.mortality.get(name)

    every = config.distinct_settings()
    return [
        {
            "parameter": name,
            "crabs": capital(entry.scope.removeprefix(" of").strip() or "all"),
            "years": years,
            "effect": "Sets M a year" if entry.per_year else "Multiplies M",
        }
        for name in dict.fromkeys(name for each in every for name in each.biology.mortality)
        for entry, _, years in values_held(config, partial(entry_of, name))
        if entry
    ]


def biology_years(
    config: ModelSettings, specimens: pd.DataFrame
) -> dict[str, dict[str, list[dict[str, Any]]]]:
    """By sex and part of the biology: the years of each setting, the first of them, and its curve
    if that is fitted to specimens."""

    def fitted(sex: Sex, part: str, held: Held) -> dict[str, float] | None:
        own = with_fitted_curves(config.in_year(held.first_year).biology.sexes[sex], sex, specimens)
        return dict(getattr(own, part)) if held.value == "fitted" else None

    def part_of(sex: Sex, part: str, settings: ModelSettings) -> Any:
        return getattr(settings.biology.sexes[sex], part)

    return {
        sex: {
            part: [
                {
                    "first_year": held.first_year,
                    "years": held.years,
                    "fitted": fitted(sex, part, held),
                }
                for held in values_held(config, partial(part_of, sex, part))
            ]
            for part in BIOLOGY_PARTS
        }
        for sex in config.biology.sex_names
    }


def catchabilities(config: ModelSettings) -> dict[str, list[str | None]]:
    """By index, the parameters that are its catchability. None is the value that fits best."""
    every = config.distinct_settings()
    return {
        name: list(dict.fromkeys(settings.indices[name].catchability for settings in every))
        for name in config.indices
    }


def harvest_multipliers(config: ModelSettings) -> dict[str, list[dict[str, Any]]]:
    """By fleet, each that is not one, with its years."""

    def of(name: str, settings: ModelSettings) -> float | str:
        return settings.fleets[name].harvest_multiplier

    return {
        name: [h._asdict() for h in values_held(config, partial(of, name)) if h.value != 1]
        for name in config.fleets
    }


def periods(config: ModelSettings) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "period": name,
            "years": capital(span_label(config.years, period.first, period.last)),
            "changes": capital("; ".join(_changes(period)) or "nothing"),
        }
        for name, period in config.periods.items()
    )


def _changes(period: Period) -> Iterator[str]:
    words = {"discard_mortality": "discard mortality", "harvest": "what the harvest counts"}
    words |= {"harvest_multiplier": "multiplier on the harvest"}
    changed: list[Any] = [*period.fleets.items(), *period.surveys.items(), *period.indices.items()]
    if period.biology:
        if period.biology.mortality:
            yield "natural mortality"
        changed += [(f"{sex}s", changes) for sex, changes in period.biology.sexes.items()]
    if period.retention:
        yield f"retention of {listing(f'{sex}s' for sex in period.retention)}"
    for name, changes in changed:
        if parts := [words.get(key, key) for key, new in changes if new not in (None, {})]:
            yield f"{listing(parts)} of {name}"
