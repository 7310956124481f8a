"""A monthly recreational harvest from occasional surveys."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from crabstock.config.stock import Years
from crabstock.config.surveys import Recreational
from crabstock.errors import InputError
from crabstock.findings import Kind, warn
from crabstock.preparation.surveys.audit import SurveyAudit
from crabstock.tables.names import match_names


@dataclass(frozen=True)
class Reconstruction:
    monthly: pd.DataFrame
    """year, month, fleet, sector, harvest_kg"""
    annual: pd.DataFrame
    """fishing_year, surveyed, catch_rate, catch_rate_filled, effort, harvest_kg"""
    surveys: pd.DataFrame
    """programme, fishing_year, raw_harvest_kg, scale, adjusted_harvest_kg"""
    audit: pd.DataFrame


def reconstruct_harvest(
    surveys: pd.DataFrame,
    catch_rates: pd.DataFrame,
    commercial_harvest: pd.DataFrame,
    settings: Recreational,
    years: Years,
) -> Reconstruction:
    """The recreational harvest of every month assessed."""
    audit = SurveyAudit()
    outside = ~surveys["fishing_year"].isin(years.all)
    surveys = audit.drop(surveys, outside, "Outside the years assessed", "surveys")
    surveys = surveys.sort_values(["fishing_year", "programme"], ignore_index=True)
    surveys = surveys[["programme", "fishing_year"]].assign(
        raw_harvest_kg=crabs_kept(surveys) * settings.mean_weight_kg
    )
    surveys["scale"] = _scales(surveys, settings)
    rule = "Biased, with no reference survey to scale it to"
    surveys = audit.drop(surveys, surveys["scale"].isna(), rule, "surveys")
    if surveys.empty:
        raise InputError(
            f"data.recreational has no usable survey in the fishing years {years.first} to "
            f"{years.last}. A biased programme is usable only if the reference programme has a "
            "survey in those years. Widen `years`, or remove data.recreational."
        )
    surveys = surveys.assign(adjusted_harvest_kg=surveys["raw_harvest_kg"] * surveys["scale"])

    annual = _annual_harvest(surveys, catch_rates, years)
    harvest_kg = annual[["harvest_kg"]].to_numpy() * _monthly_shares(commercial_harvest, years)
    year, month = years.calendar(np.arange(harvest_kg.size))
    monthly = pd.DataFrame(
        {
            "year": year,
            "month": month,
            "fleet": settings.fleet,
            "sector": "recreational",
            "harvest_kg": harvest_kg.ravel(),
        }
    )
    if settings.surveyed_years_only:
        monthly = monthly[np.repeat(annual["surveyed"].to_numpy(), 12)]
    return Reconstruction(monthly, annual, surveys, audit.table())


def crabs_kept(surveys: pd.DataFrame) -> pd.Series:
    """The target species, with its share of the crabs that were not identified."""
    identified = surveys["target_kept"] + surveys["other_kept"]
    share = (surveys["target_kept"] / identified.where(identified > 0)).fillna(0)
    return (surveys["target_kept"] + surveys["unspecified_kept"] * share).astype(float)


def _scales(surveys: pd.DataFrame, settings: Recreational) -> pd.Series:
    """Each survey's multiplier: 1 unless it is biased, and NaN if its bias cannot be measured."""
    scale = pd.Series(1.0, index=surveys.index)
    if settings.reference_programme is None:
        return scale
    reference = surveys[match_names(surveys["programme"], [settings.reference_programme]).notna()]
    for programme, biased in surveys.groupby(
        match_names(surveys["programme"], settings.biased_programmes)
    ):
        scale[biased.index] = _ratio(str(programme), biased, reference)
    return scale


def _ratio(programme: str, biased: pd.DataFrame, reference: pd.DataFrame) -> float:
    """The reference estimates over the biased ones interpolated to the same years."""
    if reference.empty:
        warn(
            Kind.LEFT_OUT,
            f"The years assessed have no reference survey, so the {len(biased)} surveys of "
            f"the biased programme {programme} are left out.",
            "recreational",
        )
        return np.nan
    year = reference["fishing_year"]
    gap = (year - year.clip(biased["fishing_year"].min(), biased["fishing_year"].max())).abs()
    if gap.min() > 0:
        warn(
            Kind.FILLED,
            f"No reference survey falls within the years of {programme}, so its scale comes "
            f"from the nearest two surveys, {gap.min()} years apart.",
            programme,
        )
    reference = reference[gap == gap.min()]
    at_reference = np.interp(
        reference["fishing_year"], biased["fishing_year"], biased["raw_harvest_kg"]
    ).sum()
    if at_reference == 0:
        raise InputError(
            f"data.recreational: {programme} estimates no harvest around the reference survey, "
            "so it cannot be scaled. Correct it, or take it out of recreational.biased_programmes."
        )
    return float(reference["raw_harvest_kg"].sum() / at_reference)


def _annual_harvest(surveys: pd.DataFrame, catch_rates: pd.DataFrame, years: Years) -> pd.DataFrame:
    known = catch_rates[catch_rates["fishing_year"].isin(years.all) & (catch_rates["value"] > 0)]
    known = known.sort_values("fishing_year")
    if known.empty:
        raise InputError(
            "The recreational harvest follows commercial catch rates, and the logbook gives none "
            "in the years assessed. Supply data.harvest, or remove data.recreational."
        )
    annual = pd.DataFrame({"fishing_year": years.all})
    surveyed_kg = annual["fishing_year"].map(
        surveys.groupby("fishing_year")["adjusted_harvest_kg"].mean()
    )
    annual["surveyed"] = surveyed_kg.notna()
    annual["catch_rate"] = np.interp(years.all, known["fishing_year"], known["value"])
    annual["catch_rate_filled"] = ~annual["fishing_year"].isin(known["fishing_year"])
    if filled := annual.loc[annual["catch_rate_filled"], "fishing_year"].tolist():
        warn(
            Kind.FILLED,
            f"There is no commercial catch rate for {', '.join(map(years.label, filled))}. "
            "The recreational harvest uses one taken from the neighbouring years.",
            "recreational",
        )
    effort = surveyed_kg / annual["catch_rate"]
    annual["effort"] = effort.fillna(effort.mean())
    annual["harvest_kg"] = annual["effort"] * annual["catch_rate"]
    return annual


def _monthly_shares(commercial_harvest: pd.DataFrame, years: Years) -> np.ndarray:
    """Each month's share of its year's commercial pot harvest, as (years, 12)."""
    pots = commercial_harvest[commercial_harvest["sector"] == "pot"]
    by_step = pots["harvest_kg"].groupby(years.step(pots["year"], pots["month"])).sum()
    pot_kg = by_step.reindex(range(12 * years.count), fill_value=0).to_numpy(float, copy=True)
    pot_kg = pot_kg.reshape(-1, 12)
    idle = pot_kg.sum(axis=1) == 0
    if idle.any():
        warn(
            Kind.FILLED,
            f"{idle.sum()} years have no commercial pot harvest. Their recreational harvest "
            "follows the other years' season, or is spread evenly if there are none.",
            "season",
        )
        pot_kg[idle] = 1 if idle.all() else pot_kg.sum(axis=0)
    return pot_kg / pot_kg.sum(axis=1, keepdims=True)
