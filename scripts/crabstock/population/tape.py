"""Arithmetic on parameters, recorded so that the kernel can repeat it and differentiate it.

An option of the model is written here as plain expressions on `Row`s, and needs no reverse step.
Operations on known numbers are done at once, and one that is asked for twice is recorded once.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self
from weakref import WeakValueDictionary

import numpy as np
from scipy.special import expit, gammainc, gammaln, ndtr

from crabstock.population.kernel import program
from crabstock.population.kernel.arrays import Program
from crabstock.population.kernel.lanes import padded
from crabstock.population.seasonal_growth import growth_integral

ON_NUMBERS: dict[int, Any] = {
    program.ADD: np.add,
    program.MULTIPLY: np.multiply,
    program.DIVIDE: np.divide,
    program.EXP: np.exp,
    program.LOG: np.log,
    program.LOGISTIC: expit,
    program.COS: np.cos,
    program.CLIP: lambda x, limits: np.clip(x, *limits),
    program.LOG_GAMMA: gammaln,
    program.NORMAL_SHARE: ndtr,
    program.GAMMA_SHARE: gammainc,
    program.SEASONAL_GROWTH: lambda k, start: growth_integral(
        k[0], k[1], k[2], start, start + 1 / 12
    ),
}


@dataclass(frozen=True, eq=False)
class Row:
    """A vector in the kernel's memory. One of length 1 stretches to fit another."""

    tape: "Tape"
    length: int
    known: np.ndarray | None = None
    """Its numbers, if no parameter affects them."""
    operation: tuple[int, Any] = (0, None)
    sources: tuple["Row", ...] = ()
    parameters: frozenset[str] = field(default_factory=frozenset)
    """Those on which it depends."""

    __array_ufunc__ = None  # so that numpy leaves `array * row` to the row

    def __add__(self, other: Any) -> "Row":
        return self.tape.combine(program.ADD, self, other)

    def __mul__(self, other: Any) -> "Row":
        return self.tape.combine(program.MULTIPLY, self, other)

    def __truediv__(self, other: Any) -> "Row":
        return self.tape.combine(program.DIVIDE, self, other)

    def __rtruediv__(self, other: Any) -> "Row":
        return self.tape.combine(program.DIVIDE, other, self)

    def __sub__(self, other: Any) -> "Row":
        return self + -1.0 * other

    def __rsub__(self, other: Any) -> "Row":
        return -1.0 * self + other

    __radd__, __rmul__ = __add__, __mul__

    def __getitem__(self, places: Any) -> "Row":
        if self.known is not None:
            return self.tape.constant(self.known[places])
        return self.tape.gather([(self, int(i)) for i in np.ravel(np.arange(self.length)[places])])

    def __rmatmul__(self, matrix: np.ndarray) -> "Row":
        if self.known is not None:
            return self.tape.constant(matrix @ self.known)
        return self.tape.record(program.MATRIX, [self], len(matrix), np.array(matrix, dtype=float))

    def sum(self) -> "Row":
        return np.ones((1, self.length)) @ self

    def exp(self) -> "Row":
        return self._apply(program.EXP)

    def log(self) -> "Row":
        return self._apply(program.LOG)

    def logistic(self) -> "Row":
        return self._apply(program.LOGISTIC)

    def cos(self) -> "Row":
        return self._apply(program.COS)

    def clip(self, lower: float, upper: float) -> "Row":
        return self._apply(program.CLIP, self.tape.constant([lower, upper]))

    def log_gamma(self) -> "Row":
        return self._apply(program.LOG_GAMMA)

    def normal_share(self) -> "Row":
        """The share of a standard normal that is under each number."""
        return self._apply(program.NORMAL_SHARE)

    def gamma_share(self, shape: "Row") -> "Row":
        """The share of a gamma with a scale of one that is under each number."""
        length = max(self.length, shape.length)
        return shape.stretched(length)._apply(program.GAMMA_SHARE, self.stretched(length))

    def seasonal_growth(self, starts: np.ndarray) -> "Row":
        """From k, θ1 and θ2, the integral of the growth rate over months that start at these
        fractions of the calendar year."""
        return self._apply(program.SEASONAL_GROWTH, self.tape.constant(starts), length=len(starts))

    def stretched(self, length: int) -> "Row":
        return self if self.length == length else self[np.zeros(length, dtype=int)]

    def is_all(self, value: float) -> bool:
        return self.known is not None and bool((self.known == value).all())

    @cached_property
    def can_be_nonzero(self) -> np.ndarray:
        """False for numbers that are zero whatever the parameters."""
        if self.known is not None:
            return self.known != 0
        kind, detail = self.operation
        given = [source.can_be_nonzero for source in self.sources]
        if kind in (program.MULTIPLY, program.ADD):
            return given[0] & given[1] if kind == program.MULTIPLY else given[0] | given[1]
        return (detail != 0) @ given[0] if kind == program.MATRIX else np.ones(self.length, bool)

    @property
    def leading_zeros(self) -> int:
        return int(np.cumprod(~self.can_be_nonzero).sum())

    def _apply(self, kind: int, *others: "Row", length: int | None = None) -> "Row":
        known = [row.known for row in (self, *others)]
        if all(numbers is not None for numbers in known):
            return self.tape.constant(ON_NUMBERS[kind](*known))
        return self.tape.record(kind, [self, *others], length or self.length)


class Tape:
    """The rows of one model. Only those that are placed, and their sources, reach the kernel."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names, self._values = names, Row(self, len(names))
        self._place_of = {name: (self._values, slot) for slot, name in enumerate(names)}
        self._rows: dict[Any, Row] = {}
        self._constants: WeakValueDictionary[bytes, Row] = WeakValueDictionary()
        self._starts = {self._values: 0}
        self._fitted: dict[Row, None] = {}
        self.size = padded(len(names))
        self.fitted_parameters: set[str] = set()
        """Those on which the objective depends."""

    def reading(self, places: Mapping[str, tuple[Row, int]]) -> Self:
        """The same tape, on which some names stand for places in other rows. It is for recording,
        and rows are placed on the original."""
        tape = copy(self)
        tape._place_of = {**self._place_of, **places}
        return tape

    def constant(self, numbers: Any) -> Row:
        known = np.array(numbers, dtype=float).ravel()
        return self._constants.setdefault(known.tobytes(), Row(self, len(known), known))

    def __getitem__(self, entries: str | Sequence[str | float]) -> Row:
        """A parameter, or a vector of parameters and numbers."""
        entries = [entries] if isinstance(entries, str) else entries
        return self.gather([self.place_of(entry) for entry in entries])

    def place_of(self, entry: str | float) -> tuple[Row, int]:
        return self._place_of[entry] if isinstance(entry, str) else (self.constant(entry), 0)

    def join(self, rows: Sequence[Row]) -> Row:
        return self.gather([(row, i) for row in rows for i in range(row.length)])

    def gather(self, places: list[tuple[Row, int]]) -> Row:
        if all(row.known is not None for row, _ in places):
            return self.constant([row.known[i] for row, i in places if row.known is not None])
        sources = list(dict.fromkeys(row for row, _ in places))
        named = frozenset(self._names[i] for row, i in places if row is self._values)
        return self.record(program.TAKE, sources, len(places), tuple(places), named)

    def combine(self, kind: int, first: Any, second: Any) -> Row:
        a, b = (row if isinstance(row, Row) else self.constant(row) for row in (first, second))
        if a.known is not None and b.known is not None:
            return self.constant(ON_NUMBERS[kind](a.known, b.known))
        length = max(a.length, b.length)
        assert {a.length, b.length} <= {1, length}, "rows of different lengths"
        if kind != program.DIVIDE and a.known is not None:
            a, b = b, a
        if kind == program.MULTIPLY and b.is_all(0):
            return b.stretched(length)
        if b.is_all(0 if kind == program.ADD else 1):
            return a.stretched(length)
        return self.record(kind, [a.stretched(length), b.stretched(length)], length)

    def record(
        self,
        kind: int,
        sources: list[Row],
        length: int,
        detail: Any = None,
        named: frozenset[str] = frozenset(),
    ) -> Row:
        key = kind, *sources, detail.tobytes() if isinstance(detail, np.ndarray) else detail
        if key not in self._rows:
            parameters = named.union(*(row.parameters for row in sources))
            self._rows[key] = Row(self, length, None, (kind, detail), tuple(sources), parameters)
        return self._rows[key]

    def place(self, row: Row, fitted: bool = True) -> int:
        """A row's start in the memory. `fitted` says that the objective reads it."""
        if row not in self._starts or (fitted and row not in self._fitted):
            for source in row.sources:
                self.place(source, fitted)
            if row not in self._starts:
                self._starts[row] = self.size
                self.size += padded(row.length)
            if fitted:
                self._fitted[row] = None
                self.fitted_parameters |= row.parameters
        return self._starts[row]

    def read(self, row: Row, memory: np.ndarray) -> np.ndarray:
        """A copy of a known or placed row."""
        if row.known is not None:
            return row.known.copy()
        return memory[self._starts[row] :][: row.length].copy()

    def fill(self, memory: np.ndarray) -> None:
        """Write the known rows."""
        for row, start in self._starts.items():
            if row.known is not None:
                memory[start : start + row.length] = row.known

    def program(self) -> Program:
        fitted = [row for row in self._fitted if row.sources]
        others = [row for row in self._starts if row.sources and row not in self._fitted]
        operations = []
        picks: list[int] = []
        matrices: list[float] = []
        for row in (*fitted, *others):
            kind, detail = row.operation
            first, second = (self._starts[source] for source in (row.sources[0], row.sources[-1]))
            if kind == program.TAKE:
                second = len(picks)
                picks += [self._starts[source] + i for source, i in detail]
            elif kind == program.MATRIX:
                second = len(matrices)
                matrices += detail.ravel().tolist()
            start, width = self._starts[row], row.sources[0].length
            operations.append([kind, start, first, second, row.length, width])
        return Program(
            np.array(operations), len(fitted), np.array(picks, np.uintp), np.array(matrices, float)
        )
