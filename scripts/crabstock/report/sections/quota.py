"""The quota that the spanner crab rule gives from this year's indices."""

import pandas as pd

from crabstock.report.section import Section
from crabstock.report.settings import IndexPage


def draw(section: Section, config: IndexPage) -> None:
    quota = section.read("quota")
    indices = pd.DataFrame([quota["fishery"], quota["survey"]])
    labels = {name: index.label or name for name, index in config.indices.items()}
    section.table("indices", indices.assign(label=indices["index"].map(labels)))
    section.facts(**quota)
