"""Fleets that a catch cannot drive: its F is fixed, or its catch unknown in some years."""

import math

import numpy as np
import pandas as pd

from crabstock.gmacs.draft import Draft, rounded
from crabstock.population.fishing import LEAST_SURVEYED_YEARS

FREE_SD = 2.0
"""Of the deviations that let F follow the catch, in the years that have one."""
ROUGH_CV = 0.3
"""A retained catch with a larger CV than this is not taken as exact."""


def carry_rates(draft: Draft, fleet: str, driving: pd.DataFrame) -> bool:
    """Whether the fleet is driven by effort. Its `driving` catches are then fitted."""
    fixed, effort = draft.run.rates[fleet].fixed, _effort(draft, fleet)
    weights = driving["weight"].where(driving["weight"] > 0, 1)
    variances = (np.log1p(driving["cv"] ** 2) / weights).groupby(driving["year"]).mean()
    cv, is_caught = np.sqrt(np.expm1(variances)), effort.index.isin(driving["year"])
    is_rough = cv[cv.index.isin(driving.query("kind == 'retained'")["year"])].max() > ROUGH_CV
    if fixed is None and is_caught.all() and not is_rough:
        return False
    is_usable = len(cv) >= LEAST_SURVEYED_YEARS and driving["units"].nunique() == 1
    if not is_usable or (fixed is None and len(effort) and not is_caught.any()):
        what = "large CVs or low weights" if is_caught.all() else "years with effort and no catch"
        what = what if fixed is None else "fixed Fs"
        draft.differs(f"The {what} of {fleet} are left out: too few of its catches are alike.")
        return False
    name, catchability = draft.names[fleet], f"{draft.names[fleet]}_log_catchability"
    if fixed is None:
        # Effort matters only for the years that have no catch. A year without it has the usual.
        effort = (
            effort[:0] if is_caught.all() else effort / np.exp(np.log(effort[is_caught]).mean())
        )
        effort = effort.combine_first(pd.Series(1.0, cv.index))
        draft.parameter(catchability, lower=-25, upper=2)
        # Centred, or the fit would use the years with no catch as a free source of deaths.
        years = [int(draft.calendar.fishing_year(year)) for year in cv.index]
        entry = {"parameter": catchability, "form": "deviations", "sd": FREE_SD, "centred": True}
        draft.set(("varying", f"{name}_yearly_f"), entry | {"years": years})
    else:
        effort = fixed
        draft.parameter(catchability, fixed=-math.log(12))
        draft.differs(
            "As in GMACS, every F is fixed for {}. It stands as `effort`. To fit freely, remove "
            "that, `harvest_cv` and the log catchability.",
            of=fleet,
        )
    effort = effort.reindex(range(draft.years[0], draft.next_year + 1), fill_value=0)
    draft.set(("fleets", name, "effort"), _by_year(draft, effort))
    draft.set(("fleets", name, "harvest_cv"), _by_year(draft, cv.clip(lower=1e-3)))
    return True


def _effort(draft: Draft, fleet: str) -> pd.Series:
    """By year. Each series of a season repeats it."""
    rows = draft.run.data.catches.query("fleet == @fleet and effort > 0")
    return rows.groupby(["year", "season"])["effort"].first().groupby("year").sum()


def _by_year(draft: Draft, values: pd.Series) -> dict[int, float]:
    """They are interpolated, so only the ends of a run of equal years need be given."""
    is_inner = (values.diff() == 0) & (values.diff(-1) == 0)
    return dict(rounded(values[~is_inner].rename(draft.calendar.fishing_year).to_dict()))
