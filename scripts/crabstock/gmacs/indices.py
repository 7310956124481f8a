"""Abundance indices and their catchability."""

import math
from typing import Any

import numpy as np
import pandas as pd

from crabstock.gmacs.draft import Draft, as_given, rounded
from crabstock.gmacs.files.likelihoods import IndexFit
from crabstock.gmacs.gears import kept_sexes

CRABS = {"retained": "kept", "total": "caught", "discarded": "discarded"}
LEAST_VALUES = 3
LEAST_ABSOLUTE = 0.05
"""A survey whose catchability starts above this is taken to estimate the stock itself."""


def carry_indices(draft: Draft) -> None:
    rows, fits = draft.run.data.indices, draft.run.control.indices
    if (rows["value"] <= 0).any():
        draft.leave_out(f"{(rows['value'] <= 0).sum()} index values of zero are left out.")
    keys = ["series", "fleet", "sex", "maturity", "kind", "units"]
    parts = rows[rows["value"] > 0].groupby(keys)
    sharing = pd.Series(
        [_owner(fits, key[0], "catchability") for key in parts.groups]
    ).value_counts()
    for (series, fleet, sex, maturity, kind, units), own in parts:
        fit = fits[series]
        if fit.emphasis <= 0:
            draft.leave_out(f"Index {series}, of {fleet}, has no weight in GMACS and is left out.")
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
            draft.calendar.month_of(s, t, is_fleet)
            for s, t in zip(own["season"], own["timing"], strict=True)
        ]
        cv = np.sqrt(np.expm1(np.log1p(own["cv"] ** 2) / fit.precision_multiplier))
        if add_index(draft, name, settings, own.assign(month=months, cv=cv)):
            owner = _owner(fits, series, "catchability")
            _carry_catchability(draft, name, owner, sharing[owner] > 1, is_fleet, units)
            _carry_extra_variance(
                draft, name, _owner(fits, own["catchability_number"].iloc[0], "extra_cv")
            )


def crabs_of(draft: Draft, fleet: str, kind: str) -> str:
    """A gear that keeps nothing discards all that it catches."""
    if kept_sexes(draft, fleet):
        return CRABS[kind]
    if kind == "retained":
        draft.leave_out(f"{fleet} keeps no crabs, so its kept data count all that it catches.")
    return "caught"


def add_index(draft: Draft, name: str, settings: dict[str, Any], rows: pd.DataFrame) -> bool:
    """From GMACS's year, the month of that year, the value and the cv. False if it is too short."""
    repeated = rows.duplicated(["year", "month"])
    if repeated.any():
        draft.leave_out(
            f"{repeated.sum()} values of {settings['label']} repeat a month, and are left out."
        )
    rows = rows[~repeated]
    if len(rows) < LEAST_VALUES:
        draft.leave_out(f"{settings['label']} has under {LEAST_VALUES} values, and is left out.")
        return False
    given = {k: v for k, v in settings.items() if v is not None and (k, v) != ("weight", 1)}
    draft.set(("indices", name), given | {"weighting": "cv"})
    dates = pd.DataFrame(map(draft.calendar.date, rows["year"], rows["month"]))
    table = dates.assign(value=rows["value"].to_numpy(), cv=rows["cv"].to_numpy())
    table.insert(0, "index", name)
    draft.tables["indices"] = pd.concat([draft.tables.get("indices"), table])
    return True


def _owner(fits: dict[int, IndexFit], series: int, what: str) -> int:
    mirrored = getattr(fits[series], f"{what}_mirrors")
    return int(series) if mirrored is None else _owner(fits, mirrored, what)


def _carry_catchability(
    draft: Draft, name: str, owner: int, is_shared: bool, is_fleet: bool, units: str
) -> None:
    varying = draft.run.control.indices[owner].catchability
    assert varying is not None
    base, index = varying.base, draft.config["indices"][name]
    is_absolute = not is_fleet and base.initial > LEAST_ABSOLUTE
    is_informed = not base.is_estimated or base.prior.kind != "uniform"
    if not (is_absolute or is_informed or is_shared or varying.blocks):
        draft.in_force(varying, draft.years[0], f"the catchability of index {owner}")
        return
    scale = draft.units.scale(units)
    is_tonnes = units == "biomass" and scale == 1000 and is_absolute
    index |= {"unit": "t"} if is_tonnes else {"scale": float(f"{scale:.10g}")}
    by_year = {}
    for year in (*draft.years, draft.next_year):
        parameter, suffix = draft.in_force(varying, year, f"the catchability of index {owner}")
        least = min(1e-3, parameter.initial * 1e-4) if parameter.initial > 0 else 1e-12
        by_year[year] = draft.parameter(f"q_{owner}{suffix}", **as_given(parameter, least))
    draft.set_by_year(("indices", name, "catchability"), by_year)


def _carry_extra_variance(draft: Draft, name: str, owner: int) -> None:
    varying = draft.run.control.indices[owner].extra_cv
    assert varying is not None
    if varying.blocks:
        draft.leave_out(f"The extra variance of index {owner} is the same in every year.")
    extra = varying.base
    settings = (
        {"upper": math.log1p(extra.upper**2)}
        if extra.is_estimated
        else {"fixed": math.log1p(extra.value**2)}
    )
    draft.set(
        ("indices", name, "extra_variance"), draft.parameter(f"extra_variance_{owner}", **settings)
    )
