"""The model-ready tables, checked and in one canonical form, from wherever they come."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from crabstock.config.base import suggestion
from crabstock.config.data import Source
from crabstock.errors import InputError
from crabstock.findings import Kind, warn
from crabstock.log import progress
from crabstock.preparation.model_tables import checks, covariates, single_crabs
from crabstock.preparation.model_tables.doubts import warn_of_model_table
from crabstock.preparation.model_tables.needs import (
    ALL_SECTORS,
    MODEL_TABLES,
    NAMES,
    OBSERVATIONS,
    SINGLE_CRABS,
    Needs,
)
from crabstock.preparation.surveys.size_classes import bin_sizes
from crabstock.tables.layouts import LAYOUTS
from crabstock.tables.names import match_names
from crabstock.tables.problems import counted, quoted, rows_doubt, rows_problem
from crabstock.tables.read import read_table

COLUMNS = {
    "harvest": ["year", "month", "fleet", "sector", "harvest_kg"],
    "indices": ["index", "year", "month", "value", "cv"],
    "size_compositions": ["sample", "year", "month", "sex", "size_mm", "count"],
    "biology_at_size": ["size_mm", "sex", "weight_kg", "mature", "recruit_share"],
    "recruitment_covariate": ["fishing_year", "value"],
    "growth_transition": ["sex", "from_mm", "to_mm", "probability"],
    "comparison": ["assessment", "fishing_year", "spawning_biomass_kg"],
    "comparison_values": ["assessment", "kind", "name", "value"],
    "past_limits": LAYOUTS["past_limits"].names,
    "covariates": covariates.COLUMNS,
    **single_crabs.COLUMNS,
}
RARE_COLUMNS = [
    "harvest_number",
    "sample_size",
    "old_shell",
    "from_year",
    "immature_weight_kg",
    "spawning_weight_kg",
    "recruits",
    "f_per_year",
]
"""These are kept only in a table that uses them."""
CHECKS: dict[str, Callable[[pd.DataFrame, Needs, str], Iterator[str]]] = {
    "harvest": checks.harvest_problems,
    "indices": checks.index_problems,
    "size_compositions": checks.composition_problems,
    "biology_at_size": checks.biology_problems,
    "recruitment_covariate": checks.covariate_problems,
    "growth_transition": checks.growth_problems,
    "comparison": checks.comparison_problems,
    "comparison_values": checks.compared_value_problems,
    "past_limits": checks.limit_problems,
}


def assemble(
    needs: Needs, prepared: Mapping[str, Source | None], derived: Mapping[str, Sequence[str]]
) -> dict[str, pd.DataFrame]:
    """Every model-ready table: the user's if there is one, or else the derived files joined."""
    tables, problems = {}, []
    for name in MODEL_TABLES:
        source, layout = prepared.get(name), LAYOUTS[name]
        if source is None and derived.get(name):
            source, layout = Source(path=list(derived[name])), replace(layout, empty_ok=True)
        if source is None:
            problems += unsupplied(name, needs)
            tables[name] = pd.DataFrame(columns=COLUMNS[name])
            continue
        try:
            tables[name] = model_table(
                name, read_table(source, layout), needs, not prepared.get(name)
            )
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return tables


def model_table(
    name: str, table: pd.DataFrame, needs: Needs, is_derived: bool = False
) -> pd.DataFrame:
    """A table from `read_table` in canonical form. Raises InputError with all its problems."""
    files = ", ".join(table["file"].cat.categories)
    if name in SINGLE_CRABS:
        return single_crabs.single_crab_table(name, table, needs, files)
    if name == "covariates":
        return covariates.by_fishing_year(table, needs, files)
    problems: list[str] = []
    if name in OBSERVATIONS:
        table = _within_years(table, needs, files)
        table, problems = _with_config_names(name, table, needs)
    if problems:  # Sums and gaps would report a mistyped name again, as a fault of another kind.
        raise InputError(*problems, *checks.sex_and_size_problems(table, needs, name))
    table = _observed(name, table, needs)
    if name == "indices" and needs.drop_short_indices:
        short = table.groupby("index")["value"].transform("size") < checks.MIN_INDEX_VALUES
        table = table[~short]
    problems += CHECKS[name](table, needs, files)
    if problems:
        raise InputError(*problems)
    if "is_measured" in table:
        table = _tallied(table, needs)
    warn_of_model_table(name, table, needs, is_derived)
    return _canonical(name, table, needs)


def row_problems(name: str, table: pd.DataFrame, needs: Needs) -> list[str]:
    """The problems that rows have by themselves, for a table whose faulty values are NA.

    Sums and gaps are not checked, since a faulty value would be reported again as one of those.
    """
    problems: list[str] = []
    if name in (*SINGLE_CRABS, "covariates"):
        return problems
    if name in OBSERVATIONS:
        table = table.dropna(subset=["year", "month", NAMES[name][0]])
        table = table[_is_assessed(table, needs)]
        table, problems = _with_config_names(name, table, needs)
    return [*problems, *checks.sex_and_size_problems(table, needs, name)]


def unsupplied(name: str, needs: Needs) -> list[str]:
    """The problem, if it is one, with a table that no file feeds."""
    if name == "harvest":
        return ["Config: nothing supplies the harvest. Give data.harvest or data.logbook."]
    if name == "indices" and needs.indices:
        return [
            "Config: nothing supplies an index. Give data.indices, data.beam_trawl, or "
            "data.logbook with a `catch_rates` section."
        ]
    if name == "size_compositions" and needs.samples:
        warn(
            Kind.LEFT_OUT,
            "No file under `data` supplies size samples, so `samples` is left out.",
            "samples",
        )
    return []


def _is_assessed(table: pd.DataFrame, needs: Needs) -> pd.Series:
    return needs.years.holds(table["year"], table["month"])


def _within_years(table: pd.DataFrame, needs: Needs, files: str) -> pd.DataFrame:
    years, inside = needs.years, _is_assessed(table, needs)
    if not inside.all():
        progress(
            f"{files}: left out {counted(int((~inside).sum()), 'row')} outside fishing years "
            f"{years.label(years.first)} to {years.label(years.last)}."
        )
    return table[inside]


def _observed(name: str, table: pd.DataFrame, needs: Needs) -> pd.DataFrame:
    """Without an index's zeros, which have no log, and the blanks of a harvest that may be
    unknown."""
    if name == "indices":
        rows_doubt(
            Kind.ZERO_CATCHES,
            "indices",
            table[table["value"] == 0],
            "value",
            lambda _: "the index is zero",
            "The model fits logs and leaves it out, so it may miss a fall. If nothing was "
            "observed, leave the cell empty. Otherwise pool it with a neighbouring month.",
        )
        return table[table["value"] > 0]
    if name == "harvest":
        is_later = needs.years.fishing_year(table["year"], table["month"]) > needs.years.last
        is_blank = table[["harvest_kg", "harvest_number"]].isna().all(axis=1)
        return table[~(is_blank & (is_later | table["fleet"].isin(needs.surveyed_fleets)))]
    return table


def _with_config_names(
    name: str, table: pd.DataFrame, needs: Needs
) -> tuple[pd.DataFrame, list[str]]:
    column, section = NAMES[name]
    known = list(getattr(needs, section))
    names = match_names(table[column], known)
    problems = _unknown_names(table[names.isna()], column, section, known)
    return table.assign(**{column: names}), problems


def _unknown_names(rows: pd.DataFrame, column: str, section: str, known: list[str]) -> list[str]:
    def describe(row: pd.Series) -> str:
        return f"{quoted(row[column])} is not under `{section}` in the config"

    if rows.empty:
        return []
    remedy = f"{suggestion(rows[column].iloc[0], known)} Correct the name, or add it to the config."
    # One example of each name comes first, so that a common one does not hide the others.
    ordered = rows.iloc[np.argsort(rows[column].duplicated().to_numpy(), kind="stable")]
    return rows_problem(ordered, column, describe, remedy)


def _tallied(crabs: pd.DataFrame, needs: Needs) -> pd.DataFrame:
    """Single crabs' sizes, counted in the model's classes."""
    crabs = crabs.assign(size_mm=bin_sizes(crabs["size_mm"].to_numpy(float), needs.sizes))
    groups = crabs.groupby(list(LAYOUTS["size_compositions"].key), as_index=False)
    parts = {"count": "sum", "sample_size": "first", "file": "first", "line": "first"}
    return groups.agg(parts | ({"old_shell": "sum"} if crabs["old_shell"].notna().any() else {}))


def _canonical(name: str, table: pd.DataFrame, needs: Needs) -> pd.DataFrame:
    rare = [column for column in RARE_COLUMNS if column in table and table[column].notna().any()]
    table = table[[*COLUMNS[name], *rare]]
    midpoints = np.array(needs.sizes.midpoints_mm)
    for column in table.columns.intersection(["size_mm", "from_mm", "to_mm"]):
        classes = checks.class_position(table[column], needs.sizes).round().astype(int)
        nearest = midpoints[classes.clip(0, len(midpoints) - 1)]
        is_binned = table["sample"].isin(needs.binned_samples) if "sample" in table else False
        table[column] = np.where(is_binned, table[column], nearest)
    if name == "harvest":
        table["sector"] = table["sector"].str.lower().fillna(ALL_SECTORS)
    if name not in OBSERVATIONS and "sex" in table and table["sex"].isna().all():
        table = _for_each_sex(table, needs.sexes)
    if name == "biology_at_size" and "from_year" not in rare:
        # A sex whose biology is all curves gets empty rows.
        every_row = _for_each_sex(pd.DataFrame({"size_mm": midpoints}), needs.sexes)
        table = every_row.merge(table, how="left", on=["size_mm", "sex"])
    return table.sort_values([key for key in LAYOUTS[name].key if key in table], ignore_index=True)


def _for_each_sex(table: pd.DataFrame, sexes: Iterable[str]) -> pd.DataFrame:
    return pd.concat([table.assign(sex=sex) for sex in sexes])
