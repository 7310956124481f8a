"""The 95% interval, wherever one is reported."""

import numpy as np
import pandas as pd

TAIL = 0.025
"""The chance that lies beyond each end."""
ENDS = (TAIL, 1 - TAIL)
ENDS_AND_MEDIAN = (TAIL, 0.5, 1 - TAIL)
Z_95 = 1.959964
"""The ends of a normal interval, in standard deviations."""


def estimate_and_interval(values: np.ndarray) -> dict[str, np.ndarray]:
    """Row 0 is the best fit. The median and interval are of the other rows that have a value."""
    draws = pd.DataFrame(values[1:])
    lower, median, upper = draws.quantile(list(ENDS_AND_MEDIAN)).to_numpy(float)
    return {"estimate": values[0], "median": median, "lower": lower, "upper": upper}
