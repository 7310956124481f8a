"""Tags, moults and specimens, checked and in canonical form.

A row that cannot be used stays in its table, with the reason under `left_out`.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from crabstock.config.weights import weight_doubt
from crabstock.errors import InputError
from crabstock.findings import Kind, warn
from crabstock.population import specimens
from crabstock.population.grid import size_class
from crabstock.preparation.model_tables.needs import Needs
from crabstock.tables.problems import counted, rows_doubt, rows_problem

COLUMNS = {
    "tags": [
        *("sex", "year", "month", "fishing_year", "months_at_liberty"),
        *("release_size_mm", "recapture_size_mm", "count", "left_out"),
    ],
    "moults": ["sex", "premoult_size_mm", "postmoult_size_mm", "count", "left_out"],
    "specimens": ["sex", "size_mm", "weight_kg", "mature", "left_out"],
}
DAYS = {"days": 1.0, "months": 365.25 / 12, "years": 365.25}
LONGEST_LIBERTY_YEARS = 40
LIKE_CENTIMETRES = 0.12
"""Of the top of the size classes. No table of sizes in mm stops short of this."""
PAST_THE_CLASSES = 1.2
FAR_SD = 5.0
FEWEST_SPECIMENS = 10
LATER = "recaptured after the last year"
"""A peel is meant to lose these."""


def single_crab_table(name: str, table: pd.DataFrame, needs: Needs, files: str) -> pd.DataFrame:
    """From `read_table`. Raises InputError with its problems."""
    if table["sex"].isna().all():
        if len(needs.sexes) > 1:
            raise InputError(
                f"{files}: there is no sex column, and both sexes are modelled. Add one, or give "
                f"one sex for all rows in data.{name}.values.sex."
            )
        table = table.assign(sex=needs.sexes[0])
    if problems := list(_unit_problems(name, table, needs, files)):
        raise InputError(*problems)
    table, reasons = {"tags": _tags, "moults": _moults, "specimens": _specimens}[name](
        table, needs, files
    )
    reasons = {
        "of an unknown sex, or one that is not modelled": ~table["sex"].isin(needs.sexes)
    } | reasons
    left_out = pd.Series(np.select(list(reasons.values()), list(reasons), ""), table.index, "str")
    for reason, rows in table.groupby(left_out):
        if reason and not (reason == LATER and needs.drop_short_indices):
            text = f"{counted(len(rows), 'row')} of data.{name} ({len(rows) / len(table):.0%})"
            warn(
                Kind.LEFT_OUT,
                f"{text} cannot be used: {reason}. The first is line {rows['line'].iloc[0]}.",
                name,
            )
    if not left_out.isin(["", LATER]).any():
        raise InputError(
            f"{files}: no row can be used. The first is {left_out.iloc[0]}. Correct the "
            f"table, or remove data.{name}."
        )
    table = table.assign(left_out=left_out.mask(left_out == ""))
    if "count" in table:
        table["count"] = table["count"].fillna(1.0)
    columns = COLUMNS[name] + ["log_sd"] * ("log_sd" in table and bool(table["log_sd"].any()))
    return table[columns].sort_values(columns, ignore_index=True)


def _unit_problems(name: str, table: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    top_mm = needs.sizes.edges_mm[-1]
    for column in (column for column in COLUMNS[name] if column.endswith("_mm")):
        largest, least = table[column].max(), table[column].min()
        if largest < LIKE_CENTIMETRES * top_mm:
            yield (
                f"{files}: the largest {column} is {largest:g}, and the size classes run to "
                f"{top_mm:g} mm. If the sizes are in centimetres, set data.{name}.size_unit to cm."
            )
        elif least > 1.5 * top_mm:
            yield (
                f"{files}: the least {column} is {least:g} mm, and the size classes end at "
                f"{top_mm:g} mm. Check data.{name}.size_unit."
            )


Checked = tuple[pd.DataFrame, dict[str, pd.Series]]
"""A table, and the rows that each reason leaves out."""


def _tags(table: pd.DataFrame, needs: Needs, files: str) -> Checked:
    assert needs.tags is not None
    given = [table[f"{unit}_at_liberty"] * days for unit, days in DAYS.items()]
    between = (table["recapture_date"] - table["release_date"]).dt.days
    table = table.assign(days=between.fillna(given[0]).fillna(given[1]).fillna(given[2]))
    if problems := [*_liberty_problems(table), *_shrinking_tags(table, needs)]:
        raise InputError(*problems)
    _warn_of_tags(table, needs)
    liberty = pd.to_timedelta(table["days"], "D")
    left = table["release_date"].fillna(table["recapture_date"] - liberty).dt
    back = table["recapture_date"].fillna(table["release_date"] + liberty).dt
    months = 12 * (back.year - left.year) + back.month - left.month
    months = months.fillna((table["days"] / DAYS["months"]).round()).astype(int)
    is_dated = left.year.notna()
    if needs.tags.has_seasons and (odd := ~is_dated & (months % 12 > 0)).any():
        warn(
            Kind.FILLED,
            f"{counted(int(odd.sum()), 'tag')} with no date were at liberty for part of a "
            "year, and "
            "growth differs between months. They are taken to have left as a fishing year began. "
            "Give their release_date.",
            "tag_dates",
        )
    years, edges_mm = needs.years, needs.sizes.edges_mm
    is_later = years.step(back.year, back.month) >= years.months
    table = table.assign(
        year=left.year.astype("Int64"),
        month=left.month.astype("Int64"),
        fishing_year=table["fishing_year"].mask(is_dated).astype("Int64"),
        months_at_liberty=months,
    )
    return table, {
        LATER: is_later | (table["fishing_year"].fillna(0).astype(int) > years.last),
        "of a sex that the gear under `tags` does not return": ~table["sex"].isin(needs.tags.sexes),
        "recaptured in the month of release, or if undated within 15 days": months == 0,
        "released at a size outside the classes": ~table["release_size_mm"].between(
            edges_mm[0], edges_mm[-1]
        ),
    }


def _warn_of_tags(tags: pd.DataFrame, needs: Needs) -> None:
    rows_doubt(
        Kind.OUTLIER,
        "tags",
        tags[tags["recapture_size_mm"] > PAST_THE_CLASSES * needs.sizes.edges_mm[-1]],
        "recapture_size_mm",
        lambda row: f"{row.recapture_size_mm:g} mm is far past the size classes",
        "It counts as a crab of the last class. Check the digits.",
    )
    for unit, days in DAYS.items():
        rows_doubt(
            Kind.UNIT,
            "tags",
            tags[(tags[f"{unit}_at_liberty"] * days - tags["days"]).abs() > max(days, 31)],
            f"{unit}_at_liberty",
            lambda row: f"it disagrees with the {row.days:,.0f} days that are used",
            "Dates come first, then days, months and years. Check data.tags.date_order.",
        )


def _liberty_problems(tags: pd.DataFrame) -> Iterator[str]:
    yield from rows_problem(
        tags[tags["days"].isna()],
        None,
        lambda _: "the tag has neither both dates nor a time at liberty",
        "Give release_date and recapture_date, or days_at_liberty, months_at_liberty or "
        "years_at_liberty. Name headers of your own in data.tags.columns.",
    )
    yield from rows_problem(
        tags[tags["days"] < 0],
        None,
        lambda row: (
            f"the recapture on {row.recapture_date:%Y-%m-%d} is before the release on "
            f"{row.release_date:%Y-%m-%d}"
        ),
        "Correct the dates, or data.tags.date_order.",
    )
    yield from rows_problem(
        tags[tags["days"] > LONGEST_LIBERTY_YEARS * DAYS["years"]],
        None,
        lambda row: f"the crab was at liberty for {row.days / DAYS['years']:,.0f} years",
        "Correct the dates, or the unit in the header.",
    )


def _shrinking_tags(tags: pd.DataFrame, needs: Needs) -> list[str]:
    """A crab that did not grow can measure a little smaller, and among thousands one will."""
    assert needs.tags is not None
    before, after = tags["release_size_mm"], tags["recapture_size_mm"]
    allowed_mm = FAR_SD * np.sqrt(2) * needs.tags.measurement_sd_mm
    shrank = before - after > allowed_mm
    if not allowed_mm:
        shrank &= size_class(needs.sizes, after) < size_class(needs.sizes, before)
    return rows_problem(
        tags[shrank],
        None,
        lambda row: f"the crab shrank from {row.release_size_mm:g} to {row.recapture_size_mm:g} mm",
        "Correct the row or remove it. If sizes are that rough, raise tags.measurement_sd_mm.",
    )


def _moults(table: pd.DataFrame, needs: Needs, files: str) -> Checked:
    before, after = table["premoult_size_mm"], table["postmoult_size_mm"]

    def change(row: pd.Series) -> str:
        verb = "shrank" if row.postmoult_size_mm < row.premoult_size_mm else "went"
        return f"the crab {verb} from {row.premoult_size_mm:g} to {row.postmoult_size_mm:g} mm"

    remedy = (
        "A moult adds to a crab's size, and less than doubles it. Correct the row or remove it."
    )
    if problems := rows_problem(
        table[(after <= before) | (after >= 2 * before)], None, change, remedy
    ):
        raise InputError(*problems)
    for _, rows in table.groupby("sex"):
        size_mm = rows["premoult_size_mm"]
        increment_mm = rows["postmoult_size_mm"] - size_mm
        # A gamma increment's root has the same spread at every size.
        is_odd = _is_off_the_line(size_mm, np.sqrt(increment_mm))
        rows_doubt(
            Kind.OUTLIER,
            "moults",
            rows[is_odd],
            None,
            lambda row: f"{change(row)}, which is far from the others' line",
            "It pulls the fit of growth toward it, so check the digits and the unit.",
        )
    return table, {"of a sex that does not grow by moults": ~table["sex"].isin(needs.moulting)}


def _is_off_the_line(x: pd.Series, y: pd.Series) -> pd.Series:
    """Medians give the line and the spread, so that the rows in doubt move neither."""
    low, high = x <= x.quantile(1 / 3), x >= x.quantile(2 / 3)
    run = x[high].median() - x[low].median()
    gaps = y - x * ((y[high].median() - y[low].median()) / run if run else 0)
    gaps = (gaps - gaps.median()).abs()
    return (gaps > max(FAR_SD * 1.4826 * gaps.median(), 0.2)) & (len(x) >= FEWEST_SPECIMENS)


def _specimens(table: pd.DataFrame, needs: Needs, files: str) -> Checked:
    problems, is_used = [], pd.Series(False, table.index)
    for curve, sexes in needs.fitted.items():
        for sex in sexes:
            rows, column = specimens.usable(table, sex, curve), specimens.COLUMN[curve]
            is_used[rows.index] = True
            if len(rows) < FEWEST_SPECIMENS or rows["size_mm"].nunique() < 3:
                fault = (
                    f"only {len(rows)} have `{column}`, and it needs {FEWEST_SPECIMENS} of "
                    f"varied sizes. Give your header for it in data.specimens.columns.{column}"
                )
            else:
                fault = _weight_fault(rows) if curve == "weight" else _maturity_fault(rows)
            if fault:
                problems.append(
                    f"{files}: the {curve} of {sex}s cannot be fitted: {fault}. Correct the table, "
                    f"or give a curve in biology.sexes.{sex}.{curve}."
                )
    if problems:
        raise InputError(*problems)
    return table, {"with no value that a `fitted` curve of its sex needs": ~is_used}


def _weight_fault(rows: pd.DataFrame) -> str:
    line, size_mm = specimens.weight_line(rows), rows["size_mm"].median()
    if not 1 < line.slope <= 5:
        return f"it would go as size to the power {line.slope:.2g}"
    if words := weight_doubt(np.exp(line.intercept) * size_mm**line.slope, size_mm):
        return f"{words}, so check data.specimens.weight_unit"
    rows_doubt(
        Kind.OUTLIER,
        "specimens",
        rows[_is_off_the_line(np.log(rows["size_mm"]), np.log(rows["weight_kg"]))],
        None,
        lambda row: f"{1000 * row.weight_kg:g} g is far from the curve at {row.size_mm:g} mm",
        "It counts in the fit, so correct or remove it if it is wrong.",
    )
    return ""


def _maturity_fault(rows: pd.DataFrame) -> str:
    immature, mature = (rows["size_mm"][rows["mature"] == answer] for answer in (0, 1))
    if not (immature.max() > mature.min() and immature.min() < mature.max()):
        return "it needs both mature and immature crabs, at sizes that overlap"
    return "" if specimens.maturity_line(rows).slope > 0 else "the larger are less often mature"
