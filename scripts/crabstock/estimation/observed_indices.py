"""The index table, and the harvests of fleets driven by effort, as the kernel's arrays."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import repeat

import numpy as np
import pandas as pd

from crabstock.config.default_parameters import HARMONICS, extra_variance_name
from crabstock.errors import InputError
from crabstock.estimation.kernel.arrays import AS_CATCH, AT_MID_MONTH, AT_START, Indices
from crabstock.population.kernel.arrays import ABSENT
from crabstock.population.model import PopulationModel
from crabstock.population.tape import Row
from crabstock.population.views import View

Parts = list[tuple[int, int]]
"""The steps and views whose sum predicts one value."""


@dataclass(frozen=True)
class Series:
    timing: int
    fleet: int
    values: np.ndarray
    parts: list[Parts]
    is_relative: np.ndarray
    shift: Row
    power: Row
    variance: Row | None = None
    weight: float = 1.0


def index_series(model: PopulationModel, name: str, rows: pd.DataFrame) -> Series:
    index, tape = model.config.indices[name], model.tape
    steps = model.years.step(rows["year"], rows["month"]).to_numpy(int)
    assert ((steps >= 0) & (steps < model.years.months)).all(), "outside the years"
    fleet = model.fleets.index(index.gear) if index.gear in model.fleets else ABSENT
    parts = []
    for month, step in zip(rows["month"], steps, strict=True):
        below_mm = index.below_size_mm.get(month, np.inf)
        in_weight = index.measure == "weight"
        view = View(index.gear, index.crabs, in_weight, index.sex, index.maturity, below_mm)
        months = _fished_months(model, fleet, step // 12) if index.kind == "catch" else [step]
        parts.append([(t, model.observe(view, t)) for t in months])
        if not any(model.views.covered(number).any() for _, number in parts[-1]):
            year = model.years.label(model.years.first + step // 12)
            raise InputError(
                f"The index {name} has a value for {year}, month {month}, when the model can give "
                f"it none: {index.gear} {'has no such crabs' if months else 'has no harvest'}. "
                "Remove the row, or check the index's settings and the harvest."
            )

    tapes = [model.views.tape(step) for step in steps]

    def at_each_step(entries: Iterable[str | float]) -> Row:
        return tape.gather([own.place_of(e) for own, e in zip(tapes, entries, strict=False)])

    named = [model.views.settings(step).indices[name].catchability for step in steps]
    shift = at_each_step(q or 1.0 for q in named).log() - np.log(index.per_unit or 1)
    if prefix := index.seasonal_catchability:
        harmonics, names = (
            model.harmonics(index.season_start_month),
            [f"{prefix}_{h}" for h in HARMONICS],
        )
        waves = {own: harmonics @ own[names] for own in set(tapes)}
        shift += tape.gather(
            [(waves[own], t % 12) for own, t in zip(tapes, steps.tolist(), strict=True)]
        )
    variance = None
    if index.weighting == "cv":
        variance = at_each_step(repeat(extra_variance_name(name, index)))
        variance += np.log1p(rows["cv"].to_numpy(float) ** 2)
    power = at_each_step(repeat(index.hyperstability))
    timing = AS_CATCH if index.kind == "catch" else AT_START if fleet == ABSENT else AT_MID_MONTH
    is_relative = np.array([q is None and index.kind != "catch" for q in named])
    values = rows["value"].to_numpy(float)
    return Series(timing, fleet, values, parts, is_relative, shift, power, variance, index.weight)


def harvest_series(model: PopulationModel, fleet: int) -> Series:
    """The annual totals of a fleet that is driven by effort, in the years that were surveyed."""
    fishing, name = model.fishing, model.fleets[fleet]
    annual = fishing.catch[: 12 * model.years.count, fleet].reshape(-1, 12).sum(axis=1)
    years = np.flatnonzero(annual).tolist()
    parts = [
        [
            (t, model.observe(model.counted(name, t, fishing.in_numbers[t, fleet]), t))
            for t in _fished_months(model, fleet, year)
        ]
        for year in years
    ]
    ones, first = np.ones(len(years)), model.years.first
    multipliers = [fishing.multiplier(model.variations, name, first + year) for year in years]
    shift = -1.0 * model.tape.join(multipliers).log()
    power, variance = model.tape.constant(ones), None
    if given := sorted(model.config.fleets[name].harvest_cv.items()):
        cv = np.interp(np.add(first, years), *np.transpose(given))
        variance = model.tape.constant(np.log1p(cv**2))
    return Series(AS_CATCH, fleet, annual[years], parts, ones == 0, shift, power, variance)


def _fished_months(model: PopulationModel, fleet: int, year: int) -> list[int]:
    return [t for t in range(12 * year, 12 * year + 12) if model.fishing.drive[t, fleet] > 0]


def index_arrays(model: PopulationModel, by_term: dict[int, Series]) -> Indices:
    series, place = list(by_term.values()), model.tape.place
    parts = [value for one in series for value in one.parts]
    steps, views = np.array([part for value in parts for part in value]).T
    return Indices(
        starts=np.cumsum([0, *(len(one.values) for one in series)]),
        timing=np.array([one.timing for one in series]),
        fleet=np.array([one.fleet for one in series]),
        term=np.array(list(by_term)),
        weight=np.array([one.weight for one in series], dtype=float),
        shift_row=np.array([place(one.shift) for one in series]),
        power_row=np.array([place(one.power) for one in series]),
        variance_row=np.array([place(one.variance) if one.variance else ABSENT for one in series]),
        log_value=np.log(np.concatenate([one.values for one in series])),
        is_relative=np.concatenate([one.is_relative for one in series]),
        first_part=np.cumsum([0, *map(len, parts)]),
        step=steps + model.first_step,
        views=views.copy(),
    )
