"""The best fit beside another program's fit of the same model."""

import pandas as pd

from crabstock.config.base import labels_of
from crabstock.estimation.side_by_side import MOST_DIFFERENCE, headline_rows
from crabstock.report.figures import BLACK, colour, from_zero, year_axis
from crabstock.report.parameter_labels import parameter_labels
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage

YEARLY = {"recruits": ("Recruits (millions)", 1e6), "f_per_year": ("F a year, all fleets", 1)}
"""Biomass has a figure of its own, with its interval."""


def draw(section: Section, config: AdvicePage) -> None:
    table = section.read("side_by_side")
    section.table("results", headline_rows(table))
    labels = parameter_labels(config) | {
        "unfished_recruits": "Typical recruits",
        "steepness": "Steepness",
    }
    order = pd.DataFrame({"kind": "parameter", "name": labels.keys(), "label": labels.values()})
    section.table("parameters", order.merge(table))
    sources = [("index_fit", *named) for named in labels_of(config.indices).items()]
    sources += [("size_fit", *named) for named in labels_of(config.samples).items()]
    section.table("fits", pd.DataFrame(sources, columns=["kind", "name", "label"]).merge(table))
    yearly = table[(table.kind == "yearly") & table.name.isin(YEARLY)]
    names = [name for name in YEARLY if name in set(yearly.name)]
    section.facts(
        assessments=list(table.assessment.unique()), most=MOST_DIFFERENCE, has_years=bool(names)
    )
    if not names:
        return
    with section.panels("yearly", [""] * len(names), 1, 4.2, share_x=True) as axes:
        for ax, name in zip(axes, names, strict=True):
            rows, (label, unit) = (
                yearly[yearly.name == name].set_index("fishing_year"),
                YEARLY[name],
            )
            ax.plot(
                rows.ours.groupby(level=0).first() / unit, color=BLACK, lw=0.9, label="Best fit"
            )
            for number, (other, own) in enumerate(rows.groupby("assessment"), start=1):
                ax.plot(
                    own.theirs / unit, "o--", color=colour(number), lw=1, ms=2.2, label=str(other)
                )
            ax.set_ylabel(label)
            from_zero(ax)
            year_axis(ax, config.years)
