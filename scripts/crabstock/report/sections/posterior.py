"""Whether the fit and the chains converged, and each parameter's trace and density."""

from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from crabstock.population.deviations import deviation_basis
from crabstock.report.figures import BLACK, colour, even_batches
from crabstock.report.parameter_labels import parameter_labels
from crabstock.report.parameters import (
    ANNUAL_M,
    MONTHLY_M,
    in_config_units,
    is_in_series,
    plain_value,
    series_names,
)
from crabstock.report.section import Section
from crabstock.report.settings import ParameterPage
from crabstock.report.wording import count, number

PARAMETERS_PER_FIGURE = 16
MOST_SERIES_TRACES = 48
"""They fill one page."""
TRACE_POINTS = 1000
"""The most draws of a chain that a trace shows. More would print as a solid block."""


def draw(section: Section, config: ParameterPage) -> None:
    draws, summary = section.read("posterior"), section.read("posterior_summary")
    section.table("diagnostics", summary)
    parameters = in_config_units(section.read("parameters"), config, ["estimate"])
    summary = in_config_units(summary, config, [])
    if ANNUAL_M in set(summary.parameter):
        draws = draws.assign(**{ANNUAL_M: 12 * draws[MONTHLY_M]})
    best = parameters.set_index("parameter").estimate
    in_series = summary.parameter.isin(parameters.parameter[is_in_series(parameters)])
    named, series = summary[~in_series], summary[in_series]
    labels = parameter_labels(config)
    if config.population.deviations == "sum_to_zero":
        draws, series = _by_year(draws, series, config)
    worst = series.sort_values("ess_bulk", na_position="first", kind="stable").head(
        MOST_SERIES_TRACES
    )
    named, worst = (t.assign(label=t.parameter.map(labels)) for t in (named, worst.sort_index()))
    if len(series):
        _traces(section, "deviation_traces_1", worst, draws)
    section.facts(
        fit=section.read("fit"),
        mcmc=section.read("mcmc"),
        named=named[["parameter", "label", "rhat", "ess_bulk", "ess_tail"]],
        figures=[
            _traces_and_densities(section, f"traces_{n}", named.iloc[places], draws, best)
            for n, places in enumerate(even_batches(len(named), PARAMETERS_PER_FIGURE), start=1)
        ],
        series=series_names(parameters),
        series_parameters=len(series),
        series_traces=len(worst),
    )


def _by_year(
    draws: pd.DataFrame, series: pd.DataFrame, config: ParameterPage
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each year's deviation in place of the coordinates ζ that were sampled, unless some are
    fixed."""
    years = config.deviation_years
    sampled, yearly = [f"zeta_{i}" for i in range(1, len(years))], [f"deviation_{y}" for y in years]
    if not sampled or not set(sampled) <= set(draws):
        return draws, series
    deviations = draws[sampled].to_numpy() @ deviation_basis(len(years)).T
    rows = [pd.DataFrame({"parameter": yearly}), series[~series.parameter.isin(sampled)]]
    return draws.join(pd.DataFrame(deviations, columns=yearly)), pd.concat(rows, ignore_index=True)


def _agreement(rows: pd.DataFrame) -> str:
    text = f"The chains' traces for {count(len(rows), 'parameter')}."
    if rows.rhat.notna().any():
        least = rows.loc[rows.rhat.idxmax()]
        text += f" They agree least for “{least.label}”, whose R-hat is {number(least.rhat, 3)}."
    return text


def _traces_and_densities(
    section: Section, figure: str, rows: pd.DataFrame, draws: pd.DataFrame, best: pd.Series
) -> str:
    names, shows = list(rows.parameter), f"{_agreement(rows)} Each has its density beside it."
    draws = draws.assign(**{name: plain_value(name, draws[name]) for name in names})
    with section.panels(figure, [""] * 2 * len(names), 4, height_cm=2.3, shows=shows) as axes:
        for name, label, trace, density in zip(
            names, rows.label, axes[::2], axes[1::2], strict=True
        ):
            trace.set_title(fill(label, 48))  # It runs on over the density.
            _trace(trace, draws, name)
            heights, edges = np.histogram(draws[name], bins=30, density=True)
            density.stairs(heights, edges, fill=True, color="#9DB7CC")
            density.axvline(
                plain_value(name, best[name]), color=BLACK, linewidth=1, label="Best fit"
            )
            density.set_yticks([])
            density.xaxis.set_major_locator(MaxNLocator(3))
        for ax in axes:
            ax.set(xlabel="Draw (traces) or value (densities)", ylabel="Value or density")
    return figure


def _traces(section: Section, figure: str, rows: pd.DataFrame, draws: pd.DataFrame) -> None:
    titles, shows = list(rows.label), _agreement(rows)
    with section.panels(figure, titles, 6, 2.1, share_x=True, share_y=True, shows=shows) as axes:
        for ax, name in zip(axes, rows.parameter, strict=True):
            _trace(ax, draws, name)
            ax.set(xlabel="Draw", ylabel="Value (log scale)")


def _trace(ax: Axes, draws: pd.DataFrame, name: str) -> None:
    for place, (_, chain) in enumerate(draws.groupby("chain")):
        shown = chain.iloc[:: -(-len(chain) // TRACE_POINTS)]
        ax.plot(shown.draw, shown[name], color=colour(place), lw=0.3, alpha=0.7, rasterized=True)
    ax.xaxis.set_major_locator(MaxNLocator(2, integer=True))
    ax.yaxis.set_major_locator(MaxNLocator(3))
    ax.grid(visible=False)
