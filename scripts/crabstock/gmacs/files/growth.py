"""The control file's biology: weight, maturity and legal size, growth, moulting and maturing."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from crabstock.gmacs.files.codes import Sex, Years, numbered_table
from crabstock.gmacs.files.parameter_rows import ParameterRows
from crabstock.gmacs.files.parameters import Varying

Spread = Literal[
    "growth_table",
    "transition_table",
    "gamma_increment",
    "gamma_size",
    "varying_kappa",
    "varying_asymptote",
    "varying_kappa_and_asymptote",
    "normal_increment",
]
Increment = Literal["none", "linear", "by_class", "power", "power_through_points"]
ChanceKind = Literal["table", "always", "logistic", "by_class"]
SPREADS: dict[int, Spread] = {
    1: "growth_table",
    2: "transition_table",
    3: "gamma_increment",
    4: "gamma_size",
    5: "varying_kappa",
    6: "varying_asymptote",
    7: "varying_kappa_and_asymptote",
    8: "normal_increment",
}
INCREMENTS: dict[int, Increment] = {
    1: "linear",
    2: "by_class",
    3: "by_class",
    4: "power",
    5: "power_through_points",
}
CHANCES: dict[int, ChanceKind] = {0: "table", 1: "always", 2: "logistic", 3: "by_class"}
VON_BERTALANFFY = {"varying_kappa": 3, "varying_asymptote": 3, "varying_kappa_and_asymptote": 4}


@dataclass(frozen=True)
class AtSize:
    weight: pd.DataFrame
    """(sex, maturity, year) × size class, to the year after the last."""
    mature_share: pd.DataFrame
    """Sex × size class, as is `legal_share`."""
    legal_share: pd.DataFrame


@dataclass(frozen=True)
class Increase:
    """How crabs grow when they moult."""

    spread: Spread
    increment: Increment
    parameters: tuple[Varying, ...]
    matrix_by_year: dict[int, int]
    """The number of the matrix in force."""
    tables: np.ndarray | None
    """(matrices, from, to), if they were typed."""
    line: int


@dataclass(frozen=True)
class Chance:
    """Of moulting or maturing."""

    kind: ChanceKind
    parameters: tuple[Varying, ...]
    table: dict[int, np.ndarray] | None = None
    """By year, if it was typed."""


@dataclass(frozen=True)
class Growth:
    last_recruit_class: dict[Sex, int]
    has_functional_maturity: bool
    """Whether crabs in the mature state also have to be mature by size to count as biomass."""
    increase: dict[Sex, Increase]
    moulting: dict[Sex, Chance]
    maturing: dict[Sex, Chance]
    """Empty with one maturity state."""


def read_at_size(rows: ParameterRows) -> AtSize:
    tokens, dimensions = rows.tokens, rows.dimensions
    form = tokens.code({1: "allometry", 2: "by_class", 3: "by_year"}, "the form of weight at size")
    years, classes = dimensions.tabled_years, dimensions.classes
    weights = {}
    for group in dimensions.groups:
        if form == "allometry":
            a, b = tokens.number("a weight's multiplier", 0), tokens.number("its power", 0, 5)
            table = a * dimensions.midpoints**b
        else:
            table = tokens.rows(len(years) if form == "by_year" else 1, classes, "a weight", 0)
        if not table.any():
            tokens.refuse("some weights should be above 0")
        for year, row in zip(years, np.broadcast_to(table, (len(years), classes)), strict=True):
            if year <= dimensions.last_year + 1:
                weights[*group, year] = row
    weight = numbered_table(
        list(weights), ["sex", "maturity", "year"], weights.values(), "size_class"
    )
    sexes = [(sex,) for sex in dimensions.sexes]
    mature, legal = (
        numbered_table(sexes, ["sex"], tokens.rows(len(sexes), classes, what, 0, 1), "size_class")
        for what in ("a share mature", "a share legal")
    )
    return AtSize(weight, mature, legal)


def read_growth(rows: ParameterRows) -> Growth:
    tokens, dimensions = rows.tokens, rows.dimensions
    sexes, classes = dimensions.sexes, dimensions.classes
    last_recruit_class = {sex: tokens.integer("the last class of recruits", 1) for sex in sexes}
    has_functional_maturity = tokens.setting("the functional maturity setting") == 1
    forms = {
        sex: (
            tokens.code(SPREADS, "the type of growth matrix"),
            INCREMENTS.get(tokens.setting("the type of moult increment"), "none"),
            tokens.setting("the block group of growth"),
            tokens.line,
        )
        for sex in sexes
    }
    chances = {
        (event, sex): (
            tokens.code(CHANCES, f"the type of {event} probability"),
            tokens.setting(f"the block group of {event}"),
        )
        for event in ("moulting", "maturing")[: len(dimensions.maturities)]
        for sex in sexes
    }

    counts = {"linear": 3, "power": 3, "power_through_points": 5, "by_class": classes + 1}
    parameters = {
        sex: rows.curve(f"{sex} growth", VON_BERTALANFFY.get(spread, counts.get(increment, 0)))
        for sex, (spread, increment, *_) in forms.items()
    }
    read = {
        (event, sex): Chance(
            kind, rows.curve(f"{sex} {event}", {"logistic": 2, "by_class": classes}.get(kind, 0))
        )
        for (event, sex), (kind, _) in chances.items()
    }

    increase = {}
    for sex, (spread, increment, group, line) in forms.items():
        typed = None
        if spread in ("growth_table", "transition_table"):
            periods = table_periods(rows, group, "growth")
            width = dimensions.classes_by_sex[sex]
            typed = np.array([read_matrix(rows, width) for _ in range(max(periods.values()))])
        else:
            periods = parameter_periods(dimensions.years, parameters[sex])
        by_year = {year: periods[year] for year in dimensions.years}
        increment = "none" if spread in VON_BERTALANFFY else increment
        increase[sex] = Increase(spread, increment, parameters[sex], by_year, typed, line)
    for (event, sex), (kind, group) in chances.items():
        if kind == "table":
            periods, width = table_periods(rows, group, event), dimensions.classes_by_sex[sex]
            typed = tokens.rows(max(periods.values()), width, f"a {event} probability", 0, 1)
            typed = np.pad(typed, ((0, 0), (0, classes - width)))
            read[event, sex] = Chance(kind, (), {y: typed[n - 1] for y, n in periods.items()})

    moulting, maturing = (
        {sex: chance for (event, sex), chance in read.items() if event == wanted}
        for wanted in ("moulting", "maturing")
    )
    return Growth(last_recruit_class, has_functional_maturity, increase, moulting, maturing)


def read_matrix(rows: ParameterRows, width: int) -> np.ndarray:
    """Crabs grow and do not shrink, which shows whether a row or a column is the class left."""
    matrix = rows.tokens.rows(width, width, "a value of the growth matrix", 0, 1)
    matrix = matrix.T if np.tril(matrix).sum() >= np.triu(matrix).sum() else matrix
    totals = matrix.sum(axis=1)
    if (odd := (np.abs(totals - 1) > 0.05) & (totals > 0)).any():
        rows.tokens.refuse(
            f"in the growth matrix that ends here, the chances from class {odd.argmax() + 1} "
            f"should sum to 1, not {totals[odd.argmax()]:g}"
        )
    return np.pad(matrix, (0, rows.dimensions.classes - width))


def table_periods(rows: ParameterRows, group: int, what: str) -> dict[int, int]:
    no_blocks: dict[int, tuple[Years, ...]] = {0: ()}
    spans = rows.tokens.named(
        max(group, 0), no_blocks | rows.block_groups, f"the block group of {what}"
    )
    years = rows.dimensions.tabled_years
    blocks = [
        max((block for block, span in enumerate(spans) if span.holds(year)), default=None)
        for year in years
    ]
    return numbered_as_met(years, blocks)


def parameter_periods(years: range, parameters: tuple[Varying, ...]) -> dict[int, int]:
    settings = [
        tuple(year if each.changes_yearly_in(year) else each.block_in(year) for each in parameters)
        for year in years
    ]
    return numbered_as_met(years, settings)


def numbered_as_met(years: range, settings: Iterable[Hashable]) -> dict[int, int]:
    """GMACS numbers periods by their first years, whatever the order of the blocks."""
    numbers: dict[Hashable, int] = {}
    return {
        year: numbers.setdefault(setting, len(numbers) + 1)
        for year, setting in zip(years, settings, strict=True)
    }
