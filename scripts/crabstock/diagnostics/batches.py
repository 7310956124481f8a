"""Refits are done in batches, one to a job."""

BATCH = 10
"""Refits to a job: enough to outweigh the job's start-up."""


def batches(count: int) -> range:
    return range(1, (count + BATCH - 1) // BATCH + 1)


def batch_numbers(batch: int, count: int) -> range:
    """The refits of one batch, counted from 1."""
    return range((batch - 1) * BATCH + 1, min(batch * BATCH, count) + 1)
