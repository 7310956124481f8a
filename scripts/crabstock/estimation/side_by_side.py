"""The best fit beside another program's fit of the same model."""

from collections.abc import Iterator, Mapping

import pandas as pd

from crabstock.config.scales import SCALES
from crabstock.findings import Finding, Kind
from crabstock.preparation.model_tables.fit_measures import index_misfit, size_misfit

MOST_DIFFERENCE = 0.10
BIOMASS, LIMIT = "spawning_biomass_t", "overfishing_limit_t"
RESULTS = {
    BIOMASS: "Last spawning biomass (t)",
    "recruits": "Mean recruits",
    "f_per_year": "Mean F a year, all fleets",
    "biomass_proxy_t": "Biomass proxy (t)",
    "projected_biomass_over_proxy": "Next year's biomass over the proxy",
    "f_proxy_per_year": "F proxy",
    "f_limit_per_year": "F at the limit",
    LIMIT: "Overfishing limit (t)",
}
"""The headline rows, with their labels."""
KEY = ["kind", "name"]


def side_by_side(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """What both have, by assessment, kind and name. Rows of the kind `yearly` have a year."""
    given, theirs = tables["comparison_values"], tables["comparison"]
    theirs = theirs[theirs["assessment"].isin(given["assessment"])]
    theirs = theirs.assign(**{BIOMASS: theirs.pop("spawning_biomass_kg") / 1000})
    ours = tables["trajectory"].assign(f_per_year=lambda rows: 12 * rows["fishing_mortality"])
    yearly = pd.merge(
        theirs.melt(["assessment", "fishing_year"], var_name="name", value_name="theirs"),
        ours.melt("fishing_year", var_name="name", value_name="ours"),
    ).dropna()
    groups = yearly.sort_values("fishing_year").groupby(["assessment", "name"], as_index=False)
    over_years = pd.concat(
        [
            groups.last().query("name == @BIOMASS"),
            groups[["ours", "theirs"]].mean().query("name != @BIOMASS"),
        ]
    )
    # Advice for another year is no measure of this year's.
    is_current = theirs.groupby("assessment")["fishing_year"].max() == ours["fishing_year"].max()
    given = given[(given["kind"] != "result") | given["assessment"].map(is_current).ne(False)]
    own = pd.DataFrame(_our_values(tables), columns=[*KEY, "ours"])
    single = given.rename(columns={"value": "theirs"}).merge(own, on=KEY)
    table = pd.concat([over_years.assign(kind="result"), single, yearly.assign(kind="yearly")])
    table = table.reindex(columns=["assessment", *KEY, "fishing_year", "ours", "theirs"])
    table = table.astype({"fishing_year": "Int64", "ours": float, "theirs": float})
    return table.assign(difference=table["ours"] / table["theirs"].where(table["theirs"] != 0) - 1)


def _our_values(tables: Mapping[str, pd.DataFrame]) -> Iterator[tuple[str, str, float]]:
    for row in tables["reference_points"].query("quantity != @BIOMASS").itertuples():
        yield "result", row.quantity, row.estimate
    for row in tables["parameters"].itertuples():
        yield "parameter", row.parameter, row.estimate
        if scale := SCALES.get(row.parameter):
            yield "parameter", scale.name, scale.natural(row.estimate)
    for name, rows in tables["index_fit"].groupby("index"):
        yield "index_fit", name, index_misfit(rows["observed"], rows["predicted"])
    for name, rows in tables["size_fit"].groupby("sample"):
        yield "size_fit", name, size_misfit(rows)


def headline_rows(table: pd.DataFrame) -> pd.DataFrame:
    """In the order of RESULTS, each with its `label`."""
    labels = pd.DataFrame({"kind": "result", "name": RESULTS.keys(), "label": RESULTS.values()})
    return labels.merge(table).sort_values("assessment", kind="stable")


def differences(table: pd.DataFrame, last_year: int) -> Iterator[Finding]:
    """An assessment that ends earlier than this one is shown, and not judged."""
    for row in headline_rows(table).query("name in (@BIOMASS, @LIMIT)").itertuples():
        is_current = pd.isna(row.fishing_year) or row.fishing_year == last_year
        if is_current and abs(row.ours - row.theirs) > MOST_DIFFERENCE * row.theirs:
            what = (
                "spawning biomass of the last year" if row.name == BIOMASS else "overfishing limit"
            )
            size = f"{abs(row.difference):.0%} " if row.theirs else ""
            yield Finding(
                Kind.OTHER_ASSESSMENT,
                f"The {what} is {row.ours:,.0f} t, which is {size}"
                f"{'above' if row.ours > row.theirs else 'below'} the {row.theirs:,.0f} t that "
                f"{row.assessment} gave for the same model. Look for the cause among the notes and "
                "the parameters that the two share. If you meant to change the model, remove "
                "data.comparison_values.",
                row.name,
            )


def in_words(table: pd.DataFrame) -> Iterator[str]:
    for assessment, own in table.groupby("assessment"):
        yield f"{'Side by side':38}{'crabstock':>15}{assessment!s:>15}{'difference':>15}"
        for row in headline_rows(own).itertuples():
            numbers = (f"{x:,.0f}" if abs(x) >= 100 else f"{x:.3g}" for x in (row.ours, row.theirs))
            change = "" if pd.isna(row.difference) else f"{row.difference:+.1%}"
            yield f"  {row.label:36}" + "".join(f"{cell:>15}" for cell in (*numbers, change))
        gaps = own.query("kind == 'yearly' and name == @BIOMASS")["difference"].abs().dropna()
        if len(gaps):
            yield f"  Over {len(gaps)} years, biomass differs by a median of {gaps.median():.1%}."
