"""Selectivity, growth and the recruitment season as tables to plot."""

import numpy as np
import pandas as pd

from crabstock.population.kernel.arrays import Run
from crabstock.population.model import PopulationModel


def selectivity_table(model: PopulationModel, run: Run) -> pd.DataFrame:
    """Selectivity, with domes scaled to a maximum of one, and today's retention."""
    config, frames = model.config, []
    classes = config.sizes.classes
    for name, gear in {**config.fleets, **config.surveys}.items():
        for sex, shape in gear.selectivity.items():
            curve = run.derived.curves[model.views.selectivity_curve(shape), :classes]
            curves, constant, retained = model.views.retention(sex, model.views.today)
            frames.append(
                pd.DataFrame(
                    {
                        "gear": name,
                        "sex": sex,
                        "size_mm": config.sizes.midpoints_mm,
                        "selectivity": curve if shape.l50 else curve / curve.max(),
                        "retention": constant + retained * run.derived.curves[curves, :classes],
                    }
                )
            )
    return pd.concat(frames, ignore_index=True)


def growth_table(model: PopulationModel, run: Run) -> pd.DataFrame:
    """The sizes of crabs that recruit in the peak month, until 1% would be left unfished."""
    midpoints, rows = np.array(model.config.sizes.midpoints_mm), []
    peak = int(run.derived.season.argmax())
    lifespan = int(np.ceil(np.log(100) / run.values[model.slot_of["natural_mortality"]]))
    for i, sex in enumerate(model.sexes):
        shares = model.biology.recruit_sizes[i]
        for age in range(lifespan + 1):
            lower, upper = midpoints[np.searchsorted(np.cumsum(shares), [0.025, 0.975])]
            rows.append((sex, age, shares @ midpoints, lower, upper))
            shares = shares @ model.biology.growth[i, (peak + age) % 12]
    return pd.DataFrame(rows, columns=["sex", "age_months", "mean_size_mm", "lower_mm", "upper_mm"])


def season_table(model: PopulationModel, run: Run) -> pd.DataFrame:
    months = model.years.calendar(np.arange(12))[1]
    return pd.DataFrame({"month": months, "share": run.derived.season})
