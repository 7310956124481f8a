"""Checks of a stock whose depletion is stated. Nothing is fitted, so nothing may be left open."""

from collections.abc import Iterator

from crabstock.config.advice import Projections, ReferencePoints
from crabstock.config.base import Section
from crabstock.config.parameters import entry_keys, model_parameters
from crabstock.config.scales import SCALES
from crabstock.config.schema import KEYS, KEYS_WITHOUT_FIT, Config

SOURCES = ("harvest", "biology_at_size", "growth_transition", "specimens")
REFERENCE_KEYS = ("fleet", "limit_ratio", "target_ratio", "pattern_years", "bycatch_fleets")


def needing_a_fit(config: Config) -> Iterator[str]:
    """Settings that would be ignored, or that only a fit could give a meaning."""
    population = config.population
    keys = [
        key
        for key in KEYS
        if key not in KEYS_WITHOUT_FIT
        and getattr(config, key) not in ({}, Config.model_fields[key].default)
    ]
    keys += [f"data.{name}" for name, source in config.data if source and name not in SOURCES]
    keys += _changed("reference_points", config.reference_points, ReferencePoints(), REFERENCE_KEYS)
    keys += _changed("projections", config.projections, Projections(), ("recruitment_centring",))
    keys += [
        f"population.{key}"
        for key in ("recruitment_covariate", "sex_ratio_sd")
        if getattr(population, key)
    ]
    keys += [f"fleets.{name}.effort" for name, fleet in config.fleets.items() if fleet.effort]
    keys += [f"varying.{name}.covariate" for name, own in config.varying.items() if own.covariate]
    keys += [
        f"population.{end}_deviation_year"
        for end in ("first", "last")
        if getattr(population, f"{end}_deviation_year")
    ]
    if keys:
        yield (
            f"Config: with stated_depletion nothing is fitted, so it cannot use {', '.join(keys)}. "
            "Remove those keys, or remove stated_depletion."
        )
    if config.procedures is None:
        yield "Config: stated_depletion serves only to test procedures, so add `procedures`."
    if config.data.harvest is None:
        yield "Config: stated_depletion needs the catch history, so name it in data.harvest."
    if not population.starts_at_equilibrium:
        yield "Config: with stated_depletion, set population.start to `unfished` or `fished`."
    if population.deviations == "sum_to_zero":
        yield (
            "Config: with stated_depletion, set population.deviations to `independent` or "
            "`autocorrelated`, and state parameters.recruitment_sd."
        )


def unstated(config: Config) -> Iterator[str]:
    """Parameters that would otherwise run at a generic starting value, and those not to be set."""
    entries, missing = entry_keys(config), []
    for parameter in model_parameters(config):
        name = parameter.name
        if name == "gamma" or parameter.role == "deviation":
            if name in entries:
                yield (
                    f"Config: parameters.{entries[name]} cannot be set with stated_depletion, "
                    "which solves for R0 with past recruitment on its curve. Remove it."
                )
        elif parameter.tuned or not parameter.fixed:
            missing.append(entries.get(name) or (SCALES[name].name if name in SCALES else name))
    if missing:
        yield (
            "Config: with stated_depletion nothing is estimated, so every parameter must be "
            f"stated. These are not: {', '.join(missing)}. Give each under `parameters`, as in "
            f"`{missing[0]}: {{fixed: VALUE}}`."
        )


def _changed(place: str, given: Section, usual: Section, used: tuple[str, ...]) -> list[str]:
    return [f"{place}.{k}" for k, value in given if k not in used and value != getattr(usual, k)]
