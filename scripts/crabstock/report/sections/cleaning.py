"""The account of every logbook row, for harvest and for catch rates."""

from string import ascii_uppercase

import numpy as np
import pandas as pd

from crabstock.config.settings import Dated
from crabstock.config.stock import Years
from crabstock.report.figures import BLUE, ORANGE, reference_line, year_axis
from crabstock.report.rates import every_year
from crabstock.report.section import Section
from crabstock.report.wording import capital

MOST_COLUMNS = 10


def draw(section: Section, config: Dated) -> None:
    section.facts(landings=None, cleaning=None)
    for name in (name for name in ("landings", "cleaning") if name in section.files):
        audit = section.read(f"{name}_audit")
        shown = audit[["rule", "records_in", "records_dropped"]].assign(
            rule=audit["rule"].map(capital),
            share_dropped=audit["records_dropped"] / audit["records_in"],
            dropped_t=audit["kg_dropped"] / 1000,
        )
        section.table(f"{name}_audit", shown)
        notes = section.read(name) | {"records": audit["records_in"].iloc[-1]}
        section.facts(rows_read=audit["records_in"].iloc[0], **{name: notes})
    # The rules for catch rates take in those for the harvest.
    name = "cleaning" if "cleaning" in section.files else "landings"
    _by_year(section, section.read(f"{name}_by_year"), config.years)


def _by_year(section: Section, steps: pd.DataFrame, years: Years) -> None:
    groups = dict(zip(ascii_uppercase, steps.groupby("step", sort=False), strict=False))
    names = {
        key: f"{capital(str(name))} ({'dropped' if rows['is_dropped'].iloc[0] else 'kept'})"
        for key, (name, rows) in groups.items()
    }
    section.facts(steps=names)
    if not groups:
        return
    section.table("steps", steps.drop(columns="hidden"))
    shares = {key: rows.set_index("fishing_year")["share"] for key, (_, rows) in groups.items()}
    section.table("by_year", pd.DataFrame(shares).sort_index().reset_index())
    largest = sorted(shares, key=lambda key: -shares[key].max())
    section.facts(tabled=sorted(largest[:MOST_COLUMNS]))
    titles = [f"{key}. {name}" for key, name in names.items()]
    with section.panels("steps", titles, 3, 3.4, share_x=True) as axes:
        for ax, (_, rows) in zip(axes, groups.values(), strict=True):
            rows = every_year(rows, years)
            ax.bar(rows.fishing_year, 100 * rows.share, color=BLUE, label="Share of records")
            if (effect := 100 * np.expm1(rows.effect.astype(float))).notna().any():
                label = "Effect on the catch rate"
                ax.plot(rows.fishing_year, effect, "o-", c=ORANGE, lw=1, ms=2, label=label)
                reference_line(ax, 0)
            ax.set_ylabel("Per cent")
            year_axis(ax, years, ticks=4)
