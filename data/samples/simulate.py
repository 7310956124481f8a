"""Write the sample tables again: PYTHONPATH=scripts python data/samples/simulate.py"""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.random import Generator

from crabstock.config.growth import GrowthCurve
from crabstock.config.load import load_config
from crabstock.config.parameters import model_parameters
from crabstock.config.schema import Config
from crabstock.config.stock import Sizes, Years
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.estimation.simulate import simulate_tables
from crabstock.example.effort import Calendar, lognormal_noise, until_landed
from crabstock.example.grounds import HERVEY_BAY, LEGAL_POTS, MORETON_BAY, SUNSHINE_COAST, Ground
from crabstock.example.sampling import (
    beam_trawls,
    observer_tallies,
    pot_counts,
    recreational_surveys,
)
from crabstock.example.simulate import true_recreational_kg
from crabstock.example.truth import Truth, true_stock
from crabstock.population.grid import Grid
from crabstock.population.growth import monthly_growth
from crabstock.population.history import replay
from crabstock.population.tape import Tape
from crabstock.seeds import random_stream
from crabstock.tables.layouts import LAYOUTS, LOGBOOK
from crabstock.tables.write import read_result, write_table

SAMPLES = Path(__file__).parent
EXAMPLE = SAMPLES.parent / "example"
STOCK_SHARE = 0.03
"""The raw files' stock and harvest, as a share of the example's."""
KG_A_DAY = 62.0
DAILY_SD = 0.3
SKILLS = np.array([0.8, 1.0, 1.2])
"""Of the boats on each ground."""

TRUE_VALUES = {"gamma": -3.7, "l50_pot": 110.0, "slope_pot": 0.15}
INDEX_SD = 0.1
CRABS_A_SAMPLE = 200


def true_raw_stock(years: Years) -> Truth:
    """Some years of the example's true stock, made smaller."""
    whole = true_stock(
        load_config([EXAMPLE / "stock.yaml"]),
        read_result(EXAMPLE / "parameters.csv"),
        read_result(EXAMPLE / "harvest.csv"),
    )
    kept = slice(years.first - whole.years.first, years.last - whole.years.first + 1)
    months = slice(12 * kept.start, 12 * kept.stop)
    return Truth(
        years=years,
        harvest_kg={name: kg[months] * STOCK_SHARE for name, kg in whole.harvest_kg.items()},
        index={name: values[months] for name, values in whole.index.items()},
        selected={name: crabs[months] for name, crabs in whole.selected.items()},
        exploitable_ratio=whole.exploitable_ratio[kept],
        spawning_ratio=whole.spawning_ratio[kept],
    )


def pot_days(truth: Truth, ground: Ground, kg: np.ndarray, rng: Generator) -> pd.DataFrame:
    """The days on which a ground's few boats land about each month's `kg`."""
    calendar = Calendar.of(truth.years)
    pots = ground.pots(np.repeat(truth.years.all, 12))
    abundance = truth.index["commercial"] / truth.index["commercial"].mean()
    kg_a_day = KG_A_DAY * ground.catch_rate * abundance * pots / LEGAL_POTS
    boat, day = np.divmod(rng.permutation(len(SKILLS) * len(calendar.date)), len(calendar.date))
    step = calendar.step[day]
    days = pd.DataFrame({"boat": boat, "date": calendar.date[day], "step": step})
    days["kg"] = kg_a_day[step] * SKILLS[boat] * lognormal_noise(rng, DAILY_SD, len(days))
    days["boat"] = f"SIM{ground.name[0]}" + (days["boat"] + 1).astype(str)
    return until_landed(days, kg).assign(grid=ground.grids[0])


def logbook_table(truth: Truth, recreational_kg: np.ndarray, rng: Generator) -> pd.DataFrame:
    """Pot days, some of which also land mud crabs."""
    inshore_kg = truth.harvest_kg["inshore"] - recreational_kg
    landed = {
        MORETON_BAY: 0.75 * inshore_kg,
        HERVEY_BAY: 0.25 * inshore_kg,
        SUNSHINE_COAST: truth.harvest_kg["offshore"],
    }
    blue = pd.concat(pot_days(truth, ground, kg, rng) for ground, kg in landed.items())
    mud = blue.sample(frac=0.1, random_state=rng)
    mud["kg"] *= rng.lognormal(-2, 1.5, len(mud))
    rows = pd.concat([blue.assign(species="Crab - blue swimmer"), mud.assign(species="Crab - mud")])
    rows = rows.assign(fisher=rows["boat"] + "F", method="Pot", weight_kg=rows["kg"].round(1))
    rows = rows.assign(number=np.nan, days=1, pots=LEGAL_POTS).sort_values(["date", "boat"])
    return rows.rename(columns={column.name: column.header for column in LOGBOOK.columns})


def raw_tables() -> dict[str, pd.DataFrame]:
    """A small logbook, and a part of what the example's surveys would record."""
    config = load_config([SAMPLES / "raw.yaml"])
    assert config.beam_trawl is not None
    years, sizes, sexes = config.years, config.sizes, config.biology.sex_names
    rng = random_stream(config.seed, "samples", "raw")
    truth = true_raw_stock(years)
    recreational_kg = true_recreational_kg(truth, config.seed)
    tows, crabs = beam_trawls(truth, sizes, sexes, rng)
    tows = tows[tows["site"].isin(config.beam_trawl.sites)].groupby(["date", "site"]).head(4)
    tallies = observer_tallies(truth, sizes, sexes, rng)
    return {
        "logbook": logbook_table(truth, recreational_kg, rng),
        "regions": read_result(SAMPLES.parent / "regions.csv"),
        "fishing_power": pd.DataFrame({"fishing_year": years.all, "power": 1.0}),
        "other_harvest": pd.DataFrame({"year": years.all[:3], "sector": "net", "harvest_kg": 100}),
        "pot_counts": pot_counts(years, Calendar.of(years), rng)[::5],
        "recreational": recreational_surveys(years, recreational_kg.reshape(-1, 12).sum(1), rng),
        "beam_trawl": tows,
        "beam_trawl_crabs": crabs[crabs["tow"].isin(tows["tow"])],
        "observers": tallies[tallies["month"] % 3 == 0],
    }


def biology_table(sizes: Sizes) -> pd.DataFrame:
    size_mm = np.array(sizes.midpoints_mm)
    return pd.DataFrame(
        {
            "size_mm": size_mm,
            "sex": "male",
            "weight_kg": 1e-7 * size_mm**3,
            "mature": 1 / (1 + np.exp(10 - 0.1 * size_mm)),
            "recruit_share": np.pad([0.25, 0.45, 0.25, 0.05], (0, sizes.classes - 4)),
        }
    ).round(4)


def growth_table(config: Config) -> pd.DataFrame:
    """A quarter's growth."""
    curve = GrowthCurve(asymptotic_size_mm=175, rate_per_year=0.8, increment_scale_mm=4)
    (month,) = monthly_growth(Tape([]), Grid(config), curve, np.array([1]))
    matrix = np.linalg.matrix_power(month.dense(lambda row: row.known), 3).round(6)
    start, end = np.nonzero(matrix)
    size_mm = np.array(config.sizes.midpoints_mm)
    moves = {"from_mm": size_mm[start], "to_mm": size_mm[end], "probability": matrix[start, end]}
    return pd.DataFrame({"sex": "male"} | moves)


def prepared_tables() -> dict[str, pd.DataFrame]:
    """A fishery that grows and is cut back, with observations drawn from the model."""
    config = load_config([SAMPLES / "prepared.yaml"])
    rng = random_stream(config.seed, "samples")
    year, month = config.years.calendar(np.arange(12 * config.years.count))
    months = pd.DataFrame({"year": year, "month": month})
    annual_t = np.interp(year, [2003, 2008, 2010, 2012], [30, 130, 130, 60])
    cells = pd.DataFrame({"sample": "observers", "sex": "male", "size_mm": [105.0, 115.0]})
    design = ModelTables(
        months.assign(fleet="pot", harvest_kg=(annual_t * 1000 / 12).round(1)),
        months.assign(index="catch_rate", value=1.0, cv=INDEX_SD),
        months[::6].merge(cells, how="cross").assign(count=1.0),
        biology_table(config.sizes),
        growth_table(config),
    )
    problem = Problem(config, design)
    values = {parameter.name: parameter.start for parameter in model_parameters(config)}
    values |= {name: rng.normal(0, 0.25) for name in values if name.startswith("zeta")}
    known = problem.model.values(values | TRUE_VALUES)
    tables = simulate_tables(problem, known, INDEX_SD, CRABS_A_SAMPLE, rng)
    value = tables.indices["value"]
    indices = tables.indices.assign(value=(value / value.mean()).round(4), cv=INDEX_SD)
    flow = rng.lognormal(5, 0.5, config.years.count).round(1)  # It has no effect on the stock.
    covariate = pd.DataFrame({"fishing_year": np.array(config.years.all) - 1, "value": flow})
    spawning_kg = replay(problem.model, known).spawning_kg[0]
    other_kg = (spawning_kg * rng.lognormal(0, 0.1, len(spawning_kg))).round(-2)
    other = {"assessment": "Another", "fishing_year": config.years.all}
    return vars(tables) | {
        "indices": indices,
        "recruitment_covariate": covariate,
        "covariates": covariate.assign(covariate="river_flow"),
        "comparison": pd.DataFrame(other | {"spawning_biomass_kg": other_kg}),
        "past_limits": pd.DataFrame(
            {"fishing_year": config.years.all[-2:], "acceptable_catch_t": 60}
        ),
        "comparison_values": pd.DataFrame(
            [("Another", "parameter", "natural_mortality_per_year", 0.7)],
            columns=["assessment", "kind", "name", "value"],
        ),
    }


if __name__ == "__main__":
    samples = raw_tables() | prepared_tables()
    for name in samples.keys() & LAYOUTS.keys():
        headers = [column.header or column.name for column in LAYOUTS[name].columns]
        write_table(samples[name].filter(headers), SAMPLES / f"{name}.csv")
