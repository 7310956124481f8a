"""Z₀'W, which has a row for each level of the widest random term: usually each boat."""

import numpy as np
from scipy import linalg, sparse

SPARSE_COST = 60
"""About how many steps of a dense product take as long as one of a sparse."""
BLOCK_ENTRIES = 4_000_000


def weighted_gram(cross: sparse.csr_array, weights: np.ndarray) -> np.ndarray:
    """cross' diag(weights) cross, for weights that are not negative.

    A boat with few records meets few months, so among many boats the sparse product is far the
    cheaper. Otherwise blocks of rows are made dense in turn.
    """
    rows, columns = cross.shape
    scaled = scaled_rows(cross, np.sqrt(weights))
    if SPARSE_COST * (np.diff(cross.indptr).astype(float) ** 2).sum() < rows * columns**2:
        return (scaled.T.tocsr() @ scaled).toarray()
    gram, step = np.zeros((columns, columns)), max(BLOCK_ENTRIES // columns, 1)
    for start in range(0, rows, step):
        block = scaled[start : start + step].toarray()
        gram += block.T @ block
    return gram


def scaled_rows(matrix: sparse.csr_array, by: np.ndarray) -> sparse.csr_array:
    values = matrix.data * np.repeat(by, np.diff(matrix.indptr))
    return sparse.csr_array((values, matrix.indices, matrix.indptr), matrix.shape)


def inverse_of(factor: np.ndarray) -> np.ndarray:
    """Of the matrix that has this lower Cholesky factor."""
    lower = np.tril(linalg.lapack.dpotri(factor, lower=True)[0])
    return lower + np.tril(lower, -1).T
