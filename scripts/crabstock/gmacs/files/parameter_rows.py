"""Reading the control file's rows of parameters, with any values from a pin file or the output."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from crabstock.gmacs.files.codes import Years
from crabstock.gmacs.files.dimensions import Dimensions
from crabstock.gmacs.files.estimates import Family
from crabstock.gmacs.files.parameters import (
    Block,
    Deviations,
    Effect,
    EnvironmentLink,
    Parameter,
    Prior,
    PriorKind,
    Varying,
)
from crabstock.gmacs.files.tokens import Tokens
from crabstock.gmacs.files.versions import ControlLayout

PRIORS: dict[int, PriorKind] = {0: "uniform", 1: "normal", 2: "lognormal", 3: "beta", 4: "gamma"}
EFFECTS: dict[int, Effect] = {1: "adds", 2: "multiplies", 3: "multiplies_by_exp"}


class Changes(NamedTuple):
    """The columns that ask for a parameter to change over the years."""

    blocks: tuple[Years, ...]
    block_effect: Effect
    link: Effect | None
    variable: int
    yearly_code: int
    yearly_spans: tuple[Years, ...]
    sd: float


@dataclass
class ParameterRows:
    """The output's names for parameters slip out of step, so estimates are matched by order."""

    tokens: Tokens
    dimensions: Dimensions
    layout: ControlLayout
    pinned: Mapping[Family, list[float]]
    estimates: Mapping[Family, list[float]]
    last_phase: int | None
    block_groups: dict[int, tuple[Years, ...]] = field(default_factory=dict)
    coefficients_by_treatment: dict[int, int] = field(default_factory=dict)
    read: dict[Family, list[Parameter]] = field(default_factory=dict)

    def parameter(
        self, what: str, family: Family = "model", logged: bool = False, phase_first: bool = False
    ) -> Parameter:
        """Seven values. `logged` says that GMACS estimates, and reports, the log."""
        initial, lower, upper, *rest = self.tokens.numbers(7, f"a setting of {what}").tolist()
        phase, code, first, second = rest if phase_first else (rest[3], *rest[:3])
        is_estimated = self.is_active(phase)
        if not is_estimated and int(code) not in PRIORS:
            code = 0  # GMACS never looks at the prior of a fixed parameter.
        kind = self.tokens.named(int(code), PRIORS, f"the prior of {what}")
        prior = Prior(kind, lower, upper) if kind == "uniform" else Prior(kind, first, second)

        if is_estimated and lower >= upper:
            self.tokens.refuse(
                f"the bounds of {what} should rise, not run from {lower:g} to {upper:g}"
            )
        earlier = self.read.setdefault(family, [])

        def overridden(value: float, values: list[float]) -> float:
            if len(earlier) >= len(values):
                return value
            other = (
                float(np.exp(min(values[len(earlier)], 700))) if logged else values[len(earlier)]
            )
            # The output rounds to eight decimals, and has no log for a value fixed at 0.
            return value if np.isnan(other) or np.isclose(other, value, 1e-7, 1e-8) else other

        start = overridden(initial, self.pinned.get(family, []))
        value = overridden(start, self.estimates.get(family, []))
        earlier.append(
            Parameter(initial, start, lower, upper, prior, is_estimated, value, self.tokens.line)
        )
        return earlier[-1]

    def is_active(self, phase: float) -> bool:
        return int(phase) > 0 and (self.last_phase is None or phase <= self.last_phase)

    def block_group(self, what: str) -> tuple[Years, ...]:
        return self.tokens.code({0: ()} | self.block_groups, f"the block group of {what}")

    def changes(self, what: str, has_block_effect: bool = True) -> Changes:
        tokens, setting = self.tokens, f"a time-varying setting of {what}"
        blocks = self.block_group(what)
        is_offset = has_block_effect and tokens.setting(setting) == 1
        link, variable, yearly_code, group = tokens.settings(4, setting)
        spans: tuple[Years, ...] = ()
        if link or yearly_code:
            spans = tokens.named(group, {0: ()} | self.block_groups, f"the years of {what}")
        if link and self.layout.has_environment_treatments:
            tokens.named(variable, self.coefficients_by_treatment, f"the treatment of {what}")
        return Changes(
            blocks=blocks,
            block_effect="multiplies_by_exp" if is_offset else "replaces",
            link=tokens.named(link, EFFECTS, f"the link of {what}") if link else None,
            variable=variable,
            yearly_code=yearly_code,
            yearly_spans=spans,
            sd=tokens.number(setting),
        )

    def varying(
        self,
        what: str,
        base: Parameter,
        changes: Changes,
        family: Family = "model",
        logged: bool = False,
    ) -> Varying:
        """The rows of seven that follow a base value of M, catchability or extra CV."""
        blocks = [
            Block(years, self.parameter(what, family, logged), changes.block_effect)
            for years in changes.blocks
        ]
        coefficients = [self.parameter(what, family) for _ in range(self.coefficients(changes))]
        return assemble(
            base, changes, blocks, coefficients, coded_effect(changes.yearly_code), logged
        )

    def curve(
        self,
        what: str,
        count: int,
        logged: bool = False,
        yearly_effects: Mapping[int, Effect] | None = None,
        logged_changes: bool = False,
    ) -> tuple[Varying, ...]:
        """A row of fourteen for each parameter, and then a row of eight for each change."""
        bases = [(self.parameter(what, logged=logged), self.changes(what)) for _ in range(count)]
        # The offset of a logged parameter multiplies the log.
        offset: Effect = "raises_to_power" if logged else "multiplies_by_exp"
        result = []
        for base, changes in bases:
            blocks, coefficients = [], []
            for years in changes.blocks:
                parameter = self.parameter(f"a block of {what}", logged=logged or logged_changes)
                is_offset = self.tokens.setting(f"whether a block of {what} is relative") == 1
                blocks.append(Block(years, parameter, offset if is_offset else "replaces"))
            for _ in range(self.coefficients(changes)):
                coefficients.append(self.parameter(f"a link of {what}", logged=logged_changes))
                self.tokens.idle(1, f"whether a link of {what} is relative")
            effect = (yearly_effects or {}).get(changes.yearly_code, "multiplies_by_exp")
            result.append(assemble(base, changes, blocks, coefficients, effect, logged))
        return tuple(result)

    def coefficients(self, changes: Changes) -> int:
        return self.coefficients_by_treatment.get(changes.variable, 1) if changes.link else 0


def coded_effect(code: int) -> Effect:
    """Ten more than an effect's code asks for a random walk."""
    return EFFECTS.get(code % 10, "multiplies_by_exp")


def assemble(
    base: Parameter,
    changes: Changes,
    blocks: list[Block],
    coefficients: list[Parameter],
    yearly_effect: Effect,
    logged: bool,
) -> Varying:
    link, deviations, spans = None, None, changes.yearly_spans
    if changes.link:
        link = EnvironmentLink(changes.variable, changes.link, spans, tuple(coefficients))
    if changes.yearly_code:
        deviations = Deviations(changes.yearly_code > 10, yearly_effect, spans, changes.sd, logged)
    return Varying(base, tuple(blocks), link, deviations)
