import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.stats import norm

from crabstock.companions.age_mixture import fit_mixture
from crabstock.companions.age_mixture_results import analyse_mixture
from crabstock.companions.annual_index import annual_index
from crabstock.companions.partly_aged import partly_aged
from crabstock.config.companions import CatchCurve
from crabstock.example.partly_aged import SIZE_CURVE, partly_aged_stock

MODEL_1 = "0.39698 1.01351 0.36508 0.39024 0.73054 0.59746 0.42029 0.20870 0.81132"
MODEL_2 = "0.37500 0.25641 0.42857 0.47393 0.60694 0.51442 0.47598 0.64246 0.38655 0.50855 0.51381 "
MODEL_2 += "0.32512 0.66187"


def as_rows(table):
    """As the reader gives them, without the time that a file takes."""
    return table.astype(float).assign(file=pd.Categorical(["a.csv"] * len(table)), line=2)


def fitted(animals, index, model, recruited_age=2, **more):
    settings = CatchCurve(model=model, recruited_age=recruited_age, **more)
    samples = partly_aged(as_rows(animals), settings)
    numbers = index["value"].to_numpy()[None] if model == 1 else None
    return samples, fit_mixture(samples, samples.observed(), numbers)


def recovery(model, stocks, **stock):
    """The RMSE of survival in the sampled years, and the mean ratio of L∞, k and t0 to truth."""
    errors, curves = [], []
    recruited_age = {1: 1, 2: 2}[model]  # As in the thesis.
    for seed in range(stocks):
        animals, index, truth = partly_aged_stock(
            np.random.default_rng(seed), recruited_age=recruited_age, **stock
        )
        _, fit = fitted(animals, index, model, recruited_age)
        assert fit.converged.all()
        years = index["year"][:-1]
        errors.append(fit.survival[0, -len(years) :] - truth[years].to_numpy())
        curves.append(fit.growth.curve.parameters(0)[0] / SIZE_CURVE)
    return np.sqrt(np.mean(np.square(errors))), np.mean(curves, axis=0)


@pytest.mark.parametrize(("model", "first", "published"), [(1, 2001, MODEL_1), (2, 1997, MODEL_2)])
def test_the_worked_example(worked, as_read, model, first, published):
    settings = CatchCurve(model=model, recruited_age=0, bootstraps=20)
    samples, index = partly_aged(worked.assign(otolith_weight=np.nan), settings), None
    if model == 1:
        totals = worked.groupby("year")["count"].sum().reset_index(name="value").assign(cv=0)
        index = annual_index(as_read("catch_curve_index", totals), samples.aged.years)
    survival = analyse_mixture(samples, index, settings, 1)[0]["survival"]
    assert [f"{value:.5f}" for value in survival["survival"]] == published.split()
    assert survival["year"].tolist() == list(range(first, 2010))


@pytest.mark.parametrize(
    ("model", "stock", "most"),
    [
        (1, {"recruitment_sd": 0.3}, 0.02),
        (1, {"index_cv": 0.15}, 0.13),
        (2, {}, 0.09),
        (2, {"recruitment_sd": 0.3}, 0.3),
    ],
)
def test_simulated_survival_and_growth_are_recovered(model, stock, most):
    error, curve = recovery(model, 3, **stock)
    assert error < most and curve == pytest.approx(1, abs=0.03)


def test_animals_too_old_for_the_curve_are_not_taken_for_younger_ones():
    animals, index, truth = partly_aged_stock(np.random.default_rng(0))
    samples, fit = fitted(animals, index, 1, oldest_age=4)
    assert samples.aged.too_old == animals["count"][animals["age"] > 4].sum()
    assert fit.numbers.sum() == pytest.approx(animals["count"].sum())
    assert abs(np.mean(fit.survival[0] - truth[index["year"][:-1]])) < 0.015


def test_growth_with_otoliths_and_a_rising_variance_is_at_the_peak_of_its_likelihood():
    rng = np.random.default_rng(0)
    animals, index, _ = partly_aged_stock(rng, 3, 600, 600, variance_rise=0.2)
    animals.loc[animals.index % 3 == 0, "otolith_weight"] = np.nan
    samples, fit = fitted(animals, index, 1)
    age, size, weight, count = animals.astype(float).to_numpy()[:, 1:].T
    otolith = weight ** (1 / samples.otolith_exponent)

    def misfit(logs):
        top, k, t0, own_top, own_k, own_t0, slope, own_sd, own_phi, sd, phi = start * np.exp(logs)
        x = size + top * np.expm1(-k * (age + 0.5 - t0))
        y = otolith + own_top * np.expm1(-own_k * (age + 0.5 - own_t0))
        of_size = norm.logpdf(x, 0, sd * np.sqrt(1 + phi * (age - 1)))
        given = norm.logpdf(y, slope * x, own_sd * np.sqrt(1 + own_phi * (age - 1)))
        return -count @ (of_size + np.nan_to_num(given)) / len(age)

    start = np.array([*SIZE_CURVE, 0.57, 0.2, -3, 1e-4, 0.01, 0.2, 13, 0.2])
    best = start * np.exp(minimize(misfit, np.zeros(11), options={"gtol": 1e-6}).x)
    growth = fit.growth
    found = [*growth.curve.parameters(0)[0], *growth.otolith.curve.parameters(0)[0]]
    assert found == pytest.approx(best[:6], rel=1e-3)
    assert growth.scale[0, 2] / growth.scale[0, 1] - 1 == pytest.approx(best[-1], rel=1e-2)


def test_the_index_is_made_numbers_and_resampled(as_read):
    animals, index, _ = partly_aged_stock(np.random.default_rng(0), 4, 3000, 3000)
    settings = CatchCurve(model=1, recruited_age=2, bootstraps=200)
    samples = partly_aged(as_rows(animals), settings)

    def results(table):
        numbers = annual_index(as_read("catch_curve_index", table), samples.aged.years)
        tables, summary = analyse_mixture(samples, numbers, settings, 1)
        return tables["survival"], summary

    exact, _ = results(index)
    weighed = index.assign(mean_weight_kg=[1, 2, 3, 4], cv=0.3).eval(
        "value = value * mean_weight_kg"
    )
    noisy, summary = results(pd.concat([weighed, weighed.head(1).assign(year=1990)])[::-1])
    assert noisy["survival"].to_numpy() == pytest.approx(exact["survival"])
    assert summary["index_years_left_out"] == [1990]
    widths = [np.log(table["upper"] / table["lower"]).mean() for table in (exact, noisy)]
    assert widths[0] < 0.3
    assert widths[1] == pytest.approx(2 * 1.96 * np.sqrt(2 * np.log(1.09)), rel=0.15)


def test_sizes_beyond_the_aged_ones_are_flagged_and_unused_otoliths_counted():
    animals, _, _ = partly_aged_stock(np.random.default_rng(0), 4, 1000, 300)
    is_young = animals["size_mm"] < 140
    animals.loc[is_young, "age"] = pd.NA
    settings = CatchCurve(model=2, recruited_age=2, bootstraps=20)
    tables, summary = analyse_mixture(partly_aged(as_rows(animals), settings), None, settings, 1)
    assert ("catch_curve", "unaged_sizes") in [(f.kind, f.subject) for f in summary["problems"]]
    assert (
        summary["otoliths_left_out"]
        == animals[is_young].dropna(subset="otolith_weight")["count"].sum()
    )
    assert (
        summary["animals"] + summary["animals_unaged"] == tables["sizes"]["observed"].sum() == 4000
    )
