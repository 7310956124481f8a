"""The indices' values as tables, and their residuals against the normal."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from crabstock.config.base import labels_of
from crabstock.report.figures import BLUE, GREY, even_batches
from crabstock.report.section import Section
from crabstock.report.settings import ModelPage
from crabstock.report.terms import index_unit
from crabstock.report.wording import MONTHS, capital

INDICES_PER_TABLE = 6


def _label(config: ModelPage, name: str) -> str:
    return capital(labels_of(config.indices)[name])


def quantiles(section: Section, config: ModelPage, fits: pd.DataFrame) -> None:
    groups = fits.groupby("index", sort=False)
    titles = [_label(config, str(name)) for name, _ in groups]
    with section.panels("quantiles", titles, 3, 4.0) as axes:
        for ax, (_, rows) in zip(axes, groups, strict=True):
            scores = np.sort((rows.log_residual / rows.sd).dropna())
            ax.axline((0, 0), slope=1, color=GREY, lw=0.7)
            ax.plot(
                ndtri((np.arange(len(scores)) + 0.5) / len(scores)), scores, "o", c=BLUE, ms=2.5
            )
            ax.set(xlabel="Normal quantile", ylabel="Residual over its SD")


def values(section: Section, config: ModelPage, fits: pd.DataFrame) -> None:
    """Indices with one value a year share tables. Any other has its own, by month."""
    fits = fits.assign(index=fits["index"].astype(str))
    is_monthly = fits.duplicated(["index", "fishing_year"]).groupby(fits["index"]).transform("any")
    annual = fits[~is_monthly].pivot(index="fishing_year", columns="index", values="observed")
    annual.columns = [f"{_label(config, n)} ({index_unit(config.indices[n])})" for n in annual]
    batches = even_batches(annual.shape[1], INDICES_PER_TABLE) if annual.size else []
    tables = [("", annual.iloc[:, places].dropna(how="all")) for places in batches]
    for name, rows in fits[is_monthly].groupby("index"):
        wide = rows.pivot(index="fishing_year", columns="month", values="observed")
        wide = wide[sorted(wide, key=config.years.position)].rename(
            columns=lambda m: MONTHS[m - 1][:3]
        )
        tables.append(
            (f"“{_label(config, str(name))}” ({index_unit(config.indices[str(name)])})", wide)
        )
    for number, (_, table) in enumerate(tables, 1):
        section.table(f"values_{number}", table.reset_index())
    section.facts(value_tables=[{"of": of, "columns": list(table)} for of, table in tables])
