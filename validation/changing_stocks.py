"""Growers whose data hide a change, to be assessed with and without the option for it."""

from typing import Any

import numpy as np
from growers import YEARS, grower_config, grower_data, model_tables

from crabstock.estimation.problem import Problem

CREEP = 1.02
DIE_OFF = {2019: 4.0, 2020: 4.0}
"""Multiples of natural mortality."""
OVER_REPORTED, EXCESS = (2016, 2020), 1.4
GROWERS = {"creep": "fast", "die_off": "slow", "over_reported": "slow"}
# No option knows the size of its change: each prior is centred on none.
OPTIONS: dict[str, dict[str, Any]] = {
    "creep": {
        "indices": {"pots": {"catchability": "q"}},
        "varying": {"creep": {"parameter": "q", "form": "trend"}},
        "parameters": {"creep": {"prior": {"mean": 0, "sd": 0.03}}},
    },
    "die_off": {
        "varying": {
            "die_off": {"parameter": "natural_mortality", "form": "deviations"}
            | {"first": 2018, "last": 2021}
        }
    },
    "over_reported": {
        "periods": {
            "doubtful": {"first": OVER_REPORTED[0], "last": OVER_REPORTED[1]}
            | {"fleets": {"pot": {"harvest_multiplier": "true_share"}}}
        }
    },
}


def changing_stock(
    case: str, has_option: bool, rng: np.random.Generator
) -> tuple[Problem, dict[str, float]]:
    die_off = {year - YEARS[0]: times for year, times in DIE_OFF.items() if case == "die_off"}
    tables, truth = grower_data(GROWERS[case], rng, tagged=1, die_off=die_off)
    indices, harvest = tables["indices"], tables["harvest"]
    if case == "creep":
        indices["value"] *= CREEP ** (indices["year"] - YEARS[0])
    if case == "over_reported":
        harvest.loc[harvest["year"].between(*OVER_REPORTED), "harvest_kg"] *= EXCESS
    config = grower_config(GROWERS[case], changes=OPTIONS[case] if has_option else None)
    return Problem(config, model_tables(config, tables)), truth
