"""Recruits against the spawners of the year before."""

import numpy as np
import pandas as pd

from crabstock.report.figures import BLACK, BLUE, ORANGE, from_zero
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage
from crabstock.report.terms import spawning_biomass
from crabstock.report.wording import capital

RECENT_YEARS = 5


def recruits_against_spawners(section: Section, config: AdvicePage, bands: pd.DataFrame) -> None:
    best = bands.pivot(index="fishing_year", columns="quantity", values="estimate")
    x, y = best.spawning_biomass_t.shift(), best.recruits / 1e6
    with section.figure("spawners", height_cm=5.5) as ax:
        ax.plot(
            x[:-RECENT_YEARS], y[:-RECENT_YEARS], "o", color=BLUE, ms=3.5, label="Earlier years"
        )
        recent = x.tail(RECENT_YEARS), y.tail(RECENT_YEARS)
        ax.plot(*recent, "D", color=ORANGE, ms=4, label=f"The last {RECENT_YEARS} years")
        # Without its deviation, each year's recruitment is what the model expected.
        expected = (y / np.exp(best.recruitment_deviation))[x.dropna().sort_values().index]
        ax.plot(x[expected.index], expected, color=BLACK, lw=0.9, label="Expected")
        ax.set(xlabel=f"{capital(spawning_biomass(config))} in the year before (t)")
        ax.set(ylabel="Recruits (millions a year)", xlim=(0, 1.05 * x.max()))
        from_zero(ax)
