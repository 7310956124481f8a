"""The stocks that the stated ratios imply, and how each procedure performed from them."""

import numpy as np
import pandas as pd

from crabstock.config.base import labels_of
from crabstock.report.figures import colour, from_zero, year_axis
from crabstock.report.section import Section
from crabstock.report.settings import StatedPage
from crabstock.report.wording import capital, setting


def draw(section: Section, config: StatedPage) -> None:
    names = labels_of(config.procedures.candidates)
    cases = {name: capital(own) for name, own in labels_of(config.procedures.cases).items()}
    stocks, scores = section.read("stocks"), section.read("procedures")
    scores = scores.assign(label=scores.procedure.map(names), case_label=scores.case.map(cases))
    ranges = scores.groupby("stated_ratio", sort=False).agg(
        least_final=("mean_final_ratio", "min"),
        most_final=("mean_final_ratio", "max"),
        least_risk=("probability_below_limit", "min"),
        most_risk=("probability_below_limit", "max"),
    )
    section.table("stocks", stocks)
    section.table("ranges", ranges.reset_index())
    section.table("scores", scores)
    _histories(section, config, section.read("trajectories"))
    for name, columns, label, scale in (
        ("final_biomass", "final_ratio", "Final exploitable biomass (% of unfished)", 100),
        ("harvests", "harvest_t", "Mean harvest (t a year)", 1),
    ):
        _comparison(section, name, scores, columns, label, scale)


def _title(ratio: float) -> str:
    return f"Assuming {setting(100 * ratio)}%"


def _histories(section: Section, config: StatedPage, trajectories: pd.DataFrame) -> None:
    with section.panels("histories", ["Harvest", "Implied biomass"], height_cm=5.5) as axes:
        harvest, biomass = axes
        for i, ratio in enumerate(trajectories.stated_ratio.unique()):
            rows = trajectories[trajectories.stated_ratio == ratio]
            percent = 100 * rows.exploitable_ratio
            biomass.plot(rows.fishing_year, percent, color=colour(i), label=_title(ratio))
            # A catch in numbers has a weight that depends on the stock.
            harvest.plot(rows.fishing_year, rows.harvest_t, color=colour(i))
        harvest.set_ylabel("Harvest (t)")
        biomass.set_ylabel("Exploitable (% of unfished)")
        for ax in axes:
            from_zero(ax)
            year_axis(ax, config.years, 5)


def _comparison(
    section: Section, name: str, scores: pd.DataFrame, columns: str, label: str, scale: float
) -> None:
    """A panel for each ratio, a row for each procedure, and a colour for each case."""
    ratios, cases = scores.stated_ratio.unique(), scores.case.unique()
    labels = scores.drop_duplicates("procedure").label
    height_cm = 1.8 + len(labels) * (0.25 + 0.15 * len(cases))
    with section.panels(name, list(map(_title, ratios)), 3, height_cm, True, True) as axes:
        for ax, ratio in zip(axes, ratios, strict=True):
            for i, case in enumerate(cases):
                rows = scores[(scores.stated_ratio == ratio) & (scores.case == case)]
                y = np.arange(len(rows)) + 0.6 * ((i + 0.5) / len(cases) - 0.5)
                mean, lower, upper = (
                    scale * rows[f"{part}_{columns}"] for part in ("mean", "lower", "upper")
                )
                ax.hlines(y, lower, upper, color=colour(i), lw=0.8)
                ax.plot(mean, y, "o", color=colour(i), label=rows.case_label.iloc[0])
            ax.set_yticks(range(len(labels)), labels)
            ax.set_xlabel(label)
        axes[0].set_ylim(len(labels) - 0.5, -0.5)
        axes[0].set_xlim(left=0)
