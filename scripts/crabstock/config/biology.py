"""Biology: mortality, and each sex's weight, maturity and growth."""

from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Discriminator, Field, Tag, model_validator

from crabstock.config.base import Month, NonNegative, Positive, Section, Sex

Table = Literal["table"]


class WeightCurve(Section):
    """Weight in grams = a × (size in mm)^b."""

    a: Positive
    """The multiplier."""
    b: float = Field(gt=0, le=5)
    """The exponent."""


class MaturityCurve(Section):
    """The logit of the share that is mature is linear in size."""

    intercept: float
    """The logit at size zero."""
    slope_per_mm: Positive
    """The rise in the logit for each mm."""


class RecruitSizes(Section):
    """Lognormal sizes at recruitment."""

    median_mm: Positive
    """The median size."""
    log_sd: Positive
    """The standard deviation of log size."""


class GrowthCurve(Section):
    """Seasonal von Bertalanffy growth with gamma increments."""

    asymptotic_size_mm: Positive
    """L∞."""
    rate_per_year: Positive
    """k."""
    season_cos: float = 0.0
    """θ1, the cosine term of the seasonal rate, with time from 1 January."""
    season_sin: float = 0.0
    """θ2, the sine term."""
    increment_scale_mm: Positive
    """The scale of the gamma increment, which is its variance over its mean."""


class EstimatedGrowth(Section):
    """A growth curve whose L∞, k, θ1 and θ2 are estimated from size frequencies."""

    model_config = ConfigDict(serialize_by_alias=True)

    source: Literal["seasonal_growth"] = Field(alias="from")
    """The stage that estimates them. A sex takes its own fit if it has one, or else that of all
    animals together."""
    increment_scale_mm: Positive
    """The scale of the gamma increment, which size frequencies do not determine."""


def _growth_form(value: Any) -> str:
    if isinstance(value, EstimatedGrowth) or (isinstance(value, dict) and "from" in value):
        return "[estimated]"
    return "[curve]" if isinstance(value, dict | GrowthCurve) else "[table]"


# Only the form that was meant reports its faults. Messages leave out a tag in brackets.
Growth = Annotated[
    Annotated[GrowthCurve, Tag("[curve]")]
    | Annotated[EstimatedGrowth, Tag("[estimated]")]
    | Annotated[Table, Tag("[table]")],
    Discriminator(_growth_form),
]


class SexBiology(Section):
    """One sex's biology. `table` takes a value from `data.biology_at_size` or, for growth,
    from `data.growth_transition`."""

    weight: WeightCurve | Table
    """Weight at size."""
    maturity: MaturityCurve | Table
    """Maturity at size."""
    growth: Growth
    """Monthly growth: a curve, `table`, or `{from: seasonal_growth, increment_scale_mm: ...}`."""


class Biology(Section):
    """The stock's biology."""

    natural_mortality_per_month: float = Field(gt=0, le=1)
    """M. To estimate it, see `parameters`."""
    sexes: dict[Sex, SexBiology] = Field(min_length=1)
    """The sexes modelled, one or both. Recruits are shared equally between them."""
    recruit_sizes: RecruitSizes | Table
    """The sizes at which crabs enter the model."""
    growth_months: list[Month] = []
    """The calendar months at whose end a growth table applies."""
    spawners: list[Sex] = Field(min_length=1)
    """The sexes that count toward the spawning index."""
    spawning_fractions: Annotated[list[NonNegative], Field(min_length=12, max_length=12)]
    """The weight of each month in the spawning index, from the first month of the fishing year."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not set(self.spawners) <= set(self.sexes):
            raise ValueError("spawners names a sex that is not under sexes")
        if not any(self.spawning_fractions):
            raise ValueError("spawning_fractions needs at least one month above zero")
        if self.growth_is_tabled != bool(self.growth_months):
            raise ValueError("give growth_months if, and only if, a sex has `growth: table`")
        return self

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
