"""The measure by which a stock is judged: its exploitable ratio, or its biomass over a proxy."""

import numpy as np

from crabstock.advice.proxies import biomass_proxy_kg
from crabstock.config.advice import ReferencePoints
from crabstock.population.history import History
from crabstock.population.kernel.batch import Outcome


class Status:
    def __init__(self, history: History, points: ReferencePoints) -> None:
        self._stocks = history.stocks
        self.proxy_kg = biomass_proxy_kg(history, points) if points.proxy else None
        self.past = self.of(history.months)
        """(stocks, years)"""

    def of(self, months: Outcome) -> np.ndarray:
        """For one year of each stock, or for several."""
        if self.proxy_kg is None:
            unfished_kg = self._stocks.unfished_exploitable_kg.mean(axis=1)
            return (months.exploitable_kg.mean(axis=-1).T / unfished_kg).T
        return (months.spawning_kg.sum(axis=-1).T / self.proxy_kg).T
