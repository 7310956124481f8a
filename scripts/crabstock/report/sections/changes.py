"""What changed since an earlier assessment: inputs, settings and headline results."""

from typing import Any

import pandas as pd

from crabstock.record import changes
from crabstock.report.figures import BLUE, ORANGE, band, from_zero, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.stock_figures import SHARE_OF_UNFISHED, limit_and_target
from crabstock.report.terms import spawning_axis


def draw(section: Section, config: AdvicePage) -> None:
    def both(name: str) -> list[Any]:
        return [section.read(f"{when}_{name}") for when in ("before", "after")]

    records, summaries = both("provenance"), both("summary")
    section.table("settings", changes.changed_settings(*(r["settings"] for r in records)))
    section.table("headlines", changes.changed_headlines(*summaries))
    rows = (
        section.gate.revisions(name, f"before_{name}", f"after_{name}")
        for name in changes.TABLE_KEYS
    )
    section.table("tables", pd.DataFrame(rows))
    # Every run has both of these, whatever its reference points.
    has_proxy = config.reference_points.proxy is not None
    quantity = "spawning_biomass_t" if has_proxy else "exploitable_ratio"
    paths = [bands[bands.quantity == quantity].set_index("fishing_year") for bands in both("bands")]
    earlier = records[0]["settings"]
    then = summaries[0]["fishing_year"]
    section.facts(
        files=changes.changed_files(*(record["inputs"] for record in records)),
        software=changes.changed_settings(*(record["versions"] for record in records)),
        earlier_year=then,
        earlier_was_simulated=summaries[0]["simulated_data"],
        earlier_proxy=earlier.get("reference_points", {}).get("proxy"),
        spawners_differ=any(
            earlier["biology"][key] != records[1]["settings"]["biology"][key]
            for key in ("spawners", "spawning_fractions")
        ),
        biomass_then=paths[0]["median"][then],
        biomass_now=paths[1]["median"].get(then),
    )
    section.is_simulated |= summaries[0]["simulated_data"]
    with section.figure("biomass", height_cm=6) as ax:
        for path, label, tint in zip(paths, ("Earlier", "This"), (ORANGE, BLUE), strict=True):
            band(
                ax, path.index, path["median"], path.lower, path.upper, f"{label} assessment", tint
            )
        if has_proxy:
            from_zero(ax)
        else:
            limit_and_target(ax, config.reference_points)
        ax.set_ylabel(spawning_axis(config) if has_proxy else SHARE_OF_UNFISHED)
        year_axis(ax, config.years)
