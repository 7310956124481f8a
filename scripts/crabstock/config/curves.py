"""Selectivity and retention."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from crabstock.config.base import Month, Name, NonNegative, Positive, Section, Share, Year

LOGISTIC = ["l50", "slope"]
NORMAL = ["peak", "rising_sd", "falling_sd", "plateau_end"]
DOME = ["l50_rising", "l_diff", "l50_falling", "asymptote"]
SHAPES = {
    "logistic": [LOGISTIC],
    "logistic to the last class": [["slope"]],
    "dome": [DOME],
    "normal": [NORMAL[:2], NORMAL[:3], NORMAL],
    "by class": [["by_class"]],
}
"""The keys that can make each shape."""


def _number_is_a_share(entry: Any) -> Any:
    """A number that is no share, or that YAML read as text, would otherwise pass for a name."""
    try:
        number = float(entry)
    except (TypeError, ValueError):
        return entry
    if not 0 <= number <= 1:
        raise ValueError(f"{entry} is not from 0 to 1. Give a share, or the name of a parameter")
    return number


ShareOrName = Annotated[Share | Name, BeforeValidator(_number_is_a_share)]


class Selectivity(Section):
    """A selectivity curve, given as the names of its parameters. Curves share a parameter by
    naming the same one. Give `l50` and `slope` for a logistic, the next four keys for a dome,
    `peak` and `rising_sd` for a normal curve, or `by_class`."""

    l50: Name | None = None
    """The size at which half are selected."""
    slope: Name | None = None
    """The logistic slope. Without `l50`, the curve reaches 0.999 in the last class."""
    l50_rising: Name | None = None
    """The midpoint of the dome's rising limb."""
    l_diff: Name | None = None
    """The distance from 50% to 95% on either limb."""
    l50_falling: Name | None = None
    """The midpoint of the falling limb."""
    asymptote: Name | None = None
    """The level to which the dome falls."""
    peak: Name | None = None
    """The size at which a normal curve reaches one."""
    rising_sd: Name | None = None
    """Its standard deviation below that size."""
    falling_sd: Name | None = None
    """Its standard deviation above. Without one, it stays at one."""
    plateau_end: Name | None = None
    """The size from which it falls, if that is not `peak`."""
    falls: bool = False
    """Whether a logistic falls with size."""
    first_classes: list[ShareOrName] = []
    """Numbers or parameters that replace the curve in the smallest classes."""
    by_class: list[ShareOrName] | None = Field(None, min_length=1)
    """For each size class from the smallest, a number from 0 to 1 or the name of a parameter. The
    last entry serves all larger classes."""
    step_sd: Positive | None = None
    """Smooth `by_class`: the standard deviation of the step in log selectivity between classes."""
    full_at_mm: Positive | None = None
    """Scale the curve to be one in the class that holds this size."""
    level: Name | None = None
    """A parameter that multiplies the curve, as when pots catch females less readily than males."""
    within: Name | None = None
    """Another gear whose selectivity multiplies this one's, as when it sees a part of what that
    gear sees."""

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if not self.shape:
            raise ValueError(
                "give either l50 and slope, or l50_rising, l_diff, l50_falling and asymptote, or "
                "peak and rising_sd, or by_class"
            )
        if self.falls and not self.l50:
            raise ValueError("falls needs l50 and slope")
        if self.step_sd and (not self.by_class or 0 in self.by_class):
            raise ValueError("step_sd needs by_class, with no zero in it")
        return self

    @property
    def shape(self) -> str:
        given = [key for key in (*LOGISTIC, *DOME, *NORMAL, "by_class") if getattr(self, key)]
        return next((shape for shape, keys in SHAPES.items() if given in keys), "")

    @property
    def roles(self) -> list[tuple[str, str]]:
        """The role in the curve and the name of each parameter."""
        named = [(role, getattr(self, role)) for role in (*LOGISTIC, *DOME, *NORMAL, "level")]
        named += [("by_class", entry) for entry in (*self.first_classes, *(self.by_class or ()))]
        return [(role, name) for role, name in named if isinstance(name, str)]


class LegalSize(Section):
    """A minimum legal size and the month from which it applies."""

    size_mm: NonNegative
    """The size, in the model's measure."""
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


class Season(Section):
    """Months of every year in which other crabs are kept."""

    months: list[Month] = Field(min_length=1)
    """The calendar months."""
    size_mm: NonNegative | None = None
    """Their minimum legal size, in place of the usual one."""
    kept_share: ShareOrName = 1.0
    """The share of legal crabs that is kept, as when berried females go back: a number, or the name
    of a parameter. Zero closes the months to this sex."""


class Retention(Section):
    """Which crabs of one sex are kept."""

    legal_sizes: list[LegalSize] = Field(min_length=1)
    """The history of the minimum legal size, oldest first."""
    curve: RetentionCurve | None = None
    """A smooth curve in place of the knife edge."""
    by_class: list[ShareOrName] | None = Field(None, min_length=1)
    """The share of those crabs that is kept after all: a number or a parameter for each size class.
    The last entry serves all larger classes, so `[0.9]` returns a tenth at every size."""

    seasons: list[Season] = []
    """Months with another legal size, or in which some legal crabs go back."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        months = [month for season in self.seasons for month in season.months]
        if len(set(months)) < len(months):
            raise ValueError("a month is listed twice under seasons. Put each in one season")
        first, *later = self.legal_sizes
        if first.from_year is not None or any(entry.from_year is None for entry in later):
            raise ValueError("every legal size but the first needs a from_year")
        starts = [(entry.from_year, entry.from_month) for entry in later]
        if starts != sorted(set(starts)):
            raise ValueError("list legal_sizes oldest first, each with its own date")
        return self

    @property
    def roles(self) -> list[tuple[str, str]]:
        """The role and the name of each parameter."""
        given = *(self.by_class or ()), *(season.kept_share for season in self.seasons)
        return [*(self.curve or ()), *(("kept_share", s) for s in given if isinstance(s, str))]

    def season(self, month: int | None) -> Season | None:
        return next((season for season in self.seasons if month in season.months), None)
