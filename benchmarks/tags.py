"""The cost of many tags. As a script, it simulates them and fits them."""

import sys
from typing import Any

import numpy as np
from example_run import ExampleRun, measure

from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import Problem
from crabstock.paths import WORKFLOW

TAGS = 5000
RELEASES = list(range(12 * 12 + 2, 12 * 16, 6))
"""Twice a year for four years."""


def many_tags(_: ExampleRun) -> dict[str, Any]:
    cost = measure([sys.executable, __file__])
    return {"tags": TAGS, "tags_fit_s": cost.seconds, "tags_fit_peak_mb": cost.peak_mb}


def fit_many() -> None:
    sys.path.append(str(WORKFLOW / "validation"))
    from growers import WITH_TAGS, grower_config, grower_data, model_tables

    rng, config = np.random.default_rng(0), grower_config("fast", changes=WITH_TAGS)
    tables, _ = grower_data("fast", rng, followed=500, releases=RELEASES, tagged=TAGS)
    tables["tags"] = tables["tags"].sample(TAGS, random_state=rng)
    if not best_fit(Problem(config, model_tables(config, tables))).converged:
        sys.exit("The fit to the tags did not converge.")


if __name__ == "__main__":
    fit_many()
