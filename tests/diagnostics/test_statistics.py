"""Each statistic against a case worked by hand."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.sandbox.stats.runs import runstest_1samp

from crabstock.diagnostics.self_test_summary import bias_and_coverage
from crabstock.diagnostics.statistics import (
    lag_one_correlation,
    mase,
    mohns_rho,
    runs_test_p,
    share_at_best,
)


def test_mohns_rho():
    # +20%, −10% and +50%
    assert mohns_rho([0.6, 0.36, 0.3], [0.5, 0.4, 0.2]) == pytest.approx(0.2)


def test_mase():
    # The forecast is out by factors of 2 and 1, and the naive one by 4 and 2.
    assert mase([8, 3], [4, 3], [2, 6]) == pytest.approx(1 / 3)


def test_runs_test():
    # Five of each sign in two runs: 6 runs are expected, with variance 20/9, so z = −2.683.
    assert runs_test_p([1] * 5 + [-1] * 5) == pytest.approx(0.003645, abs=1e-6)
    assert runs_test_p([1, -1] * 5) == pytest.approx(1 - 0.003645, abs=1e-6)


def test_runs_test_matches_statsmodels():
    residuals = np.random.default_rng(0).standard_normal(80)
    z, two_sided = runstest_1samp(residuals, cutoff=0, correction=False)
    assert runs_test_p(residuals) == pytest.approx(two_sided / 2 if z < 0 else 1 - two_sided / 2)


def test_share_at_best():
    # The same optimum twice, a worse one, a better one, and one that did not converge.
    objectives, converged = [-10, -9.995, -7, -12, -10], [True] * 4 + [False]
    assert share_at_best(objectives, converged, -10) == 0.4


def test_lag_one_correlation():
    assert lag_one_correlation(np.array([1.0, 2, 3, 4])) == pytest.approx(1.25 / 5)


def test_too_little_data_gives_no_statistic_and_so_no_pass():
    none = [mohns_rho([], []), mase([], [], []), runs_test_p([1, 1]), share_at_best([], [], 0)]
    assert np.isnan(none).all()


def test_bias_and_coverage():
    refits = pd.DataFrame(
        {"estimate": [9, 13], "median": [10, 14], "lower": [8, 11], "upper": [12, 16]}
    ).assign(quantity="msy_t", truth=10, converged=[True, False])
    row = bias_and_coverage(refits).iloc[0]
    assert (row.best_fit_bias, row.posterior_median_bias) == pytest.approx((0.1, 0.2))
    assert (row.coverage, row.share_with_truth_below, row.converged) == (0.5, 0.5, 1)
