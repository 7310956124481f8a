"""Warnings about the companions' tables that are sound in form."""

import pandas as pd

from crabstock.companions.size_samples import animals
from crabstock.config.stock import Years
from crabstock.errors import listed
from crabstock.findings import Kind, warn
from crabstock.tables.gaps import warn_of_gaps
from crabstock.tables.outliers import giants, outliers, warn_of_outliers
from crabstock.tables.problems import file_name, rows_doubt
from crabstock.tables.totals import warn_of_totals

GIANT = {"size_mm": 2.5, "age": 4.0}
SPIKE = 8.0


def warn_of_companion_table(name: str, rows: pd.DataFrame) -> None:
    if name == "catch_effort":
        _catch_and_effort(rows)
        return
    if name == "catch_curve_index":
        for column in ("value", "mean_weight_kg"):
            odd = outliers(rows, column, [], 12 * rows["year"])
            warn_of_outliers(odd, column, name, "Survival to and from its year is found from it.")
        return
    for column in rows.dropna(axis="columns", how="all").columns.intersection(list(GIANT)):
        known = rows.dropna(subset=column)
        rows_doubt(
            Kind.OUTLIER,
            name,
            known[giants(known[column] + (column == "age"), animals(known), GIANT[column])],
            column,
            lambda row, column=column: f"{row[column]:g} is far beyond the other animals",  # type: ignore[misc]
            "One such animal can move the estimates. Check the digits and the unit.",
        )
    counts = rows["count"].dropna().nlargest(3)
    if len(rows) > 10 and len(counts) > 2 and counts.iloc[0] > SPIKE * counts.iloc[1] > SPIKE:
        odd = rows.loc[counts.index[:1]].assign(times=counts.iloc[0] / counts.iloc[1], span="")
        warn_of_outliers(odd, "count", name, "It outweighs the rest of its sample.")
    if name == "size_frequencies":
        warn_of_totals(rows, "sex", "count", ["date", "size_mm"], name)


def warn_of_wholly_aged_years(rows: pd.DataFrame) -> None:
    """Models 1 and 2 would take animals that were chosen by size for a random sample."""
    unaged = animals(rows).where(rows["age"].isna(), 0).groupby(rows["year"]).sum()
    if years := unaged.index[unaged == 0].tolist():
        warn(
            Kind.SETTING,
            f"{file_name(rows['file'].iloc[0])}: every animal of {listed(years)} is aged, so they "
            "are taken as a random sample of the catch. If they were chosen by size, survival is "
            "wrong. Add the unaged animals, or use catch_curve.model 3 with catch_curve.growth.",
            "wholly_aged",
        )


def _catch_and_effort(rows: pd.DataFrame) -> None:
    step = 12 * rows["year"] + rows["month"].fillna(1) - 1
    for column in ("catch_kg", "effort"):
        odd = outliers(rows, column, [], step)
        a_year = rows.groupby("year")[column].sum().median()
        odd = odd[(odd["span"] != "") | ((odd[column] - odd["usual"]).abs() > 0.05 * a_year)]
        warn_of_outliers(odd, column, "catch_effort", "Its year's biomass is found from it.")
    if rows["month"].notna().all() and 3 <= rows["year"].max() - rows["year"].min() < 300:
        years = Years(first=rows["year"].min(), last=rows["year"].max())
        whose = file_name(rows["file"].iloc[0]), "", "catch_effort"
        warn_of_gaps(rows, rows["catch_kg"], years, whose)
