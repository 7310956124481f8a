"""What each survey stage reads of the config."""

from crabstock.config.base import Name, Section
from crabstock.config.data import Source
from crabstock.config.fishery import Index
from crabstock.config.settings import Dated
from crabstock.config.stock import Sizes
from crabstock.config.surveys import BeamTrawl, Observers, Recreational


class _Estimates(Section):
    recreational: Source


class _Tows(Section):
    beam_trawl: Source
    beam_trawl_crabs: Source


class _Tallies(Section):
    observers: Source


class RecreationalSettings(Dated):
    data: _Estimates
    recreational: Recreational


class TrawlSettings(Dated):
    data: _Tows
    sizes: Sizes
    beam_trawl: BeamTrawl
    indices: dict[Name, Index]


class ObserverSettings(Dated):
    data: _Tallies
    sizes: Sizes
    observers: Observers
