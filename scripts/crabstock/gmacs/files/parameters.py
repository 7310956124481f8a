"""A parameter of the control file, and the ways in which it can change over the years."""

from dataclasses import dataclass
from typing import Literal

from crabstock.gmacs.files.codes import Years

PriorKind = Literal["uniform", "normal", "lognormal", "beta", "gamma"]
Effect = Literal["replaces", "adds", "multiplies", "multiplies_by_exp", "raises_to_power"]


@dataclass(frozen=True)
class Prior:
    """Uniform: the bounds. Normal: mean and SD. Lognormal: median, and SD of the log.

    Beta: two shapes, between the bounds. Gamma: shape and rate.
    """

    kind: PriorKind
    first: float
    second: float


@dataclass(frozen=True)
class Parameter:
    """Every number is on the scale on which the control file gives the initial value."""

    initial: float
    start: float
    """The pin file's value, or else the initial one."""
    lower: float
    upper: float
    prior: Prior
    is_estimated: bool
    value: float
    """What the output has, or without one the start."""
    line: int

    @property
    def given(self) -> float:
        """Its value if it is fixed, and otherwise its start. So it is never GMACS's estimate."""
        return self.start if self.is_estimated else self.value


@dataclass(frozen=True)
class Block:
    years: Years
    parameter: Parameter
    effect: Effect
    """What the parameter does to the base value."""


@dataclass(frozen=True)
class EnvironmentLink:
    variable: int
    """From 2.20.32 this numbers one of the control file's treatments of the variables."""
    effect: Effect
    years: tuple[Years, ...]
    coefficients: tuple[Parameter, ...]


@dataclass(frozen=True)
class Deviations:
    """One for each year."""

    is_random_walk: bool
    effect: Effect
    years: tuple[Years, ...]
    sd: float
    is_on_log: bool = False


@dataclass(frozen=True)
class Varying:
    """The base holds in the years that no block covers. Of two blocks, the later listed wins."""

    base: Parameter
    blocks: tuple[Block, ...] = ()
    environment: EnvironmentLink | None = None
    deviations: Deviations | None = None

    def block_in(self, year: int) -> Block | None:
        return next((block for block in self.blocks[::-1] if block.years.holds(year)), None)

    def changes_yearly_in(self, year: int) -> bool:
        changes = (change for change in (self.environment, self.deviations) if change)
        return any(span.holds(year) for change in changes for span in change.years)
