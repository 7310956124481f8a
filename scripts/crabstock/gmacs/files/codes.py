"""Names for the codes that several of GMACS's files share."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

Sex = Literal["male", "female", "both"]
Maturity = Literal["mature", "immature", "all"]
Shell = Literal["new", "old", "all"]
CatchKind = Literal["total", "retained", "discarded"]
Units = Literal["biomass", "numbers"]

SEXES: dict[int, Sex] = {0: "both", 1: "male", 2: "female"}
# The comments in many data files have 1 and 2 the other way round. This is what GMACS computes.
MATURITIES: dict[int, Maturity] = {0: "all", 1: "mature", 2: "immature"}
SHELLS: dict[int, Shell] = {0: "all", 1: "new", 2: "old"}
CATCH_KINDS: dict[int, CatchKind] = {0: "total", 1: "retained", 2: "discarded"}
UNITS: dict[int, Units] = {1: "biomass", 2: "numbers"}
IS_NEW_FORMAT = {0: False, 1: True}

SEX_WORDS: dict[str, Sex] = {
    "male": "male",
    "males": "male",
    "female": "female",
    "females": "female",
    "undetermined": "both",
}
MATURITY_WORDS: dict[str, Maturity] = {
    "mature": "mature",
    "immature": "immature",
    "undetermined": "all",
}
SHELL_WORDS: dict[str, Shell] = {"new_shell": "new", "old_shell": "old", "undetermined": "all"}
CATCH_WORDS: dict[str, CatchKind] = {
    "total": "total",
    "retained": "retained",
    "discard": "discarded",
    "discarded": "discarded",
}
UNIT_WORDS: dict[str, Units] = {"biomass": "biomass", "abundance": "numbers"}


class Years(NamedTuple):
    """A span that includes both ends. A year is named by its start."""

    first: int
    last: int

    def holds(self, year: int) -> bool:
        return self.first <= year <= self.last


def numbered_table(
    keys: Sequence[tuple[Any, ...]], names: Sequence[str], rows: Iterable[Any], across: str
) -> pd.DataFrame:
    """Rows under their keys, with columns numbered from 1 as GMACS numbers classes and seasons."""
    values = np.array(list(rows), dtype=float)
    index = pd.MultiIndex.from_tuples(keys, names=names)
    columns = pd.RangeIndex(1, values.shape[1] + 1, name=across)
    table = pd.DataFrame(values, index if len(names) > 1 else index.get_level_values(0), columns)
    return table.sort_index()
