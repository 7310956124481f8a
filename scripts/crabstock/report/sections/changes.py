"""What changed since an earlier assessment: inputs, settings and headline results."""

from typing import Any

import pandas as pd

from crabstock.config.schema import Config
from crabstock.record import changes
from crabstock.report.figures import BLUE, ORANGE, band, year_axis
from crabstock.report.section import Section
from crabstock.report.stock_figures import SHARE_OF_UNFISHED, limit_and_target


def draw(section: Section, config: Config) -> None:
    def both(name: str) -> list[Any]:
        return [section.read(f"{when}_{name}") for when in ("before", "after")]

    records, summaries = both("provenance"), both("summary")
    section.table("settings", changes.changed_settings(*(r["settings"] for r in records)))
    section.table("headlines", changes.changed_headlines(*summaries))
    rows = (changes.changed_rows(name, *both(name)) for name in changes.TABLE_KEYS)
    section.table("tables", pd.DataFrame(rows))
    ratios = [
        bands[bands.quantity == "exploitable_ratio"].set_index("fishing_year")
        for bands in both("bands")
    ]
    then = summaries[0]["fishing_year"]
    section.facts(
        files=changes.changed_files(*(record["inputs"] for record in records)),
        software=changes.changed_settings(*(record["versions"] for record in records)),
        earlier_year=then,
        earlier_was_simulated=summaries[0]["simulated_data"],
        ratio_then=ratios[0]["median"][then],
        ratio_now=ratios[1]["median"].get(then),
    )
    section.is_simulated |= summaries[0]["simulated_data"]
    with section.figure("biomass", height_cm=6) as ax:
        for ratio, label, tint in zip(ratios, ("Earlier", "This"), (ORANGE, BLUE), strict=True):
            band(
                ax,
                ratio.index,
                ratio["median"],
                ratio.lower,
                ratio.upper,
                f"{label} assessment",
                tint,
            )
        limit_and_target(ax, config.reference_points)
        ax.set_ylabel(SHARE_OF_UNFISHED)
        year_axis(ax, config.years)
