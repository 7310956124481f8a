"""What each diagnostic reads of the config."""

from crabstock.config.advice import ReferencePoints
from crabstock.config.base import Name, Section
from crabstock.config.diagnostics import Diagnostics, SelfTest
from crabstock.config.estimation import Mcmc, Parameter
from crabstock.config.fishery import Index, Sample
from crabstock.config.settings import AdviceSettings, HistorySettings, ModelSettings, Seeded


class _Starts(Section):
    jitter_starts: int


class _Points(Section):
    profile_points: int


class _Draws(Section):
    predictive_draws: int


class _Lags(Section):
    covariate_lags: int


class ScreenSettings(ModelSettings):
    diagnostics: _Lags


class JitterSettings(HistorySettings, Seeded):
    diagnostics: _Starts


class ProfileSettings(HistorySettings):
    diagnostics: _Points


class PredictiveSettings(ModelSettings, Seeded):
    diagnostics: _Draws


class ScorecardSettings(Section):
    diagnostics: Diagnostics
    mcmc: Mcmc
    indices: dict[Name, Index]
    samples: dict[Name, Sample]
    parameters: dict[Name, Parameter]
    reference_points: ReferencePoints


class TestedAdvice(Section):
    reference_points: ReferencePoints


class SelfTestSettings(AdviceSettings, Seeded):
    self_test: SelfTest
