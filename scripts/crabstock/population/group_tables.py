"""The stock by maturity and area, as tables."""

import numpy as np
import pandas as pd

from crabstock.population.history import History


def group_table(history: History) -> pd.DataFrame:
    """Each group's mean biomass at the start of the months of each year, for the first stock."""
    model = history.stocks.model
    years, run = model.years, model.run(history.values[0])
    numbers = model.numbers(run)[: 12 * years.count]
    numbers = numbers.reshape(years.count, 12, *numbers.shape[1:]).mean(axis=1)
    weight_kg = np.array([model.biologies.in_year(year).weight_kg for year in years.all])
    keys = pd.DataFrame({"fishing_year": years.all}).merge(
        pd.DataFrame(model.groups).drop(columns="shell"), how="cross"
    )
    return keys.assign(biomass_t=(numbers * weight_kg).sum(axis=2).ravel() / 1000)


def area_table(history: History) -> pd.DataFrame:
    """Each fished area's own status, harvest and mean monthly F, for the first stock."""
    stocks, months = history.stocks.take(slice(1)), history.months
    model, reference = stocks.model, stocks.future.reference_fleets
    firsts = model.first_fleet[:-1]
    areas = [model.config.fleets[model.fleets[fleet]].area for fleet in firsts]
    # At the legal size of the time, unlike the whole stock's ratio.
    exploitable_kg = months.fleet_exploitable_kg[0][..., reference].mean(axis=1)
    unfished_kg = stocks.unfished_exploitable_kg.mean() * stocks.f_weights[0, reference]
    columns = {
        "exploitable_ratio": exploitable_kg / np.where(unfished_kg > 0, unfished_kg, np.nan),
        "harvest_t": np.add.reduceat(months.harvest_kg[0].sum(axis=1), firsts, axis=1) / 1000,
        "fishing_mortality": np.add.reduceat(
            history.fishing_mortality[0].mean(axis=1), firsts, axis=1
        ),
    }
    keys = pd.MultiIndex.from_product([model.years.all, areas], names=["fishing_year", "area"])
    return keys.to_frame(index=False).assign(**{n: v.ravel() for n, v in columns.items()})


def maturing_table(history: History) -> pd.DataFrame:
    """Each immature group's chance that a moult to a size is its last, in each year."""
    model = history.stocks.model
    memory = model.run(history.values[0]).memory
    frames = [
        pd.DataFrame(
            {"fishing_year": year, "sex": group.sex, "area": group.area}
            | {"size_mm": model.config.sizes.midpoints_mm}
            | {"probability": model.grid.averaged(model.tape.read(curve, memory))}
        )
        for year in model.years.all
        for group, curve in zip(
            model.groups, model.biologies.in_year(year).maturity_curve, strict=True
        )
        if group.maturity == "immature"
    ]
    return pd.concat(frames)
