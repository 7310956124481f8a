"""The whole config."""

from pydantic import Field

from crabstock.config.advice import Ensemble, Projections, ReferencePoints
from crabstock.config.areas import Area, Route
from crabstock.config.base import Name, Sex, WarningName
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
from crabstock.config.growth import Tags
from crabstock.config.logbook import CatchRates, Logbook, PotOffset, Targeting
from crabstock.config.management import LegalSizes, Procedures, Quota, StatedDepletion
from crabstock.config.periods import Period
from crabstock.config.report import Report
from crabstock.config.settings import AdviceSettings, Seeded
from crabstock.config.stock import Sizes, Stock, Years
from crabstock.config.surveys import BeamTrawl, Observers, Recreational
from crabstock.config.varying import Variation


class Config(AdviceSettings, Seeded):
    """Every setting of an assessment. A stock with no length model, for catch rates or the
    companion analyses alone, leaves out `sizes`, `biology`, `fleets`, `retention` and `indices`."""

    edition: int = Field(1, ge=1, le=2)
    """The [set of defaults](editions.md). We recommend 2. The defaults on this page are those of
    edition 1, which a config with no edition keeps."""
    results_dir: Name = "results"
    """The folder for everything generated."""
    data_dir: Name = "."
    """The folder from which relative input paths start."""
    previous_results: Name | None = None
    """The results folder or archive of an earlier assessment, from which the report then
    [bridges](update.md) to this one."""
    seed: int = Field(1, ge=0)
    """The seed of every random stream but the best fit's scattered starts, which never change."""
    accept_warnings: list[WarningName] = []
    """Warnings that you have looked into, by the [name that ends each](checks.md). The report lists
    them apart."""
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
    areas: dict[Name, Area] = {}
    """The stock's areas, by name, if it has several."""
    movement: list[Route] = []
    """The routes between them."""
    fleets: dict[Name, Fleet] = Field(min_length=1)
    """The fleets, by the names that the harvest table uses."""
    surveys: dict[Name, Survey] = {}
    """The survey gears, by name."""
    retention: dict[Sex, Retention] = {}
    """The sexes that may be kept. A sex left out is always returned to the water."""
    indices: dict[Name, Index]
    """The abundance indices, by the names that the index table uses. Only a stock with
    `stated_depletion` has none."""
    samples: dict[Name, Sample] = {}
    """The size samples, by the names that the composition table uses."""
    tags: Tags | None = None
    periods: dict[Name, Period] = {}
    """Years in which selectivity, retention, catchability, mortality or growth differs, by name."""
    varying: dict[Name, Variation] = {}
    """Deviations, walks, trends, covariates and blocks of years in any parameter, by name."""
    population: Population = Population()
    likelihood: Likelihood = Likelihood()
    parameters: dict[Name, Parameter] = {}
    """Changes to parameters, by their names in `parameters.csv`, which describes each. `gamma` sets
    R0, `xi` steepness, `mu` and `kappa` the recruitment season, and `zeta_N` or `deviation_YEAR`
    the deviations. To work on the usual scales, name `unfished_recruits`, `steepness` or
    `natural_mortality_per_year`."""
    mcmc: Mcmc = Mcmc()
    reference_points: ReferencePoints = ReferencePoints()
    projections: Projections = Projections()
    economics: Economics | None = None
    legal_size: LegalSizes | None = None
    procedures: Procedures | None = None
    stated_depletion: StatedDepletion | None = None
    quota: Quota | None = None
    scenarios: dict[Name, Scenario] = {}
    """Sensitivity scenarios, by name. One that is redefined under `extends` is replaced whole."""
    ensemble: Ensemble | None = None
    diagnostics: Diagnostics = Diagnostics()
    self_test: SelfTest = SelfTest()
    report: Report = Report()
    delay_difference: DelayDifference | None = None
    seasonal_growth: SeasonalGrowth | None = None
    catch_curve: CatchCurve | None = None

    @property
    def has_model(self) -> bool:
        """Whether the stock has a length model."""
        return self.biology is not None

    @property
    def is_fitted(self) -> bool:
        """Whether that model is fitted to data, and so gives a status and advice."""
        return self.has_model and self.stated_depletion is None

    def is_sampled(self, scenario: str) -> bool:
        is_member = self.ensemble is not None and scenario in self.ensemble.members
        return is_member or self.scenarios[scenario].run_mcmc

    @property
    def companions(self) -> list[str]:
        """The companion analyses that are set up."""
        return [name for name in COMPANION_SOURCES if getattr(self, name) is not None]


KEYS = tuple(Config.__annotations__)
"""In the order above. Pydantic would put the inherited ones first."""
MODEL_SECTIONS = ("sizes", "biology", "fleets", "retention", "indices")
KEYS_WITHOUT_MODEL = (
    "edition",
    "results_dir",
    "data_dir",
    "seed",
    "accept_warnings",
    "stock",
    "data",
    "report",
    *COMPANION_SOURCES,
)
LOGBOOK_KEYS = ("years", "logbook", "targeting", "pot_offset", "catch_rates")
"""With a logbook, these too serve a stock that has no model."""
KEYS_WITHOUT_FIT = (
    "edition",
    *("results_dir", "data_dir", "seed", "accept_warnings", "stock", "years", "sizes", "data"),
    *("biology", "areas", "movement", "fleets", "retention", "periods", "population", "parameters"),
    "varying",
    *("reference_points", "projections", "procedures", "stated_depletion", "report"),
)
"""Those that serve a stock whose depletion is stated."""


class ConfigWithoutModel(Config):
    """A stock with catch rates or companion analyses alone. The model's code is never given one."""

    years: Years | None = None  # type: ignore[assignment]
    sizes: None = None  # type: ignore[assignment]
    biology: None = None  # type: ignore[assignment]
    fleets: None = None  # type: ignore[assignment]
    retention: None = None  # type: ignore[assignment]
    indices: None = None  # type: ignore[assignment]
