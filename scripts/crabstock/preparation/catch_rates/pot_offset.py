"""The pots in use by region and year, from observers' counts."""

import warnings
from collections.abc import Iterable

import numpy as np
import pandas as pd

from crabstock.config.logbook import PotOffset
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.preparation.logbook.rows import fishing_years
from crabstock.tables.names import fold, match_names


def usable_counts(
    counts: pd.DataFrame | None, regions: Iterable[str], years: Years
) -> tuple[pd.DataFrame, dict[str, int]]:
    """The counts above zero in the assessed years and regions, and a tally of the rest."""
    if counts is None:
        counts = pd.DataFrame({"date": pd.to_datetime([]), "region": [], "pots": []})
    counts = counts.assign(
        region=match_names(counts["region"], regions),
        fishing_year=fishing_years(counts["date"], years),
    )
    inside = counts["fishing_year"].between(years.first, years.last)
    known = inside & counts["region"].notna()
    used = known & (counts["pots"] > 0)
    tally = {
        "used": int(used.sum()),
        "outside_years": int((~inside).sum()),
        "outside_regions": int((inside & ~known).sum()),
        "no_pots": int((known & ~used).sum()),
    }
    columns = ["region", "fishing_year", "pots"]
    return counts.loc[used, columns].sort_values(columns), tally


def regions_without_pots(
    counts: pd.DataFrame, regions: list[str], settings: PotOffset
) -> list[str]:
    """A message for each region that usable counts, anchors and borrowing leave with no value."""
    supplied = {*map(fold, counts["region"]), *(fold(a.region) for a in settings.anchors)}
    return [
        f"data.pot_counts has no count for {lender} in the assessed years. Add counts, give it an "
        "entry under pot_offset.anchors or pot_offset.borrow, or set pot_offset to null."
        for lender in dict.fromkeys(_lender(region, settings) for region in regions)
        if fold(lender) not in supplied
    ]


def pots_by_year(
    counts: pd.DataFrame, regions: list[str], years: Years, settings: PotOffset
) -> pd.DataFrame:
    """For each region and fishing year: `pots`, their `basis`, and the `offset` to log catch.

    `observed` is the mean of that year's usable counts, and `counts` is their number.
    """
    if problems := regions_without_pots(counts, regions, settings):
        raise InputError(*problems)
    modelled = _poisson_means(counts)
    series = []
    for region in regions:
        lender = _lender(region, settings)
        own = _one_region(modelled.get(fold(lender), {}), lender, years, settings)
        series.append(
            own.assign(region=region, **({"basis": "borrowed"} if lender != region else {}))
        )
    pots = pd.concat(series)[["region", "fishing_year", "pots", "basis"]]
    pots["offset"] = np.log(pots["pots"] / settings.standard_pots)
    observed = counts.groupby(["region", "fishing_year"])["pots"].agg(
        observed="mean", counts="size"
    )
    pots = pots.join(observed, on=["region", "fishing_year"]).reset_index(drop=True)
    return pots.assign(counts=pots["counts"].fillna(0).astype(int))


def _lender(region: str, settings: PotOffset) -> str:
    return {fold(name): lender for name, lender in settings.borrow.items()}.get(
        fold(region), region
    )


def _poisson_means(counts: pd.DataFrame) -> dict[str, dict[int, float]]:
    """By folded region and year, the means of a Poisson GLM on region + year.

    A region gets no value for a year that no chain of counts links it to.
    """
    if counts.empty:
        return {}
    # statsmodels takes a second to import, and the input checks use the rest of this module.
    from statsmodels.genmod.families import Poisson
    from statsmodels.genmod.generalized_linear_model import GLM

    region_codes, regions = pd.factorize(counts["region"], sort=True)
    year_codes, years = pd.factorize(counts["fishing_year"], sort=True)
    unit = np.eye(len(regions) + len(years))
    design = unit[region_codes] + unit[len(regions) + year_codes]
    _, singular_values, directions = np.linalg.svd(design, full_matrices=False)
    estimable = directions[singular_values > 1e-8].T
    with warnings.catch_warnings():
        # One count for each effect is fitted exactly, which statsmodels warns of.
        warnings.simplefilter("ignore")
        fit = GLM(counts["pots"].to_numpy(float), design @ estimable, family=Poisson()).fit()
    if not fit.converged:
        raise InputError("The model of data.pot_counts did not converge. Look for absurd counts.")

    means: dict[str, dict[int, float]] = {fold(region): {} for region in regions}
    for i, j in np.ndindex(len(regions), len(years)):
        cell = unit[i] + unit[len(regions) + j]
        if np.allclose(estimable @ (cell @ estimable), cell, atol=1e-6):
            means[fold(regions[i])][int(years[j])] = float(np.exp(cell @ estimable @ fit.params))
    return means


def _one_region(
    modelled: dict[int, float], region: str, years: Years, settings: PotOffset
) -> pd.DataFrame:
    """Anchors replace modelled values, gaps are interpolated, and the ends are held flat."""
    known = {year: (pots, "counts") for year, pots in modelled.items()}
    for anchor in sorted(settings.anchors, key=lambda anchor: -anchor.until_year):
        if fold(anchor.region) == fold(region):
            span = range(min(years.first, anchor.until_year), anchor.until_year + 1)
            known |= dict.fromkeys(span, (anchor.pots, "anchor"))
    knots = sorted(known)
    basis = [
        known[year][1]
        if year in known
        else "interpolated"
        if knots[0] < year < knots[-1]
        else "held"
        for year in years.all
    ]
    pots = np.interp(years.all, knots, [known[year][0] for year in knots])
    return pd.DataFrame({"fishing_year": years.all, "pots": pots, "basis": basis})
