"""Inputs that are valid, but may not be what the user means."""

from collections.abc import Iterator

import pandas as pd

from crabstock.population.model import PopulationModel
from crabstock.population.views import TODAY

USUAL_YEARS = 3
NOTABLE_SHARE = 0.05


def setup_problems(model: PopulationModel, harvest: pd.DataFrame) -> list[str]:
    later_sizes = dict.fromkeys(_future_legal_sizes(model))
    return [*_unfinished_harvests(model, harvest), *later_sizes, *_lasting_mortality(model)]


def _lasting_mortality(model: PopulationModel) -> Iterator[str]:
    for name, period in model.config.periods.items():
        if period.biology and period.biology.mortality and period.last is None:
            yield (
                f"The period {name} has no last year, so its natural mortality holds from "
                f"{model.years.label(period.first or 0)} on, and in reference points and "
                "projections. If it was a die-off, give it one."
            )


def _unfinished_harvests(model: PopulationModel, harvest: pd.DataFrame) -> Iterator[str]:
    """An absent month counts as no catch, so records that stop early would flatter the stock."""
    years = model.years
    earlier = model.fishing.catch[: 12 * years.count].reshape(years.count, 12, -1)[
        -USUAL_YEARS - 1 : -1
    ]
    steps = years.step(harvest["year"], harvest["month"]).groupby(harvest["fleet"]).max()
    for fleet, step in steps.items():
        first_absent = max(step + 1 - 12 * (years.count - 1), 0)
        usual_kg = earlier[:, first_absent:, model.fleets.index(fleet)].sum(axis=1)
        share = usual_kg.sum() / max(earlier.sum(), 1)
        if usual_kg.all() and share > NOTABLE_SHARE and not model.config.fleets[fleet].effort:
            year, month = years.calendar(step)
            yield (
                f"The harvest of the fleet {fleet} stops at {year}-{month:02d}, and the months "
                f"after it usually bring {share:.0%} of a year's catch. They count as no catch, "
                "so if the records are incomplete the stock is overstated."
            )


def _future_legal_sizes(model: PopulationModel) -> Iterator[str]:
    today = model.views.settings(TODAY)
    for sex, retention in (pair for f in today.fleets for pair in today.retention_of(f).items()):
        legal = retention.legal_sizes[-1]
        start = model.years.step(legal.from_year, legal.from_month) if legal.from_year else 0
        if start > 12 * model.years.count:
            yield (
                f"Status and advice use the latest legal size for {sex}s, {legal.size_mm:g} mm, "
                f"which does not apply until {legal.from_year}-{legal.from_month:02d}."
            )
