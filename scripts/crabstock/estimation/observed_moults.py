"""The likelihood of moult increments, which needs no matrix and no population."""

import numpy as np
import pandas as pd

from crabstock.config.growth import Moult
from crabstock.population.growth import LEAST_MM, mean_increment_mm
from crabstock.population.tape import Row, Tape

COLUMNS = ["sex", "premoult_size_mm", "postmoult_size_mm", "count"]


def moult_term(tape: Tape, moult: Moult, rows: pd.DataFrame) -> Row:
    """Minus the log density of each increment, at the size that was measured."""
    before_mm, count = (rows[name].to_numpy(float) for name in ("premoult_size_mm", "count"))
    increment_mm = rows["postmoult_size_mm"].to_numpy(float) - before_mm
    mean_mm = mean_increment_mm(tape, moult, before_mm)
    positive_mm = mean_mm.clip(LEAST_MM, np.inf)
    if moult.increment_scale_mm:
        terms = _gamma(increment_mm, positive_mm, tape[[moult.increment_scale_mm]])
    elif moult.postmoult_scale_mm:
        scale = tape[[moult.postmoult_scale_mm]]
        terms = _gamma(before_mm + increment_mm, before_mm + positive_mm, scale)
    else:
        terms = _normal(increment_mm, mean_mm, tape[[moult.increment_sd_mm or 0]])
    log_sd = log_sds(rows)
    is_own, logs = np.isnan(log_sd), np.log(increment_mm)
    of_logs = _normal(logs, positive_mm.log(), tape.constant(np.nan_to_num(log_sd, nan=1))) + logs
    return (count * is_own * terms + count * ~is_own * of_logs).sum()


def log_sds(rows: pd.DataFrame) -> np.ndarray:
    """NaN for an increment that has the model's own spread."""
    return rows.reindex(columns=["log_sd"])["log_sd"].to_numpy(float)


def _normal(observed: np.ndarray, mean: Row, sd: Row) -> Row:
    score = (observed - mean) / sd
    return 0.5 * score * score + (np.sqrt(2 * np.pi) * sd).log()


def _gamma(observed: np.ndarray, mean: Row, scale: Row) -> Row:
    shape, scaled = mean / scale, observed / scale
    return shape.log_gamma() - shape * scaled.log() + scaled + np.log(observed)
