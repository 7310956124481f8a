"""Plots that several of the model's sections share."""

import pandas as pd
from matplotlib.axes import Axes

from crabstock.config.advice import ReferencePoints
from crabstock.config.stock import Years
from crabstock.report.figures import BLACK, GREEN, RED, band, from_zero, year_axis

EXPLOITABLE_RATIO = "Exploitable biomass (share of unfished)"
SHARE_OF_UNFISHED = "Share of unfished biomass"
POSTERIOR = "Posterior median and 95% interval"


def posterior_band(ax: Axes, x: pd.Series, rows: pd.DataFrame, line_width: float = 0.9) -> None:
    """The posterior's median and interval, with the best fit over them."""
    band(ax, x, rows["median"], rows.lower, rows.upper, POSTERIOR)
    ax.plot(x, rows.estimate, color=BLACK, linewidth=line_width, label="Best fit")


def trajectory(ax: Axes, bands: pd.DataFrame, quantity: str, years: Years, ticks: int = 8) -> None:
    """One quantity of trajectory_bands.csv over the years."""
    rows = bands[bands.quantity == quantity]
    posterior_band(ax, rows.fishing_year, rows)
    year_axis(ax, years, ticks)


def limit_and_target(ax: Axes, points: ReferencePoints) -> None:
    """The two reference levels of the exploitable ratio, on an axis from zero."""
    ax.axhline(points.target_ratio, color=GREEN, linestyle=(0, (5, 3)), linewidth=1, label="Target")
    ax.axhline(points.limit_ratio, color=RED, linestyle=(0, (1.5, 1.5)), linewidth=1, label="Limit")
    from_zero(ax)
