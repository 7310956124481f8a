"""The whole config, and the part of it that one job is given."""

from typing import Any, Self

from pydantic import Field, TypeAdapter

from crabstock.config.advice import Projections, ReferencePoints
from crabstock.config.base import Name, Section, Sex
from crabstock.config.biology import Biology
from crabstock.config.companions import (
    COMPANION_SOURCES,
    CatchCurve,
    DelayDifference,
    SeasonalGrowth,
)
from crabstock.config.curves import Retention
from crabstock.config.data import Data
from crabstock.config.diagnostics import Diagnostics, Scenario, SelfTest
from crabstock.config.economics import Economics
from crabstock.config.estimation import Likelihood, Mcmc, Parameter, Population
from crabstock.config.example import Example
from crabstock.config.fishery import Fleet, Index, Sample, Survey
from crabstock.config.logbook import CatchRates, Logbook, PotOffset, Targeting
from crabstock.config.management import LegalSizes, Procedures, Quota
from crabstock.config.periods import Period
from crabstock.config.report import Report
from crabstock.config.stock import Sizes, Stock, Years
from crabstock.config.surveys import BeamTrawl, Observers, Recreational


class Config(Section):
    """Every setting of an assessment."""

    results_dir: Name = "results"
    """The folder for everything generated."""
    data_dir: Name = "."
    """The folder from which relative input paths start."""
    previous_results: Name | None = None
    """The results folder of an earlier assessment. The report then shows what has changed."""
    seed: int = Field(1, ge=0)
    """The seed from which every random stream is derived."""
    stock: Stock
    years: Years
    sizes: Sizes
    data: Data
    example: Example | None = None
    logbook: Logbook | None = None
    targeting: Targeting | None = None
    pot_offset: PotOffset | None = None
    catch_rates: CatchRates | None = None
    recreational: Recreational | None = None
    beam_trawl: BeamTrawl | None = None
    observers: Observers | None = None
    biology: Biology
    fleets: dict[Name, Fleet] = Field(min_length=1)
    """The fleets, by the names that the harvest table uses."""
    surveys: dict[Name, Survey] = {}
    """The survey gears, by name."""
    retention: dict[Sex, Retention] = {}
    """The sexes that may be kept. A sex left out is always returned to the water."""
    indices: dict[Name, Index] = Field(min_length=1)
    """The abundance indices, by the names that the index table uses."""
    samples: dict[Name, Sample] = {}
    """The size samples, by the names that the composition table uses."""
    periods: dict[Name, Period] = {}
    """Years in which selectivity, retention, catchability, mortality or growth differs, by name."""
    population: Population = Population()
    likelihood: Likelihood = Likelihood()
    parameters: dict[Name, Parameter] = {}
    """Changes to parameters, by their names in `parameters.csv`, which describes each. `gamma` sets
    R0, `xi` steepness, `mu` and `kappa` the recruitment season, and `zeta_N` the deviations. To
    work on the usual scales, name `unfished_recruits`, `steepness` or
    `natural_mortality_per_year`."""
    mcmc: Mcmc = Mcmc()
    reference_points: ReferencePoints = ReferencePoints()
    projections: Projections = Projections()
    economics: Economics | None = None
    legal_size: LegalSizes | None = None
    procedures: Procedures | None = None
    quota: Quota | None = None
    scenarios: dict[Name, Scenario] = {}
    """Sensitivity scenarios, by name. One that is redefined under `extends` is replaced whole."""
    diagnostics: Diagnostics = Diagnostics()
    self_test: SelfTest = SelfTest()
    report: Report = Report()
    delay_difference: DelayDifference | None = None
    seasonal_growth: SeasonalGrowth | None = None
    catch_curve: CatchCurve | None = None

    @property
    def has_model(self) -> bool:
        """Whether the stock has a length model."""
        return self.years is not None

    @property
    def companions(self) -> list[str]:
        """The companion analyses that are set up."""
        return [name for name in COMPANION_SOURCES if getattr(self, name) is not None]

    @property
    def gears(self) -> dict[str, Survey]:
        return {**self.fleets, **self.surveys}

    def retention_of(self, gear: str) -> dict[Sex, Retention]:
        """The sexes that a gear keeps, and at which sizes."""
        own = self.fleets[gear].retention if gear in self.fleets else None
        return self.retention if own is None else own if isinstance(own, dict) else {}

    def periods_in(self, fishing_year: int) -> tuple[str, ...]:
        return tuple(name for name, period in self.periods.items() if period.covers(fishing_year))

    def in_year(self, fishing_year: int) -> Self:
        """The settings in force. Those of the year after the last hold for the future."""
        config = self
        for name in self.periods_in(fishing_year):
            config = self.periods[name].applied_to(config)
        return config

    def distinct_settings(self) -> list[Self]:
        """The settings of each combination of periods that the model meets."""
        years = {self.periods_in(y): y for y in range(self.years.first, self.years.last + 2)}
        return [self.in_year(year) for year in years.values()]

    @property
    def recruited_years(self) -> range:
        """The fishing years whose recruitment is estimated."""
        years, month = self.years, self.population.recruitment_month
        arrival = 0 if month is None else years.position(month)
        in_start = self.population.start == "estimated" and month == years.start_month
        surveyed = 12 * years.count + arrival < years.months
        return range(years.first + in_start, years.last + 1 + surveyed)


MODEL_SECTIONS = ("years", "sizes", "biology", "fleets", "retention", "indices")
KEYS_WITHOUT_MODEL = (
    "results_dir",
    "data_dir",
    "seed",
    "stock",
    "data",
    "report",
    *COMPANION_SOURCES,
)


class CompanionsConfig(Config):
    """A stock with companion analyses alone. None of the model's code is ever given one."""

    years: None = None  # type: ignore[assignment]
    sizes: None = None  # type: ignore[assignment]
    biology: None = None  # type: ignore[assignment]
    fleets: None = None  # type: ignore[assignment]
    retention: None = None  # type: ignore[assignment]
    indices: None = None  # type: ignore[assignment]


def excerpt(config: Config, keys: list[str]) -> dict[str, Any]:
    """The values of dotted keys, such as `years` or `data.logbook`, as plain data."""
    whole = config.model_dump(mode="json", include={key.split(".")[0] for key in keys})
    values = {}
    for key in keys:
        value: Any = whole
        for part in key.split("."):
            value = None if value is None else value[part]
        values[key] = value
    return values


def from_excerpt(values: dict[str, Any]) -> Config:
    """A config that holds an excerpt alone.

    Reading any other key raises AttributeError, so no job can depend on a setting
    whose change would not rerun it.
    """
    config = _blank(Config)
    for key, value in values.items():
        *parents, last = key.split(".")
        node = config
        for part in parents:
            if part not in vars(node):
                vars(node)[part] = _blank(section_type(type(node).model_fields[part].annotation))
            node = vars(node)[part]
        annotation = type(node).model_fields[last].annotation
        vars(node)[last] = None if value is None else TypeAdapter(annotation).validate_python(value)
    return config  # type: ignore[no-any-return]


def section_type(annotation: Any) -> Any:
    """The section inside an annotation such as `dict[str, Fleet] | None`, or None."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    inside = (section_type(part) for part in getattr(annotation, "__args__", ()))
    return next(filter(None, inside), None)


def _blank(section: Any) -> Any:
    blank = section.model_construct()
    vars(blank).clear()
    return blank
