"""The value of each parameter in each year, as rows of a tape.

Every form of change is a matrix of years by coefficients. Those of one parameter add up.
"""

import numpy as np
import pandas as pd

from crabstock.config.model_parameter import ModelParameter
from crabstock.config.settings import ModelSettings
from crabstock.config.stock import Years
from crabstock.config.varying import Variation
from crabstock.config.varying_parameters import change_scale
from crabstock.population.tape import Row, Tape

CENTRED_WITHIN = 0.01
"""The SD of the mean of centred deviations, over their own."""


class Variations:
    def __init__(
        self,
        config: ModelSettings,
        tape: Tape,
        defaults: list[ModelParameter],
        covariates: pd.DataFrame | None,
    ) -> None:
        years = config.years
        self.years = range(years.first - 1, years.last + 1 + bool(years.last_survey_month))
        """The first stands for all that went before the assessed years."""
        self.paths: dict[str, Row] = {}
        """Each varying parameter's value in those years, and then in the future."""
        self.penalties: dict[str, list[Row]] = {}
        places: list[dict[str, tuple[Row, int]]] = [{} for _ in range(len(self.years) + 1)]
        for parameter in defaults:
            own = {n: e for n, e in config.varying.items() if e.target == parameter.name}
            if own:
                design = np.hstack([self._design(e, years, covariates) for e in own.values()])
                names = [c for n, e in own.items() for c in e.coefficients(n, years)]
                path = self.paths[parameter.name] = _changed(tape, parameter, design @ tape[names])
                # Years that are alike share a place, and so all that is made from it.
                for i in np.flatnonzero(design.any(axis=1)):
                    places[i][parameter.name] = (
                        path,
                        int((design == design[i]).all(axis=1).argmax()),
                    )
        keys = [tuple(own.items()) for own in places]
        tapes = {key: tape.reading(dict(key)) if key else tape for key in keys}
        self._tapes = [tapes[key] for key in keys]
        for name, entry in config.varying.items():
            if entry.is_yearly:
                steps, sd = tape[entry.coefficients(name, years)], tape[f"{name}_sd"]
                squares = (steps * steps).sum()
                if entry.centred:
                    mean = steps.sum() / (steps.length * CENTRED_WITHIN)
                    squares = squares + mean * mean
                penalty = steps.length * sd.log() + 0.5 * squares / (sd * sd)
                self.penalties[f"changes: {name}"] = [penalty]

    def in_year(self, fishing_year: int) -> Tape:
        """A tape on which each name stands for that year's value."""
        return self._tapes[max(fishing_year - self.years.start, 0)]

    @property
    def future(self) -> Tape:
        return self._tapes[-1]

    def _design(
        self, entry: Variation, years: Years, covariates: pd.DataFrame | None
    ) -> np.ndarray:
        """(years and the future, coefficients)"""
        year, span = np.array(self.years)[:, None], np.array(entry.span(years))
        design = 1.0 * (year >= span if entry.form in ("walk", "trend") else year == span)
        if entry.form == "covariate":
            assert covariates is not None
            design = (
                design * standardised(covariates, str(entry.covariate))[span - entry.lag].values
            )
        if not entry.is_yearly:
            design = design.sum(axis=1, keepdims=True)
        if entry.form == "block":
            design[0] = (entry.first or 0) < years.first
        rule = entry.future_rule
        if rule == "last" and entry.form == "block" and entry.last is None:
            return np.vstack([design, 1.0])
        ends = {"last": (years.last, years.last), "mean": (years.first, years.last), "none": None}
        if (averaged := rule if isinstance(rule, tuple) else ends[rule]) is None:
            return np.vstack([design, 0 * design[0]])
        is_averaged = (year[:, 0] >= averaged[0]) & (year[:, 0] <= averaged[1])
        return np.vstack([design, design[is_averaged].mean(axis=0)])


def standardised(covariates: pd.DataFrame, name: str) -> pd.Series:
    """By fishing year, over all the years in the table, so that a peel sees the same values."""
    values = covariates[covariates["covariate"] == name].set_index("fishing_year")["value"]
    return (values - values.mean()) / values.std()


def _changed(tape: Tape, parameter: ModelParameter, change: Row) -> Row:
    usual, scale = tape[parameter.name], change_scale(parameter)
    if scale == "plain":
        return usual + change
    multiplied = usual * change.exp()
    return multiplied if scale == "log" else multiplied / (1 - usual + multiplied)
