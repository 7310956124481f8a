"""Biology: mortality, and each sex's weight, maturity and growth."""

from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from crabstock.config.base import (
    Month,
    Name,
    NonNegative,
    NumberOrName,
    Positive,
    PositiveOrName,
    Section,
    Sex,
)
from crabstock.config.groups import Group, Maturity
from crabstock.config.growth import ByClass, EstimatedGrowth, Growth, Moult, Table


class WeightCurve(Section):
    """Weight in grams = a × (size in mm)^b."""

    a: Positive
    """The multiplier."""
    b: float = Field(gt=0, le=5)
    """The exponent."""


class MaturityCurve(Section):
    """The logit of the share mature is linear in size. Either value can name a parameter."""

    intercept: NumberOrName
    """The logit at size zero."""
    slope_per_mm: PositiveOrName
    """The rise in the logit for each mm."""


class Fecundity(Section):
    """A spawner's eggs, as a line in size. Only their proportions count."""

    intercept: float
    """At size zero. Where the line is below zero there are no eggs."""
    slope_per_mm: Positive
    """The rise for each mm."""
    log10: bool = False
    """Whether the line gives the common logarithm of the eggs."""


class RecruitSizes(Section):
    """Lognormal or gamma sizes at recruitment. A name in place of a number is a parameter to
    estimate."""

    median_mm: PositiveOrName | None = None
    """The median of a lognormal. The first and last classes take its tails."""
    log_sd: PositiveOrName | None = None
    """The standard deviation of log size."""
    mean_mm: PositiveOrName | None = None
    """Or the mean of a gamma, which is cut off at the ends of the classes."""
    scale_mm: PositiveOrName | None = None
    """Its variance over its mean."""
    largest_mm: Positive | None = None
    """The last class with recruits is the one that holds this size."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = [key for key, value in self if value is not None and key != "largest_mm"]
        if given not in (["median_mm", "log_sd"], ["mean_mm", "scale_mm"]):
            raise ValueError("give either median_mm and log_sd, or mean_mm and scale_mm")
        return self

    @property
    def typical_mm(self) -> float | None:
        """None if it is a parameter."""
        given = self.median_mm or self.mean_mm
        return None if isinstance(given, str) else given


def _curve_or_word(value: Any) -> str:
    return "[curve]" if isinstance(value, dict | Section) else "[word]"


def _maturity_form(value: Any) -> str:
    return "[list]" if isinstance(value, list) else _curve_or_word(value)


_WORD = Annotated[Literal["table", "fitted"], Tag("[word]")]
WeightAtSize = Annotated[
    Annotated[WeightCurve, Tag("[curve]")] | _WORD, Discriminator(_curve_or_word)
]
MaturityAtSize = Annotated[
    Annotated[MaturityCurve, Tag("[curve]")] | ByClass | _WORD, Discriminator(_maturity_form)
]


class SexBiology(Section):
    """One sex's biology. `table` takes a value from `data.biology_at_size` or, for growth,
    from `data.growth_transition`. `fitted` fits a curve to `data.specimens`."""

    weight: WeightAtSize
    """Weight at size."""
    maturity: MaturityAtSize
    """Maturity at size, which can also be a list by class. With a terminal moult, the chance that a
    moult to this size is the last."""
    fecundity: Fecundity | None = None
    """Count spawners by their eggs, and not by their weight."""
    growth: Growth
    """A monthly curve, a moult, `table`, or `{from: seasonal_growth, increment_scale_mm: ...}`."""
    recruit_sizes: RecruitSizes | None = None
    """Its own, in place of `biology.recruit_sizes`."""


class Mortality(Section):
    """Natural mortality that differs for some crabs. The entry's name is that of its parameter,
    which is fixed unless it also stands under `parameters`."""

    per_year: float | None = Field(None, gt=0, le=12)
    """Their M. Where entries overlap, the later one wins."""
    times: Positive | None = None
    """Or a multiple of the M that they would otherwise have."""
    sex: Sex | None = None
    """Their sex."""
    maturity: Maturity | None = None
    """Their state, with a terminal moult."""
    from_mm: Positive | None = None
    """The size from which crabs count."""
    below_mm: Positive | None = None
    """The size under which they count."""

    @model_validator(mode="after")
    def _one_value(self) -> Self:
        if (self.per_year is None) == (self.times is None):
            raise ValueError("give either per_year or times")
        return self

    @property
    def scope(self) -> str:
        """Words to follow "natural mortality"."""
        crabs = " ".join(filter(None, (self.maturity, self.sex or (self.maturity and "crab"))))
        parts = [f" of {crabs}s" if crabs else ""]
        parts += [f" from {self.from_mm:g} mm" if self.from_mm else ""]
        return "".join([*parts, f" under {self.below_mm:g} mm" if self.below_mm else ""])

    def is_of(self, group: Group) -> bool:
        return self.sex in (None, group.sex) and self.maturity in (None, group.maturity)

    def covers(self, size_mm: float) -> bool:
        return (self.from_mm or 0) <= size_mm < (self.below_mm or float("inf"))


class Biology(Section):
    """The stock's biology."""

    natural_mortality_per_month: float | None = Field(None, gt=0, le=1)
    """M. To estimate it, see `parameters`."""
    natural_mortality_per_year: float | None = Field(None, gt=0, le=12)
    """Or M a year."""
    mortality: dict[Name, Mortality] = {}
    """Other natural mortality for one sex or range of sizes, by the name of its parameter."""
    sexes: dict[Sex, SexBiology] = Field(min_length=1)
    """The sexes modelled, one or both."""
    male_share: float = Field(0.5, ge=0.01, le=0.99)
    """The share of recruits that are male, with two sexes. To estimate it, see `parameters`."""
    recruit_sizes: RecruitSizes | Table
    """The sizes at which crabs enter the model."""
    growth_months: list[Month] = []
    """The calendar months at whose end a moult or a growth table applies."""
    terminal_moult: bool = False
    """Crabs mature at a moult and never moult again, as snow crabs do. The immature and the mature
    are then followed apart."""
    spawners: list[Sex] = Field(min_length=1)
    """The sexes that count toward the spawning index."""
    spawning_fractions: Annotated[list[NonNegative], Field(min_length=12, max_length=12)]
    """The weight of each month in the spawning index, from the first month of the fishing year.
    The index is their weighted sum, so it is a biomass in tonnes only if they sum to 1."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.natural_mortality_per_month is None) == (self.natural_mortality_per_year is None):
            raise ValueError(
                "give either natural_mortality_per_month or natural_mortality_per_year"
            )
        if not set(self.spawners) <= set(self.sexes):
            raise ValueError("spawners names a sex that is not under sexes")
        if not any(self.spawning_fractions):
            raise ValueError("spawning_fractions needs at least one month above zero")
        return self

    def recruits_of(self, sex: Sex) -> RecruitSizes | Table:
        return self.sexes[sex].recruit_sizes or self.recruit_sizes

    @property
    def monthly_mortality(self) -> float:
        return self.natural_mortality_per_month or (self.natural_mortality_per_year or 0) / 12

    @property
    def grows_by_moults(self) -> bool:
        return any(s.growth == "table" or isinstance(s.growth, Moult) for s in self.sexes.values())

    @property
    def sex_names(self) -> list[Sex]:
        """The sexes in the order of every array, whatever their order in the config."""
        return sorted(self.sexes)

    @property
    def growth_is_tabled(self) -> bool:
        return any(sex.growth == "table" for sex in self.sexes.values())

    @property
    def growth_is_estimated(self) -> bool:
        return any(isinstance(sex.growth, EstimatedGrowth) for sex in self.sexes.values())

    @property
    def tabled_columns(self) -> list[str]:
        """The columns that `data.biology_at_size` must supply."""
        tabled = {
            "weight_kg": any(sex.weight == "table" for sex in self.sexes.values()),
            "mature": any(sex.maturity == "table" for sex in self.sexes.values()),
            "recruit_share": self.recruit_sizes == "table",
        }
        return [column for column, needed in tabled.items() if needed]
