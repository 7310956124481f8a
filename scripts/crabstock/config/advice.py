"""Reference points and projections."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from crabstock.config.base import Name, NonNegative, Section


class ReferencePoints(Section):
    """How status is measured, and against what."""

    fleet: Name | None = None
    """The fleet whose selectivity defines exploitable biomass. The default is the first."""
    limit_ratio: float = Field(0.2, ge=0, lt=1)
    """The exploitable ratio at which the control rule stops fishing."""
    target_ratio: float = Field(0.6, gt=0, lt=1)
    """The exploitable ratio that management aims for."""
    pattern_years: int = Field(5, ge=1)
    """The closing years that give the pattern of fishing by month and fleet."""
    draws: int = Field(1000, ge=20, le=100_000)
    """The most posterior draws carried through to reference points and projections."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.limit_ratio >= self.target_ratio:
            raise ValueError("limit_ratio must be under target_ratio")
        return self


class Projections(Section):
    """The harvest options that are projected, beside the control rule and the target F."""

    years: int = Field(20, ge=1, le=200)
    """Years projected."""
    constant_harvests_t: list[NonNegative] = [0]
    """Constant annual harvests to project."""
    buffers: list[Annotated[float, Field(gt=0, lt=1)]] = []
    """Discounts on F. The rule and the target F are projected with each, and with none."""
    recruitment_centring: Literal["mean", "median"] = "mean"
    """`mean` centres future deviations on −σ²/2, which keeps mean recruitment on the curve.
    `median` centres them on zero. The report shows both, and advice uses this one."""
