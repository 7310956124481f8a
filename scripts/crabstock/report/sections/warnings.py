"""The list of accepted warnings. It notes those about the settings, which no data step reads."""

from crabstock.config.settings import NoSettings
from crabstock.findings import Finding, note
from crabstock.report.section import Section


def draw(section: Section, config: NoSettings) -> None:
    note(*(Finding(**fields) for fields in section.details["of_settings"]))
