"""The mixed model of daily catches: its variables, its terms and its summary."""

from typing import Any

import numpy as np
import pandas as pd

from crabstock.config.logbook import CatchRates, term_variables
from crabstock.preparation.catch_rates.lunar import ADVANCE_DAYS, lunar_luminance
from crabstock.preparation.catch_rates.reml import RemlFit, fit_reml
from crabstock.tables.names import match_names

STANDARD_TERMS = ("year:month", "region", "region:lunar", "region:lunar_advanced")
# A boat, or its double in a region where it counts separately.
VESSEL = "vessel"


def model_frame(
    records: pd.DataFrame, pots: pd.DataFrame | None, settings: CatchRates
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
        response=np.log(records["target_kg"]) - _offsets(region, records["fishing_year"], pots),
    )
    frame[VESSEL] = records["boat"].cat.codes.to_numpy(np.int64) * (len(separate) + 1) + ground
    for variable, column in term_variables(settings.extra_fixed_terms).items():
        if variable != column:
            frame[variable] = np.log(frame[column])
    return frame


def _offsets(region: pd.Series, year: pd.Series, pots: pd.DataFrame | None) -> np.ndarray:
    if pots is None:
        return np.zeros(len(region))
    table = pots.pivot(index="region", columns="fishing_year", values="offset")
    table = table.loc[region.cat.categories, range(year.min(), year.max() + 1)]
    return table.to_numpy()[region.cat.codes, year - year.min()]


def fixed_terms(settings: CatchRates) -> list[str]:
    return list(dict.fromkeys([*STANDARD_TERMS, *settings.extra_fixed_terms]))


def random_terms(settings: CatchRates) -> list[str]:
    return [VESSEL, *settings.extra_random_terms]


def fit_catch_rates(frame: pd.DataFrame, settings: CatchRates) -> RemlFit:
    return fit_reml(frame, "response", fixed_terms(settings), random_terms(settings))


def model_summary(fit: RemlFit, frame: pd.DataFrame) -> dict[str, Any]:
    """Variance components, Wald tests, and whatever a reader should be warned of."""
    components = [
        {
            "term": "boat" if name == VESSEL else name,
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
    return {
        "records": len(frame),
        "boats": int(frame["boat"].nunique()),
        "fixed_effects": len(fit.kept),
        "deviance": fit.deviance,
        "variance_components": [
            *components,
            {"term": "residual", "levels": len(frame), "variance": fit.residual_variance},
        ],
        "wald_tests": tests.to_dict("records"),
        "warnings": warnings,
    }
