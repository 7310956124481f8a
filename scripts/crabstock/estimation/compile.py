"""Compiling the kernel once, so that the jobs that follow load it from the cache."""

from typing import Any

import pandas as pd

from crabstock.config.settings import ModelSettings
from crabstock.estimation.problem import ModelTables, Problem

# The compiled code does not depend on the stock, so the smallest one will do.
_SEX = {
    "weight": {"a": 1, "b": 1},
    "maturity": {"intercept": 0, "slope_per_mm": 1},
    "growth": {"asymptotic_size_mm": 3, "rate_per_year": 1, "increment_scale_mm": 1},
}
_STOCK: dict[str, Any] = {
    "years": {"first": 2001, "last": 2005},
    "sizes": {"first_midpoint_mm": 1, "width_mm": 1, "classes": 3},
    "biology": {
        "natural_mortality_per_month": 0.5,
        "sexes": {"male": _SEX},
        "recruit_sizes": {"median_mm": 1, "log_sd": 1},
        "spawners": ["male"],
        "spawning_fractions": [1] * 12,
    },
    "fleets": {"pot": {"selectivity": {"male": {"l50": "l50", "slope": "slope"}}}},
    "retention": {"male": {"legal_sizes": [{"size_mm": 0}]}},
    "indices": {"pot": {"gear": "pot", "crabs": "kept", "measure": "weight"}},
    "movement": [],
    "tags": None,
    **{key: {} for key in ("areas", "surveys", "samples", "periods", "population")},
    **{key: {} for key in ("likelihood", "parameters", "varying")},
}


def smallest_problem() -> Problem:
    month = {"year": [2001], "month": 1}
    tables = ModelTables(
        pd.DataFrame(month | {"fleet": "pot", "harvest_kg": 1.0}),
        pd.DataFrame(month | {"index": "pot", "value": 1.0, "cv": 1.0}),
        pd.DataFrame(columns=["sample", "year", "month", "sex", "size_mm", "count"]),
    )
    return Problem(ModelSettings.model_validate(_STOCK), tables)


def compile_kernel() -> None:
    problem = smallest_problem()
    problem.objective()(problem.space.start)
