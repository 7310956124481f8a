"""The index and size tables, turned into the kernel's arrays."""

import numpy as np
import pandas as pd
from scipy.special import xlogy

from crabstock.config.parameters import HARMONICS
from crabstock.estimation.kernel.arrays import (
    FIRST_INDEX,
    Compositions,
    Harvests,
    Indices,
    Observed,
)
from crabstock.population.biology import size_class
from crabstock.population.kernel.arrays import ABSENT
from crabstock.population.kernel.lanes import pad
from crabstock.population.model import PopulationModel
from crabstock.population.views import View

COMPOSITION_KEY = ["sample", "year", "month", "sex"]


class Observations:
    """What the model is fitted to. The tables' rows are in the order of the kernel's arrays."""

    def __init__(self, model: PopulationModel, indices: pd.DataFrame, sizes: pd.DataFrame) -> None:
        self._model, config = model, model.config
        self.index_names = [name for name in config.indices if (indices["index"] == name).any()]
        self.sample_names = [name for name in config.samples if (sizes["sample"] == name).any()]
        self.indices = pd.concat(
            indices[indices["index"] == name].sort_values(["year", "month"])
            for name in self.index_names
        ).reset_index(drop=True)

        grouped = sizes.groupby(COMPOSITION_KEY, sort=True)
        counts = np.zeros((grouped.ngroups, config.sizes.classes))
        cells = grouped.ngroup().to_numpy(int), size_class(config.sizes, sizes["size_mm"])
        np.add.at(counts, cells, sizes["count"].to_numpy(float))
        # With one non-empty class a composition has no degrees of freedom, and adds nothing.
        usable = (counts > 0).sum(axis=1) > 1
        self.single_class_compositions = int((~usable).sum())
        keys = grouped.size().reset_index()[COMPOSITION_KEY]
        self.compositions = keys[usable].assign(crabs=counts[usable].sum(axis=1))
        self.proportions = counts[usable] / counts[usable].sum(axis=1, keepdims=True)

        indices_part, compositions_part = self._index_arrays(), self._composition_arrays()
        self.arrays = Observed(
            indices_part,
            compositions_part,
            self._harvest_arrays(),
            self._view_sexes(),
            config.likelihood.recruitment_sd_range,
            config.likelihood.min_residual_sd,
        )

    @property
    def term_names(self) -> list[str]:
        return [
            "catch shortfall",
            "recruitment deviations",
            "priors",
            *(f"index: {name}" for name in self.index_names),
            *(f"sizes: {name}" for name in self.sample_names),
            *(f"harvest: {self._model.fleets[fleet]}" for fleet in self.arrays.harvests.fleet),
        ]

    def _steps(self, table: pd.DataFrame) -> np.ndarray:
        steps = np.array(self._model.years.step(table["year"], table["month"]), dtype=np.int64)
        assert ((steps >= 0) & (steps < 12 * self._model.years.count)).all(), "outside the years"
        return steps

    def _index_arrays(self) -> Indices:
        model, table = self._model, self.indices
        config, steps = model.config, self._steps(table)
        views = []
        for name, month, step in zip(table["index"], table["month"], steps, strict=True):
            index = config.indices[name]
            view = View(
                index.gear,
                index.crabs,
                in_weight=index.measure == "weight",
                below_mm=index.below_size_mm.get(month, np.inf),
            )
            views.append(model.observe(view, step))
        settings = [config.indices[name] for name in self.index_names]
        first_harmonics = [f"{s.seasonal_catchability}_{HARMONICS[0]}" for s in settings]
        extra_variances = [f"{name}_extra_variance" for name in self.index_names]
        return Indices(
            starts=np.cumsum([0, *((table["index"] == name).sum() for name in self.index_names)]),
            mid_month=np.array([s.gear in config.fleets for s in settings]),
            season_slot=np.array([model.slot_of.get(n, ABSENT) for n in first_harmonics]),
            extra_variance_slot=np.array([model.slot_of.get(n, ABSENT) for n in extra_variances]),
            harmonics=np.array([model.harmonics(s.season_start_month) for s in settings]),
            step=steps + model.first_step,
            views=np.array(views, dtype=np.int64),
            log_value=np.log(table["value"].to_numpy(float)),
            log_variance=np.log1p(table["cv"].to_numpy(float, na_value=np.nan) ** 2),
        )

    def _composition_arrays(self) -> Compositions:
        model, table = self._model, self.compositions
        samples, steps = model.config.samples, self._steps(table)
        views = [
            model.observe(View(samples[name].gear, samples[name].crabs, sex=sex), step)
            for name, sex, step in zip(table["sample"], table["sex"], steps, strict=True)
        ]
        first_term = FIRST_INDEX + len(self.index_names)
        terms = [first_term + self.sample_names.index(name) for name in table["sample"]]
        return Compositions(
            step=steps + model.first_step,
            views=np.array(views, dtype=np.int64),
            term=np.array(terms, dtype=np.int64),
            proportions=pad(self.proportions),
            filled=(self.proportions > 0).sum(axis=1),
            entropy=xlogy(self.proportions, self.proportions).sum(axis=1),
            weight=float(model.config.likelihood.size_composition_weight),
        )

    def _harvest_arrays(self) -> Harvests:
        model = self._model
        fleets = np.flatnonzero(model.arrays.timeline.by_mortality)
        annual_kg = model.harvest_kg.reshape(model.years.count, 12, -1).sum(axis=1).T[fleets]
        series, year = np.nonzero(annual_kg)
        return Harvests(
            fleet=fleets,
            starts=np.searchsorted(series, np.arange(len(fleets) + 1)),
            first_step=model.first_step + 12 * year,
            log_kg=np.log(annual_kg[series, year]),
        )

    def _view_sexes(self) -> np.ndarray:
        recipe = self._model.arrays.curves
        used = (recipe.constant + recipe.retained).any(axis=2)
        first, end = used.argmax(axis=1), used.shape[1] - used[:, ::-1].argmax(axis=1)
        return np.column_stack([first, np.where(used.any(axis=1), end, first)])
