"""Size compositions and catch rates from observers' tallies of commercial pots."""

import pandas as pd

from crabstock.config.stock import Sizes, Years
from crabstock.config.surveys import Observers
from crabstock.findings import Kind, warn
from crabstock.preparation.surveys.audit import SurveyAudit
from crabstock.preparation.surveys.size_classes import compositions, rebin_tallies
from crabstock.tables.names import match_names


def used_tallies(
    tallies: pd.DataFrame, settings: Observers, years: Years, audit: SurveyAudit
) -> pd.DataFrame:
    """The tallies in the years assessed and in a region with a sample, with that sample's name."""
    outside = ~years.fishing_year(tallies["year"], tallies["month"]).isin(years.all)
    tallies = audit.drop(tallies, outside, "Outside the years assessed", "tallies")
    sample = match_names(tallies["region"], settings.region_samples).map(settings.region_samples)
    unused = sample.isna() | match_names(tallies["region"], settings.ignored_regions).notna()
    return audit.drop(tallies.assign(sample=sample), unused, "In a region not used", "tallies")


def observer_sizes(tallies: pd.DataFrame, settings: Observers, sizes: Sizes) -> pd.DataFrame:
    """Model-ready size compositions from the tallies that `used_tallies` gives."""
    edges = {
        edge: settings.size_conversion.to_model_mm(tallies[edge])
        for edge in ("size_from_mm", "size_to_mm")
    }
    return compositions(rebin_tallies(tallies.assign(**edges), sizes))


def observer_indices(tallies: pd.DataFrame, settings: Observers) -> pd.DataFrame:
    """All crabs caught a pot lift, by month. A month with none has no log, and is left out."""
    index = match_names(tallies["region"], settings.region_indices).map(settings.region_indices)
    month = ["index", "year", "month"]
    regions = tallies.assign(index=index).groupby([*month, "region"])
    totals = regions.agg(count=("count", "sum"), lifts=("pot_lifts", "first")).groupby(month).sum()
    if empty := int((totals["count"] == 0).sum()):
        warn(
            Kind.LEFT_OUT,
            f"Observers saw no crabs in {empty} months, which their index leaves out.",
            "observers",
        )
    totals = totals[totals["count"] > 0]
    return (totals["count"] / totals["lifts"]).rename("value").reset_index().assign(cv=float("nan"))
