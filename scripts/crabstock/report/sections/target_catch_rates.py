"""The catch rates to expect at the reference points, beside last year's."""

import pandas as pd

from crabstock.config.base import labels_of
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.terms import index_unit
from crabstock.report.wording import capital


def draw(section: Section, config: AdvicePage) -> None:
    rates, fits = section.read("target_catch_rates"), section.read("index_fit")
    series: list[dict] = []
    fits = fits[fits.fishing_year == config.years.last]
    for name, rows in rates.groupby("index", sort=False):
        index, seen = config.indices[str(name)], fits[fits["index"] == name].set_index("month")
        table: pd.DataFrame = rows.pivot(index="month", columns="level", values="value")
        table = table.sort_index(key=config.years.position)
        key = f"rates_{len(series) + 1}"
        section.table(key, table.assign(observed=seen.observed).reset_index())
        label = capital(labels_of(config.indices)[str(name)])
        series.append(
            {"key": key, "label": label, "unit": index_unit(index), "levels": list(table)}
        )
    section.facts(series=series)
