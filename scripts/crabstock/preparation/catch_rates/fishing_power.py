"""How much the boats and gear at work in a year catch, against those of a reference year.

The interval is from the joint errors of the boats' and terms' estimates, and treats boats as a
random sample.
"""

import numpy as np
import pandas as pd
from scipy import sparse

from crabstock.config.logbook import STANDARD_VARIABLES, term_variables
from crabstock.intervals import Z_95
from crabstock.preparation.catch_rates.cube_root import CubeRootFit
from crabstock.preparation.catch_rates.model import VESSEL, modelled
from crabstock.preparation.catch_rates.reml import RemlFit
from crabstock.preparation.logbook.boats import boats_behind


def fishing_power(fit: RemlFit, frame: pd.DataFrame, reference_year: int | None) -> pd.DataFrame:
    """By region and fishing year, exp(mean effect of boat and gear − the region's overall mean).

    Means are over the fitted records. `relative_power` is 1 in the region's `reference_year`, and
    is the product of `from_boats`, the turnover of the fleet, and `from_gear`.

    An effect on the cube root is no fixed multiple of the catch. It is turned into one at the
    region's mean fitted value, with the mean variance of that year's boats.
    """
    frame, effects = modelled(frame), fit.random_effects[VESSEL]
    groups = frame.groupby(["region", "fishing_year"])
    table = boats_behind(frame, ["region", "fishing_year"], "target_kg")
    table.insert(0, "boat_days", groups.size())
    table = table.reset_index()
    cell, records = groups.ngroup().to_numpy(), np.arange(len(frame))
    averaging = sparse.csr_array((1 / table["boat_days"].to_numpy()[cell], (cell, records)))
    vessel = effects.index.get_indexer(frame[VESSEL])
    boats = (averaging @ sparse.csr_array((np.ones(len(frame)), (records, vessel)))).toarray()
    gear = (averaging @ fit.design.rows(frame)[0]).toarray() * _is_gear(fit)

    preferred = table.sort_values("fishing_year", key=lambda y: y != reference_year, kind="stable")
    first = preferred.index.to_series().groupby(preferred["region"]).transform("first")
    reference = first.sort_index().to_numpy()
    level = boats @ effects.to_numpy() + gear @ fit.coefficients
    weights = table["boat_days"] / table.groupby("region")["boat_days"].transform("sum")
    boats, gear = boats - boats[reference], gear - gear[reference]
    from_boats, from_gear = boats @ effects.to_numpy(), gear @ fit.coefficients
    error = Z_95 * fit.prediction_errors(gear, {VESSEL: boats})

    def of_region(values: np.ndarray) -> np.ndarray:
        return (weights * values).groupby(table["region"]).transform("sum").to_numpy()

    level, total = level - of_region(level), from_boats + from_gear
    changes = np.array([total, total - error, total + error, from_boats])
    if isinstance(fit, CubeRootFit):
        root, spread = of_region(averaging @ fit.fitted), averaging @ fit.extra_variances
        own = fit.mean_catch(root + level, spread)
        power = _ratio(own, fit.mean_catch(root, of_region(spread)))
        start = (root + level)[reference]
        ratios = _ratio(fit.mean_catch(start + changes, spread), own[reference])
        by_gear = _ratio(ratios[0], ratios[3])
    else:
        power, ratios, by_gear = np.exp(level), np.exp(changes), np.exp(from_gear)
    table.insert(2, "power", power)
    table.insert(3, "relative_power", ratios[0])
    table.insert(4, "reference_year", table["fishing_year"].to_numpy()[reference])
    table = table.assign(lower=ratios[1], upper=ratios[2], from_boats=ratios[3], from_gear=by_gear)
    return table.astype({"region": "str"}).dropna(subset=["power", "from_gear"], ignore_index=True)


def _ratio(catch: np.ndarray, base: np.ndarray) -> np.ndarray:
    """Boats that are predicted to catch nothing give no ratio."""
    return catch / np.where(base > 0, base, np.nan)


def _is_gear(fit: RemlFit) -> np.ndarray:
    """The terms in the logbook's extra columns, alone or by region. Effort is not gear."""
    is_gear = np.zeros(len(fit.coefficients), dtype=bool)
    for term, span in zip(fit.design.terms, fit.design.spans.values(), strict=True):
        columns = set(term_variables([*term.levels, *term.covariates]).values()) - {"region"}
        is_gear[span] = bool(columns) and columns.isdisjoint(STANDARD_VARIABLES)
    return is_gear
