"""The same stock and the same crabs, at several widths of the size classes."""

import numpy as np
from commands import write_table
from growers import SHARED, grower_config, grower_data, model_tables

from crabstock.advice.equilibrium import Equilibria
from crabstock.advice.reference_points import equilibrium_points
from crabstock.config.scales import SCALES
from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import Problem
from crabstock.population.history import replay
from crabstock.population.schedules import cohort
from crabstock.seeds import random_stream

WIDTHS_MM = 1, 2, 5, 10
AGE_YEARS = {"fast": 1, "slow": 10}


def validate() -> None:
    rows: dict[str, list[str]] = {}
    for name, age in AGE_YEARS.items():
        tables, truth = grower_data(name, random_stream(2, "class width", name))
        for rule in ("split", "as_given"):
            cells = []
            for width_mm in WIDTHS_MM:
                config = grower_config(name, width_mm, {"population": {"classes": rule}})
                problem = Problem(config, model_tables(config, tables))
                model, fit = problem.model, best_fit(problem)
                true = model.values(SHARED | {"xi": SCALES["xi"].value(SHARED["steepness"])})
                size_mm = cohort(model, model.run(true))["male"][12 * age] @ model.grid.midpoints_mm
                equilibria = Equilibria(replay(model, true).stocks, np.ones((12, 1)))
                msy_t = equilibrium_points(equilibria, 0.6)["msy_t"][0]
                status = replay(model, fit.values).exploitable_ratio[0, -1]
                cells.append(f"{size_mm:.2f} mm, {msy_t:.1f} t, {status:.1%}")
            known = f"{truth['msy_t']:.1f} t, {truth['exploitable_ratio']:.1%}"
            rows[f"`{name}`, `{rule}`"] = [*cells, known]
    write_table("class_width", ["", *(f"{width} mm" for width in WIDTHS_MM), "Individuals"], rows)
