"""An abundance index and size compositions from survey tows.

A converted size and `below_size_mm` are both rounded to 0.01 mm, so that a crab of exactly the
cut-off does not count.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from crabstock.config.fishery import Index
from crabstock.config.stock import Sizes, Years
from crabstock.config.surveys import BeamTrawl
from crabstock.errors import InputError
from crabstock.findings import Kind, warn
from crabstock.preparation.surveys.audit import SurveyAudit
from crabstock.preparation.surveys.size_classes import bin_sizes, compositions
from crabstock.preparation.surveys.tows import crabs_in, used_tows
from crabstock.preparation.surveys.two_part import two_part_index

SURVEY = ["year", "month"]
INDEX_COLUMNS = ["index", *SURVEY, "value", "cv"]
SUMMARY_COLUMNS = [*SURVEY, "tows", "tows_with_crabs", "crabs", "nominal", "value", "cv"]

# A cut-off converted from another measure is given in the config to this many decimals.
CUTOFF_DECIMALS = 2


@dataclass(frozen=True)
class SurveyResults:
    indices: pd.DataFrame
    sizes: pd.DataFrame
    summary: pd.DataFrame
    """Each survey month, those left out of the index for catching nothing included."""
    audit: pd.DataFrame


def analyse_survey(
    tows: pd.DataFrame,
    crabs: pd.DataFrame,
    settings: BeamTrawl,
    indices: Mapping[str, Index],
    years: Years,
    sizes: Sizes,
) -> SurveyResults:
    """The model-ready index and size compositions. Either is empty if the config names none."""
    audit = SurveyAudit()
    tows = used_tows(tows, settings, years, audit)
    crabs = crabs_in(tows, crabs, audit)
    crabs = crabs.assign(size_mm=settings.size_conversion.to_model_mm(crabs["size_mm"]))
    if tows.empty:
        warn(Kind.LEFT_OUT, "No survey tow is at a used site in the years assessed.", "beam_trawl")

    summary = pd.DataFrame(columns=SUMMARY_COLUMNS)
    if settings.index and settings.index in indices:
        summary = _standardise(tows, crabs, indices[settings.index].below_size_mm, audit)
    elif settings.index is not None:
        warn(
            Kind.LEFT_OUT,
            f"`indices` has no '{settings.index}', so the tows give no index.",
            "beam_trawl",
        )

    sampled = crabs if settings.sample else crabs.iloc[:0]
    binned = sampled.assign(
        sample=settings.sample,
        size_mm=bin_sizes(sampled["size_mm"].to_numpy(float), sizes),
        count=1,
    )
    index = _without_zeros(summary, audit).assign(index=settings.index)
    return SurveyResults(index[INDEX_COLUMNS], compositions(binned), summary, audit.table())


def is_under(size_mm: pd.Series, cutoff_mm: pd.Series) -> pd.Series:
    """Whether each crab is under its cut-off. One that equals it once both are rounded is not."""
    return size_mm.round(CUTOFF_DECIMALS) < cutoff_mm.round(CUTOFF_DECIMALS)


def _standardise(
    tows: pd.DataFrame, crabs: pd.DataFrame, cutoffs_mm: Mapping[int, float], audit: SurveyAudit
) -> pd.DataFrame:
    if cutoffs_mm:
        uncovered = ~tows["month"].isin(cutoffs_mm)
        if uncovered.any():
            warn(
                Kind.LEFT_OUT,
                f"{uncovered.sum()} tows are left out of the index, as its below_size_mm has no "
                "size for month "
                f"{' or '.join(map(str, np.unique(tows.loc[uncovered, 'month'])))}.",
                "beam_trawl",
            )
        tows = audit.drop(tows, uncovered, "In a month with no size cut-off (index only)", "tows")
        crabs = crabs[is_under(crabs["size_mm"], crabs["month"].map(cutoffs_mm))]
    if tows.empty:
        return pd.DataFrame(columns=SUMMARY_COLUMNS)

    tows = tows.assign(crabs=crabs["tow"].value_counts().reindex(tows["tow"], fill_value=0).array)
    tows["density"] = tows["crabs"] / tows["area_swept_ha"]
    try:
        index = two_part_index(tows, "density", cells=SURVEY, factors=["site"])
    except InputError as error:
        raise InputError(
            f"data.beam_trawl gives no index. {error} Change beam_trawl.sites, or remove "
            "beam_trawl.index and its entry under `indices`."
        ) from None
    summary = tows.groupby(SURVEY, as_index=False).agg(
        tows=("tow", "size"),
        tows_with_crabs=("crabs", np.count_nonzero),
        crabs=("crabs", "sum"),
        nominal=("density", "mean"),
    )
    return summary.merge(index, on=SURVEY)[SUMMARY_COLUMNS]


def _without_zeros(summary: pd.DataFrame, audit: SurveyAudit) -> pd.DataFrame:
    zero = summary["value"] == 0
    if zero.any():
        months = ", ".join(f"{y}-{month:02d}" for y, month in summary.loc[zero, SURVEY].to_numpy())
        warn(
            Kind.LEFT_OUT,
            f"The surveys of {months} caught no crab that counts. The model fits the log of the "
            "index, so they are left out, and the index overstates the poorest years.",
            "empty_surveys",
        )
    return audit.drop(summary, zero, "No crab that counts (index only)", "survey months")
