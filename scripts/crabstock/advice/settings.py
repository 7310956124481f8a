"""What each stage of the advice reads of the config."""

from typing import Literal

from crabstock.config.advice import Ensemble, Projections, ReferencePoints
from crabstock.config.base import Name, Section
from crabstock.config.diagnostics import Scenario
from crabstock.config.economics import Economics
from crabstock.config.management import LegalSizes, Procedures, Quota, StatedDepletion
from crabstock.config.settings import AdviceSettings, Dated, Seeded


class _Centring(Section):
    recruitment_centring: Literal["mean", "median"]


class _Named(Section):
    name: Name


class ProjectionSettings(AdviceSettings, Seeded):
    projections: Projections


class EnsembleSettings(ProjectionSettings):
    ensemble: Ensemble


class AccountSettings(AdviceSettings):
    economics: Economics | None


class EconomicSettings(AccountSettings, Seeded):
    economics: Economics


class LegalSizeSettings(AdviceSettings):
    legal_size: LegalSizes


class ProcedureSettings(AdviceSettings, Seeded):
    procedures: Procedures
    projections: _Centring


class DepletionSettings(AdviceSettings):
    stated_depletion: StatedDepletion


class StatedProcedureSettings(ProcedureSettings, DepletionSettings):
    pass


class StatusSettings(Dated):
    reference_points: ReferencePoints


class QuotaSettings(Dated):
    quota: Quota


class NameSettings(Section):
    stock: _Named
    accept_warnings: list[str]
    scenarios: dict[Name, Scenario]
    ensemble: Ensemble | None


class SummarySettings(NameSettings, Dated):
    pass
