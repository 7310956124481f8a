"""What each logbook stage reads of the config."""

from typing import Any, Literal

from crabstock.config.base import Name, Section
from crabstock.config.data import Source
from crabstock.config.logbook import Logbook, Targeting
from crabstock.config.settings import Dated, Seeded


class _Logbook(Section):
    logbook: Source


class _Regions(Section):
    regions: Source | None


class _Landings(_Regions):
    other_harvest: Source | None


class _Columns(Section):
    extra_columns: dict[str, Any]


class _Present(Section):
    standard_pots: float


class _Filter(Section):
    cutoff: float | Literal["estimated"]
    other_species_weight: float


class _Effort(Section):
    effort: Name | None


class Terms(_Effort):
    """What the catch-rate model asks of a record."""

    zero_catches: Literal["drop", "model"]
    extra_fixed_terms: list[Name]
    extra_random_terms: list[Name]
    min_boat_days: int


class ReadingSettings(Section):
    """These hold no years, so every peel shares the reading."""

    data: _Logbook
    logbook: _Columns
    catch_rates: _Effort | None


class LandingsSettings(Dated):
    data: _Landings
    logbook: Logbook


class CleaningSettings(Dated):
    data: _Regions
    logbook: Logbook
    targeting: _Filter | None
    catch_rates: Terms | None
    pot_offset: _Present | None


class TargetingSettings(Seeded):
    logbook: Logbook
    targeting: Targeting
