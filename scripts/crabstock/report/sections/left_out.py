"""What each source of data does to the results."""

from crabstock.report.figures import from_zero, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.stock_figures import SHARE_OF_UNFISHED, line_style
from crabstock.report.terms import source_label, spawning_axis

TERMS = {"indices": "index: {}", "samples": "sizes: {}", "tags": "tags", "none": "none"}
"""By section of the config: how the objective names a source's term."""


def draw(section: Section, config: AdvicePage) -> None:
    table, paths = section.read("left_out"), section.read("left_out_trajectories")
    for rows in (table, paths):
        rows["label"] = [
            source_label(config, TERMS[kind].format(name))
            for kind, name in zip(rows.kind, rows.source, strict=True)
        ]
    has_proxy = config.reference_points.proxy
    advice = table["overfishing_limit_t" if has_proxy else "recommended_harvest_t"]
    table = table.assign(status=table[config.reference_points.status], advice_t=advice)
    table = table.assign(change=(advice / (advice[0] or float("nan")) - 1).iloc[1:])
    section.table("results", table)
    changes = table.change.abs().dropna()
    section.facts(most=table.loc[changes.idxmax()] if len(changes) else None)
    quantity = "spawning_biomass_t" if has_proxy else "exploitable_ratio"
    with section.figure("biomass", height_cm=6 + len(table) / 6) as ax:
        for place, (label, rows) in enumerate(paths.groupby("label", sort=False)):
            ax.plot(
                rows.fishing_year,
                rows[quantity],
                label=label if place else "All data",
                **line_style(place),
            )
        ax.set_ylabel(spawning_axis(config) if has_proxy else SHARE_OF_UNFISHED)
        year_axis(ax, config.years)
        from_zero(ax)
