"""Write the templates' tables again, from a stock that is simulated crab by crab.

PYTHONPATH=scripts:validation python data/templates/simulate.py
"""

from pathlib import Path

import numpy as np
import pandas as pd
from individuals.fishery import Fishery
from individuals.life import Life
from individuals.sampling import Sampler
from numpy.random import Generator
from scipy.special import expit

from crabstock.config.load import load_config
from crabstock.preparation.model_tables.needs import SINGLE_CRABS
from crabstock.seeds import random_stream
from crabstock.tables.write import write_table

HERE = Path(__file__).parent
TRUE_VALUES = {"gamma": -6.2, "steepness": 0.6, "l50": 120.0, "slope": 0.12}
RECRUITMENT_SD, INDEX_SD, DAILY_SD = 0.25, 0.1, 0.35
CRABS_A_SAMPLE, CLUSTER_PRECISION = 150, 150
KG_A_POT = 2.0
BOATS = 12
TAGGED = {"data": {"tags": "tags.csv"}, "tags": {"gear": "commercial"}}


def logbook_rows(months: pd.DataFrame, rng: Generator) -> pd.DataFrame:
    """Days that land about each month's harvest. Pots increase, better boats replace worse ones,
    and empty days grow commoner as the stock falls."""
    skill, parts = np.exp(np.linspace(-0.2, 0.2, BOATS)), []
    for month in months.itertuples():
        progress, first = month.Index / len(months), pd.Timestamp(month.year, month.month, 1)
        boat, day = np.divmod(rng.permutation(8 * first.days_in_month), first.days_in_month)
        boat += round(progress * (BOATS - 8))
        pots = rng.poisson(22 + 12 * progress, len(boat))
        chance = expit(2.6 + 1.5 * np.log(month.abundance))
        kg = KG_A_POT * month.abundance * pots * skill[boat] / chance
        kg *= rng.lognormal(-(DAILY_SD**2) / 2, DAILY_SD, len(kg)) * (rng.random(len(kg)) < chance)
        days = {"date": first + pd.to_timedelta(day, "D"), "boat": [f"SIM{n + 1}" for n in boat]}
        days |= {"pots": pots, "Landed kg": kg.round(1)}
        parts.append(pd.DataFrame(days)[np.cumsum(kg) - kg / 2 < month.harvest_kg])
    return pd.concat(parts).sort_values(["date", "boat"])


def single_crabs(sampler: Sampler, size_mm: np.ndarray) -> dict[str, pd.DataFrame]:
    """The moults are another crab's, since this one grows along a curve."""
    life, rng = sampler.life, sampler.rng
    size_mm, before_mm = rng.choice(size_mm, 300).round(), rng.uniform(70, 170, 120).round(1)
    specimens = {
        "weight_kg": life.weight_kg("male", size_mm) * rng.lognormal(-0.005, 0.1, len(size_mm)),
        "mature": 1 * (rng.random(len(size_mm)) < life.maturity("male", size_mm)),
    }
    after_mm = before_mm + rng.gamma((20 - 0.04 * before_mm) / 0.4, 0.4)
    moults = {"premoult_size_mm": before_mm, "postmoult_size_mm": after_mm}
    return {
        "tags": sampler.tags("male", [12 * 8 + 2], 2500, 24),
        "specimens": pd.DataFrame({"sex": "male", "size_mm": size_mm} | specimens).round(3),
        "moults": pd.DataFrame({"sex": "male"} | moults).round(1),
    }


def tables() -> dict[str, pd.DataFrame]:
    """A fishery that grows and is cut back."""
    config = load_config([HERE / "prepared.yaml"], TAGGED)
    rng, years = random_stream(config.seed, "templates"), config.years
    annual_f = np.interp(years.all, [2007, 2012, 2015, 2018], [0.16, 0.5, 0.6, 0.3])
    fishery = Fishery(Life(config, TRUE_VALUES), np.repeat(annual_f / 12, 12).reshape(-1, 12, 1))
    deviations = rng.normal(-(RECRUITMENT_SD**2) / 2, RECRUITMENT_SD, years.count)
    history = fishery.history(deviations, rng)
    sampler = Sampler(fishery.life, history.months, rng)
    harvest = sampler.harvest().round(1)
    months = harvest[["year", "month"]]
    indices = sampler.indices(months.assign(index="catch_rate"), INDEX_SD)
    samples = months[2::6].assign(sample="observers", sex="male")
    crabs = sampler.measured_crabs(
        samples.assign(crabs=CRABS_A_SAMPLE, concentration=CLUSTER_PRECISION)
    )
    exploitable_kg = np.array([month.exploitable_kg for month in history.months])
    measured = {
        "date": pd.to_datetime(crabs[["year", "month"]].assign(day=15)),
        "sex": "M",
        "size_mm": crabs["size_mm"].astype(int),
    }
    return {
        "harvest": harvest,
        "indices": indices[["index", "year", "month"]].assign(
            value=(indices["value"] / indices["value"].mean()).round(4)
        ),
        "size_compositions": sampler.tallied(crabs),
        "logbook": logbook_rows(
            harvest.assign(abundance=exploitable_kg / exploitable_kg.mean()), rng
        ),
        "measured_crabs": pd.DataFrame(measured).sort_values(["date", "size_mm"]),
        "truth": pd.DataFrame(
            {"fishing_year": years.all, "exploitable_ratio": history.exploitable_ratio.round(4)}
        ),
    } | single_crabs(sampler, crabs["size_mm"].to_numpy())


if __name__ == "__main__":
    for name, table in tables().items():
        folder = HERE.with_name("samples") if name in SINGLE_CRABS else HERE
        write_table(table, folder / f"{name}.csv")
