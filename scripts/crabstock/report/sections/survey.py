"""The survey index, and the size samples from the survey and from observers."""

import numpy as np
import pandas as pd

from crabstock.config.base import labels_of
from crabstock.findings import Kind, warn
from crabstock.intervals import Z_95
from crabstock.report.figures import BLUE, GREEN, GREY, ORANGE, from_zero, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import SurveyPage
from crabstock.report.wording import count, month

SEX_STYLES = {"female": ("Female", ORANGE), "male": ("Male", BLUE), "unknown": ("Unsexed", GREEN)}
AUDITS = {"tow_audit": "Survey", "observer_audit": "Observers"}


def draw(section: Section, config: SurveyPage) -> None:
    section.facts(has_index=False, has_sizes=False, has_tows="tow_audit" in section.files)
    if "summary" in section.files and not (summary := section.read("summary")).empty:
        _draw_index(section, config, summary)
    read = [section.read(name) for name in ("tow_sizes", "observer_sizes") if name in section.files]
    if sizes := [table for table in read if not table.empty]:
        _draw_sizes(section, config, pd.concat(sizes))
    audit = pd.concat(
        section.read(name).assign(source=source)
        for name, source in AUDITS.items()
        if name in section.files
    )
    section.table("left_out", audit[audit["records_dropped"] > 0])


def _draw_index(section: Section, config: SurveyPage, summary: pd.DataFrame) -> None:
    spread = np.exp(Z_95 * np.sqrt(np.log1p(summary["cv"] ** 2)))
    summary = summary.assign(
        fishing_year=config.years.fishing_year(summary["year"], summary["month"]),
        lower=summary["value"] / spread,
        upper=summary["value"] * spread,
    )
    months = sorted(summary["month"].unique(), key=config.years.position)
    with section.panels(
        "index", [month(number) for number in months], height_cm=6, share_x=True, share_y=True
    ) as axes:
        for ax, number in zip(axes, months, strict=True):
            rows = summary[summary["month"] == number]
            year = rows["fishing_year"]
            ax.vlines(year, rows["lower"], rows["upper"], color=BLUE, linewidth=1)
            ax.plot(year, rows["value"], "o", color=BLUE, ms=4.5, label="Standardised")
            ax.plot(year + 0.2, rows["nominal"], "x", color=GREY, label="Mean of the tows")
            ax.set_ylabel("Density (number a hectare)")
            year_axis(ax, config.years, ticks=4)
            from_zero(ax)
    section.table("surveys", summary)
    zeros = int((summary["value"] == 0).sum())
    section.facts(
        has_index=True,
        tows=summary["tows"].sum(),
        share_with_crabs=summary["tows_with_crabs"].sum() / summary["tows"].sum(),
        first_year=summary["fishing_year"].min(),
        last_year=summary["fishing_year"].max(),
        median_cv=summary["cv"].median() if zeros < len(summary) else None,
        zeros=zeros,
    )
    if zeros:
        warn(
            Kind.SURVEY_ZEROS,
            f"The survey index leaves out {count(zeros, 'month')} with no catch, which the model "
            "cannot fit. It therefore overstates the poorest years.",
        )


def _draw_sizes(section: Section, config: SurveyPage, sizes: pd.DataFrame) -> None:
    sizes = sizes.assign(
        fishing_year=config.years.fishing_year(sizes["year"], sizes["month"]),
        step=config.years.step(sizes["year"], sizes["month"]),
        total_mm=sizes["size_mm"] * sizes["count"],
    )
    labels = labels_of(config.samples)
    names = sorted(sizes["sample"].unique())
    titles = [labels.get(name, name) for name in names]
    with section.panels("sizes", titles, columns=3, height_cm=5, share_x=True) as axes:
        for ax, name in zip(axes, names, strict=True):
            rows = sizes[sizes["sample"] == name]
            for sex, of_sex in rows.groupby("sex"):
                counts = of_sex.groupby(of_sex["size_mm"].round(6))["count"].sum()
                counts = counts.reindex(np.round(config.sizes.midpoints_mm, 6), fill_value=0)
                label, colour = SEX_STYLES[str(sex)]
                share = 100 * counts / rows["count"].sum()
                ax.plot(counts.index, share, color=colour, label=label, drawstyle="steps-mid")
            measure = config.stock.size_measure
            ax.set_xlabel(f"{measure[0].upper()}{measure[1:]} (mm)")
            ax.set_ylabel("Share of those measured (%)")
            from_zero(ax)
    samples = sizes.groupby("sample", as_index=False).agg(
        first_year=("fishing_year", "min"),
        last_year=("fishing_year", "max"),
        months=("step", "nunique"),
        crabs=("count", "sum"),
        mean_size_mm=("total_mm", "sum"),
    )
    samples["mean_size_mm"] /= samples["crabs"]
    section.table("samples", samples.assign(sample=titles))
    section.facts(has_sizes=True, crabs_measured=samples["crabs"].sum())
