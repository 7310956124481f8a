"""The stock that a catch history leaves at a stated share of its unfished biomass."""

from collections.abc import Mapping
from typing import Self

import numpy as np
import pandas as pd

from crabstock.config.parameters import model_parameters
from crabstock.config.scales import SCALES
from crabstock.config.settings import AdviceSettings
from crabstock.errors import InputError
from crabstock.estimation.problem import ModelTables
from crabstock.estimation.stored import history_for_advice
from crabstock.population.history import History
from crabstock.population.kernel.harvest_rates import BEND
from crabstock.population.kernel.mortalities import HIGHEST_F

RECRUITS_SEARCHED = 1.0, 1e15
HALVINGS = 45
TOLERANCE = 1e-6
"""On the ratio."""


class StatedStock:
    """A model whose only unknown is R0. Its past recruitment lies on the curve."""

    def __init__(self, config: AdviceSettings, tables: ModelTables) -> None:
        self._config, self._model = config, tables.population(config)
        parameters = model_parameters(config)
        stated = {p.name: p.start for p in parameters}
        # The model takes half the variance from each deviation, so this one leaves none.
        rho = stated.get("recruitment_autocorrelation", 0.0)
        neutral = stated["recruitment_sd"] ** 2 / (1 - rho**2) / 2
        self._stated = stated | {p.name: neutral for p in parameters if p.role == "deviation"}

    @classmethod
    def read(cls, config: AdviceSettings, files: Mapping[str, str]) -> Self:
        return cls(config, ModelTables.read(files))

    def history(self, unfished_recruits: float, copies: int = 1) -> History:
        gamma = SCALES["gamma"].value(float(unfished_recruits))
        values = self._model.values(self._stated | {"gamma": gamma})
        return history_for_advice(self._model, np.tile(values, (copies, 1)), self._config)

    def unfished_recruits(self, ratio: float) -> float:
        """The R0 that ends at this ratio, having supplied every catch in full.

        A larger stock ends higher, so the search is for the least R0 that is enough.
        """
        low, high = RECRUITS_SEARCHED
        for _ in range(HALVINGS):
            middle = (low * high) ** 0.5
            history = self.history(middle)
            is_enough = _supplies_the_catch(history) and history.exploitable_ratio[0, -1] >= ratio
            low, high = (low, middle) if is_enough else (middle, high)
        history = self.history(high)
        reached = history.exploitable_ratio[0, -1]
        if not (_supplies_the_catch(history) and abs(reached - ratio) <= TOLERANCE):
            raise InputError(self._why_not(ratio, history))
        return high

    def _why_not(self, ratio: float, nearest: History) -> str:
        reached, years = nearest.exploitable_ratio[0, -1], self._config.years
        opening = (
            f"Config: stated_depletion.exploitable_ratios has {ratio:g}, which this catch history "
            f"cannot give in {years.label(years.last)}."
        )
        if not nearest.months.rate.any():
            return f"{opening} Nothing was caught. Check data.harvest."
        if not _supplies_the_catch(nearest):
            return f"{opening} No stock could supply the catch. Check selectivity and retention."
        if reached < ratio:
            return (
                f"{opening} Even a vast stock ends at {reached:.3g}. State a lower ratio, or check "
                "the periods in which biology differs."
            )
        return (
            f"{opening} The smallest stock that could have supplied every catch ends at "
            f"{reached:.3g}. State a higher ratio, or check the harvest and the biology."
        )


def _supplies_the_catch(history: History) -> bool:
    """Past its bend the model takes less than was landed. Selectivity multiplies a fraction."""
    if history.stocks.model.is_instantaneous:
        return bool((history.months.mortality <= HIGHEST_F).all())
    heaviest = history.months.rate.max(axis=(1, 2))
    return bool(((heaviest <= BEND) & (heaviest * history.full_selection <= 1)).all())


def stated_tables(stock: StatedStock, ratios: list[float]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each ratio, and one for each ratio and year. All ratios' problems come at once."""
    rows, years, problems = [], [], []
    for ratio in ratios:
        try:
            recruits = stock.unfished_recruits(ratio)
        except InputError as error:
            problems += error.problems
            continue
        history = stock.history(recruits)
        annual = history.annual()
        rows.append(
            {
                "stated_ratio": ratio,
                "unfished_recruits": recruits,
                "unfished_exploitable_t": history.stocks.unfished_exploitable_kg.mean() / 1000,
                "highest_monthly_harvest_rate": history.months.rate.max(),
            }
        )
        keys = {"stated_ratio": ratio, "fishing_year": history.stocks.model.years.all}
        kept = "harvest_t", "exploitable_biomass_t", "exploitable_ratio"
        years.append(pd.DataFrame(keys | {name: annual[name][0] for name in kept}))
    if problems:
        raise InputError(*problems)
    return pd.DataFrame(rows), pd.concat(years, ignore_index=True)
