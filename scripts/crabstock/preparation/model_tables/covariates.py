"""Environmental series, as one value for each fishing year."""

from collections.abc import Iterator

import pandas as pd

from crabstock.config.base import suggestion
from crabstock.errors import InputError, listed
from crabstock.findings import Kind, warn
from crabstock.preparation.model_tables.needs import Needs
from crabstock.tables.names import match_names
from crabstock.tables.problems import quoted, rows_doubt

COLUMNS = ["covariate", "fishing_year", "value"]
FAR_OUT = 12.0
"""In interquartile ranges from the median. River flows are skewed, but a code is further still."""


def by_fishing_year(table: pd.DataFrame, needs: Needs, files: str) -> pd.DataFrame:
    """Months are averaged. A year that has no month is a fishing year."""
    named = match_names(table["covariate"], list(needs.covariates))
    year = table["year"].where(
        table["month"].isna(), needs.years.fishing_year(table["year"], table["month"].fillna(1))
    )
    table = table.assign(
        covariate=named.fillna(table["covariate"]),
        fishing_year=table["fishing_year"].fillna(year).astype(int),
    )
    _warn_of_far_values(table)
    yearly = table.groupby(COLUMNS[:2], as_index=False)["value"].agg(["mean", "size"])
    is_whole = yearly["size"] >= yearly.groupby("covariate")["size"].transform("median")
    for name, rows in yearly[~is_whole].groupby("covariate"):
        warn(
            Kind.LEFT_OUT,
            f"{files}: {quoted(name)} has fewer months than usual in "
            f"{listed([needs.years.label(y) for y in rows['fishing_year']])}. A mean of some "
            "seasons would mislead, so those years are left out.",
            "covariates",
        )
    yearly = yearly[is_whole].rename(columns={"mean": "value"})[COLUMNS]
    if problems := list(_problems(yearly, needs, files)):
        raise InputError(*problems)
    return yearly.reset_index(drop=True)


def _warn_of_far_values(table: pd.DataFrame) -> None:
    values = table.groupby("covariate")["value"]
    low, middle, high = (values.transform("quantile", share) for share in (0.25, 0.5, 0.75))
    rows_doubt(
        Kind.OUTLIER,
        "covariates",
        table[((table["value"] - middle).abs() > FAR_OUT * (high - low)) & (high > low)],
        "value",
        lambda row: f"{row['value']:g} is far from the rest of {quoted(row['covariate'])}",
        "It would decide the covariate's effect. If it means unknown, leave the cell empty.",
    )


def _problems(yearly: pd.DataFrame, needs: Needs, files: str) -> Iterator[str]:
    for name, years in needs.covariates.items():
        rows = yearly[yearly["covariate"] == name]
        if rows.empty:
            yield (
                f"{files}, column 'covariate': there is no {quoted(name)}, which `varying` names. "
                f"{suggestion(name, yearly['covariate'].unique())}"
            )
        elif absent := sorted(set(years) - set(rows["fishing_year"])):
            yield (
                f"{files}: {quoted(name)} has no value for "
                f"{listed([needs.years.label(year) for year in absent])}. Add them, or give its "
                "entry under `varying` a first or last year."
            )
        elif rows["value"].nunique() == 1:
            yield f"{files}: {quoted(name)} never changes, so it can have no effect. Correct it."
