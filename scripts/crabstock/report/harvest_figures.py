"""The harvest by year and by month, as it may be published."""

import numpy as np
import pandas as pd

from crabstock.config.settings import Dated
from crabstock.config.stock import Years
from crabstock.report.figures import colour, year_axis
from crabstock.report.section import Section
from crabstock.report.terms import plain_name
from crabstock.report.wording import MONTHS

POOLED, POOLED_COLOUR = "Pooled for confidentiality", "#BBBBBB"


def annual_totals(harvest: pd.DataFrame, years: Years) -> pd.Series:
    """Tonnes by fishing year. They are missing if any part is withheld, or nothing is recorded."""
    year = years.fishing_year(harvest.year, harvest.month)
    return harvest.harvest_kg.groupby(year).sum(skipna=False).reindex(years.all) / 1000


def draw_harvest(section: Section, config: Dated, harvest: pd.DataFrame) -> None:
    cells = harvest[harvest.harvest_kg != 0]
    names = (cells.fleet + " " + cells.sector.replace("all", "")).str.strip().map(plain_name)
    cells = cells.assign(
        fishing_year=config.years.fishing_year(cells.year, cells.month),
        part=names.where(cells.status == "shown", POOLED),
    )
    parts = cells.groupby(["fishing_year", "part"]).harvest_kg.sum(skipna=False).dropna().unstack()
    parts = (parts / 1000).round(9)
    order = sorted(parts, key=lambda part: (part == POOLED, -parts[part].sum()))
    parts = parts.reindex(index=config.years.all, columns=order)
    totals = annual_totals(harvest, config.years).round(9)
    with section.figure("harvest_by_year", height_cm=6.0) as ax:
        below = np.zeros(len(parts))
        for number, part in enumerate(order):
            tonnes = parts[part].fillna(0).to_numpy()
            shade = POOLED_COLOUR if part == POOLED else colour(number)
            ax.bar(parts.index, tonnes, bottom=below, color=shade, label=part if order[1:] else "")
            below += tonnes
        ax.set_ylim(0, max(below.max(), 1e-3) * 1.05)
        ax.set_ylabel("Harvest (t)")
        year_axis(ax, config.years)
    table = parts.add_suffix(" (t)").assign(total_t=totals).rename_axis("fishing_year")
    section.table("harvest", table.reset_index())
    known = totals.dropna()
    withheld = cells[cells.harvest_kg.isna()]
    is_recreational = withheld.sector == "recreational"
    section.facts(
        parts=order,
        is_pooled=(cells.status == "pooled").any(),
        withheld_years=withheld.fishing_year.nunique(),
        unrecorded_years=totals.isna().sum() - withheld.fishing_year.nunique(),
        withheld_commercial=withheld.fishing_year[~is_recreational].nunique(),
        withheld_recreational=withheld.fishing_year[is_recreational].nunique(),
        last_t=totals.iloc[-1],
        mean_t=known.mean(),
        peak={"year": known.idxmax(), "tonnes": known.max()} if len(known) else None,
    )


def draw_season(section: Section, config: Dated, harvest: pd.DataFrame) -> None:
    """Shares by month over all years and fleets."""
    months = harvest[harvest.harvest_kg != 0].groupby("month")
    by_month = months.season.first() if "season" in harvest else months.harvest_kg.sum()
    is_shown = len(by_month) > 1 and by_month.notna().all()
    section.facts(busiest_month=by_month.idxmax() if is_shown else None)
    if not is_shown:
        return
    months = sorted(range(1, 13), key=config.years.position)
    shares = (by_month / by_month.sum()).reindex(months, fill_value=0.0)
    section.facts(busiest_is_tied=np.isclose(by_month, by_month.max(), rtol=1e-6).sum() > 1)
    section.table("season_shares", shares.rename("share").reset_index())
    with section.figure("season", height_cm=3.4) as ax:
        ax.bar([MONTHS[month - 1][:3] for month in months], 100 * shares, width=0.7)
        ax.set(xlabel="Month", ylabel="Share of harvest (%)")
