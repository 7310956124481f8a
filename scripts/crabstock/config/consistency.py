"""Checks that span config sections."""

from collections.abc import Iterator

from crabstock.config.base import suggestion
from crabstock.config.companions import COMPANION_SOURCES
from crabstock.config.data import SIMULATED
from crabstock.config.parameters import parameter_problems
from crabstock.config.schema import KEYS_WITHOUT_MODEL, MODEL_SECTIONS, Config
from crabstock.config.sources import simulated_sources


def inconsistencies(config: Config) -> Iterator[str]:
    """A message for each place where sections disagree."""
    yield from _companion_problems(config)
    if not config.has_model:
        yield from _needing_model(config)
        return
    yield from _gear_problems(config)
    yield from _biology_problems(config)
    yield from parameter_problems(config)
    yield from _advice_problems(config)
    if config.example is None and (simulated := simulated_sources(config)):
        yield (
            f"Config: data.{simulated[0]} is `simulated`, but there is no `example` section. "
            "Name your own file, or extend the example's config."
        )
    for key, count in {
        "population.start_harvest_years": config.population.start_harvest_years,
        "reference_points.pattern_years": config.reference_points.pattern_years,
    }.items():
        if count > config.years.count:
            yield f"Config: {key} is {count}, but only {config.years.count} years are assessed."


def _companion_problems(config: Config) -> Iterator[str]:
    for name in config.companions:
        key = COMPANION_SOURCES[name]
        if (source := getattr(config.data, key)) is None:
            yield f"Config: {name} needs a table, so name it in data.{key}."
        elif SIMULATED in source.path:
            yield f"Config: data.{key} is never `simulated`. Try bundled:samples/{key}.csv."
    if config.has_model and config.biology.growth_is_estimated and not config.seasonal_growth:
        yield "Config: biology takes growth from seasonal_growth, so add that section."


def _needing_model(config: Config) -> Iterator[str]:
    """Settings that would be ignored in a stock with companion analyses alone."""
    keys = sorted(config.model_fields_set - set(KEYS_WITHOUT_MODEL))
    unread = (name for name, source in config.data if source is not None)
    keys += [f"data.{name}" for name in unread if name not in COMPANION_SOURCES.values()]
    if keys:
        yield (
            f"Config: only the length model uses {', '.join(keys)}, and its sections are missing. "
            f"Remove those keys, or add {', '.join(MODEL_SECTIONS)}."
        )


def _gear_problems(config: Config) -> Iterator[str]:
    gears = {**config.fleets, **config.surveys}
    for name in config.fleets.keys() & config.surveys.keys():
        yield f"Config: '{name}' is under both fleets and surveys. Rename one."
    for section, series in (("indices", config.indices), ("samples", config.samples)):
        for name, entry in series.items():
            if entry.gear not in gears:
                yield (
                    f"Config: {section}.{name}.gear is '{entry.gear}', which is no fleet or "
                    f"survey. {suggestion(entry.gear, gears)}"
                )
    fleet = config.reference_points.fleet
    if fleet is not None and fleet not in config.fleets:
        yield f"Config: reference_points.fleet is '{fleet}'. {suggestion(fleet, config.fleets)}"
    recreational = config.recreational
    if recreational and (own := config.fleets.get(recreational.fleet)):
        driven_by_effort = bool(own.effort)
        if recreational.surveyed_years_only != driven_by_effort:
            yield (
                "Config: set recreational.surveyed_years_only if, and only if, "
                f"fleets.{recreational.fleet} has `effort`."
            )
    for name, gear in config.fleets.items():
        if not gear.selectivity.keys() & config.retention.keys():
            yield f"Config: fleets.{name}.selectivity has no sex that retention lets it keep."


def _advice_problems(config: Config) -> Iterator[str]:
    fleets = {"economics.fleets": list(config.economics.fleets)} if config.economics else {}
    for name, procedure in (config.procedures.candidates if config.procedures else {}).items():
        fleets[f"procedures.candidates.{name}.closed_months"] = list(procedure.closed_months)
    for key, names in fleets.items():
        for name in (name for name in names if name not in config.fleets):
            yield f"Config: {key}.{name} is no fleet. {suggestion(name, config.fleets)}"
    for key in ("fishery_index", "survey_index") if config.quota else ():
        if (name := getattr(config.quota, key)) not in config.indices:
            yield f"Config: quota.{key} is '{name}'. {suggestion(name, config.indices)}"
    for name in fleets.get("economics.fleets", []):
        if name in config.fleets and config.fleets[name].effort:
            yield (
                f"Config: economics.fleets.{name} is driven by effort, so its recent catch is "
                "not known. Remove its costs."
            )
    if config.economics and "base" in config.economics.price_cases:
        yield "Config: economics.price_cases.base would hide economics.price_per_kg. Rename it."
    largest = config.sizes.midpoints_mm[-1]
    if config.legal_size and max(config.legal_size.sizes_mm) > largest:
        yield f"Config: legal_size.sizes_mm goes past the largest class, of {largest:g} mm."


def _biology_problems(config: Config) -> Iterator[str]:
    biology = config.biology
    by_sex = {f"fleets.{name}.selectivity": set(g.selectivity) for name, g in config.fleets.items()}
    by_sex |= {f"surveys.{n}.selectivity": set(g.selectivity) for n, g in config.surveys.items()}
    by_sex["retention"] = set(config.retention)
    for key, sexes in by_sex.items():
        for sex in sorted(sexes - set(biology.sexes)):
            yield f"Config: {key}.{sex} is for a sex that biology.sexes lacks. Remove it."
    midpoints = config.sizes.midpoints_mm
    for sex, retention in config.retention.items():
        for legal in retention.legal_sizes:
            if legal.size_mm > midpoints[-1]:
                yield (
                    f"Config: retention.{sex}.legal_sizes has {legal.size_mm:g} mm, so no size "
                    f"class is legal. The largest midpoint is {midpoints[-1]:g} mm."
                )
    if biology.tabled_columns and config.data.biology_at_size is None:
        yield "Config: biology takes values from a table, so name it in data.biology_at_size."
    if biology.growth_is_tabled and config.data.growth_transition is None:
        yield "Config: biology takes growth from a table, so name it in data.growth_transition."
    if config.population.recruitment_covariate and config.data.recruitment_covariate is None:
        yield "Config: recruitment has a covariate, so name it in data.recruitment_covariate."
