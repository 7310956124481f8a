"""The fit to the surveyed annual harvests of fleets that are driven by effort."""

import math

from crabstock.estimation.kernel.arrays import Harvests
from crabstock.estimation.kernel.indices import TINY, residual_term
from crabstock.population.kernel.arrays import Months
from crabstock.population.kernel.compiled import step
from crabstock.population.kernel.harvest_rates import harvest_kg


@step
def year_harvest_kg(months: Months, first_step: int, fleet: int) -> float:
    total = TINY
    for t in range(first_step, first_step + 12):
        total += harvest_kg(months, t, fleet)
    return total


@step
def fit_harvests(
    harvests: Harvests, months: Months, series: int, least_sd: float
) -> tuple[float, float]:
    """n log σ̂, and σ̂²."""
    first, end = harvests.starts[series], harvests.starts[series + 1]
    squares = 0.0
    for i in range(first, end):
        predicted = year_harvest_kg(months, harvests.first_step[i], harvests.fleet[series])
        squares += (harvests.log_kg[i] - math.log(predicted)) ** 2
    return residual_term(squares, end - first, least_sd)


@step
def reverse_fit_harvests(
    harvests: Harvests, months: Months, bar: Months, series: int, variance: float
) -> None:
    fleet = harvests.fleet[series]
    for i in range(harvests.starts[series], harvests.starts[series + 1]):
        predicted = year_harvest_kg(months, harvests.first_step[i], fleet)
        kg_bar = (math.log(predicted) - harvests.log_kg[i]) / (variance * predicted)
        for t in range(harvests.first_step[i], harvests.first_step[i] + 12):
            rate, biomass = months.rate[t, fleet], months.exploitable[t, fleet]
            others = months.escape[t] / months.root[t, fleet]
            bar.exploitable[t, fleet] += kg_bar * rate * others
            bar.escape[t] += kg_bar * rate * biomass / months.root[t, fleet]
            bar.rate[t, fleet] += kg_bar * biomass * others * (1.0 + 0.5 * rate / (1.0 - rate))
