"""From logbook rows to the records behind catch rates, accounting for every row on the way."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from crabstock.config.logbook import CatchRates, Logbook, term_variables
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.preparation.logbook.audit import Audit, by_year
from crabstock.preparation.logbook.days import (
    SIGNS,
    day_faults,
    merge_days,
    with_fishers_from_boats,
    without_own_effort,
)
from crabstock.preparation.logbook.design_doubts import (
    DAY,
    confounded,
    far_values,
    refuse_wide_terms,
)
from crabstock.preparation.logbook.effects import Yardstick, mark_readings
from crabstock.preparation.logbook.habit_doubts import late_zeros, other_names, sudden_steps
from crabstock.preparation.logbook.rows import EFFORT, assessed_rows, classify_rows, own_regions
from crabstock.preparation.logbook.settings import Terms
from crabstock.preparation.logbook.step_doubts import OF_RATES, step_doubts
from crabstock.preparation.logbook.targeting import estimated_cutoff, is_aimed, target_records


@dataclass(frozen=True)
class CleanLogbook:
    days: pd.DataFrame
    """Sound pot days, whatever they were aimed at."""
    records: pd.DataFrame
    """The days used for catch rates."""
    audit: pd.DataFrame
    by_year: pd.DataFrame
    dropped: pd.DataFrame
    """The file, line and reason of each row that is in no record."""
    notes: dict[str, Any]


def clean_logbook(
    rows: pd.DataFrame,
    regions: pd.DataFrame | None,
    years: Years,
    settings: Logbook,
    *,
    cutoff: float | Literal["estimated"] | None = None,
    other_weight: float | None = None,
    rates: Terms | CatchRates | None = None,
    has_pot_offset: bool = False,
) -> CleanLogbook:
    """Clean canonical rows. `cutoff` and `other_weight` are None with no second species, and
    `rates` says what the catch-rate model needs of a record."""
    terms = [*rates.extra_fixed_terms, *rates.extra_random_terms] if rates else []
    keeps_zeros = rates is not None and rates.zero_catches == "model"
    are_separate = settings.rows_of_a_day == "separate" or (
        settings.rows_of_a_day is None and EFFORT in rows
    )
    audit = Audit(settings)
    rows = classify_rows(rows, years, settings)
    pot_rows = _pot_rows(rows, years, settings, audit).assign(lacks_effort=False)
    if EFFORT in rows or "pots" in term_variables(terms).values():
        column = EFFORT if EFFORT in rows else "pots"
        lacks, is_by_row = without_own_effort(pot_rows, column, are_separate)
        if lacks.any() and (is_by_row or settings.rows_of_a_day == "separate"):
            pot_rows = audit.drop(pot_rows, lacks, "string or grid with no effort")
        else:
            pot_rows["lacks_effort"] = lacks

    days, day_of_row = merge_days(pot_rows, list(settings.extra_columns), are_separate)
    audit.note(
        "merged into another row of the same fisher and day", pot_rows, len(pot_rows) - len(days)
    )
    days["region"] = own_regions(days, regions)
    merged = days
    for rule, unfit in list(day_faults(days, settings, terms, keeps_zeros, regions is not None)):
        days = audit.drop(days, unfit.loc[days.index], rule)

    if cutoff == "estimated":
        cutoff = estimated_cutoff(days, other_weight or 1.0)
    records = target_records(days, cutoff or 0.0, other_weight or 1.0, settings, audit)
    audit.note("records used", records)
    if not (records["target_kg"] > 0).any():
        raise InputError(_nothing_left(audit.table()))

    if rates:
        refuse_wide_terms(records, rates)

    stick = Yardstick(merged[is_aimed(merged, cutoff or 0.0, other_weight or 1.0)], records.index)
    mark_readings(audit, records, terms, has_pot_offset, bool(settings.rows_of_a_day))
    for step in audit.steps:
        is_open = step.are_days and step.cause != "unwanted" and step.years["effect"].isna().all()
        if is_open and len(step.labels):
            stick.measure(step)
    uneven = list(step_doubts(audit.steps, years, OF_RATES))
    doubts = [
        *(found for found in audit.warnings if found.name not in {f.name for f in uneven}),
        *uneven,
        *far_values(records, pot_rows.assign(**{DAY: day_of_row}), terms, stick, years),
        *(confounded(records, rates, years) if rates else []),
        *other_names(rows[rows["fishing_year"].isin(years.all)], settings.species),
        *sudden_steps(records),
        *(late_zeros(days, years) if keeps_zeros else []),
    ]
    notes = {
        "cutoff": cutoff,
        "boats": int(records["boat"].nunique()),
        "fishers": int(records["fisher"].nunique()),
        "duplicates_kept": int(pot_rows["duplicate"].sum()),
        "warnings": doubts,
    }
    return CleanLogbook(
        days[["fishing_year", "fisher", "boat", "kg", "target_kg", "other_kg"]],
        records.drop(columns=SIGNS),
        audit.table(),
        by_year(audit.steps),
        _dropped_rows(rows, day_of_row, audit),
        notes,
    )


def _pot_rows(rows: pd.DataFrame, years: Years, settings: Logbook, audit: Audit) -> pd.DataFrame:
    rows = assessed_rows(rows, years, settings, audit)
    rows = audit.drop(rows, rows["role"] == "unrelated", "unrelated species", "unwanted")
    rows = audit.drop(rows, rows["sector"] != "pot", "not a pot method", "unwanted")
    rows, is_orphan = with_fishers_from_boats(rows), rows["fisher"].isna()
    audit.mark(rows, is_orphan & rows["fisher"].notna(), "fisher taken from the boat")
    return audit.drop(rows, rows["fisher"].isna(), "no fisher")


def _dropped_rows(rows: pd.DataFrame, day_of_row: pd.Series, audit: Audit) -> pd.DataFrame:
    rules = [step for step in audit.steps if step.cause != "kept"]
    reason = pd.Series(-1, index=rows.index)
    day_reason = np.full(day_of_row.max() + 1, -1)
    for code, rule in enumerate(rules):
        if rule.are_days:
            day_reason[rule.labels] = code
        else:
            reason.loc[rule.labels] = code
    reason.loc[day_of_row.index] = day_reason[day_of_row]
    listed = rows[["file", "line", "fisher", "boat", "date", "species", "kg"]].copy()
    listed.insert(2, "reason", pd.Categorical.from_codes(reason, [rule.name for rule in rules]))
    return listed[reason >= 0].sort_values(["file", "line"], ignore_index=True)


def _nothing_left(audit: pd.DataFrame) -> str:
    steps = audit[audit["records_dropped"] > 0]
    account = "; ".join(f"{step.rule}: {step.records_dropped:,}" for step in steps.itertuples())
    return (
        f"No logbook record is left for catch rates. Of {audit['records_in'].iloc[0]:,} rows, the "
        f"rules dropped these ({account}). Correct the logbook, or the config's `logbook` and "
        "`targeting` sections."
    )
