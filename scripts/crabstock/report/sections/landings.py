"""The harvest in a logbook, for a stock that has no model."""

from crabstock.config.settings import Dated
from crabstock.report.harvest_figures import draw_harvest, draw_season
from crabstock.report.section import Section


def draw(section: Section, config: Dated) -> None:
    harvest = section.read("harvest")
    draw_harvest(section, config, harvest)
    draw_season(section, config, harvest)
    section.facts(in_numbers=[], counted={}, unlanded=[])
