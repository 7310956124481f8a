"""Growth: its intervals, the sizes of a year class, and the fit to tags, moults and specimens."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.special import expit

from crabstock.report.figures import BLACK, band, from_zero, reference_line
from crabstock.report.section import Section
from crabstock.report.settings import ModelPage
from crabstock.report.stock_figures import SEX_COLOURS, size_axis
from crabstock.report.wording import capital

BANDS = {
    "mean_size_mm": ("Mean size", "Size (mm)"),
    "moult_increment_mm": ("Moult increment", "Mean increment (mm)"),
    "moult_probability": ("Moulting", "Chance of moulting"),
    "maturity": ("Maturity", "Share"),
}
MOST_AGES = 6
MATURITY_BINS = 15


def draw(section: Section, config: ModelPage) -> None:
    _cohort(section, config)
    widest_mm = _bands(section, config) if "bands" in section.files else None
    tables = {name: section.read(name) for name in ("tags", "moults", "specimens")}
    audit = [
        {"table": name, "reason": reason, "rows": len(rows)}
        for name, table in tables.items()
        for reason, rows in table.groupby(table.left_out.astype("str").fillna(""))
    ]
    section.table("audit", pd.DataFrame(audit, columns=["table", "reason", "rows"]))
    section.facts(
        is_estimated="bands" in section.files,
        widest_mm=widest_mm,
        tags=_tags(section) if tables["tags"].left_out.isna().any() else None,
        moults=_moults(section) if len(tables["moults"]) else None,
        curves=_specimens(section, config) if len(tables["specimens"]) else None,
    )


def _cohort(section: Section, config: ModelPage) -> None:
    table = section.read("cohort_sizes")
    years = table.age_months.max() // 12
    # Growth slows with age, so the ages shown spread out.
    shown = (
        np.unique(np.rint(np.geomspace(1, years + 1, MOST_AGES) - 1))
        if years >= MOST_AGES
        else range(years + 1)
    )
    titles = [f"{capital(sex)}s" for sex in config.biology.sex_names]
    with section.panels("cohort", titles, min(len(titles), 2), height_cm=4.6, share_y=True) as axes:
        for ax, (sex, own) in zip(axes, table.groupby("sex"), strict=True):
            for number, age in enumerate(shown):
                rows = own[own.age_months == 12 * age]
                style: Any = {
                    "color": SEX_COLOURS[sex],
                    "alpha": 0.35 + 0.65 * (number + 1) / len(shown),
                }
                ax.plot(rows.size_mm, rows.share, **style)
                peak = rows.loc[rows.share.idxmax()]
                ax.annotate(
                    f"{age:.0f}",
                    (peak.size_mm, peak.share),
                    (0, 2),
                    textcoords="offset points",
                    ha="center",
                )
            ax.set(
                xlabel=size_axis(config),
                ylabel="Share in a size class",
                ylim=(0, 1.15 * table.share[table.age_months.isin(12 * np.array(shown))].max()),
            )


def _bands(section: Section, config: ModelPage) -> float:
    """Return the greatest width of the interval of mean size, which can be too thin to see."""
    table = section.read("bands")
    shown = [name for name in BANDS if (table.quantity == name).any()]
    titles = [BANDS[name][0] * (len(shown) > 1) for name in shown]
    with section.panels("bands", titles, min(len(shown), 2), height_cm=4.8, share_x=False) as axes:
        for ax, name in zip(axes, shown, strict=True):
            is_by_age = name == "mean_size_mm"
            for sex, rows in table[table.quantity == name].groupby("sex"):
                x = rows.age_months / 12 if is_by_age else rows.size_mm
                band(
                    ax,
                    x,
                    rows["median"],
                    rows.lower,
                    rows.upper,
                    f"{capital(sex)}s",
                    SEX_COLOURS[sex],
                )
            ax.set(
                xlabel="Time since recruiting (years)" if is_by_age else size_axis(config),
                ylabel=BANDS[name][1],
            )
    return float((table.upper - table.lower)[table.quantity == "mean_size_mm"].max())


def _points(ax: Axes, rows: pd.DataFrame, x: Any, y: Any) -> None:
    """A point's area shows how many crabs it is."""
    area = 5 * rows["count"] / max(rows["count"].max() / 15, 1)
    for sex in rows.sex.unique():
        own = rows.sex == sex
        ax.scatter(x[own], y[own], area[own], SEX_COLOURS[sex], alpha=0.4, linewidths=0)
        ax.plot([], [], "o", color=SEX_COLOURS[sex], markersize=4, label=f"{capital(sex)}s")


def _residual_summary(rows: pd.DataFrame) -> dict[str, float]:
    mean = np.average(rows.residual, weights=rows["count"])
    variance = np.average((rows.residual - mean) ** 2, weights=rows["count"])
    return {"crabs": rows["count"].sum(), "mean": float(mean), "sd": float(np.sqrt(variance))}


def _tags(section: Section) -> dict[str, float]:
    rows = section.read("tag_fit")
    expected, grown = (
        size - rows.release_size_mm for size in (rows.expected_size_mm, rows.recapture_size_mm)
    )
    titles = ["Growth at liberty", "By size", "By time"]
    with section.panels("tags", titles, 3, height_cm=5, share_x=False) as (fit, by_size, by_time):
        _points(fit, rows, expected, grown)
        ends = [expected.min(), expected.max()]
        fit.plot(ends, ends, color=BLACK, lw=0.8)
        fit.set(xlabel="Expected growth (mm)", ylabel="Growth (mm)")
        for ax, x, label in (
            (by_size, rows.release_size_mm, "Size at release (mm)"),
            (by_time, rows.months_at_liberty / 12, "Years at liberty"),
        ):
            _points(ax, rows, x, rows.residual)
            reference_line(ax, 0)
            ax.set(xlabel=label, ylabel="Residual (SD)")
    return _residual_summary(rows) | {
        "undated": rows["count"][rows.year.isna()].sum(),
        "is_tallied": rows["count"].nunique() > 1,
    }


def _moults(section: Section) -> dict[str, float]:
    rows, label = (
        section.read("moult_fit").sort_values("premoult_size_mm"),
        "Size before the moult (mm)",
    )
    with section.panels("moults", ["Increments", "Residuals"], height_cm=5) as (fit, residuals):
        _points(fit, rows, rows.premoult_size_mm, rows.postmoult_size_mm - rows.premoult_size_mm)
        for sex, own in rows.groupby("sex"):
            fit.plot(own.premoult_size_mm, own.expected_increment_mm, color=SEX_COLOURS[sex])
        fit.set(xlabel=label, ylabel="Increment (mm)")
        from_zero(fit)
        _points(residuals, rows, rows.premoult_size_mm, rows.residual)
        reference_line(residuals, 0)
        residuals.set(xlabel=label, ylabel="Residual (SD)")
    return _residual_summary(rows)


def _specimens(section: Section, config: ModelPage) -> pd.DataFrame:
    crabs, curves = section.read("specimens").assign(count=1.0), section.read("fitted_curves")
    kinds = list(dict.fromkeys(curves.curve))
    with section.panels("specimens", list(map(capital, kinds)), len(kinds), height_cm=5) as axes:
        for line in curves.to_dict("records"):
            ax, is_weight = axes[kinds.index(line["curve"])], line["curve"] == "weight"
            own = crabs[crabs.sex == line["sex"]].dropna(
                subset="weight_kg" if is_weight else "mature"
            )
            size_mm = np.linspace(own.size_mm.min(), own.size_mm.max(), 100)
            if is_weight:
                _points(ax, own, own.size_mm, 1000 * own.weight_kg)
                fitted = (
                    np.exp(line["intercept"] + line["residual_sd"] ** 2 / 2)
                    * size_mm ** line["slope"]
                )
            else:
                parts = {"size_mm": "mean", "mature": "mean", "count": "sum", "sex": "first"}
                bins = own.groupby(pd.cut(own.size_mm, MATURITY_BINS), observed=True).agg(parts)
                _points(ax, bins, bins.size_mm, bins.mature)
                fitted = expit(line["intercept"] + line["slope"] * size_mm)
            ax.plot(size_mm, fitted, color=SEX_COLOURS[line["sex"]])
            ax.set(xlabel=size_axis(config), ylabel="Weight (g)" if is_weight else "Share mature")
    return curves
