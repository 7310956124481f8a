"""Limits and future harvests that are so unlike past harvests as to be in another unit."""

from collections.abc import Iterator

import pandas as pd

from crabstock.advice.determinations import LIMITS
from crabstock.config.advice import Projections, yearly_totals
from crabstock.findings import Finding, Kind

FAR = 100


def _is_far(largest_t: float, usual_t: float) -> bool:
    return largest_t > 0 and not usual_t / FAR < largest_t < usual_t * FAR


def of_past_limits(own: pd.DataFrame, bands: pd.DataFrame) -> Iterator[Finding]:
    usual_t = bands.loc[bands["quantity"] == "harvest_t", "median"].mean()
    if _is_far(largest_t := own.filter(LIMITS).max(axis=None), usual_t):
        yield Finding(
            Kind.UNIT,
            f"The largest of the past limits is {largest_t:,.3g} t, which is far from the usual "
            "harvest. Overfishing is judged by them. Check the unit in their headers.",
            "past_limits",
        )


def of_future_harvests(settings: Projections, usual_t: float) -> Iterator[Finding]:
    schedules = [("known harvests", settings.known_harvests_t)]
    schedules += [(f"harvests of {name}", o.harvests_t) for name, o in settings.options.items()]
    for words, schedule in schedules:
        if _is_far(largest_t := max(yearly_totals(schedule).values(), default=0), usual_t):
            yield Finding(
                Kind.UNIT,
                f"The {words} in the projections reach {largest_t:,g} t a year, which is far from "
                "the usual harvest. Check that they are in tonnes.",
                words,
            )
