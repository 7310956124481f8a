"""The recreational harvest, and the surveys from which it is reconstructed."""

from crabstock.report.confidential import (
    annual_totals,
    private_recreational_years,
    published_harvest,
)
from crabstock.report.figures import BLUE, GREY, ORANGE, from_zero, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import Published

KG_PER_T = 1000


def draw(section: Section, config: Published) -> None:
    annual = section.read("annual")
    is_private = annual["fishing_year"].isin(private_recreational_years(section, config))
    # The catch rate and the effort are left out, since either can give a hidden rate.
    annual = annual[["fishing_year", "surveyed", "catch_rate_filled"]].assign(
        harvest_t=annual["harvest_kg"].mask(is_private) / KG_PER_T
    )
    surveys = section.read("surveys")
    for kind in ("raw", "adjusted"):
        surveys[f"{kind}_harvest_t"] = surveys.pop(f"{kind}_harvest_kg") / KG_PER_T
    scaled = surveys[surveys["scale"] != 1]

    with section.figure("harvest") as ax:
        ax.plot(annual["fishing_year"], annual["harvest_t"], color=BLUE, label="Reconstructed")
        year, raw_t, used_t = (
            scaled[name] for name in ("fishing_year", "raw_harvest_t", "adjusted_harvest_t")
        )
        if not scaled.empty:
            ax.vlines(year, raw_t, used_t, color=GREY, linewidth=0.6, linestyle=":")
            ax.plot(year, raw_t, "o", color=GREY, mfc="white", ms=5, label="Survey, before scaling")
        ax.plot(
            surveys["fishing_year"],
            surveys["adjusted_harvest_t"],
            "o",
            color=ORANGE,
            ms=5,
            label="Survey, as used",
        )
        ax.set_ylabel("Recreational harvest (t)")
        year_axis(ax, config.years)
        from_zero(ax)

    section.table("surveys", surveys)
    section.table("annual", annual)
    total_t = annual["harvest_t"].sum()
    commercial_t = _commercial_t(section, config)
    audit = section.read("audit")
    section.facts(
        mean_t=annual["harvest_t"].mean(),
        last=annual.iloc[-1],
        share=None if is_private.any() else total_t / (total_t + commercial_t),
        withheld_years=is_private.sum(),
        scales=scaled.drop_duplicates("programme")[["programme", "scale"]],
        unsurveyed_years=(~annual["surveyed"]).sum(),
        filled_years=annual.loc[annual["catch_rate_filled"], "fishing_year"].tolist(),
        left_out=audit[audit["records_dropped"] > 0],
    )


def _commercial_t(section: Section, config: Published) -> float:
    """The commercial harvest of all years, or NaN if it would give away a withheld one."""
    harvest = section.read("commercial")
    if "boats" not in section.files:
        return float(harvest["harvest_kg"].sum() / KG_PER_T)
    cells = published_harvest(section, config, harvest)
    return float(annual_totals(cells, config.years).sum(skipna=False))
