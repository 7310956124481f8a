"""Growth as result tables: its fit to single crabs, and its intervals."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import expit, ndtri

from crabstock.config.biology import MaturityCurve, SexBiology
from crabstock.config.growth import Moult
from crabstock.config.growth_values import growth_values, with_numbers
from crabstock.estimation.observed_moults import COLUMNS as MOULT_COLUMNS
from crabstock.estimation.observed_moults import log_sds
from crabstock.estimation.observed_tags import COLUMNS, SIZES
from crabstock.estimation.problem import Problem
from crabstock.intervals import estimate_and_interval
from crabstock.population import specimens
from crabstock.population.curves import by_class
from crabstock.population.grid import Grid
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


def moult_increments(problem: Problem, values: np.ndarray) -> Iterator[tuple[pd.DataFrame, Any]]:
    """The moults in parts, each with the distribution of its increments."""
    named, table = dict(zip(problem.model.names, values, strict=True)), problem.observations.moults
    table = table[MOULT_COLUMNS].assign(log_sd=log_sds(table))
    for (sex, is_own), rows in table.groupby([table["sex"], table["log_sd"].isna()]):
        moult = with_numbers(problem.config.biology.sexes[sex], named).growth
        assert isinstance(moult, Moult)
        before = rows["premoult_size_mm"].to_numpy(float)
        mean = np.maximum([moult.mean_increment_mm(size) for size in before], LEAST_MM)
        if not is_own:
            increment = stats.lognorm(rows["log_sd"], scale=mean)
        elif scale := float(moult.increment_scale_mm or 0):
            increment = stats.gamma(mean / scale, scale=scale)
        elif scale := float(moult.postmoult_scale_mm or 0):
            increment = stats.gamma((before + mean) / scale, loc=-before, scale=scale)
        else:
            increment = stats.norm(mean, moult.increment_sd_mm)
        yield rows.assign(expected_increment_mm=mean), increment


def moult_fit_table(problem: Problem, values: np.ndarray) -> pd.DataFrame:
    parts = [
        rows.assign(residual=_score(own.cdf(rows["postmoult_size_mm"] - rows["premoult_size_mm"])))
        for rows, own in moult_increments(problem, values)
    ]
    table = pd.concat(parts).sort_index() if parts else pd.DataFrame()
    return table.reindex(columns=[*MOULT_COLUMNS, "expected_increment_mm", "residual"])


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
    futures, given = [future_values(model, row) for row in values], Grid(model.config, parts=1)
    for sex, own in today.biology.sexes.items():
        means = np.array([each[sex] for each in cohorts]) @ model.grid.midpoints_mm
        key = {"quantity": "mean_size_mm", "sex": sex, "age_months": np.arange(months + 1)}
        frames.append(pd.DataFrame(key | {"size_mm": np.nan} | estimate_and_interval(means)))
        curves = [_at_size(with_numbers(own, each), given) for each in futures]
        roles = [role for role, value in growth_values(own) if isinstance(value, str)]
        for quantity, prefixes in ESTIMATED_BY.items():
            if any(role.startswith(prefixes) for role in roles):
                bands = estimate_and_interval(np.array([each[quantity] for each in curves]))
                frames.append(
                    pd.DataFrame({"quantity": quantity, "sex": sex, "size_mm": size_mm} | bands)
                )
    return pd.concat(frames).astype({"age_months": "Int64"})


ESTIMATED_BY = {
    "moult_increment_mm": ("moult_increment", "moult_postmoult"),
    "moult_probability": ("moult_probability", "moulting"),
    "maturity": ("maturity",),
}
"""The roles of the parameters that set each curve at size, by how they start."""


def _at_size(own: SexBiology, grid: Grid) -> dict[str, np.ndarray | None]:
    curves, tape, size_mm = {}, Tape([]), grid.midpoints_mm
    if isinstance(own.growth, Moult):
        curves["moult_increment_mm"] = mean_increment_mm(tape, own.growth, size_mm).known
        curves["moult_probability"] = moult_chance(tape, own.growth, grid).known
    if isinstance(line := own.maturity, MaturityCurve):
        curves["maturity"] = expit(float(line.intercept) + float(line.slope_per_mm) * size_mm)
    elif isinstance(line, list):
        curves["maturity"] = by_class(tape, line, grid).known
    return curves
