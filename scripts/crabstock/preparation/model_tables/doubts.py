"""Warnings about model-ready tables that are sound in form."""

import numpy as np
import pandas as pd

from crabstock.config.weights import weight_doubt
from crabstock.findings import Kind, warn
from crabstock.preparation.model_tables.checks import class_position
from crabstock.preparation.model_tables.needs import Needs
from crabstock.tables.gaps import warn_of_gaps
from crabstock.tables.outliers import outliers, warn_of_outliers
from crabstock.tables.problems import file_name, rows_doubt
from crabstock.tables.totals import warn_of_totals

NOTABLE_SHARE = 0.03
"""Of a usual year's harvest in the whole fishery."""
FEWEST_FILLED = 3
SPIKE = 8.0


def warn_of_model_table(name: str, table: pd.DataFrame, needs: Needs, is_derived: bool) -> None:
    """The raw files behind a derived table have checks of their own."""
    if name == "size_compositions":
        _coarse_sizes(table, needs, is_derived)
        _proportions(table)
        _sexes_not_caught(table, needs)
    if is_derived or table.empty:
        return
    if name == "harvest":
        _harvest(table, needs)
    elif name == "indices":
        odd = outliers(table, "value", ["index"], needs.years.step(table["year"], table["month"]))
        warn_of_outliers(odd, "value", name, "The fit bends the stock's trend toward it.")
    elif name == "size_compositions":
        warn_of_counts(table, ["sample", "year", "month"], "size_mm", name)
    elif name == "biology_at_size":
        _biology(table, needs)
    elif name == "recruitment_covariate":
        odd = outliers(table, "value", [], 12 * table["fishing_year"])
        warn_of_outliers(odd, "value", name, "It would decide the covariate's effect on recruits.")


def warn_of_counts(table: pd.DataFrame, sample: list[str], size: str, subject: str) -> None:
    """One class that holds most of a sample, and makes it far larger than the others."""
    warn_of_totals(table, "sex", "count", [*sample, size], subject)
    rows = table[table["count"] > 0].sort_values("count", ascending=False, kind="stable")
    groups = rows.groupby([*sample, "sex"])["count"]
    second = groups.shift(-1).where((groups.cumcount() == 0) & (groups.transform("size") > 4))
    usual = groups.transform("sum").groupby(rows[sample[0]]).transform("median")
    odd = rows.assign(times=rows["count"] / second, span="")
    odd = odd[(odd["times"] > SPIKE) & (odd["count"] > usual)].sort_index()
    warn_of_outliers(odd, "count", subject, "It then makes up most of its sample.")


def _harvest(table: pd.DataFrame, needs: Needs) -> None:
    years, month = needs.years, ["year", "month"]
    table = table.assign(
        sector=table["sector"].fillna(""), year_of=years.fishing_year(table["year"], table["month"])
    )
    file, usual_kg = (
        file_name(table["file"].iloc[0]),
        table.groupby("year_of")["harvest_kg"].sum().median(),
    )
    for column in ("harvest_kg", "harvest_number"):
        warn_of_totals(table, "sector", column, [*month, "fleet"], "harvest")
        warn_of_totals(table, "fleet", column, month, "harvest")
        odd = outliers(
            table, column, ["fleet", "sector"], years.step(table["year"], table["month"])
        )
        if column == "harvest_kg":
            rows = np.where(odd["span"] == "", 1, 12)
            odd = odd[(odd[column] - odd["usual"]).abs() * rows > NOTABLE_SHARE * usual_kg]
        warn_of_outliers(odd, column, "harvest", "Biomass and advice scale with the harvest.")
    for (fleet, sector), rows in table.groupby(["fleet", "sector"]):
        if fleet not in needs.surveyed_fleets:
            by_number = rows["harvest_number"].fillna(0)
            own_kg = rows.groupby("year_of")["harvest_kg"].sum().median()
            words = f" of the fleet {fleet}" + (f", sector {sector}," if sector else "")
            share = min(own_kg / usual_kg, 1) if own_kg and usual_kg else 1
            amount = rows["harvest_kg"].fillna(0) + by_number
            warn_of_gaps(rows, amount, years, (file, words, str(fleet)), share)


def _proportions(table: pd.DataFrame) -> None:
    """Shares of one, or percentages, for each sex or for both together."""
    rows = table[table["sample_size"].isna() & (table["count"] > 0)]
    for sample, own in rows.groupby("sample"):
        totals = [own.groupby(["year", "month", *sex])["count"].sum() for sex in ([], ["sex"])]
        is_whole = any(
            (abs(t / whole - 1) < 0.03).mean() > 0.5 for t in totals for whole in (1, 100)
        )
        if (is_whole or totals[1].median() < 0.97) and (own["count"] % 1 > 0).any():
            warn(
                Kind.UNIT,
                f"The counts of the sample {sample} look like proportions, and it has no "
                "sample_size. Their sum is taken as the crabs measured, which sets the sample's "
                "weight in the fit. Give the crabs counted, or add a column sample_size.",
                f"proportions_{sample}",
            )


def _sexes_not_caught(table: pd.DataFrame, needs: Needs) -> None:
    for (sample, sex), rows in table[table["count"] > 0].groupby(["sample", "sex"]):
        if sex not in (*needs.sampled_sexes[str(sample)], "unknown"):
            warn(
                Kind.SETTING,
                f"{file_name(rows['file'].iloc[0])}, line {rows['line'].iloc[0]}: the sample "
                f"{sample} has {sex}s, and its gear has no selectivity for them, or keeps none. "
                "The model cannot fit them. Add that sex to the gear, or remove its rows.",
                f"{sample}_{sex}",
            )


def _coarse_sizes(table: pd.DataFrame, needs: Needs, is_derived: bool) -> None:
    filled = table[(table["count"] > 0) & ~table["sample"].isin(needs.binned_samples)]
    for sample, rows in filled.groupby("sample"):
        classes = np.unique(class_position(rows["size_mm"], needs.sizes).round().astype(int))
        steps = np.diff(classes)
        # Bins that are no multiple of the classes leave a class empty here and there.
        holes = np.setdiff1d(np.arange(classes[0], classes[-1]), classes)
        inner = rows["size_mm"].repeat(np.minimum(rows["count"], 50).round().astype(int))
        middle = class_position(inner.quantile([0.1, 0.9]), needs.sizes).to_numpy()
        has_holes = (
            len(inner) > 50 * len(classes) and ((holes > middle[0]) & (holes < middle[1])).any()
        )
        if len(classes) >= FEWEST_FILLED and (
            has_holes or (steps.min() > 1 and len(rows) > 2 * len(classes))
        ):
            where = "" if is_derived else f"{file_name(rows['file'].iloc[0])}: "
            warn(
                Kind.COARSE_SIZES,
                f"{where}the sample {sample} fills only {len(classes)} of the "
                f"{classes[-1] - classes[0] + 1} size classes that it spans, so its bins look "
                "coarser than the model's. The classes between count as truly empty, which "
                f"distorts selectivity. Give the bins' edges in samples.{sample}.bins_mm.",
                str(sample),
            )


def _biology(table: pd.DataFrame, needs: Needs) -> None:
    series = [name for name in ("sex", "from_year") if name in table]
    for _, rows in table.sort_values("size_mm").groupby(series, dropna=False):
        if "weight_kg" in needs.tabled and len(weighed := rows[rows["weight_kg"] > 0]):
            words = [weight_doubt(1000 * r.weight_kg, r.size_mm) for r in weighed.itertuples()]
            rows_doubt(
                Kind.BIOLOGY,
                "weight",
                weighed.assign(words=words).query("words != '' and size_mm > size_mm.max() / 4"),
                "weight_kg",
                lambda row: str(row["words"]),
                "Biomass rests on it. Check data.biology_at_size.weight_unit.",
            )
            density = weighed["weight_kg"] / weighed["size_mm"] ** 3
            odd = outliers(
                weighed.assign(density=density), "density", [], 12 * weighed["size_mm"].rank()
            )
            warn_of_outliers(odd, "weight_kg", "biology_at_size", "Biomass rests on it.")
        if "mature" in needs.tabled and rows["mature"].iloc[-1] < rows["mature"].iloc[0]:
            rows_doubt(
                Kind.BIOLOGY,
                "maturity",
                rows.tail(1),
                "mature",
                lambda _: "fewer of the largest crabs are mature than of the smallest",
                "The spawning biomass rests on it. Give the share that is mature.",
            )
