"""From commercial logbooks to harvest and standardised catch rates."""

import re
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from crabstock.config.base import Name, NonNegative, Positive, Section, Share, Year

# What a catch-rate term can name, beside the user's extra columns.
STANDARD_VARIABLES = ("year", "month", "region", "lunar", "lunar_advanced", "pots")
# Columns that the preparation reads or derives, which an extra column would overwrite.
RESERVED_COLUMNS = frozenset(
    {*STANDARD_VARIABLES, "fisher", "boat", "date", "grid", "species", "method", "weight_kg"}
    | {"number", "days", "file", "line", "duplicate", "fishing_year", "role", "sector", "kg"}
    | {"crabs", "target_kg", "other_kg", "unrecorded", "vessel", "response", "fleet"}
)


class Logbook(Section):
    """Which logbook rows are the stock's harvest, and which days are fit for catch rates."""

    species: list[Name] = []
    """The logbook's names for the assessed species. Case and padding are ignored. A logbook of one
    species needs none."""
    other_species: list[Name] = []
    """Its names for a second species caught in the same pots, which `targeting` weighs up."""
    trawl_species: list[Name] = []
    """Names that count as the assessed species when landed by trawl."""
    pot_methods: list[Name] = ["pot", "pots", "potting", "dilly", "dillies", "trap", "traps"]
    """Words or phrases that mark a method as potting. Whole words match, in any case."""
    trawl_methods: list[Name] = ["trawl", "trawls", "trawling"]
    """Words or phrases that mark a method as trawling. Any other method is the sector `other`. With
    no column of methods, all rows count as pots."""
    mean_weight_kg: Positive | None = None
    """The weight of one crab. It is needed for rows that give only a number, and by
    `max_crabs_per_day`."""
    other_mean_weight_kg: Positive | None = None
    """The same for `other_species`."""
    duplicates: Literal["keep", "drop"] = "keep"
    """What to do with a row that repeats another in every column read. Both are reported."""
    require_pots: bool = True
    """Whether a day needs a pot count to be used for catch rates, in a logbook that has any. With
    `catch_rates.effort`, a day needs that effort instead."""
    rows_of_a_day: Literal["separate", "repeat_effort"] | None = None
    """Whether a day's rows of one species and grid are `separate` strings or shots, whose effort is
    summed, or each `repeat_effort`, as rows by size grade do. The default is `separate` with
    `catch_rates.effort`, and otherwise `repeat_effort`."""
    max_crabs_per_day: Positive | None = None
    """Days with more crabs, of both species together, are not used for catch rates."""
    min_fisher_years: int = Field(2, ge=1)
    """Fishers with target days in fewer fishing years are not used for catch rates."""
    min_fisher_days: int = Field(30, ge=1)
    """Fishers with fewer target days are not used for catch rates."""
    warn_faulty_share: Share = 0.1
    """Warn when a rule about faulty records or occasional fishers drops more than this share of
    the rows or, once they are merged into days, of the assessed species' catch."""
    warn_unwanted_share: Share = 0.9
    """The same for the rules about species, methods and targeting."""
    region_fleets: dict[Name, Name] = {}
    """The fleet of each region that does not belong to `default_fleet`."""
    default_fleet: Name = "commercial"
    """The fleet of all other landings, those with no grid or region included."""
    extra_columns: dict[
        Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_]*$")], Literal["number", "text"]
    ] = {}
    """Further columns to read for catch-rate terms, such as `{engine_kw: number}`. Give a header
    that differs from the name under `data.logbook.columns`."""

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if self.other_species and self.other_mean_weight_kg is None:
            raise ValueError("other_species needs other_mean_weight_kg")
        if self.max_crabs_per_day and self.mean_weight_kg is None:
            raise ValueError("max_crabs_per_day needs mean_weight_kg")
        if (self.other_species or self.trawl_species) and not self.species:
            raise ValueError("list the assessed species under `species`")
        for what, lists in {
            "species": (self.species, self.other_species, self.trawl_species),
            "method": (self.pot_methods, self.trawl_methods),
        }.items():
            names = [name.strip().casefold() for names in lists for name in names]
            if repeated := sorted({name for name in names if names.count(name) > 1}):
                raise ValueError(f"the {what} '{repeated[0]}' is listed twice. List it once")
        if taken := sorted(RESERVED_COLUMNS & self.extra_columns.keys()):
            raise ValueError(f"crabstock uses the column name '{taken[0]}'. Choose another")
        return self


class Targeting(Section):
    """Which pot days were aimed at the assessed species. Leave it out if there is no other."""

    other_species_weight: Positive
    """The worth of a kilogram of the other species, in kilograms of the assessed one."""
    cutoff: Annotated[float, Field(ge=0, lt=1)] | Literal["estimated"]
    """A day is used when the assessed species' share of its worth is over this. `estimated`
    takes it from the three-component mixture."""
    bootstraps: int = Field(500, ge=0, le=10_000)
    """The number of resamples behind the interval of the estimated cut-off."""
    compared_cutoffs: list[Annotated[float, Field(ge=0, lt=1)]] = Field(
        [0.5, 0.7, 0.9], min_length=1, max_length=6
    )
    """The cut-offs under which the report compares nominal catch rates."""


class PotAnchor(Section):
    """A number of pots that is taken as known for a region's early years."""

    region: Name
    """The region."""
    until_year: Year
    """The last fishing year to which it applies."""
    pots: Positive
    """The pots used in a day."""


class PotOffset(Section):
    """Scales catches to the pots that observers counted. Leave it out to use catches as logged."""

    standard_pots: Positive
    """The number of pots to which a day's catch is scaled."""
    anchors: list[PotAnchor] = []
    """Known values, which replace the estimates from observers' counts."""
    borrow: dict[Name, Name] = {}
    """For a region with no counts, the region whose values it takes."""

    @model_validator(mode="after")
    def _one_value_each(self) -> Self:
        borrowers = {name.casefold() for name in self.borrow}
        for lender in self.borrow.values():
            if lender.casefold() in borrowers:
                raise ValueError(f"'{lender}' both lends and borrows. Name a region with counts")
        ends = [(anchor.region.casefold(), anchor.until_year) for anchor in self.anchors]
        if len(set(ends)) < len(ends):
            raise ValueError("two anchors have the same region and until_year. Remove one")
        for anchor in self.anchors:
            if anchor.region.casefold() in borrowers:
                raise ValueError(f"'{anchor.region}' borrows its values, so remove its anchor")
        return self


class CatchRates(Section):
    """The mixed model that standardises daily catches."""

    index: Name | None = None
    """The entry under `indices` that the series for all regions supplies, or null for none."""
    fleet_indices: dict[Name, Name] = {}
    """For a fleet, the entry under `indices` that a fit to its records alone supplies."""
    effort: Name | None = None
    """The logbook's column of effort, such as `pots`, `days` or a header of your own like `Hours`.
    Rates are then for one unit of it. Otherwise they are for a day."""
    zero_catches: Literal["drop", "model"] = "drop"
    """`model` also fits the chance of any catch. `drop` overstates a stock whose empty days grow
    commoner as it falls."""
    scale: Literal["log", "cube_root"] = "log"
    """`cube_root` fits the cube root of every catch, empty days included, with a residual variance
    for each boat. It needs `zero_catches: model`, and can understate a fall if many days are
    empty."""
    separate_boats_in: list[Name] = []
    """Regions in which a boat counts as a different boat."""
    min_boat_days: int = Field(20, ge=1)
    """Months with fewer records are left out of the series."""
    extra_fixed_terms: list[Name] = []
    """Further fixed terms, such as `year:month:region`, `log(pots)` or `engine_kw`. A term joins
    with colons any of year, month, region, lunar, lunar_advanced, pots, method and
    `logbook.extra_columns`."""
    extra_random_terms: list[Name] = []
    """Random intercepts beside the boat's: `grid`, `fisher` or a text column."""
    region_weights: dict[Name, NonNegative] = {}
    """The weight of every region in the series. Empty means its share of all records."""
    reference_year: Year | None = None
    """The fishing year in which fishing power is 1. A region with no records then, and every
    region if this is null, uses its first year."""

    @field_validator("extra_fixed_terms", "extra_random_terms")
    @classmethod
    def _tidy_terms(cls, terms: list[str]) -> list[str]:
        return list(dict.fromkeys("".join(term.split()) for term in terms))

    @model_validator(mode="after")
    def _distinct_indices(self) -> Self:
        if len(set(self.index_names)) < len(self.index_names):
            raise ValueError("index and fleet_indices must each name a different index")
        return self

    @model_validator(mode="after")
    def _roots_keep_zeros(self) -> Self:
        if self.scale == "cube_root" and self.zero_catches != "model":
            raise ValueError(
                "`scale: cube_root` keeps empty days, but zero_catches is `drop` or unset. Set "
                "catch_rates.zero_catches to model, or catch_rates.scale to log"
            )
        return self

    @property
    def index_names(self) -> list[str]:
        return [*filter(None, [self.index]), *self.fleet_indices.values()]


def term_variables(terms: list[str]) -> dict[str, str]:
    """Each variable in some terms, with its column: `log(pots)` comes from `pots`."""
    variables = (variable for term in terms for variable in term.split(":"))
    return {variable: re.sub(r"^log\((.+)\)$", r"\1", variable) for variable in variables}
