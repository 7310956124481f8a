"""The estimates: parameters, selectivity, growth, recruitment, biomass and reference points."""

import numpy as np
import pandas as pd

from crabstock.report import proxy_figures
from crabstock.report.figures import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    band,
    from_zero,
    month_position,
    reference_line,
    year_axis,
)
from crabstock.report.fishing import bycatch, crabs_counted, directed_f
from crabstock.report.parameter_labels import parameter_labels
from crabstock.report.parameters import in_config_units, in_plain_units, is_in_series, series_names
from crabstock.report.recruitment_figure import recruits_against_spawners
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.stock_figures import (
    EXPLOITABLE_RATIO,
    LIMIT_LINE,
    SEX_COLOURS,
    SHARE_OF_UNFISHED,
    TARGET_LINE,
    limit_and_target,
    posterior_band,
    size_axis,
    size_marker,
    trajectory,
)
from crabstock.report.terms import plain_name
from crabstock.report.wording import MONTHS, capital

FISHING_MORTALITY = "Fishing mortality (a month)"
STATISTICS = ["estimate", "median", "lower", "upper"]


def draw(section: Section, config: AdvicePage) -> None:
    bands = section.read("bands")
    points = section.read("reference_points")
    section.table("reference_points", points)
    points = points.set_index("quantity")
    section.facts(
        fit=section.read("fit"),
        problems=section.read("status")["problems"],
        points=points.to_dict("index"),
        spawners_are_fished=_spawners_are_fished(config),
        has_discard_deaths=any(
            fleet.discard_mortality
            for settings in config.distinct_settings()
            for fleet in settings.fleets.values()
        ),
        has_numbers=crabs_counted(section.read("harvest")).any(),
    )
    _parameters(section, config)
    _selectivity(section, config)
    _growth(section)
    _recruitment(section, config, bands)
    recruits_against_spawners(section, config, bands)
    _by_year(section, config, bands)
    best = bands.pivot(index="fishing_year", columns="quantity", values="estimate")
    # Reference points are for the directed fleets, so bycatch has no part in a comparison.
    f = directed_f(section.read("catches"), config) if bycatch(config) else best.fishing_mortality
    section.facts(last_directed_f=f.iloc[-1])
    curve = section.read("yield_curve")
    section.table("yield_curve", curve)
    if config.reference_points.proxy:
        f_proxy = points.estimate.f_target or np.nan
        _against_proxies(section, config, bands, points)
        proxy_figures.phase_plot(section, config, best.biomass_over_proxy, f / f_proxy)
        proxy_figures.equilibria(section, config, curve, f_proxy)
    else:
        _biomass(section, config, bands)
        _phase_plot(section, config, best.exploitable_ratio, f, points.estimate)
        _yield_curve(section, curve, points.estimate)
        _monthly(section, config)


def _spawners_are_fished(config: AdvicePage) -> bool:
    return any(
        sex in fleet.selectivity and (sex in settings.retention_of(name) or fleet.discard_mortality)
        for settings in config.distinct_settings()
        for name, fleet in settings.fleets.items()
        for sex in config.biology.spawners
    )


def _parameters(section: Section, config: AdvicePage) -> None:
    table = section.read("parameters").merge(
        section.read("posterior_summary")[["parameter", "median", "lower", "upper"]], how="left"
    )
    values = [*STATISTICS, "standard_error", "lower_bound", "upper_bound"]
    table = in_config_units(table, config, values)
    section.table("parameters", table)
    named = in_plain_units(table[~is_in_series(table)], STATISTICS)
    named = named.assign(label=named.parameter.map(parameter_labels(config)))
    section.table("estimates", named[["label", "status", *STATISTICS, "standard_error"]])
    section.facts(named_parameters=named, series=series_names(table))


def _selectivity(section: Section, config: AdvicePage) -> None:
    curves = section.read("selectivity")
    gears = curves.groupby("gear", sort=False)
    # A level far over one would flatten the other gears' curves.
    is_shared = curves.selectivity.max() <= 1.001
    titles = [plain_name(gear) for gear, _ in gears]
    with section.panels("selectivity", titles, 3, height_cm=4.4, share_y=is_shared) as axes:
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
                    marker=size_marker(config),
                    label=f"{name} caught",
                )
                if gear in config.fleets and curve.retention.any():
                    kept = curve.selectivity * curve.retention
                    ax.fill_between(
                        curve.size_mm, kept, color=shade, alpha=0.2, lw=0, label=f"{name} kept"
                    )
            ax.set(xlabel=size_axis(config), ylabel="Selectivity (share)", xmargin=0.04)
            ax.set_ylim(0, 1.03 * max(1, rows.selectivity.max()))


def _growth(section: Section) -> None:
    with section.figure("growth", height_cm=4.8) as ax:
        for sex, rows in section.read("growth").groupby("sex"):
            sizes = rows.mean_size_mm, rows.lower_mm, rows.upper_mm
            band(ax, rows.age_months / 12, *sizes, f"{capital(sex)}s", SEX_COLOURS[sex])
        ax.set(xlabel="Time since recruiting (years)", ylabel="Size (mm)")


def _recruitment(section: Section, config: AdvicePage, bands: pd.DataFrame) -> None:
    millions = bands.assign(**{column: bands[column] / 1e6 for column in STATISTICS})
    with section.panels("recruitment", ["Recruits", "Deviations"]) as (left, right):
        trajectory(left, millions, "recruits", config.years, ticks=4)
        left.set_ylabel("Recruits (millions a year)")
        from_zero(left)
        trajectory(right, bands, "recruitment_deviation", config.years, ticks=4)
        reference_line(right, 0)
        right.set_ylabel("Deviation (log scale)")
    amounts, shifts = (
        table[table.quantity == quantity].set_index("fishing_year")[STATISTICS]
        for table, quantity in ((millions, "recruits"), (bands, "recruitment_deviation"))
    )
    section.table("deviations", amounts.add_suffix("_millions").join(shifts).reset_index())
    recruits = bands[bands.quantity == "recruits"].set_index("fishing_year")["median"]
    season = section.read("recruitment_season").set_index("month").share
    deviations = bands[bands.quantity == "recruitment_deviation"].estimate
    section.facts(
        deviation_spread=np.sqrt((deviations**2).mean()),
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


def _biomass(section: Section, config: AdvicePage, bands: pd.DataFrame) -> None:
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


def _against_proxies(
    section: Section, config: AdvicePage, bands: pd.DataFrame, points: pd.DataFrame
) -> None:
    with section.figure("spawning", height_cm=6.2) as ax:
        proxy_figures.biomass_against_proxy(ax, bands, points.loc["biomass_proxy_t"], config)
    a_year = bands.assign(**{column: 12 * bands[column] for column in STATISTICS})
    with section.figure("mortality", height_cm=5.4) as ax:
        trajectory(ax, a_year, "fishing_mortality", config.years)
        from_zero(ax)
        ax.set_ylabel("Fishing mortality (a year)")


def _by_year(section: Section, config: AdvicePage, bands: pd.DataFrame) -> None:
    wide = bands.pivot(index="fishing_year", columns="quantity")
    wide.columns = [f"{quantity}_{statistic}" for statistic, quantity in wide.columns]
    section.table("by_year", wide.sort_index(axis="columns").reset_index())
    levels = config.reference_points
    ratio = wide[f"{levels.status}_median"]
    section.facts(
        lowest={"year": ratio.idxmin(), "ratio": ratio.min()},
        years_below_limit=(ratio < levels.limit).sum(),
        years_below_target=(ratio < levels.target).sum(),
    )


def _phase_plot(
    section: Section, config: AdvicePage, x: pd.Series, y: pd.Series, best: pd.Series
) -> None:
    levels = config.reference_points
    with section.figure("phase", height_cm=7.0) as ax:
        ax.plot(x, y, "o-", color=GREY, linewidth=0.7, markersize=2.5)
        for year, marker, shade in ((x.index[0], "s", ORANGE), (x.index[-1], "D", BLUE)):
            label = config.years.label(year)
            ax.plot(x[year], y[year], marker, color=shade, markersize=6.5, label=label)
        ax.axvline(levels.target_ratio, label="Target", **TARGET_LINE)
        ax.axvline(levels.limit_ratio, label="Limit", **LIMIT_LINE)
        if pd.notna(best.f_target):
            ax.axhline(best.f_target, color=BLACK, lw=0.8, label="Target fishing mortality")
        ax.set(xlabel=EXPLOITABLE_RATIO, ylabel=FISHING_MORTALITY, xlim=(0, max(1, 1.04 * x.max())))
        from_zero(ax)


def _yield_curve(section: Section, curve: pd.DataFrame, best: pd.Series) -> None:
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


def _monthly(section: Section, config: AdvicePage) -> None:
    rows = section.read("monthly_bands")
    with section.figure("monthly", height_cm=6.0) as ax:
        posterior_band(ax, month_position(config.years, rows.year, rows.month), rows, 0.5)
        ax.set_ylabel(SHARE_OF_UNFISHED)
        year_axis(ax, config.years)
        from_zero(ax)
