"""Plots for a stock that is judged against proxies."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from crabstock.config.advice import ReferencePoints
from crabstock.report.figures import BLACK, BLUE, GREEN, GREY, ORANGE, colour, from_zero
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage, ProjectionPage
from crabstock.report.stock_figures import (
    LIMIT_LINE,
    TARGET_LINE,
    THRESHOLD_LINE,
    level_names,
    trajectory,
)
from crabstock.report.terms import spawning_axis, spawning_biomass
from crabstock.report.wording import capital, setting

OVER_F_PROXY = "Directed F over the F proxy"


def biomass_against_proxy(
    ax: Axes, bands: pd.DataFrame, proxy: pd.Series, config: AdvicePage
) -> None:
    """Spawning biomass in tonnes, against the posterior median of its proxy."""
    trajectory(ax, bands, "spawning_biomass_t", config.years)
    limit, target = level_names(config.reference_points)
    ax.axhspan(proxy.lower, proxy.upper, color=GREEN, alpha=0.12, linewidth=0)
    ax.axhline(proxy["median"], label=target, **TARGET_LINE)
    ax.axhline(config.reference_points.threshold * proxy["median"], **THRESHOLD_LINE)
    ax.axhline(config.reference_points.beta * proxy["median"], label=limit, **LIMIT_LINE)
    ax.set_ylabel(spawning_axis(config))
    from_zero(ax)


def rule_line(levels: ReferencePoints, end: float) -> tuple[list[float], list[float]]:
    """The corners of the control rule: biomass over its proxy, and F over its proxy."""
    step = (levels.beta - levels.alpha) / (1 - levels.alpha)
    return [0, levels.beta, levels.beta, 1, end], [0, 0, step, 1, 1]


def control_rule(section: Section, config: ProjectionPage, best: pd.Series) -> None:
    end = max(1.5, 1.1 * best.projected_biomass_over_proxy)
    ratios, shares = rule_line(config.reference_points, end)
    with section.figure("rule", height_cm=5.0) as ax:
        for number, buffer in enumerate([1, *config.projections.buffers]):
            label = "Control rule" if buffer == 1 else f"With F × {setting(buffer)}"
            f = buffer * best.f_proxy_per_year * np.array(shares)
            ax.plot(ratios, f, color=colour(number), label=label, clip_on=False)
        label = f"The limit for {config.years.label(config.years.last + 1)}"
        point = best.projected_biomass_over_proxy, best.f_limit_per_year
        ax.plot(*point, "D", color=BLACK, ms=5, label=label, clip_on=False)
        ax.set(xlabel=_over_proxy(config), ylabel="Directed F (a year)", xlim=(0, end))
        from_zero(ax)


def phase_plot(section: Section, config: AdvicePage, biomass: pd.Series, f: pd.Series) -> None:
    """Both series are by fishing year, and over their proxies."""
    end = max(1.5, 1.04 * biomass.max())
    with section.figure("phase", height_cm=7.0) as ax:
        ax.plot(biomass, f, "o-", color=GREY, linewidth=0.7, markersize=2.5)
        for year, marker, shade in ((f.index[0], "s", ORANGE), (f.index[-1], "D", BLUE)):
            label = config.years.label(year)
            ax.plot(biomass[year], f[year], marker, c=shade, ms=6.5, label=label, clip_on=False)
        ax.plot(*rule_line(config.reference_points, end), c=BLACK, lw=0.9, label="Control rule")
        ax.axvline(1, label=level_names(config.reference_points)[1], **TARGET_LINE)
        ax.set(xlabel=_over_proxy(config), ylabel=OVER_F_PROXY, xlim=(0, end))
        from_zero(ax)


def equilibria(section: Section, config: AdvicePage, curve: pd.DataFrame, f_proxy: float) -> None:
    """`f_proxy` is a mean monthly F, as the curve's are."""
    x = curve.fishing_mortality / f_proxy
    panels = {
        capital(spawning_biomass(config)): (curve.spawning_ratio, "Share of unfished"),
        "Landings": (curve.harvest_t, "Tonnes a year"),
    }
    with section.panels("yield", list(panels)) as axes:
        for ax, (y, unit) in zip(axes, panels.values(), strict=True):
            ax.plot(x, y)
            ax.plot(1, np.interp(1, x, y), "s", color=GREEN, markersize=6, label="At the F proxy")
            ax.set(xlabel=OVER_F_PROXY, ylabel=unit)
            ax.set_xlim(left=0)
            from_zero(ax)


def _over_proxy(config: AdvicePage) -> str:
    return f"{capital(spawning_biomass(config))} over its proxy"
