"""Growth: a monthly curve, a moult or a table, and the tags that inform it."""

import math
from bisect import bisect_right
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Discriminator, Field, Tag, model_validator

from crabstock.config.base import (
    ChanceOrName,
    Name,
    NonNegative,
    NumberOrName,
    Positive,
    PositiveOrName,
    Section,
)
from crabstock.config.fishery import Crabs

Table = Literal["table"]


class GrowthCurve(Section):
    """Seasonal von Bertalanffy growth. A name in place of a number is a parameter to estimate."""

    asymptotic_size_mm: PositiveOrName
    """L∞."""
    rate_per_year: PositiveOrName
    """k."""
    season_cos: NumberOrName = 0.0
    """θ1, the cosine term of the seasonal rate, with time from 1 January."""
    season_sin: NumberOrName = 0.0
    """θ2, the sine term."""
    increment_scale_mm: PositiveOrName
    """β, the variance of an increment over its mean."""


class EstimatedGrowth(Section):
    """A growth curve whose L∞, k, θ1 and θ2 are first estimated from size frequencies alone."""

    model_config = ConfigDict(serialize_by_alias=True)

    source: Literal["seasonal_growth"] = Field(alias="from")
    """The stage that estimates them. A sex takes its own fit if it has one, or else that of all
    animals together."""
    increment_scale_mm: PositiveOrName
    """β, which that stage does not determine."""


class MoultProbability(Section):
    """A logistic fall with size in the chance of moulting. Either value can name a parameter."""

    l50_mm: PositiveOrName
    """The size at which half moult."""
    slope_per_mm: PositiveOrName
    """The fall in the logit for each mm, so it is above zero."""


ByClass = Annotated[list[ChanceOrName], Field(min_length=1), Tag("[list]")]
"""A chance for each size class from the smallest. The last serves all larger classes."""


def _chance_form(value: Any) -> str:
    if isinstance(value, list):
        return "[list]"
    return "[curve]" if isinstance(value, dict | MoultProbability) else "[value]"


Chance = Annotated[
    Annotated[MoultProbability, Tag("[curve]")] | ByClass | Annotated[ChanceOrName, Tag("[value]")],
    Discriminator(_chance_form),
]
SPREADS = "increment_scale_mm", "increment_sd_mm", "postmoult_scale_mm"


class Moult(Section):
    """Growth by moults at the end of `growth_months`. A name in place of a number is a parameter to
    estimate."""

    moult_probability: Chance = 1.0
    """A curve, one chance for all sizes, or a list with one for each class."""
    increment_mm: NumberOrName | None = None
    """The mean increment of a moult is this, plus `increment_per_mm` × size^`increment_power`."""
    increment_per_mm: NumberOrName = 0.0
    """The change in the mean increment for each mm of size before the moult."""
    increment_power: NumberOrName = 1.0
    """For an increment that is a power of size, give this, and an `increment_mm` of 0."""
    postmoult_mm: dict[Positive, PositiveOrName] = {}
    """Or the mean size after a moult, by two or more sizes before it. A power of size joins each
    pair, and goes on past the ends."""
    increment_scale_mm: PositiveOrName | None = None
    """For a gamma increment, its variance over its mean."""
    increment_sd_mm: PositiveOrName | None = None
    """Or for a normal increment, its standard deviation."""
    postmoult_scale_mm: PositiveOrName | None = None
    """Or for a gamma size after the moult, its variance over its mean. It is cut off at the crab's
    own class and at the top of the last."""
    largest_mm: Positive | None = None
    """No crab grows past the class that holds this size."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if sum(getattr(self, key) is not None for key in SPREADS) != 1:
            raise ValueError(
                "give either increment_scale_mm or increment_sd_mm, or postmoult_scale_mm"
            )
        is_line = self.increment_per_mm != 0 or self.increment_power != 1
        if (self.increment_mm is None) != bool(self.postmoult_mm) or (
            is_line and self.postmoult_mm
        ):
            raise ValueError("give either increment_mm, with any slope and power, or postmoult_mm")
        if len(self.postmoult_mm) == 1:
            raise ValueError("postmoult_mm needs two sizes or more")
        return self

    def postmoult_weights(self, size_mm: float) -> list[float]:
        """The log of the mean size after a moult, as a sum of the logs of `postmoult_mm`."""
        sizes = sorted(self.postmoult_mm)
        above = min(max(bisect_right(sizes, size_mm), 1), len(sizes) - 1)
        low, high = sizes[above - 1 : above + 1]
        share = math.log(size_mm / low) / math.log(high / low)
        return [{low: 1 - share, high: share}.get(mm, 0) for mm in self.postmoult_mm]

    def mean_increment_mm(self, size_mm: float) -> float:
        """Its values must be numbers."""
        if self.increment_mm is None:
            sizes = map(float, self.postmoult_mm.values())
            return math.prod(map(math.pow, sizes, self.postmoult_weights(size_mm))) - size_mm
        powered: float = size_mm ** float(self.increment_power)
        return float(self.increment_mm) + float(self.increment_per_mm) * powered


def _growth_form(value: Any) -> str:
    moult_keys = Moult.model_fields.keys() - GrowthCurve.model_fields.keys()
    if isinstance(value, Moult) or (isinstance(value, dict) and moult_keys & value.keys()):
        return "[moult]"
    if isinstance(value, EstimatedGrowth) or (isinstance(value, dict) and "from" in value):
        return "[estimated]"
    return "[curve]" if isinstance(value, dict | GrowthCurve) else "[table]"


Growth = Annotated[
    Annotated[GrowthCurve, Tag("[curve]")]
    | Annotated[Moult, Tag("[moult]")]
    | Annotated[EstimatedGrowth, Tag("[estimated]")]
    | Annotated[Table, Tag("[table]")],
    Discriminator(_growth_form),
]


class Tags(Section):
    """How the crabs in `data.tags` were returned and measured."""

    gear: Name
    """The fleet or survey that recaptured them. With `areas`, they were released in its area."""
    crabs: Crabs = "caught"
    """`caught` if tags were reported from crabs of any size, or `kept` if only from landed ones."""
    measurement_sd_mm: NonNegative = 1.0
    """The standard deviation of the error in a size."""
    in_classes: bool = False
    """Whether a size says only which of the classes under `sizes` the crab was in. No error is
    then allowed for."""
    weight: Positive = 1.0
    """A multiplier on their negative log-likelihood."""
