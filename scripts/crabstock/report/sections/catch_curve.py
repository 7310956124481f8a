"""The catch curve: survival by year, and the fit to each year's ages."""

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from crabstock.intervals import Z_95
from crabstock.report.calendar_axis import calendar_axis
from crabstock.report.figures import BLUE, GREY, band, from_zero, reference_line
from crabstock.report.section import Section
from crabstock.report.settings import SurvivalPage

MOST_PANELS = 24


def draw(section: Section, config: SurvivalPage) -> None:
    settings = config.catch_curve
    assert settings is not None
    summary, survival, ages = (section.read(name) for name in ("summary", "survival", "ages"))
    with section.figure("survival", height_cm=5.5) as ax:
        band(ax, survival.year, survival.survival, survival.lower, survival.upper, "Survival")
        ax.plot(survival.year, survival.survival, "o", color=BLUE)
        if settings.quota:
            reference_line(ax, settings.quota.target_survival, "Target")
        ax.set_ylabel("Annual survival")
        calendar_axis(ax)
        from_zero(ax)
    section.table("by_year", survival)
    if settings.model == 1:
        _index(section, section.read("index"))
    if settings.model != 3 and len(growth := section.read("growth")):
        _growth(section, growth)
        _sizes(section, section.read("sizes"))
    section.facts(
        **summary,
        first_year=ages.year.min(),
        last_year=ages.year.max(),
        oldest_age=ages.age.max(),
        years=ages.year.nunique(),
        shown=_fits(section, ages),
    )


def _fits(section: Section, ages: pd.DataFrame) -> int:
    """Draw the latest years, and return how many."""
    years = list(ages.groupby("year"))[-MOST_PANELS:]
    titles = [str(year or "") for year, _ in years]
    with section.panels(
        "fits", titles, 4, height_cm=2.7 if len(years) > 4 else 5, share_x=True, share_y=True
    ) as axes:
        for ax, (_, rows) in zip(axes, years, strict=True):
            aged = rows.get("aged", rows.observed)
            if not np.allclose(ages.get("aged", ages.observed), ages.observed, atol=1e-6):
                shared = rows.observed - aged
                ax.bar(rows.age, shared, bottom=aged, color=BLUE, alpha=0.2, label="Shared by size")
            ax.bar(rows.age, aged, color=GREY, alpha=0.35, label="Aged")
            ax.plot(rows.age, rows.fitted, "o-", color=BLUE, label="Fitted")
            ax.set(xlabel="Age (years)", ylabel="Animals")
            ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    return len(years)


def _index(section: Section, index: pd.DataFrame) -> None:
    with section.figure("index", height_cm=4.5) as ax:
        relative = index[["value", "lower", "upper"]] / index.value.mean()
        band(ax, index.year, relative.value, relative.lower, relative.upper)
        ax.set_ylabel("Index, over its mean")
        calendar_axis(ax)
        from_zero(ax)


def _growth(section: Section, growth: pd.DataFrame) -> None:
    with section.figure("growth", height_cm=5.5) as ax:
        age, mean, reach = growth.age + 0.5, growth.mean_mm, Z_95 * growth.sd_mm
        band(ax, age, mean, mean - reach, mean + reach, "Fitted")
        ax.plot(age, growth.observed_mm, "o", color=GREY, label="Mean of the animals")
        ax.set(xlabel="Age (years)", ylabel="Size (mm)")


def _sizes(section: Section, sizes: pd.DataFrame) -> None:
    years = list(sizes.groupby("year"))[-MOST_PANELS:]
    titles, height_cm = [str(year) for year, _ in years], 2.7 if len(years) > 4 else 5
    with section.panels("sizes", titles, 4, height_cm, share_x=True, share_y=True) as axes:
        for ax, (_, rows) in zip(axes, years, strict=True):
            ax.fill_between(
                rows.size_mm,
                rows.observed,
                step="mid",
                color=GREY,
                alpha=0.35,
                lw=0,
                label="Measured",
            )
            ax.plot(rows.size_mm, rows.fitted, color=BLUE, label="Fitted")
            ax.set(xlabel="Size (mm)", ylabel="Animals")
