"""What each section's figures and tables read of the config. Templates see all of it."""

from crabstock.config.advice import Ensemble, Projections, ReferencePoints
from crabstock.config.base import Name, Section, Year
from crabstock.config.companions import CatchCurve, DelayDifference, SeasonalGrowth
from crabstock.config.diagnostics import Scenario
from crabstock.config.economics import CostCase
from crabstock.config.fishery import Index, Sample
from crabstock.config.management import Procedures
from crabstock.config.report import ManagementEvent
from crabstock.config.settings import AdviceSettings, Dated, ModelSettings
from crabstock.config.stock import Sizes


class _Management(Section):
    management_history: list[ManagementEvent]


class _Measure(Section):
    size_measure: Name


class _IndexName(Section):
    index: Name | None
    effort: Name | None


class _Currency(Section):
    currency: Name


class _Averaged(Section):
    years: tuple[Year, Year] | None


class ParameterPage(ModelSettings):
    reference_points: _Averaged


class Measured(Section):
    stock: _Measure


class RatePage(Dated):
    catch_rates: _IndexName


class SurveyPage(Dated, Measured):
    sizes: Sizes
    samples: dict[Name, Sample]


class ModelPage(ModelSettings, Measured):
    pass


class DataPage(ModelPage):
    report: _Management


class AdvicePage(AdviceSettings, ModelPage):
    pass


class ProjectionPage(AdvicePage):
    projections: Projections
    ensemble: Ensemble | None


class ScenarioPage(AdvicePage):
    scenarios: dict[Name, Scenario]


class SelfTestPage(Section):
    reference_points: ReferencePoints


class IndexPage(Section):
    indices: dict[Name, Index]


class _Cases(_Currency):
    cost_cases: dict[Name, CostCase]


class EconomicsPage(Section):
    economics: _Cases


class LegalSizePage(Section):
    economics: _Currency | None


class ProcedurePage(Section):
    procedures: Procedures
    reference_points: ReferencePoints


class StatedPage(ProcedurePage, Dated):
    pass


class BiomassPage(Section):
    delay_difference: DelayDifference


class GrowthPage(Measured):
    seasonal_growth: SeasonalGrowth


class SurvivalPage(Section):
    catch_curve: CatchCurve
