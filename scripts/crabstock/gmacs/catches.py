"""Catches: one series drives each fleet in each year, and the rest are fitted."""

import math
from typing import Any

import numpy as np
import pandas as pd

from crabstock.gmacs.draft import LIMIT, NOTHING, UNWEIGHTED, Draft, rounded
from crabstock.gmacs.gears import kept_sexes
from crabstock.gmacs.indices import CRABS, add_index
from crabstock.gmacs.rates import carry_rates

DRIVERS = ["retained", "total", "discarded"]
"""In order of preference."""


def carry_catches(draft: Draft) -> None:
    catches, harvests = _usable(draft), []
    for fleet in draft.fleets:
        rows, name = catches[catches["fleet"] == fleet], draft.names[fleet]
        keeps = bool(kept_sexes(draft, fleet))
        rows = rows if keeps else rows.assign(kind="total")
        driving = _driving(draft, rows)
        if not (by_rate := carry_rates(draft, fleet, driving)):
            draft.differs("The catch is taken as exact, where GMACS fits it, for {}.", of=fleet)
        if not (keeps or by_rate) and _has_changing_deaths(rows):
            rows = _as_dead(rows)
            driving = _driving(draft, rows)
            draft.set(("fleets", name, "discard_mortality"), 1)
        else:
            _carry_discard_mortality(draft, fleet)
        harvests += [_harvest(draft, name, rows) for _, rows in driving.groupby(["year", "season"])]
        kinds = driving.groupby("year")["kind"].first().map(CRABS)
        usual = "kept" if keeps else "caught"
        by_year = {year: kinds.get(year, usual) for year in (*draft.years, draft.next_year)}
        draft.set_by_year(("fleets", name, "harvest"), by_year, base=usual)
        _fit_the_rest(draft, fleet, rows, driving, by_rate)
    draft.tables["harvest"] = _harvest_table(draft, harvests)


def _carry_discard_mortality(draft: Draft, fleet: str) -> None:
    """For the future, GMACS takes the mean of some years, and counts one with no catch as zero."""
    rows, averaged = (
        draft.run.data.catches.query("fleet == @fleet"),
        draft.run.projection.selectivity_years,
    )
    if (rows.groupby("year")["discard_mortality"].nunique() > 1).any():
        draft.differs("A year's last discard mortality serves all its catches, for {}.", of=fleet)
    given = rows.groupby("year")["discard_mortality"].last().reindex(draft.years)
    recent = given.loc[averaged.first : averaged.last]
    by_year = given.ffill().bfill().to_dict() | {draft.next_year: recent.fillna(0).mean()}
    if recent.isna().any() and by_year[draft.years[-1]]:
        draft.differs(
            f"As in GMACS, {by_year[draft.next_year]:.0%} of the future discards of {fleet} die, "
            f"and not {by_year[draft.years[-1]]:.0%}, since GMACS counts none in a year with no "
            "catch. To count them, remove that discard_mortality from the last of `periods`.",
            LIMIT,
        )
    draft.set_by_year(("fleets", draft.names[fleet], "discard_mortality"), rounded(by_year))


def _usable(draft: Draft) -> pd.DataFrame:
    """The catches that GMACS fits, in kg or crabs."""
    run, catches = draft.run, draft.run.data.catches
    weights, scale = (
        catches["series"].map(run.control.emphasis.catches),
        catches["units"].map(draft.units.scale),
    )
    is_alone = (
        weights.groupby([catches[c] for c in ("fleet", "year", "season")]).transform("max") == 0
    )
    for series in catches.loc[(weights <= 0) & ~is_alone, "series"].unique():
        draft.differs(UNWEIGHTED, NOTHING, f"catch series {series}")
    catches = catches.assign(
        amount=catches["value"] * catches["multiplier"] * scale, weight=weights
    )
    if run.output:
        catches["predicted"] = run.output.fits.catches["predicted"].to_numpy() * scale
    return catches[((weights > 0) | is_alone) & (catches["amount"] > 0)]


def _has_changing_deaths(rows: pd.DataFrame) -> bool:
    return rows["discard_mortality"].nunique() != 1 or not rows["discard_mortality"].all()


def _as_dead(rows: pd.DataFrame) -> pd.DataFrame:
    """With nothing kept, all that matters is how many die. That spares a period for each year."""
    amounts = rows.filter(["amount", "predicted"]).mul(rows["discard_mortality"], axis=0)
    return rows.assign(**amounts)[amounts["amount"] > 0]


def _driving(draft: Draft, rows: pd.DataFrame) -> pd.DataFrame:
    """In each year, the rows of the preferred kind: one for both sexes, or else one for each."""
    chosen = []
    for _, year in rows.groupby("year"):
        kind = next(kind for kind in DRIVERS if (year["kind"] == kind).any())
        for _, season in year[year["kind"] == kind].groupby("season"):
            season = season[season["units"] == season["units"].iloc[0]].drop_duplicates("sex")
            both = season[season["sex"] == "both"]
            chosen.append(both if len(both) else season)
            if (
                kind != "retained"
                and len(chosen[-1]) < len(draft.run.dimensions.sexes)
                and both.empty
            ):
                draft.differs(f"A catch of one sex by {season['fleet'].iloc[0]} stands for both.")
        if lost := set(year["season"]) - set(year.loc[year["kind"] == kind, "season"]):
            draft.differs(
                f"{year['fleet'].iloc[0]}'s catch in season {min(lost)} is of another kind than in "
                "its other seasons, and is left out in the years that have both."
            )
    return pd.concat(chosen) if chosen else rows[:0]


def _harvest(draft: Draft, fleet: str, rows: pd.DataFrame) -> pd.DataFrame:
    first = rows.iloc[0]
    months = draft.calendar.fishing_months(first["year"], first["season"])
    column = "harvest_kg" if first["units"] == "biomass" else "harvest_number"
    dates = pd.DataFrame([draft.calendar.date(first["year"], month) for month in months])
    return dates.assign(
        fleet=fleet, line=first["line"], **{column: rows["amount"].sum() / len(months)}
    )


def _harvest_table(draft: Draft, harvests: list[pd.DataFrame]) -> pd.DataFrame:
    """The months in which a fleet ever fishes get a zero when it does not, to show that nothing is
    missing. The first fleet's start with the model."""
    table, calendar = pd.concat(harvests, ignore_index=True), draft.calendar
    position = (table["month"] - calendar.start_month) % 12
    year = table["year"] - (table["month"] < calendar.start_month)
    zeros = [
        calendar.date(y, month) | {"fleet": fleet, "harvest_kg": 0.0}
        for number, (fleet, own) in enumerate(year.groupby(table["fleet"], sort=False))
        for y in range(own.min() if number else draft.years[0], draft.next_year)
        for month in set(position[own.index]) - set(position[own.index[own == y]])
    ]
    table = pd.concat([table, pd.DataFrame(zeros)], ignore_index=True)
    return table.astype({"year": int, "month": int}).sort_values(["fleet", "year", "month"])


def _fit_the_rest(
    draft: Draft, fleet: str, rows: pd.DataFrame, driving: pd.DataFrame, by_rate: bool
) -> None:
    """Each other series becomes an annual total. So do females that are part of the driving catch,
    since they alone show how it is shared between the sexes."""
    is_shared = driving.groupby(["year", "season"])["sex"].transform("size") > 1
    shared = driving[is_shared & (driving["sex"] == "female")]
    rest = pd.concat([rows.drop(driving.index), shared]).query("weight > 0")
    seasons = driving.groupby("year")["season"].agg(frozenset)
    for (series, sex, kind, units), own in rest.groupby(["series", "sex", "kind", "units"]):
        whole = own.groupby("year")["season"].agg(frozenset)
        own = own[own["year"].map(lambda year: whole[year] == seasons.get(year))]  # noqa: B023
        annual = own.groupby("year").agg(
            value=("amount", "sum"),
            cv=("cv", "mean"),
            season=("season", "min"),
            line=("line", "min"),
        )
        if "predicted" in own:
            annual["predicted"] = own.groupby("year")["predicted"].sum() / 1000
        name = "_".join(filter(None, [draft.names[fleet], CRABS[kind], draft.sex(sex), "total"]))
        name += f"_{series}" * (name in draft.config.get("indices", {}))
        settings: dict[str, Any] = {
            "label": f"{fleet}, {draft.sex(sex) or 'all crab'}s {CRABS[kind]}".replace("_", " "),
            "gear": draft.names[fleet],
            "kind": "catch",
            "crabs": CRABS[kind],
            "measure": "weight" if units == "biomass" else "numbers",
            "sex": draft.sex(sex) if len(draft.run.dimensions.sexes) == 2 else None,
            **({"unit": "t"} if units == "biomass" else {"unit": "thousand crabs", "scale": 1000}),
            "weight": rounded(own["weight"].max()) if len(own) else 1,
        }
        months = [draft.calendar.fishing_months(*when)[0] for when in annual["season"].items()]
        values = annual.reset_index().assign(month=months, value=annual["value"].to_numpy() / 1000)
        if not add_index(draft, name, settings, values):
            continue
        # The driving catch is taken as exact, so its error is added here. GMACS also gives females
        # a rate of their own each year, where here they have one level. What that leaves out is
        # about as large as the changes in their catch, beside the driving one.
        variance = math.log1p(np.median(driving["cv"]) ** 2) * (not by_rate)
        if sex == "female" and draft.run.control.fishing[fleet].estimates_females:
            variance += np.log(annual["value"] / driving.groupby("year")["amount"].sum()).var()
        draft.parameter(f"{name}_extra_variance", fixed=variance)
