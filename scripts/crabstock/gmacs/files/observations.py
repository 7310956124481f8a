"""Catches, indices and size compositions.

In the old format each row carries its own codes. In the new one, words head each table.
Rows outside the model's years are dropped, as GMACS ignores them.
"""

from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from crabstock.gmacs.files import codes
from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.tokens import Tokens
from crabstock.gmacs.files.versions import DataLayout

Row = dict[str, Any]
Code = TypeVar("Code", int, str)
CATCH_COLUMNS = [
    *("series", "year", "season", "fleet", "sex", "kind", "units"),
    *("value", "multiplier", "cv", "effort", "discard_mortality", "line"),
]
INDEX_COLUMNS = [
    *("series", "catchability_number", "year", "season", "timing", "fleet", "sex", "maturity"),
    *("kind", "units", "value", "cv", "line"),
]
SAMPLE_COLUMNS = [
    "year",
    "season",
    "fleet",
    "sex",
    "kind",
    "shell",
    "maturity",
    "sample_size",
    "line",
]
INDEX_KINDS = {1: "total", 2: "retained"}
INDEX_WORDS = {"sel": "total", "sel+ret": "retained"}


@dataclass(frozen=True)
class Composition:
    samples: pd.DataFrame
    """SAMPLE_COLUMNS."""
    values: np.ndarray
    """Sample × size class, as typed: counts or shares."""


def read_catches(tokens: Tokens, dimensions: Dimensions) -> tuple[pd.DataFrame, int]:
    """The rows, and the number of series."""
    is_new = tokens.code(codes.IS_NEW_FORMAT, "the format of the catches")
    count = tokens.integer("the number of catch series")
    lengths = [] if is_new else [tokens.integer("a catch series' rows") for _ in range(count)]
    rows = []
    for series in range(1, count + 1):
        heading: Row = {}
        if is_new:
            heading["units"] = tokens.keyword(codes.UNIT_WORDS, "a catch's units")
            heading["kind"] = tokens.keyword(codes.CATCH_WORDS, "a catch's type")
            heading |= read_group_words(tokens, dimensions)
            lengths.append(tokens.integer("a catch series' rows"))
        for _ in range(lengths[series - 1]):
            row = {"series": series} | heading | read_time(tokens, dimensions)
            if not is_new:
                row |= read_fleet_and_sex(tokens, dimensions)
            row["value"], row["cv"] = tokens.numbers(2, "a catch or its CV", 0)
            if not is_new:
                row["kind"] = tokens.code(codes.CATCH_KINDS, "a catch's type")
                row["units"] = tokens.code(codes.UNITS, "a catch's units")
            row["multiplier"], row["effort"] = tokens.numbers(
                2, "a catch's multiplier or effort", 0
            )
            row["discard_mortality"] = tokens.number("a catch's discard mortality", 0, 1)
            if row["year"] in dimensions.years:
                rows.append(row)
            else:
                tokens.passed_over.append(row["line"])
    return pd.DataFrame(rows, columns=CATCH_COLUMNS), count


def read_indices(
    tokens: Tokens, dimensions: Dimensions, layout: DataLayout
) -> tuple[pd.DataFrame, int]:
    """The rows, and the number of series."""
    is_new = tokens.code(codes.IS_NEW_FORMAT, "the format of the indices")
    count = tokens.integer("the number of indices")
    rows, kinds = (read_new_indices if is_new else read_old_indices)(
        tokens, dimensions, layout, count
    )
    used = []
    for row in rows:
        if dimensions.is_sampled(row["year"], row["season"]):
            used.append(row | {"kind": kinds[row["series"] - 1]})
        else:
            tokens.passed_over.append(row["line"])
    return pd.DataFrame(used, columns=INDEX_COLUMNS), count


def read_old_indices(
    tokens: Tokens, dimensions: Dimensions, layout: DataLayout, count: int
) -> tuple[list[Row], list[str]]:
    kinds = [tokens.code(INDEX_KINDS, "an index's type") for _ in range(count)]
    rows = []
    for _ in range(tokens.integer("the number of index rows")):
        number = read_index_number(tokens, layout, count)
        row = read_time(tokens, dimensions) | read_fleet_and_sex(tokens, dimensions)
        row["maturity"] = tokens.code(codes.MATURITIES, "an index's maturity")
        row |= read_index_value(tokens)
        row["series"] = row["catchability_number"] = number
        if layout.has_series_column:
            row["series"] = tokens.integer("the index named in the eleventh column", 1, count)
        rows.append(row)
    if layout.has_check_line:
        tokens.check(999, "the check line after the indices")
    return rows, kinds


def read_new_indices(
    tokens: Tokens, dimensions: Dimensions, layout: DataLayout, count: int
) -> tuple[list[Row], list[str]]:
    rows, kinds = [], []
    for table in range(1, count + 1):
        # GMACS takes the units from each row, in the column that its files head "multiplier".
        tokens.label("an index's units")
        kinds.append(tokens.keyword(INDEX_WORDS, "an index's type"))
        heading = read_group_words(tokens, dimensions)
        for _ in range(tokens.integer("an index's rows")):
            number = read_index_number(tokens, layout, count)
            row = heading | read_time(tokens, dimensions) | read_index_value(tokens)
            row["catchability_number"] = number
            row["series"] = table if layout.has_series_column else number
            rows.append(row)
    return rows, kinds


def read_index_number(tokens: Tokens, layout: DataLayout, count: int) -> int:
    """Once the series has a column of its own, this one counts catchability parameters."""
    return tokens.integer("an index's number", 1, None if layout.has_series_column else count)


def read_index_value(tokens: Tokens) -> Row:
    return {
        "value": tokens.number("an index's value", 0),
        "cv": tokens.number("an index's CV", 0),
        "units": tokens.code(codes.UNITS, "an index's units"),
        "timing": tokens.number("an index's timing", 0),
    }


def read_compositions(tokens: Tokens, dimensions: Dimensions) -> dict[int, Composition]:
    is_new = tokens.code(codes.IS_NEW_FORMAT, "the format of the size compositions")
    count = tokens.integer("the number of size compositions")
    if not is_new:
        lengths = [tokens.integer("a size composition's rows") for _ in range(count)]
        widths = [tokens.integer("a size composition's bins", 1) for _ in range(count)]
        return {
            number: read_composition(tokens, dimensions, length, width, None)
            for number, (length, width) in enumerate(zip(lengths, widths, strict=True), 1)
        }
    compositions = {}
    for number in range(1, count + 1):
        heading = {"kind": tokens.keyword(codes.CATCH_WORDS, "a size composition's type")}
        heading |= read_group_words(tokens, dimensions)
        length = tokens.integer("a size composition's rows")
        width = tokens.integer("a size composition's bins", 1)
        compositions[number] = read_composition(tokens, dimensions, length, width, heading)
    return compositions


def read_composition(
    tokens: Tokens, dimensions: Dimensions, length: int, width: int, heading: Row | None
) -> Composition:
    # The new format can list classes that the sex never reaches. GMACS drops them unpooled.
    kept = min(width, dimensions.classes_by_sex.get(heading["sex"], width)) if heading else width
    samples, values = [], []
    for _ in range(length):
        row = read_time(tokens, dimensions) | (heading or read_sample_codes(tokens, dimensions))
        row["sample_size"] = tokens.number("a sample size", 0)
        bins = tokens.numbers(width, "a size composition's value", 0)
        if dimensions.is_sampled(row["year"], row["season"]):
            samples.append(row)
            values.append(bins[:kept])
        else:
            tokens.passed_over.append(row["line"])
    return Composition(
        pd.DataFrame(samples, columns=SAMPLE_COLUMNS), np.array(values).reshape(len(values), kept)
    )


def read_sample_codes(tokens: Tokens, dimensions: Dimensions) -> Row:
    return read_fleet_and_sex(tokens, dimensions) | {
        "kind": tokens.code(codes.CATCH_KINDS, "a size composition's type"),
        "shell": tokens.code(codes.SHELLS, "a size composition's shell condition"),
        "maturity": tokens.code(codes.MATURITIES, "a size composition's maturity"),
    }


def read_time(tokens: Tokens, dimensions: Dimensions) -> Row:
    return {
        "year": tokens.setting("a year"),
        "line": tokens.line,
        "season": tokens.integer("a season", 1, dimensions.seasons.count),
    }


def read_fleet_and_sex(tokens: Tokens, dimensions: Dimensions) -> Row:
    return {
        "fleet": tokens.code(dimensions.fleets_by_number, "a fleet's number"),
        "sex": tokens.code(modelled(codes.SEXES, dimensions), "a sex"),
    }


def modelled(sexes: dict[Code, codes.Sex], dimensions: Dimensions) -> dict[Code, codes.Sex]:
    return {code: sex for code, sex in sexes.items() if sex in ("both", *dimensions.sexes)}


def read_group_words(tokens: Tokens, dimensions: Dimensions) -> Row:
    return {
        "fleet": tokens.keyword({name: name for name in dimensions.fleets}, "a fleet's name"),
        "sex": tokens.keyword(modelled(codes.SEX_WORDS, dimensions), "a sex"),
        "maturity": tokens.keyword(codes.MATURITY_WORDS, "a maturity state"),
        "shell": tokens.keyword(codes.SHELL_WORDS, "a shell condition"),
    }
