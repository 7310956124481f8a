"""Each region's own catch rates, and its fishing power."""

from crabstock.report.figures import GREEN, ORANGE, band, from_zero, reference_line, year_axis
from crabstock.report.rates import every_year, rate_unit
from crabstock.report.section import Section
from crabstock.report.settings import RatePage


def draw(section: Section, config: RatePage) -> None:
    section.facts(**section.read("notes"))
    _rates(section, config)
    _power(section, config)


def _rates(section: Section, config: RatePage) -> None:
    annual = section.read("annual")
    section.table("regional_rates", annual)
    regions = list(annual.loc[~annual["hidden"], "region"].unique())
    section.facts(regions=regions, years_hidden=annual["hidden"].sum())
    section.facts(
        is_one_region=len(section.read("model")["region_weights"]) == 1 and len(regions) == 1
    )
    if not regions:
        return
    with section.panels("rates", regions, 3, share_x=True, share_y=True) as axes:
        for ax, region in zip(axes, regions, strict=True):
            own = every_year(annual[annual["region"] == region], config.years)
            x = own["fishing_year"]
            ax.plot(x, own["nominal"], color=ORANGE, marker="o", markersize=2, label="Nominal")
            band(ax, x, own["value"], own["lower"], own["upper"], "Standardised")
            ax.lines[-1].set(marker="o", markersize=2)
            ax.set_ylabel(f"Catch rate ({rate_unit(config, section.read('model'))})")
            year_axis(ax, config.years, 3)
        from_zero(axes[0])


def _power(section: Section, config: RatePage) -> None:
    power = section.read("power")
    has_gear = bool((power["from_gear"].dropna() != 1).any())
    section.facts(has_gear=has_gear)
    section.table("fishing_power", power)
    latest = power[~power["hidden"]].groupby("region").tail(1)
    section.facts(latest_power=latest)
    if latest.empty:
        return
    regions = list(latest["region"])
    with section.panels("power", regions, 3, share_x=True, share_y=True) as axes:
        for ax, region in zip(axes, regions, strict=True):
            own = every_year(power[power["region"] == region], config.years)
            x = own["fishing_year"]
            band(
                ax,
                x,
                own["relative_power"],
                own["lower"],
                own["upper"],
                "In all" if has_gear else None,
            )
            ax.lines[-1].set(marker="o", markersize=2)
            if has_gear:
                ax.plot(x, own["from_boats"], color=ORANGE, lw=1, label="Turnover of boats")
                ax.plot(x, own["from_gear"], color=GREEN, lw=1, label="Gear")
            reference_line(ax, 1)
            ax.set_ylabel("Fishing power (reference year = 1)")
            year_axis(ax, config.years, 3)
        from_zero(axes[0])
