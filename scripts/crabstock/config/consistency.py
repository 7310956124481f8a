"""Checks that span config sections."""

from collections.abc import Iterator

from crabstock.config.base import suggestion
from crabstock.config.companions import CATCH_CURVE_INDEX, COMPANION_DATA, COMPANION_SOURCES
from crabstock.config.data import LOGBOOK_SOURCES, SIMULATED
from crabstock.config.group_consistency import group_problems
from crabstock.config.model_consistency import model_problems, period_problems
from crabstock.config.parameters import parameter_problems
from crabstock.config.projection_consistency import projection_problems
from crabstock.config.schema import KEYS_WITHOUT_MODEL, LOGBOOK_KEYS, MODEL_SECTIONS, Config
from crabstock.config.sources import simulated_sources, sources_in_use
from crabstock.config.stated_consistency import needing_a_fit, unstated
from crabstock.config.varying_consistency import varying_problems


def inconsistencies(config: Config) -> Iterator[str]:
    """A message for each place where sections disagree."""
    if config.stated_depletion and (problems := list(needing_a_fit(config))):
        yield from problems
        return
    yield from _companion_problems(config)
    if not config.has_model:
        yield from _needing_model(config)
        return
    if problems := list(period_problems(config)):
        yield from problems
        return
    yield from dict.fromkeys(model_problems(config))
    if problems := list(dict.fromkeys(group_problems(config))):
        yield from problems
        return
    yield from (problems := list(varying_problems(config)) or list(parameter_problems(config)))
    if config.stated_depletion and not problems:
        yield from unstated(config)
    yield from _advice_problems(config)
    yield from projection_problems(config)
    if config.example is None and (simulated := simulated_sources(config)):
        yield (
            f"Config: data.{simulated[0]} is `simulated`, but there is no `example` section. "
            "Name your own file, or extend the example's config."
        )
    raw = {"logbook", "recreational", "beam_trawl", "observers"} & set(sources_in_use(config))
    if config.years.last_survey_month and raw:
        yield (
            f"Config: years.last_survey_month needs model-ready tables, since data.{min(raw)} is "
            "cut to whole fishing years. Remove it."
        )
    for key, count in {
        "population.start_harvest_years": config.population.start_harvest_years,
        "reference_points.pattern_years": config.reference_points.pattern_years,
    }.items():
        if count > config.years.count:
            yield f"Config: {key} is {count}, but only {config.years.count} years are assessed."


def _companion_problems(config: Config) -> Iterator[str]:
    needs = {name: COMPANION_SOURCES[name] for name in config.companions}
    if config.catch_curve and config.catch_curve.model == 1:
        needs["catch_curve.model 1"] = CATCH_CURVE_INDEX
    elif config.catch_curve and config.data.catch_curve_index:
        yield f"Config: data.{CATCH_CURVE_INDEX} needs catch_curve.model 1. Set that, or remove it."
    for name, key in needs.items():
        if (source := getattr(config.data, key)) is None:
            yield f"Config: {name} needs a table, so name it in data.{key}."
        elif SIMULATED in source.path:
            yield f"Config: data.{key} is never `simulated`. Try bundled:samples/{key}.csv."
    if config.has_model and config.biology.growth_is_estimated and not config.seasonal_growth:
        yield "Config: biology takes growth from seasonal_growth, so add that section."


def _needing_model(config: Config) -> Iterator[str]:
    """Settings that would be ignored in a stock that has no model."""
    known, sources = {*KEYS_WITHOUT_MODEL}, {*COMPANION_DATA}
    if config.data.logbook:
        known, sources = known | {*LOGBOOK_KEYS}, sources | {*LOGBOOK_SOURCES}
        if config.years is None:
            yield "Config: years is missing. Give the logbook's first and last fishing year."
        if simulated := simulated_sources(config):
            yield f"Config: data.{simulated[0]} is `simulated`, which needs the example's model."
    keys = sorted(config.model_fields_set - known)
    keys += [f"data.{name}" for name, source in config.data if source and name not in sources]
    if keys:
        yield (
            f"Config: only the length model uses {', '.join(keys)}, and its sections are missing. "
            f"Remove those keys, or add {', '.join(MODEL_SECTIONS)}."
        )


def _advice_problems(config: Config) -> Iterator[str]:
    fleets = {"economics.fleets": list(config.economics.fleets)} if config.economics else {}
    fleets["reference_points.bycatch_fleets"] = config.reference_points.bycatch_fleets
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
        recent = config.years.all[-config.reference_points.pattern_years :]
        if name in config.fleets and any(
            config.in_year(year).fleets[name].harvest != "kept" for year in recent
        ):
            yield (
                f"Config: economics.fleets.{name} needs the weight that was kept, and its recent "
                "harvest rows count discards. Remove its costs."
            )
    years = config.reference_points.years
    if years and not set(years) <= {*config.years.all, *config.recruited_years}:
        yield (
            f"Config: reference_points.years is {years[0]} to {years[1]}, which is outside the "
            f"fishing years assessed, {config.years.first} to {config.years.last}."
        )
    if (last := config.reference_points.pattern_last) and last not in config.years.all:
        yield (
            f"Config: reference_points.pattern_last is {last}. Give one of the fishing years "
            f"assessed, {config.years.first} to {config.years.last}."
        )
    if config.economics and "base" in config.economics.price_cases:
        yield "Config: economics.price_cases.base would hide economics.price_per_kg. Rename it."
    largest = config.sizes.midpoints_mm[-1]
    if config.legal_size and max(config.legal_size.sizes_mm) > largest:
        yield f"Config: legal_size.sizes_mm goes past the largest class, of {largest:g} mm."
