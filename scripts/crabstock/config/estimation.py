"""The model's structure, its parameters, and how they are estimated."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from crabstock.config.base import Month, Name, NonNegative, Positive, Section, Year


class Population(Section):
    """The structure of the population model."""

    classes: Literal["as_given", "split"] = "as_given"
    """`split` divides the classes under `sizes` as finely as growth needs, and lets a size limit
    cut one, so that results do not depend on their width. `as_given`, the published rule, keeps
    every crab at its class's midpoint."""
    fishing: Literal["fraction", "instantaneous"] = "fraction"
    """`instantaneous` solves Baranov's equation for each fleet's F. `fraction`, the published rule,
    takes a share of each class a month, which can never be more than its selectivity."""
    removal: Literal["before_growth", "after_growth"] = "before_growth"
    """`before_growth` removes the weight that was landed. `after_growth` removes crabs at their
    new size, and so more than was landed. It cannot go with `movement`."""
    start: Literal["fished", "unfished", "estimated", "empty"] = "fished"
    """The equilibrium at which the stock starts, `estimated` for free numbers at size, or `empty`
    to build it up from recruits."""
    start_step_sd: Positive = 1.0
    """The standard deviation of the step in log starting numbers between neighbouring classes."""
    start_sd: Positive | None = None
    """Also draw those logs toward their mean, with this standard deviation."""
    start_harvest_years: int = Field(3, ge=1)
    """A fished start is under the mean harvest of this many opening years."""
    warm_up_years: int | None = Field(None, ge=1, le=1000)
    """Years run to reach a fished start. With M a month, the default is 1.5 / M, or 5 / M if
    fishing kills spawners that drive recruitment."""
    recruitment: Literal["beverton_holt", "independent"] = "beverton_holt"
    """Whether recruitment depends on last year's spawners."""
    deviations: Literal["sum_to_zero", "independent", "autocorrelated"] = "sum_to_zero"
    """How recruitment departs from its curve. `sum_to_zero` is as published, and makes steepness
    and R0 look better known than they are. The others have mean recruitment on the curve, and
    estimate `recruitment_sd`. `autocorrelated` also estimates `recruitment_autocorrelation`."""
    deviation_step_sd: Positive | None = None
    """Also smooth the deviations, with this standard deviation of the step from year to year."""
    bias_ramp: tuple[int, int, int, int] | None = None
    """The fishing years in which the correction of −σ²/2 starts, is full, starts to fall and ends.
    The default is all of it in every year, unless the deviations sum to zero. Zeros give none."""
    first_deviation_year: Year | None = None
    """The first fishing year with a deviation. Recruitment in earlier years is on its curve."""
    last_deviation_year: Year | None = None
    """The last. Recruitment in later years is on its curve too, and intervals leave out its
    doubt."""
    recruitment_month: Month | None = None
    """A calendar month at whose start all recruits arrive, in place of an estimated season."""
    recruitment_peaks: int = Field(1, ge=1, le=2)
    """The peaks in an estimated recruitment season. Two share one concentration."""
    recruitment_covariate: bool = False
    """Multiply recruitment by an estimated power of last year's value in
    `data.recruitment_covariate`, such as river flow."""
    sex_ratio_sd: Positive | None = None
    """Estimate each year's male share of recruits, with this standard deviation on its logit."""

    @model_validator(mode="after")
    def _one_season(self) -> Self:
        if self.recruitment_month is not None and self.recruitment_peaks > 1:
            raise ValueError("give recruitment_month or recruitment_peaks, not both")
        if self.start == "empty" and self.recruitment != "independent":
            raise ValueError("an empty start has no spawners, so set recruitment to independent")
        if self.bias_ramp and self.deviations == "sum_to_zero":
            raise ValueError("deviations that sum to zero have no correction, so remove bias_ramp")
        if self.bias_ramp and list(self.bias_ramp) != sorted(self.bias_ramp):
            raise ValueError("give the years of bias_ramp in order")
        return self

    @property
    def starts_at_equilibrium(self) -> bool:
        return self.start in ("fished", "unfished")


class Likelihood(Section):
    """The weights in the objective."""

    size_composition_weight: NonNegative = 0.1
    """The multiplier on the published likelihood of size compositions."""
    recruitment_sd_range: tuple[Positive, Positive] = (0.1, 0.4)
    """The range to which the standard deviation of recruitment deviations is clamped, if they
    sum to zero."""
    scale: Literal["marginal", "profile"] = "marginal"
    """What MCMC follows for R0. `marginal` is the plain posterior, which drifts toward a larger
    stock where the sizes say little. `profile` adds a prior that cancels the drift."""
    min_residual_sd: Positive = 0.05
    """The least log standard deviation estimated for an index or a surveyed harvest. Without one,
    a short series could be fitted exactly at any cost to the rest."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.recruitment_sd_range[0] > self.recruitment_sd_range[1]:
            raise ValueError("recruitment_sd_range must give the lower value first")
        return self


class Prior(Section):
    """A normal prior, with `mean` and `sd`, or a lognormal one, with `median` and `log_sd`. It is
    cut off at the parameter's bounds."""

    mean: float | None = None
    """The mean."""
    sd: Positive | None = None
    """The standard deviation."""
    median: Positive | None = None
    """The median."""
    log_sd: Positive | None = None
    """The standard deviation of the log."""
    sampling_only: bool = False
    """Use it in MCMC and leave it out of the best fit."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = [key for key, value in self if value is not None and key != "sampling_only"]
        if given not in (["mean", "sd"], ["median", "log_sd"]):
            raise ValueError("give either mean and sd, or median and log_sd")
        return self

    @property
    def normal(self) -> tuple[float, float]:
        """The mean and standard deviation of the value or, if it is lognormal, of its log."""
        return math.log(self.median) if self.median else self.mean or 0, self.sd or self.log_sd or 0


class Parameter(Section):
    """Changes to one parameter's defaults. An entry for a mortality makes it estimated."""

    fixed: float | None = None
    """Hold it at this value."""
    start: float | None = None
    """The starting value."""
    lower: float | None = None
    """The lower bound."""
    upper: float | None = None
    """The upper bound."""
    at_least: Name | None = None
    """Another parameter that this one may not fall below."""
    prior: Prior | None = None
    """A prior, in place of the weak one that MCMC would use."""


class Sampling(Section):
    """What a chain needs to know."""

    sampler: Literal["nuts", "metropolis"] = "nuts"
    """`metropolis` is the published sampler. It reaches the same posterior, far more slowly."""
    chains: int = Field(4, ge=2, le=64)
    """The number of chains, each its own job."""
    tune: int = Field(300, ge=20, le=1_000_000)
    """Tuning draws in each chain, which are discarded."""
    draws: int = Field(1500, ge=20, le=1_000_000)
    """Draws kept from each chain."""
    max_runs: int = Field(4, ge=1, le=100)
    """The cap on running on. A chain with too few effective draws is run again and thinned, and
    one that diverged is started again with smaller steps, up to this many runs. If the pooled
    chains still miss a threshold, all are lengthened, to at most this many times `draws`."""
    thin: int = Field(5, ge=1, le=10_000)
    """For `metropolis`, the sweeps through all parameters between kept draws."""
    target_accept: float = Field(0.8, gt=0.5, lt=1)
    """The acceptance rate that NUTS aims for. A chain that diverges raises it."""
    min_ess_bulk: int = Field(1000, ge=10)
    """A smaller bulk effective sample size for any parameter is a failed check."""


class Mcmc(Sampling):
    """Posterior sampling."""

    max_rhat: float = Field(1.01, gt=1, le=1.2)
    """A larger R-hat for any parameter is a failed check."""
