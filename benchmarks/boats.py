"""From a simulated logbook to standardised rates, as the boats grow many."""

import shutil
import sys
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
import yaml
from example_run import Cost, ExampleRun, measure

DAYS = 10957
"""From 1991 to 2020."""
CONFIG = {
    "stock": {"name": "Many boats", "simulated_data": True},
    "years": {"first": 1991, "last": 2020},
    "logbook": {"min_fisher_days": 2, "min_fisher_years": 1},
}


def many_boats(example: ExampleRun) -> dict[str, float]:
    folder = example.results / "boats"
    few, many = (
        median(_cost(folder, 200_000, boats, 0).seconds for _ in range(3)) for boats in (300, 6000)
    )
    huge = _cost(folder, 2_000_000, 30_000, 1000)
    return {
        "boats_300_s": few,
        "boats_6000_s": many,
        "boats_time_ratio": many / few,
        "boats_30000_s": huge.seconds,
        "boats_30000_peak_mb": huge.peak_mb,
    }


def _cost(folder: Path, rows: int, boats: int, grids: int) -> Cost:
    """Every boat may fish on any day and in any grid, which is the solver's worst case."""
    rng = np.random.default_rng(1)
    day, boat = np.divmod(np.unique(rng.integers(DAYS * boats, size=rows)), boats)
    grid = rng.integers(grids or 1, size=len(day))
    logs = rng.normal(0, 0.3, boats)[boat] + rng.normal(0, 0.2, grids or 1)[grid]
    kg = 30 * np.exp(logs + rng.normal(0, 0.4, len(day))) * (rng.random(len(day)) > 0.04)
    table = {"date": np.datetime64("1991-01-01") + day, "boat": boat, "grid": grid, "pots": 30}
    folder.mkdir(parents=True, exist_ok=True)
    pd.DataFrame(table).assign(weight_kg=kg.round(1)).to_csv(folder / "log.csv", index=False)
    rates = {
        "effort": "pots",
        "zero_catches": "model",
        "extra_random_terms": ["grid"] * bool(grids),
    }
    config = CONFIG | {"catch_rates": rates, "data": {"logbook": str(folder / "log.csv")}}
    (folder / "config.yaml").write_text(yaml.safe_dump(config | {"results_dir": str(folder)}))
    targets = ["check", str(folder / "inputs/annual_catch_rates.csv")]
    options = ["--cores", "1", "--quiet", "all", "--configfile", str(folder / "config.yaml")]
    cost = measure([sys.executable, "-m", "snakemake", *targets, *options])
    shutil.rmtree(folder)
    return cost
