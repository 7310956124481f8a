"""Landings and fishing mortality, where the harvest table or the fleets are not all of one kind."""

import pandas as pd

from crabstock.config.settings import ModelSettings
from crabstock.report.section import Section
from crabstock.report.settings import AdvicePage


def bycatch(config: AdvicePage) -> list[str]:
    """The fleets that advice leaves at their recent F."""
    return config.in_year(config.years.last + 1).bycatch_fleets


def directed_f(catches: pd.DataFrame, config: AdvicePage) -> pd.Series:
    """By fishing year, the directed fleets' mean monthly F, which is the scale of `f_target`."""
    directed = catches[~catches.fleet.isin(bycatch(config))]
    return directed.groupby("fishing_year").fishing_mortality_per_year.sum() / 12


def crabs_counted(harvest: pd.DataFrame) -> pd.Series:
    """Each row's harvest in numbers, which is zero in a row by weight."""
    return harvest.reindex(columns=["harvest_number"]).harvest_number.astype(float).fillna(0)


def read_landings(section: Section, config: ModelSettings) -> pd.DataFrame:
    catches = section.read("catches") if "catches" in section.files else None
    return landings(section.read("harvest"), catches, config)


def landings(
    harvest: pd.DataFrame, catches: pd.DataFrame | None, config: ModelSettings
) -> pd.DataFrame:
    """The assessed years' harvest rows, with the weight that was landed as `harvest_kg`.

    Rows that are in numbers, or that count other crabs than those kept, share the weight that the
    model has their fleet keep that year, less its other rows. Each `is_modelled`, unless the fleet
    keeps nothing, when it `is_unlanded`.
    """
    years = config.years
    rows = harvest.assign(fishing_year=years.fishing_year(harvest.year, harvest.month))
    rows = rows[rows.fishing_year.isin(years.all)]
    settings = {year: config.in_year(year) for year in years.all}
    cells = list(zip(rows.fishing_year, rows.fleet, strict=True))
    counts = pd.Series([settings[y].fleets[fleet].harvest for y, fleet in cells], rows.index, str)
    keeps = pd.Series([bool(settings[y].retention_of(f)) for y, f in cells], rows.index, bool)
    is_known, crabs = rows.status != "withheld", crabs_counted(rows)
    kg = rows.harvest_kg.astype(float).fillna(0).where(is_known)
    amount = (kg + crabs).where((crabs > 0) | (counts != "kept"), 0)
    is_modelled, is_fished = (amount > 0) & keeps, kg + crabs != 0
    rows = rows.assign(counts=counts, in_numbers=crabs > 0, is_fished=is_fished)
    rows, kg = rows.assign(is_modelled=is_modelled, is_unlanded=is_fished & ~keeps), kg * keeps
    if not is_modelled.any():
        return rows.assign(harvest_kg=kg)
    assert catches is not None
    by_cell = [rows.fishing_year, rows.fleet]
    kept_kg = 1000 * catches.set_index(["fishing_year", "fleet"]).kept_t[cells].to_numpy()
    left_kg = (kept_kg - kg.mask(is_modelled, 0).groupby(by_cell).transform("sum")).clip(lower=0)
    shares = amount / amount.groupby(by_cell).transform("sum")
    return rows.assign(harvest_kg=kg.mask(is_modelled, left_kg * shares))
