"""What each step of cleaning did to the index, by year, without refitting the catch-rate model.

A day's *departure* is the log of its rate, less the effects of its boat, month and region among
the days that are used. A set of days has the level

    log(share with a catch) + mean departure of those with a catch

and a step's effect is the level of the days used, less the level had the step not been taken.
"""

import re

import numpy as np
import pandas as pd

from crabstock.config.logbook import term_variables
from crabstock.preparation.logbook.audit import (
    FROM_NUMBER,
    IGNORED,
    OTHER_METHOD,
    REPEATED,
    SHARED_EFFORT,
    STRINGS,
    Audit,
    Step,
)
from crabstock.preparation.logbook.rows import EFFORT

PASSES = 6
EFFORT_NAME = re.compile("pots|traps|lifts|hauls|shots|effort|hours", re.I)


class Yardstick:
    """For days that would be aimed at the assessed species, whether or not they are used."""

    def __init__(self, days: pd.DataFrame, used: pd.Index) -> None:
        self.year, self.is_used = days["fishing_year"], days.index.isin(used)
        self.has_catch = (days["target_kg"] > 0).to_numpy()
        rates = days["target_kg"].where(self.has_catch) / days["days"].clip(lower=1)
        if EFFORT in days:  # A day whose effort is in doubt takes its boat's usual one.
            effort = days[EFFORT].where(self.is_used)
            usual = effort.groupby([days["boat"], self.year]).transform("median")
            rates /= effort.fillna(usual.fillna(effort.groupby(days["boat"]).transform("median")))
        gaps = np.log(rates.to_numpy(float))
        month = 12 * days["date"].dt.year + days["date"].dt.month
        is_fitted = self.is_used & self.has_catch
        factors = [pd.factorize(key)[0] + 1 for key in (month, days["region"], days["boat"])]
        for codes in factors * PASSES:
            own, size = codes[is_fitted], codes.max() + 1
            counts = np.bincount(own, minlength=size).astype(float)
            counts[counts == 0] = np.nan
            gaps = gaps - (np.bincount(own, gaps[is_fitted], size) / counts)[codes]
        self.departures = pd.Series(gaps, days.index)
        self.sd = float(np.std(gaps[is_fitted]))

    def measure(self, step: Step) -> Step:
        """Give a step the effect of dropping its days, or else of keeping them."""
        is_own = self.year.index.isin(step.labels) & (self.departures.notna() | ~self.has_catch)
        otherwise = self.is_used ^ is_own.to_numpy()
        step.years["effect"] = self._level(self.is_used) - self._level(otherwise)
        counts = pd.DataFrame({"own": is_own, "all": self.is_used | otherwise, "rest": ~is_own})
        counts = counts[counts["all"]].groupby(self.year).sum()
        # Had the days been picked at random, the effect would have this error.
        spread = max(self.sd, 1 - self.has_catch[is_own].mean() if is_own.any() else 0)
        step.years["error"] = spread * np.sqrt(counts["own"] / counts["all"] / counts["rest"])
        is_unknown = (step.years["records"] > 0) & (counts["own"].reindex(step.years.index) == 0)
        step.years.loc[is_unknown, "effect"] = np.nan
        return step

    def _level(self, chosen: np.ndarray) -> pd.Series:
        days = pd.DataFrame({"catch": self.has_catch, "gap": self.departures})[chosen]
        means = days.groupby(self.year).mean()
        return np.log(means["catch"].where(means["catch"] > 0)) + means["gap"]


def mark_readings(
    audit: Audit, records: pd.DataFrame, terms: list[str], is_offset: bool, is_told: bool
) -> None:
    """Add the steps that keep a record but could have taken it another way. `is_offset` says that
    observers' pots allow for effort, and `is_told` that the config says what a day's rows are."""
    for column, name in (("is_from_number", FROM_NUMBER), ("lacks_effort", SHARED_EFFORT)):
        audit.mark(records, records[column], name)
    if "method" not in term_variables(terms) and records["method"].nunique() > 1:
        audit.mark(records, records["method"] != records["method"].mode().iloc[0], OTHER_METHOD)
    repeats = audit.mark(records, records["repeated_kg"] > 0, REPEATED)
    if not (EFFORT in records and records["is_summed"].any()):
        once = records["target_kg"] - records["repeated_kg"]
        _give_effect(repeats, records, records["target_kg"] / once.where(once > 0))
    strings, several = records["has_strings"], records["strings_ratio"]
    # Rows whose efforts differ are surely separate strings, and right to sum.
    if not is_told and strings.any() and not records.loc[strings, "is_summed"].all():
        _give_effect(audit.mark(records, strings, STRINGS), records, several)
    elif not is_told and strings.any() and records.loc[strings, "repeats_effort"].mean() > 0.9:
        _give_effect(audit.mark(records, strings, STRINGS), records, 1 / several)
    efforts = [name for name in records.select_dtypes("number") if EFFORT_NAME.search(name)]
    if not (is_offset or EFFORT in records or set(efforts) & set(term_variables(terms).values())):
        for name in efforts:
            step = audit.mark(records, records[name] > 0, f"{IGNORED}: {name}")
            _give_effect(step, records, records[name].where(records[name] > 0))
            step.years["effect"] -= step.years["effect"].mean()
            step.subject = name


def _give_effect(step: Step, records: pd.DataFrame, times: pd.Series) -> None:
    """`times` is each record's rate over what it would otherwise be."""
    logs = np.log(times).groupby(records["fishing_year"])
    step.years["effect"], step.years["error"] = logs.mean(), logs.sem()
