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
    if moult.increment_scale_mm is None:
        sd_mm = tape[[moult.increment_sd_mm or 0]]
        score = (increment_mm - mean_mm) / sd_mm
        terms = 0.5 * score * score + (np.sqrt(2 * np.pi) * sd_mm).log()
    else:
        scale = tape[[moult.increment_scale_mm]]
        shape, scaled = mean_mm.clip(LEAST_MM, np.inf) / scale, increment_mm / scale
        terms = shape.log_gamma() - shape * scaled.log() + scaled + np.log(increment_mm)
    return (count * terms).sum()
