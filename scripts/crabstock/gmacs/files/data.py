"""The data file."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from crabstock.gmacs.files.codes import IS_NEW_FORMAT
from crabstock.gmacs.files.dimensions import Dimensions, read_dimensions
from crabstock.gmacs.files.growth_records import GrowthData, read_growth_records
from crabstock.gmacs.files.observations import (
    Composition,
    read_catches,
    read_compositions,
    read_indices,
)
from crabstock.gmacs.files.tokens import Tokens
from crabstock.gmacs.files.versions import DataLayout


@dataclass(frozen=True)
class Data:
    """The rows that GMACS fits. Series are numbered from 1, in the order of the file."""

    catches: pd.DataFrame
    """CATCH_COLUMNS. The catch is value × multiplier. Discards count, dead or alive."""
    catch_series: int
    indices: pd.DataFrame
    """INDEX_COLUMNS. `timing` is the share of the season's mortality that comes first."""
    index_series: int
    compositions: dict[int, Composition]
    growth_data: GrowthData
    growth_records: pd.DataFrame
    environment: pd.DataFrame
    """variable, year, value."""
    lines_outside_years: list[int]


def read_data(path: Path, peel: int, layout: DataLayout) -> tuple[Dimensions, Data]:
    tokens = Tokens(path)
    dimensions = read_dimensions(tokens, peel)
    catches, catch_series = read_catches(tokens, dimensions)
    indices, index_series = read_indices(tokens, dimensions, layout)
    compositions = read_compositions(tokens, dimensions)
    growth_data, records = read_growth_records(tokens, dimensions)
    environment = read_environment(tokens)
    tokens.finish()
    return dimensions, Data(
        catches=catches,
        catch_series=catch_series,
        indices=indices,
        index_series=index_series,
        compositions=compositions,
        growth_data=growth_data,
        growth_records=records,
        environment=environment,
        lines_outside_years=tokens.passed_over,
    )


def read_environment(tokens: Tokens) -> pd.DataFrame:
    is_new = tokens.code(IS_NEW_FORMAT, "the format of the environmental data")
    count = tokens.integer("the number of environmental variables")
    length = 0
    for _ in range(count):
        if is_new:
            tokens.idle(1, "an environmental variable's number")
        first = tokens.integer("an environmental variable's first year")
        length += tokens.integer("an environmental variable's last year", first) - first + 1
        if is_new:
            tokens.label("an environmental variable's name")
    rows = []
    for _ in range(length):
        variable = tokens.integer("an environmental variable's number", 1, count)
        rows.append((variable, tokens.integer("a year"), tokens.number("an environmental value")))
        if is_new:
            tokens.label("an environmental variable's name")
    return pd.DataFrame(rows, columns=["variable", "year", "value"])
