"""Who catches the crabs, and what is observed."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from crabstock.config.base import (
    Month,
    Name,
    NonNegative,
    Positive,
    PositiveOrName,
    Section,
    Sex,
    Share,
    Year,
)
from crabstock.config.curves import Retention, Selectivity

Crabs = Literal["caught", "kept", "discarded"]
Weight = Annotated[
    Annotated[Positive, Tag("[number]")] | Annotated[Literal["francis"], Tag("[word]")],
    Discriminator(lambda value: "[word]" if str(value)[:1].isalpha() else "[number]"),
]
KG_PER_POUND = 0.45359237
KG_PER_UNIT = {"kg": 1.0, "t": 1000.0, "tonnes": 1000.0}
KG_PER_UNIT |= dict.fromkeys(("lb", "lbs", "pounds"), KG_PER_POUND)


class Survey(Section):
    """Gear that observes the stock and removes nothing."""

    selectivity: dict[Sex, Selectivity] = Field(min_length=1)
    """A curve for each sex that the gear catches."""
    area: Name | None = None
    """Where it works, if the stock has `areas`. A survey without one covers them all."""


class Fleet(Survey):
    """Gear that removes crabs."""

    discard_mortality: Share = 0.0
    """The share of crabs that die after being returned to the water."""
    effort: dict[Year, NonNegative] = {}
    """Relative effort in some fishing years, interpolated between them and held flat beyond. If
    given, effort drives the fleet, and its catchability is fitted to the annual totals of its
    harvest rows, which need cover only the years that were surveyed."""
    harvest_cv: dict[Year, Positive] = {}
    """The CV of those totals in some years, filled in likewise. The default is to estimate one."""
    retention: dict[Sex, Retention] | Literal["none"] | None = None
    """Its own, in place of the stock's `retention`. `none` is for bycatch, which keeps nothing."""
    harvest: Crabs = "kept"
    """Which crabs its rows in the harvest table count. Discards count whether they live or die."""
    harvest_multiplier: PositiveOrName = 1.0
    """Its true harvest over that in the table: a number, or the name of a parameter, whose default
    prior is lognormal about 1 with a log SD of 0.3. For doubtful years, set it in a period."""
    price_by_size: dict[NonNegative, Positive] = {}
    """Multiples of `economics.price_per_kg`, by the size in mm from which each holds. Smaller
    classes take the first."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.effort and not any(self.effort.values()):
            raise ValueError("effort needs a year above zero")
        if self.harvest_cv and not self.effort:
            raise ValueError("without effort the harvest is exact, so remove harvest_cv")
        return self


class Series(Section):
    """Some of the crabs that a gear selects."""

    gear: Name
    """The fleet or survey whose selectivity it follows."""
    crabs: Crabs
    """Whether it covers all crabs caught, those kept, or those discarded."""
    label: Name | None = None
    """Its name in the report."""
    maturity: Literal["immature", "mature"] | None = None
    """Cover one state alone."""


class Sample(Series):
    """A series of size compositions."""

    likelihood: Literal[
        "published", "multinomial", "dirichlet_multinomial", "dirichlet", "robust_normal"
    ] = "published"
    """`published` estimates each composition's effective size from its own residuals, whatever was
    measured. The others start from its input size. `dirichlet_multinomial` estimates how far to
    discount that, and `dirichlet` a multiple of it."""
    size_multiplier: Positive = 1.0
    """The input size is this times the table's `sample_size`, or else times the crabs counted."""
    max_size: Positive | None = None
    """A cap on the input size."""
    weight: Weight | None = None
    """A multiplier on its negative log-likelihood. `francis` sets it from the scatter of mean
    sizes. The default is 1, or for `published`, `likelihood.size_composition_weight`."""
    sexes: Literal["separate", "joint"] = "separate"
    """`joint` fits both sexes of a month as one composition, and so the sex ratio too."""
    levels: bool = True
    """Whether that ratio allows for the `level` of each sex's selectivity. GMACS's does not."""
    by_shell: bool = False
    """Fit new and old shells side by side, from the table's `old_shell`. That informs moulting."""
    bins_mm: list[Positive] = []
    """The sizes that divide bins coarser than the model's, each on the edge of a class. The table
    can then give any size within a bin."""
    measure: Literal["numbers", "weight"] = "numbers"
    """Whether the table's counts are of crabs, or in proportion to their weight."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.bins_mm != sorted(set(self.bins_mm)):
            raise ValueError("list bins_mm smallest first, each once")
        if self.by_shell and self.sexes == "joint":
            raise ValueError("a sample can be joint in its sexes or by_shell, and not both")
        if self.likelihood == "published" and self.weight == "francis":
            raise ValueError("a Francis weight needs input sizes, so add `likelihood: multinomial`")
        if self.likelihood == "published" and (self.max_size or self.size_multiplier != 1):
            raise ValueError(
                "the published likelihood ignores input sizes, so choose another likelihood or "
                "remove max_size and size_multiplier"
            )
        return self

    @property
    def has_theta(self) -> bool:
        return self.likelihood.startswith("dirichlet")


class Index(Series):
    """An abundance index, or a fleet's annual catch as observers estimated it."""

    measure: Literal["weight", "numbers"]
    """What it counts."""
    kind: Literal["abundance", "catch"] = "abundance"
    """A `catch` value is the fleet's total for the fishing year that holds its month, such as its
    discards. It has no catchability."""
    sex: Sex | None = None
    """Cover one sex alone."""
    scale: Positive | None = None
    """The kg or crabs in one unit of its values, which makes it an absolute index. A `unit` of
    kg, t or lb implies it."""
    catchability: Name | None = None
    """Make catchability a parameter of this name, to fix it, give it a prior or share it. Otherwise
    it takes whatever value fits best."""
    hyperstability: PositiveOrName = 1.0
    """The power of the stock that it follows: a number, or the name of a parameter. Under 1, it
    falls more slowly than the stock."""
    seasonal_catchability: Name | None = None
    """Give catchability two annual harmonics. A value of `q` names them `q_cos1` to `q_sin2`."""
    season_start_month: Month = 1
    """The calendar month that is month 1 of the harmonics."""
    below_size_mm: dict[Month, Positive] = {}
    """For each calendar month, the size under which crabs count. Empty means all sizes."""
    weighting: Literal["residuals", "cv"] = "residuals"
    """`residuals` estimates one variance. `cv` uses the table's `cv` plus an estimated extra."""
    largest_cv: Positive = 5.0
    """A larger `cv` is refused, as a likely percentage."""
    extra_variance: Name | None = None
    """The name of that extra, to share it. The default is `NAME_extra_variance`."""
    weight: Positive = 1.0
    """A multiplier on its negative log-likelihood."""
    unit: Name | None = None
    """Its unit in the report."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.extra_variance and self.weighting != "cv":
            raise ValueError("extra_variance needs `weighting: cv`")
        if self.kind == "catch" and (self.catchability or self.seasonal_catchability):
            raise ValueError("a catch has no catchability, so remove it")
        if self.per_unit and self.hyperstability != 1:
            raise ValueError("an absolute index or a catch cannot have hyperstability. Remove it")
        if self.kind == "catch" and self.per_unit is None:
            raise ValueError("a catch needs a scale: the kg or crabs in one unit of its values")
        return self

    @property
    def per_unit(self) -> float | None:
        """The kg or crabs in one unit, if the index is absolute."""
        implied = KG_PER_UNIT.get((self.unit or "").lower()) if self.measure == "weight" else None
        return self.scale or implied
