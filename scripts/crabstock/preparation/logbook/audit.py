"""The count of what each cleaning rule takes in and drops."""

from typing import Literal

import pandas as pd

from crabstock.config.logbook import Logbook
from crabstock.findings import Finding, Kind
from crabstock.preparation.logbook.boats import all_boats_behind

Cause = Literal["faulty", "unwanted", "expected"]


class Audit:
    """Drops records, which have a `kg` and a `boat`, and keeps the account.

    Each step's `records_in` and `kg_in` are those of the step before, less what that one dropped.
    """

    def __init__(self, settings: Logbook) -> None:
        self._limits = {
            "faulty": settings.warn_faulty_share,
            "unwanted": settings.warn_unwanted_share,
            "expected": 1.0,
        }
        self._steps: list[tuple[str, int, int, float, float, int, float]] = []
        self.dropped: dict[str, pd.Index] = {}
        """The index labels that each rule dropped."""
        self.warnings: list[Finding] = []

    def drop(
        self, records: pd.DataFrame, unfit: pd.Series, rule: str, kind: Cause = "faulty"
    ) -> pd.DataFrame:
        """The records that are not `unfit`."""
        gone = records.loc[unfit, ["kg", "boat"]]
        self.note(rule, records, len(gone), gone["kg"].sum(), all_boats_behind(gone))
        self.dropped[rule] = gone.index
        # Days spent on the second species, often on other grounds, are no loss to catch rates.
        if "target_kg" in records:
            amounts, what = records["target_kg"], "the assessed species' catch"
        else:
            amounts, what = pd.Series(1, records.index), "the rows"
        lost, total = amounts[unfit].sum(), amounts.sum()
        if lost > self._limits[kind] * total:
            text, in_full = (
                f"The rule '{rule}' dropped {len(gone):,} of {len(records):,} records"
                f"{' from catch rates' * ('target_kg' in records)}{share}. Check the "
                f"logbook and its settings, or raise logbook.warn_{kind}_share."
                for share in ("", f", which is {lost / total:.0%} of {what}")
            )
            subject = "_".join(rule.split()[:3])
            self.warnings.append(Finding(Kind.DROPPED_RECORDS, text, subject, in_full))
        return records[~unfit] if len(gone) else records

    def note(
        self,
        rule: str,
        records: pd.DataFrame,
        dropped: int = 0,
        kg: float = 0.0,
        behind: tuple[int, float] = (0, 0.0),
    ) -> None:
        """Record a step. A merge lowers the count and drops no weight."""
        self._steps.append((rule, len(records), dropped, kg, records["kg"].sum(), *behind))

    def table(self) -> pd.DataFrame:
        columns = ["rule", "records_in", "records_dropped", "kg_dropped", "kg_in", "boats_dropped"]
        return pd.DataFrame(self._steps, columns=[*columns, "top_boat_share"])
