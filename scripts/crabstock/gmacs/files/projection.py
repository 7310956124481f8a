"""The projection file: how reference points and the overfishing limit are found."""

from dataclasses import dataclass
from pathlib import Path

from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.tokens import Tokens


@dataclass(frozen=True)
class Forecast:
    """What GMACS projects from its MCMC draws."""

    last_year: int
    strategies: tuple[float, ...]
    """The levels of F."""
    settings: tuple[float, ...]
    """The rest: its own averaging years, its recruitment, and the state's harvest rule."""


@dataclass(frozen=True)
class Projection:
    computes_msy: bool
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
    forecast: Forecast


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

    projection = Projection(
        computes_msy=tokens.code({0: False, 1: True}, "whether to compute MSY"),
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
        growth_year=max(
            (tokens.integer("the year of growth", 0, last_year) or last_year) - dimensions.peel,
            first_year,
        ),
        selectivity_years=years("mean selectivity", last_year),
        spr_share=tokens.number("the target share of spawners per recruit", 0, 1),
        tier=tokens.integer("the tier"),
        alpha=tokens.number("alpha", 0, 1),
        beta=tokens.number("beta", 0, 1),
        gamma=tokens.number("gamma", 0),
        abc_share=tokens.number("the buffer", 0),
        forecast=read_forecast(tokens),
    )
    tokens.finish()
    return projection


def read_forecast(tokens: Tokens) -> Forecast:
    tokens.idle(1, "whether to print a yield curve")
    last_year = tokens.setting("the last year of the forecast")
    settings = [tokens.number("the type of forecast")]
    strategies = tokens.numbers(tokens.integer("the number of strategies"), "a strategy's F")
    settings += [
        *tokens.numbers(3, "a forecast setting"),
        *tokens.numbers(13, "a year for the forecast's averages"),
        *tokens.numbers(8, "a setting of future recruitment"),
        *tokens.numbers(2, "a harvest rule setting"),
        *tokens.numbers(tokens.integer("the number of state parameters"), "a state parameter"),
    ]
    tokens.idle(2, "a diagnostic setting")
    return Forecast(last_year, tuple(strategies), tuple(settings))
