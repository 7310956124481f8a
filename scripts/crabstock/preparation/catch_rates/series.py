"""Monthly and annual catch rates predicted from a fitted model.

A calendar month that no year has is left out. A cell that was fished and gave nothing is zero, and
a month or year that was not fished has no row.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit, log_expit

from crabstock.config.logbook import CatchRates
from crabstock.config.stock import Years
from crabstock.intervals import Z_95
from crabstock.preparation.catch_rates.cube_root import CubeRootFit, boat_day_loadings
from crabstock.preparation.catch_rates.presence import PresenceFit
from crabstock.preparation.catch_rates.reml import RemlFit, TooLittleDataError
from crabstock.preparation.logbook.boats import boats_behind
from crabstock.preparation.logbook.rows import EFFORT
from crabstock.tables.names import fold

RATE_COLUMNS = ["value", "lower", "upper", "nominal", "cv", "boat_days", "boats"]
MONTHLY_COLUMNS = ["year", "month", "fishing_year", *RATE_COLUMNS, "top_boat_share"]
ANNUAL_COLUMNS = ["fishing_year", *RATE_COLUMNS, "months", "top_boat_share"]
NIL = {"value": 0.0, "lower": np.nan, "upper": np.nan, "cv": np.nan}


@dataclass(frozen=True)
class Estimates:
    """Logs of rates, or cells' cube roots, whose covariance is `loadings @ loadings.T`."""

    values: np.ndarray
    loadings: np.ndarray


def predict_series(
    fit: RemlFit,
    frame: pd.DataFrame,
    years: Years,
    settings: CatchRates,
    presence: PresenceFit | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Monthly and annual rates in kg a record or unit of effort, with 95% intervals and the nominal
    rates.

    `fit` may hold any of the model's terms, so a series can be had for each step in building it.
    """
    months = _effort(frame, ["year", "month"])
    months = months[months["boat_days"] >= settings.min_boat_days]
    if months.empty:
        raise TooLittleDataError(f"no month has {settings.min_boat_days} boat-days")
    weights = region_weights(frame, settings)
    rates, estimable, is_nil = _monthly_rates(fit, presence, frame, months, weights)
    empty = months[is_nil]
    months = months[estimable].reset_index(drop=True)

    year_codes, assessed = pd.factorize(months["year"], sort=True)
    month_codes, seasons = pd.factorize(months["month"], sort=True)
    equal = np.full(len(seasons), 1 / len(seasons))
    # A month of nothing but empty days has no log, and counts in its year as zero.
    shares = np.tile(equal, (len(assessed), 1))
    row, column = assessed.get_indexer(empty["year"]), seasons.get_indexer(empty["month"])
    is_placed = (row >= 0) & (column >= 0)
    shares[row[is_placed], column[is_placed]] = 0
    annual_rates = _intervals(_row_means(rates, year_codes, month_codes, shares, joins=True))
    annual_rates = annual_rates.assign(year=assessed, months=np.bincount(year_codes))

    # What was fished and gave nothing is zero. What was not fished has no row.
    empty, each_year = empty[empty["nominal"] == 0], _effort(frame, ["year"])
    is_barren = (each_year["nominal"] == 0) & each_year["year"].isin(empty["year"])
    annual = pd.concat(
        [annual_rates.merge(each_year), each_year[is_barren].assign(**NIL, months=0)]
    )
    monthly = pd.concat([pd.concat([_intervals(rates), months], axis=1), empty.assign(**NIL)])
    annual, monthly = (t.rename(columns={"year": "fishing_year"}) for t in (annual, monthly))
    step = (monthly["fishing_year"] - years.first) * 12 + years.position(monthly["month"])
    monthly["year"] = years.calendar(step)[0]
    return (
        monthly[MONTHLY_COLUMNS].sort_values(["year", "month"], ignore_index=True),
        annual[ANNUAL_COLUMNS].sort_values("fishing_year", ignore_index=True),
    )


def region_weights(frame: pd.DataFrame, settings: CatchRates) -> pd.Series:
    """The share of each region that has records and a weight above zero."""
    weights = frame.groupby("region").size().astype(float)
    if settings.region_weights and len(weights) > 1:
        given = {fold(name): weight for name, weight in settings.region_weights.items()}
        weights[:] = [given[fold(region)] for region in weights.index]
    if not weights.any():
        raise TooLittleDataError("catch_rates.region_weights is zero for every region fished")
    return weights[weights > 0] / weights.sum()


def _effort(frame: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    effort = frame[EFFORT] if EFFORT in frame else pd.Series(1.0, frame.index)
    totals = frame.groupby(by)["target_kg"].agg(nominal="sum", boat_days="size")
    totals = totals.join(boats_behind(frame, by, "target_kg"))
    totals["nominal"] /= effort.groupby([frame[name] for name in by]).sum()
    return totals.reset_index()


def _monthly_rates(
    fit: RemlFit,
    presence: PresenceFit | None,
    frame: pd.DataFrame,
    months: pd.DataFrame,
    weights: pd.Series,
) -> tuple[Estimates, np.ndarray, np.ndarray]:
    """The region-weighted rate of each month that has one, which those are, and which months count
    as zero."""
    if presence:  # A region that never gave a catch has no size of catch, and is zero throughout.
        weights = weights[frame.groupby("region")["target_kg"].max()[weights.index] > 0]
    cells = months[["year", "month"]].merge(pd.DataFrame({"region": weights.index}), how="cross")
    cells = cells.assign(**_standard_conditions(presence or fit, frame))
    contrasts, seen = fit.design.rows(cells)
    known = np.flatnonzero(seen & fit.estimable(contrasts))
    month, region = np.divmod(known, len(weights))
    if not len(known) or len(np.unique(region)) < len(weights):
        raise TooLittleDataError(
            "the terms are confounded, so that a region cannot be predicted at standard conditions"
        )
    is_nil = (months["nominal"] == 0).to_numpy()
    if isinstance(fit, CubeRootFit):
        return _from_cube_roots(fit, frame, contrasts[known], month, region, weights, is_nil)
    # The standard vessel has the mean random effects of all boat-days. Half the residual variance
    # turns a median catch into a mean.
    level = fit.residual_variance / 2 + _mean_effect(fit, frame)
    contrasts = contrasts[known]
    rates = Estimates(contrasts @ fit.coefficients + level, fit.loadings(contrasts))
    if presence:
        # The two parts are independent, so each has its own columns of loadings.
        contrasts = presence.design.rows(cells.iloc[known])[0]
        logit = contrasts @ presence.coefficients + _mean_effect(presence, frame)
        loadings = expit(-logit)[:, None] * presence.loadings(contrasts)
        rates = Estimates(rates.values + log_expit(logit), np.hstack([rates.loadings, loadings]))
    month_codes = np.unique(month, return_inverse=True)[1]
    estimable = np.isin(np.arange(len(months)), month)
    # A cell with no prediction is filled from the others, unless it was fished and gave nothing.
    most_kg = frame.groupby(["year", "month", "region"])["target_kg"].max()
    is_zero = most_kg.reindex(pd.MultiIndex.from_frame(cells[most_kg.index.names])).to_numpy() == 0
    is_zero[known] = False
    shares = (weights.to_numpy() * ~is_zero.reshape(len(months), -1))[estimable]
    return _row_means(rates, month_codes, region, shares), estimable, is_nil


def _from_cube_roots(
    fit: CubeRootFit,
    frame: pd.DataFrame,
    contrasts: sparse.csr_array,
    month: np.ndarray,
    region: np.ndarray,
    weights: pd.Series,
    is_empty: np.ndarray,
) -> tuple[Estimates, np.ndarray, np.ndarray]:
    """As `_monthly_rates`, from the contrasts of the cells that can be predicted."""
    roots = contrasts @ fit.coefficients + _mean_effect(fit, frame)
    loadings = boat_day_loadings(fit, frame, fit.loadings(contrasts))
    # Near zero a log's error has no bound, and would reach every interval through the mean level.
    is_clear = roots > np.linalg.norm(loadings, axis=1)
    every = np.arange(len(is_empty))
    has_rate = np.isin(every, month[is_clear]) & ~is_empty
    if not has_rate.any():
        raise TooLittleDataError("no month's rate can be told from zero")
    used = has_rate[month]
    cells, codes = (
        Estimates(roots[used], loadings[used]),
        np.unique(month[used], return_inverse=True)[1],
    )
    rates = _row_means(cells, codes, region[used], weights.to_numpy(), fit.mean_and_slope)
    return rates, has_rate, is_empty | (np.isin(every, month) & ~has_rate)


def _mean_effect(fit: RemlFit | PresenceFit, frame: pd.DataFrame) -> float:
    """A boat that never had a catch has no effect on its size."""
    of_records = (
        effects.reindex(np.asarray(frame[name]), fill_value=0.0)
        for name, effects in fit.random_effects.items()
    )
    return float(sum(effects.mean() for effects in of_records))


def _standard_conditions(fit: RemlFit | PresenceFit, frame: pd.DataFrame) -> dict[str, object]:
    """Each covariate at its mean, the moon's included, and each gear factor at its commonest."""
    conditions: dict[str, object] = {}
    for term in fit.design.terms:
        conditions |= {name: frame[name].mean() for name in term.covariates}
        gear = (name for name in term.levels if name not in ("year", "month", "region"))
        conditions |= {name: frame[name].mode().iloc[0] for name in gear}
    return conditions


def _from_logs(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return (rates := np.exp(values)), rates


def _row_means(
    cells: Estimates,
    row: np.ndarray,
    column: np.ndarray,
    weights: np.ndarray,
    rate_and_slope: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]] = _from_logs,
    joins: bool = False,
) -> Estimates:
    """The weighted arithmetic mean of each row of a table of rates, by the delta method.

    A missing cell takes its row's level plus its column's usual difference, and adds the scatter
    of the known cells about that pattern to the row's variance. The means are logs, whatever
    the scale from which `rate_and_slope` brings the cells. With `joins`, columns that no row links
    are taken to be alike.
    """
    rows, columns = row.max() + 1, weights.shape[-1]
    missing = np.ones((rows, columns), dtype=bool)
    missing[row, column] = False
    table = np.zeros((rows, columns))
    table[row, column] = cells.values
    if missing.any():
        filler, scatter = _additive_filler(cells.values, row, column, missing, joins)
        table[missing] = filler @ cells.values

    rate, slope = rate_and_slope(table)
    parts = rate * weights
    shares = slope * weights / parts.sum(axis=1, keepdims=True)
    slopes = sparse.csr_array((shares[row, column], (row, np.arange(len(row)))))
    loadings = slopes @ cells.loadings
    if missing.any():
        gaps = (np.nonzero(missing)[0], np.arange(missing.sum()))
        gap_slopes = sparse.csr_array((shares[missing], gaps), shape=(rows, missing.sum()))
        loadings += (gap_slopes @ filler) @ cells.loadings
        loadings = np.hstack([loadings, scatter * gap_slopes.toarray()])
    return Estimates(np.log(parts.sum(axis=1)), loadings)


def _additive_filler(
    values: np.ndarray, row: np.ndarray, column: np.ndarray, missing: np.ndarray, joins: bool
) -> tuple[np.ndarray, float]:
    """The matrix that predicts missing cells from a row + column fit, and its residual SD."""
    unit = np.eye(sum(missing.shape))
    design = unit[row] + unit[len(missing) + column]
    gram = design.T @ design
    rank = np.linalg.matrix_rank(gram, hermitian=True)
    if rank < len(unit) - 1:
        if not joins:
            raise TooLittleDataError("some regions are never fished alongside the rest")
        gram[len(missing) :, len(missing) :] += 1e-6 * np.eye(missing.shape[1])
    to_effects = np.linalg.pinv(gram, rtol=1e-10, hermitian=True) @ design.T
    residuals = values - design @ (to_effects @ values)
    gap_row, gap_column = np.nonzero(missing)
    filler = to_effects[gap_row] + to_effects[len(missing) + gap_column]
    return filler, float(np.sqrt(residuals @ residuals / max(len(values) - rank, 1)))


def _intervals(rates: Estimates) -> pd.DataFrame:
    """Intervals relative to the series' mean level, since catchability absorbs a shared error."""
    error = np.linalg.norm(rates.loadings - rates.loadings.mean(axis=0), axis=1)
    return pd.DataFrame(
        {
            "value": np.exp(rates.values),
            "lower": np.exp(rates.values - Z_95 * error),
            "upper": np.exp(rates.values + Z_95 * error),
            "cv": np.sqrt(np.expm1(error**2)),
        }
    )
