"""The cube-root catch-rate model, against R and against simulated truth."""

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from crabstock.config.logbook import CatchRates
from crabstock.config.stock import Years
from crabstock.preparation.catch_rates import boat_variances
from crabstock.preparation.catch_rates.coefficients import coefficient_table
from crabstock.preparation.catch_rates.doubts import series_doubts
from crabstock.preparation.catch_rates.fishing_power import fishing_power
from crabstock.preparation.catch_rates.influence import influence, steps
from crabstock.preparation.catch_rates.model import model_frame
from crabstock.preparation.catch_rates.reml import fit_reml
from crabstock.preparation.catch_rates.residuals import residual_summaries
from crabstock.preparation.catch_rates.standardise import standardise
from crabstock.preparation.logbook.rows import EFFORT

pytestmark = pytest.mark.filterwarnings("error")

YEARS = Years(first=2001, last=2004)
ROOTS = np.array([2.4, 2.1, 1.8, 1.5])
MONTHS = np.array([1, 5, 9])


def logbook(seed=0, count=1800, turnover=3, gain=0.03):
    """New boats, each better by `gain`, come in as the stock falls.

    A day whose cube root is below zero is empty."""
    rng = np.random.default_rng(seed)
    age, month = rng.integers(0, 4, count), rng.choice(MONTHS, count)
    day = rng.integers(1, 31, count)
    boat = turnover * age + rng.integers(0, 12, count)
    effect, sd = gain * (np.arange(21) - 10) + rng.normal(0, 0.2, 21), rng.lognormal(-0.4, 0.3, 21)
    root = ROOTS[age] + 0.05 * (month - 5) + effect[boat] + rng.normal(0, sd[boat])
    return pd.DataFrame(
        {
            "date": pd.to_datetime({"year": 2001 + age, "month": month, "day": day}),
            "fishing_year": 2001 + age,
            "boat": pd.Categorical(boat),
            "region": pd.Categorical(["Bay"] * count),
            "grid": pd.Categorical(rng.integers(0, 6, count)),
            "target_kg": np.maximum(root, 0) ** 3,
            "effect": effect[boat],
            "sd": sd[boat],
        }
    )


def mean_catch(root, sd):
    """By quadrature over a day's noise, with empty days as the simulator makes them."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    return np.maximum(np.add.outer(root, sd * nodes), 0) ** 3 @ weights / weights.sum()


def true_rates(records):
    """By year and month, for the average boat."""
    roots = np.add.outer(ROOTS, 0.05 * (MONTHS - 5)) + records.effect.mean()
    return mean_catch(roots, np.sqrt((records.sd**2).mean()))


def options(**values):
    return CatchRates(scale="cube_root", zero_catches="model", **values)


def run(records, pots=None, power=None, **values):
    frame = model_frame(records, pots, options(**values), power)
    return standardise(frame, YEARS, options(**values), "a test"), frame


def doubts(records):
    return [f.name for f in series_doubts(*run(records), YEARS, options(), "a test")]


def covered(series, true):
    true = true * np.exp(np.log(series.value / true).mean())
    return list((series.lower < true) & (true < series.upper))


def test_weighted_reml_matches_lme4():
    """lme4 1.1-31: lmer(y ~ 0 + factor(year) + (1 | boat) + (1 | grid), weights = w)."""
    frame = model_frame(logbook(), None, options())
    frame["y"] = frame.response + 0.1 * frame.grid.astype(int)
    weights = (1 + frame.boat.astype(int) % 4 + frame.month / 10).to_numpy()
    fit = fit_reml(frame, "y", ["year"], ["boat", "grid"], weights)
    years = fit.design.rows(pd.DataFrame({"year": YEARS.all}))[0]
    means, errors = years @ fit.coefficients, np.linalg.norm(fit.loadings(years), axis=1)
    assert means == pytest.approx([2.6358217, 2.4507051, 1.9869004, 1.7739735], rel=1e-5)
    assert errors == pytest.approx([0.10480781, 0.10425533, 0.10415070, 0.10426830], rel=1e-4)
    variances = [*fit.variances.values(), fit.residual_variance]
    assert variances == pytest.approx([0.060757692, 0.040147694, 1.289807239], rel=1e-4)
    assert fit.deviance == pytest.approx(3821.9721, abs=1e-3)
    assert fit.leverages[:3] == pytest.approx([0.011861547, 0.016251665, 0.012997425], rel=1e-4)
    assert fit.leverages.sum() == pytest.approx(26.468739, rel=1e-5)


# nlme 3.1-162: lme(root ~ 0 + year:month + lunar + lunar_advanced, random = ~ 1 | boat,
# weights = varIdent(form = ~ 1 | boat)). Rates are μ³ + 3μσ² at means over the records.
NLME_SDS = [0.8135, 1.5657, 0.6075, 0.7278, 0.5583, 0.4496, 0.5957, 0.6055, 0.5933, 0.6993, 0.6214]
NLME_SDS += [0.3368, 0.7248, 0.7415, 0.4665, 0.5301, 0.4629, 0.7974, 0.6861, 0.7903, 0.5063]
NLME_RATES = [11.6049, 16.9242, 18.7374, 9.0301, 12.9537, 16.8087, 6.1861, 5.9672, 10.3735]
NLME_RATES += [3.9572, 5.3934, 6.7455]


def test_matches_nlme_which_does_not_shrink_variances(monkeypatch):
    assert run(logbook())[0].monthly.value.tolist() == pytest.approx(NLME_RATES, rel=0.02)
    monkeypatch.setattr(boat_variances, "fleet_prior", lambda *_: (0.0, 1.0))
    result = run(logbook())[0]
    assert np.sqrt(result.fit.boats.variances) == pytest.approx(NLME_SDS, abs=2e-4)
    assert result.fit.variances["vessel"] == pytest.approx(0.058153236, rel=1e-3)
    # Our pooled variance weights boats by degrees of freedom, and R's by records.
    assert result.monthly.value.tolist() == pytest.approx(NLME_RATES, rel=1e-3)


def test_the_trend_and_its_intervals_with_empty_days():
    trends, inside, empty = [], [], 0
    for seed in range(25):
        records = logbook(seed, gain=0)
        result, true = run(records)[0], true_rates(records)
        ratios = result.annual.value.to_numpy() / true.mean(axis=1)
        trends.append(ratios[-1] / ratios[0])
        inside += covered(result.monthly, true.ravel())
        empty += (records.target_kg == 0).sum()
        assert len(result.fit.fitted) == len(records)
    assert empty > 250
    assert np.mean(trends) == pytest.approx(1, abs=0.04)
    assert 0.91 < np.mean(inside) < 0.98


def test_boats_with_few_records_borrow_from_the_fleet():
    rng = np.random.default_rng(0)
    true, freedom = 8 * 0.5 / rng.chisquare(8, 4000), rng.choice([1.0, 3, 200], 4000)
    squares = true * rng.chisquare(freedom)
    assert boat_variances.fleet_prior(squares, freedom) == pytest.approx((8, 0.5), rel=0.1)
    shrunk, few = boat_variances.shrunk_variances(squares, freedom).variances, freedom < 10
    assert np.log(shrunk / true)[few].std() < np.log(squares / freedom / true)[few].std() / 2
    assert shrunk[~few] == pytest.approx((squares / freedom)[~few], rel=0.15)
    alike = boat_variances.shrunk_variances(0.5 * rng.chisquare(freedom), freedom)
    assert alike.variances == pytest.approx(0.5, rel=0.1)


def test_effort_pots_and_power_divide_the_catch_before_its_root():
    records = logbook()
    hours = np.random.default_rng(1).uniform(1, 9, len(records))
    offsets = pd.DataFrame({"region": "Bay", "fishing_year": YEARS.all, "offset": [0, 0.2, 0.3, 1]})
    gain = np.exp(offsets.offset.to_numpy())[records.fishing_year - 2001]
    expected = run(records)[0].monthly[["value", "cv"]]
    by_hour = records.assign(**{EFFORT: hours}, target_kg=records.target_kg * hours * gain)
    by_pot = records.assign(target_kg=records.target_kg * gain)
    result, frame = run(by_pot, pots=offsets)
    for found in result, run(by_hour, power=offsets)[0]:
        np.testing.assert_allclose(found.monthly[["value", "cv"]], expected, rtol=1e-4)
    series, fit = steps(frame, YEARS, options())
    last = series.value.tail(4).to_numpy()
    assert last / last[0] == pytest.approx(result.annual.value / result.annual.value[0])
    pots = influence(fit, frame).query("term == 'pot offset'").value.to_numpy()
    assert pots / pots[0] == pytest.approx(np.exp(offsets.offset))


def test_power_influence_coefficients_and_residuals_are_on_the_right_scale():
    records = logbook(count=20000, gain=0.06)
    records["engine"] = records.fishing_year - 2001 + np.random.default_rng(1).normal(0, 1, 20000)
    shift = 0.1 * records.engine
    records["target_kg"] = (np.cbrt(records.target_kg) + shift * (records.target_kg > 0)) ** 3
    records["target_kg"] = records.target_kg.clip(lower=0)
    result, frame = run(records, extra_fixed_terms=["engine"])

    by_year = frame.assign(shift=shift, variance=frame.sd**2).groupby("year")
    boats, gear, variance = (by_year[name].mean() for name in ("effect", "shift", "variance"))
    true = np.array([*map(mean_catch, ROOTS.mean() + boats + gear, np.sqrt(variance))])
    power = fishing_power(result.fit, frame, 2002)
    assert power.relative_power.to_numpy() == pytest.approx(true / true[1], rel=0.04)
    assert (power.from_boats * power.from_gear).tolist() == pytest.approx(power.relative_power)
    assert (power.lower < power.relative_power).tolist() == [True, False, True, True]

    centre = ROOTS.mean() + frame.effect.mean() + shift.mean()
    true = mean_catch(centre + gear.to_numpy() - shift.mean(), np.sqrt(variance.mean()))
    found = influence(result.fit, frame).query("term == 'engine'").value.to_numpy()
    assert found == pytest.approx(true / mean_catch(centre, np.sqrt(variance.mean())), rel=0.03)

    engine = coefficient_table(result.fit, None, frame, ["engine"]).iloc[0]
    assert (engine.part, engine.estimate) == ("cube root of catch", pytest.approx(0.1, abs=0.015))
    years = residual_summaries(result.fit, frame).query("by == 'year'")
    assert (years.q75 - years.q25).to_numpy() == pytest.approx(1.349, rel=0.06)


def test_a_region_that_is_not_fished_in_a_month_is_filled():
    values = {"extra_fixed_terms": ["year:month:region"], "region_weights": {"Bay": 1, "Coast": 1}}
    ratios = []
    for seed in range(6):
        records = logbook(seed, count=8000, gain=0)
        is_coast = records.index % 2 == 0
        records["region"] = pd.Categorical(np.where(is_coast, "Coast", "Bay"))
        records.loc[is_coast, "target_kg"] = (np.cbrt(records.target_kg) + 1) ** 3
        whole = run(records, **values)[0].monthly.iloc[-1]
        gap = run(records[~is_coast | (records.date < "2004-09")], **values)[0].monthly.iloc[-1]
        assert gap.cv > whole.cv
        ratios.append(gap.value / whole.value)
    assert np.mean(ratios) == pytest.approx(1, abs=0.05)


def test_a_month_of_next_to_nothing_counts_as_zero_and_is_warned_of():
    records = logbook(count=4000)
    before = run(records)[0]
    records.loc[records.date >= "2004-09", "target_kg"] = 0.0
    records.loc[(records.date >= "2004-09").idxmax(), "target_kg"] = 0.001
    after = run(records)[0]
    kept = before.monthly.value[-3:-1].sum() / 3
    assert after.monthly[["year", "month"]].iloc[-1].tolist() == [2004, 5]
    assert after.annual.value.iloc[-1] == pytest.approx(kept, rel=0.1)
    assert "cube_root.lost_months" in doubts(records)


def test_biased_means_and_boats_that_repeat_one_catch_are_warned_of():
    records = logbook(count=8000)
    assert doubts(records) == []
    has_catch = np.random.default_rng(1).random(len(records)) > 0.15
    empty = records.assign(target_kg=records.target_kg * has_catch)
    assert doubts(empty) == ["cube_root.drift", "cube_root.empty_days"]
    steady = records.assign(target_kg=records.target_kg.where(records.boat != 0, 10.0))
    assert "cube_root.steady_boats" in doubts(steady)


@pytest.mark.parametrize("zeros", [{}, {"zero_catches": "drop"}])
def test_dropping_empty_days_is_refused(zeros):
    with pytest.raises(ValidationError, match=r"Set catch_rates\.zero_catches to model"):
        CatchRates(scale="cube_root", **zeros)
