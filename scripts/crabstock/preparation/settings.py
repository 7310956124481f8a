"""What the check of the inputs, and the assembly of the tables, read of the config."""

from crabstock.config.base import Name, Section
from crabstock.config.data import Data, Source
from crabstock.config.fishery import Fleet, Index, Sample, Survey
from crabstock.config.logbook import CatchRates, Logbook, PotOffset, Targeting
from crabstock.config.settings import Dated
from crabstock.config.stock import Sizes
from crabstock.config.surveys import BeamTrawl, Observers, Recreational


class _Prepared(Section):
    harvest: Source | None
    indices: Source | None
    size_compositions: Source | None
    biology_at_size: Source | None
    recruitment_covariate: Source | None
    growth_transition: Source | None
    covariates: Source | None
    comparison: Source | None
    comparison_values: Source | None
    past_limits: Source | None
    tags: Source | None
    moults: Source | None
    specimens: Source | None


class AssemblySettings(Section):
    data: _Prepared


class CheckSettings(Dated):
    data: Data
    sizes: Sizes | None
    fleets: dict[Name, Fleet] | None
    """This, `sizes` and `indices` are null for a stock that has no model."""
    surveys: dict[Name, Survey]
    indices: dict[Name, Index] | None
    samples: dict[Name, Sample]
    logbook: Logbook | None
    targeting: Targeting | None
    pot_offset: PotOffset | None
    catch_rates: CatchRates | None
    recreational: Recreational | None
    beam_trawl: BeamTrawl | None
    observers: Observers | None
