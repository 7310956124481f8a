"""Step and influence plots of the catch-rate standardisation."""

import numpy as np

from crabstock.config.settings import Dated
from crabstock.report.figures import BLUE, GREY, from_zero, reference_line, year_axis
from crabstock.report.rates import every_year
from crabstock.report.section import Section


def draw(section: Section, config: Dated) -> None:
    steps, influence = section.read("steps"), section.read("influence")
    section.table("steps", steps)
    series = {
        name: every_year(rows, config.years) for name, rows in steps.groupby("step", sort=False)
    }
    titles = [name if i == 0 else f"+ {name}" for i, name in enumerate(series)]
    with section.panels("steps", titles, 3, 3.6, share_x=True, share_y=True) as axes:
        before = None
        for ax, rows in zip(axes, series.values(), strict=True):
            if before is not None:
                ax.plot(before.fishing_year, before.value, color=GREY, lw=1, label="Before")
            ax.plot(rows.fishing_year, rows.value, color=BLUE, label="With the term")
            ax.set_ylabel("Catch rate over its mean")
            year_axis(ax, config.years, ticks=3)
            before = rows
        from_zero(axes[0])

    section.table("influence", influence)
    terms = influence.groupby("term", sort=False)
    with section.panels("influence", list(terms.groups), 3, 3.4, True, True) as axes:
        for ax, (_, rows) in zip(axes, terms, strict=True):
            rows = every_year(rows, config.years)
            reference_line(ax, 1)
            ax.plot(rows.fishing_year, rows.value, "o-", color=BLUE, ms=2, lw=1)
            ax.set_ylabel("Influence (multiplier)")
            year_axis(ax, config.years, ticks=3)
    sizes = np.expm1(np.log(influence.value).abs().groupby(influence.term).mean()).dropna()
    section.facts(strongest=sizes.idxmax() if len(sizes) else None, size=sizes.max())
