"""Recruitment in the years ahead, as the log of a multiple of the curve: (stocks, years)."""

import numpy as np
from scipy.special import ndtr

from crabstock.config.advice import Projections
from crabstock.population.history import History


def future_deviations(history: History, normals: np.ndarray, centring: str) -> np.ndarray:
    """`normals` is (2, stocks, years): for the deviations, and for any covariate. Each goes on
    from its last value as an autoregression, with the spread that it had in the past."""
    if centring == "deterministic":
        return expected_deviations(history, normals.shape[2])
    sd, recruitment = history.stocks.recruitment_sd[:, None], history.stocks.model.recruitment
    past, power = recruitment.covariate, history.covariate_power[:, None]
    rho = past[1:] @ past[:-1] / (past @ past) if past.any() else 0.0
    first = _first_unknown(history)
    own = _carried_on(_last_free(history), history.autocorrelation, sd * normals[0], first)
    known = recruitment.next_covariate
    shocks, last = past.std() * normals[1], np.full(len(sd), past[-1])
    if np.isfinite(known):
        covariate = _carried_on(0 * last + known, rho, shocks, first + 1)
    else:
        covariate = _carried_on(last, rho, shocks, first)
    deviations = own + power * covariate
    if centring == "mean":
        deviations -= (sd**2 + (power * past.std()) ** 2) / 2
    if np.isfinite(known) and first < normals.shape[2]:
        deviations[:, first] = own[:, first] - (centring == "mean") * sd[:, 0] ** 2 / 2
        deviations[:, first] += _known_effect(history)
    return deviations


def like_the_years(
    history: History, normals: np.ndarray, centring: str, settings: Projections
) -> np.ndarray:
    """As `future_deviations`, unless the settings choose some past years. A stock-recruit curve
    still holds, so with one it is their deviations that return."""
    usual = future_deviations(history, normals, centring)
    if not settings.recruitment_years:
        return usual
    model, (first, last) = history.stocks.model, settings.recruitment_years
    past = history.deviation
    if model.config.population.recruitment == "independent":
        past = np.log(history.recruits / history.stocks.unfished_recruits[:, None])
    past = past[:, first - model.years.first : last - model.years.first + 1]
    mean = np.log(np.exp(past).mean(axis=1, keepdims=True))
    if not settings.resample:
        return usual + mean
    if centring == "deterministic":
        return 0 * usual + mean
    drawn = np.minimum(ndtr(normals[0]) * past.shape[1], past.shape[1] - 1).astype(int)
    return np.take_along_axis(past, drawn, axis=1)


def expected_deviations(history: History, years: int) -> np.ndarray:
    """Zero, but for what the last deviation and a covariate that is already known foretell."""
    first, sd = _first_unknown(history), history.stocks.recruitment_sd[:, None]
    carried = history.autocorrelation[:, None] ** np.maximum(np.arange(years) + 1 - first, 1)
    deviations = carried * _last_free(history)[:, None] - (carried * sd) ** 2 / 2
    deviations[:, first : first + 1] += _known_effect(history)[:, None]
    return deviations


def _first_unknown(history: History) -> int:
    """A last survey may have seen the first year's recruits."""
    config = history.stocks.model.config
    return config.recruited_years[-1] - config.years.last


def _last_free(history: History) -> np.ndarray:
    """The last deviation without its bias correction."""
    return history.last_deviation + history.stocks.recruitment_sd**2 / 2


def _known_effect(history: History) -> np.ndarray:
    model, power = history.stocks.model, history.covariate_power
    if not np.isfinite(known := model.recruitment.next_covariate):
        return np.zeros_like(power)
    if model.config.population.deviations == "sum_to_zero":
        return power * known
    return power * known - np.log(np.exp(np.outer(power, model.recruitment.covariate)).mean(axis=1))


def _carried_on(
    last: np.ndarray, rho: np.ndarray | float, shocks: np.ndarray, first: int
) -> np.ndarray:
    """`shocks` have the series' own SD. Years before the `first` are left at zero."""
    series = np.zeros_like(shocks)
    for year in range(first, shocks.shape[1]):
        last = series[:, year] = rho * last + np.sqrt(1 - rho**2) * shocks[:, year]
    return series
