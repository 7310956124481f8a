"""Whether the catch-rate model can rest on its records: no value far from the rest, and nothing
that changes only with the years."""

from collections.abc import Iterator
from typing import Any, cast

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from crabstock.config.logbook import CatchRates, term_variables
from crabstock.config.stock import Years
from crabstock.errors import InputError, listed
from crabstock.findings import Finding, Kind
from crabstock.preparation.logbook.audit import step_of
from crabstock.preparation.logbook.effects import Yardstick
from crabstock.preparation.logbook.rows import EFFORT
from crabstock.preparation.logbook.settings import Terms
from crabstock.preparation.logbook.step_doubts import Doubt, uneven
from crabstock.preparation.periods import Split, splits
from crabstock.tables.problems import file_name

DAY = "its day"
MOST_LEVELS = 10_000
"""Of all terms but the widest random one. The solver holds their square."""
MOST_LEAK = 0.1


def refuse_wide_terms(records: pd.DataFrame, rates: Terms | CatchRates) -> None:
    frame = records.assign(year=records["fishing_year"], month=records["date"].dt.month)

    def levels(term: str) -> int:
        names = [n for n in term.split(":") if n in frame and frame[n].dtype.kind != "f"]
        return frame.groupby(names).ngroups if names else 1

    random = {term: levels(term) for term in ("boat", *rates.extra_random_terms)}
    held = {term: levels(term) for term in rates.extra_fixed_terms}
    unique = [t for t, n in (held | random).items() if n > 0.9 * len(frame) and t != "boat"]
    held |= dict(sorted(random.items(), key=lambda item: item[1])[:-1])
    if unique or sum(held.values()) > MOST_LEVELS:
        term = unique[0] if unique else max(held, key=held.__getitem__)
        raise InputError(
            f"Config: the catch-rate term {term} has {(held | random)[term]:,} levels in "
            f"{len(frame):,} records. A term needs several records a level, and all but the widest "
            f"random one may have {MOST_LEVELS:,} levels together. Remove a term from catch_rates, "
            "or group its levels."
        )


def far_values(
    records: pd.DataFrame, rows: pd.DataFrame, terms: list[str], stick: Yardstick, years: Years
) -> Iterator[Finding]:
    """By line. `rows` are those behind the records, with the `DAY` of each."""
    found, flagged = [], pd.Series(False, records.index)
    for column, gaps, least, change in _suspects(records, stick.departures[records.index]):
        is_far = records.index.to_series().isin(gaps.index) & ~flagged
        step = stick.measure(step_of(records, is_far, column))
        if words := uneven(step, years, Doubt(Kind.OUTLIER, "", change), least):
            flagged |= is_far
            found.append((column, gaps[is_far[gaps.index]], words))
    for variable, column in term_variables(terms).items():
        if column in records and records[column].dtype.kind == "f":
            values = records[column] if variable == column else np.log(records[column])
            found.append((column, _apart(values), "Such values decide the term's effect."))
    for column, far, words in found:
        own = rows[rows[DAY].isin(far.index)]
        worst = (own[column] * own[DAY].map(np.sign(far))).dropna().groupby(own[DAY]).idxmax()
        name = {EFFORT: "effort", "kg": "catch"}.get(column, column)
        for file, odd in own.loc[worst].sort_values("line").groupby("file"):
            text, in_full = (
                f"{file_name(str(file))}, line {listed(odd['line'].tolist())}: the {name}{values} "
                f"is far from the usual, or often repeated. {words} If it is a code for unknown, "
                "say so in data.logbook.codes."
                for values in ("", f" ({listed([f'{v:g}' for v in odd[column].unique()], 3)})")
            )
            yield Finding(Kind.OUTLIER, text, name, in_full)


def _suspects(records: pd.DataFrame, rates: pd.Series) -> Iterator[tuple[Any, ...]]:
    """Sets of records, as a column and the logs of their values over the usual. With each goes the
    effect on the index, and the change in their share, that is notable."""

    def far(gaps: pd.Series, times: float, score: float) -> pd.Series:
        return gaps[gaps.abs() > max(np.log(times), score * gaps.abs().quantile(0.3) / 0.385)]

    for column in records.columns.intersection([EFFORT, "kg"]).sort_values(ascending=False):
        logs = np.log(records[column].where(records[column] > 0))
        in_one_year = logs.groupby(records["fishing_year"]).value_counts().idxmax()
        for value in dict.fromkeys([logs.mode().iloc[0], cast(tuple[int, float], in_one_year)[1]]):
            is_commonest = logs == value
            code = logs[is_commonest] - logs[~is_commonest].median()
            is_odd = (code.abs() > np.log(2)) | (column == EFFORT)  # A licensed effort can be near.
            yield column, code[is_odd & (is_commonest.mean() < 0.75)], 0.05, 1
        if column == EFFORT:  # A truly short or long day has the catch to match, and so no effect.
            gaps = logs - logs.groupby(records["boat"]).transform("median")
            yield column, far(gaps, 7, 5).loc[lambda own: own > 0], 0.005, 0.2
            yield from ((column, far(gaps, 7, 5), 0.05, 0.2), (column, far(gaps, 2, 3), 0.05, 1))
    yield (
        "kg",
        far(rates - rates.groupby(records["fishing_year"]).transform("median"), 7, 5),
        0.05,
        1,
    )


def _apart(values: pd.Series) -> pd.Series:
    """The departures of a few values that lie beyond a wide gap, and would steer a regression."""
    distinct, gaps = np.unique(values), values - values.median()
    if len(distinct) < 5:
        return gaps[:0]
    at = np.diff(distinct).argmax()
    is_far = (values > distinct[at]) ^ (values.median() > distinct[at])
    spread = np.ptp(np.quantile(values[~is_far], [0.05, 0.95]))
    is_few = is_far.mean() < 0.05 or values[is_far].nunique() <= 3
    steers = (gaps[is_far] ** 2).sum() > 0.25 * (gaps**2).sum()
    return gaps[is_far & (is_few and steers and distinct[at + 1] - distinct[at] > 1.5 * spread)]


def confounded(records: pd.DataFrame, rates: Terms | CatchRates, years: Years) -> Iterator[Finding]:
    """Anything in the model that cannot be told from the year."""
    year, month = records["fishing_year"], records["date"].dt.month
    cells = records.groupby([year, month])
    columns = term_variables([*rates.extra_fixed_terms, *rates.extra_random_terms]).values()
    named = {name: records[name] for name in ("boat", "region", *columns) if name in records}
    named["month"] = month[cells["kg"].transform("size") >= rates.min_boat_days]
    for name, values in named.items():
        if values.dtype.kind == "f":
            is_fixed = (cells[name].nunique() == 1).all() and values.nunique() > 1
            fault = "No month has two values" * bool(is_fixed)
        elif split := _unlinked(values, year[values.index], years, name == "boat"):
            none = "Few or no boats fish" if name == "boat" else f"No {name} is seen"
            fault = f"{none} both {' and '.join(split.words)}"
        else:
            fault = ""
        if fault:
            yield Finding(
                Kind.CONFOUNDED,
                f"The catch-rate model cannot tell the {name} from the year. {fault}. So a change "
                f"of {name} passes into the index as one in the stock, or leaves years without a "
                "rate. Add records that bridge the change, or assess the periods apart.",
                name,
            )


def _unlinked(values: pd.Series, year: pd.Series, years: Years, is_boat: bool) -> Split | None:
    """Two sets of years that no value joins, or that too few boats do."""
    counts = values.groupby([values, year]).size().unstack(fill_value=0)
    fished, seen = counts.columns, (counts > 0).to_numpy(float)
    part = connected_components(seen.T @ seen)[1] if len(fished) else np.zeros(0)
    if part.any():
        own = fished[part != np.bincount(part).argmax()]
        words = f"in {listed([years.label(year) for year in own])}", "in the other years"
        return Split(own, fished.difference(own), words)
    for split in splits(fished, years) if is_boat else ():
        one, other = (counts[side].sum(axis=1) for side in split[:2])
        edge = np.diff(fished.isin(split.one))
        is_near = seen @ (np.r_[edge, 0] + np.r_[0, edge]) > 0
        gone, new = ((is_near & (side == 0)).sum() for side in (other, one))
        # The model weighs boats seen on both sides against the premise that those who come are as
        # good as those who go. Boats are taken to vary half as much as a boat's days.
        premise, links = 2 * gone * new / max(gone + new, 1), (one * other / (one + other)).sum()
        if len(split.one) + len(split.other) == len(fished) and premise > MOST_LEAK * links:
            return split
    return None
