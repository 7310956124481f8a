"""Which terms of the catch-rate model move the annual series, and when."""

import numpy as np
import pandas as pd

from crabstock.config.logbook import CatchRates
from crabstock.config.stock import Years
from crabstock.preparation.catch_rates.cube_root import CubeRootFit, fit_cube_root
from crabstock.preparation.catch_rates.model import (
    OFFSETS,
    VESSEL,
    fit_empty_days,
    fixed_terms,
    modelled,
    offsets_of,
    random_terms,
    response,
    term_name,
)
from crabstock.preparation.catch_rates.reml import RemlFit, TooLittleDataError, fit_reml
from crabstock.preparation.catch_rates.series import predict_series
from crabstock.preparation.logbook.boats import BEHIND, boats_behind

EMPTY_DAYS = "empty days"


def steps(frame: pd.DataFrame, years: Years, settings: CatchRates) -> tuple[pd.DataFrame, RemlFit]:
    """The annual series as each term joins the model, over its geometric mean, and the last fit."""
    every, frame = frame, modelled(frame).assign(one_level=0)
    time, *others = fixed_terms(frame, settings)
    fixed, presence = [time], None
    random: list[str] = []
    offsets: list[str] = []
    frame["so_far"] = response(frame, offsets, settings)
    fit_terms = fit_cube_root if settings.scale == "cube_root" else fit_reml
    empty_days = [EMPTY_DAYS] if len(frame) < len(every) else []
    series: list[pd.DataFrame] = []
    for term in (
        order := (time, *offsets_of(frame), *random_terms(settings), *others, *empty_days)
    ):
        if term in OFFSETS:
            offsets.append(term)
            if settings.scale == "cube_root":
                frame["so_far"] = response(frame, offsets, settings)
            else:
                frame["so_far"] -= frame[term]
        elif term == EMPTY_DAYS:
            presence = fit_empty_days(every, settings)
        elif term != time:
            (fixed if term in others else random).append(term)
        # The solver needs a random term. One with a single level has no variance and no effect.
        fit = fit_terms(frame, "so_far", fixed, random or ["one_level"])
        try:
            annual = predict_series(fit, every if presence else frame, years, settings, presence)[1]
        except TooLittleDataError:
            if term == order[-1] and not series:
                raise
            continue
        annual = annual[annual["value"] > 0]
        relative = annual["value"] / np.exp(np.log(annual["value"]).mean())
        series.append(annual[["fishing_year", *BEHIND]].assign(step=_name(term), value=relative))
    return pd.concat(series)[["step", "fishing_year", "value", *BEHIND]], fit


def influence(fit: RemlFit, frame: pd.DataFrame) -> pd.DataFrame:
    """How much each term raised a year's nominal catch rate: exp of its mean effect on that
    year's records, less its mean effect on all records. An effect on the cube root is turned
    into a multiple at the mean fitted value, and that of boats includes their variances."""
    frame = modelled(frame)
    design = fit.design.rows(frame)[0]
    effects = {name: frame[name].to_numpy() for name in offsets_of(frame)}
    for name, levels in fit.random_effects.items():
        effects[name] = levels.loc[frame[name]].to_numpy()
    for name, span in list(fit.design.spans.items())[2:]:  # after the intercept and year × month
        effects[name] = design[:, span] @ fit.coefficients[span]
    centred = pd.DataFrame(effects, index=frame.index).rename(columns=_name)
    shifts = (centred - centred.mean()).groupby(frame["fishing_year"]).mean()
    by_year = np.exp(shifts)
    if isinstance(fit, CubeRootFit):
        root = fit.fitted.mean()
        spread = pd.Series(fit.extra_variances, frame.index).groupby(frame["fishing_year"]).mean()
        for name in map(_name, effects.keys() - set(OFFSETS)):
            catch = fit.mean_catch(root + shifts[name], spread if name == _name(VESSEL) else 0.0)
            by_year[name] = np.where(catch > 0, catch, np.nan) / fit.mean_catch(root)
    by_year = by_year.join(boats_behind(frame, ["fishing_year"], "target_kg"))
    return by_year.reset_index().melt(["fishing_year", *BEHIND], var_name="term")


def _name(term: str) -> str:
    return term_name(term).replace(":", " × ").replace("_", " ")
