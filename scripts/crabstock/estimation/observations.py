"""What the model is fitted to, and the terms of the objective."""

import numpy as np
import pandas as pd

from crabstock.config.growth import Moult
from crabstock.estimation.kernel.arrays import Observed, Work
from crabstock.estimation.observed_indices import harvest_series, index_arrays, index_series
from crabstock.estimation.observed_moults import COLUMNS, moult_term
from crabstock.estimation.observed_sizes import SizeObservations
from crabstock.estimation.observed_tags import TagObservations, records_used
from crabstock.population.model import PopulationModel


class Observations:
    """The rows of `indices` are in the order of the kernel's values, which start with them."""

    def __init__(
        self,
        model: PopulationModel,
        indices: pd.DataFrame,
        sizes: pd.DataFrame,
        tags: pd.DataFrame | None,
        moults: pd.DataFrame | None,
    ) -> None:
        config, years = model.config, model.years
        # A catch is a whole year's, and the harvest of a last survey's year stops at that survey.
        catches = [name for name, index in config.indices.items() if index.kind == "catch"]
        is_late = years.fishing_year(indices["year"], indices["month"]) > years.last
        indices = indices[~(is_late & indices["index"].isin(catches))]
        rows = {
            name: own.sort_values(["year", "month"])
            for name in config.indices
            if len(own := indices[indices["index"] == name])
        }
        self.index_names = list(rows)
        self.indices = pd.concat(rows.values(), ignore_index=True)
        self.sizes = SizeObservations(model, sizes)
        self.tags, self.moults = TagObservations(model, tags), records_used(moults, COLUMNS)
        on_the_tape = dict(model.penalties)
        for sex, own in config.biology.sexes.items():
            if len(measured := self.moults[self.moults["sex"] == sex]):
                assert isinstance(own.growth, Moult)
                on_the_tape[f"moults: {sex}"] = [moult_term(model.tape, own.growth, measured)]
        series = {f"index: {name}": index_series(model, name, own) for name, own in rows.items()}
        harvests = {
            f"harvest: {model.fleets[fleet]}": harvest_series(model, fleet)
            for fleet in np.flatnonzero(model.fishing.by_effort).tolist()
        }
        names = ["catch shortfall", "recruitment deviations", "priors", *series]
        names += [*(f"sizes: {name}" for name in self.sizes.names), *harvests, *on_the_tape]
        names += ["tags"] if len(self.tags.table) else []
        self.term_names = list(dict.fromkeys(names))
        term = self.term_names.index
        penalties = [
            (model.tape.place(row), term(name))
            for name, parts in on_the_tape.items()
            for row in parts
        ]
        self.arrays = Observed(
            index_arrays(model, {term(name): one for name, one in (series | harvests).items()}),
            self.sizes.arrays({name: term(f"sizes: {name}") for name in self.sizes.names}),
            self.tags.arrays(len(self.term_names) - 1),
            np.array(penalties),
            np.arange(len(model.groups)),
            config.likelihood.min_residual_sd,
        )

    def log_expected(self, work: Work) -> np.ndarray:
        """For each row of `indices`, before any catchability that is left to fit best."""
        return work.log_expected[: len(self.indices)].copy()

    def predicted_indices(self, work: Work) -> np.ndarray:
        arrays = self.arrays.indices
        level = np.repeat(work.log_catchability, np.diff(arrays.starts)) * arrays.is_relative
        return np.exp(work.log_expected + level)[: len(self.indices)]

    def index_sd(self, work: Work) -> np.ndarray:
        return np.sqrt(work.variance[: len(self.indices)])

    @property
    def is_relative(self) -> np.ndarray:
        """Whether each row's catchability is left to fit best."""
        return self.arrays.indices.is_relative[: len(self.indices)]
