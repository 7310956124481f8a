"""Growth matrices in the forms that the kernel reads."""

import numpy as np

from crabstock.population.kernel.arrays import Growth, Life, Unfished
from crabstock.population.kernel.lanes import LANES, pad, padded


def growth_tables(growth: np.ndarray, life: Life) -> tuple[Growth, Unfished]:
    """From matrices of shape (sexes, 12, from, to)."""
    sexes, _, classes, _ = growth.shape
    size = padded(classes)
    monthly = np.zeros((sexes, 13, size, size))
    monthly[:, :12, :classes, :classes] = growth
    since_new_year = np.zeros_like(monthly)
    since_new_year[:, 0] = np.eye(size)
    recruits = np.zeros((sexes, 12, 13, size))
    for month in range(12):
        since_new_year[:, month + 1] = since_new_year[:, month] @ monthly[:, month]
        recruits[:, month, month] = life.recruit_sizes
        recruits[:, :, month + 1] = recruits[:, :, month] @ monthly[:, month]
    mature_kg = np.einsum(
        "m,smft,st->smf", life.spawning_fraction, since_new_year[:, :12], life.mature_kg
    )
    kinds = [monthly, monthly.swapaxes(2, 3), since_new_year, since_new_year.swapaxes(2, 3)]
    unfished = Unfished(pad(since_new_year[:, 12]), pad(recruits), pad(mature_kg))
    return _banded(np.array(kinds)), unfished


def _banded(matrices: np.ndarray) -> Growth:
    size = matrices.shape[-1]
    bands = np.zeros((*matrices.shape[:3], size // LANES, 3), dtype=np.int64)
    pieces, offset = [], 0
    for *matrix, block in np.ndindex(bands.shape[:-1]):
        columns = matrices[*matrix, :, block * LANES : (block + 1) * LANES]
        sources = np.flatnonzero(columns.any(axis=1))
        if len(sources):
            # The kernel takes source classes two at a time.
            first, end = sources[0] // 2 * 2, sources[-1] // 2 * 2 + 2
            bands[*matrix, block] = offset, first, end
            pieces.append(columns[first:end].ravel())
            offset += pieces[-1].size
    return Growth(bands, pad(np.concatenate(pieces)))
