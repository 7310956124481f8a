"""The account of what each cleaning rule drops, and of what is filled in: in all, and by year."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from crabstock.config.logbook import Logbook
from crabstock.findings import Finding, Kind
from crabstock.preparation.logbook.boats import all_boats_behind
from crabstock.tables.problems import file_name

Cause = Literal["faulty", "unwanted", "expected", "kept"]
OUTSIDE = "outside the assessed years"
NO_CATCH = "no catch"
UNRECORDED = "neither weight nor number"
FROM_NUMBER = "weight taken from the number"
REPEATED = "repeats another row"
SHARED_EFFORT = "effort on only some of its rows"
STRINGS = "several rows of one species and grid"
OTHER_METHOD = "not by the commonest method"
EMPTY_OR_NOT = "a row with neither weight nor number"
IGNORED = "effort that the model ignores"
BY_YEAR = ["step", "is_dropped", "fishing_year", "records_in", "records", "kg_in", "kg", "effect"]


@dataclass
class Step:
    """Something that was done to some records."""

    name: str
    cause: Cause
    labels: pd.Index
    """Those of the records."""
    years: pd.DataFrame
    """By fishing year, the `records` and their `kg`, out of `records_in` and `kg_in`. Where it can
    be measured, `effect` is the change in the log of the index, with its standard `error`."""
    are_days: bool
    first: str = ""
    """The file and line of one of the records."""
    subject: str = ""


def step_of(records: pd.DataFrame, chosen: pd.Series, name: str, cause: Cause = "kept") -> Step:
    parts = {
        "records_in": 1,
        "records": chosen,
        "kg_in": records["kg"],
        "kg": records["kg"] * chosen,
    }
    years = pd.DataFrame(parts).groupby(records["fishing_year"]).sum()
    years[["effect", "error"]] = float("nan")
    step = Step(name, cause, records.index[chosen], years, "target_kg" in records)
    if "line" in records and len(step.labels):
        file, line = records.loc[step.labels[0], ["file", "line"]]
        step.first = f"{file_name(file)}, line {line}"
    return step


def by_year(steps: Iterable[Step]) -> pd.DataFrame:
    """The steps that touched any record in the years assessed."""
    tables = [
        step.years.reset_index().assign(step=step.name, is_dropped=step.cause != "kept")
        for step in steps
        if len(step.labels) and step.name != OUTSIDE
    ]
    return (
        pd.concat(tables, ignore_index=True)[BY_YEAR] if tables else pd.DataFrame(columns=BY_YEAR)
    )


class Audit:
    """Drops records, which have a `kg`, a `boat` and a `fishing_year`, and keeps the account.

    Each rule's `records_in` and `kg_in` are those of the one before, less what that one dropped.
    """

    def __init__(self, settings: Logbook) -> None:
        self._limits = {
            "faulty": settings.warn_faulty_share,
            "unwanted": settings.warn_unwanted_share,
            "expected": 1.0,
        }
        self._totals: list[tuple[str, int, int, float, float, int, float]] = []
        self.steps: list[Step] = []
        self.warnings: list[Finding] = []

    def drop(
        self, records: pd.DataFrame, unfit: pd.Series, rule: str, cause: Cause = "faulty"
    ) -> pd.DataFrame:
        """The records that are not `unfit`."""
        gone = records.loc[unfit, ["kg", "boat"]]
        self.note(rule, records, len(gone), gone["kg"].sum(), all_boats_behind(gone))
        self.steps.append(step := step_of(records, unfit, rule, cause))
        step.subject = "_".join(rule.split()[:3])
        # Days spent on the second species, often on other grounds, are no loss to catch rates.
        amounts = records["target_kg"] if step.are_days else pd.Series(1, records.index)
        what = "the assessed species' catch" if step.are_days else "the rows"
        lost, total = amounts[unfit].sum(), amounts.sum()
        if lost > self._limits[cause] * total:
            text, in_full = (
                f"The rule '{rule}' dropped {len(gone):,} of {len(records):,} records"
                f"{' from catch rates' * step.are_days}{share}. Check the "
                f"logbook and its settings, or raise logbook.warn_{cause}_share."
                for share in ("", f", which is {lost / total:.0%} of {what}")
            )
            self.warnings.append(Finding(Kind.DROPPED_RECORDS, text, step.subject, in_full))
        return records[~unfit] if len(gone) else records

    def mark(self, records: pd.DataFrame, chosen: pd.Series, name: str) -> Step:
        """Count records that are kept, though a value was filled in or could be read two ways."""
        self.steps.append(step_of(records, chosen, name))
        return self.steps[-1]

    def note(
        self,
        rule: str,
        records: pd.DataFrame,
        dropped: int = 0,
        kg: float = 0.0,
        behind: tuple[int, float] = (0, 0.0),
    ) -> None:
        """Add a row to the table. A merge lowers the count and drops no weight."""
        self._totals.append((rule, len(records), dropped, kg, records["kg"].sum(), *behind))

    def table(self) -> pd.DataFrame:
        columns = ["rule", "records_in", "records_dropped", "kg_dropped", "kg_in", "boats_dropped"]
        return pd.DataFrame(self._totals, columns=[*columns, "top_boat_share"])
