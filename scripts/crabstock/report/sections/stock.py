"""The estimates: parameters, selectivity, growth, recruitment, biomass and reference points."""

import numpy as np
import pandas as pd

from crabstock.config.schema import Config
from crabstock.report.figures import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    band,
    from_zero,
    month_position,
    reference_line,
    year_axis,
)
from crabstock.report.parameters import is_deviation
from crabstock.report.section import Section
from crabstock.report.stock_figures import (
    EXPLOITABLE_RATIO,
    SHARE_OF_UNFISHED,
    limit_and_target,
    posterior_band,
    trajectory,
)
from crabstock.report.wording import MONTHS, capital

SEX_COLOURS = {"male": BLUE, "female": ORANGE}
FISHING_MORTALITY = "Fishing mortality (a month)"


def draw(section: Section, config: Config) -> None:
    bands = section.read("bands")
    points = section.read("reference_points")
    section.table("reference_points", points)
    points = points.set_index("quantity")
    section.facts(
        fit=section.read("fit"),
        problems=section.read("status")["problems"],
        points=points.to_dict("index"),
    )
    _parameters(section)
    _selectivity(section, config)
    _growth(section)
    _recruitment(section, config, bands)
    _biomass(section, config, bands)
    _phase_plot(section, config, bands, points.estimate)
    _yield_curve(section, points.estimate)
    _monthly(section, config)


def _parameters(section: Section) -> None:
    table = section.read("parameters").merge(
        section.read("posterior_summary")[["parameter", "median", "lower", "upper"]], how="left"
    )
    section.table("parameters", table)
    section.facts(named_parameters=table[~is_deviation(table.parameter)])


def _selectivity(section: Section, config: Config) -> None:
    gears = section.read("selectivity").groupby("gear", sort=False)
    titles = [capital(gear.replace("_", " ")) for gear, _ in gears]
    with section.panels("selectivity", titles, 3, height_cm=4.4, share_y=True) as axes:
        for ax, (gear, rows) in zip(axes, gears, strict=True):
            for sex, curve in rows.groupby("sex"):
                shade, name = SEX_COLOURS[sex], f"{capital(sex)}s"
                # Dashes on top let both sexes show where they share a curve.
                dashes, layer = ("--", 3) if sex == "female" else ("-", 2)
                ax.plot(
                    curve.size_mm,
                    curve.selectivity,
                    dashes,
                    c=shade,
                    zorder=layer,
                    label=f"{name} caught",
                )
                if gear in config.fleets and sex in config.retention:
                    kept = curve.selectivity * curve.retention
                    ax.fill_between(
                        curve.size_mm, kept, color=shade, alpha=0.2, lw=0, label=f"{name} kept"
                    )
            ax.set(xlabel=_size_label(config), ylabel="Selectivity (share)", ylim=(0, 1.03))


def _growth(section: Section) -> None:
    with section.figure("growth", height_cm=4.8) as ax:
        for sex, rows in section.read("growth").groupby("sex"):
            sizes = rows.mean_size_mm, rows.lower_mm, rows.upper_mm
            band(ax, rows.age_months / 12, *sizes, f"{capital(sex)}s", SEX_COLOURS[sex])
        ax.set(xlabel="Time since recruiting (years)", ylabel="Size (mm)")


def _recruitment(section: Section, config: Config, bands: pd.DataFrame) -> None:
    values = ["estimate", "median", "lower", "upper"]
    millions = bands.assign(**{column: bands[column] / 1e6 for column in values})
    with section.panels("recruitment", ["Recruits", "Deviations"]) as (left, right):
        trajectory(left, millions, "recruits", config.years, ticks=4)
        left.set_ylabel("Recruits (millions a year)")
        from_zero(left)
        trajectory(right, bands, "recruitment_deviation", config.years, ticks=4)
        reference_line(right, 0)
        right.set_ylabel("Deviation (log scale)")
    recruits = bands[bands.quantity == "recruits"].set_index("fishing_year")["median"]
    season = section.read("recruitment_season").set_index("month").share
    section.facts(
        strongest_year=recruits.idxmax(),
        weakest_year=recruits.idxmin(),
        peak_month=season.idxmax(),
        peak_share=season.max(),
    )
    if config.population.recruitment_month is None:
        months = sorted(season.index, key=config.years.position)
        with section.figure("season", height_cm=3.4) as ax:
            ax.bar([MONTHS[month - 1][:3] for month in months], 100 * season[months], width=0.7)
            ax.set(xlabel="Month", ylabel="Share of recruits (%)")


def _biomass(section: Section, config: Config, bands: pd.DataFrame) -> None:
    with section.figure("exploitable", height_cm=6.2) as ax:
        trajectory(ax, bands, "exploitable_ratio", config.years)
        limit_and_target(ax, config.reference_points)
        ax.set_ylabel(SHARE_OF_UNFISHED)
    for name, quantity, label in (
        ("spawning", "spawning_ratio", "Share of unfished index"),
        ("mortality", "fishing_mortality", FISHING_MORTALITY),
    ):
        with section.figure(name, height_cm=5.4) as ax:
            trajectory(ax, bands, quantity, config.years)
            from_zero(ax)
            ax.set_ylabel(label)
    wide = bands.pivot(index="fishing_year", columns="quantity")
    wide.columns = [f"{quantity}_{statistic}" for statistic, quantity in wide.columns]
    section.table("by_year", wide.sort_index(axis="columns").reset_index())
    ratio = wide.exploitable_ratio_median
    section.facts(
        lowest={"year": ratio.idxmin(), "ratio": ratio.min()},
        years_below_limit=(ratio < config.reference_points.limit_ratio).sum(),
        years_below_target=(ratio < config.reference_points.target_ratio).sum(),
    )


def _phase_plot(section: Section, config: Config, bands: pd.DataFrame, best: pd.Series) -> None:
    path = bands.pivot(index="fishing_year", columns="quantity", values="estimate")
    x, y = path.exploitable_ratio, path.fishing_mortality
    levels = config.reference_points
    with section.figure("phase", height_cm=7.0) as ax:
        ax.plot(x, y, "o-", color=GREY, linewidth=0.7, markersize=2.5)
        for year, marker, shade in ((x.index[0], "s", ORANGE), (x.index[-1], "D", BLUE)):
            label = config.years.label(year)
            ax.plot(x[year], y[year], marker, color=shade, markersize=6.5, label=label)
        ax.axvline(levels.target_ratio, color=GREEN, ls=(0, (5, 3)), lw=1, label="Target")
        ax.axvline(levels.limit_ratio, color=RED, ls=(0, (1.5, 1.5)), lw=1, label="Limit")
        if pd.notna(best.f_target):
            ax.axhline(best.f_target, color=BLACK, lw=0.8, label="Target fishing mortality")
        ax.set(xlabel=EXPLOITABLE_RATIO, ylabel=FISHING_MORTALITY, xlim=(0, max(1, 1.04 * x.max())))
        from_zero(ax)


def _yield_curve(section: Section, best: pd.Series) -> None:
    curve = section.read("yield_curve")
    section.table("yield_curve", curve)
    marks = (
        ("Maximum sustainable yield", "o", ORANGE, best.f_msy, best.msy_t),
        ("At the target", "s", GREEN, best.f_target, best.harvest_at_target_t),
    )
    with section.panels("yield", ["By biomass", "By fishing mortality"], share_y=True) as axes:
        for ax, column, label in zip(
            axes,
            ("exploitable_ratio", "fishing_mortality"),
            (EXPLOITABLE_RATIO, FISHING_MORTALITY),
            strict=True,
        ):
            ax.plot(curve[column], curve.harvest_t)
            for name, marker, shade, mortality, tonnes in marks:
                if pd.notna(mortality) and pd.notna(tonnes):
                    x = np.interp(mortality, curve.fishing_mortality, curve[column])
                    ax.plot(x, tonnes, marker, color=shade, markersize=6, label=name)
            ax.set(xlabel=label, ylabel="Harvest (t a year)")
            ax.set_xlim(left=0)
        from_zero(axes[0])


def _monthly(section: Section, config: Config) -> None:
    rows = section.read("monthly_bands")
    with section.figure("monthly", height_cm=6.0) as ax:
        posterior_band(ax, month_position(config.years, rows.year, rows.month), rows, 0.5)
        ax.set_ylabel(SHARE_OF_UNFISHED)
        year_axis(ax, config.years)
        from_zero(ax)


def _size_label(config: Config) -> str:
    return f"{capital(config.stock.size_measure)} (mm)"
