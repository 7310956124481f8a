"""The reference points, the control rule and the projections."""

from typing import Any

import numpy as np

from crabstock.gmacs.draft import LIMIT, PROJECTIONS, Draft
from crabstock.gmacs.gears import kept_sexes

PROXIES = {3: "spawner_per_recruit", 4: "natural_mortality"}
FIRST_TO_SHARE_THE_PROXY = 18


def carry_advice(draft: Draft) -> None:
    projection, fishing_year = draft.run.projection, draft.calendar.fishing_year
    keeping = [fleet for fleet in draft.fleets if kept_sexes(draft, fleet)]
    directed = [fleet for fleet in keeping if fleet in projection.directed_fleets] or keeping
    if set(directed) != set(projection.directed_fleets) & set(draft.fleets):
        draft.differs("The fleets whose F the advice sets are those that keep crabs.", LIMIT)
    harvest = (
        draft.tables["harvest"].filter(regex="harvest|fleet").groupby("fleet").sum().sum(axis=1)
    )
    first, last = projection.fishing_years
    points: dict[str, Any] = {
        "fleet": max(
            (draft.names[fleet] for fleet in directed), key=lambda name: harvest.get(name, 0)
        ),
        "proxy": PROXIES.get(projection.tier, "natural_mortality"),
        "years": _reference_years(draft),
        "alpha": min(projection.alpha, projection.beta),
        "beta": projection.beta,
        "catch_buffer": projection.abc_share if 0 < projection.abc_share <= 1 else 1,
        "pattern_years": last - first + 1,
    }
    points |= {"pattern_last": fishing_year(last)} if last < draft.years[-1] else {}
    if projection.tier == 3:
        points["spawner_share"] = projection.spr_share
    else:
        points |= {"mortality_multiple": projection.gamma, "mortality": "base"}
        if len(directed) > 1 and not draft.is_from(FIRST_TO_SHARE_THE_PROXY, "the F proxy"):
            draft.differs(
                "The directed fleets share the F proxy, where GMACS gives it to each.", LIMIT
            )
    if projection.tier not in PROXIES:
        draft.differs(
            f"GMACS is set to Tier {projection.tier}. The advice here is Tier 4's.", LIMIT
        )
    if projection.alpha > projection.beta or points["catch_buffer"] != projection.abc_share:
        draft.differs("The rule's alpha is cut to its beta, or its buffer taken as one.", LIMIT)
    if held := [draft.names[fleet] for fleet in keeping if fleet not in directed]:
        points["bycatch_fleets"] = held
    draft.config["reference_points"] = points
    _note_other_averages(draft)
    _carry_forecast(draft)


def _reference_years(draft: Draft) -> list[int]:
    """In Tier 3 they are years of recruitment, and in Tier 4 of biomass."""
    projection, years = draft.run.projection, draft.config["years"]
    named = draft.recruited if projection.tier == 3 else draft.calendar.fishing_year
    most = named(draft.years[-1]) if "last_survey_month" in years else years["last"]
    if named(projection.recruitment_years.last) > most:
        draft.differs(
            "Mean recruitment leaves out the last year's, which no data have seen.", LIMIT
        )
    return [min(named(year), most) for year in projection.recruitment_years]


def _note_other_averages(draft: Draft) -> None:
    run = draft.run
    shares, span = run.dimensions.seasons.mortality_shares, run.projection.season_years
    draft.differs("Seasons are rounded to whole months.")
    mating = 12 * shares.loc[:, : run.dimensions.seasons.mature_biomass - 1].sum(axis="columns")
    if mating.max() - mating.min() > 0.5:
        draft.differs("Mating is in the same month of every year, where GMACS's date changes.")
    if len(shares.drop_duplicates()) > 1 and span != run.projection.fishing_years:
        draft.differs("The future's fishing season is that of the years of mean F.", LIMIT)
    general = run.control.general
    is_other = run.projection.sex_ratio_years != run.projection.recruitment_years
    if "sex_ratio_sd" in draft.config["population"] and general.averages_sex_ratio and is_other:
        draft.differs("The future sex ratio is that of the years of mean recruitment.", PROJECTIONS)


def _carry_forecast(draft: Draft) -> None:
    projection = draft.run.projection
    forecast = projection.forecast
    draft.config["projections"] = {
        "years": int(np.clip(forecast.last_year - draft.years[-1], 10, 100))
    }
    if forecast.strategies and any(forecast.settings):
        draft.differs(
            "Projections are crabstock's own. GMACS's options for them (levels of F, years to "
            "average, recruitment and the state's harvest rule) are left out.",
            PROJECTIONS,
        )
    if projection.computes_msy:
        draft.differs("No stock-recruit curve is solved to make the proxy MSY.", PROJECTIONS)
