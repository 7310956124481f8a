"""Sensitivity scenarios, diagnostics and the self-test."""

from typing import Any, Self

from pydantic import ConfigDict, Field, model_validator

from crabstock.config.base import Name, Positive, Section, Share


class Scenario(Section):
    """A changed copy of the config, fitted to `models/NAME/`. Beside the keys below, list the
    changes as they would stand in a config that extends this one."""

    model_config = ConfigDict(extra="allow")

    label: Name | None = None
    """Its name in the report."""
    run_mcmc: bool = False
    """Sample its posterior too, for intervals."""
    history: bool = False
    """It shows how the assessment was once done, so it is no part of the range of answers."""

    @property
    def changes(self) -> dict[str, Any]:
        return dict(self.model_extra or {})


class Diagnostics(Section):
    """The checks on the base model, and the thresholds of the scorecard."""

    jitter_starts: int = Field(20, ge=0, le=1000)
    """Refits from scattered starting values."""
    retrospective_peels: int = Field(5, ge=0, le=30)
    """Refits without the last year, the last two and so on, down to five years of data. They also
    give the hindcasts."""
    leave_out: bool = True
    """Refit without each source of data in turn."""
    profile_points: int = Field(11, ge=0, le=101)
    """Fixed values in each likelihood profile."""
    predictive_draws: int = Field(400, ge=20, le=100_000)
    """The most posterior draws used in predictive checks."""
    covariate_lags: int = Field(3, ge=0, le=30)
    """The longest lag, in years, at which `data.covariates` is screened."""
    min_jitter_share: Share = 0.5
    """The share of jittered starts that should reach the best fit."""
    mohns_rho_range: tuple[float, float] = (-0.15, 0.2)
    """The acceptable range of Mohn's rho for biomass. Each end ρ gives one of 1 / (1 + ρ) − 1
    for F."""
    max_mase: Positive = 1.0
    """Hindcasts should err less than this many times a seasonal naive forecast."""
    min_runs_p: Share = 0.05
    """The least p-value of the runs test on an index's residuals."""
    min_shift_p: Share = 0.001
    """The least p-value of a lasting shift in a sample's size residuals."""
    max_correlation: Share = 0.95
    """The strongest acceptable posterior correlation between two parameters."""
    max_start_shift: Positive = 0.1
    """How far spawning biomass may move, in the median year, if estimated starting numbers fit
    better."""
    min_predictive_p: Share = 0.01
    """The least posterior predictive p-value."""
    min_predictive_coverage: Share = 0.85
    """The share of observations that should lie in their 95% predictive intervals."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if not self.mohns_rho_range[0] < 0 < self.mohns_rho_range[1]:
            raise ValueError("mohns_rho_range must run from below zero to above it")
        if self.profile_points in (1, 2):
            raise ValueError("profile_points must be at least 3, or 0 for no profiles")
        return self


class SelfTest(Section):
    """The target `self_test`, which simulates data from the best fit and assesses them again."""

    data_sets: int = Field(100, ge=1, le=10_000)
    """The number simulated."""
    tune: int = Field(150, ge=20, le=100_000)
    """Tuning draws of the one NUTS chain run on each."""
    draws: int = Field(300, ge=20, le=100_000)
    """Draws kept from it."""
