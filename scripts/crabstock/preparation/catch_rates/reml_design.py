"""Sparse design matrices for terms such as `year:month` or `region:lunar`.

A float column is a covariate and any other is a factor. A term has one column for each
combination of its factors that the records hold, so an empty cell has none. No level is set aside
as a baseline: the solver finds the redundant columns.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

INTERCEPT = "intercept"


@dataclass(frozen=True)
class Term:
    name: str
    levels: dict[str, pd.Index]
    """The sorted levels of each factor."""
    covariates: list[str]
    cells: np.ndarray
    """The combinations of levels that have a column, as sorted mixed-radix numbers."""

    def columns_of(self, frame: pd.DataFrame) -> np.ndarray:
        """Each row's column within the term, or −1 if the records never held its cell."""
        cell = np.zeros(len(frame), dtype=np.int64)
        known = np.ones(len(frame), dtype=bool)
        for factor, levels in self.levels.items():
            codes = levels.get_indexer(frame[factor])
            cell = cell * len(levels) + codes
            known &= codes >= 0
        return np.where(known, pd.Index(self.cells).get_indexer(cell), -1)

    def values_of(self, frame: pd.DataFrame) -> np.ndarray:
        """Each row's one non-zero entry."""
        values = np.ones(len(frame))
        for covariate in self.covariates:
            values *= frame[covariate].to_numpy(dtype=float)
        return values


@dataclass(frozen=True)
class Design:
    terms: list[Term]

    @property
    def spans(self) -> dict[str, slice]:
        """The columns of each term."""
        ends = np.cumsum([len(term.cells) for term in self.terms])
        return {
            term.name: slice(int(end) - len(term.cells), int(end))
            for term, end in zip(self.terms, ends, strict=True)
        }

    def rows(self, frame: pd.DataFrame) -> tuple[sparse.csr_array, np.ndarray]:
        """The design matrix of new rows, and whether the records held each row's cells."""
        columns = [term.columns_of(frame) for term in self.terms]
        seen = np.min(columns, axis=0) >= 0
        return self._matrix(frame, [np.maximum(column, 0) for column in columns]), seen

    def _matrix(self, frame: pd.DataFrame, columns: list[np.ndarray]) -> sparse.csr_array:
        shape = (len(frame), len(self.terms))
        index_type = np.int32 if shape[0] * shape[1] < 2**31 else np.int64
        values, indices = np.empty(shape), np.empty(shape, dtype=index_type)
        for place, (term, span) in enumerate(zip(self.terms, self.spans.values(), strict=True)):
            values[:, place] = term.values_of(frame)
            indices[:, place] = columns[place] + span.start
        row_starts = np.arange(len(frame) + 1, dtype=index_type) * len(self.terms)
        width = sum(len(term.cells) for term in self.terms)
        return sparse.csr_array((values.ravel(), indices.ravel(), row_starts), (len(frame), width))


def build_design(frame: pd.DataFrame, names: Sequence[str]) -> tuple[Design, sparse.csr_array]:
    """The design of some terms, and its matrix for the records."""
    factors: dict[str, tuple[np.ndarray, pd.Index]] = {}
    terms, columns = [], []
    for name in dict.fromkeys(names):
        cell = np.zeros(len(frame), dtype=np.int64)
        levels, covariates = {}, []
        for variable in [] if name == INTERCEPT else name.split(":"):
            if pd.api.types.is_float_dtype(frame[variable]):
                covariates.append(variable)
            elif variable not in levels:
                if variable not in factors:
                    factors[variable] = _factorise(frame[variable])
                codes, levels[variable] = factors[variable]
                cell = cell * len(levels[variable]) + codes
        column, cells = pd.factorize(cell, sort=True)
        terms.append(Term(name, levels, covariates, cells))
        columns.append(column)
    design = Design(terms)
    return design, design._matrix(frame, columns)


def _factorise(values: pd.Series) -> tuple[np.ndarray, pd.Index]:
    codes, levels = pd.factorize(values, sort=True)
    if codes.min() < 0:
        raise ValueError(f"The factor {values.name} has missing values.")
    return codes, pd.Index(np.asarray(levels))
