"""What a config asks of the model-ready tables.

This is all that assembling and checking them may depend on, so that a change to mortality, a growth
curve or a prior reruns neither. The rules import this module, so it must not import pandas.
"""

from typing import Self

from crabstock.config.base import Section
from crabstock.config.growth import GrowthCurve, Moult
from crabstock.config.settings import ModelSettings
from crabstock.config.stock import Sizes, Years

ALL_SECTORS = "all"
"""The sector of a harvest table that does not name any."""
OBSERVATIONS = ("harvest", "indices", "size_compositions")
NAMES = {
    "harvest": ("fleet", "fleets"),
    "indices": ("index", "indices"),
    "size_compositions": ("sample", "samples"),
}
"""The column of names in each table, and the config section that declares them."""
SINGLE_CRABS = ("tags", "moults", "specimens")
FITTED_TABLES = (
    *OBSERVATIONS,
    *SINGLE_CRABS,
    *("biology_at_size", "recruitment_covariate", "growth_transition", "covariates"),
)
MODEL_TABLES = (*FITTED_TABLES, "comparison", "comparison_values", "past_limits")


def _sexes_from(config: ModelSettings, gear: str, crabs: str) -> list[str]:
    return sorted(
        {
            sex
            for own in config.distinct_settings()
            for sex in own.gears[gear].selectivity
            if crabs != "kept" or sex in own.retention_of(gear)
        }
    )


class IndexNeeds(Section):
    largest_cv: float | None
    """None unless every value needs a CV."""
    months: list[int]
    """The calendar months that have a size cut-off. Empty means that any month will do."""


class TagNeeds(Section):
    sexes: list[str]
    """Those that the gear can return."""
    measurement_sd_mm: float
    has_seasons: bool
    """Whether growth differs between months."""

    @classmethod
    def of(cls, config: ModelSettings) -> Self | None:
        if (tags := config.tags) is None:
            return None
        return cls(
            sexes=_sexes_from(config, tags.gear, tags.crabs),
            measurement_sd_mm=0 if tags.in_classes else tags.measurement_sd_mm,
            has_seasons=any(
                not isinstance(own.growth, GrowthCurve)
                or own.growth.season_cos
                or own.growth.season_sin
                for _, own in config.every_biology()
            ),
        )


class Needs(Section):
    years: Years
    sizes: Sizes
    fleets: list[str]
    surveyed_fleets: list[str]
    """Those driven by effort, whose harvest need be known only in some years."""
    indices: dict[str, IndexNeeds]
    samples: list[str]
    sampled_sexes: dict[str, list[str]]
    """For each sample, the sexes that its gear gives."""
    binned_samples: list[str]
    """Those whose sizes need not be class midpoints."""
    joint_samples: list[str]
    """Those in which both sexes of a month are one composition."""
    shell_samples: list[str]
    sexes: list[str]
    tabled: dict[str, list[str]]
    """The sexes that take each column of the biology table."""
    tabled_growth: list[str]
    """The sexes that take their growth from the transition table."""
    tags: TagNeeds | None
    moulting: list[str]
    """The sexes that grow by moults."""
    fitted: dict[str, list[str]]
    """For weight and maturity, the sexes whose curve is fitted to specimens."""
    covariates: dict[str, list[int]]
    """The fishing years for which each that drives a parameter needs a value."""
    has_logbook: bool = False
    has_own_years: bool = False
    """A peel or a scenario can end before the tables that only the base is set against."""
    drop_short_indices: bool = False
    """A retrospective peel goes on without an index that it has cut too short."""

    @classmethod
    def of(cls, config: ModelSettings) -> Self:
        sexes = config.biology.sex_names
        tabled = {
            "weight_kg": config.sexes_with("weight", "table"),
            "mature": config.sexes_with("maturity", "table"),
            "recruit_share": sexes if config.biology.recruit_sizes == "table" else [],
        }
        covariates: dict[str, list[int]] = {}
        for entry in (entry for entry in config.varying.values() if entry.covariate):
            years = (year - entry.lag for year in entry.span(config.years))
            covariates[str(entry.covariate)] = sorted(
                {*covariates.get(str(entry.covariate), ()), *years}
            )
        return cls(
            covariates=covariates,
            years=config.years,
            sizes=config.sizes.model_copy(update={"parameter_unit": "mm"}),
            fleets=sorted(config.fleets),
            surveyed_fleets=sorted(name for name, fleet in config.fleets.items() if fleet.effort),
            indices={
                name: IndexNeeds(
                    largest_cv=index.largest_cv if index.weighting == "cv" else None,
                    months=sorted(index.below_size_mm),
                )
                for name, index in sorted(config.indices.items())
            },
            samples=sorted(config.samples),
            sampled_sexes={
                name: _sexes_from(config, sample.gear, sample.crabs)
                for name, sample in sorted(config.samples.items())
            },
            binned_samples=sorted(name for name, s in config.samples.items() if s.bins_mm),
            joint_samples=sorted(name for name, s in config.samples.items() if s.sexes == "joint"),
            shell_samples=sorted(name for name, s in config.samples.items() if s.by_shell),
            sexes=list(sexes),
            tabled={column: names for column, names in tabled.items() if names},
            tabled_growth=config.sexes_with("growth", "table"),
            tags=TagNeeds.of(config),
            moulting=[sex for sex in sexes if isinstance(config.biology.sexes[sex].growth, Moult)],
            fitted={key: config.sexes_with(key, "fitted") for key in ("weight", "maturity")},
        )
