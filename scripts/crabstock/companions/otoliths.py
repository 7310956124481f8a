"""Otolith weights, put on a scale on which they grow as size does.

A weight W enters as W^(1/b), where W = a × size^b, with its own growth curve.
"""

import numpy as np
import pandas as pd

from crabstock.companions.age_samples import FEWEST_ANIMALS, MOST_SDS
from crabstock.companions.size_at_age import FEWEST_AGES
from crabstock.errors import InputError
from crabstock.tables.problems import rows_problem

LEAST_EXPONENT = 0.5
LEAST_SCATTER = 1e-6
"""On the log scale. Weights with less were worked out from the sizes."""


def linearised_otoliths(rows: pd.DataFrame, where: str) -> tuple[pd.Series, float | None]:
    """W^(1/b) for each aged animal with an otolith weight W, and b, from W = a × size^b."""
    weight, count = rows["otolith_weight"], rows["count"]
    if rows.empty:
        return weight, None
    if count.sum() < FEWEST_ANIMALS or rows[["age", "size_mm"]].nunique().min() < FEWEST_AGES:
        raise InputError(
            f"{where}: otolith_weight needs {FEWEST_ANIMALS} aged animals, of {FEWEST_AGES} ages "
            "and sizes or more. Add weights, or remove the column."
        )
    log_size, log_weight = np.log(rows["size_mm"]), np.log(weight)
    exponent, intercept = np.polyfit(log_size, log_weight, 1, w=np.sqrt(count))
    residual = log_weight - intercept - exponent * log_size
    # Medians keep a batch of weights in another unit from hiding itself.
    distance = np.abs(residual - np.median(residual))
    scatter = 1.4826 * np.median(distance)
    if problems := rows_problem(
        rows[distance > max(MOST_SDS * scatter, np.log(2))],
        "otolith_weight",
        lambda row: f"{row['otolith_weight']:g} is far from the usual at {row['size_mm']:g} mm",
        "Correct it, or leave it empty. All weights must be in one unit.",
    ):
        raise InputError(*problems)
    if exponent < LEAST_EXPONENT or distance.max() < LEAST_SCATTER:
        raise InputError(
            f"{where}: otolith_weight must be measured, and rise with size. It follows size to the "
            f"power {exponent:.2f}, with a scatter of {scatter:.0%}. Correct or remove it."
        )
    return weight ** (1 / exponent), float(exponent)
