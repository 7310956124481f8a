"""Checks of the model-ready tables against the config.

Each takes a table from `read_table`, cut to the assessed years and with names as the config spells
them, and yields a message for each problem.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.config.stock import Sizes
from crabstock.errors import listed
from crabstock.log import logger
from crabstock.preparation.model_tables_needs import Needs
from crabstock.tables.problems import counted, rows_problem

MIN_INDEX_VALUES = 3
LARGEST_CV = 5
SUM_TOLERANCE = 1e-4
CLASS_TOLERANCE = 1e-6
"""How far from a midpoint a size may be, in class widths."""


def harvest_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    years = needs.years
    present = set(years.fishing_year(table["year"], table["month"]))
    if absent := [years.label(year) for year in years.all if year not in present]:
        yield (
            f"{files}, column 'year': there are no harvest rows for "
            f"{counted(len(absent), 'fishing year')}: {listed(absent)}. If nothing was caught, add "
            "a row of zero for each. Otherwise add the records, or change years.first "
            f"({years.first}) and years.last ({years.last})."
        )
    for fleet in sorted(set(needs.fleets) - set(table["fleet"])):
        logger.warning("Fleet '%s' has no rows in %s, so it catches nothing.", fleet, files)


def index_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    span = f"from {needs.years.label(needs.years.first)} to {needs.years.label(needs.years.last)}"
    if table.empty:
        yield f"{files}: no index has a value {span}. Add values, or change `years`."
        return
    for name, index in needs.indices.items():
        rows = table[table["index"] == name]
        if rows.empty:
            logger.warning("Index '%s' has no values %s in %s. It is left out.", name, span, files)
        elif len(rows) < MIN_INDEX_VALUES:
            yield (
                f"{files}: index '{name}' has {counted(len(rows), 'value')} {span} (line "
                f"{listed(rows['line'].tolist())}), and needs at least {MIN_INDEX_VALUES}. Add "
                "values, or remove the index and its rows."
            )
        if index.cv:
            yield from _cv_problems(rows, name)
        if index.months:
            yield from rows_problem(
                rows[~rows["month"].isin(index.months)],
                "month",
                lambda row: f"index '{row['index']}' has no size cut-off for month {row['month']}",
                f"Add the month to indices.{name}.below_size_mm, or remove the row.",
            )


def composition_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    yield from sex_and_size_problems(table, needs, "size_compositions")
    for sample in sorted(set(needs.samples) - set(table["sample"])):
        logger.warning("Sample '%s' has no rows in the years assessed. It is left out.", sample)


def covariate_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    years, present = needs.years, set(table["fishing_year"])
    if absent := [years.label(year - 1) for year in years.all if year - 1 not in present]:
        yield (
            f"{files}, column 'fishing_year': there is no value for {listed(absent)}. Each year's "
            "recruitment needs the value of the year before."
        )


def biology_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    yield from _sex_problems(table, needs.sexes)
    if misfits := list(_size_problems(table, "size_mm", needs.sizes, "biology_at_size")):
        yield from misfits
        return
    for whose, rows in _by_sex(table, sorted(set().union(*needs.tabled.values()))):
        if absent := _absent_classes(rows["size_mm"], needs.sizes):
            yield f"{files}: there is no row{whose} for {absent}. Add one for every size class."
    for column, sexes in needs.tabled.items():
        if table[column].isna().all():
            yield (
                f"{files}: column '{column}' is missing or empty, and `biology` takes it from this "
                f"table. Add it, or give your header in data.biology_at_size.columns.{column}."
            )
            continue
        for whose, rows in _by_sex(table, sexes):
            gaps = rows[rows[column].isna()]
            yield from rows_problem(gaps, column, lambda _: "the value is missing", "Fill it in.")
            total = rows[column].sum()
            if column == "recruit_share" and len(rows) and abs(total - 1) > SUM_TOLERANCE:
                yield (
                    f"{files}, column '{column}': the shares{whose} sum to {total:.6g}. "
                    "Scale them to sum to one."
                )


def growth_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    yield from _sex_problems(table, needs.sexes)
    misfits = [
        problem
        for column in ("from_mm", "to_mm")
        for problem in _size_problems(table, column, needs.sizes, "growth_transition")
    ]
    yield from misfits
    yield from rows_problem(
        table[(table["to_mm"] < table["from_mm"]) & (table["probability"] > 0)],
        "to_mm",
        lambda row: f"crabs shrink from {row['from_mm']:g} to {row['to_mm']:g} mm",
        "Shrinkage is not supported. Add its probability to that of staying the same size, or "
        "check that from_mm and to_mm are not swapped.",
    )
    for whose, rows in _by_sex(table, [] if misfits else needs.tabled_growth):
        if absent := _absent_classes(rows["from_mm"], needs.sizes):
            yield (
                f"{files}: there is no growth{whose} from {absent}. Add rows for every size "
                "class. One that does not grow moves to itself with probability 1."
            )
        totals = rows.assign(total=rows.groupby("from_mm")["probability"].transform("sum"))
        yield from rows_problem(
            totals[(totals["total"] - 1).abs() > SUM_TOLERANCE].drop_duplicates("from_mm"),
            "probability",
            lambda row: f"the probabilities from {row['from_mm']:g} mm sum to {row['total']:.6g}",
            f"Those from each class must sum to one, within {SUM_TOLERANCE:g}.",
        )


def sex_and_size_problems(table: pd.DataFrame, needs: Needs, key: str) -> Iterator[str]:
    """Sexes and sizes that the model lacks, in whichever of those columns a table has."""
    if "sex" in table:
        unsexed = ["unknown"] if key == "size_compositions" else []
        yield from _sex_problems(table, [*needs.sexes, *unsexed])
    for column in table.columns.intersection(["size_mm", "from_mm", "to_mm"]):
        yield from _size_problems(table.dropna(subset=column), column, needs.sizes, key)


def class_position(size_mm: pd.Series, sizes: Sizes) -> pd.Series:
    """Sizes in class widths from the first midpoint, so that each midpoint is a whole number."""
    return (size_mm - sizes.first_midpoint_mm) / sizes.width_mm


def _cv_problems(rows: pd.DataFrame, name: str) -> Iterator[str]:
    yield from rows_problem(
        rows[rows["cv"].isna()],
        "cv",
        lambda _: f"index '{name}' has no cv",
        f"Give one for every value, or set indices.{name}.weighting to residuals.",
    )
    yield from rows_problem(
        rows[rows["cv"] > LARGEST_CV],
        "cv",
        lambda row: f"{row['cv']:g} looks like a percentage",
        "Write a CV of 20% as 0.2.",
    )


def _sex_problems(table: pd.DataFrame, allowed: list[str]) -> list[str]:
    return rows_problem(
        table[table["sex"].notna() & ~table["sex"].isin(allowed)],
        "sex",
        lambda row: f"sex '{row['sex']}' is not modelled",
        "Remove these rows, or see that biology.sexes lists each sex that they have.",
    )


def _size_problems(table: pd.DataFrame, column: str, sizes: Sizes, key: str) -> Iterator[str]:
    size_mm = table[column]
    first, last = sizes.midpoints_mm[0], sizes.midpoints_mm[-1]
    classes = f"The model's midpoints run from {first:g} to {last:g} mm, {sizes.width_mm:g} apart."
    if hint := _unit_hint(size_mm, sizes):
        first = table.iloc[0]
        yield (
            f"{first['file']}, line {first['line']}, column '{column}': the sizes come to "
            f"{size_mm.min():g} to {size_mm.max():g} mm, which looks like the wrong unit. "
            f"{classes} If the file is in {hint}, set data.{key}.size_unit to {hint}."
        )
        return
    outside = ~size_mm.between(sizes.edges_mm[0], sizes.edges_mm[-1])
    yield from rows_problem(
        table[outside],
        column,
        lambda row: f"{row[column]:g} mm is outside the model's size classes",
        f"{classes} Pool such sizes into the end class, or extend `sizes`.",
    )
    position = class_position(size_mm, sizes)
    yield from rows_problem(
        table[~outside & ((position - position.round()).abs() > CLASS_TOLERANCE)],
        column,
        lambda row: f"{row[column]:g} mm is not a class midpoint",
        f"{classes} Give midpoints rather than edges, or change `sizes`.",
    )


def _unit_hint(size_mm: pd.Series, sizes: Sizes) -> str | None:
    """The unit that would put every size within the classes, if they seem ten times off."""
    low, high = sizes.edges_mm[0], sizes.edges_mm[-1]
    if size_mm.empty:
        return None
    if size_mm.max() * 10 <= high and size_mm.max() * 10 >= max(low, high / 3):
        return "cm"
    if size_mm.median() > high and (size_mm / 10).between(low, high).all():
        return "mm"
    return None


def _by_sex(table: pd.DataFrame, sexes: list[str]) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each sex's rows, with words that say whose they are. Rows with no sex serve them all."""
    if sexes and table["sex"].isna().all():
        yield "", table
        return
    for sex in sexes:
        yield f" for {sex}s", table[table["sex"] == sex]


def _absent_classes(size_mm: pd.Series, sizes: Sizes) -> str:
    absent = np.setdiff1d(np.arange(sizes.classes), class_position(size_mm, sizes).round())
    return f"{listed([f'{sizes.midpoints_mm[n]:g}' for n in absent])} mm" if len(absent) else ""
