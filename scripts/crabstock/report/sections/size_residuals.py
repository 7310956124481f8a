"""One-step-ahead residuals of sizes, and mean size by year."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.special import ndtri

from crabstock.config.base import labels_of
from crabstock.report.figures import BLACK, BLUE, GREY, ORANGE, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import ModelPage
from crabstock.report.stock_figures import size_axis
from crabstock.report.terms import sample_keys
from crabstock.report.wording import number

PANELS = 8
SEXES = {"female": "females", "male": "males", "both": "both sexes", "unknown": "unsexed"}
AREA = 7.0
"""Of a bubble whose residual is one, in square points."""


def draw(section: Section, config: ModelPage) -> None:
    residuals, means = section.read("size_residuals"), section.read("mean_sizes")
    labels = labels_of(config.samples)
    figures: dict[str, list[str]] = {"means": [], "bubbles": []}
    for kind, table, plot in (("means", means, _means), ("bubbles", residuals, _bubbles)):
        groups = list(table.groupby(["sample", "sex"]))
        for start in range(0, len(groups), PANELS):
            batch = groups[start : start + PANELS]
            figures[kind].append(f"{kind}_{start // PANELS + 1}")
            titles = [f"{labels[sample]}, {SEXES[sex]}" for (sample, sex), _ in batch]
            shows = (
                _largest(titles, [rows for _, rows in batch], config) if kind == "bubbles" else ""
            )
            with section.panels(
                figures[kind][-1], titles, 2, 3.8 + bool(shows), shows=shows
            ) as axes:
                for ax, (_, rows) in zip(axes, batch, strict=True):
                    plot(ax, rows, config)
                    ax.set_ylabel(size_axis(config))
                    ax.set_xlim(rows.fishing_year.min() - 1, rows.fishing_year.max() + 1)
                    year_axis(ax, config.years, 4)
    samples = residuals.groupby("sample").residual
    if len(residuals):
        with section.panels("quantiles", [labels[name] for name, _ in samples], 3, 4.2) as axes:
            for ax, (_, values) in zip(axes, samples, strict=True):
                normal = ndtri((np.arange(len(values)) + 0.5) / len(values))
                ax.plot(normal, normal, color=GREY, lw=0.8, label="Standard normal")
                ax.plot(normal, np.sort(values), "o", color=BLUE, ms=1.5)
                ax.set(xlabel="Normal quantile", ylabel="Residual")
    spread = samples.agg(["size", "mean", "std"]).reset_index()
    section.table("spread", spread.assign(sample=spread["sample"].map(sample_keys(config))))
    section.table("mean_sizes", means)
    section.facts(figures=figures)


def _means(ax: Axes, rows: pd.DataFrame, config: ModelPage) -> None:
    ax.vlines(rows.fishing_year, rows.lower_mm, rows.upper_mm, color=BLUE, lw=1)
    ax.plot(rows.fishing_year, rows.observed_mm, "o", c=BLUE, label="Observed, with 95% interval")
    model = rows.set_index("fishing_year").predicted_mm
    model = model.reindex(range(model.index.min(), model.index.max() + 1))
    ax.plot(model.index, model, "x-", color=BLACK, lw=0.8, label="Model")


def _cells(rows: pd.DataFrame) -> pd.DataFrame:
    """A year's months are summed and rescaled, so that each bubble is standard normal too."""
    cells = rows.groupby(["fishing_year", "size_mm"]).residual.agg(["sum", "size"]).reset_index()
    return cells.assign(residual=cells["sum"] / np.sqrt(cells["size"]))


def _largest(titles: list[str], samples: list[pd.DataFrame], config: ModelPage) -> str:
    text = "Residuals as bubbles, by size and fishing year."
    for title, cells in zip(titles, map(_cells, samples), strict=True):
        cell = cells.loc[cells.residual.abs().idxmax()]
        where = f"{cell.size_mm:g} mm in {config.years.label(int(cell.fishing_year))}"
        text += f" {title}: the largest is {number(cell.residual, 1)}, at {where}."
    return text


def _bubbles(ax: Axes, rows: pd.DataFrame, config: ModelPage) -> None:
    cells = _cells(rows)
    for sign, label, shade in ((1, "More than expected", BLUE), (-1, "Fewer", ORANGE)):
        own = cells[sign * cells.residual > 0]
        ax.scatter(own.fishing_year, own.size_mm, AREA * own.residual.abs(), shade, alpha=0.7, lw=0)
        ax.scatter([], [], 2 * AREA, shade, lw=0, label=f"{label}, at a residual of {2 * sign:+}")
