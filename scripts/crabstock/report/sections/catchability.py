"""Each abundance index's catchability."""

from crabstock.config.base import labels_of
from crabstock.report.section import Section
from crabstock.report.settings import IndexPage

BASES = {
    "best fit": "Whatever fits best",
    "estimated": "Estimated",
    "prior": "Estimated, with a prior",
    "fixed": "Fixed",
}


def draw(section: Section, config: IndexPage) -> None:
    table = section.read("catchability")
    labels = labels_of(config.indices)
    table = table.assign(label=table["index"].map(labels), basis=table.basis.map(BASES))
    section.table("values", table)
