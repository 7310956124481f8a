"""The simulated example's estimates against the stock that it was drawn from."""

from crabstock.config.settings import Dated
from crabstock.findings import Kind, warn
from crabstock.report.figures import ORANGE, from_zero
from crabstock.report.section import Section
from crabstock.report.stock_figures import trajectory

QUANTITIES = {"exploitable_ratio": "Exploitable biomass", "spawning_ratio": "Spawning index"}


def draw(section: Section, config: Dated) -> None:
    bands = section.read("bands")
    truth = section.read("truth").melt("fishing_year", list(QUANTITIES), "quantity", "truth")
    rows = bands.merge(truth, on=["quantity", "fishing_year"])
    rows["is_inside"] = rows.truth.between(rows.lower, rows.upper)
    section.table("years", rows)
    with section.panels("recovery", list(QUANTITIES.values()), height_cm=5.6) as axes:
        for ax, quantity in zip(axes, QUANTITIES, strict=True):
            trajectory(ax, bands, quantity, config.years, ticks=4)
            known = rows[rows.quantity == quantity]
            ax.plot(known.fishing_year, known.truth, "o", color=ORANGE, ms=3, label="Truth")
            ax.set_ylabel("Share of unfished")
            from_zero(ax)
    inside = rows.groupby("quantity").is_inside.sum()
    exploitable = rows[rows.quantity == "exploitable_ratio"]
    section.facts(inside=inside, years=len(exploitable), last=exploitable.iloc[-1])
    if 2 * inside.exploitable_ratio <= len(exploitable):
        warn(
            Kind.RECOVERY,
            "The model did not recover the simulated stock. Its true exploitable biomass is inside "
            f"the 95% interval in {inside.exploitable_ratio} of {len(exploitable)} years.",
        )
