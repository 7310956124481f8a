"""The stock's history with posterior intervals."""

import numpy as np
import pandas as pd

from crabstock.advice.status import Status
from crabstock.config.advice import ReferencePoints
from crabstock.intervals import estimate_and_interval
from crabstock.population.history import History


def annual_bands(history: History, points: ReferencePoints) -> pd.DataFrame:
    years = history.stocks.model.years.all
    quantities = history.annual() | {points.status: Status(history, points).past}
    return pd.concat(
        pd.DataFrame({"quantity": name, "fishing_year": years, **estimate_and_interval(values)})
        for name, values in quantities.items()
    )


def monthly_bands(history: History) -> pd.DataFrame:
    ratio = history.monthly_exploitable_ratio()
    year, month = history.stocks.model.years.calendar(np.arange(ratio.shape[1]))
    return pd.DataFrame(
        {
            "quantity": "exploitable_ratio",
            "year": year,
            "month": month,
            **estimate_and_interval(ratio),
        }
    )
