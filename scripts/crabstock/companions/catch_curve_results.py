"""Survival with its intervals, and the quota that follows."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from crabstock.companions.age_samples import AgeSamples
from crabstock.companions.catch_curve import SurvivalFit, fit_survival, resampled
from crabstock.config.companions import CatchCurve, QuotaRule
from crabstock.findings import Finding, Kind
from crabstock.intervals import ENDS, TAIL
from crabstock.seeds import random_stream

RECENT_YEARS = 2
BATCH = 50
BOOTSTRAP_TOLERANCE = 1e-4
UNBOUNDED = 1e3
"""A survival above this comes from a resample in which the younger cohort is empty."""


def next_quota_t(rule: QuotaRule, survival: float) -> float:
    change = (survival / rule.target_survival) ** (1 / rule.damping)
    return float(min(rule.current_t * change, rule.maximum_t))


def batch_sizes(settings: CatchCurve) -> list[int]:
    return [min(BATCH, left) for left in range(settings.bootstraps, 0, -BATCH)]


def analyse(
    samples: AgeSamples, settings: CatchCurve, seed: int
) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    """Model 3."""
    fit, rng = fit_survival(samples, samples.counts[None]), random_stream(seed, "catch curve")
    refits = [
        fit_survival(samples, resampled(samples, rng, size), tolerance=BOOTSTRAP_TOLERANCE)
        for size in batch_sizes(settings)
    ]
    years, animals = samples.survival_years, samples.cohort_counts[:-1]
    if samples.is_single:
        years, animals = samples.years, samples.cohort_counts.sum(keepdims=True)
    survival, summary = survival_results(samples, years, animals, fit, refits, settings)
    cells = pd.MultiIndex.from_product([samples.years, samples.ages], names=["year", "age"])
    ages = cells.to_frame(index=False).assign(
        observed=samples.counts.sum(axis=1).ravel(), fitted=fit.fitted.ravel()
    )
    return {"survival": survival, "ages": ages}, summary


def survival_results(
    samples: AgeSamples,
    years: np.ndarray,
    animals: np.ndarray,
    fit: SurvivalFit,
    refits: Sequence[SurvivalFit],
    settings: CatchCurve,
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The table and summary of any model, given each survival's year and its aged animals."""
    draws = np.concatenate([refit.survival for refit in refits])
    lower, upper = np.quantile(draws, ENDS, axis=0)
    survival = pd.DataFrame(
        {
            "year": years,
            "survival": fit.survival[0],
            "lower": lower,
            "upper": np.where(upper < UNBOUNDED, upper, np.nan),
            "animals": animals,
        }
    )
    survival = survival[survival["animals"] > 0]
    recent = survival.tail(RECENT_YEARS)
    mean = recent["survival"].mean()
    low, high = np.quantile(draws[:, recent.index].mean(axis=1), ENDS)
    summary = {
        "recent_survival": mean,
        "recent_years": recent["year"].tolist(),
        "next_quota_t": None,
        "intervals": {
            "recent_survival": {"lower": low, "upper": high if high < UNBOUNDED else None}
        },
        "converged": bool(fit.converged[0]),
        "animals": samples.counts.sum(),
        "animals_left_out": samples.too_old,
        "empty_oldest_cohorts": fit.survival.shape[1] - len(survival),
    }
    if rule := settings.quota:
        summary["next_quota_t"] = next_quota_t(rule, mean)
        limits = {"lower": next_quota_t(rule, low), "upper": next_quota_t(rule, high)}
        summary["intervals"]["next_quota_t"] = limits
    unsettled = np.mean(~np.concatenate([refit.converged for refit in refits]))
    summary["problems"] = list(_problems(summary, float(unsettled), settings.model))
    return survival, summary


def _problems(summary: dict[str, Any], unsettled: float, model: int) -> Iterator[Finding]:
    if not summary["converged"]:
        yield Finding(Kind.CATCH_CURVE, "The catch curve did not converge.", "not_converged")
    if unsettled > TAIL:
        yield (
            Finding(
                Kind.CATCH_CURVE,
                f"The catch curve did not converge in {unsettled:.0%} of resamples, so its "
                "intervals are unreliable.",
                "resamples",
            )
        )
    if summary["recent_survival"] > 1:
        cause = "error in the index" if model == 1 else "weak new cohorts"
        yield (
            Finding(
                Kind.CATCH_CURVE,
                f"The catch curve's recent survival is above 1, so it reflects {cause} or "
                "incomplete recruitment, and is no ground for a higher quota.",
                "survival_over_one",
            )
        )
    if summary["intervals"]["recent_survival"]["upper"] is None:
        yield Finding(
            Kind.CATCH_CURVE,
            "The newest cohorts have too few aged animals to bound recent survival.",
            "unbounded",
        )
