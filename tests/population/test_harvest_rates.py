import numba
import numpy as np

from crabstock.population.kernel.arrays import Months
from crabstock.population.kernel.harvest_rates import BEND, LIGHT, solve_rates


@numba.njit
def solve(months, by_mortality):
    for t in range(len(months.escape)):
        solve_rates(months, t, by_mortality, 0, 4)


def test_light_and_heavy_catches_both_solve_the_fleets_equation():
    rng, count = np.random.default_rng(0), 2000
    by_mortality = np.array([False, True, False, False])
    fishing = rng.random((count, 4)) ** 3 * 0.4 * (rng.random((count, 4)) < 0.8)
    asked, rate, root = np.zeros((3, count, 4))
    unused, stock = np.zeros(0), np.ones((count, 4))
    months = Months(
        *[unused] * 6,
        fishing,
        stock,
        asked,
        rate,
        root,
        0 * rate,
        np.zeros(count, bool),
        False,
        *[unused] * 3,
    )
    solve(months, by_mortality)

    taken = rate * months.escape / np.sqrt(1 - rate)
    supplied = (asked <= BEND).all(axis=1)
    catches = np.ix_(supplied, ~by_mortality)
    assert 20 < (fishing[catches].sum(axis=1) > LIGHT).sum() < count / 2
    np.testing.assert_allclose(taken[catches], fishing[catches], rtol=1e-8)
    np.testing.assert_allclose(rate[:, 1], 1 - np.exp(-fishing[:, 1]), atol=1e-15)
