"""Standardised catch rates, the model behind them, and the pot offset."""

from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from crabstock.config.stock import Years
from crabstock.report.figures import (
    BLACK,
    BLUE,
    GREY,
    ORANGE,
    band,
    from_zero,
    month_position,
    reference_line,
    year_axis,
)
from crabstock.report.rates import (
    every_month,
    every_year,
    rate_unit,
    record_name,
)
from crabstock.report.section import Section
from crabstock.report.settings import RatePage

RESIDUAL_LABEL = "Residual (SD)"


def draw(section: Section, config: RatePage) -> None:
    years, annual, monthly = config.years, section.read("annual"), section.read("monthly")
    section.table("annual", annual)
    section.table("monthly", monthly)
    model = section.read("model")
    unit = rate_unit(config, model)
    section.facts(unit=unit, record=record_name(model))
    _rates(section, annual, monthly, years, unit)
    _fleets(section, section.read("fleets"), years, unit)
    _model(section)
    section.table("coefficients", section.read("coefficients"))
    scale = "cube root of" if "cube_root" in model else "log"
    _residuals(section, years, f"{scale} {unit}")
    section.facts(pot_counts=None, truth=None)
    if "pots" in section.files:
        _pots(section, years)
    if "truth" in section.files:
        _truth(section, monthly, years, config.catch_rates.index)


def _rates(
    section: Section, annual: pd.DataFrame, monthly: pd.DataFrame, years: Years, unit: str
) -> None:
    shown = annual[~annual["hidden"]]
    section.facts(
        first=shown.iloc[0] if len(shown) > 1 else None,
        last=shown.iloc[-1] if len(shown) > 1 else None,
        months=len(monthly),
        months_hidden=monthly["hidden"].sum(),
        rates_drawn=not shown.empty,
    )
    if shown.empty:
        return
    with section.panels("rates", ["By year", "By month"], 1, share_x=True) as (by_year, by_month):
        annual = every_year(annual, years)
        _against_nominal(by_year, annual["fishing_year"], annual, years, unit)
        _by_month(by_month, monthly, years, unit)
    with section.figure("annual_rates") as ax:
        _against_nominal(ax, annual["fishing_year"], annual, years, unit)


def _by_month(ax: Axes, monthly: pd.DataFrame, years: Years, unit: str) -> None:
    monthly = every_month(monthly, years)
    x = month_position(years, monthly["year"], monthly["month"])
    _against_nominal(ax, x, monthly, years, unit, width=0.7)


def _against_nominal(
    ax: Axes, x: pd.Series, rates: pd.DataFrame, years: Years, unit: str, width: float = 1.4
) -> None:
    # Markers keep a value between two gaps from vanishing.
    style: dict[str, Any] = {"linewidth": width, "marker": "o", "ms": 1.8 * width, "mew": 0}
    ax.plot(x, rates["nominal"], color=ORANGE, label="Nominal", **style)
    band(ax, x, rates["value"], rates["lower"], rates["upper"], "Standardised")
    ax.lines[-1].set(**style)
    ax.set_ylabel(f"Catch rate ({unit})")
    year_axis(ax, years)
    from_zero(ax)


def _fleets(section: Section, fleets: pd.DataFrame, years: Years, unit: str) -> None:
    names = list(fleets.loc[~fleets["hidden"], "index"].unique())
    section.facts(fleet_indices=names)
    if not names:
        return
    section.table("fleet_rates", fleets)
    with section.panels("fleets", names, 1, share_x=True) as axes:
        for ax, name in zip(axes, names, strict=True):
            _by_month(ax, fleets[fleets["index"] == name], years, unit)


def _model(section: Section) -> None:
    model = section.read("model")
    parts = pd.DataFrame(model.pop("variance_components"))
    variance = parts["variance"]
    section.table("variances", parts.assign(sd=np.sqrt(variance), share=variance / variance.sum()))
    section.table("wald_tests", pd.DataFrame(model.pop("wald_tests")))
    section.facts(model=model)


def _residuals(section: Section, years: Years, unit: str) -> None:
    shown, kinds = section.read("residuals"), ("size", "rank", "fitted", "year")
    is_drawn = set(kinds) <= set(shown["by"])
    section.facts(residuals_drawn=is_drawn)
    if not is_drawn:
        return
    sizes, ranks, by_fitted, by_year = (shown[shown["by"] == by] for by in kinds)
    titles = ["Distribution", "Normal quantiles", "By fitted value", "By year"]
    with section.panels("residuals", titles) as (histogram, quantiles, fitted, year):
        width = np.diff(sizes["position"]).min() if len(sizes) > 1 else 1.0
        histogram.bar(sizes["position"], sizes["records"], 0.9 * width, color=BLUE)
        histogram.set(xlabel=RESIDUAL_LABEL, ylabel="Records")

        expected = ranks["position"].map(NormalDist().inv_cdf)
        quantiles.plot(expected, expected, color=GREY, linewidth=0.9)
        quantiles.plot(expected, ranks["median"], "o", color=BLUE, markersize=2)
        quantiles.set(xlabel="Normal quantile (SD)", ylabel=RESIDUAL_LABEL)

        _spread(fitted, by_fitted)
        fitted.set_xlabel(f"Fitted value ({unit})")
        _spread(year, by_year)
        year_axis(year, years, 4)


def _spread(ax: Axes, groups: pd.DataFrame) -> None:
    x = groups["position"]
    ax.vlines(x, groups["lower"], groups["upper"], color=BLUE, linewidth=0.6)
    ax.vlines(x, groups["q25"], groups["q75"], color=BLUE, linewidth=2.4)
    ax.plot(x, groups["median"], "o", color=BLACK, markersize=2)
    reference_line(ax, 0)
    ax.set_ylabel(RESIDUAL_LABEL)


def _pots(section: Section, years: Years) -> None:
    pots = section.read("pots")
    section.table("pots_used", pots)
    section.facts(pot_counts=section.read("pot_counts"))
    regions = list(pots["region"].unique())
    with section.panels("pots", regions, 3, share_x=True, share_y=True) as axes:
        for ax, region in zip(axes, regions, strict=True):
            own = pots[pots["region"] == region]
            ax.plot(own["fishing_year"], own["pots"], color=BLUE, label="Used in the offset")
            ax.plot(own["fishing_year"], own["observed"], "o", color=BLACK, label="Mean count")
            ax.set_ylabel("Pots a boat-day")
            year_axis(ax, years, 3)
        from_zero(axes[0])


def _truth(section: Section, monthly: pd.DataFrame, years: Years, index: str | None) -> None:
    truth = section.read("truth")
    truth = truth.loc[truth["index"] == index, ["year", "month", "value"]]
    rates = monthly[monthly["value"] > 0].merge(truth.rename(columns={"value": "true"}))
    if rates.empty:
        return
    series = ["true", "value", "nominal"]
    by_year = rates.groupby("fishing_year")[series].mean()
    errors = {}
    for period, table in {"monthly": rates, "annual": by_year}.items():
        # The truth is known only up to a constant, so the mean log ratio is not an error.
        ratios = np.log(table[["value", "nominal"]].div(table["true"], axis=0))
        errors[period] = ratios.std(ddof=0)
    section.facts(truth=errors)
    relative = every_year((by_year / np.exp(np.log(by_year).mean())).reset_index(), years)
    section.table("against_truth", relative)
    with section.figure("truth", 6) as ax:
        for name, label, line in zip(
            series, ("True", "Standardised", "Nominal"), (BLACK, BLUE, ORANGE), strict=True
        ):
            dashes = "--" if name == "true" else "-"
            ax.plot(relative["fishing_year"], relative[name], dashes, color=line, label=label)
        ax.set_ylabel("Catch rate (relative to its mean)")
        year_axis(ax, years)
        from_zero(ax)
