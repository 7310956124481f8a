"""The quota that the spanner crab rule gives from this year's indices."""

import pandas as pd

from crabstock.config.base import labels_of
from crabstock.report.section import Section
from crabstock.report.settings import IndexPage


def draw(section: Section, config: IndexPage) -> None:
    quota = section.read("quota")
    indices = pd.DataFrame([quota["fishery"], quota["survey"]])
    labels = labels_of(config.indices)
    section.table("indices", indices.assign(label=indices["index"].map(labels)))
    section.facts(**quota)
