"""Likelihood profiles: the best fit with one parameter held at each of a range of values."""

import numpy as np
import pandas as pd

from crabstock.config.parameters import holding
from crabstock.config.scales import SCALES
from crabstock.config.settings import HistorySettings
from crabstock.estimation.fit import Fit, best_fit
from crabstock.estimation.minimise import minimise
from crabstock.estimation.problem import Problem
from crabstock.estimation.stored import assessed_history


def natural_value(name: str, value: float) -> float:
    """Unfished recruits a year, M a month, or steepness."""
    return value if name == "natural_mortality" else float(SCALES[name].natural(value))


def profile(
    problem: Problem[HistorySettings], best: np.ndarray, name: str, error: float, points: int
) -> pd.DataFrame:
    """Each term of the objective at each point. Fits work outward from the best."""
    slot, rows = problem.model.slot_of[name], []
    grid = _grid(problem, name, best[slot], error, points)
    for side in (grid[grid <= best[slot]][::-1], grid[grid > best[slot]]):
        values = best
        for value in side:
            fit = _held_fit(problem, name, float(value), values)
            values = fit.values if fit.minimum.converged else values
            history = assessed_history(fit.problem.model, fit.values, problem.config)
            point = {
                "parameter": name,
                "parameter_value": value,
                "value": natural_value(name, value),
                "is_base": value == best[slot],
                "converged": fit.minimum.converged,
                "exploitable_ratio": history.exploitable_ratio[0, -1],
            }
            terms = {"total": fit.minimum.value} | fit.terms
            rows += [point | {"source": s, "objective": term} for s, term in terms.items()]
    return pd.DataFrame(rows).sort_values("value", kind="stable")


def _grid(problem: Problem, name: str, best: float, error: float, points: int) -> np.ndarray:
    """Evenly spaced, with the base's own value in place of the point nearest to it."""
    if name == "natural_mortality":
        low, high = 0.5 * best, 1.5 * best
    elif name == "gamma":
        reach = np.clip(np.nan_to_num(6 * error, nan=1), 0.2, 1)
        low, high = best - reach / 2, best + reach
    else:
        parameter = problem.space.parameters[problem.model.slot_of[name]]
        low, high = max(best - 2, parameter.lower), min(max(best + 3, 0), parameter.upper)
    grid = np.linspace(low, high, points)
    grid[np.abs(grid - best).argmin()] = best
    return np.sort(grid)


def _held_fit(problem: Problem, name: str, value: float, neighbour: np.ndarray) -> Fit:
    held = Problem(holding(problem.config, name, value), problem.tables)
    start = held.space.free(neighbour)
    if name != "gamma":
        start[[n == "gamma" for n in held.space.names]] += 0.3  # so as to supply every catch
    objective, space = held.objective(), held.space
    fit = Fit(held, objective, minimise(objective, start, space.lower, space.upper))
    # A neighbour's fit is a far better start than the generic ones, unless the catch fails there.
    is_sound = fit.minimum.converged and fit.terms["catch shortfall"] == 0
    return fit if is_sound else best_fit(held, also_from=fit.minimum.position)
