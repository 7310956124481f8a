"""The top of the data file: years, seasons, fleets, groups and size classes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from crabstock.gmacs.files.codes import Maturity, Sex, Shell, numbered_table
from crabstock.gmacs.files.tokens import Tokens


@dataclass(frozen=True)
class Seasons:
    """Numbered from 1. Deaths come first in a season, then the moult, then recruits."""

    count: int
    recruitment: int
    moult: int
    mature_biomass: int
    """Counted at this season's start, as are `numbers`."""
    numbers: int
    is_continuous: dict[int, bool]
    """Fishing in the other seasons is instantaneous."""
    mortality_shares: pd.DataFrame
    """Shares of natural mortality: year × season."""


@dataclass(frozen=True)
class Dimensions:
    first_year: int
    last_year: int
    """The last year fitted, after any retrospective peel."""
    peel: int
    seasons: Seasons
    fleets: tuple[str, ...]
    """Surveys are fleets too."""
    sexes: tuple[Sex, ...]
    maturities: tuple[Maturity, ...]
    shells: tuple[Shell, ...]
    size_breaks: np.ndarray
    classes_by_sex: dict[Sex, int]
    breaks_line: int

    @property
    def years(self) -> range:
        return range(self.first_year, self.last_year + 1)

    @property
    def tabled_years(self) -> range:
        """The control file's yearly tables ignore a peel, and add a year for the last survey."""
        return range(self.first_year, self.last_year + self.peel + 2)

    @property
    def classes(self) -> int:
        return len(self.size_breaks) - 1

    @property
    def midpoints(self) -> np.ndarray:
        return (self.size_breaks[:-1] + self.size_breaks[1:]) / 2

    @property
    def groups(self) -> list[tuple[Sex, Maturity]]:
        return [(sex, maturity) for sex in self.sexes for maturity in self.maturities]

    @property
    def fleets_by_number(self) -> dict[int, str]:
        return dict(enumerate(self.fleets, 1))

    def is_sampled(self, year: int, season: int) -> bool:
        """GMACS fits samples up to the first season after the last year, and ignores the rest."""
        return year in self.years or (year, season) == (self.last_year + 1, 1)


def read_dimensions(tokens: Tokens, peel: int) -> Dimensions:
    first_year = tokens.integer("the first year", 0, 9998)
    last_year = tokens.integer("the last year", first_year + peel, 9998)
    seasons = tokens.integer("the number of seasons", 1)
    fleets = tokens.integer("the number of fleets and surveys", 1)
    all_sexes: tuple[Sex, ...] = ("male", "female")
    sexes = all_sexes[: tokens.integer("the number of sexes", 1, 2)]
    has_shells = tokens.integer("the number of shell conditions", 1, 2) == 2
    has_maturities = tokens.integer("the number of maturity states", 1, 2) == 2
    classes = tokens.integer("the number of size classes", 1)
    recruitment, moult, mature_biomass, numbers = (
        tokens.integer(f"the season of {event}", 1, seasons)
        for event in ("recruitment", "growth", "mature biomass", "the reported numbers")
    )
    classes_by_sex = {sex: tokens.integer(f"the last {sex} class", 1, classes) for sex in sexes}
    size_breaks = tokens.numbers(classes + 1, "a size break", 0)
    breaks_line = tokens.line
    if (np.diff(size_breaks) <= 0).any():
        tokens.refuse(f"the {classes + 1} size breaks should rise")
    shares = read_mortality_shares(tokens, range(first_year, last_year + 1), seasons)
    names = tuple(tokens.word("a fleet's name") for _ in range(fleets))
    if len(set(names)) < fleets:
        tokens.refuse(f"the {fleets} fleets should each have a name of their own")
    is_continuous = {
        season: tokens.code({0: False, 1: True}, f"the type of season {season}")
        for season in range(1, seasons + 1)
    }
    shares = shares.loc[: last_year - peel]
    return Dimensions(
        first_year=first_year,
        last_year=last_year - peel,
        peel=peel,
        seasons=Seasons(
            seasons, recruitment, moult, mature_biomass, numbers, is_continuous, shares
        ),
        fleets=names,
        sexes=sexes,
        maturities=("mature", "immature") if has_maturities else ("all",),
        shells=("new", "old") if has_shells else ("all",),
        size_breaks=size_breaks,
        classes_by_sex=classes_by_sex,
        breaks_line=breaks_line,
    )


def read_mortality_shares(tokens: Tokens, years: range, seasons: int) -> pd.DataFrame:
    is_yearly = tokens.code({1: False, 2: True}, "the form of the seasons' shares of mortality")
    rows = []
    for _ in years if is_yearly else years[:1]:
        rows.append(tokens.numbers(seasons, "a season's share of natural mortality", 0))
        if abs(rows[-1].sum() - 1) > 1e-4:
            tokens.refuse(
                f"the shares of natural mortality should sum to 1, not {rows[-1].sum():g}"
            )
    keys = [(year,) for year in years]
    return numbered_table(keys, ["year"], rows if is_yearly else rows * len(years), "season")
