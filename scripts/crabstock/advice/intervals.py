"""Summaries of values whose row 0 is the best fit and whose other rows are posterior draws."""

import numpy as np
import pandas as pd


def estimate_and_interval(values: np.ndarray) -> dict[str, np.ndarray]:
    """The best fit, then the posterior median and 95% interval of the draws that have a value."""
    draws = pd.DataFrame(values[1:])
    lower, median, upper = draws.quantile([0.025, 0.5, 0.975]).to_numpy(float)
    return {"estimate": values[0], "median": median, "lower": lower, "upper": upper}
