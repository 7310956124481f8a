"""Weight, maturity, growth and recruitment."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from crabstock.gmacs.draft import Draft, as_given, rounded

LEAST_PROBABILITY = 1e-8
SEX_RATIO_SD = 1.0
"""On the logit of each year's male share. GMACS's is 2, which lets a whole sex of a year class
vanish at little cost, and MCMC then sticks there."""
ESTIMATED_SD_RANGE = [0.1, 2.0]


def carry_biology(draft: Draft) -> None:
    run, calendar = draft.run, draft.calendar
    seasons, general = run.dimensions.seasons, run.control.general
    tabled = {"weight": "table", "maturity": "table", "growth": "table"}
    mating = calendar.starts[seasons.mature_biomass]
    settings: dict[str, Any] = {
        "sexes": {sex: dict(tabled) for sex in map(draft.sex, run.dimensions.sexes)},
        "recruit_sizes": "table",
        "growth_months": [calendar.calendar_month(calendar.starts[seasons.moult + 1] - 1)],
        "spawners": ["female" if general.male_share_of_biomass == 0 else "male"],
        "spawning_fractions": [int(month == mating) for month in range(12)],
    }
    if run.output.biology.maturing is not None:
        settings["terminal_moult"] = True
        draft.take("the chance of maturing at a moult")
    if len(run.dimensions.sexes) == 2 and general.initial_male_share != 0.5:
        settings["male_share"] = general.initial_male_share
    if len(run.dimensions.sexes) == 2 and 0 < general.male_share_of_biomass < 1:
        draft.leave_out("GMACS's mature biomass is partly of females. Here it is of males alone.")
    for key, value in settings.items():
        draft.set(("biology", key), value)
    draft.tables["biology_at_size"] = _by_sex_and_year(draft, _at_size)
    draft.tables["growth_transition"] = _by_sex_and_year(draft, _growth)
    draft.take("growth, the chance of moulting and the sizes of recruits")
    if run.data.growth_records:
        draft.leave_out(f"The {run.data.growth_records:,} records of growth are not fitted.")


def carry_recruitment(draft: Draft) -> None:
    control, calendar = draft.run.control, draft.calendar
    general, recruitment = control.general, control.recruitment
    arrival = calendar.starts[draft.run.dimensions.seasons.recruitment + 1]
    population: dict[str, Any] = {
        "fishing": "instantaneous",
        "start": "unfished" if general.start in ("unfished", "empty") else "estimated",
        "recruitment": "beverton_holt" if general.is_beverton_holt else "independent",
        "recruitment_month": calendar.calendar_month(arrival),
    }
    if population["start"] == "estimated" and control.emphasis.initial_smoothness > 0:
        population["start_step_sd"] = rounded(control.emphasis.initial_smoothness**-0.5)
    if len(draft.run.dimensions.sexes) == 2 and general.sex_ratio_phase > 0:
        population["sex_ratio_sd"] = SEX_RATIO_SD
    draft.set(("population",), population)
    if general.is_beverton_holt:
        draft.parameter("steepness", **as_given(recruitment.steepness.base, 0.201, 0.999))
    log_sd = recruitment.log_sd.base
    sd_range = ESTIMATED_SD_RANGE if log_sd.is_estimated else [math.exp(log_sd.value)] * 2
    draft.set(("likelihood", "recruitment_sd_range"), rounded(sd_range))
    for sentence in _recruitment_left_out(draft):
        draft.leave_out(sentence)


def _recruitment_left_out(draft: Draft) -> Iterator[str]:
    control = draft.run.control
    general, years = control.general, control.general.deviation_years
    if "sex_ratio_sd" in draft.config["population"]:
        yield f"The logit of the sex ratio has an SD of {SEX_RATIO_SD:g}, where GMACS's is 2."
    if general.start == "empty":
        yield "GMACS starts with no crabs. Here the stock starts unfished."
    if general.start == "fished":
        yield "GMACS starts at a fished equilibrium. Here the starting numbers are estimated."
    if years.first > draft.years[0] or years.last < draft.years[-1] or general.deviation_phase <= 0:
        yield "Recruitment is estimated in every year, where GMACS holds some at the mean."
    if (
        control.emphasis.recruit_smoothness
        or abs(control.recruitment.autocorrelation.base.value) > 0.05
    ):
        yield "Recruitment deviations are not smoothed from year to year."
    if any(
        v.blocks or v.environment or v.deviations
        for v in vars(control.recruitment).values()
        if not isinstance(v, dict)
    ):
        yield "Changes over time in the mean or spread of recruitment are left out."


def _by_sex_and_year(draft: Draft, rows: Callable[[Draft, Any, int], pd.DataFrame]) -> pd.DataFrame:
    """A sex's rows are given again, with a `from_year`, whenever they change."""
    frames, years = [], {year: year for year in draft.years}
    years[draft.next_year] = min(draft.run.projection.growth_year, draft.years[-1])
    for sex in draft.run.dimensions.sexes:
        before = None
        for year, source in years.items():
            table = rows(draft, sex, source)
            if before is None or not table.equals(before):
                frames.append(
                    table.assign(sex=draft.sex(sex), from_year=draft.calendar.fishing_year(year))
                )
            before = table
    table = pd.concat(frames, ignore_index=True)
    return table if table["from_year"].nunique() > 1 else table.drop(columns="from_year")


def _at_size(draft: Draft, sex: Any, year: int) -> pd.DataFrame:
    at_size = draft.run.control.at_size
    recruits = draft.run.output.biology.recruit_sizes.loc[sex].to_numpy()
    weights = {
        state: at_size.weight.loc[sex, state, year].to_numpy() * draft.units.crab_kg
        for state in draft.run.dimensions.maturities
    }
    weight, mature = next(iter(weights.values())), at_size.mature_share.loc[sex].to_numpy()
    columns = {
        "size_mm": midpoints(draft),
        "weight_kg": weight,
        "mature": mature,
        "recruit_share": np.where(recruits < LEAST_PROBABILITY, 0, recruits),
    }
    if (maturing := draft.run.output.biology.maturing) is not None:
        columns["mature"] = maturing.loc[sex, year].to_numpy().clip(0, 1)
        if not np.array_equal(weights["immature"], weight):
            columns["immature_weight_kg"] = weights["immature"]
        if draft.run.control.growth.has_functional_maturity:
            columns["spawning_weight_kg"] = weight * mature
    return pd.DataFrame(columns)


def _growth(draft: Draft, sex: Any, year: int) -> pd.DataFrame:
    """Whatever does not move up stays, as do all the crabs of a class that a sex never reaches."""
    matrix = draft.run.output.biology.transition(sex, year)
    rising = np.triu(matrix, 1) / np.maximum(matrix.sum(axis=1, keepdims=True), 1e-300)
    if np.tril(matrix, -1).max() > 1e-3:
        draft.leave_out("Crabs that would shrink at a moult stay the same size.")
    rising[rising < LEAST_PROBABILITY] = 0
    matrix = rising + np.diag(np.maximum(1 - rising.sum(axis=1), 0))
    source, target = np.nonzero(matrix > LEAST_PROBABILITY)
    sizes = midpoints(draft)
    return pd.DataFrame(
        {"from_mm": sizes[source], "to_mm": sizes[target], "probability": matrix[source, target]}
    )


def midpoints(draft: Draft) -> np.ndarray:
    """The plus group is as wide as the other classes, whatever its last break."""
    breaks = draft.run.dimensions.size_breaks
    return breaks[:-1] + (breaks[1] - breaks[0]) / 2
