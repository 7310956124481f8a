"""What numbers mean under each decimal mark."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crabstock.tables.cells import Cells

NEUTRAL_GROUPING = r"[\pZ'’]"
GROUPING = {".": ",", ",": "."}


def number_readings(cells: Cells, delimiter: str | None, declared: bool) -> dict[str, np.ndarray]:
    """Each text's value with a decimal point and with a decimal comma, or NaN if it has none."""
    readings = {mark: _reading(cells, mark) for mark in GROUPING}
    readings[","] = np.where(cells.stored_as_number, readings["."], readings[","])
    # Between commas, 1.234 has a decimal point unless the column shows points as grouping.
    if delimiter == "," and not declared and not cells.matches(r".*\.\d{3}[.,]\d.*").any():
        readings[","][cells.matches(r".*\..*")] = np.nan
    return readings


def _reading(cells: Cells, mark: str) -> np.ndarray:
    point, group = re.escape(mark), re.escape(GROUPING[mark])
    grouped = "|".join(rf"[1-9]\d{{0,2}}(?:{gap}\d{{3}})+" for gap in (group, NEUTRAL_GROUPING))
    valid = cells.matches(
        rf"[-+−]?(?:(?:\d+(?:{point}\d*)?|{point}\d+)(?:e[-+]?\d+)?|(?:{grouped})(?:{point}\d+)?)"
    )
    texts = pc.replace_substring_regex(cells.texts.filter(valid), rf"{group}|[\pZ'’]|^\+", "")
    texts = pc.replace_substring(pc.replace_substring(texts, mark, "."), "−", "-")
    values = np.full(len(valid), np.nan)
    values[valid] = texts.cast(pa.float64()).to_numpy()
    # Adding zero turns -0.0 into 0.0.
    return np.where(np.isfinite(values), values + 0.0, np.nan)
