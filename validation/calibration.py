"""How often the advice is right, on data sets drawn from individuals of known stocks."""

import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
from changing_stocks import OPTIONS, changing_stock
from commands import OUTPUT, crabstock, fresh_folder, write_table
from growers import WITH_TAGS, grower_config, grower_data, model_tables
from individuals.fishery import Fishery
from individuals.life import Life
from individuals.sampling import Sampler

from crabstock.config.diagnostics import SelfTest
from crabstock.config.load import EXAMPLE_CONFIG, PUBLISHED_CONFIG, load_config
from crabstock.config.scales import SCALES
from crabstock.config.schema import Config
from crabstock.diagnostics.self_test import assessed, tested_quantities
from crabstock.diagnostics.self_test_summary import bias_and_coverage
from crabstock.estimation.fit import best_fit
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.paths import WORKFLOW
from crabstock.seeds import random_stream

KING_CRAB_CONFIG = WORKFLOW / "config" / "golden_king_crab.yaml"
EDITION_2 = {"edition": 2, "population": {"removal": "before_growth"}}
DATA_SETS = {"calibration": 40, "growth": 100, "changes": 60}
SEED = 2
"""The figures in the docs are from this seed. Methods were compared on seed 1."""
IGNORED = ", ignored"
"""A case whose name ends so has the same data sets as the one without it."""
CHAIN = SelfTest(tune=100, draws=200)
NAMES = {
    "exploitable_ratio": "Status",
    "harvest_at_target_t": "Long-term harvest",
    "msy_t": "MSY",
    "recommended_harvest_t": "Recommended harvest",
}


Draw = Callable[[np.random.Generator], tuple[Problem, dict[str, float]]]
"""Gives a data set ready to assess, and the truth."""


def validate(data: Path) -> None:
    cases: dict[str, Draw] = {}
    for name, file, given in (
        ("example", EXAMPLE_CONFIG, ()),
        ("king_crab", KING_CRAB_CONFIG, ("--config", f"data_dir={data / 'golden_king_crab'}")),
    ):
        folder = fresh_folder(f"calibration_{name}")
        crabstock("run", "fit", "--configfile", file, *given, folder=folder)
        tables = ModelTables.read(
            {f.stem: str(f) for f in (folder / "results/inputs").glob("*.csv")}
        )
        cases |= like_a_stock(name, load_config([file], EDITION_2), tables)
    _run("calibration", cases)


def validate_growth() -> None:
    _run("growth", {name: partial(_of_a_grower, name) for name in ("fast", "slow")})


def validate_changes() -> None:
    cases: dict[str, Draw] = {
        f"{case}{IGNORED * (not has_option)}": partial(changing_stock, case, has_option)
        for case in OPTIONS
        for has_option in (True, False)
    }
    _run("changes", cases)


def _of_a_grower(name: str, rng: np.random.Generator) -> tuple[Problem, dict[str, float]]:
    config, (tables, truth) = grower_config(name, 2, WITH_TAGS), grower_data(name, rng)
    return Problem(config, model_tables(config, tables)), truth


_CASES: dict[str, Draw] = {}
"""Forked workers inherit these, which cannot be pickled."""


def _run(name: str, cases: dict[str, Draw]) -> None:
    _CASES.update(cases)
    jobs = [(case, number) for case in cases for number in range(1, DATA_SETS[name] + 1)]
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        refits = pd.concat(pool.map(_refit, *zip(*jobs, strict=True)))
    OUTPUT.mkdir(parents=True, exist_ok=True)
    refits.to_csv(OUTPUT / f"{name}.csv", index=False)
    write_table(name, ["", *(f"`{case}`" for case in cases)], table_rows(refits))


def _refit(case: str, number: int) -> pd.DataFrame:
    rng = random_stream(SEED, "calibration", case.removesuffix(IGNORED), number)
    problem, truth = _CASES[case](rng)
    started, known = (
        time.process_time(),
        pd.DataFrame([truth])[tested_quantities(problem.config.reference_points)],
    )
    rows = assessed(problem, known, CHAIN, rng)
    return rows.assign(case=case, data_set=number, seconds=time.process_time() - started)


def like_a_stock(name: str, config: Config, tables: ModelTables) -> dict[str, Draw]:
    """Cases whose data scatter as much as the config finds that the stock's own tables do."""
    problem = Problem(config, tables)
    fit, observations = best_fit(problem), problem.observations
    fit.objective.value(fit.minimum.position)
    index_sd = observations.index_sd(fit.objective.work)
    crabs = observations.sizes.compositions["input_size"]
    worth = observations.sizes.worth(fit.objective.work)
    samples = observations.sizes.compositions.assign(
        crabs=crabs, concentration=crabs * (worth - 1) / np.maximum(crabs - worth, 1e-3)
    )
    values = dict(zip(problem.model.names, fit.values, strict=True))
    if name == "example":
        # The published method's model, at the parameters behind the example's files.
        known = pd.read_csv(WORKFLOW / "data" / "example" / "parameters.csv")
        problem = Problem(load_config([PUBLISHED_CONFIG]), tables)
        values |= dict(zip(known["parameter"], known["estimate"], strict=True))
    model = problem.model
    run = model.run(model.values(values))
    rates = run.months.rate[model.first_step :].reshape(-1, 12, len(model.fleets))
    mortality = rates if model.is_instantaneous else -np.log1p(-rates)
    sd = values["recruitment_sd"]
    if name == "example":
        sd = model.tape.read(model.recruitment.deviation, run.memory).std()

    def fishery(steepness: float) -> Fishery:
        given = values | {"steepness": steepness}
        return Fishery(
            Life(config, given, tables.biology_at_size, tables.growth_transition), mortality
        )

    def draw(
        stock: Fishery, thinning: int, tilt: float, rng: np.random.Generator
    ) -> tuple[Problem, dict[str, float]]:
        history = stock.history(rng.normal(-(sd**2) / 2, sd, len(mortality)), rng)
        sampler = Sampler(stock.life, history.months, rng)
        measured = sampler.measured_crabs(samples.assign(crabs=samples["crabs"] / thinning), tilt)
        drawn = replace(
            tables,
            harvest=sampler.harvest(),
            indices=sampler.indices(observations.indices, index_sd),
            size_compositions=sampler.tallied(measured),
        )
        return Problem(config, drawn), history.truth

    usual = fishery(SCALES["xi"].natural(values.get("xi", 0.0)))
    if name != "example":
        return {name: partial(draw, usual, 1, 0.0)}
    return {
        "example": partial(draw, usual, 1, 0.0),
        "clustered": partial(draw, usual, 1, 0.2),
        "sparse": partial(draw, usual, 10, 0.0),
        "steep": partial(draw, fishery(0.7), 1, 0.0),
    }


def table_rows(refits: pd.DataFrame) -> dict[str, list[str]]:
    rows: dict[str, list[str]] = {}
    for _, own in refits.groupby("case", sort=False):
        summary = bias_and_coverage(own).set_index("quantity")
        for quantity, name in NAMES.items():
            row = summary.loc[quantity]
            bias = f"{row['median_bias']:+.1%} ({row['best_fit_median_bias']:+.1%})".replace(
                "-", "−"
            )
            rows.setdefault(f"{name}: bias", []).append(bias)
            rows.setdefault(f"{name}: coverage", []).append(f"{row['coverage']:.0%}")
        rows.setdefault("Fits that converged", []).append(f"{row['converged']:.0f}")
        rows.setdefault("Processor time for a data set", []).append(
            f"{own['seconds'].mean():.1f} s"
        )
    return rows
