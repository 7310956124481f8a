"""Settings that are valid, but at odds with each other or with the sizes that were measured."""

from collections.abc import Iterator, Mapping

import pandas as pd

from crabstock.config.growth import GrowthCurve
from crabstock.config.growth_values import with_numbers
from crabstock.config.model_doubts import model_doubts
from crabstock.config.settings import ModelSettings
from crabstock.findings import Finding, Kind

MOST_UNDERSIZED = 0.15
MOST_OVERSIZED = 0.05
PAST_ASYMPTOTE = 1.1


def setup_problems(
    config: ModelSettings, sizes: pd.DataFrame, values: Mapping[str, float]
) -> list[Finding]:
    doubts = model_doubts(config, values)
    return [*doubts, *_undersized(config, sizes), *_oversized(config, sizes, values)]


def _undersized(config: ModelSettings, sizes: pd.DataFrame) -> Iterator[Finding]:
    for name, rows in sizes.groupby("sample"):
        sample = config.samples[str(name)]
        rules = [
            r for s in config.distinct_settings() for r in s.retention_of(sample.gear).values()
        ]
        if sample.crabs != "kept" or sample.bins_mm or any(rule.curve for rule in rules):
            continue
        legal_mm = min(legal.size_mm for rule in rules for legal in rule.legal_sizes)
        # A class that the limit cuts does hold some legal crabs.
        reach_mm = config.sizes.width_mm / 2 - 2e-9 if config.population.classes == "split" else 0
        if (share := _share(rows, rows["size_mm"] + reach_mm < legal_mm - 1e-9)) > MOST_UNDERSIZED:
            yield Finding(
                Kind.LEGAL_SIZE,
                f"{share:.0%} of the kept crabs in the sample {name} are under the legal size of "
                f"{legal_mm:g} mm, where the model has none, so its selectivity is distorted. "
                "Check that both are in one measure, or set the sample's `crabs: caught`.",
                str(name),
            )


def _oversized(
    config: ModelSettings, sizes: pd.DataFrame, values: Mapping[str, float]
) -> Iterator[Finding]:
    every = [
        (sex, with_numbers(own, values).growth)
        for s in config.distinct_settings()
        for sex, own in s.biology.sexes.items()
    ]
    for sex, rows in sizes.groupby("sex"):
        growths = [growth for own, growth in every if sex in (own, "unknown")]
        ceilings = [float(g.asymptotic_size_mm) for g in growths if isinstance(g, GrowthCurve)]
        if len(ceilings) < len(growths) or not ceilings:
            continue
        if (
            share := _share(rows, rows["size_mm"] > PAST_ASYMPTOTE * max(ceilings))
        ) > MOST_OVERSIZED:
            yield Finding(
                Kind.BIOLOGY,
                f"{share:.0%} of the {sex} crabs measured are well over the asymptotic size of "
                f"{max(ceilings):g} mm, so the fit will understate fishing. Check that growth and "
                "the samples are in one measure.",
                "asymptotic_size",
            )


def _share(rows: pd.DataFrame, chosen: pd.Series) -> float:
    return float(rows["count"][chosen].sum() / max(rows["count"].sum(), 1e-300))
