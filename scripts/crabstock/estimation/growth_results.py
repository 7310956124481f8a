"""Growth as result tables: its fit to single crabs, and its intervals."""

import numpy as np
import pandas as pd
from scipy.special import expit, gammainc, ndtr, ndtri

from crabstock.config.biology import MaturityCurve, SexBiology
from crabstock.config.growth import Moult
from crabstock.config.growth_values import growth_values, with_numbers
from crabstock.estimation.observed_moults import COLUMNS as MOULT_COLUMNS
from crabstock.estimation.observed_tags import COLUMNS, SIZES
from crabstock.estimation.problem import Problem
from crabstock.intervals import estimate_and_interval
from crabstock.population import specimens
from crabstock.population.growth import LEAST_MM, mean_increment_mm, moult_chance
from crabstock.population.model import PopulationModel
from crabstock.population.schedules import cohort
from crabstock.population.tape import Tape
from crabstock.population.varying_table import future_values

LARGEST_RESIDUAL = 5.0


def recaptured_sizes(problem: Problem, values: np.ndarray) -> np.ndarray:
    """(tags, classes): the predicted shares."""
    objective = problem.objective()
    objective.value(problem.space.free(values))
    return objective.work.recaptured[:, : problem.model.grid.classes]


def tag_fit_table(problem: Problem, values: np.ndarray) -> pd.DataFrame:
    """A residual is the normal score of the share of such crabs that would come back smaller."""
    tags, predicted = problem.observations.tags, recaptured_sizes(problem, values)
    measured = tags.measured(tags.table["recapture_size_mm"].to_numpy(float))
    smaller = np.cumsum(predicted, axis=1) - predicted / 2
    # A size known only to a class is scored at the middle of that class's crabs.
    weights = measured * (predicted + 1e-300 if tags.settings.in_classes else 1)
    share = (weights * smaller).sum(axis=1) / weights.sum(axis=1)
    expected_mm = predicted @ problem.model.grid.midpoints_mm
    table = tags.table[[*COLUMNS, *SIZES]].assign(
        expected_size_mm=expected_mm, residual=_score(share)
    )
    return table.sort_index()


def moults_at(problem: Problem, values: np.ndarray) -> pd.DataFrame:
    """The moults, with the mean, gamma scale and normal SD of each increment."""
    named, table = dict(zip(problem.model.names, values, strict=True)), problem.observations.moults
    table = table[MOULT_COLUMNS].assign(expected_increment_mm=np.nan, scale_mm=np.nan, sd_mm=np.nan)
    for sex, own in problem.config.biology.sexes.items():
        if isinstance(moult := with_numbers(own, named).growth, Moult):
            rows = table["sex"] == sex
            means = [moult.mean_increment_mm(size) for size in table.loc[rows, "premoult_size_mm"]]
            table.loc[rows, "expected_increment_mm"] = np.maximum(means, LEAST_MM)
            table.loc[rows, "scale_mm"] = moult.increment_scale_mm or np.nan
            table.loc[rows, "sd_mm"] = moult.increment_sd_mm or np.nan
    return table


def moult_fit_table(problem: Problem, values: np.ndarray) -> pd.DataFrame:
    table = moults_at(problem, values)
    before, after, mean, scale, sd = (
        table[name].to_numpy(float)
        for name in (
            "premoult_size_mm",
            "postmoult_size_mm",
            "expected_increment_mm",
            "scale_mm",
            "sd_mm",
        )
    )
    increment = after - before
    share = np.where(
        np.isnan(sd), gammainc(mean / scale, increment / scale), ndtr((increment - mean) / sd)
    )
    return table.drop(columns=["scale_mm", "sd_mm"]).assign(residual=_score(share))


def _score(share: np.ndarray) -> np.ndarray:
    return np.clip(ndtri(np.clip(share, 0, 1)), -LARGEST_RESIDUAL, LARGEST_RESIDUAL)


def fitted_curve_table(problem: Problem) -> pd.DataFrame:
    """For weight, the line is of log grams on log mm. For maturity, it is of the logit on mm."""
    rows = []
    for curve, fit in (("weight", specimens.weight_line), ("maturity", specimens.maturity_line)):
        for sex in problem.config.sexes_with(curve, "fitted"):
            crabs = specimens.usable(problem.tables.specimens, sex, curve)
            line = fit(crabs)
            errors = np.sqrt(np.diag(line.covariance))
            rows.append(
                (curve, sex, len(crabs), line.intercept, line.slope, *errors, line.residual_sd)
            )
    columns = ["curve", "sex", "crabs", "intercept", "slope", "intercept_se", "slope_se"]
    return pd.DataFrame(rows, columns=[*columns, "residual_sd"])


def growth_bands(model: PopulationModel, values: np.ndarray) -> pd.DataFrame:
    """Today's curves that parameters set, from the best fit and then draws."""
    today, frames = model.config.in_year(model.years.last + 1), []
    size_mm = np.array(model.config.sizes.midpoints_mm)
    months = len(cohort(model, model.run(values[0]))[model.sexes[0]]) - 1
    cohorts = [cohort(model, model.run(row), months) for row in values]
    for sex, own in today.biology.sexes.items():
        means = np.array([each[sex] for each in cohorts]) @ model.grid.midpoints_mm
        key = {"quantity": "mean_size_mm", "sex": sex, "age_months": np.arange(months + 1)}
        frames.append(pd.DataFrame(key | {"size_mm": np.nan} | estimate_and_interval(means)))
        named = (with_numbers(own, future_values(model, row)) for row in values)
        curves = [_at_size(each, size_mm) for each in named]
        roles = [role for role, value in growth_values(own).items() if isinstance(value, str)]
        for quantity, prefixes in ESTIMATED_BY.items():
            if any(role.startswith(prefixes) for role in roles):
                bands = estimate_and_interval(np.array([each[quantity] for each in curves]))
                frames.append(
                    pd.DataFrame({"quantity": quantity, "sex": sex, "size_mm": size_mm} | bands)
                )
    return pd.concat(frames).astype({"age_months": "Int64"})


ESTIMATED_BY = {
    "moult_increment_mm": ("moult_increment",),
    "moult_probability": ("moult_probability", "moulting"),
    "maturity": ("maturity",),
}
"""The roles of the parameters that set each curve at size, by how they start."""


def _at_size(own: SexBiology, size_mm: np.ndarray) -> dict[str, np.ndarray | None]:
    curves, tape = {}, Tape([])
    if isinstance(own.growth, Moult):
        curves["moult_increment_mm"] = mean_increment_mm(tape, own.growth, size_mm).known
        curves["moult_probability"] = moult_chance(tape, own.growth, size_mm).known
    if isinstance(line := own.maturity, MaturityCurve):
        curves["maturity"] = expit(float(line.intercept) + float(line.slope_per_mm) * size_mm)
    return curves
