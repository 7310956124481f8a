"""Seasonal growth: the estimates, the curves, and the fit to each month's sizes."""

import numpy as np
import pandas as pd

from crabstock.population.seasonal_growth import growth_integral
from crabstock.report.figures import BLACK, GREY, colour, from_zero
from crabstock.report.section import Section
from crabstock.report.settings import GrowthPage
from crabstock.report.wording import MONTHS, capital

MOST_PANELS = 24
MOST_BARS = 45
GROUPS = {"all": "All", "female": "Females", "male": "Males"}
LABELS = {
    "asymptotic_size_mm": "L∞ (mm)",
    "rate_per_year": "k (a year)",
    "season_cos": "θ1",
    "season_sin": "θ2",
    "asymptotic_sd_mm": "Standard deviation of size at L∞ (mm)",
}


def draw(section: Section, config: GrowthPage) -> None:
    settings = config.seasonal_growth
    assert settings is not None
    summary, estimates, cohorts = (section.read(n) for n in ("summary", "estimates", "cohorts"))
    size_label = f"{capital(config.stock.size_measure)} (mm)"
    if not settings.seasonal:
        estimates = estimates[~estimates.parameter.str.startswith("season_")]
    first_sizes = estimates.parameter.str.replace("first_size_mm_", "μ0 (mm), year starting in ")
    labels = estimates.parameter.map(LABELS).fillna(first_sizes)
    section.table("estimates", estimates.assign(group=estimates.sex.map(GROUPS), label=labels))
    _curves(section, {"all": summary, **summary["sexes"]}, cohorts, settings.cohorts, size_label)
    shown = _fits(section, section.read("sizes"), cohorts[cohorts.sex == "all"], size_label)
    peak = np.arctan2(summary["season_sin"], summary["season_cos"]) / (2 * np.pi)
    terms = [summary["intervals"][term] for term in ("season_cos", "season_sin")]
    section.facts(
        **summary,
        shown=shown,
        peak_month=int(np.floor(12 * peak)) % 12 + 1,
        season_is_clear=any(term["lower"] * term["upper"] > 0 for term in terms),
    )


def _curves(section: Section, fits: dict, cohorts: pd.DataFrame, years: int, label: str) -> None:
    with section.panels("curves", ["Mean size", "Growth rate"]) as (size, rate):
        for number, (sex, fit) in enumerate(fits.items()):
            k, cosine, sine = fit["rate_per_year"], fit["season_cos"], fit["season_sin"]
            first, asymptote = cohorts[cohorts.sex == sex].iloc[0], fit["asymptotic_size_mm"]
            start, since = (first.month - 0.5) / 12, np.linspace(0, years, 200)
            z = growth_integral(k, cosine, sine, start, start + since)
            mean_mm = asymptote - (asymptote - first.mean_mm) * np.exp(-z)
            name = GROUPS[sex] if len(fits) > 1 else None
            size.plot(since, mean_mm, color=colour(number), label=name)
            angle = np.linspace(0, 2 * np.pi, 200)
            per_year = np.maximum(k + cosine * np.cos(angle) + sine * np.sin(angle), 0)
            rate.plot(12 * angle / (2 * np.pi), per_year, color=colour(number))
        size.set(xlabel="Years since the first sample", ylabel=label)
        rate.set(xlabel="Month", ylabel="Rate (a year)")
        rate.set_xticks(np.arange(12) + 0.5, [name[0] for name in MONTHS])
        from_zero(size)
        from_zero(rate)


def _fits(section: Section, sizes: pd.DataFrame, cohorts: pd.DataFrame, label: str) -> int:
    """Draw the latest samples, and return how many."""
    samples = list(sizes.groupby(["year", "month"]))[-MOST_PANELS:]
    measured = np.unique(sizes.size_mm)
    step = np.median(np.diff(measured))
    width = step * np.ceil(np.ptp(measured) / step / MOST_BARS)
    edges = np.arange(measured[0] - step / 2, measured[-1] + width, width)
    grid = np.linspace(edges[0], edges[-1], 200)
    titles = [
        f"{MONTHS[month - 1][:3]} {year} (n = {rows['count'].sum():,.0f})"
        for (year, month), rows in samples
    ]
    with section.panels("fits", titles, columns=4, height_cm=3.1, share_x=True) as axes:
        for ax, ((year, month), rows) in zip(axes, samples, strict=True):
            counts = np.histogram(rows.size_mm, edges, weights=rows["count"])[0]
            ax.stairs(counts, edges, fill=True, color=GREY, alpha=0.35, label="Measured")
            total = np.zeros_like(grid)
            for part in cohorts[(cohorts.year == year) & (cohorts.month == month)].itertuples():
                height = counts.sum() * width * part.share / (part.sd_mm * np.sqrt(2 * np.pi))
                curve = height * np.exp(-(((grid - part.mean_mm) / part.sd_mm) ** 2) / 2)
                ax.plot(
                    grid,
                    curve,
                    color=colour(part.cohort),
                    lw=0.9,
                    label=f"Cohort {part.cohort + 1}",
                )
                total += curve
            ax.plot(grid, total, color=BLACK, lw=0.7, linestyle=":", label="All cohorts")
            ax.set(xlabel=label, ylabel="Animals")
    return len(samples)
