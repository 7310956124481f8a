"""What is assessed: the stock, its years and its size classes."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from crabstock.config.base import Month, Name, Positive, Section, Year

MAX_YEARS = 300
MAX_SIZE_CLASSES = 500


def _plain_word(name: str) -> str:
    if not re.fullmatch(r"[^\W\d_]+([ ’-][^\W\d_]+)*", name):
        raise ValueError("use only letters, spaces and hyphens, as in rock lobster")
    return name


Word = Annotated[str, AfterValidator(_plain_word)]


class Stock(Section):
    """The stock that the report is about."""

    name: Name
    """The stock's name, as the report prints it."""
    animal: Word = "crab"
    """What the report calls one animal, such as `lobster`."""
    animals: Word | None = None
    """Its plural, if that is not made by adding an s."""
    size_measure: Name = "carapace width"
    """What the model's sizes measure."""
    simulated_data: bool = False
    """Set this if files named under `data` are simulated, so that the results say so."""


class Years(Section):
    """The fishing years assessed. Each is labelled by the calendar year in which it ends."""

    first: Year
    """The first fishing year."""
    last: Year
    """The last fishing year. Later records are left out."""
    start_month: Month = 1
    """The calendar month in which a fishing year starts."""
    last_survey_month: Month | None = None
    """Use the following fishing year's records too, to the end of this calendar month. This is for
    a survey that comes after the last year of catch, and needs model-ready tables."""

    @model_validator(mode="after")
    def _span(self) -> Self:
        if not 3 <= self.count <= MAX_YEARS:
            raise ValueError(f"first to last must span 3 to {MAX_YEARS} years, not {self.count}")
        return self

    @property
    def count(self) -> int:
        return self.last - self.first + 1

    @property
    def all(self) -> range:
        return range(self.first, self.last + 1)

    @property
    def months(self) -> int:
        """How many months' records are used."""
        month = self.last_survey_month
        return 12 * self.count + (0 if month is None else int(self.position(month)) + 1)

    # The calendar arithmetic takes numbers, arrays and pandas columns alike.

    def fishing_year(self, year: Any, month: Any) -> Any:
        """The fishing year of a calendar year and month."""
        return year + ((month >= self.start_month) & (self.start_month > 1))

    def position(self, month: Any) -> Any:
        """The place of a calendar month in the fishing year, from 0."""
        return (month - self.start_month) % 12

    def step(self, year: Any, month: Any) -> Any:
        """Months since the start of the first fishing year, from 0."""
        return (self.fishing_year(year, month) - self.first) * 12 + self.position(month)

    def holds(self, year: Any, month: Any) -> Any:
        """Whether records of a calendar year and month are used."""
        step = self.step(year, month)
        return (step >= 0) & (step < self.months)

    def calendar(self, step: Any) -> tuple[Any, Any]:
        """The calendar year and month of a step."""
        months = (self.first - (self.start_month > 1)) * 12 + self.start_month - 1 + step
        return months // 12, months % 12 + 1

    def label(self, fishing_year: int) -> str:
        """A fishing year as people write it: 2018–19, or 2019 if it starts in January."""
        if self.start_month == 1:
            return str(fishing_year)
        return f"{fishing_year - 1}–{fishing_year % 100:02d}"


class Sizes(Section):
    """The size classes of the data and the results. Edges lie halfway between midpoints."""

    first_midpoint_mm: Positive
    """The midpoint of the smallest class."""
    width_mm: Positive
    """The width of every class."""
    classes: int = Field(ge=3, le=MAX_SIZE_CLASSES)
    """The number of classes."""
    parameter_unit: Literal["mm", "cm"] = "mm"
    """The unit of the estimated selectivity and retention parameters."""

    @property
    def midpoints_mm(self) -> list[float]:
        return [self.first_midpoint_mm + self.width_mm * i for i in range(self.classes)]

    @property
    def edges_mm(self) -> list[float]:
        return [self.first_midpoint_mm + self.width_mm * (i - 0.5) for i in range(self.classes + 1)]

    @property
    def mm_per_unit(self) -> float:
        return 10.0 if self.parameter_unit == "cm" else 1.0
