"""The growth fit of each group of animals, as estimates, intervals and tables for the report."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from crabstock.companions.cohorts import Cohorts
from crabstock.companions.growth_fit import GrowthFit, best_fits, climb
from crabstock.companions.size_samples import ALL, SizeSamples
from crabstock.config.companions import MOST_COHORTS, SeasonalGrowth
from crabstock.errors import listed
from crabstock.findings import Finding, Kind
from crabstock.intervals import TAIL
from crabstock.seeds import random_stream

CURVE = ("asymptotic_size_mm", "rate_per_year", "season_cos", "season_sin")
BOOTSTRAP_TOLERANCE = 1e-3
"""A likelihood this near its peak is a small part of a standard error away."""
RIVAL_GAP = 2.0
"""The data cannot choose between fits whose log likelihoods are this close."""
SWAPPED_SHARE = 0.7
MORE_COHORTS = 3
NOTABLE_SHIFT = 0.05


@dataclass(frozen=True)
class Group:
    """All animals, or one sex."""

    name: str
    samples: SizeSamples
    cohorts: Cohorts
    fit: GrowthFit
    rivals: list[GrowthFit]
    """The fits from other starts."""

    def estimates(self, free: np.ndarray) -> dict[str, float]:
        curve = self.cohorts.curve(free)
        firsts = zip(self.cohorts.seasons, self.cohorts.first_sizes_mm(free), strict=True)
        return {
            **dict(zip(CURVE, curve, strict=True)),
            "asymptotic_sd_mm": float(np.sqrt(self.cohorts.variance(free, np.array(curve[0])))),
            **{f"first_size_mm_{season}": size for season, size in firsts},
        }


def fit_groups(samples: Mapping[str, SizeSamples], settings: SeasonalGrowth) -> list[Group]:
    groups, peak = [], None
    for name, own in samples.items():
        cohorts = Cohorts(own, settings, peak)
        best, *rivals = best_fits(cohorts, own)
        groups.append(Group(name, own, cohorts, best, rivals))
        if name == ALL and settings.tie_peak:
            peak = _peak(groups[0], groups[0].fit.free)
    return groups


def _peak(group: Group, free: np.ndarray) -> float:
    *_, cosine, sine = group.cohorts.curve(free)
    return float(np.arctan2(sine, cosine) / (2 * np.pi) % 1)


def curve_table(groups: list[Group]) -> pd.DataFrame:
    """The model-ready table: each group's growth curve."""
    rows = [(group.name, *group.cohorts.curve(group.fit.free)) for group in groups]
    return pd.DataFrame(rows, columns=["sex", *CURVE])


def interval_table(groups: list[Group], settings: SeasonalGrowth, seed: int) -> pd.DataFrame:
    """Each estimate with its 95% bootstrap interval. A tied peak is taken as known."""
    tables = []
    for group in groups:
        rng, fit = random_stream(seed, "growth bootstrap", group.name), group.fit
        # A cohort that has all but vanished could not otherwise return in a resample.
        shares = 0.99 * fit.shares + 0.01 / settings.cohorts
        resamples = (group.samples.resampled(rng) for _ in range(settings.bootstraps))
        refits = (
            climb(group.cohorts, resample, fit.free, shares, tolerance=BOOTSTRAP_TOLERANCE)
            for resample in resamples
        )
        draws = pd.DataFrame(group.estimates(refit.free) for refit in refits)
        table = {
            "sex": group.name,
            "estimate": pd.Series(group.estimates(fit.free)),
            "lower": draws.quantile(TAIL),
            "upper": draws.quantile(1 - TAIL),
        }
        tables.append(pd.DataFrame(table).rename_axis("parameter").reset_index())
    return pd.concat(tables, ignore_index=True)


def cohort_table(groups: list[Group]) -> pd.DataFrame:
    """Each cohort of each sample. Cohort 0 is the youngest."""
    tables = []
    for group in groups:
        mean, variance = group.cohorts.moments(group.fit.free)
        ages = pd.DataFrame({"cohort": range(mean.shape[1])})
        cells = group.samples.months[["year", "month"]].merge(ages, how="cross")
        values = {"mean_mm": mean, "sd_mm": np.sqrt(variance), "share": group.fit.shares}
        tables.append(cells.assign(sex=group.name, **{k: v.ravel() for k, v in values.items()}))
    return pd.concat(tables, ignore_index=True)


def size_table(samples: SizeSamples) -> pd.DataFrame:
    months = samples.months.loc[samples.sample, ["year", "month"]]
    return months.assign(size_mm=samples.size_mm, count=samples.count)


def headlines(groups: list[Group], intervals: pd.DataFrame, measured: float) -> dict[str, Any]:
    """The estimates for all animals, with each sex's under `sexes`."""

    def of(group: Group) -> dict[str, Any]:
        own = intervals[intervals["sex"] == group.name].set_index("parameter").loc[list(CURVE)]
        return {
            **own["estimate"].to_dict(),
            "intervals": own[["lower", "upper"]].to_dict("index"),
            "log_likelihood": group.fit.trace[-1],
            "converged": group.fit.converged,
            "animals": group.samples.count.sum(),
            "samples": len(group.samples.months),
        }

    return {
        **of(groups[0]),
        "animals_left_out": measured - groups[0].samples.count.sum(),
        "sexes": {group.name: of(group) for group in groups[1:]},
        "problems": [problem for group in groups for problem in _problems(group, intervals)],
    }


def _problems(group: Group, intervals: pd.DataFrame) -> Iterator[Finding]:
    subject = "The growth fit" + ("" if group.name == ALL else f" for {group.name}s")
    cohorts, free = group.cohorts, group.fit.free
    if not group.fit.converged:
        yield Finding(Kind.GROWTH_FIT, f"{subject} did not converge.", "not_converged")
    on_bound = (free <= cohorts.lower) | (free >= cohorts.upper)
    if names := [name for name, held in zip(("L∞", "k"), on_bound, strict=False) if held]:
        yield Finding(
            Kind.GROWTH_FIT,
            f"{subject} has {listed(names)} on a bound, so the samples do not determine growth.",
            "on_bound",
        )
    sizes = np.bincount(group.samples.sample, group.samples.count)
    for age in np.flatnonzero(sizes @ group.fit.shares < 1):
        yield (
            Finding(
                Kind.GROWTH_FIT,
                f"{subject} leaves cohort {age + 1} of {cohorts.settings.cohorts} empty. "
                "Try fewer cohorts.",
                "empty_cohort",
            )
        )
    own = intervals[intervals["sex"] == group.name].set_index("parameter")
    for key, name, ratio in (("asymptotic_size_mm", "L∞", 1.5), ("rate_per_year", "k", 3.0)):
        lower, upper = own.loc[key, ["lower", "upper"]]
        if upper > ratio * lower:
            yield Finding(
                Kind.GROWTH_FIT,
                f"{subject} determines {name} poorly (95% interval {lower:.3g} to {upper:.3g}).",
                "wide_interval",
            )
    for rival in group.rivals:
        # Resamples start from the best fit, so the intervals can miss another peak.
        other = pd.Series(group.estimates(rival.free))[list(CURVE)]
        is_inside = other.between(own["lower"][other.index], own["upper"][other.index])
        if group.fit.trace[-1] - rival.trace[-1] < RIVAL_GAP and not is_inside.all():
            yield (
                Finding(
                    Kind.GROWTH_FIT,
                    f"{subject} has a rival outside its intervals that fits almost as well "
                    f"(L∞ = {other.iloc[0]:.3g} mm, k = {other.iloc[1]:.2g}).",
                    "rival",
                )
            )
            break
    yield from _swapped_cohorts(group, subject)
    yield from _too_few_cohorts(group, subject, own)


def _too_few_cohorts(group: Group, subject: str, intervals: pd.DataFrame) -> Iterator[Finding]:
    """Old animals that have no cohort of their own stretch the curve to reach them."""
    settings, samples = group.cohorts.settings, group.samples
    count = min(settings.cohorts + MORE_COHORTS, MOST_COHORTS)
    if count == settings.cohorts:
        return
    more = Cohorts(samples, settings.model_copy(update={"cohorts": count}), group.cohorts.peak)
    fit = best_fits(more, samples)[0]
    other = pd.Series(more.curve(fit.free)[:2], list(CURVE[:2]))
    own = intervals.loc[other.index]
    has_moved = ~other.between(own["lower"], own["upper"]) & (
        (other / own["estimate"] - 1).abs() > NOTABLE_SHIFT
    )
    gain = fit.trace[-1] - group.fit.trace[-1]
    # Akaike's criterion: each added share must earn one unit of log likelihood.
    if gain > (count - settings.cohorts) * len(samples.months) and has_moved.any():
        yield Finding(
            Kind.COHORTS,
            f"{subject} is much better with {count} cohorts than with {settings.cohorts}, by "
            f"{gain:,.0f} in log likelihood, and then gives L∞ = {other.iloc[0]:,.3g} mm and k = "
            f"{other.iloc[1]:.2g}. Raise seasonal_growth.cohorts.",
            group.name,
        )


def _swapped_cohorts(group: Group, subject: str) -> Iterator[Finding]:
    """Free proportions let the fit pass a mode from cohort to cohort, and understate growth."""
    months = group.samples.months.assign(share=group.fit.shares[:, 0])
    months["before"] = months.groupby("season")["share"].shift()
    for row in months[months["before"] - months["share"] > SWAPPED_SHARE].head(1).itertuples():
        yield (
            Finding(
                Kind.GROWTH_FIT,
                f"{subject} has the youngest cohort falling from {row.before:.0%} of one sample to "
                f"{row.share:.0%} of the next ({row.year}-{row.month:02d}). It may have taken "
                "those animals for an older cohort, which would understate growth.",
                "swapped_cohorts",
            )
        )
