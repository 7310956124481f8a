"""Whether the warning of an open scale tells flat, noisy indices from informative ones."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np
import pandas as pd
from commands import write_table
from growers import grower_config, grower_data, model_tables

from crabstock.config.load import load_config, merge
from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.scale_doubts import scale_doubts
from crabstock.population.history import replay
from crabstock.seeds import random_stream

DATA_SETS, SEED = 40, 2
"""The method was tried on seed 1."""
COLLAPSED = 0.5
YEARS, INDEXED, NOISE = range(1991, 2021), range(2005, 2021), 0.25
STEADY = {
    "stock": {"name": "A steady stock", "simulated_data": True},
    "years": {"first": YEARS[0], "last": YEARS[-1]},
    "data": {"harvest": "harvest.csv", "indices": "indices.csv"},
    "sizes": {"first_midpoint_mm": 62.5, "width_mm": 5, "classes": 28},
    "biology": {
        "natural_mortality_per_year": 0.3,
        "sexes": {
            "male": {
                "weight": {"a": 2e-4, "b": 3},
                "maturity": {"intercept": -11, "slope_per_mm": 0.1},
                "growth": {
                    "asymptotic_size_mm": 185,
                    "rate_per_year": 0.25,
                    "increment_scale_mm": 2,
                },
            }
        },
        "recruit_sizes": {"median_mm": 80, "log_sd": 0.1},
        "spawners": ["male"],
        "spawning_fractions": [1] + [0] * 11,
    },
    "fleets": {"pots": {"selectivity": {"male": {"l50": "l50", "slope": "slope"}}}},
    "retention": {"male": {"legal_sizes": [{"size_mm": 110}]}},
    "indices": {"survey": {"gear": "pots", "crabs": "caught", "measure": "numbers"}},
    "population": {"deviations": "independent", "recruitment_month": 1},
    "parameters": {"steepness": {"fixed": 0.7}, "l50": {"fixed": 100}, "slope": {"fixed": 0.2}},
}

FLAT: dict[str, Any] = {"flat_1": {}, "flat_2": {"edition": 2, "population": {"start": "unfished"}}}


def flat_problem(rng: np.random.Generator, changes: dict[str, Any]) -> Problem:
    """20 t a year, and an index that is noise about a constant."""
    months = pd.MultiIndex.from_product([YEARS, range(1, 13)], names=["year", "month"])
    harvest = months.to_frame(index=False).assign(fleet="pots", harvest_kg=20_000 / 12)
    values = 100 * rng.lognormal(0, NOISE, len(INDEXED))
    indices = pd.DataFrame({"index": "survey", "year": INDEXED, "month": 6, "value": values})
    sizes = pd.DataFrame(columns=["sample", "year", "month", "sex", "size_mm", "count"])
    config = load_config([], merge(STEADY, changes))
    return Problem(config, ModelTables(harvest, indices, sizes))


def _problem(case: str, rng: np.random.Generator) -> Problem:
    if case in FLAT:
        return flat_problem(rng, FLAT[case])
    config = grower_config(case)
    return Problem(config, model_tables(config, grower_data(case, rng, 1000, tagged=1)[0]))


def judged(case: str, number: int, seed: int = SEED) -> tuple[str, bool, bool, bool]:
    """Whether the fit ends low, whether its scale is warned of, and whether it converged."""
    fit = best_fit(_problem(case, random_stream(seed, "flat indices", case, number)))
    ratio = replay(fit.problem.model, fit.values).exploitable_ratio[0, -1]
    return case, ratio < COLLAPSED, any(scale_doubts(fit)), fit.converged


def validate() -> None:
    names = {"flat_1": "Flat index", "flat_2": "The same in edition 2, from an unfished start"}
    names |= {name: f"The {name} grower, with sizes" for name in ("fast", "slow")}
    jobs = [(case, number) for case in names for number in range(DATA_SETS)]
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        rows = list(pool.map(judged, *zip(*jobs, strict=True)))
    table = pd.DataFrame(rows, columns=["case", "is_low", "is_warned", "converged"])
    table["is_silent"] = table["is_low"] & ~table["is_warned"]
    table["is_unmarked"] = table["is_silent"] & table["converged"]
    counts = table.groupby("case", sort=False)[
        ["is_warned", "is_low", "is_silent", "is_unmarked"]
    ].sum()
    header = [
        f"Of {DATA_SETS} fits",
        "Warned",
        f"End under {COLLAPSED:.0%}",
        "Of those, not warned",
        "Of those, converged",
    ]
    cells = {names[str(case)]: [str(n) for n in row] for case, row in counts.iterrows()}
    write_table("flat_indices", header, cells)
