"""A fast and a slow grower, with data drawn from individuals."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from individuals.fishery import Fishery
from individuals.life import Life
from individuals.sampling import Sampler

from crabstock.config.load import load_config, merge
from crabstock.config.schema import Config
from crabstock.estimation.problem import ModelTables
from crabstock.preparation.model_tables.assemble import model_table
from crabstock.preparation.model_tables.needs import Needs
from crabstock.tables.layouts import TAGS

RANGE_MM = 30, 240
YEARS = range(2001, 2026)
RECRUITMENT_SD, INDEX_SD = 0.3, 0.12
TRUTH = {
    "fast": {"linf": 200, "k": 0.9, "beta": 3, "mortality": 1.0, "peak_f": 1.6, "tagged": 1800},
    "slow": {"linf": 210, "k": 0.15, "beta": 2.5, "mortality": 0.2, "peak_f": 0.5, "tagged": 3000},
}
SHARED = {"gamma": -4.0, "steepness": 0.7, "l50": 115.0, "slope": 0.1}
ESTIMATED = {"asymptotic_size_mm": "linf", "rate_per_year": "k", "increment_scale_mm": "beta"}
WITH_TAGS = {
    "biology": {"sexes": {"male": {"growth": ESTIMATED}}},
    "data": {"tags": "tags.csv"},
    "tags": {"gear": "pot", "crabs": "caught"},
}


def grower_config(
    name: str, width_mm: float = 5, changes: Mapping[str, Any] | None = None
) -> Config:
    true, (low, high) = TRUTH[name], RANGE_MM
    male = {
        "weight": {"a": 2e-4, "b": 3},
        "maturity": {"intercept": -12, "slope_per_mm": 0.1},
        "growth": {key: true[parameter] for key, parameter in ESTIMATED.items()},
    }
    settings = {
        "edition": 2,
        "stock": {"name": f"A {name} grower", "simulated_data": True},
        "years": {"first": YEARS[0], "last": YEARS[-1]},
        "sizes": {
            "first_midpoint_mm": low + width_mm / 2,
            "width_mm": width_mm,
            "classes": round((high - low) / width_mm),
        },
        "data": {table: f"{table}.csv" for table in ("harvest", "indices", "size_compositions")},
        "biology": {
            "natural_mortality_per_year": true["mortality"],
            "sexes": {"male": male},
            "recruit_sizes": {"median_mm": 70, "log_sd": 0.12},
            "spawners": ["male"],
            "spawning_fractions": [1] + [0] * 11,
        },
        "fleets": {
            "pot": {
                "selectivity": {"male": {"l50": "l50", "slope": "slope"}},
                "discard_mortality": 0.1,
            }
        },
        "retention": {"male": {"legal_sizes": [{"size_mm": 140}]}},
        "indices": {"pots": {"gear": "pot", "crabs": "kept", "measure": "weight"}},
        "samples": {"measured": {"gear": "pot", "crabs": "caught"}},
        "population": {"start": "unfished", "recruitment_month": 1},
        "parameters": {"steepness": {"fixed": SHARED["steepness"]}},
    }
    return load_config([], merge(settings, changes or {}))


@cache
def grower(name: str, followed: int = 3000) -> Fishery:
    """A fishery that grows and is cut back."""
    true = TRUTH[name]
    share = np.interp(YEARS, [2001, 2012, 2017, 2022], [0.1, 1, 1, 0.6])
    mortality = np.repeat(true["peak_f"] * share / 12, 12).reshape(-1, 12, 1)
    return Fishery(Life(grower_config(name, changes=WITH_TAGS), true | SHARED), mortality, followed)


def grower_data(
    name: str,
    rng: np.random.Generator,
    followed: int = 3000,
    releases: Sequence[int] = (12 * 14 + 2,),
    tagged: int = 0,
    die_off: Mapping[int, float] | None = None,
) -> tuple[dict[str, pd.DataFrame], dict[str, float]]:
    """Tables as a user would have them, with a row for each crab, and the truth."""
    fishery = grower(name, followed)
    deviations = rng.normal(-(RECRUITMENT_SD**2) / 2, RECRUITMENT_SD, len(YEARS))
    history = fishery.history(deviations, rng, die_off)
    sampler = Sampler(fishery.life, history.months, rng)
    dates = pd.MultiIndex.from_product([YEARS, [3, 9]], names=["year", "month"]).to_frame(
        index=False
    )
    samples = dates.assign(sample="measured", sex="male", crabs=300, concentration=300)
    tables = {
        "harvest": sampler.harvest(),
        "indices": sampler.indices(dates.assign(index="pots"), INDEX_SD),
        "size_compositions": sampler.measured_crabs(samples),
        "tags": sampler.tags("male", releases, tagged or int(TRUTH[name]["tagged"]), 30),
    }
    return tables, history.truth


def model_tables(config: Config, tables: Mapping[str, pd.DataFrame]) -> ModelTables:
    """With sizes counted in the config's classes."""
    life = Life(config, {})
    sizes = Sampler(life, [], np.random.default_rng(0)).tallied(tables["size_compositions"])
    tags = None
    if config.tags:
        rows = (
            tables["tags"]
            .reindex(columns=TAGS.names)
            .assign(file=pd.Categorical(["tags"] * len(tables["tags"])), line=0)
        )
        tags = model_table("tags", rows, Needs.of(config))
    return ModelTables(tables["harvest"], tables["indices"], sizes, tags=tags)
