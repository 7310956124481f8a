"""What each fleet kept and killed, at the best fit. No stock with a confidential harvest has it."""

import numpy as np

from crabstock.report.figures import colour, year_axis
from crabstock.report.fishing import bycatch
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.terms import plain_name


def draw(section: Section, config: AdvicePage) -> None:
    catches = section.read("catches")
    section.table("by_year", catches)
    by_fleet = catches.set_index("fishing_year").groupby("fleet", sort=False)
    weights = by_fleet[["kept_t", "removed_t"]]
    table = weights.mean().add_prefix("mean_").join(weights.last().add_prefix("last_"))
    roles = ["Bycatch" if name in bycatch(config) else "Directed" for name in table.index]
    section.facts(total=table.sum())
    section.table("fleets", table.assign(role=roles).rename(index=plain_name).reset_index())
    titles = [plain_name(name) for name in table.index]
    with section.panels("catches", titles, 2, height_cm=3.8, share_x=True) as axes:
        for ax, (_, rows) in zip(axes, by_fleet, strict=True):
            beyond = np.maximum(rows.removed_t - rows.kept_t, 0)
            ax.bar(rows.index, rows.kept_t, color=colour(0), label="Kept")
            ax.bar(rows.index, beyond, bottom=rows.kept_t, color=colour(1), label="Other deaths")
            ax.set(ylabel="Weight (t)", ylim=(0, 1.05 * max((rows.kept_t + beyond).max(), 1e-3)))
            year_axis(ax, config.years, ticks=4 if len(axes) > 1 else 8)
