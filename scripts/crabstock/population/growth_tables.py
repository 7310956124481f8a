"""Growth matrices in the forms that the kernel reads."""

import numpy as np

from crabstock.population.kernel.arrays import STILL, Growth, Unfished
from crabstock.population.kernel.lanes import LANES, pad, padded


class GrowthTables:
    """Gives each distinct matrix, and each distinct month's transition, a number."""

    def __init__(self, groups: int, classes: int) -> None:
        self._groups, self._classes = groups, classes
        self._matrices: dict[bytes, int] = {}
        self._transitions: dict[tuple[tuple[int, int, int], ...], int] = {}
        still = np.einsum("gh,ft->ghft", np.eye(groups), np.eye(classes))
        assert self.transition(still) == STILL

    def transition(self, moves: np.ndarray) -> int:
        """The number of a month's moves, (from group, to group, from size, to size)."""
        # A group's route to itself is kept even if empty, so that every group has one each way.
        linked = moves.any(axis=(2, 3)) | np.eye(self._groups, dtype=bool)
        routes = tuple((int(g), int(h), self._matrix(moves[g, h])) for g, h in np.argwhere(linked))
        return self._transitions.setdefault(routes, len(self._transitions))

    def unfished(
        self, growth: np.ndarray, recruit_sizes: np.ndarray, spawning_kg: np.ndarray
    ) -> Unfished:
        """From each group's own growth (groups, 12, from, to) and spawning (groups, 12, sizes)."""
        groups, classes = self._groups, self._classes
        since_new_year = np.zeros((groups, 13, classes, classes))
        since_new_year[:, 0] = np.eye(classes)
        recruits = np.zeros((groups, 12, 13, classes))
        for month in range(12):
            since_new_year[:, month + 1] = since_new_year[:, month] @ growth[:, month]
            recruits[:, month, month] = recruit_sizes
            recruits[:, :, month + 1] = recruits[:, :, month] @ growth[:, month]
        return Unfished(
            np.array([[self._matrix(matrix) for matrix in own] for own in since_new_year]),
            _padded_square(since_new_year[:, 12]),
            pad(recruits),
            pad(spawning_kg),
            pad(np.einsum("gmft,gmt->gmf", since_new_year[:, :12], spawning_kg)),
        )

    def arrays(self) -> Growth:
        shape = -1, self._classes, self._classes
        matrices = _padded_square(np.frombuffer(b"".join(self._matrices)).reshape(shape))
        first_route = np.zeros((2, len(self._transitions), self._groups + 1), dtype=np.int64)
        routes: list[tuple[int, int]] = []
        for direction, number, group in np.ndindex(first_route.shape):
            first_route[direction, number, group] = len(routes)
            # In reverse, derivatives come from the groups that crabs went to.
            routes += [
                (route[direction], route[2])
                for route in list(self._transitions)[number]
                if route[1 - direction] == group
            ]
        bands, entries = _banded(np.array([matrices, matrices.swapaxes(1, 2)]))
        return Growth(bands, entries, first_route, np.array(routes))

    def _matrix(self, matrix: np.ndarray) -> int:
        return self._matrices.setdefault(matrix.tobytes(), len(self._matrices))


def _padded_square(matrices: np.ndarray) -> np.ndarray:
    extra = padded(matrices.shape[-1]) - matrices.shape[-1]
    return pad(np.pad(matrices, [(0, 0), (0, extra), (0, 0)]))


def _banded(matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    size = matrices.shape[-1]
    bands = np.zeros((*matrices.shape[:-2], size // LANES, 3), dtype=np.int64)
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
    return bands, pad(np.concatenate(pieces))
