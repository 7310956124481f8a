"""Whether the cube-root model's means can be trusted.

μ³ + 3μσ² is the mean only if residuals are symmetric, with a variance that does not change over
time. Empty days break both. So the fitted means are set against the catches themselves.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.config.logbook import CatchRates
from crabstock.config.stock import Years
from crabstock.findings import Finding, Kind
from crabstock.preparation.catch_rates.boat_variances import LEAST_SHARE
from crabstock.preparation.catch_rates.cube_root import CubeRootFit
from crabstock.preparation.catch_rates.standardise import Standardised
from crabstock.preparation.logbook.effort_doubts import NOTABLE_ZEROS

NOTABLE_DRIFT = 0.05
"""In the log of the ratio of two periods' rates."""
LEAST_SCORE = 3.0


def cube_root_doubts(
    result: Standardised, frame: pd.DataFrame, years: Years, settings: CatchRates, whose: str
) -> Iterator[Finding]:
    """`frame` holds the records that were fitted. There are no doubts about a log model."""
    fit = result.fit
    if not isinstance(fit, CubeRootFit):
        return
    if drift := _worst_drift(fit, frame, years):
        yield Finding(
            Kind.CUBE_ROOT,
            f"For {whose}, the cube-root model's mean catch is {drift}. The index's trend is wrong "
            "by about that gap. Empty days, or a spread that follows the stock, can cause it. "
            "Compare the index and residuals with those from catch_rates.scale set to log.",
            "drift",
        )
    if (empty := (frame["target_kg"] == 0).mean()) > NOTABLE_ZEROS:
        yield Finding(
            Kind.CUBE_ROOT,
            f"For {whose}, {empty:.0%} of the records are empty. The cube-root model's mean is "
            "then only approximate, and can understate a fall. Compare it with that from "
            "catch_rates.scale set to log.",
            "empty_days",
        )
    if fit.boats.floored:
        yield Finding(
            Kind.CUBE_ROOT,
            f"For {whose}, the catches of {fit.boats.floored} of the boats hardly vary, so their "
            f"variance is held at {LEAST_SHARE:.0%} of the fleet's. They still weigh most in the "
            "index. Look in the logbook for boats that repeat one catch, or have only empty days.",
            "steady_boats",
        )
    months = frame.groupby(["year", "month"])["target_kg"].agg(["size", "sum"])
    fished = ((months["size"] >= settings.min_boat_days) & (months["sum"] > 0)).sum()
    if lost := fished - len(result.monthly):
        yield Finding(
            Kind.CUBE_ROOT,
            f"For {whose}, {lost} of the months with a catch have no rate, since the cube-root "
            "model cannot predict it or tell it from zero. The monthly index may then miss the "
            "worst months. Set catch_rates.scale to log.",
            "lost_months",
        )


def _worst_drift(fit: CubeRootFit, frame: pd.DataFrame, years: Years) -> str:
    """Words for the surest gap between periods in fitted over observed catch, if it is notable."""
    fitted = fit.mean_catch(fit.fitted, fit.extra_variances)
    # The part of a catch that is linear in its residual has a mean of zero, and adds only noise.
    linear = 3 * (fit.fitted**2 + fit.record_variances) * fit.residuals
    observed = frame["response"].to_numpy() ** 3 - linear
    parts = pd.DataFrame(
        {"fitted": fitted, "observed": observed, "noise": (observed - fitted) ** 2}
    )
    totals = parts.groupby(frame["year"].to_numpy()).sum().query("observed > 0 and fitted > 0")
    best, words = LEAST_SCORE, ""
    for one, other, names in _periods([years.label(year) for year in totals.index]):
        pair = pd.DataFrame([totals[one].sum(), totals[other].sum()])
        first, second = pair["fitted"] / pair["observed"]
        gap = abs(np.log(first / second))
        error = np.sqrt((pair["noise"] / pair["observed"] ** 2).sum())
        if gap > NOTABLE_DRIFT and gap > best * error:
            best = gap / error
            words = f"{first:.0%} of that observed {names[0]}, and {second:.0%} {names[1]}"
    return words


def _periods(labels: list[str]) -> Iterator[tuple[np.ndarray, np.ndarray, tuple[str, str]]]:
    """Each year against the rest, and the first few years against as many of the last."""
    place = np.arange(len(labels))
    for i, label in enumerate(labels if len(labels) > 1 else []):
        yield place == i, place != i, (f"in {label}", "in the other years")
    for count in range(1, len(labels) // 2 + 1):
        names = f"up to {labels[count - 1]}", f"from {labels[-count]}"
        yield place < count, place >= len(labels) - count, names
