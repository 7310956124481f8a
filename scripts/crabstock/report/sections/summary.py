"""The first page: status, indicators and the recommended harvest."""

from matplotlib.ticker import PercentFormatter

from crabstock.report.figures import band, year_axis
from crabstock.report.fishing import read_landings
from crabstock.report.harvest_figures import annual_totals
from crabstock.report.proxy_figures import biomass_against_proxy
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.stock_figures import (
    SHARE_OF_UNFISHED,
    THRESHOLD_LINE,
    as_pooled,
    limit_and_target,
    trajectory,
)


def draw(section: Section, config: AdvicePage) -> None:
    points = section.read("reference_points")
    fit, status = section.read("fit"), section.read("status")
    harvest = read_landings(section, config)
    base, leading = None, status
    if "ensemble_points" in section.files:
        base = points.set_index("quantity").to_dict("index")
        points, leading = section.read("ensemble_points"), section.read("ensemble_status")
    section.table("indicators", points)
    points = points.set_index("quantity")
    section.table("past_limits", section.read("past_limits"))
    section.facts(
        judged=section.read("determinations")["ensemble" if base else "base"],
        points=points.to_dict("index"),
        base=base,
        status=leading,
        removed_over_landed=fit["removed_over_landed"],
        last_harvest_t=annual_totals(harvest, config.years).iloc[-1],
        last_is_modelled=harvest.is_modelled[harvest.fishing_year == config.years.last].any(),
    )
    with section.figure("biomass", height_cm=6.0) as ax:
        if config.reference_points.proxy:
            biomass_against_proxy(ax, section.read("bands"), points.loc["biomass_proxy_t"], config)
        else:
            trajectory(ax, section.read("bands"), "exploitable_ratio", config.years)
            limit_and_target(ax, config.reference_points)
            ax.set_ylabel(SHARE_OF_UNFISHED)
        if base:
            as_pooled(ax)
    _for_the_brief(section, config)


def _for_the_brief(section: Section, config: AdvicePage) -> None:
    bands, levels = section.read("bands"), config.reference_points
    rows = bands[bands.quantity == levels.status]
    with section.figure("status", height_cm=6.0) as ax:
        band(ax, rows.fishing_year, rows["median"], rows.lower, rows.upper, "The stock")
        limit_and_target(ax, levels)
        if levels.proxy:
            ax.axhline(levels.threshold, **THRESHOLD_LINE)
        year_axis(ax, config.years)
        ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        ax.set_ylabel(f"Share of the {'reference' if levels.proxy else 'unfished'} level")
