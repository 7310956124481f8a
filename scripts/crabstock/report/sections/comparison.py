"""This assessment's spawning biomass beside that of others."""

import pandas as pd

from crabstock.report.figures import colour, from_zero
from crabstock.report.section import Section
from crabstock.report.settings import ModelPage
from crabstock.report.stock_figures import trajectory
from crabstock.report.terms import spawning_axis


def draw(section: Section, config: ModelPage) -> None:
    bands, others = section.read("bands"), section.read("comparison")
    rows = side_by_side(bands, others)
    section.table("by_year", rows)
    section.table("differences", differences(rows))
    section.facts(unmatched=sorted(set(others.assessment) - set(rows.assessment)))
    with section.figure("biomass", height_cm=6.5) as ax:
        trajectory(ax, bands, "spawning_biomass_t", config.years)
        for number, (name, own) in enumerate(rows.groupby("assessment", sort=False), start=1):
            line = own.set_index("fishing_year").other_t.reindex(config.years.all)
            ax.plot(line.index, line, "o--", color=colour(number), lw=1, ms=2.2, label=str(name))
        ax.set_ylabel(spawning_axis(config))
        from_zero(ax)


def side_by_side(bands: pd.DataFrame, others: pd.DataFrame) -> pd.DataFrame:
    """The years that both have. The difference is of our best fit, as a share of the other."""
    ours = bands[bands.quantity == "spawning_biomass_t"].drop(columns="quantity")
    theirs = others.assign(other_t=others.spawning_biomass_kg / 1000)
    rows = theirs[["assessment", "fishing_year", "other_t"]].merge(ours, on="fishing_year")
    return rows.assign(
        difference=rows.estimate / rows.other_t.where(rows.other_t > 0) - 1,
        is_inside=rows.other_t.between(rows.lower, rows.upper),
    ).sort_values(["assessment", "fishing_year"])


def differences(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each other assessment."""
    return pd.DataFrame(
        {
            "assessment": name,
            "years": len(own),
            "years_inside": own.is_inside.sum(),
            "median_absolute_difference": own.difference.abs().median(),
            "last_year": own.fishing_year.iloc[-1],
            "last_t": own.estimate.iloc[-1],
            "last_other_t": own.other_t.iloc[-1],
            "last_difference": own.difference.iloc[-1],
        }
        for name, own in rows.groupby("assessment", sort=False)
    )
