"""The parameters that change over time, year by year."""

import numpy as np
import pandas as pd

from crabstock.intervals import estimate_and_interval
from crabstock.population.model import PopulationModel

KEYS = ["parameter", "fishing_year", "is_future"]


def varying_table(model: PopulationModel, values: np.ndarray) -> pd.DataFrame:
    """From the best fit and then any draws. A parameter's last row is what the future takes."""
    paths, years = model.variations.paths, [*model.variations.years[1:], None]
    keys = pd.DataFrame([(n, y, y is None) for n in paths for y in years], columns=KEYS)
    found = np.zeros((len(values), len(keys)))
    for row, own in zip(found, values if paths else (), strict=False):
        memory = model.run(own).memory
        row[:] = np.concatenate([model.tape.read(path, memory)[1:] for path in paths.values()])
    summaries = estimate_and_interval(found) if paths else {"estimate": found[0]}
    return keys.astype({"fishing_year": "Int64"}).assign(**summaries)


def future_values(model: PopulationModel, values: np.ndarray) -> dict[str, float]:
    """Every parameter, by name, at the value that the future takes."""
    named, paths = dict(zip(model.names, values, strict=True)), model.variations.paths
    memory = model.run(values).memory if paths else values
    return named | {name: model.tape.read(path, memory)[-1] for name, path in paths.items()}
