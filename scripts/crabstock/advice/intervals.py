"""Summaries of values whose row 0 is the best fit and whose other rows are posterior draws."""

import numpy as np


def estimate_and_interval(values: np.ndarray) -> dict[str, np.ndarray]:
    """The best fit, then the posterior median and 95% interval, which are NaN without draws."""
    if len(values) > 1:
        lower, median, upper = np.quantile(values[1:], [0.025, 0.5, 0.975], axis=0)
    else:
        lower = median = upper = np.full_like(values[0], np.nan)
    return {"estimate": values[0], "median": median, "lower": lower, "upper": upper}
