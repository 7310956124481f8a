"""Whether a stage or section applies to a config, and to what."""

from pathlib import Path

from crabstock.config.companions import COMPANION_DATA
from crabstock.config.growth_values import named_growth
from crabstock.config.sources import simulated_sources
from crabstock.paths import WORKFLOW
from crabstock.preparation.model_tables.needs import MODEL_TABLES, SINGLE_CRABS
from crabstock.workflow.variant import Variant

LOOKUPS = (
    "regions",
    "biology_at_size",
    "growth_transition",
    "specimens",
    "covariates",
    "comparison",
    "comparison_values",
    "past_limits",
)


def check_scopes(variant: Variant) -> dict[str, list[str]]:
    """The sources that each check reads. Users' own files do not wait for the simulator."""
    in_use = [name for name in variant.sources if name not in COMPANION_DATA]
    simulated = simulated_sources(variant.config)
    given = [name for name in in_use if name not in simulated]
    raw_files = [file for name in given if name not in MODEL_TABLES for file in variant.files(name)]
    mixed = simulated and not all(Path(f).is_relative_to(WORKFLOW / "data") for f in raw_files)
    return {"files": given} | ({"with_example": in_use} if mixed else {})


def has_known_truth(variant: Variant) -> bool:
    """Whether every record of the fishery and its surveys is the example's."""
    simulated = simulated_sources(variant.config)
    return bool(simulated) and all(
        source in LOOKUPS or (source in simulated and len(variant.files(source)) == 1)
        for source in variant.sources
        if source not in COMPANION_DATA
    )


def estimates_growth(variant: Variant) -> bool:
    """Or maturity."""
    return variant.config.is_fitted and any(named_growth(variant.config))


def has_single_crabs(variant: Variant) -> bool:
    return variant.config.is_fitted and any(map(variant.uses, SINGLE_CRABS))


def has_catchabilities(variant: Variant) -> bool:
    indices = (i for own in variant.config.distinct_settings() for i in own.indices.values())
    return any(i.kind == "abundance" and (i.per_unit or i.catchability) for i in indices)


def shows_catches(variant: Variant) -> bool:
    """The model's catch by fleet would give away what the logbook's rules hide."""
    fleets = (f for own in variant.config.distinct_settings() for f in own.fleets.values())
    differ = any(fleet.harvest != "kept" or fleet.retention is not None for fleet in fleets)
    points = variant.config.reference_points
    is_wanted = bool(points.proxy or points.bycatch_fleets or differ)
    return is_wanted and not variant.derives("harvest", "logbook")


def earning_harvest(variant: Variant) -> dict[str, str | int] | None:
    """The sector whose recent harvest gives the economics its boat-days, and from which year."""
    config = variant.config
    if not (config.has_model and config.economics):
        return None
    first = config.years.last - config.reference_points.pattern_years + 1
    return {"sector": config.economics.sector.lower(), "from": first}


def profiled_parameters(variant: Variant) -> list[str]:
    has_steepness = variant.config.population.recruitment == "beverton_holt"
    names = ["gamma", "natural_mortality", *(["xi"] if has_steepness else [])]
    return names if variant.config.diagnostics.profile_points else []


def leaves_out_sources(variant: Variant) -> bool:
    config = variant.config
    return config.is_fitted and config.diagnostics.leave_out and len(config.sources_fitted) > 1
