"""Profit, maximum economic yield and break-even catch rates."""

from crabstock.report.figures import BLACK, GREY, colour
from crabstock.report.section import Section
from crabstock.report.settings import EconomicsPage
from crabstock.report.wording import capital


def draw(section: Section, config: EconomicsPage) -> None:
    results, fleets = section.read("economics"), section.read("fleet_economics")
    section.table("results", results)
    recent_days = fleets.pop("all_boat_days").iloc[0]
    section.table("fleets", fleets)
    cases = {
        case: rows.set_index("quantity").to_dict("index")
        for case, rows in results.groupby("price_case", sort=False)
    }
    section.facts(cases=cases, recent_boat_days=recent_days)
    section.facts(f_target=section.read("reference_points").set_index("quantity").estimate.f_target)

    curves = section.read("profit_curve")
    scale, unit = (1e6, "million") if curves.profit.abs().max() >= 1e6 else (1e3, "thousand")
    with section.figure("profit", height_cm=6.5) as ax:
        ax.axhline(0, color=BLACK, linewidth=0.6)
        for i, (case, rows) in enumerate(curves.groupby("price_case", sort=False)):
            label = capital(case) + ("" if case in config.economics.cost_cases else " price")
            ax.plot(rows.boat_days, rows.profit / scale, color=colour(i), label=label)
            days, profit = (cases[case][f"{n}_at_mey"]["estimate"] for n in ("boat_days", "profit"))
            if days > 0:
                ax.plot(days, profit / scale, "o", color=BLACK, label="Maximum economic yield")
        ax.axvline(recent_days, color=GREY, linestyle=(0, (5, 3)), lw=0.9, label="Recent effort")
        ax.set_xlabel("Effort (boat-days a year)")
        ax.set_ylabel(f"Profit ({config.economics.currency} {unit} a year)")
