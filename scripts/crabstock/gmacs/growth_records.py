"""Tagged crabs and moult increments."""

import pandas as pd

from crabstock.gmacs.draft import Draft, rounded

FIRST_TO_FIT_INCREMENTS = 20
"""Up to 2.20.19, a slip in GMACS left increments with a CV out of its likelihood."""


def carry_growth_records(draft: Draft) -> None:
    data, weight = draft.run.data, draft.run.control.emphasis.tagging
    if data.growth_data == "none" or not (weight or data.growth_data == "gamma_increments"):
        return
    sexes = draft.config["biology"]["sexes"]
    rows = data.growth_records[
        data.growth_records["sex"].map(lambda s: sexes[s]["growth"] != "table")
    ]
    if len(rows) < len(data.growth_records):
        draft.differs("Records of growth are left out where growth is a table.")
    if len(rows):
        (_carry_increments if "increment" in rows else _carry_tags)(draft, rows, weight)


def _carry_increments(draft: Draft, rows: pd.DataFrame, weight: float) -> None:
    if not any("moult_" in name for name in draft.config.get("parameters", {})):
        return
    is_lognormal = draft.run.data.growth_data == "lognormal_increments"
    if is_lognormal and not draft.is_from(FIRST_TO_FIT_INCREMENTS, "whether moults are fitted"):
        draft.differs(
            f"GMACS {draft.run.version.name} reads the {len(rows)} moult increments, and by a slip "
            "does not fit them. Nor does this model, unless you import it as a later version."
        )
        return
    is_usable = (rows["increment"] > 0) & (rows["increment"] < rows["size"])
    is_usable &= (rows["cv"] > 0) | (not is_lognormal)
    rows = _usable(draft, rows, is_usable, "moults that add nothing, or double a crab's size")
    table = rows[["sex", "line"]].assign(
        premoult_size_mm=rows["size"], postmoult_size_mm=rows["size"] + rows["increment"]
    )
    if len(table):
        draft.tables["moults"] = (
            table.assign(log_sd=rows["cv"] / weight**0.5) if is_lognormal else table
        )


def _carry_tags(draft: Draft, rows: pd.DataFrame, weight: float) -> None:
    if draft.config["biology"].get("terminal_moult"):
        draft.differs("Tags are left out, since they cannot go with a terminal moult.")
        return
    is_usable = rows["recaptured"] >= rows["released"]
    rows = _usable(draft, rows[rows["count"] > 0], is_usable, "tagged crabs that shrank")
    if rows.empty:
        return
    fleet = rows.groupby("fleet")["count"].sum().idxmax()
    if rows["fleet"].nunique() > 1:
        draft.differs(f"All tags are taken to have been recaptured by {fleet}.")
    changing = draft.periods().values()
    if rows["matrix"].nunique() > 1 or any("sexes" in p.get("biology", {}) for p in changing):
        draft.differs(
            "A tagged crab grows as in its year of recapture, whatever matrix GMACS names."
        )
    draft.config["tags"] = {"gear": draft.names[fleet], "in_classes": True}
    draft.config["tags"] |= {"weight": rounded(weight)} if weight != 1 else {}
    year = rows["year"].clip(draft.years[0], draft.years[-1])
    draft.tables["tags"] = rows[["sex", "line"]].assign(
        release_size_mm=draft.midpoints[rows["released"] - 1],
        recapture_size_mm=draft.midpoints[rows["recaptured"] - 1],
        years_at_liberty=rows["years"],
        fishing_year=year.map(draft.calendar.fishing_year),
        count=rows["count"],
    )


def _usable(draft: Draft, rows: pd.DataFrame, is_usable: pd.Series, others: str) -> pd.DataFrame:
    is_usable = is_usable[rows.index]
    if not is_usable.all():
        line = rows.loc[~is_usable, "line"].iloc[0]
        draft.differs(f"Records of {others} are left out: {(~is_usable).sum()}, from line {line}.")
    return rows[is_usable]
