"""Selectivity, mortality, growth and the recruitment season as tables to plot."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from crabstock.config.groups import Group
from crabstock.intervals import ENDS
from crabstock.population.grid import normalised
from crabstock.population.kernel.arrays import Run
from crabstock.population.model import PopulationModel
from crabstock.population.routes import Grower
from crabstock.population.tape import Row
from crabstock.population.views import TODAY


def selectivity_table(model: PopulationModel, run: Run) -> pd.DataFrame:
    """Today's selectivity and retention, with a plain dome scaled to a maximum of one."""
    frames, views = [], model.views
    for name, gear in views.settings(TODAY).gears.items():
        for sex, shape in gear.selectivity.items():
            curve = model.tape.read(views.selectivity(name, sex, TODAY), run.memory)
            is_plain = not (shape.full_at_mm or shape.level or shape.within)
            curve = curve / curve.max() if shape.shape == "dome" and is_plain else curve
            kept = model.tape.read(views.retention(name, sex, TODAY), run.memory)
            columns = {
                "gear": name,
                "sex": sex,
                "size_mm": model.config.sizes.midpoints_mm,
                "selectivity": model.grid.averaged(curve),
                "retention": model.grid.averaged(kept),
            }
            frames.append(pd.DataFrame(columns))
    return pd.concat(frames, ignore_index=True)


def period_table(model: PopulationModel, run: Run) -> pd.DataFrame:
    """Each curve at size, once for each span of years in which it held. One that still holds for
    the future has no `last_year`."""
    views = model.views
    curves: dict[tuple[str, str | None, Group], Callable[[float], Row]] = {}
    for sex in model.sexes:
        for own in (
            group._replace(area=None, shell=None) for group in model.groups if group.sex == sex
        ):
            curves["natural_mortality_per_year", None, own] = partial(views.mortality, own)
        for gear in model.config.gears:
            curves["selectivity", gear, Group(sex)] = partial(views.selectivity, gear, sex)
            if gear in model.fleets:
                curves["retention", gear, Group(sex)] = partial(
                    views.retention, gear, sex, in_season=False
                )
    frames = []
    for (quantity, name, group), curve in curves.items():
        for first, last, row in _spans(model, curve):
            values = model.tape.read(row, run.memory) * (12 if name is None else 1)
            key = {"quantity": quantity, "gear": name, "sex": group.sex}
            key |= {"maturity": group.maturity} if model.config.biology.terminal_moult else {}
            sizes = {"size_mm": model.config.sizes.midpoints_mm}
            frame = pd.DataFrame(key | {"first_year": first, "last_year": last} | sizes)
            frames.append(
                frame.assign(value=model.grid.averaged(np.resize(values, model.grid.classes)))
            )
    return pd.concat(frames, ignore_index=True).astype({"last_year": "Int64"})


def _spans(
    model: PopulationModel, curve: Callable[[float], Row]
) -> Iterator[tuple[int, int | None, Row]]:
    """By the last month of each year. Curves that are zero throughout are left out."""
    steps = [*range(11, 12 * model.years.count, 12), TODAY]
    rows = [curve(step) for step in steps]
    starts = [i for i, row in enumerate(rows) if i == 0 or row is not rows[i - 1]]
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        if not rows[start].is_all(0):
            last = None if end is None else model.years.first + end - 1
            yield model.years.first + start, last, rows[start]


def cohort(model: PopulationModel, run: Run, months: int | None = None) -> dict[str, np.ndarray]:
    """For each sex, (ages in months, classes): the sizes of crabs that recruit in the peak month,
    by growth alone. Without `months`, until 1% would be left unfished."""
    biology, read = (
        model.biologies.in_year(model.years.last + 1),
        partial(model.tape.read, memory=run.memory),
    )
    peak, grower = int(_season(model, run).argmax()), Grower(read)
    months = months or int(np.ceil(np.log(100) / run.values[model.slot_of["natural_mortality"]]))
    ages = [
        np.array([*map(read, biology.recruit_sizes)])
        * read(model.recruitment.future.by_group)[:, None]
    ]
    for age in range(months):
        ages.append(grower.grown(ages[-1], biology.transitions[(peak + age) % 12]))
    by_sex = np.reshape(ages, (len(ages), len(model.sexes), -1, model.grid.classes)).sum(axis=2)
    return {sex: normalised(by_sex[:, i]) for i, sex in enumerate(model.sexes)}


def growth_table(model: PopulationModel, run: Run) -> pd.DataFrame:
    midpoints = model.grid.midpoints_mm
    rows = [
        (sex, age, shares @ midpoints, *midpoints[np.searchsorted(np.cumsum(shares), ENDS)])
        for sex, by_age in cohort(model, run).items()
        for age, shares in enumerate(by_age)
    ]
    return pd.DataFrame(rows, columns=["sex", "age_months", "mean_size_mm", "lower_mm", "upper_mm"])


def cohort_table(model: PopulationModel, run: Run) -> pd.DataFrame:
    """At whole years."""
    frames = (
        pd.DataFrame(
            {
                "sex": sex,
                "age_months": 12 * years,
                "size_mm": model.config.sizes.midpoints_mm,
                "share": shares,
            }
        )
        for sex, by_age in cohort(model, run).items()
        for years, shares in enumerate(model.grid.summed(by_age[::12]))
    )
    return pd.concat(frames)


def numbers_table(model: PopulationModel, run: Run) -> pd.DataFrame:
    """At the start of each fishing year, with any recruits of its first month."""
    numbers, years = model.numbers(run)[: 12 * model.years.count : 12], model.years.all
    by_sex = numbers.reshape(len(years), len(model.sexes), -1, model.grid.classes).sum(axis=2)
    keys = {"fishing_year": years, "sex": model.sexes, "size_mm": model.config.sizes.midpoints_mm}
    table = pd.MultiIndex.from_product(list(keys.values()), names=list(keys)).to_frame(index=False)
    return table.assign(numbers=model.grid.summed(by_sex).ravel())


def season_table(model: PopulationModel, run: Run) -> pd.DataFrame:
    months = model.years.calendar(np.arange(12))[1]
    return pd.DataFrame({"month": months, "share": _season(model, run)})


def _season(model: PopulationModel, run: Run) -> np.ndarray:
    """Of all areas together."""
    recruitment, read = model.recruitment.future, partial(model.tape.read, memory=run.memory)
    return np.average(read(recruitment.season).reshape(-1, 12), 0, read(recruitment.by_group))
