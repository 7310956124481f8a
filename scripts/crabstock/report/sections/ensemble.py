"""Each member of the ensemble beside the pooled result."""

import pandas as pd

from crabstock.report.figures import BLACK, BLUE
from crabstock.report.section import Section
from crabstock.report.sections.scenarios import PROXY_QUANTITIES, QUANTITIES
from crabstock.report.settings import ScenarioPage
from crabstock.report.terms import scenario_labels


def draw(section: Section, config: ScenarioPage) -> None:
    quantities = PROXY_QUANTITIES if config.reference_points.proxy else QUANTITIES
    members, status = section.read("members"), section.read("ensemble_status")
    members["label"] = members.member.map(scenario_labels(config))
    every = pd.concat([members, section.read("ensemble_points").assign(label="Pooled", weight=1)])
    every = every[every.quantity.isin(quantities)]
    section.table("members", every)
    titles = [title for title, _ in quantities.values()]
    height_cm = 1.5 + 0.5 * len(every) / len(titles)
    with section.panels("intervals", titles, 3, height_cm, share_y=True) as axes:
        for ax, (name, (_, unit)) in zip(axes, quantities.items(), strict=True):
            rows = every[every.quantity == name].reset_index()
            ax.hlines(rows.index, rows.lower, rows.upper, color=BLUE, label="95% interval")
            ax.plot(rows["median"], rows.index, "o", color=BLACK, label="Posterior median")
            ax.set(xlim=(0, 1.05 * ax.get_xlim()[1]), xlabel=unit)
            ax.locator_params(axis="x", nbins=4)
        axes[0].set_yticks(rows.index, rows.label)
        axes[0].set_ylim(len(rows) - 0.5, -0.5)
    section.facts(quantities=list(quantities), draws=status["draws"])
