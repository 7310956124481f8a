"""The tables and summary of catch-curve models 1 and 2."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from crabstock.companions.age_mixture import MixtureFit, fit_mixture, size_moments
from crabstock.companions.annual_index import AnnualIndex
from crabstock.companions.catch_curve_results import batch_sizes, survival_results
from crabstock.companions.partly_aged import UNAGED, PartlyAged
from crabstock.companions.size_at_age import RATES, Growth
from crabstock.config.companions import CatchCurve
from crabstock.findings import Finding, Kind
from crabstock.intervals import ENDS, Z_95
from crabstock.seeds import random_stream

BOOTSTRAP_TOLERANCE = 1e-5
CURVE = ("asymptotic_size_mm", "rate_per_year", "age_at_size_zero_years")
GROWTH_COLUMNS = ["age", "animals", "observed_mm", "mean_mm", "sd_mm"]
SIZE_COLUMNS = ["year", "size_mm", "observed", "fitted"]
MOST_BEYOND_AGED = 0.02
"""The share of all animals that may be smaller or larger than every aged one."""


def analyse_mixture(
    samples: PartlyAged, index: AnnualIndex | None, settings: CatchCurve, seed: int
) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    aged, tallies, rng = samples.aged, samples.observed(), random_stream(seed, "catch curve")
    fit = fit_mixture(samples, tallies, index.numbers[None] if index else None)
    refits = [
        fit_mixture(
            samples,
            samples.resampled(rng, size),
            index.resampled(rng, size) if index else None,
            BOOTSTRAP_TOLERANCE,
        )
        for size in batch_sizes(settings)
    ]
    counts, ages = aged.counts.sum(axis=1), len(aged.ages)
    years, animals = aged.survival_years, aged.cohort_counts[:-1]
    if index:
        years, animals = aged.years[:-1], counts[:-1, aged.young :].sum(axis=1)
    survival, summary = survival_results(aged, years, animals, fit, refits, settings)
    cells = pd.MultiIndex.from_product([aged.years, aged.ages], names=["year", "age"])
    tables = {
        "survival": survival,
        "ages": cells.to_frame(index=False).assign(
            observed=fit.numbers[0, :, :ages].ravel(),
            fitted=fit.fitted[0, :, :ages].ravel(),
            aged=counts.ravel(),
        ),
        "growth": pd.DataFrame(columns=GROWTH_COLUMNS),
        "sizes": pd.DataFrame(columns=SIZE_COLUMNS),
    }
    summary |= {"model": settings.model, "animals_unaged": tallies.unaged.sum()}
    summary |= dict.fromkeys([*CURVE, "variance_rise", "otolith"])
    summary["otoliths_left_out"] = samples.otoliths_left_out
    if growth := fit.growth:
        tables |= {"growth": _growth(samples, fit, growth), "sizes": _sizes(samples, fit, growth)}
        summary |= _growth_summary(samples, growth)
        draws = np.vstack([r.growth.curve.parameters(aged.ages[0]) for r in refits if r.growth])
        ends = pd.DataFrame(draws, columns=CURVE).quantile(list(ENDS))
        summary["intervals"] |= ends.set_axis(["lower", "upper"]).to_dict()
        summary["problems"] += _growth_problems(samples, growth)
    if index:
        spread = np.exp(Z_95 * index.log_sd)
        tables["index"] = pd.DataFrame({"year": aged.years, "value": index.numbers}).assign(
            lower=index.numbers / spread, upper=index.numbers * spread
        )
        summary["index_is_from_weight"] = index.is_from_weight
        summary["index_years_left_out"] = index.years_left_out
    return tables, summary


def _growth(samples: PartlyAged, fit: MixtureFit, growth: Growth) -> pd.DataFrame:
    ages = samples.aged.ages
    count, total, _ = fit.size_sums[0, : len(ages)].T
    observed = total / np.where(count >= 0.5, count, np.nan)
    values = (
        ages,
        count,
        observed,
        growth.curve.means[0],
        np.sqrt(growth.variance * growth.scale)[0],
    )
    return pd.DataFrame(dict(zip(GROWTH_COLUMNS, values, strict=True)))


def _sizes(samples: PartlyAged, fit: MixtureFit, growth: Growth) -> pd.DataFrame:
    """Each year's sizes, in classes of about half an SD that each hold as many recorded values."""
    records, (means, variances) = samples.records, size_moments(growth, fit.size_sums)
    sizes = np.unique(records["size_mm"])
    step = np.diff(sizes).min()
    width = step * max(1, round(np.sqrt(growth.variance.item()) / 2 / step))
    edges = sizes[0] - step / 2 + width * np.arange((np.ptp(sizes) + step / 2) // width + 2)
    chances = np.diff(ndtr((edges[:, None] - means) / np.sqrt(variances)), axis=0)
    parts = [
        (
            np.full(len(chances), year),
            edges[:-1] + width / 2,
            np.histogram(rows["size_mm"], edges, weights=rows["count"])[0],
            chances @ fitted,
        )
        for year, (_, rows), fitted in zip(
            samples.aged.years, records.groupby("year"), fit.fitted[0], strict=True
        )
    ]
    return pd.DataFrame(np.hstack(parts).T, columns=SIZE_COLUMNS).astype({"year": int})


def _growth_summary(samples: PartlyAged, growth: Growth) -> dict[str, Any]:
    """`variance_rise` is φ in 1 + φ (age − 1). The correlation is that at the middle age."""
    ages, trend = samples.aged.ages, growth.trend.item()
    at_one = 1 + trend * (1 - ages.mean())
    at_one = at_one if at_one > 0 else np.nan
    summary: dict[str, Any] = dict(zip(CURVE, growth.curve.parameters(ages[0])[0], strict=True))
    summary["variance_rise"] = trend / at_one
    if otolith := growth.otolith:
        covariance = (otolith.slope * growth.variance).item()
        variance = otolith.variance.item() + otolith.slope.item() * covariance
        names = ("asymptote", *CURVE[1:])
        summary["otolith"] = dict(zip(names, otolith.curve.parameters(ages[0])[0], strict=True)) | {
            "exponent": samples.otolith_exponent,
            "correlation": covariance / np.sqrt(variance * growth.variance.item()),
            "animals": samples.records.dropna(subset="otolith")["count"].sum(),
        }
    return summary


def _growth_problems(samples: PartlyAged, growth: Growth) -> Iterator[Finding]:
    if growth.curve.rate.item() in RATES or growth.curve.gain.item() <= 0:
        yield (
            Finding(
                Kind.CATCH_CURVE,
                "The catch curve's sizes at age do not rise towards an asymptote, so its growth "
                "parameters have no meaning.",
                "no_asymptote",
            )
        )
    size, count = samples.records["size_mm"], samples.records["count"]
    aged = size[samples.records["group"] != UNAGED]
    beyond = count[~size.between(aged.min(), aged.max())].sum() / count.sum()
    if beyond > MOST_BEYOND_AGED:
        yield (
            Finding(
                Kind.CATCH_CURVE,
                f"In the catch curve, {beyond:.0%} of the animals are smaller or larger than every "
                "aged one, so they may be of ages that it lacks. Age animals of all sizes.",
                "unaged_sizes",
            )
        )
