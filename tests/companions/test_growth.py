import numpy as np
import pandas as pd
import pytest

from crabstock.companions import growth_results
from crabstock.companions.cohorts import Cohorts
from crabstock.companions.growth_fit import climb
from crabstock.companions.size_samples import size_samples
from crabstock.config.companions import SeasonalGrowth
from crabstock.config.data import Source
from crabstock.errors import InputError
from crabstock.example.companions import size_frequencies
from crabstock.tables.layouts import SIZE_FREQUENCIES
from crabstock.tables.read import read_table

YEAR = SeasonalGrowth(months=list(range(1, 13)), bootstraps=20)


@pytest.fixture
def rows(as_read):
    return as_read("size_frequencies", size_frequencies(np.random.default_rng(1)))


def test_the_published_juvenile_means(rows):
    cohorts = Cohorts(size_samples(rows, YEAR)["all"], YEAR)
    free = np.array([np.log(170 / cohorts.scale_mm), 0, 2, 2, 60 / cohorts.scale_mm, 1, 1, 1])
    published = [60.0, 89.2, 110.6, 123.7, 129.9, 131.0, 131.0, 131.0, 131.0, 131.0, 132.1, 137.2]
    np.testing.assert_allclose(cohorts.moments(free)[0, :, 0], published, atol=0.06)


def test_a_sexs_growth_is_recovered_with_the_peak_of_all_animals(as_read):
    rng, settings = np.random.default_rng(2), YEAR.model_copy(update={"by_sex": True})
    truth = {"female": 160, "male": 170}
    table = pd.concat(size_frequencies(rng, size).assign(sex=sex) for sex, size in truth.items())
    samples = size_samples(as_read("size_frequencies", table), settings)
    del samples["female"]
    curves = growth_results.curve_table(growth_results.fit_groups(samples, settings))
    curves = curves.set_index("sex")
    assert curves.loc["male"].iloc[0] == pytest.approx(truth["male"], abs=2)
    assert curves.loc["male"].iloc[1:].tolist() == pytest.approx([1, 2, 2], abs=0.25)
    assert np.ptp(curves.season_sin / curves.season_cos) < 1e-9


@pytest.mark.parametrize("variance", ["quadratic", "ricker", "constant"])
def test_the_likelihood_never_falls(rows, variance):
    settings = YEAR.model_copy(update={"variance": variance})
    samples = size_samples(rows, settings)["all"]
    cohorts = Cohorts(samples, settings)
    for start in cohorts.starts(samples)[::15]:
        trace = climb(cohorts, samples, start, np.full((12, 3), 1 / 3), rounds=25).trace
        assert np.diff(trace).min() > -1e-6 and trace[-1] > trace[0] + 100


@pytest.mark.parametrize("months", [[1, 2, 3], [7]])
def test_too_few_samples_are_refused(rows, months):
    with pytest.raises(InputError, match="too few samples"):
        size_samples(rows, SeasonalGrowth(months=months))
    with pytest.raises(InputError, match="too few samples"):
        size_samples(rows.assign(count=0.0), YEAR)


def test_real_clams_span_the_new_year_and_their_doubtful_fit_is_flagged(public_data):
    file = public_data / "clam_sizes" / "alba.csv"
    source = Source(path=str(file), columns={"size_mm": "mid_length", "count": "n"})
    settings = SeasonalGrowth(months=[9, 12, 2, 4, 6, 7], cohorts=2, bootstraps=20)
    samples = size_samples(read_table(source, SIZE_FREQUENCIES), settings)
    assert samples["all"].months.season.tolist() == [1975] * 2 + [1976] * 5
    groups = growth_results.fit_groups(samples, settings)
    intervals = growth_results.interval_table(groups, settings, seed=1)
    summary = growth_results.headlines(groups, intervals, pd.read_csv(file).n.sum())
    assert intervals.notna().all(axis=None) and summary["animals_left_out"] == 0
    assert any(
        (f.kind, f.subject) == ("growth_fit", "swapped_cohorts") for f in summary["problems"]
    )
