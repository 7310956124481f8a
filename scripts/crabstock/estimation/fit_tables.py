"""The best fit as result tables."""

from typing import Any

import numpy as np
import pandas as pd

from crabstock.config.parameters import ModelParameter
from crabstock.estimation.fit import Fit
from crabstock.estimation.kernel.arrays import Work
from crabstock.estimation.kernel.compositions import FLOOR, LEAST_SIZE
from crabstock.estimation.problem import Problem
from crabstock.estimation.setup_problems import setup_problems
from crabstock.population.kernel.arrays import Run
from crabstock.population.stocks import History

MAX_START_DRIFT = 1e-3
MAX_SHORTFALL_SHARE = 1e-3


def parameter_table(fit: Fit) -> pd.DataFrame:
    """The estimated parameters, and any that the config fixes under `parameters`."""
    space, errors = fit.problem.space, np.sqrt(np.diag(fit.covariance))
    rows = []
    for parameter, value, error in zip(space.parameters, fit.values, errors, strict=True):
        if parameter.fixed and parameter.name not in fit.problem.config.parameters:
            continue
        status = "on bound" if parameter.name in fit.on_bound else "estimated"
        status = "fixed" if parameter.fixed else status
        description = parameter.description
        if parameter.at_least:
            description += f", at least {parameter.at_least}"
        rows.append(
            {
                "parameter": parameter.name,
                "estimate": value,
                "standard_error": error if status == "estimated" else np.nan,
                "status": status,
                "lower_bound": parameter.lower,
                "upper_bound": parameter.upper,
                "prior": _prior_text(fit.problem, parameter),
                "description": description,
            }
        )
    return pd.DataFrame(rows)


def _prior_text(problem: Problem, parameter: ModelParameter) -> str:
    prior = problem.space.prior(parameter)
    if prior is None:
        return "none" if parameter.fixed else "uniform"
    text = f"N({prior.mean:.3g}, {prior.sd:.3g}²)"
    if problem.space.polar and parameter.name in ("mu", "kappa"):
        text += " on κ cos and κ sin"
    return text + (", MCMC only" if prior.sampling_only else "")


def trajectory_table(history: History) -> pd.DataFrame:
    columns = {name: values[0] for name, values in history.annual().items()}
    return pd.DataFrame({"fishing_year": history.stocks.model.years.all, **columns})


def monthly_table(history: History) -> pd.DataFrame:
    years = history.stocks.model.years
    year, month = years.calendar(np.arange(12 * years.count))
    return pd.DataFrame(
        {
            "year": year,
            "month": month,
            "fishing_year": years.fishing_year(year, month),
            "exploitable_ratio": history.monthly_exploitable_ratio()[0],
            "exploitable_biomass_t": history.months.exploitable_kg[0].ravel() / 1000,
            "harvest_t": history.months.harvest_kg[0].sum(axis=-1).ravel() / 1000,
            "fishing_mortality": history.fishing_mortality[0].sum(axis=-1).ravel(),
        }
    )


def index_predictions(problem: Problem, work: Work) -> np.ndarray:
    counts = np.diff(problem.observations.arrays.indices.starts)
    return np.exp(work.log_expected + np.repeat(work.log_catchability, counts))


def index_fit_table(fit: Fit) -> pd.DataFrame:
    observations, work = fit.problem.observations, fit.objective.work
    fit.objective.value(fit.minimum.position)
    table = observations.indices
    predicted = index_predictions(fit.problem, work)
    return table[["index", "year", "month"]].assign(
        fishing_year=fit.problem.model.years.fishing_year(table["year"], table["month"]),
        observed=table["value"],
        predicted=predicted,
        log_residual=np.log(table["value"] / predicted),
        sd=np.sqrt(work.variance),
    )


def predicted_proportions(problem: Problem, run: Run) -> np.ndarray:
    """(compositions, classes)"""
    arrays = problem.observations.arrays.compositions
    selected = (
        run.months.numbers.swapaxes(0, 1)[arrays.step] * run.derived.views[arrays.views]
    ).sum(axis=1)
    selected = selected[:, : problem.config.sizes.classes]
    return selected / np.maximum(selected.sum(axis=1, keepdims=True), 1e-300)


def size_fit_table(fit: Fit) -> pd.DataFrame:
    config, observations = fit.problem.config, fit.problem.observations
    fit.objective.value(fit.minimum.position)
    table = observations.compositions
    effective = np.maximum(fit.objective.work.effective_size, LEAST_SIZE)
    table = table.assign(
        fishing_year=config.years.fishing_year(table["year"], table["month"]),
        effective_size=effective,
        weighted_effective_size=effective * config.likelihood.size_composition_weight,
    )
    cells = table.loc[table.index.repeat(config.sizes.classes)].assign(
        size_mm=np.tile(config.sizes.midpoints_mm, len(table)),
        observed=observations.proportions.ravel(),
        predicted=predicted_proportions(fit.problem, fit.objective.run).ravel(),
    )
    first = ["sample", "year", "month", "fishing_year", "sex", "size_mm", "observed", "predicted"]
    return cells[[*first, "crabs", "effective_size", "weighted_effective_size"]]


def fit_summary(fit: Fit, history: History) -> dict[str, Any]:
    """The content of fit.json."""
    model, stock, observations = fit.problem.model, history.stocks, fit.problem.observations
    terms, run = fit.terms, fit.objective.run
    by_catch = ~model.arrays.timeline.by_mortality
    supplied_kg = history.months.harvest_kg[0].reshape(model.harvest_kg.shape)
    shortfall_kg = (model.harvest_kg - supplied_kg)[:, by_catch].sum()
    shortfall_t = round(max(float(shortfall_kg), 0.0) / 1000, 3)
    drift = _start_drift(fit)
    problems = fit.problems() + setup_problems(model, fit.problem.tables.harvest)
    if shortfall_kg > MAX_SHORTFALL_SHARE * model.harvest_kg.sum():
        problems.append(f"The fitted stock could not supply {shortfall_t:,.0f} t of the harvest.")
    if drift > MAX_START_DRIFT:
        problems.append(
            f"The stock was still changing by {drift:.1%} a year at the end of the warm-up, so it "
            "does not start at equilibrium. Raise population.warm_up_years."
        )
    floored = (observations.proportions > 0) & (predicted_proportions(fit.problem, run) < FLOOR)
    inverse = float(stock.inverse_compensation[0])
    spread = index_fit_table(fit).groupby("index", sort=False)["log_residual"]
    return {
        "converged": fit.converged,
        "max_gradient": fit.minimum.max_gradient,
        "objective": fit.minimum.value,
        "likelihood": terms,
        "estimated_parameters": len(fit.problem.space.names),
        "problems": problems,
        "on_bound": fit.on_bound,
        "removed_over_landed": float(history.months.removed_kg.sum() / supplied_kg.sum()),
        "shortfall_t": shortfall_t,
        "start_drift": drift,
        "warm_up_years": model.warm_up_years,
        "recruitment_sd": float(stock.recruitment_sd[0]),
        "steepness": 1 / (1 + 4 * inverse) if inverse else None,
        "unfished_recruits": float(stock.unfished_recruits[0]),
        "natural_mortality_per_month": float(fit.values[model.slot_of["natural_mortality"]]),
        "unfished_exploitable_t": float(stock.unfished_exploitable_kg.mean() / 1000),
        "unfished_spawning_t": float(stock.unfished_spawning_kg[0] / 1000),
        "index_sd": {name: float(np.sqrt(np.mean(r**2))) for name, r in spread},
        "size_guards": {
            "samples": len(observations.compositions) + observations.single_class_compositions,
            "single_class_samples": observations.single_class_compositions,
            "floored_cells": int(floored.sum()),
            "samples_at_minimum_size": int((fit.objective.work.effective_size < LEAST_SIZE).sum()),
        },
    }


def _start_drift(fit: Fit) -> float:
    """The relative change in exploitable biomass over the last year of the warm-up."""
    end = fit.problem.model.first_step
    if end < 24:
        return 0.0 if end == 0 else 1.0
    biomass = fit.objective.run.months.exploitable
    return float(abs(biomass[end - 12 : end].sum() / biomass[end - 24 : end - 12].sum() - 1))
