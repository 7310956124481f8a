"""The mixed model of daily catches: its variables, its terms and its summary."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from crabstock.config.logbook import CatchRates, term_variables
from crabstock.errors import InputError
from crabstock.preparation.catch_rates.cube_root import CubeRootFit, fit_cube_root
from crabstock.preparation.catch_rates.lunar import ADVANCE_DAYS, lunar_luminance
from crabstock.preparation.catch_rates.power_offset import power_offsets, power_problems
from crabstock.preparation.catch_rates.presence import PresenceFit, fit_presence
from crabstock.preparation.catch_rates.reml import RemlFit, fit_reml
from crabstock.preparation.catch_rates.settings import RateSettings
from crabstock.preparation.logbook.rows import EFFORT, has_days
from crabstock.tables.layouts import FISHING_POWER
from crabstock.tables.names import match_names
from crabstock.tables.read import read_table
from crabstock.tables.write import read_result

STANDARD_TERMS = ("year:month", "region")
LUNAR_TERMS = ("region:lunar", "region:lunar_advanced")
OFFSETS = ("effort offset", "pot offset", "fishing-power offset")
"""A frame has a column for each that applies, with the log of what the catch is divided by."""
LOG_EFFORT = "log effort"
LEAST_EFFORT_SD = 0.02
# A boat, or its double in a region where it counts separately.
VESSEL = "vessel"


def model_frame(
    records: pd.DataFrame,
    pots: pd.DataFrame | None,
    settings: CatchRates,
    power: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """The records with the `response` and every variable that a term names.

    `year` is the fishing year and `month` the calendar month. Covariates are left uncentred, so
    that an interaction means what its name says.
    """
    region = records["region"].cat.remove_unused_categories()
    separate = match_names(pd.Series(region.cat.categories), settings.separate_boats_in)
    ground = (pd.factorize(separate)[0] + 1)[region.cat.codes]
    frame = records.assign(
        region=region,
        year=records["fishing_year"],
        month=records["date"].dt.month,
        lunar=lunar_luminance(records["date"]),
        lunar_advanced=lunar_luminance(records["date"], ADVANCE_DAYS),
    )
    if EFFORT in records:
        frame[OFFSETS[0]] = frame[LOG_EFFORT] = np.log(records[EFFORT])
    for name, table in zip(OFFSETS[1:], (pots, power), strict=True):
        if table is not None:
            frame[name] = _offsets(region, records["fishing_year"], table)
    frame["response"] = response(frame, offsets_of(frame), settings)
    frame[VESSEL] = records["boat"].cat.codes.to_numpy(np.int64) * (len(separate) + 1) + ground
    for variable, column in term_variables(settings.extra_fixed_terms).items():
        if column not in frame:
            raise InputError(
                f"Config: no column gives the term {variable}. Run the `check` target."
            )
        if variable != column:
            frame[variable] = np.log(frame[column])
    return frame


def response(frame: pd.DataFrame, offsets: list[str], settings: CatchRates) -> pd.Series:
    """The catch over some offsets, on the model's scale. An empty day has no log.

    Offsets multiply the catch, so they cannot be subtracted from its cube root.
    """
    kg, offset = frame["target_kg"], frame[offsets].sum(axis=1).astype(float)
    if settings.scale == "cube_root":
        return (kg / np.exp(offset)) ** (1 / 3)
    return np.log(kg.where(kg > 0)) - offset


def read_frame(config: RateSettings, files: Mapping[str, Any]) -> pd.DataFrame:
    """From a job's `records` and `pots`, and the config's table of fishing power."""
    records, power = read_result(files["records"]), None
    if config.data.fishing_power:
        table = read_table(config.data.fishing_power, FISHING_POWER)
        regions = sorted(records["region"].unique())
        if problems := list(power_problems(table, regions)):
            raise InputError(*problems)
        power = power_offsets(table, regions, config.years)
    pots = read_result(files["pots"]) if "pots" in files else None
    return model_frame(records, pots, config.catch_rates, power)


def offsets_of(frame: pd.DataFrame) -> list[str]:
    return [name for name in OFFSETS if name in frame]


def modelled(frame: pd.DataFrame) -> pd.DataFrame:
    """The records that the linear model is fitted to: on the log scale, those with a catch."""
    return frame if (is_fitted := frame["response"].notna()).all() else frame[is_fitted]


def _offsets(region: pd.Series, year: pd.Series, pots: pd.DataFrame) -> np.ndarray:
    table = pots.pivot(index="region", columns="fishing_year", values="offset")
    table = table.loc[region.cat.categories, range(year.min(), year.max() + 1)]
    return table.to_numpy()[region.cat.codes, year - year.min()]


def fixed_terms(frame: pd.DataFrame, settings: CatchRates) -> list[str]:
    lunar = LUNAR_TERMS if has_days(frame) else ()
    return list(dict.fromkeys([*STANDARD_TERMS, *lunar, *settings.extra_fixed_terms]))


def random_terms(settings: CatchRates) -> list[str]:
    return [VESSEL, *settings.extra_random_terms]


def fit_catch_rates(frame: pd.DataFrame, settings: CatchRates) -> RemlFit:
    terms = fixed_terms(frame, settings), random_terms(settings)
    fit = fit_cube_root if settings.scale == "cube_root" else fit_reml
    return fit(modelled(frame), "response", *terms)


def fit_empty_days(frame: pd.DataFrame, settings: CatchRates) -> PresenceFit | None:
    """The same terms, with log effort as a covariate where months do not fix it. None if every
    record is in the linear model."""
    if (has_catch := frame["response"].notna().to_numpy()).all():
        return None
    fixed = fixed_terms(frame, settings)
    if LOG_EFFORT in frame and f"log({settings.effort})" not in fixed:
        within = frame.groupby(["year", "month", "region"])[LOG_EFFORT].std().mean()
        fixed += [LOG_EFFORT] if within > LEAST_EFFORT_SD else []
    return fit_presence(frame, has_catch, fixed, random_terms(settings))


def model_summary(
    fit: RemlFit, presence: PresenceFit | None, frame: pd.DataFrame
) -> dict[str, Any]:
    """Variance components, Wald tests, and whatever a reader should be warned of."""
    components = [
        {
            "term": term_name(name),
            "levels": len(levels),
            "variance": fit.variances[name],
        }
        for name, levels in fit.random_effects.items()
    ]
    tests = fit.wald_tests()
    warnings = [
        f"The variance of the random term {part['term']} is zero, so it adjusts nothing."
        for part in components
        if part["variance"] == 0
    ]
    # With one region, its term is bound to be aliased with the intercept.
    aliased = tests.loc[(tests["df"] == 0) & (tests["term"] != "region"), "term"]
    warnings += [f"The fixed term {term} adds nothing to the terms before it." for term in aliased]
    residual = fit.boats.pooled if isinstance(fit, CubeRootFit) else fit.residual_variance
    return {
        "records": len(frame),
        "boats": int(frame["boat"].nunique()),
        "fixed_effects": len(fit.kept),
        "deviance": fit.deviance,
        "variance_components": [
            *components,
            {"term": "residual", "levels": len(fit.fitted), "variance": residual},
        ],
        "empty_records": len(frame) - int((frame["target_kg"] > 0).sum()),
        "presence_sds": presence and {term_name(n): v**0.5 for n, v in presence.variances.items()},
        "has_days": has_days(frame),
        "offsets": offsets_of(frame),
        "wald_tests": tests.to_dict("records"),
        "warnings": warnings,
        **({"cube_root": _cube_root_summary(fit, frame)} if isinstance(fit, CubeRootFit) else {}),
    }


def _cube_root_summary(fit: CubeRootFit, frame: pd.DataFrame) -> dict[str, Any]:
    """The boats' residual standard deviations are given only as quartiles."""
    fitted = fit.mean_catch(fit.fitted, fit.extra_variances).sum()
    return {
        "boat_sd_quartiles": np.quantile(np.sqrt(fit.boats.variances), [0.25, 0.5, 0.75]).tolist(),
        "prior_records": fit.boats.prior_records,
        "fitted_over_observed": float(fitted / (frame["response"] ** 3).sum()),
    }


def term_name(term: str) -> str:
    return "boat" if term == VESSEL else term
