"""The projection file: how reference points and the overfishing limit are found."""

from dataclasses import dataclass
from pathlib import Path

from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.tokens import Tokens


@dataclass(frozen=True)
class Projection:
    directed_fleets: tuple[str, ...]
    """The rest keep their mean F. A survey can be listed, and then has no F to scale."""
    recruitment_years: Years
    """In Tier 4, also the years of the biomass proxy."""
    sex_ratio_years: Years
    fishing_years: Years
    mortality_years: Years
    season_years: Years
    growth_year: int
    selectivity_years: Years
    spr_share: float
    tier: int
    alpha: float
    beta: float
    gamma: float
    abc_share: float
    """GMACS's "buffer": the acceptable catch as a share of the overfishing limit."""


def read_projection(path: Path, dimensions: Dimensions) -> Projection:
    tokens = Tokens(path)
    first_year, last_year = dimensions.first_year, dimensions.last_year + dimensions.peel

    def years(what: str, usual_first: int) -> Years:
        first = tokens.integer(f"the first year of {what}", -1, last_year)
        first = {0: usual_first, -1: first_year + 1}.get(first, first)
        last = tokens.integer(f"the last year of {what}", 0, last_year) or last_year
        if not first_year <= first <= last:
            tokens.refuse(f"the years of {what} should run forwards from {first_year} or later")
        return Years(min(first, last - dimensions.peel), last - dimensions.peel)

    tokens.code({0: False, 1: True}, "whether to compute MSY")
    projection = Projection(
        directed_fleets=tuple(
            fleet
            for fleet in dimensions.fleets
            if tokens.code({0: True, 1: False}, f"whether the F of {fleet} is fixed")
        ),
        recruitment_years=years("mean recruitment", first_year),
        sex_ratio_years=years("the mean sex ratio", first_year),
        fishing_years=years("mean F", first_year),
        mortality_years=years("mean M", last_year),
        season_years=years("mean season lengths", last_year),
        growth_year=(tokens.integer("the year of growth", 0, last_year) or last_year)
        - dimensions.peel,
        selectivity_years=years("mean selectivity", last_year),
        spr_share=tokens.number("the target share of spawners per recruit"),
        tier=tokens.integer("the tier"),
        alpha=tokens.number("alpha"),
        beta=tokens.number("beta"),
        gamma=tokens.number("gamma"),
        abc_share=tokens.number("the buffer"),
    )
    skip_forecast(tokens)
    tokens.finish()
    return projection


def skip_forecast(tokens: Tokens) -> None:
    """These serve only MCMC forecasts. Reaching the end mark shows that nothing above slipped."""
    tokens.numbers(3, "a forecast setting")
    tokens.numbers(tokens.integer("the number of strategies"), "a strategy's F")
    tokens.numbers(3, "a forecast setting")
    tokens.numbers(13, "a year for the forecast's averages")
    tokens.numbers(8, "a setting of future recruitment")
    tokens.numbers(2, "a harvest rule setting")
    tokens.numbers(tokens.integer("the number of state parameters"), "a state parameter")
    tokens.numbers(2, "a diagnostic setting")
