"""Each region's own catch rates, and its fishing power."""

from crabstock.report.figures import BLUE, ORANGE, band, from_zero, reference_line, year_axis
from crabstock.report.logbook_cells import every_year, hide_few_boats
from crabstock.report.section import Section
from crabstock.report.settings import Published


def draw(section: Section, config: Published) -> None:
    section.facts(**section.read("notes"))
    _rates(section, config)
    _power(section, config)


def _rates(section: Section, config: Published) -> None:
    annual = hide_few_boats(section.read("annual"), config.report.min_boats)
    section.table("regional_rates", annual)
    regions = list(annual.loc[~annual["hidden"], "region"].unique())
    section.facts(regions=regions, years_hidden=annual["hidden"].sum())
    if not regions:
        return
    with section.panels("rates", regions, 3, share_x=True, share_y=True) as axes:
        for ax, region in zip(axes, regions, strict=True):
            own = every_year(annual[annual["region"] == region], config.years)
            x = own["fishing_year"]
            ax.plot(x, own["nominal"], color=ORANGE, marker="o", markersize=2, label="Nominal")
            band(ax, x, own["value"], own["lower"], own["upper"], "Standardised")
            ax.lines[-1].set(marker="o", markersize=2)
            ax.set_ylabel("Catch rate (kg a boat-day)")
            year_axis(ax, config.years, 3)
        from_zero(axes[0])


def _power(section: Section, config: Published) -> None:
    columns = ["power", "relative_power", "boats"]
    power = hide_few_boats(section.read("power"), config.report.min_boats, columns)
    # A ratio to a hidden year would give that year away, so the first year shown replaces it.
    for _, own in power[~power["hidden"]].groupby("region"):
        if not (own["fishing_year"] == own["reference_year"]).any():
            power.loc[own.index, "relative_power"] = own["power"] / own["power"].iloc[0]
            power.loc[own.index, "reference_year"] = own["fishing_year"].iloc[0]
    section.table("fishing_power", power)
    latest = power[~power["hidden"]].groupby("region").tail(1)
    section.facts(latest_power=latest)
    if latest.empty:
        return
    regions = list(latest["region"])
    with section.panels("power", regions, 3, share_x=True, share_y=True) as axes:
        for ax, region in zip(axes, regions, strict=True):
            own = every_year(power[power["region"] == region], config.years)
            ax.plot(
                own["fishing_year"], own["relative_power"], color=BLUE, marker="o", markersize=2
            )
            reference_line(ax, 1)
            ax.set_ylabel("Fishing power (reference year = 1)")
            year_axis(ax, config.years, 3)
        from_zero(axes[0])
