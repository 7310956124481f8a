"""The retrospective peels and their hindcasts."""

from typing import Any

import pandas as pd

from crabstock.config.base import labels_of
from crabstock.report.figures import BLACK, GREY, colour, from_zero, month_position, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.stock_figures import SHARE_OF_UNFISHED
from crabstock.report.terms import index_unit, spawning_axis

YEARS_SHOWN = 15
DIFFERENCES = {
    "difference": "exploitable_ratio",
    "exploitable_difference": "exploitable_biomass_t",
    "spawning_difference": "spawning_biomass_t",
    "f_difference": "fishing_mortality",
}


def draw(section: Section, config: AdvicePage) -> None:
    peels, paths = section.read("peels"), section.read("trajectories")
    quantity, axis = "exploitable_ratio", SHARE_OF_UNFISHED
    if config.reference_points.proxy:
        quantity, axis = "spawning_biomass_t", spawning_axis(config)
    for name, column in DIFFERENCES.items():
        base = peels[f"base_{column}"]
        peels[name] = peels[column].astype(float) / base.where(base > 0) - 1
    peels = peels.assign(
        spawning_t=peels.spawning_biomass_t, base_spawning_t=peels.base_spawning_biomass_t
    )
    section.table("peels", peels)
    with section.figure("peels_plot", height_cm=6) as ax:
        first = paths.groupby("peel").fishing_year.max().min() - YEARS_SHOWN
        for peel, rows in paths[paths.fishing_year >= first].groupby("peel"):
            label = f"To {config.years.label(rows.fishing_year.max())}"
            style: Any = (
                {"color": colour(peel - 1), "lw": 1} if peel else {"color": BLACK, "zorder": 1}
            )
            ax.plot(
                rows.fishing_year,
                rows[quantity],
                "o-",
                markevery=[-1],
                label=label,
                **style,
            )
        ax.set_ylabel(axis)
        year_axis(ax, config.years)
        from_zero(ax)
    hindcasts = section.read("hindcasts")
    checks = section.read("scorecard")
    is_open = checks.check.str.match("Mohn|Hindcast") & (checks.verdict == "not judged")
    section.facts(has_unjudged=is_open.any())
    section.facts(statistics=section.read("statistics"), hindcast_values=len(hindcasts))
    if len(hindcasts):
        _hindcasts(section, config, hindcasts)


def _hindcasts(section: Section, config: AdvicePage, hindcasts: pd.DataFrame) -> None:
    section.table("hindcasts", hindcasts)
    groups = hindcasts.groupby("index")
    titles = [labels_of(config.indices)[name] for name in groups.groups]
    with section.panels("hindcasts", titles, 2, 4.8) as axes:
        for ax, (name, rows) in zip(axes, groups, strict=True):
            rows = rows.assign(x=month_position(config.years, rows.year, rows.month))
            ax.plot(rows.x, rows.observed, "o", color=GREY, ms=3, label="Observed")
            for peel, year in rows.groupby("peel"):
                marker = "-" if len(year) > 3 else "x"
                ax.plot(year.x, year.forecast, marker, color=colour(peel - 1), ms=5)
            ax.set_ylabel(index_unit(config.indices[name]))
            if rows.x.nunique() == 1:  # Matplotlib would span two centuries around one value.
                ax.set_xlim(rows.x.iloc[0] - 1, rows.x.iloc[0] + 1)
            year_axis(ax, config.years, ticks=3)
            from_zero(ax)
