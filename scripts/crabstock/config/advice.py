"""Reference points and projections."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from crabstock.config.base import Name, NonNegative, Positive, Section, Year


class Reference(Section):
    """What a stock's history is measured against."""

    fleet: Name | None = None
    """The fleet whose selectivity defines exploitable biomass. The default is the first."""
    years: tuple[Year, Year] | None = None
    """The first and last fishing year of typical productivity. A proxy rests on them. With
    independent recruitment, their mean also stands for R0 in the unfished stock and the future."""


class ReferencePoints(Reference):
    """How status is measured, and against what."""

    limit_ratio: float = Field(0.2, ge=0, lt=1)
    """The exploitable ratio at which the control rule stops fishing."""
    target_ratio: float = Field(0.6, gt=0, lt=1)
    """The exploitable ratio that management aims for."""
    pattern_years: int = Field(5, ge=1)
    """The closing years that give the pattern of fishing by month and fleet."""
    pattern_last: Year | None = None
    """The last of those years, for reference points and projections, if not the last assessed."""
    draws: int = Field(1000, ge=20, le=100_000)
    """The most posterior draws carried through to reference points and projections."""
    proxy: Literal["spawner_per_recruit", "natural_mortality"] | None = None
    """Base the advice on a proxy for MSY and an overfishing limit, as Alaska's Tiers 3 and 4 do, in
    place of `limit_ratio` and `target_ratio`. It cannot go with `fecundity`."""
    spawner_share: float = Field(0.35, gt=0, lt=1)
    """The share of unfished spawning biomass per recruit that the F proxy leaves."""
    mortality_multiple: Positive = 1.0
    """The natural-mortality proxy's F, over M."""
    mortality: Literal["today", "base"] = "today"
    """Which M that is: the spawners' in the future, or `biology`'s base value, as in GMACS."""
    alpha: float = Field(0.1, ge=0, lt=1)
    """The share of the biomass proxy at which the control rule's ramp would reach zero."""
    beta: float = Field(0.25, ge=0, lt=1)
    """The share at or below which the directed fleets close."""
    threshold: float = Field(0.5, gt=0, le=1)
    """The share below which the stock is overfished: its minimum stock size threshold."""
    catch_buffer: float = Field(1.0, gt=0, le=1)
    """The acceptable catch, over the overfishing limit."""
    bycatch_fleets: list[Name] = []
    """Fleets that stay at their recent F whatever the advice, beside those that keep nothing."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.limit_ratio >= self.target_ratio:
            raise ValueError("limit_ratio must be under target_ratio")
        if self.alpha > self.beta:
            raise ValueError("alpha cannot be over beta")
        if self.years and self.years[0] > self.years[1]:
            raise ValueError("years must give the first year first")
        if self.proxy and not self.years:
            raise ValueError("a proxy needs `years`, the first and last year that it averages")
        return self

    @property
    def status(self) -> str:
        """The quantity by which the stock is judged."""
        return "biomass_over_proxy" if self.proxy else "exploitable_ratio"

    @property
    def limit(self) -> float:
        """The status at which the control rule stops directed fishing."""
        return self.beta if self.proxy else self.limit_ratio

    @property
    def overfished_below(self) -> float:
        return self.threshold if self.proxy else self.limit_ratio

    @property
    def target(self) -> float:
        return 1.0 if self.proxy else self.target_ratio


Harvests = dict[Year, NonNegative | dict[Name, NonNegative]]


def yearly_totals(harvests: Harvests) -> dict[int, float]:
    """Over the fleets, in the order of the years."""
    by_year = sorted(harvests.items())
    return {year: sum(t.values()) if isinstance(t, dict) else t for year, t in by_year}


class HarvestOption(Section):
    """Catches or an F to project."""

    harvests_t: Harvests = {}
    """By fishing year, from the first that is open: the directed fleets' landings, or each one's,
    as in `{2026: 300, 2028: {pot: 250, net: 20}}`. Each holds until the next."""
    f_per_year: NonNegative | None = None
    """Or their F on fully selected crabs."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if bool(self.harvests_t) == (self.f_per_year is not None):
            raise ValueError("give either harvests_t or f_per_year")
        return self


class Projections(Section):
    """The harvest options that are projected, beside the control rule and the target F."""

    years: int = Field(20, ge=1, le=200)
    """Years projected."""
    constant_harvests_t: list[NonNegative] = [0]
    """Constant annual harvests to project."""
    options: dict[Name, HarvestOption] = {}
    """More options, by their names in the report."""
    known_harvests_t: Harvests = {}
    """Landings that are already known or set, by fishing year and perhaps fleet. They hold under
    every option. The headline advice does not use them."""
    recruitment_years: tuple[Year, Year] | None = None
    """The first and last fishing year whose recruitment the future is like. The reference points
    keep their own."""
    resample: bool = False
    """Draw each future year from those years, and not from a lognormal with their mean."""
    buffers: list[Annotated[float, Field(gt=0, lt=1)]] = []
    """Discounts on F. The rule and the target F are projected with each, and with none."""
    recruitment_centring: Literal["mean", "median"] = "mean"
    """`mean` centres future deviations on −σ²/2, which keeps mean recruitment on the curve.
    `median` centres them on zero. The report shows both, and advice uses this one."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.recruitment_years and self.recruitment_years[0] > self.recruitment_years[1]:
            raise ValueError("recruitment_years must give the first year first")
        if self.resample and not self.recruitment_years:
            raise ValueError("resample needs recruitment_years")
        return self

    @property
    def known_totals_t(self) -> dict[int, float]:
        return yearly_totals(self.known_harvests_t)


class Ensemble(Section):
    """Models whose posterior draws are pooled. The report then leads with the pooled advice."""

    members: dict[Name, Positive] = Field(min_length=2)
    """The weight of `base` and of scenarios, by name. Only their proportions count. Every member
    is sampled, whatever its `run_mcmc`."""

    @property
    def shares(self) -> dict[str, float]:
        return {name: weight / sum(self.members.values()) for name, weight in self.members.items()}
