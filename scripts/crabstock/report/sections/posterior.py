"""Whether the fit and the chains converged, and each parameter's trace and density."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from crabstock.config.settings import ModelSettings
from crabstock.report.figures import BLACK, colour
from crabstock.report.parameters import (
    ANNUAL_M,
    MONTHLY_M,
    in_config_units,
    is_in_series,
    series_names,
)
from crabstock.report.section import Section

PARAMETERS_PER_FIGURE = 16
MOST_SERIES_TRACES = 48
"""They fill one page."""
TRACE_POINTS = 1000
"""The most draws of a chain that a trace shows. More would print as a solid block."""


def draw(section: Section, config: ModelSettings) -> None:
    draws, summary = section.read("posterior"), section.read("posterior_summary")
    section.table("diagnostics", summary)
    parameters = in_config_units(section.read("parameters"), config, ["estimate"])
    summary = in_config_units(summary, config, [])
    if ANNUAL_M in set(summary.parameter):
        draws = draws.assign(**{ANNUAL_M: 12 * draws[MONTHLY_M]})
    best = parameters.set_index("parameter").estimate
    in_series = summary.parameter.isin(parameters.parameter[is_in_series(parameters)])
    named, series = summary[~in_series], summary[in_series]
    worst = series.sort_values("ess_bulk", na_position="first").head(MOST_SERIES_TRACES)
    if len(series):
        _traces(section, "deviation_traces_1", list(worst.sort_index().parameter), draws)
    section.facts(
        fit=section.read("fit"),
        mcmc=section.read("mcmc"),
        named=named[["parameter", "rhat", "ess_bulk", "ess_tail"]],
        figures=[
            _traces_and_densities(section, f"traces_{number}", names, draws, best)
            for number, names in _batches(list(named.parameter), PARAMETERS_PER_FIGURE)
        ],
        series=series_names(parameters),
        series_parameters=len(series),
        series_traces=len(worst),
    )


def _batches(names: list[str], size: int) -> list[tuple[int, list[str]]]:
    return list(enumerate((names[i : i + size] for i in range(0, len(names), size)), start=1))


def _traces_and_densities(
    section: Section, figure: str, names: list[str], draws: pd.DataFrame, best: pd.Series
) -> str:
    titles = [title for name in names for title in (name, "")]
    with section.panels(figure, titles, 4, height_cm=2.3) as axes:
        for name, trace, density in zip(names, axes[::2], axes[1::2], strict=True):
            _trace(trace, draws, name)
            heights, edges = np.histogram(draws[name], bins=30, density=True)
            density.stairs(heights, edges, fill=True, color="#9DB7CC")
            density.axvline(best[name], color=BLACK, linewidth=1, label="Best fit")
            density.set_yticks([])
            density.xaxis.set_major_locator(MaxNLocator(3))
        for ax in axes:
            ax.set(xlabel="Draw (traces) or value (densities)", ylabel="Value or density")
    return figure


def _traces(section: Section, figure: str, names: list[str], draws: pd.DataFrame) -> None:
    with section.panels(figure, names, 6, height_cm=1.9, share_x=True, share_y=True) as axes:
        for ax, name in zip(axes, names, strict=True):
            _trace(ax, draws, name)
            ax.set(xlabel="Draw", ylabel="Value (log scale)")


def _trace(ax: Axes, draws: pd.DataFrame, name: str) -> None:
    for number, (_, chain) in enumerate(draws.groupby("chain")):
        shown = chain.iloc[:: -(-len(chain) // TRACE_POINTS)]
        ax.plot(shown.draw, shown[name], color=colour(number), lw=0.3, alpha=0.7, rasterized=True)
    ax.xaxis.set_major_locator(MaxNLocator(2, integer=True))
    ax.yaxis.set_major_locator(MaxNLocator(3))
    ax.grid(visible=False)
