"""Abundance indices and their catchability."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from crabstock.config.fishery import Index
from crabstock.gmacs.draft import NOTHING, UNWEIGHTED, Draft, rounded
from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.likelihoods import IndexFit
from crabstock.gmacs.files.parameters import Varying
from crabstock.gmacs.gears import kept_sexes
from crabstock.gmacs.parameters import Ours, carry, carry_steady, in_force
from crabstock.preparation.model_tables.fit_measures import index_misfit

CRABS = {"retained": "kept", "total": "caught", "discarded": "discarded"}
LEAST_VALUES, LEAST_CV = 3, 0.01
LEAST_ABSOLUTE = 0.05
"""A survey whose catchability starts above this is taken to estimate the stock itself."""


def carry_indices(draft: Draft) -> None:
    rows, fits = draft.run.data.indices, draft.run.control.indices
    if output := draft.run.output:
        rows = rows.assign(predicted=output.fits.indices["predicted"].to_numpy())
    _leave_out(draft, rows[rows["value"] <= 0], "of zero")
    keys = ["series", "fleet", "sex", "maturity", "kind", "units"]
    parts = rows[rows["value"] > 0].groupby(keys)
    sharing = pd.Series(
        [_owner(fits, key[0], "catchability") for key in parts.groups]
    ).value_counts()
    for (series, fleet, sex, maturity, kind, units), own in parts:
        fit = fits[series]
        if fit.emphasis <= 0:
            draft.differs(UNWEIGHTED, NOTHING, f"index {series}")
            continue
        words = [draft.sex(sex) if len(draft.run.dimensions.sexes) == 2 else None]
        words += [None if maturity == "all" else maturity]
        number = series if rows.loc[rows["fleet"] == fleet, "series"].nunique() > 1 else None
        name = "_".join(str(word) for word in (draft.names[fleet], *words, number) if word)
        name += f"_{units}" * (name in draft.config.get("indices", {}))
        settings = {
            "label": " ".join(str(word) for word in (fleet, *words, number) if word).replace(
                "_", " "
            ),
            "gear": draft.names[fleet],
            "crabs": crabs_of(draft, fleet, kind),
            "measure": "weight" if units == "biomass" else "numbers",
            "sex": words[0],
            "maturity": words[1],
            "weight": rounded(fit.emphasis),
        }
        is_fleet = fleet in draft.fleets
        months = [
            draft.calendar.month_of(row.year, row.season, row.timing, is_fleet)
            for row in own.itertuples()
        ]
        cv = np.sqrt(np.expm1(np.log1p(own["cv"] ** 2) / fit.precision_multiplier))
        extra = fits[_owner(fits, series, "extra_cv")].extra_cv
        if extra and not extra.base.is_estimated and extra.base.value < LEAST_CV:
            for line in own.loc[own["cv"] == 0, "line"]:
                draft.refuse("data", line, "an index's CV is 0, with no extra CV. Give it one.")
        if add_index(draft, name, settings, own.assign(month=months, cv=cv)):
            owner = _owner(fits, series, "catchability")
            _carry_catchability(draft, name, owner, sharing[owner] > 1, is_fleet, units)
            _carry_extra_variance(draft, name, _owner(fits, series, "extra_cv"))
            numbers = [_catchability_number(draft, owner, year) for year in own["year"]]
            if not any((own["catchability_number"] == usual).all() for usual in (series, numbers)):
                text = "Catchability follows the series, and not the first column, for {}."
                draft.differs(text, of=f"index {series}")


def crabs_of(draft: Draft, fleet: str, kind: str) -> str:
    """A gear that keeps nothing discards all that it catches."""
    if kept_sexes(draft, fleet):
        return CRABS[kind]
    if kind == "retained":
        draft.differs(f"{fleet} keeps no crabs, so its kept data count all that it catches.")
    return "caught"


def add_index(draft: Draft, name: str, settings: dict[str, Any], rows: pd.DataFrame) -> bool:
    """From GMACS's year, the month of that year, the value and the cv. False if it is too short."""
    repeated = rows.duplicated(["year", "month"])
    _leave_out(draft, rows[repeated], "that repeat a month")
    rows = rows[~repeated]
    if len(rows) < LEAST_VALUES:
        _leave_out(draft, rows, f"with under {LEAST_VALUES} of their kind, sex and unit")
        return False
    given = {k: v for k, v in settings.items() if v is not None and (k, v) != ("weight", 1)}
    draft.set(("indices", name), given | {"weighting": "cv"})
    if rows["cv"].max() > Index.model_fields["largest_cv"].default:
        draft.set(("indices", name, "largest_cv"), math.ceil(rows["cv"].max()))
    if "predicted" in rows:
        draft.theirs["index_fit", name] = index_misfit(rows["value"], rows["predicted"])
    dates = pd.DataFrame(map(draft.calendar.date, rows["year"], rows["month"]))
    table = dates.assign(**{key: rows[key].to_numpy() for key in ("value", "cv", "line")})
    table.insert(0, "index", name)
    draft.tables["indices"] = pd.concat([draft.tables.get("indices"), table])
    return True


def _leave_out(draft: Draft, rows: pd.DataFrame, why: str) -> None:
    for line in rows["line"]:
        draft.differs(f"Values {why} are not fitted (data file, {{}}).", of=f"line {line}")


def _owner(fits: dict[int, IndexFit], series: int, what: str) -> int:
    mirrored = getattr(fits[series], f"{what}_mirrors")
    return int(series) if mirrored is None else _owner(fits, mirrored, what)


def _catchability_number(draft: Draft, owner: int, year: int) -> int:
    """Of the parameter in force, in the order of the control file."""
    varying = draft.run.control.indices[owner].catchability
    assert varying is not None
    parameter = block.parameter if (block := varying.block_in(year)) else varying.base
    return draft.run.control.parameters["catchability"].index(parameter) + 1


def _carry_catchability(
    draft: Draft, name: str, owner: int, is_shared: bool, is_fleet: bool, units: str
) -> None:
    fit, index = draft.run.control.indices[owner], draft.config["indices"][name]
    varying = fit.catchability
    assert varying is not None
    if fit.is_analytic and (prior := varying.base.prior).kind == "lognormal" and prior.first > 0:
        # GMACS's formula gives the value that fits best under that prior.
        q = prior.first
        free = replace(varying.base, start=q, lower=q / 1e3, upper=q * 1e3, is_estimated=True)
        fit, varying = replace(fit, is_analytic=False), Varying(free)
    base = varying.base
    is_absolute = not is_fleet and base.given > LEAST_ABSOLUTE
    is_informed = not base.is_estimated or base.prior.kind != "uniform"
    changes = varying.blocks or varying.deviations or varying.environment
    # Any other takes the value that fits best, as an analytic one does in GMACS.
    if fit.is_analytic or not (is_absolute or is_informed or is_shared or changes):
        return
    scale = draft.units.scale(units)
    is_tonnes = units == "biomass" and scale == 1000 and is_absolute
    index |= {"unit": "t"} if is_tonnes else {"scale": float(f"{scale:.10g}")}
    ours, by_year = Ours(min(1e-3, base.given * 1e-4) if base.given > 0 else 1e-12), {}
    for year in (*draft.years, draft.next_year):
        held = in_force(draft, varying, year, Years(draft.years[-1], draft.years[-1]))
        by_year[year] = carry(draft, f"q_{owner}", held, ours)
    draft.set_by_year(("indices", name, "catchability"), by_year)


def _carry_extra_variance(draft: Draft, name: str, owner: int) -> None:
    varying = draft.run.control.indices[owner].extra_cv
    assert varying is not None
    if varying.blocks or varying.deviations or varying.environment:
        draft.differs("The extra variance of {} is the same in every year.", of=f"index {owner}")
    ours = Ours(1e-6 * varying.base.is_estimated, to=lambda cv: math.log1p(max(cv, 0) ** 2))
    extra = carry_steady(draft, f"extra_variance_{owner}", varying.base, ours)
    draft.set(("indices", name, "extra_variance"), extra)
