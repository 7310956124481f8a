"""Reading a result file as it may be published."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from crabstock.config.report import Privacy
from crabstock.config.stock import Years
from crabstock.gate.files import screen_of
from crabstock.gate.rounding import rounded
from crabstock.gate.rule import is_private
from crabstock.record.changes import changed_rows
from crabstock.tables.write import read_json, read_result

ANGLERS = "recreational"
Marked = tuple[pd.DataFrame, Any]
"""A table, and for each row whether it is hidden: true, false, or NA if no logbook is behind it."""


class Gate:
    """A job's input files. Those of a stock with a logbook include `hidden`, its hidden cells."""

    def __init__(self, files: Mapping[str, Any]) -> None:
        self._files = files
        self._hidden = read_json(files["hidden"]) if "hidden" in files else {}

    def __contains__(self, name: str) -> bool:
        return name in self._files

    def read(self, name: str) -> Any:
        """A dict for JSON, and otherwise a table. Its hidden figures are blank, and a table that
        can have any says which in a column `hidden`."""
        path = Path(self._files[name])
        if (screen := screen_of(path)) is None:
            raise PermissionError(f"{path} is not among the files that may be published from.")
        content = read_json(path) if path.suffix == ".json" else read_result(path)
        if screen.cells:
            content = getattr(self, f"_{screen.cells}")(content)
        if screen.secret:
            content, marks = content
            marks = pd.Series(marks, content.index, "boolean")
            is_hidden = marks.fillna(False).astype(bool)
            for column in content.columns.intersection(screen.secret):
                values = content[column]
                if values.dtype.kind == "b":
                    values = values.astype(float)
                content[column] = values.mask(marks.notna(), rounded(values, column)).mask(
                    is_hidden
                )
            if screen.cells not in ("total", "band", "fleet", "pots"):
                content["hidden"] = is_hidden
        return (
            content.drop(columns=list(screen.dropped), errors="ignore")
            if screen.dropped
            else content
        )

    def revisions(self, table: str, before: str, after: str) -> dict[str, Any]:
        """How many rows of a model-ready table differ between two runs, and by about how much."""
        found = changed_rows(table, *(read_result(self._files[name]) for name in (before, after)))
        return {k: float(f"{v:.3g}") if isinstance(v, float) else v for k, v in found.items()}

    @property
    def _privacy(self) -> Privacy:
        if not self._hidden:
            raise PermissionError("A logbook's figures cannot be read without its hidden cells.")
        return Privacy(**self._hidden["rule"])

    def _among(self, key: str, table: pd.DataFrame) -> np.ndarray:
        """Whether each row is one of the cells listed under a key."""
        cells = {tuple(map(str, cell.values())) for cell in self._hidden.get(key, [])}
        rows = table.itertuples(index=False)
        return np.array([tuple(map(str, row)) in cells for row in rows], bool)

    # Rows that carry their own counts of boats, and are no part of a published sum.

    def _counted(self, table: pd.DataFrame) -> Marked:
        return table, is_private(table, self._privacy)

    def _group(self, table: pd.DataFrame) -> pd.DataFrame:
        return table[~is_private(table, self._privacy)].drop(columns="boats")

    def _pots(self, table: pd.DataFrame) -> Marked:
        """Observers' counts name no boat, so their number stands in for that of the boats."""
        return table, table["counts"] < self._privacy.min_boats

    def _cutoff(self, table: pd.DataFrame) -> Marked:
        days = table.groupby("cutoff")["boat_days"].transform("sum")
        return self._counted(table.assign(days_in_all_years=days))

    def _relative(self, table: pd.DataFrame) -> Marked:
        """Over a mean that took in a hidden year, the others would give it away."""
        table, is_hidden = self._counted(table)
        logs = np.log(table["value"].mask(is_hidden)).groupby(table["step"]).transform("mean")
        return table.assign(value=table["value"] / np.exp(logs)), is_hidden

    # Catch rates.

    def _month(self, table: pd.DataFrame) -> Marked:
        names = table.get("index", table.get("series", ""))
        cells = table.assign(index=names)[["index", "year", "month"]]
        is_logged = cells["index"].isin(self._hidden.get("indices", []))
        if "boats" in table:
            is_logged = self._counted(table)[1].notna()
        is_logged &= table.get("kind", "index") == "index"
        return table, pd.Series(self._among("months", cells), table.index, "boolean").where(
            is_logged
        )

    def _region(self, table: pd.DataFrame) -> Marked:
        is_cover = self._among("regions", table[["region", "fishing_year"]])
        return table, self._counted(table)[1] | is_cover

    def _power(self, table: pd.DataFrame) -> Marked:
        """A ratio to a hidden year would give that year away, so the first year shown replaces it.
        The intervals were for the other ratio."""
        table, is_hidden = self._region(table)
        ratios = ["relative_power", "from_boats", "from_gear"]
        for _, own in table[~is_hidden].groupby("region"):
            if not (own["fishing_year"] == own["reference_year"]).any():
                table.loc[own.index, ratios] = own[ratios] / own[ratios].iloc[0]
                table.loc[own.index, ["lower", "upper"]] = np.nan
                table.loc[own.index, "reference_year"] = own["fishing_year"].iloc[0]
        return table, is_hidden

    def _step(self, table: pd.DataFrame) -> Marked:
        """As shares, since a year's count of records would turn its mean catch into a total."""
        share = (table["records"] / table["records_in"]).astype(float).round(3)
        shown = table[["step", "is_dropped", "fishing_year", "effect"]].assign(share=share)
        return shown, table["fishing_year"].isin(self._hidden.get("rates", []))

    # Harvests.

    def _harvest(self, table: pd.DataFrame) -> pd.DataFrame:
        """With the `status` of each row. A logbook's harvest is known only by year, so each cell's
        or pool's weight is spread evenly over its rows, and `season` has the months' shares."""
        if "harvest" not in self._hidden:
            return table.assign(status="shown")
        year = Years(**self._hidden["years"]).fishing_year(table["year"], table["month"])
        rows = table[["fleet", "sector"]].astype(str).assign(fishing_year=year)
        cells = pd.DataFrame(self._hidden["harvest"], columns=[*rows, "status"])
        status = rows.merge(cells.astype(rows.dtypes), how="left")["status"].fillna("shown")
        status[(rows["sector"] == ANGLERS) & year.isin(self._hidden.get(ANGLERS, []))] = "withheld"
        kg = table["harvest_kg"]
        is_landed = kg > 0
        names = [rows[name].where(status == "shown", "") for name in ("fleet", "sector")]
        together = kg.groupby([year, status, is_landed, *names])
        spread = rounded(together.transform("sum"), "harvest_kg") / together.transform("size")
        season = rounded(kg.groupby(table["month"]).transform("sum") / kg.sum(), "", 3)
        return table.assign(
            harvest_kg=spread.mask(is_landed & (status == "withheld")),
            status=status.where(is_landed, "shown"),
            season=season if self._hidden["shows_season"] else np.nan,
        )

    def _total(self, table: pd.DataFrame) -> Marked:
        if "harvest" not in self._hidden:
            return table, pd.NA
        withheld = [c["fishing_year"] for c in self._hidden["harvest"] if c["status"] == "withheld"]
        return table, table["fishing_year"].isin([*withheld, *self._hidden.get(ANGLERS, [])])

    def _band(self, table: pd.DataFrame) -> Marked:
        marks = pd.Series(self._total(table)[1], table.index, "boolean")
        return table, marks.where(table["quantity"].isin(["harvest_t", "removed_t"]))

    def _fleet(self, table: pd.DataFrame) -> Marked:
        cells = {(c["fishing_year"], c["fleet"]) for c in self._hidden.get("harvest", [])}
        rows = zip(table["fishing_year"], table["fleet"].astype(str), strict=True)
        return table, self._total(table)[1] | pd.array([row in cells for row in rows], "boolean")

    def _anglers(self, table: pd.DataFrame) -> Marked:
        return table, table["fishing_year"].isin(self._hidden.get(ANGLERS, []))

    def _rule(self, table: pd.DataFrame) -> Marked:
        """With no running weight, from which a hidden one could be worked out."""
        is_hidden = is_private(table.assign(boats=table["boats_dropped"]), self._privacy)
        # This rule drops whole sectors. Their total less the years shown is that of the hidden.
        is_hidden |= (table["rule"] == "not a pot method") & bool(self._hidden.get("harvest"))
        shown = table[["rule", "records_in", "records_dropped", "kg_dropped"]]
        return shown, is_hidden & (table["kg_dropped"] > 0)

    def _tallies(self, notes: dict[str, Any]) -> dict[str, Any]:
        """A tally can be of whole cells too, so it has a weight only if no harvest is hidden."""

        def shown(tally: dict[str, Any]) -> dict[str, Any]:
            is_hidden = is_private(tally, self._privacy) or self._hidden.get("harvest")
            return {"rows": tally["rows"], "t": None if is_hidden else round(tally["kg"] / 1000, 2)}

        return {
            k: shown(v) if isinstance(v, dict) else v for k, v in notes.items() if k != "warnings"
        }

    def _earnings(self, table: pd.DataFrame) -> Marked:
        """The fleets add up to the totals, so one that must be hidden hides them all."""
        days = table.groupby("price_case")["recent_boat_days"].transform("sum")
        if not self._hidden:
            return table.assign(all_boat_days=days), pd.NA
        is_hidden = self._hidden["recent_earnings"] or is_private(table, self._privacy).any()
        return table.assign(all_boat_days=rounded(days, "", 2 if is_hidden else 3)), bool(is_hidden)

    def _profit(self, table: pd.DataFrame) -> pd.DataFrame:
        """Recent effort is recent harvest over the catch rate."""
        if self._hidden.get("recent_earnings"):
            is_recent = table["quantity"] == "recent_over_mey_effort"
            for name in ("estimate", "median", "lower", "upper"):
                table[name] = table[name].mask(is_recent, rounded(table[name], "", 2))
        return table
