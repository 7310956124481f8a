"""Changes in a parameter from year to year."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from crabstock.config.base import Name, Positive, Section, Year
from crabstock.config.scales import SCALES
from crabstock.config.stock import Years

Future = Annotated[
    Annotated[Literal["last", "none", "mean"], Tag("[word]")]
    | Annotated[tuple[Year, Year], Tag("[years]")],
    Discriminator(lambda value: "[years]" if isinstance(value, list | tuple) else "[word]"),
]


class Variation(Section):
    """A change in a parameter [over time](changes-over-time.md). The entry's name is that of its
    own parameter, or for yearly values starts `NAME_YEAR` and `NAME_sd`."""

    parameter: Name
    """The parameter that changes. Several entries can name the same one."""
    form: Literal["block", "deviations", "walk", "trend", "covariate"]
    """One shift for all its years, a deviation for each, a random walk, a steady change a year, or
    an effect in proportion to a covariate."""
    first: Year | None = None
    """Its first fishing year. The default is the first assessed."""
    last: Year | None = None
    """Its last. A walk or a trend then stays where it got to, and the other forms end."""
    years: list[Year] | None = Field(None, min_length=1)
    """For deviations, the only years that have one."""
    centred: bool = False
    """Hold the deviations' mean at zero, within 1% of their SD. It is for a parameter that should
    be the average of those years, such as a catchability that serves years with no catch on record.
    It would erase a die-off."""
    sd: Positive | None = None
    """The standard deviation of the deviations, or of the walk's steps. The default is to tune
    it."""
    covariate: Name | None = None
    """The series in `data.covariates`."""
    lag: int = Field(0, ge=0, le=50)
    """Take the covariate from so many years before."""
    future: Future | None = None
    """The change that status, reference points and projections take: that of the `last` year,
    `none`, the `mean` of all years, or the mean from one year to another, as in `[2015, 2020]`. The
    default is `last` for a walk, a trend or a block with no last year, and otherwise `none`."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.first and self.last and self.first > self.last:
            raise ValueError("first cannot be after last")
        if isinstance(self.future, tuple) and self.future[0] > self.future[1]:
            raise ValueError("future must give the first year first")
        if self.form == "block" and not (self.first or self.last):
            raise ValueError("give the block a first year, a last year or both")
        if (self.years or self.centred) and self.form != "deviations":
            raise ValueError("only `form: deviations` can have years, or be centred")
        if self.sd and not self.is_yearly:
            raise ValueError(f"a {self.form} has no sd. Give it a prior under `parameters`")
        if (self.form == "covariate") != bool(self.covariate) or (self.lag and not self.covariate):
            raise ValueError(
                "`form: covariate` needs a covariate, and no other form has one, or a lag"
            )
        return self

    @property
    def target(self) -> str:
        """The parameter's own name, if it was given by that of its usual scale."""
        return {scale.name: name for name, scale in SCALES.items()}.get(
            self.parameter, self.parameter
        )

    @property
    def is_yearly(self) -> bool:
        return self.form in ("deviations", "walk")

    @property
    def future_rule(self) -> Literal["last", "none", "mean"] | tuple[int, int]:
        lasts = self.form in ("walk", "trend") or (self.form == "block" and self.last is None)
        return self.future or ("last" if lasts else "none")

    def span(self, years: Years) -> list[int]:
        """The years with data in which it acts. A walk or a trend is at zero in the first year
        assessed, and only a block, a trend or a covariate reaches a last survey's year."""
        first = max(self.first or 0, years.first + (self.form in ("walk", "trend")))
        last = years.last + bool(years.last_survey_month and not self.is_yearly)
        every = range(first, min(self.last or last, last) + 1)
        return [year for year in every if year in (self.years or every)]

    def coefficients(self, name: str, years: Years) -> list[str]:
        return [f"{name}_{year}" for year in self.span(years)] if self.is_yearly else [name]
