import numpy as np
import pandas as pd
import pytest

from crabstock.errors import InputError
from crabstock.preparation.surveys.two_part import two_part_index

pytestmark = pytest.mark.filterwarnings("error")


def test_matches_r_on_real_tows(public_data):
    tows = pd.read_csv(public_data / "lingcod_tows" / "tows.csv")
    tows["density"] = tows["total_catch_wt_kg"] / tows["Area_swept_ha"]
    tows["log_depth"] = np.log(tows["Depth_m"])
    index = two_part_index(tows, "density", ["Year"], covariates={"log_depth": np.log(150)})
    expected = pd.read_csv(public_data / "lingcod_tows" / "two_part_index.csv")
    assert index["Year"].tolist() == expected["year"].tolist()
    np.testing.assert_allclose(index["value"], expected["kg_per_ha"], rtol=1e-5)


def by_year(**densities):
    rows = [(year, "a", value) for year, values in densities.items() for value in values]
    return pd.DataFrame(rows, columns=["year", "site", "density"])


def test_hand_worked_cells_with_some_all_and_no_catch():
    e = np.e
    tows = by_year(a=[0, 0, 1, e**2], b=[e, e**3], c=[0, 0])
    index = two_part_index(tows, "density", ["year"], ["site"])
    # The log means are 1 and 2. Four residuals of ±1 on two degrees of freedom give variance 2.
    np.testing.assert_allclose(index["value"], [0.5 * e**2, e**3, 0], rtol=1e-6)
    # (1 − p) / np for presence, variance / n for the mean, and variance² / 2 df.
    log_variance = np.array([0.25 + 1 + 1, 0 + 1 + 1, np.nan])
    np.testing.assert_allclose(index["cv"], np.sqrt(np.expm1(log_variance)), rtol=1e-6)


def test_a_catch_in_every_tow_leaves_the_lognormal_part():
    index = two_part_index(by_year(a=[1, np.e**2]), "density", ["year"])
    assert index["value"].item() == pytest.approx(np.e**2)


def test_a_site_with_no_catch_counts_as_zero_in_the_average():
    tows = by_year(a=[0, 1, 3], b=[2, 0, 5])
    barren = pd.concat([tows, by_year(a=[0]).assign(site="b")], ignore_index=True)
    with_site, without = (two_part_index(t, "density", ["year"], ["site"]) for t in (barren, tows))
    np.testing.assert_allclose(with_site["value"], without["value"] / 2)


def test_unbalanced_sites_do_not_mislead_and_the_cv_is_the_real_spread():
    rng = np.random.default_rng(1)
    year = np.repeat([1, 1, 2, 2], [150, 50, 50, 150])
    rich = np.repeat([0, 1, 0, 1], [150, 50, 50, 150])
    runs = []
    for _ in range(80):
        present = rng.random(400) < np.where(rich, 0.8, 0.4)
        density = present * rng.lognormal(rich, 0.6)
        tows = pd.DataFrame({"year": year, "site": rich, "density": density})
        runs.append(two_part_index(tows, "density", ["year"], ["site"]))
    values = np.array([run["value"] for run in runs])
    truth = (0.4 + 0.8 * np.e) / 2 * np.exp(0.18)
    np.testing.assert_allclose(values.mean(axis=0), truth, rtol=0.04)
    stated = np.mean([run["cv"] for run in runs])
    assert stated == pytest.approx(values.std() / truth, rel=0.2)


def test_models_that_cannot_be_fitted_are_explained():
    with pytest.raises(InputError, match="too few"):
        two_part_index(by_year(a=[0, 1], b=[2, 0]), "density", ["year"])
    tows = by_year(a=[1, 2, 3], b=[2, 4, 5])
    with pytest.raises(InputError, match="cannot separate the effect of site"):
        two_part_index(tows.assign(site=tows["year"]), "density", ["year"], ["site"])
