import numpy as np
import pandas as pd
import pytest

from crabstock.preparation.catch_rates.reml import TooLittleDataError, fit_reml


@pytest.fixture(scope="module")
def days():
    rng = np.random.default_rng(3)
    count = 400
    frame = pd.DataFrame(
        {
            "year": rng.integers(2001, 2005, count),
            "area": rng.choice(["east", "west"], count),
            "moon": rng.random(count),
            "boat": rng.integers(0, 6, count) * rng.integers(1, 5, count),
            "grid": rng.choice(list("abcdefg"), count),
        }
    )
    boat, grid = (pd.factorize(frame[name])[0] for name in ("boat", "grid"))
    frame["y"] = (
        0.2 * (frame.year - 2001)
        + 0.4 * frame.moon * (frame.area == "east")
        + rng.normal(0, 0.5, 30)[boat]
        + rng.normal(0, 0.3, 7)[grid]
        + rng.normal(0, 0.4, count)
    )
    return frame


def predict(fit, frame):
    rows, seen = fit.design.rows(frame)
    assert seen.all() and fit.estimable(rows).all()
    return rows @ fit.coefficients, np.linalg.norm(fit.loadings(rows), axis=1)


def test_one_random_term_matches_statsmodels(days):
    from statsmodels.regression.mixed_linear_model import MixedLM

    model = MixedLM.from_formula("y ~ C(year) + area + area:moon", days, groups="boat")
    theirs = model.fit(gtol=1e-9)
    ours = fit_reml(days, "y", ["year", "area", "area:moon"], ["boat"])
    assert ours.converged
    assert ours.variances["boat"] == pytest.approx(theirs.cov_re.iloc[0, 0], rel=1e-4)
    assert ours.residual_variance == pytest.approx(theirs.scale, rel=1e-5)
    assert ours.deviance == pytest.approx(-2 * theirs.llf, abs=1e-6)
    assert ours.fitted == pytest.approx(theirs.fittedvalues.to_numpy(), abs=1e-5)
    effects = {boat: effect.iloc[0] for boat, effect in theirs.random_effects.items()}
    assert ours.random_effects["boat"].to_dict() == pytest.approx(effects, abs=1e-5)
    assert predict(ours, days)[0] == pytest.approx(model.exog @ theirs.fe_params, abs=1e-5)


def test_crossed_terms_match_statsmodels(days):
    from statsmodels.regression.mixed_linear_model import MixedLM

    terms = {"boat": "0 + C(boat)", "grid": "0 + C(grid)"}
    model = MixedLM.from_formula("y ~ C(year)", days, groups=np.ones(len(days)), vc_formula=terms)
    theirs = model.fit(gtol=1e-8)
    ours = fit_reml(days, "y", ["year"], ["grid", "boat"])
    assert [ours.variances["boat"], ours.variances["grid"]] == pytest.approx(theirs.vcomp, rel=1e-3)
    assert ours.deviance == pytest.approx(-2 * theirs.llf, abs=1e-5)


def test_wald_tests_are_sequential_generalised_least_squares(days):
    fit = fit_reml(days, "y", ["year", "area:moon"], ["boat", "grid"])
    covariance = fit.residual_variance * np.eye(len(days))
    for name, variance in fit.variances.items():
        covariance += variance * (days[name].to_numpy()[:, None] == days[name].to_numpy())
    whiten = np.linalg.inv(np.linalg.cholesky(covariance))
    years = pd.get_dummies(days.year).to_numpy(float)
    slopes = pd.get_dummies(days.area).to_numpy(float) * days.moon.to_numpy()[:, None]
    designs = [np.ones((len(days), 1)), years, np.hstack([years, slopes])]
    left = [np.linalg.lstsq(whiten @ x, whiten @ days.y)[1][0] for x in designs]
    tests = fit.wald_tests()
    assert list(tests.df) == [3, 2]
    assert list(tests.wald) == pytest.approx(-np.diff(left))


def test_lingcod_tows_match_lme4(public_data):
    tows = pd.read_csv(public_data / "lingcod_tows" / "tows.csv").query("total_catch_wt_kg > 0")
    tows = tows.assign(
        y=np.log(tows.total_catch_wt_kg / tows.Area_swept_ha),
        log_depth=np.log(tows.Depth_m),
        band=np.floor(2 * tows.Latitude_dd).astype(int),
    )
    fit = fit_reml(tows, "y", ["Year", "log_depth"], ["Vessel", "band"])
    assert fit.converged
    assert fit.variances["Vessel"] == 0
    assert np.sqrt(fit.variances["band"]) == pytest.approx(0.551427, abs=1e-4)
    assert np.sqrt(fit.residual_variance) == pytest.approx(1.473446, abs=1e-5)

    points = pd.DataFrame({"Year": [*range(2003, 2020), 2003], "log_depth": [0.0] * 17 + [1.0]})
    contrasts = fit.design.rows(points)[0].toarray()
    contrasts[1:] -= contrasts[0]
    lme4 = pd.read_csv(public_data / "lingcod_tows" / "lme4_fixed_effects.csv")
    errors = np.linalg.norm(fit.loadings(contrasts), axis=1)
    assert contrasts @ fit.coefficients == pytest.approx(lme4.estimate.to_numpy(), abs=1e-4)
    assert errors == pytest.approx(lme4.standard_error.to_numpy(), abs=1e-4)


def test_aliased_terms_change_no_prediction(days):
    days = days.assign(late=days.year > 2002, twice=2 * days.moon + 1)
    plain = fit_reml(days, "y", ["year", "moon"], ["boat"])
    aliased = fit_reml(days, "y", ["year", "late", "moon", "twice"], ["boat"])
    assert list(aliased.wald_tests().df) == [3, 0, 1, 0]
    assert np.allclose(predict(aliased, days), predict(plain, days))
    impossible, _ = aliased.design.rows(days.assign(late=~days.late))
    assert not aliased.estimable(impossible).any()


def test_an_empty_cell_is_not_predicted(days):
    empty = (days.year == 2002) & (days.area == "west")
    fit = fit_reml(days[~empty], "y", ["year:area"], ["boat"])
    assert list(fit.wald_tests().df) == [6]
    assert list(fit.design.rows(days)[1]) == list(~empty)


def test_a_random_term_spanned_by_fixed_terms_has_no_variance(days):
    fit = fit_reml(days, "y", ["grid"], ["boat", "grid"])
    alone = fit_reml(days, "y", ["grid"], ["boat"])
    assert fit.converged and fit.variances["grid"] == 0
    assert fit.variances["boat"] == pytest.approx(alone.variances["boat"], rel=1e-4)
    assert fit_reml(days.assign(boat=1), "y", ["year"], ["boat"]).variances == {"boat": 0}


def test_balanced_data_give_the_anova_estimates():
    # Within-boat mean square 2, between-boat mean square 32.
    frame = pd.DataFrame({"boat": list("aabbcc"), "y": 1e6 + np.array([0.0, 2, 4, 6, 8, 10])})
    fit = fit_reml(frame, "y", [], ["boat"])
    assert fit.residual_variance == pytest.approx(2, rel=1e-4)
    assert fit.variances["boat"] == pytest.approx((32 - 2) / 2, rel=1e-4)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"y": 2.0}, "exactly"), ({"boat": range(400)}, "more than one record")],
)
def test_unidentifiable_models_are_refused(days, change, message):
    with pytest.raises(TooLittleDataError, match=message):
        fit_reml(days.assign(**change), "y", ["year"], ["boat"])
