"""The recreational harvest, and the surveys from which it is reconstructed."""

from crabstock.config.settings import Dated
from crabstock.report.figures import BLUE, GREY, ORANGE, from_zero, year_axis
from crabstock.report.harvest_figures import annual_totals
from crabstock.report.section import Section

KG_PER_T = 1000


def draw(section: Section, config: Dated) -> None:
    annual = section.read("annual")
    is_private = annual.pop("hidden")
    annual["harvest_t"] = annual.pop("harvest_kg") / KG_PER_T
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
    commercial_t = annual_totals(section.read("commercial"), config.years).sum(skipna=False)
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
