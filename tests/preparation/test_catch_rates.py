import numpy as np
import pandas as pd
import pytest

from crabstock.config.logbook import CatchRates
from crabstock.config.stock import Years
from crabstock.errors import InputError
from crabstock.preparation.catch_rates.fishing_power import fishing_power
from crabstock.preparation.catch_rates.model import model_frame
from crabstock.preparation.catch_rates.residuals import residual_summaries
from crabstock.preparation.catch_rates.standardise import (
    standardise,
    standardise_fleets,
    standardise_regions,
)

YEARS = Years(first=2001, last=2004, start_month=7)
ABUNDANCE = np.array([1.0, 0.8, 0.6, 0.5])


def season(month):
    return np.exp(0.6 * np.cos(np.pi * month / 6))


def fishery(seed=0, noise=0.02, coast_trend=0.0):
    """Better boats replace worse ones, and engines grow, as the stock falls."""
    rng = np.random.default_rng(seed)
    count = 4000
    date = pd.Series(
        pd.Timestamp("2000-07-01") + pd.to_timedelta(rng.integers(0, 1461, count), "D")
    )
    year = YEARS.fishing_year(date.dt.year, date.dt.month)
    age = (year - 2001).to_numpy()
    boat = 4 * age + rng.integers(0, 12, count)
    coast = rng.random(count) < 0.4
    engine = 100 + 20 * age + rng.normal(0, 10, count)
    power = np.exp(0.05 * boat) * np.sqrt(engine)
    rate = (
        ABUNDANCE[age] * season(date.dt.month) * np.where(coast, 2 * np.exp(coast_trend * age), 1)
    )
    return pd.DataFrame(
        {
            "date": date,
            "fishing_year": year,
            "boat": pd.Categorical(boat.astype(str)),
            "region": pd.Categorical(np.where(coast, "Coast", "Bay")),
            "grid": pd.Categorical(rng.choice(list("abc"), count)),
            "gear": pd.Categorical(rng.choice(["mesh", "wire"], count)),
            "engine": engine,
            "true_power": power,
            "target_kg": rate * power * np.exp(rng.normal(0, noise, count)),
        }
    )


def settings(*terms, **values):
    return CatchRates(index="all", extra_fixed_terms=["log(engine)", *terms], **values)


def run(records, options=None, pots=None):
    options = options or settings()
    return standardise(model_frame(records, pots, options), YEARS, options, "a test")


def relative(values):
    return np.asarray(values) / np.asarray(values)[0]


def test_standardising_finds_the_decline_that_nominal_rates_hide():
    result = run(fishery(), settings("gear", extra_random_terms=["grid"]))
    assert relative(result.annual.value) == pytest.approx(ABUNDANCE, rel=0.01)
    assert relative(result.annual.nominal)[-1] > 1
    first = result.monthly.iloc[0]
    assert (first.year, first.month, first.fishing_year) == (2000, 7, 2001)
    by_year = result.monthly.groupby("fishing_year").value.mean()
    assert list(result.annual.value) == pytest.approx(list(by_year))


def test_the_standard_vessel_catches_the_mean_catch():
    records = fishery()
    records["target_kg"] = 30 * np.exp(np.random.default_rng(1).normal(0, 0.7, len(records)))
    assert run(records).annual.value.mean() == pytest.approx(records.target_kg.mean(), rel=0.03)


def test_a_year_allows_for_the_season_of_its_missing_months():
    records = fishery()
    peak = (records.fishing_year == 2003) & records.date.dt.month.isin([11, 12, 1, 2])
    result = run(records[~peak | (records.index % 10 == 0)])
    assert list(result.annual.months) == [12, 12, 8, 12] and len(result.monthly) == 44
    assert relative(result.annual.value) == pytest.approx(ABUNDANCE, rel=0.01)


def test_the_offset_divides_catches_by_relative_pots():
    pots = pd.DataFrame(
        [(region, year, np.log(year - 2000)) for region in ("Bay", "Coast") for year in YEARS.all],
        columns=["region", "fishing_year", "offset"],
    )
    ratio = run(fishery()).annual.value / run(fishery(), pots=pots).annual.value
    assert list(ratio) == pytest.approx([1, 2, 3, 4], rel=1e-4)


def test_regions_with_their_own_trends_are_weighted_on_the_natural_scale():
    records = fishery(coast_trend=0.3)
    gap = (records.region == "Coast") & (records.date.dt.to_period("M") == "2002-09")
    options = settings("year:month:region", region_weights={"bay": 3, "coast": 1})
    result = run(records[~gap], options)
    expected = ABUNDANCE * (3 + 2 * np.exp(0.3 * np.arange(4)))
    assert relative(result.annual.value) == pytest.approx(relative(expected), rel=0.015)
    filled = result.monthly.loc[result.monthly.cv.idxmax()]
    assert (filled.year, filled.month) == (2002, 9)


def test_regions_and_fleets_are_refitted_alone():
    options = settings(fleet_indices={"offshore": "deep"})
    frame = model_frame(fishery(coast_trend=0.3), None, options)
    regions, problems = standardise_regions(frame, YEARS, options)
    assert not problems
    assert relative(regions["Bay"].annual.value) == pytest.approx(ABUNDANCE, rel=0.015)
    fleet = frame.region.map({"Bay": "inshore", "Coast": "offshore"})
    deep = standardise_fleets(frame, fleet, YEARS, options)["deep"].annual.value
    assert relative(deep) == pytest.approx(ABUNDANCE * np.exp(0.3 * np.arange(4)), rel=0.015)


def test_a_sparse_region_is_reported_and_a_sparse_fleet_refused():
    records = fishery()
    options = settings(fleet_indices={"offshore": "deep"})
    frame = model_frame(records[(records.region == "Bay") | (records.index < 9)], None, options)
    regions, problems = standardise_regions(frame, YEARS, options)
    assert list(regions) == ["Bay"] and "Coast" in problems[0]
    with pytest.raises(InputError, match="fleet offshore"):
        standardise_fleets(frame, frame.region, YEARS, options)


def test_intervals_cover_the_truth_at_their_stated_rate():
    covered = []
    for seed in range(12):
        records = fishery(seed, noise=0.4)
        # Skill that is unrelated to the year, as the model assumes.
        skill = np.random.default_rng(seed).normal(0, 0.3, 24)[records.boat.cat.codes]
        records["target_kg"] *= np.exp(skill) / records.true_power
        months = run(records).monthly
        true = ABUNDANCE[months.fishing_year - 2001] * season(months.month)
        true *= np.exp(np.log(months.value / true).mean())
        covered += list(true.between(months.lower, months.upper))
    assert 0.92 < np.mean(covered) < 0.98


def test_fishing_power_includes_boats_and_gear():
    records, options = fishery(), settings(separate_boats_in=["coast"])
    frame = model_frame(records, None, options)
    fit = run(records, options).fit
    assert len(fit.random_effects["vessel"]) == 2 * records.boat.nunique()
    power = fishing_power(fit, frame, 2002).query("region == 'Bay'")
    true = np.log(records.true_power)[records.region == "Bay"].groupby(records.fishing_year).mean()
    assert list(power.relative_power) == pytest.approx(list(np.exp(true - true[2002])), rel=0.01)
    assert set(residual_summaries(fit, frame).groupby("by").records.sum()) == {len(frame)}
