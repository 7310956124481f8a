"""The scales on which assessors think of some parameters, beside those that the model uses."""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

RECRUIT_UNIT = 1e8
"""R0 = exp(γ) × RECRUIT_UNIT."""


class Link(IntEnum):
    LINEAR = 0
    EXPONENTIAL = 1
    STEEPNESS = 2


@dataclass(frozen=True)
class Scale:
    """natural = factor × link(value)"""

    name: str = ""
    link: Link = Link.LINEAR
    factor: float = 1.0
    possible: tuple[float, float] = (0.0, math.inf)
    """The natural value lies strictly between these."""

    def natural(self, value: Any) -> Any:
        if self.link == Link.LINEAR:
            return self.factor * value
        power = math.e**value
        return self.factor * (power if self.link == Link.EXPONENTIAL else (1 + power) / (5 + power))

    def value(self, natural: Any) -> Any:
        plain = natural / self.factor
        if self.link == Link.LINEAR:
            return plain
        power = plain if self.link == Link.EXPONENTIAL else (5 * plain - 1) / (1 - plain)
        # The config is read without numpy, and a draw from a prior is an array.
        return (
            math.log(power) if isinstance(power, float) else power.__array_namespace__().log(power)
        )


SCALES = {
    "gamma": Scale("unfished_recruits", Link.EXPONENTIAL, RECRUIT_UNIT),
    "xi": Scale("steepness", Link.STEEPNESS, possible=(0.2, 1.0)),
    "natural_mortality": Scale("natural_mortality_per_year", factor=12.0),
}
