"""The data file's moult increments, or its tagged crabs."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.tokens import Tokens

GrowthData = Literal["none", "lognormal_increments", "tags_by_size", "tags", "gamma_increments"]
KINDS: dict[int, GrowthData] = {
    0: "none",
    1: "lognormal_increments",
    2: "tags_by_size",
    3: "tags",
    4: "gamma_increments",
}


def read_growth_records(tokens: Tokens, dimensions: Dimensions) -> tuple[GrowthData, pd.DataFrame]:
    kind = tokens.code(KINDS, "the type of growth data")
    count = tokens.integer("the number of growth records")
    if kind == "none" or not count:
        tokens.idle(8 * count, "a growth record")
        return "none", pd.DataFrame()
    read = read_increment if kind.endswith("increments") else read_tag
    return kind, pd.DataFrame([read(tokens, dimensions, kind) for _ in range(count)])


def read_increment(tokens: Tokens, dimensions: Dimensions, kind: GrowthData) -> dict[str, Any]:
    return {
        "size": tokens.number("a size before a moult", 0),
        "sex": read_sex(tokens, dimensions),
        "increment": tokens.number("a moult increment", 0),
        "cv": tokens.number("an increment's CV", 0),
        "line": tokens.line,
    }


def read_tag(tokens: Tokens, dimensions: Dimensions, kind: GrowthData) -> dict[str, Any]:
    def size_class(what: str) -> int:
        if kind == "tags":
            return tokens.integer(f"the class at {what}", 1, dimensions.classes)
        size = tokens.number(f"the size at {what}", 0)
        return int(np.searchsorted(dimensions.size_breaks[1:-1], size, "right")) + 1

    return {
        "released": size_class("release"),
        "sex": read_sex(tokens, dimensions),
        "recaptured": size_class("recapture"),
        "years": tokens.integer("the years at liberty", 1),
        "matrix": tokens.integer("a tag's growth matrix", 1),
        "fleet": tokens.code(dimensions.fleets_by_number, "the fleet that recaptured a tag"),
        "year": tokens.integer("the year of recapture"),
        "count": tokens.number("a number of tags", 0),
        "line": tokens.line,
    }


def read_sex(tokens: Tokens, dimensions: Dimensions) -> str:
    return tokens.code(dict(enumerate(dimensions.sexes, 1)), "a growth record's sex")
