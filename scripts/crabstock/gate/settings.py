"""What the search for hidden cells reads of the config."""

from crabstock.config.base import Name, Section
from crabstock.config.report import Privacy
from crabstock.config.settings import Dated


class Series(Section):
    index: Name | None
    fleet_indices: dict[Name, Name]
    min_boat_days: int


class Fleets(Section):
    region_fleets: dict[Name, Name]
    default_fleet: Name


class GateSettings(Dated):
    report: Privacy
    logbook: Fleets
    catch_rates: Series | None
