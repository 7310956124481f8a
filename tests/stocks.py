"""Small simulated stocks with known parameters."""

import numpy as np
import pandas as pd
import yaml

from crabstock.config.load import PUBLISHED_CONFIG, load_config, merge
from crabstock.config.parameters import model_parameters
from crabstock.config.sources import locate_sources, sources_in_use
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.simulate import simulate_tables
from crabstock.paths import WORKFLOW
from crabstock.population.biology import Biologies, BiologyTables
from crabstock.population.grid import Grid
from crabstock.population.routes import Grower
from crabstock.population.tape import Tape
from crabstock.population.variations import Variations
from crabstock.preparation.model_tables.assemble import assemble
from crabstock.preparation.model_tables.needs import FITTED_TABLES, Needs
from crabstock.tables.write import write_table

PUBLISHED = pd.read_csv(WORKFLOW / "data/example/parameters.csv", index_col=0)["estimate"].to_dict()
HARVEST = pd.read_csv(WORKFLOW / "data/example/harvest.csv")

SMALL = {
    "stock": {"name": "Small test stock", "simulated_data": True},
    "years": {"first": 2001, "last": 2014},
    "sizes": {"first_midpoint_mm": 45, "width_mm": 10, "classes": 14},
    "data": {name: f"{name}.csv" for name in ("harvest", "indices", "size_compositions")},
    "biology": {
        "natural_mortality_per_month": 0.06,
        "sexes": {
            "male": {
                "weight": {"a": 1e-4, "b": 3},
                "maturity": {"intercept": -10, "slope_per_mm": 0.1},
                "growth": {
                    "asymptotic_size_mm": 175,
                    "rate_per_year": 0.8,
                    "increment_scale_mm": 4,
                },
            }
        },
        "recruit_sizes": {"median_mm": 55, "log_sd": 0.15},
        "spawners": ["male"],
        "spawning_fractions": [1] + [0] * 11,
    },
    "fleets": {"pot": {"selectivity": {"male": {"l50": "l50", "slope": "slope"}}}},
    "retention": {"male": {"legal_sizes": [{"size_mm": 120}]}},
    "indices": {"pots": {"gear": "pot", "crabs": "kept", "measure": "weight"}},
    "samples": {"observed": {"gear": "pot", "crabs": "caught"}},
    "population": {"recruitment": "independent", "recruitment_month": 1},
    "likelihood": {"size_composition_weight": 1},
    "mcmc": {"chains": 2, "tune": 100, "draws": 100},
    "reference_points": {"draws": 50},
    "diagnostics": {"jitter_starts": 2, "profile_points": 3},
    "projections": {"years": 5, "constant_harvests_t": [0, 50]},
}
SMALL_TRUTH = {"gamma": -4.2, "l50": 110.0, "slope": 0.15}


def small_config(changes=None):
    return load_config([], merge(SMALL, changes or {}))


def small_harvest(config):
    """A fishery that grows, overfishes and is cut back."""
    year, month = config.years.calendar(np.arange(12 * config.years.count))
    annual_t = np.interp(year, [2003, 2008, 2010, 2012], [30, 130, 130, 60])
    return pd.DataFrame(
        {"year": year, "month": month, "fleet": "pot", "harvest_kg": annual_t * 1000 / 12}
    )


def design(config, harvest, sample_every=6, **other_tables):
    """A problem with every index in every month, and sizes every few months, all placeholders."""
    year, month = config.years.calendar(np.arange(12 * config.years.count))
    months = pd.DataFrame({"year": year, "month": month})
    indices = pd.concat(
        months[months.month.isin(index.below_size_mm or range(13))].assign(index=name)
        for name, index in config.indices.items()
    )
    cells = pd.MultiIndex.from_product(
        [config.samples, config.biology.sex_names, config.sizes.midpoints_mm[:2]],
        names=["sample", "sex", "size_mm"],
    ).to_frame(index=False)
    sizes = months[::sample_every].merge(cells, how="cross").assign(count=1.0)
    return Problem(
        config, ModelTables(harvest, indices.assign(value=1.0, cv=0.1), sizes, **other_tables)
    )


def true_values(problem, known, rng):
    values = {p.name: p.start for p in model_parameters(problem.config)}
    values |= {
        name: rng.normal(0, 0.25) for name in values if name.startswith(("zeta", "deviation_"))
    }
    return problem.model.values(values | known)


def simulated(config, harvest, known, seed=0, sample_every=6, **other_tables):
    """A problem with simulated data, and the true values behind it."""
    rng = np.random.default_rng(seed)
    problem = design(config, harvest, sample_every, **other_tables)
    values = true_values(problem, known, rng)
    return Problem(config, simulate_tables(problem, values, 0.1, 200, rng)), values


def small_stock(changes=None, known=None, seed=0):
    config = small_config(changes)
    return simulated(config, small_harvest(config), SMALL_TRUTH | (known or {}), seed)


def queensland_stock(changes=None, known=None, seed=0):
    return simulated(
        load_config([PUBLISHED_CONFIG], changes), HARVEST, PUBLISHED | (known or {}), seed, 17
    )


def write_small_stock(folder, changes=None):
    """The small stock as a user would have it: three tables and config.yaml."""
    problem, _ = small_stock()
    for name in SMALL["data"]:
        write_table(getattr(problem.tables, name), folder / f"{name}.csv")
    config = merge(SMALL, {"data_dir": str(folder), "diagnostics": {"retrospective_peels": 1}})
    config = merge(config, changes or {})
    (folder / "config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    return folder / "config.yaml"


def problem_of(file, changes=None):
    """The problem of a config whose model-ready tables lie beside it."""
    config = locate_sources(load_config([file], {"data_dir": str(file.parent), **(changes or {})}))
    used = {name: getattr(config.data, name) for name in sources_in_use(config)}
    tables = assemble(Needs.of(config), used, {})
    return Problem(config, ModelTables(**{name: tables[name] for name in FITTED_TABLES}))


def assert_exact_gradient(objective, position):
    _, gradient = objective(position)
    value, h = objective.value, 1e-5
    differences = [
        (
            8 * (value(position + s) - value(position - s))
            - value(position + 2 * s)
            + value(position - 2 * s)
        )
        / (12 * h)
        for s in h * np.eye(len(position))
    ]
    assert np.abs(gradient).max() > 1
    np.testing.assert_allclose(
        gradient, differences, rtol=2e-6, atol=1e-8 * np.abs(gradient).max() + 1e-6
    )


def biology_of(config, **tables):
    """A year's biology as plain arrays, for a config that names no growth parameter."""
    steady = Variations(config, Tape([]), [], None)
    biologies = Biologies(config, steady, Grid(config), BiologyTables(**tables))
    return biologies.in_year(config.years.first)


def moves_of(biology):
    """(fishing months, from group, to group, from size, to size)"""
    grower, (groups, classes) = Grower(lambda row: row.known), recruit_sizes(biology).shape
    each = np.eye(groups * classes).reshape(groups, classes, groups, classes)
    return np.array([grower.grown(each, month) for month in biology.transitions]).swapaxes(2, 3)


def growth_of(biology):
    """(groups, fishing months, from size, to size)"""
    return moves_of(biology).sum(axis=2).swapaxes(0, 1)


def recruit_sizes(biology):
    return np.array([row.known for row in biology.recruit_sizes])


class Known(Tape):
    """A tape on which each name is a number."""

    def __init__(self, values):
        super().__init__([])
        self.values = values

    def __getitem__(self, entries):
        entries = [entries] if isinstance(entries, str) else entries
        return self.constant([self.values[e] if isinstance(e, str) else e for e in entries])
