import numpy as np
import pandas as pd
import pytest

from crabstock.companions.delay_difference import Ricker, ford_walford, growth_survival
from crabstock.companions.delay_difference_results import analyse
from crabstock.config.companions import DelayDifference, WeightAtAge
from crabstock.config.data import Source
from crabstock.errors import InputError
from crabstock.example.companions import catch_effort
from crabstock.tables.layouts import CATCH_EFFORT
from crabstock.tables.read import read_table

A, B = 1.6, 0.003


@pytest.fixture
def settings(example):
    return example.delay_difference


@pytest.fixture
def stock(settings):
    lifts = np.interp(np.arange(30), [0, 15, 29], [50e3, 800e3, 400e3])
    return catch_effort(lifts, np.zeros(30), growth_survival(settings), 2e-6, A, B)


def test_the_papers_growth_survival_factor(settings):
    assert round(growth_survival(settings), 2) == 0.36


def test_weight_that_is_linear_in_size_has_a_known_ford_walford_line(settings):
    curve = WeightAtAge(
        asymptotic_weight_kg=2, rate_per_year=np.log(2), exponent=1, age_shares={1: 3, 2: 1}
    )
    line = ford_walford(settings.model_copy(update={"ford_walford": None, "weight_at_age": curve}))
    assert (line.intercept_kg, line.slope, line.mean_weight_kg) == pytest.approx((1, 0.5, 1.125))


def test_a_noise_free_stock_is_recovered_at_its_true_catchability(settings, stock, as_read):
    tables, summary = analyse(as_read("catch_effort", stock), settings)
    runs = tables["history"].set_index(["catchability", "rise"]).sort_index()
    np.testing.assert_allclose(runs.loc[0.002, 1].biomass_t, stock.biomass_t, rtol=1e-10)
    assert (summary["a"], summary["b"]) == pytest.approx((A, B), rel=1e-9)
    doubling = runs.loc[0.001, 2].biomass_t.to_numpy() / stock.biomass_t.to_numpy()
    assert doubling[0] > 1.9 and doubling[-1] == pytest.approx(1)


@pytest.mark.parametrize(("a", "b", "g"), [(1.6, 0.003, 0.36), (0.2, 0.01, 0.7)])
def test_msy_agrees_with_fishing_at_every_rate_until_the_stock_settles(a, b, g):
    mortality = np.arange(0, 2, 0.0005)
    spawners = np.full_like(mortality, 10.0)
    for _ in range(500):
        biomass = g * spawners + spawners * np.exp(a - b * spawners)
        spawners = biomass * np.exp(-mortality)
    points = Ricker(a, b).msy(g)
    assert points["f_msy_per_year"] == pytest.approx(
        mortality[np.argmax(biomass - spawners)], abs=0.0005
    )
    assert points["msy_t"] == pytest.approx(np.max(biomass - spawners), rel=1e-6)


def test_closing_from_september_spares_more_than_from_october(settings, stock, as_read):
    rows = analyse(as_read("catch_effort", stock), settings)[0]["projections"]
    last = rows[rows.year == rows.year.max()].set_index(["closure", "anomaly"])
    last["catch_t"] = last.female_catch_t + last.male_catch_t
    early, late = last.loc["3 months from September"], last.loc["3 months from October"]
    assert (early.female_spawners_t > late.female_spawners_t).all()
    assert (early.catch_t < late.catch_t).all()


def test_an_open_fishery_is_projected_as_the_true_stock_goes_on(settings, stock, as_read):
    longer = catch_effort(
        np.r_[stock.effort, [400e3] * 3], np.zeros(33), growth_survival(settings), 2e-6, A, B
    )
    rows = analyse(as_read("catch_effort", stock), settings)[0]["projections"]
    rows = rows[(rows.closure == "No closure") & (rows.anomaly == 0)]
    np.testing.assert_allclose(rows.female_catch_t + rows.male_catch_t, longer.catch_kg[-3:] / 1000)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda t: t.assign(effort=t.effort.mask(t.year == 1990, 0)), "effort is zero in 1990"),
        (lambda t: t[t.year != 1990], "no rows for 1990"),
        (lambda t: t.head(5), "too few years"),
        (lambda t: t.assign(effort=t.effort * 1000), "Check effort_per_unit"),
    ],
)
def test_unusable_series_are_refused(settings, stock, as_read, edit, message):
    with pytest.raises(InputError, match=message):
        analyse(as_read("catch_effort", edit(stock)), settings)


def test_a_slope_of_the_wrong_sign_gives_a_message_and_no_msy(settings, as_read):
    age = np.arange(12)
    rising = pd.DataFrame({"year": 2000 + age, "catch_kg": 1e4 * 1.02**age**2, "effort": 4e5})
    tables, summary = analyse(as_read("catch_effort", rising), settings)
    assert summary["f_msy_per_year"] is None and tables["projections"].empty
    assert summary["problems"][0].subject == "no_curve"
    assert "wrong sign" in summary["problems"][0].text


def test_a_collapse_in_catch_rate_is_flagged(settings, stock, as_read):
    stock.loc[10, "catch_kg"] /= 50
    problems = analyse(as_read("catch_effort", stock), settings)[1]["problems"]
    assert any(f.subject == "no_recruits" and "in 1993" in f.text for f in problems)


def test_real_monthly_prawn_records_are_summed_to_years(public_data):
    file = public_data / "tiger_prawn" / "monthly_1990_2010.csv"
    columns = {
        "year": "Biological.Year",
        "month": "Biological.Month",
        "catch_kg": "Total.Tiger.Catch",
        "effort": "Targeted.Effort.at.Tiger",
    }
    settings = DelayDifference(
        natural_mortality_per_year=2.34,
        ford_walford={"intercept_kg": 0.04, "slope": 0.2, "mean_weight_kg": 0.03},
        effort_unit="boat-days",
        catchability=3.92e-4,
        recruitment_lag_years=1,
    )
    rows = read_table(Source(path=str(file), columns=columns), CATCH_EFFORT)
    tables, summary = analyse(rows, settings)
    assert any((f.kind, f.subject) == ("delay_difference", "drift") for f in summary["problems"])
    history = tables["history"].query("rise == 1")
    assert history.year.tolist() == list(range(1990, 2011))
    assert history.catch_t.sum() == pytest.approx(
        pd.read_csv(file)[columns["catch_kg"]].sum() / 1e3
    )
    assert (history.biomass_t > history.catch_t).all()
