"""How much the boats and gear at work in a year catch, against those of a reference year."""

import numpy as np
import pandas as pd

from crabstock.config.logbook import STANDARD_VARIABLES, term_variables
from crabstock.preparation.catch_rates.model import VESSEL
from crabstock.preparation.catch_rates.reml import RemlFit


def fishing_power(fit: RemlFit, frame: pd.DataFrame, reference_year: int | None) -> pd.DataFrame:
    """By region and fishing year, exp(mean effect of boat and gear − the region's overall mean).

    Means are over boat-days. `relative_power` is 1 in the region's `reference_year`.
    """
    effect = fit.random_effects[VESSEL].loc[frame[VESSEL]].to_numpy() + _gear_effects(fit, frame)
    records = frame[["region", "fishing_year", "boat"]].assign(effect=effect)
    records["effect"] -= records.groupby("region")["effect"].transform("mean")
    table = (
        records.groupby(["region", "fishing_year"])
        .agg(power=("effect", "mean"), boat_days=("boat", "size"), boats=("boat", "nunique"))
        .reset_index()
    )
    table["power"] = np.exp(table["power"])
    preferred = table.sort_values(
        "fishing_year", key=lambda year: year != reference_year, kind="stable"
    )
    reference = preferred.groupby("region")[["fishing_year", "power"]].transform("first")
    table.insert(3, "relative_power", table["power"] / reference["power"])
    table.insert(4, "reference_year", reference["fishing_year"])
    return table.astype({"region": "str"})


def _gear_effects(fit: RemlFit, frame: pd.DataFrame) -> np.ndarray:
    """The fitted terms in the logbook's extra columns, alone or by region. Effort is not gear."""
    effects = np.zeros(len(frame))
    for term, span in zip(fit.design.terms, fit.design.spans.values(), strict=True):
        columns = set(term_variables([*term.levels, *term.covariates]).values()) - {"region"}
        if columns and columns.isdisjoint(STANDARD_VARIABLES):
            effects += fit.coefficients[span][term.columns_of(frame)] * term.values_of(frame)
    return effects
