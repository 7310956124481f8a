"""What a fitted series lacks, and whether a cube-root model's means can be trusted.

μ³ + 3μσ² is the mean only if residuals are symmetric, with a variance that does not change over
time. Empty days break both. So the fitted means are set against the catches themselves.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.config.logbook import CatchRates
from crabstock.config.stock import Years
from crabstock.errors import listed
from crabstock.findings import Finding, Kind
from crabstock.preparation.catch_rates.boat_variances import LEAST_SHARE
from crabstock.preparation.catch_rates.cube_root import CubeRootFit
from crabstock.preparation.catch_rates.series import region_weights
from crabstock.preparation.catch_rates.standardise import Standardised
from crabstock.preparation.periods import clearest_gap

NOTABLE_DRIFT = 0.05
NOTABLE_ZEROS = 0.03
NOTABLE_WEIGHT = 0.1
TRY_LOG = "Compare the index and residuals with those from catch_rates.scale set to log."


def series_doubts(
    result: Standardised, frame: pd.DataFrame, years: Years, settings: CatchRates, whose: str
) -> Iterator[Finding]:
    """`frame` holds the records that were fitted. Years before its first are no part of it."""
    monthly, is_root = result.monthly, isinstance(result.fit, CubeRootFit)
    months = frame.groupby(["year", "month"]).size()
    months = months.index[months >= settings.min_boat_days]
    lost = months.difference(pd.MultiIndex.from_frame(monthly[["fishing_year", "month"]]))
    thin = set(range(frame["year"].min(), years.last + 1)) - set(months.get_level_values(0))
    weights, fished = region_weights(frame, settings), pd.crosstab(frame["year"], frame["region"])
    absent = fished[weights.index] == 0
    for when, kind, subject, fault in (
        (
            set(absent.index[absent @ weights > NOTABLE_WEIGHT]) - thin,
            Kind.FILLED,
            "regions",
            f"{listed(absent.columns[absent.any()])} went unfished, and is taken to follow the "
            "other regions. If boats left because the stock fell there, the index hides that fall.",
        ),
        (
            thin,
            Kind.LEFT_OUT,
            "catch_rates",
            f"no month has {settings.min_boat_days} usable records, so there is no rate. Lower "
            "catch_rates.min_boat_days, or see the `dropped_rows` target.",
        ),
        (
            set(lost.get_level_values(0)),
            *((Kind.CUBE_ROOT, "lost_months") if is_root else (Kind.CONFOUNDED, "months")),
            f"{len(lost)} months with a catch have no rate, since the model cannot predict them. "
            + (TRY_LOG if is_root else "Remove the added term that changes only with the time."),
        ),
        (
            set(empty := monthly.loc[monthly["value"] == 0, "fishing_year"]),
            Kind.ZERO_CATCHES,
            "empty_months",
            f"every day of {len(empty)} months was empty. The annual rates count them, but a "
            "length model fits logs and does not see them, so it may miss the fall.",
        ),
    ):
        if when:
            labels = listed([years.label(year) for year in sorted(when)])
            yield Finding(kind, f"For {whose} in {labels}, {fault}", subject)
    if isinstance(result.fit, CubeRootFit):
        for subject, fault in _cube_root_faults(result.fit, frame, years):
            yield Finding(Kind.CUBE_ROOT, f"For {whose}, {fault}", subject)


def _cube_root_faults(
    fit: CubeRootFit, frame: pd.DataFrame, years: Years
) -> Iterator[tuple[str, str]]:
    fitted = fit.mean_catch(fit.fitted, fit.extra_variances)
    # The part of a catch that is linear in its residual has a mean of zero, and adds only noise.
    linear = 3 * (fit.fitted**2 + fit.record_variances) * fit.residuals
    observed = frame["response"].to_numpy() ** 3 - linear
    parts = {"fitted": fitted, "observed": observed, "noise": (observed - fitted) ** 2}
    sums = pd.DataFrame(parts).groupby(frame["year"].to_numpy()).sum()
    sums = sums.query("observed > 0 and fitted > 0")
    sums = sums.assign(log=np.log(sums.fitted / sums.observed), weight=sums.observed)
    if split := clearest_gap(
        sums.assign(error=np.sqrt(sums.noise) / sums.observed), "log", NOTABLE_DRIFT, years
    ):
        (first, second), (before, after) = np.exp(split.means(sums, "log")), split.words
        yield "drift", (
            f"the cube-root model's mean catch is {first:.0%} of that observed {before}, and "
            f"{second:.0%} {after}. The index's trend is wrong by about that gap. Empty days, or a "
            f"spread that follows the stock, can cause it. {TRY_LOG}"
        )  # fmt: skip
    if (empty := (frame["target_kg"] == 0).mean()) > NOTABLE_ZEROS:
        yield "empty_days", (
            f"{empty:.0%} of the records are empty. The cube-root model's mean is then only "
            f"approximate, and can understate a fall. {TRY_LOG}"
        )  # fmt: skip
    if fit.boats.floored:
        yield "steady_boats", (
            f"the catches of {fit.boats.floored} of the boats hardly vary, so their variance is "
            f"held at {LEAST_SHARE:.0%} of the fleet's. They still weigh most in the index. Look "
            "in the logbook for boats that repeat one catch, or have only empty days."
        )  # fmt: skip
