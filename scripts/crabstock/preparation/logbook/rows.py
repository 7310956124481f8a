"""Logbook rows: what each one is, and how much it weighs."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from crabstock.config.data import Source
from crabstock.config.logbook import Logbook
from crabstock.config.stock import Years
from crabstock.preparation.logbook.audit import OUTSIDE, Audit
from crabstock.tables.header import squeezed
from crabstock.tables.layout import Column, Layout
from crabstock.tables.layouts import LOGBOOK
from crabstock.tables.names import fold, match_names

EFFORT = "logged_effort"
"""A copy of the column that `catch_rates.effort` names."""
WHOLE_FISHERY = "All"
"""The one region of a logbook that has none."""


def logbook_layout(source: Source, extra_columns: Mapping[str, str], effort: Any = None) -> Layout:
    """The standard layout with the config's extra columns, and its column of effort."""
    kinds = dict(extra_columns)
    columns = []
    if effort and (name := effort_column(source, extra_columns, effort)) not in LOGBOOK.names:
        kinds.setdefault(name, "number")
        columns = [Column(name, "number", missing_ok=True, minimum=0)]
    extras = (
        Column(n, "number" if k == "number" else "text", missing_ok=True) for n, k in kinds.items()
    )
    layout = LOGBOOK.with_columns(*extras, *columns)
    # With effort named, other columns of effort are no cause for a warning.
    quiet = (replace(c, hint="") for c in layout.columns if effort and c.name == "pots")
    return layout.with_columns(*quiet)


def effort_column(source: Source, extra_columns: Iterable[str], effort: str) -> str:
    """The standard or extra column that a name or header stands for, or else that name."""
    known = {squeezed(name): name for name in (*LOGBOOK.names, *extra_columns)}
    known |= {squeezed(column.header): column.name for column in LOGBOOK.columns if column.header}
    known |= {
        squeezed(own): known.get(squeezed(name), name)
        for name, own in source.columns.items()
        if squeezed(own) not in known
    }
    return known.get(squeezed(effort), effort)


def with_effort(
    table: pd.DataFrame, source: Source, extras: Iterable[str], effort: Any
) -> pd.DataFrame:
    return (
        table.assign(**{EFFORT: table[effort_column(source, extras, effort)]}) if effort else table
    )


def has_days(rows: pd.DataFrame) -> bool:
    """Whether the rows of one day can be told from those of another."""
    return "has_day" not in rows


def canonical_rows(table: pd.DataFrame) -> pd.DataFrame:
    """The rows sorted by content, with text as categories and repeats marked as `duplicate`.

    Every later sum and tie then comes out the same, whatever the order of the file.
    """
    text = [name for name in table if not _is_number_or_date(table[name])]
    rows = table.astype(dict.fromkeys(text, "category"))
    for absent, other in (("fisher", "boat"), ("boat", "fisher")):
        if rows[absent].isna().all():
            rows[absent] = rows[other]
    content = ["date", *(name for name in rows if name not in ("date", "file", "line"))]
    rows = rows.sort_values(content, kind="stable", ignore_index=True)
    # Without days, two shots of a month can well be alike.
    return rows.assign(duplicate=rows.duplicated(content) & rows.get("has_day", True))


def _is_number_or_date(column: pd.Series) -> bool:
    return column.dtype.kind in "biufM"


def method_sectors(method: str, settings: Logbook) -> list[str]:
    """The sectors whose words a method holds. One that lists the whole name has it alone."""
    lists = {"pot": settings.pot_methods, "trawl": settings.trawl_methods}
    name = fold(method)
    whole = [sector for sector, words in lists.items() if name in map(fold, words)]
    return whole or [sector for sector, words in lists.items() if _holds_word(name, words)]


def _holds_word(text: str, words: Iterable[str]) -> bool:
    return any(re.search(rf"(?<![^\W_]){re.escape(fold(w))}(?![^\W_])", text) for w in words)


def fishing_years(dates: pd.Series, years: Years) -> pd.Series:
    return years.fishing_year(dates.dt.year, dates.dt.month)


def classify_rows(rows: pd.DataFrame, years: Years, settings: Logbook) -> pd.DataFrame:
    """The rows with their `fishing_year`, `sector`, `role`, `kg` and `crabs`.

    The role is `target` for the assessed species, `other` for the second species, and otherwise
    `unrelated`. Weight and number each stand in for the other where it is missing or zero, and
    a row that has neither is `unrecorded`.
    """
    sector = _sectors(rows["method"], settings)
    is_target = _is_one_of(rows["species"], settings.species) | (
        _is_one_of(rows["species"], settings.trawl_species) & (sector == "trawl")
    )
    is_target |= not settings.species or rows["species"].isna().all()
    role = np.select([is_target, _is_one_of(rows["species"], settings.other_species)], [0, 1], 2)
    crab_kg = np.array([settings.mean_weight_kg, settings.other_mean_weight_kg, None], float)[role]
    weight, number = (
        rows[name].to_numpy(float, na_value=np.nan) for name in ("weight_kg", "number")
    )
    return rows.assign(
        fishing_year=fishing_years(rows["date"], years),
        sector=sector,
        role=pd.Categorical.from_codes(role, ["target", "other", "unrelated"]),
        kg=np.where(weight > 0, weight, np.nan_to_num(number * crab_kg)),
        crabs=np.where(number > 0, number, np.nan_to_num(weight / crab_kg)),
        is_from_number=~(weight > 0) & (number > 0),
        unrecorded=np.isnan(weight) & np.isnan(number),
    )


def _is_one_of(names: pd.Series, known: list[str]) -> np.ndarray:
    wanted = set(map(fold, known))
    return names.isin([name for name in names.dropna().unique() if fold(name) in wanted]).to_numpy()


def _sectors(methods: pd.Series, settings: Logbook) -> pd.Categorical:
    sectors = ["other", "pot", "trawl"]
    codes, names = pd.factorize(methods)
    if not len(names):
        return pd.Categorical.from_codes(np.ones(len(methods), int), sectors)
    found = [[*method_sectors(name, settings), "other"][0] for name in names]
    # A missing method has code −1, and so takes the last entry.
    lookup = np.array([sectors.index(sector) for sector in [*found, "other"]])
    return pd.Categorical.from_codes(lookup[codes], sectors)


def regions_of(grids: pd.Series, lookup: pd.DataFrame | None) -> pd.Series:
    """The region of each grid, and NA where the lookup lacks it."""
    by_grid = {} if lookup is None else dict(zip(lookup["grid"], lookup["region"], strict=True))
    return _recoded(grids, by_grid)


def own_regions(rows: pd.DataFrame, lookup: pd.DataFrame | None) -> pd.Series:
    """Each row's region: its grid's, or with no lookup the one that it names, if any row does."""
    if lookup is not None:
        return regions_of(rows["grid"], lookup)
    if "region" in rows and rows["region"].notna().any():
        return rows["region"].astype("category")
    return pd.Series(
        pd.Categorical.from_codes(np.zeros(len(rows), int), [WHOLE_FISHERY]), rows.index
    )


def fleets_of(regions: pd.Series, region_fleets: Mapping[str, str], default: str) -> pd.Series:
    return _recoded(regions, region_fleets, default)


def _recoded(names: pd.Series, table: Mapping[str, str], default: str | None = None) -> pd.Series:
    codes, distinct = pd.factorize(names)
    matches = match_names(pd.Series(distinct), table)
    values = pd.Categorical([*(table.get(name, default) for name in matches), default])
    return pd.Series(values.take(codes), index=names.index)


def assessed_rows(
    rows: pd.DataFrame, years: Years, settings: Logbook, audit: Audit
) -> pd.DataFrame:
    """The first two steps of both audits: the years, and repeated rows."""
    outside = ~rows["fishing_year"].between(years.first, years.last)
    rows = audit.drop(rows, outside, OUTSIDE, "expected")
    return audit.drop(rows, rows["duplicate"] & (settings.duplicates == "drop"), "duplicate row")
