"""A model's settings as they would have stood in an earlier year."""

from collections.abc import Mapping
from typing import Any

from crabstock.config.base import Sex
from crabstock.config.curves import LegalSize
from crabstock.config.estimation import Population
from crabstock.config.parameters import default_parameters, entry_keys
from crabstock.config.periods import FleetChanges, Period
from crabstock.config.settings import AnyModel, ModelSettings
from crabstock.config.varying import Variation

AFTER_ALL_DATA = 2200


def ending_in(config: AnyModel, last: int) -> AnyModel:
    """The model's settings for an earlier last year, without what only later years used. It keeps
    today's legal sizes for its future, so that its exploitable biomass is of the same crabs."""
    years = config.years.model_copy(update={"last": last})
    changes = {"years": years, "periods": _periods_until(config, last), "varying": {}}
    cut = config.model_copy(update=changes | {"population": _population_until(config, last)})
    cut = cut.model_copy(update={"varying": _variations_of(cut, config)})
    cut = with_legal_sizes(cut, legal_sizes_today(config))
    used = entry_keys(cut).values()
    return cut.model_copy(
        update={"parameters": {key: p for key, p in config.parameters.items() if key in used}}
    )


def _population_until(config: ModelSettings, last: int) -> Population:
    """As many closing years go without a deviation as do today."""
    population, years = config.population, config.deviation_years
    if population.first_deviation_year is None and population.last_deviation_year is None:
        return population
    end = max(years[-1] - (config.years.last - last), config.recruited_years[1])
    ends = {"first_deviation_year": min(years[0], end - 1), "last_deviation_year": end}
    return population.model_copy(update=ends)


def _variations_of(cut: ModelSettings, config: ModelSettings) -> dict[str, Variation]:
    names, kept = {parameter.name for parameter in default_parameters(cut)}, {}
    for name, entry in config.varying.items():
        if entry.target in names and entry.span(cut.years):
            if isinstance(entry.future, tuple):
                future = tuple(min(year, cut.years.last) for year in entry.future)
                entry = entry.model_copy(update={"future": future})
            if entry.years:
                entry = entry.model_copy(update={"years": entry.span(cut.years)})
            kept[name] = entry
    return kept


def with_legal_sizes(config: AnyModel, sizes_mm: Mapping[tuple[str, Sex], float]) -> AnyModel:
    """With a last change of size for some fleets and sexes, which leaves the past as it was."""
    future, fleets = config.in_year(config.years.last + 1), {}
    for fleet in config.fleets:
        rules = dict(future.retention_of(fleet))
        for sex, kept in rules.items():
            if (size_mm := sizes_mm.get((fleet, sex))) not in (None, kept.legal_sizes[-1].size_mm):
                change = LegalSize(size_mm=size_mm, from_year=AFTER_ALL_DATA, from_month=12)
                rules[sex] = kept.model_copy(update={"legal_sizes": [*kept.legal_sizes, change]})
                fleets[fleet] = FleetChanges(retention=rules)
    if not fleets:
        return config
    period = Period(first=config.years.last + 1, fleets=fleets)
    return config.model_copy(update={"periods": {**config.periods, "another legal size": period}})


def legal_sizes_today(config: ModelSettings) -> dict[tuple[str, Sex], float]:
    future = config.in_year(config.years.last + 1)
    return {
        (fleet, sex): kept.legal_sizes[-1].size_mm
        for fleet in future.fleets
        for sex, kept in future.retention_of(fleet).items()
    }


def with_future_of(config: AnyModel, peel: ModelSettings) -> AnyModel:
    """The same past, with the gear and biology that a peel takes for its future."""
    last, periods = config.years.last, {}
    for name, period in config.periods.items():
        if (period.first or last) <= last:
            periods[name] = period.model_copy(update={"last": min(period.last or last, last)})
    for name in peel.periods_in(peel.years.last + 1):
        ahead = peel.periods[name].model_copy(update={"first": last + 1, "last": None})
        periods[f"{name}, as in the peel"] = ahead
    spans = {"last": (peel.years.last,) * 2, "mean": (peel.years.first, peel.years.last)}
    varying = {}
    for name, entry in config.varying.items():
        rule: Any = peel.varying[name].future_rule if name in peel.varying else "none"
        varying[name] = entry.model_copy(update={"future": spans.get(rule, rule)})
    return config.model_copy(update={"periods": periods, "varying": varying})


def _periods_until(config: ModelSettings, last: int) -> dict[str, Period]:
    """Gear that changes just after the last year would have parameters with no data, so it stays
    as it was. What the next year's harvest rows and last survey count does not."""
    periods = {}
    has_survey = config.years.last_survey_month is not None
    for name, period in config.periods.items():
        surveys: dict[str, Any] = {"surveys": period.surveys, "indices": period.indices}
        if (period.first or last) <= last:
            periods[name] = period
        elif period.first == last + 1:
            counts = {f: FleetChanges(harvest=new.harvest) for f, new in period.fleets.items()}
            counts = {f: new for f, new in counts.items() if new.harvest not in (None, "kept")}
            known = (surveys if has_survey else {}) | {"fleets": counts}
            periods[name] = Period(first=period.first, last=period.last, **known)
        if period.last == last:
            gear = {
                f: FleetChanges(
                    selectivity=new.selectivity,
                    retention=None if new.retention == "none" else new.retention,
                )
                for f, new in period.fleets.items()
            }
            unseen = ({} if has_survey else surveys) | {"retention": period.retention}
            periods[f"{name}, carried on"] = Period(first=last + 1, fleets=gear, **unseen)
    return periods
