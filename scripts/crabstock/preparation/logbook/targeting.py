"""Which pot days were aimed at the assessed species.

A day's target share is p = target kg / (target kg + weight × other kg).

EM runs on bins of logit p that are 0.02 wide, from a fixed spread of starts, and no standard
deviation may fall below 0.1. The AIC uses the unbinned values. The bootstrap feeds only the report:
`cutoff: estimated` takes the fit to the whole sample.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from crabstock.config.logbook import Logbook, Targeting
from crabstock.errors import InputError
from crabstock.intervals import ENDS
from crabstock.preparation.logbook.audit import Audit
from crabstock.preparation.logbook.boats import boats_behind
from crabstock.preparation.logbook.mixture import (
    Mixture,
    bootstrap_mixture,
    fit_mixture,
    top_boundary,
)

MIN_MIXED_DAYS = 50
HISTOGRAM_WIDTH = 0.25


def is_aimed(days: pd.DataFrame, cutoff: float, other_weight: float) -> pd.Series:
    """An empty day counts as aimed at the assessed species."""
    share = days["target_kg"] / (days["target_kg"] + other_weight * days["other_kg"])
    # Rounding keeps a share that is exactly at the cut-off from falling on either side.
    return (share.round(12) > cutoff) | share.isna()


def target_records(
    days: pd.DataFrame, cutoff: float, other_weight: float, settings: Logbook, audit: Audit
) -> pd.DataFrame:
    """The days with a target share over the cut-off, of fishers who had enough of them."""
    aimed = is_aimed(days, cutoff, other_weight)
    days = audit.drop(days, ~aimed, "not aimed at the assessed species", "unwanted")
    by_fisher = days.groupby("fisher")["fishing_year"]
    few_years = by_fisher.transform("nunique") < settings.min_fisher_years
    few_days = by_fisher.transform("size") < settings.min_fisher_days
    days = audit.drop(days, few_years, f"fisher seen in under {settings.min_fisher_years} years")
    rule = f"fisher seen on under {settings.min_fisher_days} days"
    return audit.drop(days, few_days.loc[days.index], rule)


def mixed_logits(days: pd.DataFrame, other_weight: float) -> pd.Series:
    """logit p on the days with both species."""
    mixed = days[(days["target_kg"] > 0) & (days["other_kg"] > 0)]
    return np.log(mixed["target_kg"] / (other_weight * mixed["other_kg"]))


def estimated_cutoff(days: pd.DataFrame, other_weight: float) -> float:
    """The three-component mixture's cut-off, for a config that asks for it."""
    logits = mixed_logits(days, other_weight).to_numpy()
    mixture = fit_mixture(logits, 3) if len(logits) >= MIN_MIXED_DAYS else None
    if problem := _why_no_cutoff(mixture, len(logits)):
        raise InputError(f"Config: targeting.cutoff is `estimated`. {problem} Give a number.")
    assert mixture is not None
    return float(_cutoffs(mixture.as_batch)[0])


def describe_mixtures(
    logits: np.ndarray, bootstraps: int, rng: np.random.Generator
) -> dict[str, Any]:
    """The two- and three-component fits, the cut-off and its 95% bootstrap interval."""
    fits = {k: fit_mixture(logits, k) for k in (2, 3) if len(logits) >= MIN_MIXED_DAYS}
    problem = _why_no_cutoff(fits.get(3), len(logits))
    summary: dict[str, Any] = {
        "mixed_days": len(logits),
        "mixtures": [{**vars(fit), "components": k, "aic": fit.aic} for k, fit in fits.items()],
        "problem": problem,
        "cutoff": None if problem else _cutoffs(fits[3].as_batch)[0],
        "lower": None,
        "upper": None,
        "bootstraps": 0,
        "bootstraps_without_cutoff": 0,
    }
    if problem or not bootstraps:
        return summary
    refits, converged = bootstrap_mixture(logits, fits[3], bootstraps, rng)
    cutoffs = _cutoffs(refits[converged])
    cutoffs = cutoffs[np.isfinite(cutoffs)]
    if len(cutoffs):
        summary["lower"], summary["upper"] = np.quantile(cutoffs, ENDS)
    return summary | {
        "bootstraps": bootstraps,
        "bootstraps_without_cutoff": bootstraps - len(cutoffs),
    }


def _cutoffs(mixtures: np.ndarray) -> np.ndarray:
    return expit(top_boundary(mixtures))


def _why_no_cutoff(mixture: Mixture | None, mixed_days: int) -> str | None:
    if mixture is None:
        return (
            f"There is no cut-off, since a mixture needs {MIN_MIXED_DAYS} days with both species "
            f"and the logbook has {mixed_days}."
        )
    if not mixture.converged:
        return "There is no cut-off, since the three-component mixture did not converge."
    if np.isnan(top_boundary(mixture.as_batch)[0]):
        return (
            "There is no cut-off, since the mixture's top two components are nowhere equally "
            "probable between their means."
        )
    return None


def share_histogram(days: pd.DataFrame, logits: pd.Series) -> pd.DataFrame:
    """The days and boats in each bin of logit p."""
    start = (logits // HISTOGRAM_WIDTH * HISTOGRAM_WIDTH).rename("logit_from")
    bins = (
        days.loc[logits.index]
        .groupby(start)["boat"]
        .agg(days="size", boats="nunique")
        .reset_index()
    )
    bins.insert(1, "logit_to", bins["logit_from"] + HISTOGRAM_WIDTH)
    return bins


def nominal_rates_by_cutoff(
    days: pd.DataFrame, targeting: Targeting, settings: Logbook
) -> pd.DataFrame:
    """Each year's mean catch a day, from the records that each cut-off would leave."""
    rates, weight = {}, targeting.other_species_weight
    for cutoff in sorted(set(targeting.compared_cutoffs)):
        records = target_records(days, cutoff, weight, settings, Audit(settings))
        means = records.groupby("fishing_year")["target_kg"].agg(nominal="mean", boat_days="size")
        rates[cutoff] = means.join(boats_behind(records, ["fishing_year"], "target_kg"))
    return pd.concat(rates, names=["cutoff"]).reset_index()
