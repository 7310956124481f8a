import numba
import numpy as np
import pytest
from scipy.integrate import quad

from crabstock.population.history import replay
from crabstock.population.kernel.arrays import COUNTED
from crabstock.population.kernel.elementary import exp, log
from crabstock.population.kernel.harvest_rates import CEILING
from crabstock.population.kernel.lanes import LANES, load, store
from crabstock.population.seasonal_growth import growth_integral
from stocks import (
    HARVEST,
    PUBLISHED,
    SMALL_TRUTH,
    biology_of,
    design,
    growth_of,
    queensland_stock,
    small_config,
    small_stock,
)


@pytest.fixture(scope="module")
def stock():
    problem, values = queensland_stock()
    return replay(problem.model, values).stocks


def test_growth_moves_crabs_up_and_loses_none(queensland):
    growth = growth_of(biology_of(queensland))
    np.testing.assert_allclose(growth.sum(axis=-1), 1, atol=1e-14)
    assert not np.tril(growth, -1).any()
    assert (growth[0, :, 38:, 38:] == np.eye(8)).all()  # females at or above 195 mm


def test_the_kernel_conserves_numbers_in_growth(stock):
    stock = stock.take()
    before = stock.numbers.sum(axis=2)
    stock.step_year(np.zeros((1, 2)), np.zeros(1), by_mortality=False)
    np.testing.assert_allclose(stock.numbers.sum(axis=2), before * np.exp(-1.2), rtol=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_the_growth_integral_matches_quadrature(seed):
    k, cos, sin, start, length = np.random.default_rng(seed).uniform([0.1, -2, -2, -1, 0], 2)

    def rate(t):
        return max(k + cos * np.cos(2 * np.pi * t) + sin * np.sin(2 * np.pi * t), 0)

    expected = quad(rate, start, start + length, limit=500)[0]
    assert growth_integral(k, cos, sin, start, start + length) == pytest.approx(expected, abs=1e-6)


def test_a_stock_with_no_catch_stays_unfished(queensland):
    closed = HARVEST.assign(harvest_kg=HARVEST.harvest_kg * (HARVEST.year >= 2000))
    model = design(queensland, closed).model
    calm = PUBLISHED | {name: 0.0 for name in PUBLISHED if name.startswith("zeta")}
    history = replay(model, model.values(calm))
    np.testing.assert_allclose(history.exploitable_ratio[0, :11], 1, rtol=1e-12)
    assert (history.months.rate[0, :11] == 0).all()
    assert history.exploitable_ratio[0, 12] < 0.9


def test_zero_catch_months_take_nothing_and_other_months_take_their_catch(stock):
    catch = np.zeros((12, 2))
    catch[::2], catch[3, 1] = [9000, 4000], 2500
    year = stock.take().step_year(stock.next_recruits(), catch, by_mortality=False)
    np.testing.assert_allclose(year.harvest_kg[0], catch, rtol=1e-9)
    assert (year.removed_kg[0, 5::2] == 0).all()


def test_catch_above_the_biomass_is_bounded(stock):
    stock = stock.take()
    year = stock.step_year(stock.next_recruits(), np.full((12, 2), 1e9), by_mortality=False)
    assert (year.rate <= CEILING).all() and (year.rate > 0.98).all()
    assert (stock.numbers >= 0).all() and (year.harvest_kg < 1e6).all()


def test_the_penalty_for_catch_above_the_biomass_leads_back_out():
    problem, values = small_stock()
    objective, gamma = problem.objective(), problem.space.names.index("gamma")
    penalties = []
    for shrink in (0, 1.5, 3, 6):
        position = problem.space.free(values)
        position[gamma] -= shrink
        _, gradient = objective(position)
        penalties.append(objective.work.terms[0])
        assert shrink == 0 or gradient[gamma] < 0
    assert penalties[0] == 0 and penalties == sorted(set(penalties))


def test_summing_an_unfished_sex_over_its_ages_equals_stepping_it():
    problem, values = queensland_stock()
    model, objective = problem.model, problem.objective()
    objective.value(problem.space.free(values))
    summed, stepped, months = objective.run, model.run(values), model.arrays.timeline.observed
    assert summed.year_class.spawning.any() and not stepped.year_class.spawning.any()
    np.testing.assert_allclose(summed.annual.spawning, stepped.annual.spawning, rtol=1e-8)
    females = stepped.months.numbers[0, months]
    np.testing.assert_allclose(summed.months.numbers[0, months], females, atol=1e-8 * females.max())


def test_one_month_by_hand():
    """Discards die at the given rate, and a class is legal when its midpoint is."""
    problem, values = small_stock({"fleets": {"pot": {"discard_mortality": 0.25}}})
    stocks = replay(problem.model, values).stocks
    biology, sizes = problem.model.biologies.in_year(2015), np.arange(45, 176, 10)
    numbers = stocks.numbers[0, 0, :14].copy()
    selected = 1 / (1 + np.exp(0.15 * (110 - sizes)))
    rate = 5000 / (np.exp(-0.03) * np.sum((numbers * selected * 1e-7 * sizes**3)[sizes > 120]))
    survivors = numbers * (1 - rate * selected * np.where(sizes > 120, 1, 0.25)) * np.exp(-0.06)
    year = stocks.new_outcome()
    stocks.step_months(range(1), year, np.zeros((1, 1)), np.full(1, 5000.0), by_mortality=False)
    assert year.rate[0, 0, 0] == pytest.approx(rate)
    np.testing.assert_allclose(stocks.numbers[0, 0, :14], survivors @ growth_of(biology)[0, 0])


def test_each_sex_follows_its_own_legal_sizes():
    male = small_config().biology.sexes["male"].model_dump()
    female_sizes = [{"size_mm": 170}, {"size_mm": 100, "from_year": 2005, "from_month": 3}]
    problem, _ = small_stock(
        {
            "biology": {"sexes": {"female": male}},
            "fleets": {"pot": {"selectivity": {"female": {"l50": "l50", "slope": "slope"}}}},
            "retention": {"female": {"legal_sizes": female_sizes}},
        }
    )
    model = problem.model
    run = model.run(model.values(dict.fromkeys(model.names, 0.1) | SMALL_TRUTH))
    counted = model.arrays.timeline.schedule.fleet_views[model.first_step :, 0, COUNTED]
    kept = model.view_values(run, counted) > 0
    smallest_mm = 45 + 10 * kept.argmax(axis=2)
    assert smallest_mm[49].tolist() == [175, 125]  # February 2005
    assert smallest_mm[50].tolist() == [105, 125]


def test_a_block_s_exp_and_log_are_exact_to_rounding():
    @numba.njit
    def both(values, powers, logs):
        for start in range(0, len(values), LANES):
            store(powers, start, exp(load(values, start)))
            store(logs, start, log(load(powers, start)))

    values = np.random.default_rng(0).uniform(-1, 1, 4000) * np.geomspace(1e-6, 600, 4000)
    powers, logs = np.zeros((2, 4000))
    both(values, powers, logs)
    np.testing.assert_allclose(powers, np.exp(values), rtol=1e-13)
    np.testing.assert_allclose(logs, np.log(powers), rtol=1e-15, atol=1e-16)
