"""Weight, maturity and the mating season."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from crabstock.gmacs.draft import Draft
from crabstock.gmacs.growth import carry_growth, carry_maturing, chances, transition_rows
from crabstock.gmacs.recruitment import carry_recruit_sizes, recruit_shares


def carry_biology(draft: Draft) -> None:
    run, calendar = draft.run, draft.calendar
    seasons, general, sexes = run.dimensions.seasons, run.control.general, run.dimensions.sexes
    mating = calendar.starts[seasons.mature_biomass]
    settings: dict[str, Any] = {
        "sexes": {sex: {"weight": "table", "maturity": "table"} for sex in sexes},
        "growth_months": [calendar.calendar_month(calendar.starts[seasons.moult + 1] - 1)],
        "spawners": [sexes[-1] if general.male_share_of_biomass == 0 else "male"],
        "spawning_fractions": [int(month == mating) for month in range(12)],
    }
    if run.control.growth.maturing:
        settings["terminal_moult"] = True
        if not general.has_terminal_moult:
            draft.differs("Mature crabs go on moulting in GMACS. Here they stop.")
    if len(sexes) == 2 and general.initial_male_share != 0.5:
        settings["male_share"] = float(np.clip(general.initial_male_share, 0.01, 0.99))
    if 0 < general.male_share_of_biomass < 1:
        draft.differs("GMACS's mature biomass weights the sexes. Here it is that of all males.")
    for key, value in settings.items():
        draft.set(("biology", key), value)
    carry_recruit_sizes(draft)
    for sex in run.control.growth.maturing:
        carry_maturing(draft, sex)
    draft.tables["biology_at_size"] = _by_sex_and_year(draft, sexes, _at_size)
    if tabled := [sex for sex in sexes if not carry_growth(draft, sex)]:
        draft.tables["growth_transition"] = _by_sex_and_year(draft, tabled, transition_rows)


def _by_sex_and_year(
    draft: Draft, sexes: Any, rows: Callable[[Draft, Any, int], pd.DataFrame]
) -> pd.DataFrame:
    """A sex's rows are given again, with a `from_year`, whenever they change."""
    frames, years = [], {year: year for year in draft.years}
    years[draft.next_year] = draft.run.projection.growth_year
    for sex in sexes:
        before = None
        for year, source in years.items():
            table = rows(draft, sex, source)
            if before is None or not table.equals(before):
                frames.append(table.assign(sex=sex, from_year=draft.calendar.fishing_year(year)))
            before = table
    table = pd.concat(frames, ignore_index=True)
    return table if table["from_year"].nunique() > 1 else table.drop(columns="from_year")


def _at_size(draft: Draft, sex: Any, year: int) -> pd.DataFrame:
    at_size, growth = draft.run.control.at_size, draft.run.control.growth
    weights = {
        state: at_size.weight.loc[sex, state, year].to_numpy() * draft.units.crab_kg
        for state in draft.run.dimensions.maturities
    }
    weight, mature = next(iter(weights.values())), at_size.mature_share.loc[sex].to_numpy()
    columns = {"size_mm": draft.midpoints, "weight_kg": weight, "mature": mature}
    if draft.config["biology"]["recruit_sizes"] == "table":
        columns["recruit_share"] = recruit_shares(draft, sex)
    if growth.maturing:
        columns["mature"] = chances(draft, growth.maturing[sex], year)
        if draft.frozen and draft.frozen.maturing is not None:
            columns["mature"] = draft.frozen.maturing.loc[sex, year].to_numpy().clip(0, 1)
        if not np.array_equal(weights["immature"], weight):
            columns["immature_weight_kg"] = weights["immature"]
        if growth.has_functional_maturity:
            columns["spawning_weight_kg"] = weight * mature
    return pd.DataFrame(columns)
