"""Which diagnostic jobs a config asks for."""

from crabstock.config.schema import Config

BATCH = 10
"""Refits to a job: enough to outweigh the job's start-up."""


def batches(count: int) -> range:
    return range(1, (count + BATCH - 1) // BATCH + 1)


def batch_numbers(batch: int, count: int) -> range:
    """The refits of one batch, counted from 1."""
    return range((batch - 1) * BATCH + 1, min(batch * BATCH, count) + 1)


def profiled_parameters(config: Config) -> list[str]:
    if not config.diagnostics.profile_points:
        return []
    has_steepness = config.population.recruitment == "beverton_holt"
    return ["gamma", "natural_mortality", *(["xi"] if has_steepness else [])]
