"""An unrounded ratio gives away its denominator, so what follows from a logbook is rounded."""

import numpy as np
import pandas as pd

DIGITS = {"nominal": 3, "recent_kg_per_day": 3, "recent_boat_days": 3, "effect": 2}
USUAL_DIGITS = 4
FEWEST_DECIMALS = {"_t": 2, "_kg": -1, "kg_dropped": -1}
"""The report prints a tenth of a tonne, however large the weight."""


def rounded(values: pd.Series, name: str, digits: int = 0) -> pd.Series:
    """To the significant digits for a column of that name."""
    if values.dtype.kind != "f":
        return values
    size = np.floor(np.log10(values.abs().where(values != 0, 1)))
    decimals = (digits or DIGITS.get(name, USUAL_DIGITS)) - 1 - size
    least = next((n for end, n in FEWEST_DECIMALS.items() if name.endswith(end)), -np.inf)
    pairs = zip(values.tolist(), np.maximum(decimals, least).tolist(), strict=True)
    return pd.Series(
        [round(v, int(n)) if np.isfinite(v) else v for v, n in pairs], values.index, float
    )
