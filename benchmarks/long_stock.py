"""The cost of a long history. As a script, it simulates one and fits it."""

import sys
from typing import Any

import numpy as np
import pandas as pd
from example_run import ExampleRun, measure

from crabstock.config.load import load_config
from crabstock.estimation.fit import best_fit
from crabstock.estimation.fit_summary import fit_summary
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.simulate import simulate_tables
from crabstock.population.history import replay

YEARS, SIZES_MM = range(1946, 2021), np.arange(31, 92, 2)
SEXES = {"female": 85, "male": 92}
"""Their asymptotic sizes."""
STOCK = {
    "edition": 2,
    "stock": {"name": "A long history", "simulated_data": True},
    "years": {"first": YEARS[0], "last": YEARS[-1]},
    "sizes": {"first_midpoint_mm": SIZES_MM[0], "width_mm": 2, "classes": len(SIZES_MM)},
    "data": {table: f"{table}.csv" for table in ("harvest", "indices", "size_compositions")},
    "biology": {
        "natural_mortality_per_year": 0.12,
        "sexes": {
            sex: {
                "weight": {"a": 4e-3, "b": 3},
                "maturity": {"intercept": -15, "slope_per_mm": 0.3},
                "growth": {"asymptotic_size_mm": mm, "rate_per_year": 0.1, "increment_scale_mm": 1},
            }
            for sex, mm in SEXES.items()
        },
        "recruit_sizes": {"median_mm": 34, "log_sd": 0.08},
        "spawners": ["female"],
        "spawning_fractions": [1] + [0] * 11,
    },
    "fleets": {
        "pot": {
            "selectivity": {sex: {"l50": f"l50_{sex}", "slope": "slope"} for sex in SEXES},
            "discard_mortality": 0.1,
        }
    },
    "retention": {sex: {"legal_sizes": [{"size_mm": 56}]} for sex in SEXES},
    "indices": {"pots": {"gear": "pot", "crabs": "kept", "measure": "weight"}},
    "samples": {"measured": {"gear": "pot", "crabs": "caught"}},
    "population": {"start": "unfished", "recruitment_month": 1},
}
TRUTH = {"gamma": -3.9, "xi": 2.0, "l50_female": 55, "l50_male": 52, "slope": 0.4}


def long_history(_: ExampleRun) -> dict[str, Any]:
    cost = measure([sys.executable, __file__])
    return {"long_history_fit_s": cost.seconds, "long_history_fit_peak_mb": cost.peak_mb}


def fit_one() -> None:
    config, rng = load_config([], STOCK), np.random.default_rng(0)
    months = pd.DataFrame({"year": YEARS}).merge(pd.DataFrame({"month": range(1, 13)}), "cross")
    annual_kg = 1000 * np.interp(months["year"], [1946, 1965, 1990, 2000], [50, 600, 550, 350])
    observed = months[(months["year"] >= 1980) & months["month"].isin([3, 9])]
    cells = pd.DataFrame({"sex": list(SEXES)}).merge(pd.DataFrame({"size_mm": [51, 53]}), "cross")
    design = Problem(
        config,
        ModelTables(
            months.assign(fleet="pot", harvest_kg=annual_kg / 12),
            observed.assign(index="pots", value=1.0),
            observed.merge(cells, "cross").assign(sample="measured", count=1.0),
        ),
    )
    deviations = {f"deviation_{year}": rng.normal(0, 0.4) for year in YEARS}
    tables = simulate_tables(design, design.model.values(TRUTH | deviations), 0.1, 200, rng)
    fit = best_fit(Problem(config, tables))
    summary = fit_summary(fit, replay(fit.problem.model, fit.values))
    if not summary["converged"] or summary["falls_short"]:
        sys.exit("The fit to the long history failed.")


if __name__ == "__main__":
    fit_one()
