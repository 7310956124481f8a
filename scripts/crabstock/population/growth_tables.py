"""Routes and growth matrices in the forms that the kernel reads."""

from itertools import accumulate

import numpy as np

from crabstock.population.grid import Grid
from crabstock.population.growth import Matrix, still
from crabstock.population.kernel import arrays as kernel
from crabstock.population.kernel.lanes import LANES, pad, padded, zeros
from crabstock.population.routes import Route, Transition
from crabstock.population.tape import Row, Tape


class GrowthTables:
    """Gives each distinct transition a number."""

    def __init__(self, tape: Tape, grid: Grid, groups: int) -> None:
        self._tape, self._classes, self._groups = tape, grid.classes, groups
        self._transitions: dict[Transition, int] = {}
        self._fitted: set[Transition] = set()
        everyone = tape.constant(np.ones(grid.classes))
        resting = tuple(Route(g, still(tape, grid), g, everyone) for g in range(groups))
        assert self.number(resting, fitted=True) == kernel.STILL

    def number(self, transition: Transition, fitted: bool) -> int:
        if fitted:
            self._fitted.add(transition)
        return self._transitions.setdefault(transition, len(self._transitions))

    def rows_of(self, numbers: np.ndarray) -> list[Row]:
        """Those that the kernel reads for some transitions."""
        transitions = list(self._transitions)
        return list(dict.fromkeys(r for n in np.unique(numbers) for r in _rows(transitions[n])))

    @property
    def rows(self) -> list[Row]:
        """In the order of `Growth.rows`."""
        return self.rows_of(np.arange(len(self._transitions)))

    def arrays(self) -> kernel.Growth:
        for transition in self._transitions:
            for row in _rows(transition):
                self._tape.place(row, transition in self._fitted)
        routes = [route for transition in self._transitions for route in transition]
        matrices = {m: n for n, m in enumerate(dict.fromkeys(route.matrix for route in routes))}
        rows = {row: n for n, row in enumerate(self.rows)}
        starts = accumulate(map(len, self._transitions), initial=0)
        return kernel.Growth(
            self._matrices(list(matrices), rows),
            np.array([self._tape.place(row, fitted=False) for row in rows]),
            np.array(
                [
                    (
                        r.origin,
                        r.destination,
                        matrices[r.matrix],
                        rows[r.share],
                        r.share.known is None,
                    )
                    for r in routes
                ]
            ),
            np.array(
                [
                    start + np.searchsorted([r.origin for r in own], np.arange(self._groups + 1))
                    for own, start in zip(self._transitions, starts, strict=False)
                ]
            ),
            np.array([not all(map(_keeps_all, own)) for own in self._transitions]),
            np.array([not all(r.matrix.is_known for r in own) for own in self._transitions]),
            zeros(2, padded(self._classes)),
        )

    def settling(self) -> kernel.Settling:
        groups, sizes = self._groups, padded(self._classes)
        links = 12 * max(map(len, self._transitions))
        return kernel.Settling(
            np.zeros((links, 3), dtype=np.int64),
            zeros(links, 4, sizes),
            zeros(links, LANES),
            zeros(13 * groups, sizes),
            zeros(groups, groups, sizes),
            zeros(padded(13 * groups)),
            zeros(groups, sizes),
        )

    def _matrices(self, matrices: list[Matrix], rows: dict[Row, int]) -> kernel.Matrices:
        sizes = padded(self._classes)
        bands = np.zeros((2, len(matrices), sizes // LANES, 3), dtype=np.int64)
        recipes, pieces, offset = [], [], 0
        for number, matrix in enumerate(matrices):
            if matrix.is_known:
                dense = np.pad(
                    matrix.dense(lambda row: np.asarray(row.known)), (0, sizes - self._classes)
                )
                bands[:, number], entries = _banded(np.array([dense, dense.T]))
                bands[:, number, :, 0] += offset
                recipes.append((kernel.FIXED, 0, 0, offset))
            else:
                entries = np.zeros(sizes * (sizes + LANES))  # Both triangles, in whole blocks.
                recipes.append((matrix.kind, rows[matrix.rows[0]], rows[matrix.rows[-1]], offset))
            pieces.append(entries)
            offset += len(entries)
        return kernel.Matrices(
            bands,
            pad(np.concatenate(pieces)),
            zeros(offset),
            zeros(len(matrices), 2, kernel.QUEUE, sizes),
            np.zeros(len(matrices), dtype=np.int64),
            np.array(recipes),
            np.zeros(len(matrices), dtype=bool),
            pad(np.arange(sizes)),
            self._classes,
        )


def _rows(transition: Transition) -> list[Row]:
    matrices = (route.matrix for route in transition if not route.matrix.is_known)
    return [*(route.share for route in transition), *(r for m in matrices for r in m.rows)]


def _keeps_all(route: Route) -> bool:
    return route.origin == route.destination and route.share.is_all(1)


def _banded(matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    size = matrices.shape[-1]
    bands = np.zeros((*matrices.shape[:-2], size // LANES, 3), dtype=np.int64)
    pieces, offset = [np.zeros(0)], 0
    for *matrix, block in np.ndindex(bands.shape[:-1]):
        columns = matrices[*matrix, :, block * LANES : (block + 1) * LANES]
        sources = np.flatnonzero(columns.any(axis=1))
        if len(sources):
            # The kernel takes source classes two at a time.
            first, end = sources[0] // 2 * 2, sources[-1] // 2 * 2 + 2
            bands[*matrix, block] = offset, first, end
            pieces.append(columns[first:end].ravel())
            offset += pieces[-1].size
    return bands, np.concatenate(pieces)
