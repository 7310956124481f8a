"""The tables of a step, put together from last year's and this year's."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from crabstock.bridge.earlier import TABLES
from crabstock.bridge.steps import SECTIONS, Step
from crabstock.config.data import Source
from crabstock.config.settings import AdviceSettings
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.findings import noting
from crabstock.preparation.model_tables.assemble import assemble
from crabstock.preparation.model_tables.needs import NAMES, Needs
from crabstock.record.changes import TABLE_KEYS
from crabstock.tables.write import read_result, write_table

Tables = dict[str, pd.DataFrame]
"""Only those that have rows."""


def read_tables(files: Mapping[str, str], when: str) -> Tables:
    """`when` is before or after."""
    found = {name: files.get(f"{when}_{name}") for name in TABLES}
    tables = {name: read_result(f) for name, f in found.items() if f and Path(f).stat().st_size}
    return {name: table for name, table in tables.items() if len(table)}


def mixed(step: Step, before: Tables, after: Tables, old_years: Years, new_years: Years) -> Tables:
    """Years that this assessment drops keep last year's rows, until the step that drops them."""
    years, tables = Years(**step.settings["years"]), {}
    for name in TABLES:
        parts = (
            [(after if name in step.taken else before).get(name)] if name not in SECTIONS else []
        )
        for series in sorted(step.settings[SECTIONS[name]]) if name in SECTIONS else ():
            taken = step.taken.get(f"{name}/{series}")
            rows = _of_series(before, name, series)
            if taken:
                new = _of_series(after, name, series)
                new = _within(new, old_years) if taken == "revised" else new
                both = (rows.drop(_within(rows, new_years).index), new)
                rows = pd.concat([part for part in both if len(part)] or [new])
            parts.append(_within(rows, years).sort_values(["year", "month"], kind="stable"))
        if filled := [part for part in parts if part is not None and len(part)]:
            tables[name] = pd.concat(filled, ignore_index=True).dropna(axis="columns", how="all")
    return tables


def _of_series(tables: Tables, name: str, series: str) -> pd.DataFrame:
    rows = tables.get(name, pd.DataFrame(columns=TABLE_KEYS[name], dtype=int))
    return rows[rows[NAMES[name][0]].astype(str) == series]


def _within(rows: pd.DataFrame, years: Years) -> pd.DataFrame:
    return rows[years.holds(rows["year"], rows["month"])]


def are_alike(first: Tables, second: Tables) -> bool:
    def columns(tables: Tables) -> dict[tuple[str, str], pd.Series]:
        return {
            (name, str(key)): own for name, table in tables.items() for key, own in table.items()
        }

    ours, theirs = columns(first), columns(second)
    return ours.keys() == theirs.keys() and all(
        len(own) == len(theirs[key]) and _same(own, theirs[key]).all() for key, own in ours.items()
    )


def _same(first: pd.Series, second: pd.Series) -> np.ndarray:
    """Another processor's last digits are no revision."""
    if first.dtype.kind in "if" and second.dtype.kind in "if":
        return np.isclose(first, second, rtol=1e-9, atol=0, equal_nan=True)
    return first.fillna("").astype(str).to_numpy() == second.fillna("").astype(str).to_numpy()


def checked(settings: AdviceSettings, tables: Tables) -> Tables:
    """As the model reads them. Raises InputError if they do not suit the settings."""
    needs = Needs.of(settings).model_copy(update={"drop_short_indices": True})
    needed: dict[str, object] = {
        "biology_at_size": needs.tabled,
        "growth_transition": needs.tabled_growth,
    }
    needed |= {"recruitment_covariate": settings.population.recruitment_covariate}
    needed |= {
        "covariates": needs.covariates,
        "growth_curves": settings.biology.growth_is_estimated,
    }
    for name in (name for name in needed if needed[name] and name not in tables):
        raise InputError(f"Its model needs the table {name}.csv, which the results do not have.")
    with TemporaryDirectory() as scratch, noting():
        for name, table in tables.items():
            write_table(table, Path(scratch, f"{name}.csv"))
        sources = {name: Source(path=[str(Path(scratch, f"{name}.csv"))]) for name in tables}
        try:
            ready = tables | assemble(needs, sources, {})
        except InputError as error:
            raise InputError(re.sub(re.escape(scratch) + ".", "", str(error))) from None
    return {name: table for name, table in ready.items() if name in TABLES}


def revisions(
    before: Tables, after: Tables, old_years: Years, new_years: Years
) -> Iterator[tuple[str, str, int]]:
    """The table, series and fishing year of each row that was changed, added or taken away."""
    for name, keys in TABLE_KEYS.items():
        if name not in before or name not in after:
            continue
        column, old, new = (
            NAMES[name][0],
            _within(before[name], new_years),
            _within(after[name], old_years),
        )
        old, new = (t[t[column].isin(set(old[column]) & set(new[column]))] for t in (old, new))
        then, now = old.set_index(keys).align(new.set_index(keys))
        same = [_same(*(t[key].astype(float) for t in (then, now))) for key in then]
        rows = then.index[~np.all(same, axis=0)].to_frame(index=False)
        years = old_years.fishing_year(rows["year"], rows["month"])
        yield from sorted(
            {(name, str(s), int(y)) for s, y in zip(rows[column], years, strict=True)}
        )
