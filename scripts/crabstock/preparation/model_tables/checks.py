"""Checks of the model-ready tables against the config.

Each takes a table from `read_table`, cut to the assessed years and with names as the config spells
them, and yields a message for each problem.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.config.stock import Sizes
from crabstock.errors import listed
from crabstock.findings import Kind, warn
from crabstock.preparation.model_tables.fit_measures import COMPARED_KINDS
from crabstock.preparation.model_tables.needs import Needs
from crabstock.tables.problems import counted, quoted, rows_problem

MIN_INDEX_VALUES = 3
SUM_TOLERANCE = 1e-4
CLASS_TOLERANCE = 1e-6
"""How far from a midpoint a size may be, in class widths."""
REPLACES = (
    " data.harvest replaces the logbook's harvest in all years. To add landings from before the "
    "logbook, give them as data.other_harvest instead."
)


def harvest_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    years = needs.years
    present = set(years.fishing_year(table["year"], table["month"]))
    if absent := [years.label(year) for year in years.all if year not in present]:
        yield (
            f"{files}, column 'year': there are no harvest rows for "
            f"{counted(len(absent), 'fishing year')}: {listed(absent)}. If nothing was caught, add "
            "a row of zero for each. Otherwise add the records, or change years.first "
            f"({years.first}) and years.last ({years.last}).{REPLACES * needs.has_logbook}"
        )
    yield from rows_problem(
        table[table["harvest_kg"].isna() == table["harvest_number"].isna()],
        None,
        lambda row: f"the row has {'no' if pd.isna(row['harvest_kg']) else 'a second'} harvest",
        "Give each harvest as a weight or as a number, with 0 if nothing was caught.",
    )
    for fleet in sorted(set(needs.fleets) - set(table["fleet"])):
        warn(Kind.LEFT_OUT, f"Fleet '{fleet}' has no harvest rows, so it catches nothing.", fleet)


def index_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    span = f"from {needs.years.label(needs.years.first)} to {needs.years.label(needs.years.last)}"
    if table.empty:
        yield f"{files}: no index has a value {span}. Add values, or change `years`."
        return
    for name, index in needs.indices.items():
        rows = table[table["index"] == name]
        if rows.empty:
            warn(Kind.LEFT_OUT, f"Index '{name}' has no values {span}. It is left out.", name)
        elif len(rows) < MIN_INDEX_VALUES:
            yield (
                f"{files}: index '{name}' has {counted(len(rows), 'value')} {span} (line "
                f"{listed(rows['line'].tolist())}), and needs at least {MIN_INDEX_VALUES}. Add "
                "values, or remove the index and its rows."
            )
        if index.largest_cv:
            yield from _cv_problems(rows, name, index.largest_cv)
        if index.months:
            yield from rows_problem(
                rows[~rows["month"].isin(index.months)],
                "month",
                lambda row: f"index '{row['index']}' has no size cut-off for month {row['month']}",
                f"Add the month to indices.{name}.below_size_mm, or remove the row.",
            )


def composition_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    yield from sex_and_size_problems(table, needs, "size_compositions")
    if "sample_size" in table:
        key = ["sample", "year", "month", "sex"]
        is_joint = table["sample"].isin(needs.joint_samples) & (table["sex"] != "unknown")
        table = table.assign(sex=table["sex"].astype(str).mask(is_joint, "both"))
        sizes = table["sample_size"].fillna(-1)
        first = sizes.groupby([table[column] for column in key]).transform("first")
        yield from rows_problem(
            table[sizes != first].drop_duplicates(key),
            "sample_size",
            lambda row: f"the composition of {row['year']}-{row['month']:02d} has two sample sizes",
            "Give the same one in each of its rows, which for a joint sample are both sexes'.",
        )
    shelled = table[table["sample"].isin(needs.shell_samples)]
    old = shelled.reindex(columns=["old_shell"])["old_shell"]
    yield from rows_problem(
        shelled[~(old <= shelled["count"] * (1 + 1e-9))],
        "old_shell",
        lambda row: (
            f"the sample {row['sample']} is by_shell, and this is missing or over the count"
        ),
        "Give how many of the row's crabs had an old shell, or 0.",
    )
    for sample in sorted(set(needs.samples) - set(table["sample"])):
        warn(
            Kind.LEFT_OUT,
            f"Sample '{sample}' has no rows in the years assessed. It is left out.",
            sample,
        )


def covariate_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    years, present = needs.years, set(table["fishing_year"])
    before = range(years.first - 1, years.last + bool(years.last_survey_month))
    if absent := [years.label(year) for year in before if year not in present]:
        yield (
            f"{files}, column 'fishing_year': there is no value for {listed(absent)}. Each year's "
            "recruitment needs the value of the year before."
        )


def comparison_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    if not (needs.has_own_years or table["fishing_year"].isin(needs.years.all).any()):
        yield (
            f"{files}, column 'fishing_year': no row is from {needs.years.first} to "
            f"{needs.years.last}. Label each fishing year by the year in which it ends."
        )


def limit_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    yield from comparison_problems(table, needs, files)
    yield from rows_problem(
        table[table["acceptable_catch_kg"] > table["overfishing_limit_kg"]],
        "acceptable_catch_kg",
        lambda _: "the acceptable catch is over the overfishing limit",
        "Check the two columns, and their units.",
    )


def compared_value_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    yield from rows_problem(
        table[~table["kind"].isin(COMPARED_KINDS)],
        "kind",
        lambda row: f"{quoted(row['kind'])} is no kind of value",
        f"Give one of {listed(COMPARED_KINDS)}.",
    )


def biology_problems(table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    yield from _sex_problems(table, needs.sexes)
    if misfits := list(_size_problems(table, "size_mm", needs.sizes, "biology_at_size")):
        yield from misfits
        return
    sexes = sorted(set().union(*needs.tabled.values()))
    yield from _late_start_problems(table, sexes, needs, files)
    yield from _changing_recruits(table, needs)
    for whose, rows in _by_sex(table, sexes):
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
    yield from _late_start_problems(table, needs.tabled_growth, needs, files)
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
        rows = table.dropna(subset=column)
        is_binned = rows["sample"].isin(needs.binned_samples) if "sample" in rows else None
        if "is_measured" in rows:
            is_binned = rows["is_measured"]
        yield from _size_problems(rows, column, needs.sizes, key, is_binned)


def class_position(size_mm: pd.Series, sizes: Sizes) -> pd.Series:
    """Sizes in class widths from the first midpoint, so that each midpoint is a whole number."""
    return (size_mm - sizes.first_midpoint_mm) / sizes.width_mm


def _cv_problems(rows: pd.DataFrame, name: str, largest: float) -> Iterator[str]:
    yield from rows_problem(
        rows[rows["cv"].isna()],
        "cv",
        lambda _: f"index '{name}' has no cv",
        f"Give one for every value, or set indices.{name}.weighting to residuals.",
    )
    yield from rows_problem(
        rows[rows["cv"] > largest],
        "cv",
        lambda row: f"{row['cv']:g} looks like a percentage",
        f"Write a CV of 20% as 0.2, or raise indices.{name}.largest_cv.",
    )


def _sex_problems(table: pd.DataFrame, allowed: list[str]) -> list[str]:
    return rows_problem(
        table[table["sex"].notna() & ~table["sex"].isin(allowed)],
        "sex",
        lambda row: f"sex '{row['sex']}' is not modelled",
        "Remove these rows, or see that biology.sexes lists each sex that they have.",
    )


def _size_problems(
    table: pd.DataFrame, column: str, sizes: Sizes, key: str, is_binned: pd.Series | None = None
) -> Iterator[str]:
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
    is_off = (position - position.round()).abs() > CLASS_TOLERANCE
    yield from rows_problem(
        table[~outside & is_off & (True if is_binned is None else ~is_binned)],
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
    """Each sex's rows from each year, with words that say which they are."""
    for whose, rows in _of_each_sex(table, sexes):
        if "from_year" not in rows or rows["from_year"].isna().all():
            yield whose, rows
        else:
            yield from (
                (f"{whose} from {year:.0f}", own) for year, own in rows.groupby("from_year")
            )


def _of_each_sex(table: pd.DataFrame, sexes: list[str]) -> Iterator[tuple[str, pd.DataFrame]]:
    """Rows with no sex serve them all."""
    if sexes and table["sex"].isna().all():
        yield "", table
        return
    for sex in sexes:
        yield f" for {sex}s", table[table["sex"] == sex]


def _late_start_problems(
    table: pd.DataFrame, sexes: list[str], needs: Needs, files: str
) -> Iterator[str]:
    for whose, rows in _of_each_sex(table, sexes if "from_year" in table else []):
        if (first := rows["from_year"].min()) > needs.years.first:
            yield (
                f"{files}, column 'from_year': the rows{whose} start in {first:.0f}, after the "
                f"first fishing year. Add rows from {needs.years.first}."
            )


def _changing_recruits(table: pd.DataFrame, needs: Needs) -> Iterator[str]:
    if "from_year" in table and "recruit_share" in needs.tabled:
        same_class = table.groupby([table["sex"].fillna(""), "size_mm"])["recruit_share"]
        yield from rows_problem(
            table[(table["recruit_share"] - same_class.transform("first")).abs() > SUM_TOLERANCE],
            "recruit_share",
            lambda row: f"the share from {row['from_year']:.0f} differs from the earlier one",
            "The sizes of recruits cannot change, so repeat the same shares.",
        )


def _absent_classes(size_mm: pd.Series, sizes: Sizes) -> str:
    absent = np.setdiff1d(np.arange(sizes.classes), class_position(size_mm, sizes).round())
    return f"{listed([f'{sizes.midpoints_mm[n]:g}' for n in absent])} mm" if len(absent) else ""
