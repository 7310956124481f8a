"""The table of size compositions as the kernel's arrays."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import gammaln, xlogy

from crabstock.config.fishery import Sample
from crabstock.config.groups import SHELLS
from crabstock.config.stock import Sizes
from crabstock.estimation.kernel import arrays as kernel
from crabstock.estimation.kernel.likelihoods import ADDED_VARIANCE, LEAST_OBSERVED, LEAST_SIZE
from crabstock.population.grid import size_class
from crabstock.population.kernel.arrays import ABSENT, Run
from crabstock.population.kernel.lanes import LANES, padded, zeros
from crabstock.population.model import PopulationModel
from crabstock.population.views import View

COMPOSITION_KEY = ["sample", "year", "month", "sex"]
JOINT = "both"
"""The sex of a composition that holds the sexes side by side."""
LIKELIHOODS = {
    "published": kernel.PUBLISHED,
    "multinomial": kernel.MULTINOMIAL,
    "dirichlet_multinomial": kernel.DIRICHLET_MULTINOMIAL,
    "dirichlet": kernel.DIRICHLET,
    "robust_normal": kernel.ROBUST_NORMAL,
}


class Bins:
    """A sample's bins, of which each holds whole size classes."""

    def __init__(self, sample: Sample, sizes: Sizes) -> None:
        midpoints = np.array(sizes.midpoints_mm)
        self.of_class = np.searchsorted(sample.bins_mm or sizes.edges_mm[1:-1], midpoints)
        self.midpoints_mm = np.bincount(self.of_class, midpoints) / np.bincount(self.of_class)
        self.count = len(self.midpoints_mm)


class SizeObservations:
    """Arrays of (compositions, cells) are in the order of `compositions`, and padded with zeros."""

    def __init__(self, model: PopulationModel, table: pd.DataFrame) -> None:
        self._model, config = model, model.config
        self.names = [name for name in config.samples if (table["sample"] == name).any()]
        self._bins = {name: Bins(config.samples[name], config.sizes) for name in self.names}
        keys, counts = self._counted(table)
        # With one non-empty cell, the published likelihood has no degrees of freedom.
        is_published = [config.samples[name].likelihood == "published" for name in keys["sample"]]
        usable = (counts > 0).sum(axis=1) > np.array(is_published, dtype=int)
        self.single_class_compositions = int((~usable).sum())
        self.compositions = keys[usable].reset_index(drop=True)
        self.proportions = counts[usable] / counts[usable].sum(axis=1, keepdims=True)
        self.is_published = np.array(is_published, dtype=bool)[usable]
        self._samples = [config.samples[name] for name in self.compositions["sample"]]
        self.compositions["input_size"] = [
            min(size * sample.size_multiplier, sample.max_size or np.inf)
            for size, sample in zip(self.compositions["input_size"], self._samples, strict=True)
        ]
        self._is_fishery = np.array([s.gear in config.fleets for s in self._samples], dtype=bool)
        self._halves = [
            list(product(model.sexes if sex == JOINT else [sex], SHELLS if s.by_shell else [None]))
            for sex, s in zip(self.compositions["sex"], self._samples, strict=True)
        ]
        """The sex and shell of each half of a composition, or of its whole."""
        self.cells = self._cell_table()
        """A row for each cell: its `composition`, `cell`, `sex`, `shell` and `size_mm`."""
        self.size_mm = np.zeros_like(self.proportions)
        self.size_mm[self.cells["composition"], self.cells["cell"]] = self.cells["size_mm"]

    def arrays(self, terms: Mapping[str, int]) -> kernel.Compositions:
        model, table, samples = self._model, self.compositions, self._samples
        self._steps = np.array(model.years.step(table["year"], table["month"]), dtype=np.int64)
        assert ((self._steps >= 0) & (self._steps < model.years.months)).all(), "outside the years"
        self._views = np.full((len(table), 2), ABSENT)
        for i, (sample, halves) in enumerate(zip(samples, self._halves, strict=True)):
            for half, (sex, shell) in enumerate(halves):
                one_sex, in_weight = None if sex == "unknown" else sex, sample.measure == "weight"
                view = View(sample.gear, sample.crabs, in_weight, one_sex, sample.maturity)
                view = view._replace(with_level=sample.levels, shell=shell)
                self._views[i, half] = model.observe(view, self._steps[i])
        is_pooled = np.array([bool(s.bins_mm) or model.grid.parts > 1 for s in samples], dtype=bool)
        likelihood = np.array([LIKELIHOODS[s.likelihood] for s in samples], dtype=np.int64)
        self.weights = np.array([self._weight(sample) for sample in samples], dtype=float)
        size, observed = table["input_size"].to_numpy(float, copy=True), self.proportions
        arrangements = gammaln(size[:, None] * observed + 1).sum(axis=1) - gammaln(size + 1)
        is_dirichlet = likelihood == kernel.DIRICHLET_MULTINOMIAL
        theta_rows = [
            model.tape.place(model.views.tape(t)[f"{name}_theta"]) if sample.has_theta else ABSENT
            for name, t, sample in zip(table["sample"], self._steps, samples, strict=True)
        ]
        cells = np.bincount(self.cells["composition"].to_numpy(int), minlength=len(table))
        variance = observed * (1 - observed) + ADDED_VARIANCE / cells[:, None]
        # Where each class is a cell, the second half starts after the first one's padding.
        rows, places = self.cells["composition"].to_numpy(), self.cells["cell"].to_numpy()
        classes = model.config.sizes.classes
        places = places + (padded(classes) - classes) * ((places >= classes) & ~is_pooled[rows])
        laid_out = zeros(2, len(table), padded(places.max(initial=0) + 1))
        is_logged = (likelihood == kernel.DIRICHLET)[:, None]
        precision = np.where(is_logged, np.log(observed + LEAST_OBSERVED), size[:, None] / variance)
        laid_out[:, rows, places] = self.by_cell(observed), self.by_cell(precision)
        return kernel.Compositions(
            step=self._steps + model.first_step,
            views=self._views,
            is_fishery=self._is_fishery,
            pooling=np.where(is_pooled, _numbered(table["sample"], self.names), ABSENT),
            cell_of=self._cell_of(),
            cells=places[np.cumsum(cells) - 1] + 1,
            term=np.array([terms[name] for name in table["sample"]], dtype=np.int64),
            likelihood=likelihood,
            weight=self.weights,
            input_size=size,
            theta_row=np.array(theta_rows, dtype=np.int64),
            proportions=laid_out[0],
            precision=laid_out[1],
            filled=(observed > 0).sum(axis=1),
            filled_blocks=np.column_stack(
                [
                    (laid_out[0] > 0).argmax(axis=1) // LANES * LANES,
                    laid_out.shape[2] - (laid_out[0, :, ::-1] > 0).argmax(axis=1),
                ]
            ),
            constant=np.where(is_dirichlet, arrangements, xlogy(observed, observed).sum(axis=1)),
        )

    def _weight(self, sample: Sample) -> float:
        """The problem sets a Francis weight."""
        if sample.weight is None and sample.likelihood == "published":
            return self._model.config.likelihood.size_composition_weight
        return 1.0 if sample.weight is None or sample.weight == "francis" else sample.weight

    def predicted(self, run: Run) -> np.ndarray:
        """(compositions, cells): proportions."""
        model, cells = self._model, np.zeros_like(self.proportions)
        met, present = (model.numbers(run, by_fleets)[self._steps] for by_fleets in (True, False))
        numbers = np.where(self._is_fishery[:, None, None], met, present)
        seen = numbers[:, None] * model.view_values(run, self._views)
        seen = model.grid.summed(seen.sum(axis=2)) * (self._views != ABSENT)[..., None]
        for name, bins in self._bins.items():
            own = (self.compositions["sample"] == name).to_numpy()
            pooled = (seen[own] @ np.eye(bins.count)[bins.of_class]).reshape(
                own.sum(), 2 * bins.count
            )
            cells[own, : pooled.shape[1]] = pooled[:, : cells.shape[1]]
        return cells / np.maximum(cells.sum(axis=1, keepdims=True), 1e-300)

    def worth(self, work: kernel.Work) -> np.ndarray:
        """The random crabs that would scatter as each composition does. A weight that the user
        chose is no evidence of that, and a Francis weight is."""
        is_francis = np.array([sample.weight == "francis" for sample in self._samples], dtype=bool)
        crabs = work.effective_size * np.where(is_francis, self.weights, 1)
        return np.clip(crabs, LEAST_SIZE, 1e9)

    def mean_sizes(self, proportions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each composition's mean size, and the variance among its crabs."""
        mean = (proportions * self.size_mm).sum(axis=1)
        return mean, (proportions * (self.size_mm - mean[:, None]) ** 2).sum(axis=1)

    def by_cell(self, values: np.ndarray) -> np.ndarray:
        """An array of (compositions, cells) in the order of `cells`."""
        return values[self.cells["composition"], self.cells["cell"]]

    def by_size(self, **amounts: np.ndarray) -> pd.DataFrame:
        """Arrays of (compositions, cells) as a table with the shells summed. If any are told apart,
        a column NAME_old_shell has the old ones' part of each."""
        cells = self.cells.assign(**{name: self.by_cell(own) for name, own in amounts.items()})
        is_old = cells.pop("shell") == "old"
        table = cells[~is_old].set_index(["composition", "sex", "size_mm"])
        for name in amounts if is_old.any() else ():
            table[f"{name}_old_shell"] = cells[is_old].set_index(table.index.names)[name]
            table[name] += table[f"{name}_old_shell"].fillna(0)
        return table.reset_index()

    def _counted(self, table: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
        """Each composition's key, crabs and input size, and its count in each cell."""
        config, name = self._model.config, table["sample"]
        joint = [n for n in self.names if config.samples[n].sexes == "joint"]
        is_joint = name.isin(joint) & (table["sex"] != "unknown")
        cell, classes = np.zeros(len(table), dtype=int), size_class(config.sizes, table["size_mm"])
        for sample, bins in self._bins.items():
            own = (name == sample).to_numpy()
            is_second = (is_joint & (table["sex"] == self._model.sexes[-1])).to_numpy(bool)
            cell[own] = bins.of_class[classes[own]] + bins.count * is_second[own]
        grouped = table.assign(sex=table["sex"].mask(is_joint, JOINT)).groupby(COMPOSITION_KEY)
        shelled = [n for n in self.names if config.samples[n].by_shell]
        counts = np.zeros((grouped.ngroups, config.sizes.classes * (2 if joint or shelled else 1)))
        row, old = grouped.ngroup().to_numpy(int), np.zeros(len(table))
        for sample in shelled:
            own = (name == sample).to_numpy()
            old[own] = table["old_shell"][own]
            np.add.at(counts, (row[own], cell[own] + self._bins[sample].count), old[own])
        np.add.at(counts, (row, cell), table["count"].to_numpy(float) - old)
        keys = grouped.size().reset_index()[COMPOSITION_KEY].assign(crabs=counts.sum(axis=1))
        given = grouped["sample_size"].max().to_numpy(float) if "sample_size" in table else np.nan
        return keys.assign(input_size=np.where(np.isnan(given), keys["crabs"], given)), counts

    def _cell_table(self) -> pd.DataFrame:
        rows = [
            (i, cell, *half, size_mm)
            for i, (name, halves) in enumerate(
                zip(self.compositions["sample"], self._halves, strict=True)
            )
            for cell, (half, size_mm) in enumerate(product(halves, self._bins[name].midpoints_mm))
        ]
        table = pd.DataFrame(rows, columns=["composition", "cell", "sex", "shell", "size_mm"])
        return table.astype({"composition": int, "cell": int, "size_mm": float})

    def _cell_of(self) -> np.ndarray:
        """Padding holds no crabs, so it can go to any cell."""
        classes, given = self._model.grid.classes, self._model.grid.given_class
        cell_of = np.zeros((len(self.names), 2, padded(classes)), dtype=np.int64)
        for i, (name, bins) in enumerate(self._bins.items()):
            cell_of[i, 0, :classes] = bins.of_class[given]
            sample = self._model.config.samples[name]
            if sample.sexes == "joint" or sample.by_shell:
                cell_of[i, 1, :classes] = bins.of_class[given] + bins.count
        return cell_of.reshape(len(self.names), 2 * padded(classes))


def _numbered(values: pd.Series, names: list[str]) -> np.ndarray:
    return np.array([names.index(value) for value in values], dtype=np.int64)
