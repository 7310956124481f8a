"""Who catches the crabs, which they keep, and what is observed."""

from typing import Literal, Self

from pydantic import Field, model_validator

from crabstock.config.base import Month, Name, NonNegative, Positive, Section, Sex, Share, Year


class Selectivity(Section):
    """A selectivity curve, given as the names of its parameters. Curves share a parameter by
    naming the same one. A logistic curve has `l50` and `slope`, and a dome has the other four."""

    l50: Name | None = None
    """The size at which half are selected."""
    slope: Name | None = None
    """The logistic slope."""
    l50_rising: Name | None = None
    """The midpoint of the dome's rising limb."""
    l_diff: Name | None = None
    """The distance from 50% to 95% on either limb."""
    l50_falling: Name | None = None
    """The midpoint of the falling limb."""
    asymptote: Name | None = None
    """The level to which the dome falls."""

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        shapes = (["l50", "slope"], ["l50_rising", "l_diff", "l50_falling", "asymptote"])
        if list(self.roles) not in shapes:
            raise ValueError(
                "give either l50 and slope, or l50_rising, l_diff, l50_falling and asymptote"
            )
        return self

    @property
    def roles(self) -> dict[str, str]:
        """The parameter's name for each role in the curve."""
        return {role: name for role, name in self if name is not None}


class Survey(Section):
    """Gear that observes the stock and removes nothing."""

    selectivity: dict[Sex, Selectivity] = Field(min_length=1)
    """A curve for each sex that the gear catches."""


class Fleet(Survey):
    """Gear that removes crabs."""

    discard_mortality: Share = 0.0
    """The share of crabs that die after being returned to the water."""
    effort: dict[Year, Positive] = {}
    """Relative effort in some fishing years, interpolated between them and held flat beyond. If
    given, effort drives the fleet, and its catchability is fitted to the annual totals of its
    harvest rows, which need cover only the years that were surveyed."""


class LegalSize(Section):
    """A minimum legal size and the month from which it applies."""

    size_mm: NonNegative
    """The size, in the model's measure. A class is legal when its midpoint is."""
    from_year: Year | None = None
    """The calendar year in which it began. Leave it out of the first entry."""
    from_month: Month = 1
    """The calendar month in which it began."""


class RetentionCurve(Section):
    """Logistic retention around the legal size, given as the names of its parameters."""

    offset: Name
    """The size at which half are kept, less the legal size."""
    slope: Name
    """The logistic slope."""


class Retention(Section):
    """Which crabs of one sex are kept."""

    legal_sizes: list[LegalSize] = Field(min_length=1)
    """The history of the minimum legal size, oldest first."""
    curve: RetentionCurve | None = None
    """A smooth curve in place of the knife edge."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        first, *later = self.legal_sizes
        if first.from_year is not None or any(entry.from_year is None for entry in later):
            raise ValueError("every legal size but the first needs a from_year")
        starts = [(entry.from_year, entry.from_month) for entry in later]
        if starts != sorted(set(starts)):
            raise ValueError("list legal_sizes oldest first, each with its own date")
        return self


class Sample(Section):
    """A series of size compositions."""

    gear: Name
    """The fleet or survey whose selectivity it follows."""
    crabs: Literal["caught", "kept"]
    """Whether it covers all crabs caught, or those kept."""
    label: Name | None = None
    """Its name in the report."""


class Index(Sample):
    """An abundance index."""

    measure: Literal["weight", "numbers"]
    """What it counts."""
    seasonal_catchability: Name | None = None
    """Give catchability two annual harmonics. A value of `q` names them `q_cos1` to `q_sin2`."""
    season_start_month: Month = 1
    """The calendar month that is month 1 of the harmonics."""
    below_size_mm: dict[Month, Positive] = {}
    """For each calendar month, the size under which crabs count. Empty means all sizes."""
    weighting: Literal["residuals", "cv"] = "residuals"
    """`residuals` estimates one variance. `cv` uses the table's `cv` plus an estimated extra."""
    unit: Name | None = None
    """Its unit in the report."""
