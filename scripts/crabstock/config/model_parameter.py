"""One parameter of the model."""

from collections.abc import Iterator
from dataclasses import dataclass

from crabstock.config.estimation import Prior
from crabstock.config.scales import Scale


@dataclass(frozen=True)
class ModelParameter:
    name: str
    description: str
    start: float
    """NaN where it depends on the data: γ and catchabilities."""
    lower: float
    upper: float
    prior: Prior | None = None
    fixed: bool = False
    at_least: str | None = None
    in_logs: bool = False
    """Whether it is fitted and sampled as its log, on which its default prior is then uniform."""
    prior_scale: Scale = Scale()  # noqa: RUF009
    role: str = ""
    tuned: bool = False
    """Whether it is held in each search and in MCMC, and set from the fit between searches."""


Roles = Iterator[tuple[str, ModelParameter]]
