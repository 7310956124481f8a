"""The shape of the likelihood and the posterior: jitter, profiles, priors and predictive checks."""

from textwrap import fill
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from crabstock.config.scales import SCALES
from crabstock.report.figures import (
    BLACK,
    BLUE,
    GREY,
    ORANGE,
    RED,
    even_batches,
    month_position,
    year_axis,
)
from crabstock.report.parameter_labels import parameter_labels
from crabstock.report.parameters import (
    SERIES,
    in_config_units,
    mortality_is_annual,
    plain_slope,
    plain_value,
)
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.stock_figures import line_style
from crabstock.report.terms import index_unit, recruits_are_averaged, source_label
from crabstock.report.wording import count, percent

PROFILES = {
    "gamma": ("Unfished recruits", "Millions a year", 1e-6),
    "natural_mortality": ("Natural mortality", "M a month", 1),
    "xi": ("Steepness", "h", 1),
}
HIGHEST_SHOWN = 15
MOST_SOURCES = 12
"""As many as have a line style of their own."""
STRONGEST_PAIRS, MOST_LABELS = 5, 56
PRIORS_PER_FIGURE = 24


def draw(section: Section, config: AdvicePage) -> None:
    jitter, profiles = section.read("jitter"), section.read("profiles")
    section.facts(
        statistics=section.read("statistics"),
        starts=len(jitter),
        worst_start=jitter.objective.max() - section.read("fit")["objective"]
        if len(jitter)
        else None,
        has_profiles=len(profiles) > 0,
    )
    section.table("jitter", jitter)
    labels, pairs = parameter_labels(config), section.read("correlations").head(STRONGEST_PAIRS)
    named = pairs.assign(label=pairs.parameter.map(labels), other_label=pairs.other.map(labels))
    section.table("correlations", named)
    _correlations(section, labels)
    if len(profiles):
        _profiles(section, config, profiles)
    _priors(section, in_config_units(section.read("priors"), config, ["value"]), labels)
    _predictive(section, config, section.read("predictive_intervals"))


def _profiles(section: Section, config: AdvicePage, profiles: pd.DataFrame) -> None:
    section.table("profiles", profiles)
    section.facts(unconverged=len(profiles.query("source == 'total' and not converged")))
    names = [name for name in PROFILES if name in set(profiles.parameter)]
    entries = (config.parameters.get(key) for n in names for key in (n, SCALES[n].name))
    section.facts(drops_a_prior=any(e and e.prior and not e.prior.sampling_only for e in entries))
    profiles = profiles[profiles.converged]
    least = profiles.groupby(["parameter", "source"]).objective.transform("min")
    profiles = profiles.assign(height=profiles.objective - least)
    reach = profiles.groupby("source", sort=False).height.max()
    sources = [source for source in reach.index[reach > 0.01] if source != "total"]
    steepest = set(reach[sources].nlargest(MOST_SOURCES).index)
    section.facts(sources_left_out=len(sources) - len(steepest))
    sources, scales = [source for source in sources if source in steepest], _scales(config)
    height_cm = 7 if len(sources) < MOST_SOURCES else 9
    titles = [scales[name][0] for name in names]
    with section.panels("profiles", titles, 3, height_cm, share_y=True) as axes:
        for ax, name in zip(axes, names, strict=True):
            _, unit, scale = scales[name]
            rows = profiles[profiles.parameter == name].assign(x=lambda t, s=scale: t.value * s)
            total = rows[rows.source == "total"]
            ax.plot(total.x, total.height, "o-", color=BLACK, lw=2, ms=3, label="Total", zorder=3)
            for i, source in enumerate(sources, 1):
                part = rows[rows.source == source]
                ax.plot(part.x, part.height, label=source_label(config, source), **line_style(i))
            for x in total.x[total.is_base]:
                ax.axvline(x, color=GREY, lw=0.7)
            ax.set(xlabel=unit, ylabel="Rise in negative log-likelihood", ylim=(0, HIGHEST_SHOWN))
            ax.locator_params(axis="x", nbins=4)


def _scales(config: AdvicePage) -> dict[str, tuple[str, str, float]]:
    scales = dict(PROFILES)
    if mortality_is_annual(config):
        scales["natural_mortality"] = ("Natural mortality", "M a year", 12)
    if recruits_are_averaged(config):
        scales["gamma"] = ("Geometric mean recruits, R0", "Millions a year", 1e-6)
    return scales


def _correlations(section: Section, labels: dict[str, str]) -> None:
    """A series has one label, at its middle."""
    draws = section.read("posterior").drop(columns=["chain", "draw"])
    matrix = draws.loc[:, draws.std() > 0].corr()
    section.table("correlation_matrix", matrix.rename_axis("parameter").reset_index())
    roles = section.read("parameters").set_index("parameter").role
    series = {role: words.partition(",")[0] for role, words in SERIES.items()}
    names = pd.Series([series.get(roles[name], labels[name]) for name in matrix])
    middles = names.index.to_series().groupby((names != names.shift()).cumsum()).median()
    shown = middles[(middles * MOST_LABELS // len(names)).diff() != 0]
    shows = (
        f"The posterior correlations among {count(len(names), 'parameter')}, as a grid of colours."
    )
    with section.figure("matrix", height_cm=min(8 + len(names) / 8, 15), shows=shows) as ax:
        image = ax.imshow(
            matrix, cmap="RdBu_r", vmin=-1, vmax=1, interpolation="none", aspect="auto"
        )
        ax.set_yticks(shown, names[shown.astype(int)].str[:60], fontsize=6)
        ax.set_xticks([], [])
        ax.set_xlabel("The same parameters, in the same order")
        ax.grid(visible=False)
        ax.figure.colorbar(image, ax=ax, label="Correlation", fraction=0.04)


def _priors(section: Section, priors: pd.DataFrame, labels: dict[str, str]) -> None:
    groups = priors.groupby("parameter", sort=False)
    spreads, figures = groups.sd_ratio.first(), list[str]()
    section.table("spreads", spreads.reset_index())
    for places in even_batches(len(spreads), PRIORS_PER_FIGURE):
        own = spreads.iloc[places]
        figures.append(f"priors_{len(figures) + 1}" if figures else "priors")
        shows = (
            f"Prior and posterior densities of {count(len(own), 'parameter')}. The data say least "
            f"about “{labels[own.idxmax()]}”, whose posterior has {percent(own.max())} of its "
            "prior's spread."
        )
        titles = [labels[name] for name in own.index]
        with section.panels(figures[-1], titles, 3, 2.4, shows=shows) as axes:
            for ax, name in zip(axes, own.index, strict=True):
                _densities(ax, name, groups.get_group(name))
    section.facts(prior_figures=figures)


def _densities(ax: Axes, name: str, rows: pd.DataFrame) -> None:
    x, slope = plain_value(name, rows.value), plain_slope(name, rows.value)
    shading: Any = {"color": BLUE, "alpha": 0.5, "linewidth": 0}
    ax.fill_between(x, rows.posterior_density / slope, label="Posterior", **shading)
    ax.plot(x, rows.prior_density / slope, color=ORANGE, label="Prior")
    ax.set(xlabel="Value", ylabel="Density", yticks=[])
    ax.locator_params(axis="x", nbins=3)


def _predictive(section: Section, config: AdvicePage, intervals: pd.DataFrame) -> None:
    shares = intervals.groupby("kind").inside.mean()
    section.facts(index_share=shares["index"], size_share=shares.get("mean size"))
    section.table("predictive", intervals)
    groups = intervals.groupby(["kind", "series"])
    titles = [
        source_label(config, f"{'index' if kind == 'index' else 'sizes'}: {name}")
        for kind, name in groups.groups
    ]
    columns = 2 if len(titles) <= 12 else 3
    if columns == 3:  # Each panel has its own scale, which takes room from its title.
        titles = [fill(title, 24) for title in titles]
    with section.panels("predictive", titles, columns, 3.8) as axes:
        for ax, ((kind, name), rows) in zip(axes, groups, strict=True):
            _intervals(ax, month_position(config.years, rows.year, rows.month), rows)
            ax.set_ylabel(index_unit(config.indices[name]) if kind == "index" else "Mean (mm)")
            year_axis(ax, config.years, ticks=6 - columns)


def _intervals(ax: Axes, x: pd.Series, rows: pd.DataFrame) -> None:
    ax.vlines(x, rows.lower, rows.upper, color="#9DB7CC", lw=1, label="95% predictive interval")
    for inside, tint, label in ((1, BLACK, "Observed inside"), (0, RED, "Observed outside")):
        chosen = rows.inside == inside
        ax.plot(x[chosen], rows.observed[chosen], "o", color=tint, ms=1.6, label=label)
