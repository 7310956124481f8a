"""Which terms of the catch-rate model move the annual series, and when."""

import numpy as np
import pandas as pd

from crabstock.config.logbook import CatchRates
from crabstock.config.stock import Years
from crabstock.preparation.catch_rates.model import VESSEL, fixed_terms, random_terms
from crabstock.preparation.catch_rates.reml import RemlFit, TooLittleDataError, fit_reml
from crabstock.preparation.catch_rates.series import predict_series

POT_OFFSET = "pot offset"


def steps(frame: pd.DataFrame, years: Years, settings: CatchRates) -> tuple[pd.DataFrame, RemlFit]:
    """The annual series as each term joins the model, over its geometric mean, and the last fit."""
    frame = frame.assign(log_catch=np.log(frame["target_kg"]), one_level=0)
    time, *others = fixed_terms(settings)
    fixed, response = [time], "log_catch"
    random: list[str] = []
    additions = [
        time,
        *([POT_OFFSET] if _offset(frame).any() else []),
        *random_terms(settings),
        *others,
    ]
    series = []
    for term in additions:
        if term == POT_OFFSET:
            response = "response"
        elif term != time:
            (fixed if term in others else random).append(term)
        # The solver needs a random term. One with a single level has no variance and no effect.
        fit = fit_reml(frame, response, fixed, random or ["one_level"])
        try:
            annual = predict_series(fit, frame, years, settings)[1]
        except TooLittleDataError:
            continue
        relative = annual["value"] / np.exp(np.log(annual["value"]).mean())
        series.append(annual[["fishing_year", "boats"]].assign(step=_name(term), value=relative))
    return pd.concat(series)[["step", "fishing_year", "value", "boats"]], fit


def influence(fit: RemlFit, frame: pd.DataFrame) -> pd.DataFrame:
    """How much each term raised a year's nominal catch rate: exp of its mean effect on that
    year's records, less its mean effect on all records."""
    design, effects = fit.design.rows(frame)[0], {}
    if (offset := _offset(frame)).any():
        effects[POT_OFFSET] = offset
    for name, levels in fit.random_effects.items():
        effects[name] = levels.loc[frame[name]].to_numpy()
    for name, span in list(fit.design.spans.items())[2:]:  # after the intercept and year × month
        effects[name] = design[:, span] @ fit.coefficients[span]
    centred = pd.DataFrame(effects, index=frame.index).rename(columns=_name)
    by_year = np.exp((centred - centred.mean()).groupby(frame["fishing_year"]).mean())
    by_year["boats"] = frame.groupby("fishing_year")["boat"].nunique()
    return by_year.reset_index().melt(["fishing_year", "boats"], var_name="term")


def _offset(frame: pd.DataFrame) -> np.ndarray:
    return (np.log(frame["target_kg"]) - frame["response"]).to_numpy()


def _name(term: str) -> str:
    return "boat" if term == VESSEL else term.replace(":", " × ").replace("_", " ")
