"""Warnings of any step of cleaning that treats some years unlike the others."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from crabstock.config.stock import Years
from crabstock.errors import listed
from crabstock.findings import Finding, Kind
from crabstock.preparation.logbook import audit
from crabstock.preparation.periods import clearest_gap
from crabstock.tables.problems import counted

NOTABLE_EFFECT = 0.05
FEWEST_RECORDS = 10
"""In a year that is judged."""


class Doubt(NamedTuple):
    kind: Kind
    remedy: str
    change: float = 0.2
    """The change in its share of the records that is notable, whatever its measured effect."""
    most: float = 1.0
    """The share of any year that is notable, if it is at least 3 records."""
    share_of: str = "records"


DROPPED = Doubt(Kind.DROPPED_RECORDS, "See the `dropped_rows` target, and mend what you can.")
OF_RATES = {
    audit.NO_CATCH: Doubt(
        Kind.ZERO_CATCHES,
        "A rate is too high by about that share. Set catch_rates.zero_catches to model.",
        most=0.03,
    ),
    audit.FROM_NUMBER: Doubt(Kind.FILLED, "Any error in logbook.mean_weight_kg bends the trend."),
    audit.EMPTY_OR_NOT: DROPPED._replace(
        remedy="That is so if they were empty days. Fill them in."
    ),
    audit.OTHER_METHOD: Doubt(Kind.CONFOUNDED, "Add method to catch_rates.extra_fixed_terms.", 0.5),
    audit.SHARED_EFFORT: Doubt(
        Kind.FILLED, "It is taken as the whole day's. Give it for every string and grid."
    ),
    audit.REPEATED: Doubt(
        Kind.DUPLICATES, "If they were entered twice, set logbook.duplicates to drop.", 1
    ),
    audit.STRINGS: Doubt(
        Kind.REPEATED_EFFORT,
        "That is so only if they are misread. Set logbook.rows_of_a_day to separate if they are "
        "strings whose effort adds up, or to repeat_effort if each gives the day's.",
    ),
    audit.IGNORED: Doubt(
        Kind.IGNORED_EFFORT,
        "Name it in catch_rates.effort, or add its log to catch_rates.extra_fixed_terms.",
        1,
    ),
}
OF_HARVEST = {
    audit.REPEATED: OF_RATES[audit.REPEATED]._replace(most=0.01, share_of="kg"),
    audit.UNRECORDED: Doubt(
        Kind.UNRECORDED,
        "They add nothing to the harvest. Fill them in, with 0 for an empty day, or name the "
        "column of numbers under data.logbook.columns.",
        most=0.01,
    ),
}


def step_doubts(
    steps: Iterable[audit.Step], years: Years, doubts: Mapping[str, Doubt]
) -> Iterator[Finding]:
    """Of the steps that `doubts` names, and for catch rates of every rule about faulty records."""
    for step in steps:
        is_faulty = step.cause == "faulty" and doubts is OF_RATES
        doubt = doubts.get(step.name.partition(":")[0], DROPPED if is_faulty else None)
        if doubt and (words := uneven(step, years, doubt)):
            did = "keeps" if step.cause == "kept" else "drops"
            yield Finding(
                doubt.kind,
                f"Cleaning {did} {counted(len(step.labels), 'logbook record')} marked "
                f"'{step.name}', as at {step.first}. {words} {doubt.remedy}",
                step.subject * (doubt.kind in (Kind.DROPPED_RECORDS, Kind.IGNORED_EFFORT)),
            )


def uneven(step: audit.Step, years: Years, doubt: Doubt, least: float = NOTABLE_EFFECT) -> str:
    """Words for what is notable in a step's effect or its share, if anything is."""
    table = step.years[step.years["records_in"] >= FEWEST_RECORDS]
    table = table.assign(share=table["records"] / table["records_in"], weight=table["records_in"])
    noise = np.sqrt(table["share"].mean() * (1 - table["share"].mean()) / table["weight"])
    by_effect = clearest_gap(table, "effect", least, years)
    if split := by_effect or clearest_gap(table.assign(error=noise), "share", doubt.change, years):
        (one, other), (before, after) = split.means(table, "share"), split.words
        words = f"They are {one:.0%} of the records {before}, and {other:.0%} {after}."
        change = np.expm1(-np.subtract(*split.means(table, "effect")))
        return words + f" That moves the index by about {change:+.0%} {after}." * bool(by_effect)
    part = step.years[doubt.share_of] / step.years[f"{doubt.share_of}_in"]
    part = part[(part > doubt.most) & (step.years["records"] >= (3 if step.are_days else 1))]
    what = "catch" if doubt.share_of == "kg" else "records"
    when = listed([years.label(year) for year in part.index], 4)
    return f"They are over {doubt.most:.0%} of the {what} in {when}." * bool(when)
