"""Plots that several of the model's sections share."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from crabstock.config.advice import ReferencePoints
from crabstock.config.stock import Years
from crabstock.report.figures import (
    BLACK,
    BLUE,
    GREEN,
    ORANGE,
    RED,
    band,
    colour,
    from_zero,
    year_axis,
)
from crabstock.report.settings import ModelPage
from crabstock.report.wording import capital

EXPLOITABLE_RATIO = "Exploitable biomass (share of unfished)"
SHARE_OF_UNFISHED = "Share of unfished biomass"
POSTERIOR = "Posterior median and 95% interval"
TARGET_LINE: dict[str, Any] = {"color": GREEN, "linestyle": (0, (5, 3)), "linewidth": 1}
LIMIT_LINE: dict[str, Any] = {"color": RED, "linestyle": (0, (1.5, 1.5)), "linewidth": 1}
THRESHOLD_LINE: dict[str, Any] = {"color": "#7B3294", "ls": "-.", "lw": 1, "label": "Threshold"}
SEX_COLOURS = {"male": BLUE, "female": ORANGE}
FEW_CLASSES = 10


def posterior_band(ax: Axes, x: pd.Series, rows: pd.DataFrame, line_width: float = 0.9) -> None:
    """The posterior's median and interval, with the best fit over them."""
    band(ax, x, rows["median"], rows.lower, rows.upper, POSTERIOR)
    ax.plot(x, rows.estimate, color=BLACK, linewidth=line_width, label="Best fit")


def trajectory(ax: Axes, bands: pd.DataFrame, quantity: str, years: Years, ticks: int = 8) -> None:
    """One quantity of trajectory_bands.csv over the years."""
    rows = bands[bands.quantity == quantity]
    posterior_band(ax, rows.fishing_year, rows)
    year_axis(ax, years, ticks)


def as_pooled(ax: Axes) -> None:
    """An ensemble has no best fit of its own."""
    for line in ax.lines:
        line.set_label(str(line.get_label()).replace("Best fit", "Mean of the best fits"))


def level_names(points: ReferencePoints) -> tuple[str, str]:
    """Of the limit and the target. With a proxy, "limit" is kept for the overfishing limit."""
    return ("Closure level", "Biomass proxy") if points.proxy else ("Limit", "Target")


def limit_and_target(ax: Axes, points: ReferencePoints) -> None:
    """The two reference levels of the stock's status, on an axis from zero."""
    limit, target = level_names(points)
    ax.axhline(points.target, label=target, **TARGET_LINE)
    ax.axhline(points.limit, label=limit, **LIMIT_LINE)
    from_zero(ax)


def size_axis(config: ModelPage) -> str:
    return f"{capital(config.stock.size_measure)} (mm)"


def size_marker(config: ModelPage) -> str:
    """With few classes, a bare line would suggest values between them."""
    return "o" if config.sizes.classes <= FEW_CLASSES else ""


def line_style(place: int) -> dict[str, Any]:
    """Of one of many fits. The first is the base."""
    if not place:
        return {"color": BLACK, "lw": 2, "zorder": 3}
    return {"color": colour((place - 1) % 6), "ls": ("-", "--", ":")[(place - 1) // 6 % 3], "lw": 1}
