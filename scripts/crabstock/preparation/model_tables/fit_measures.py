"""How closely a model follows a source, measured alike for any program's predictions."""

import numpy as np
import pandas as pd

COMPARED_KINDS = "result", "parameter", "index_fit", "size_fit"


def index_misfit(observed: pd.Series, predicted: pd.Series) -> float:
    """The root mean square of the log residuals. A prediction that was printed as 0 is left out."""
    return float(np.sqrt((np.log(observed / predicted.where(predicted > 0)) ** 2).mean()))


def size_misfit(cells: pd.DataFrame) -> float:
    """The root mean square of the residuals of mean size, in mm, over each sex of each sample. The
    cells have a year, month, sex and size_mm, and `observed` and `predicted` amounts."""
    amounts, keys = (
        cells[["observed", "predicted"]],
        [cells[key] for key in ("year", "month", "sex")],
    )
    totals = amounts.groupby(keys).sum()
    means = amounts.mul(cells["size_mm"], axis=0).groupby(keys).sum() / totals.where(totals > 0)
    return float(np.sqrt(((means["observed"] - means["predicted"]) ** 2).mean()))
