import numpy as np
import pytest

from crabstock.advice.control_rule import share_of_target_f
from crabstock.advice.decision_table import decision_tables, years_to_rebuild
from crabstock.advice.equilibrium import Equilibria, fishing_pattern
from crabstock.advice.future_recruitment import future_deviations
from crabstock.advice.options import Option
from crabstock.advice.pooling import Member
from crabstock.advice.projections import project
from crabstock.advice.reference_points import reference_points, status_summary
from crabstock.config.advice import ReferencePoints
from crabstock.population.history import replay
from stocks import queensland_stock, small_stock

POINTS = ReferencePoints()
FISHED_SPAWNERS = {"population": {"recruitment": "beverton_holt"}}


def history_of(stock, copies=1):
    problem, values = stock
    return replay(problem.model, np.tile(values, (copies, 1)))


@pytest.fixture(scope="module", params=["queensland", "fished spawners"])
def history(request):
    if request.param == "queensland":
        return history_of(queensland_stock(known={"xi": 1.0}))
    return history_of(small_stock(FISHED_SPAWNERS, {"xi": 0.5, "gamma": -3.6}))


def test_projecting_at_f_msy_reaches_b_msy(history):
    points = reference_points(history, POINTS)
    future = project(
        history, POINTS, points.f_msy.to_numpy(), Option("target_f"), np.zeros((1, 200))
    )
    assert future.exploitable_ratio[0, -1] == pytest.approx(
        points.biomass_ratio_at_msy[0], rel=1e-6
    )
    assert future.harvest_t[0, -1] == pytest.approx(points.msy_t[0], rel=1e-6)


def test_msy_is_the_top_of_a_fine_grid(history):
    points = reference_points(history, POINTS).iloc[0]
    grid = np.linspace(0.01, 0.6, 300)
    equilibria = Equilibria(history.stocks.take(np.zeros(300, int)), fishing_pattern(history, 5))
    yields = equilibria.at(grid).harvest_t
    assert yields.max() <= points.msy_t * (1 + 1e-7)
    assert points.f_msy == pytest.approx(grid[yields.argmax()], abs=0.002)


def test_the_rule_starts_at_the_recommended_harvest_and_ends_at_the_target(history):
    points = reference_points(history, POINTS)
    rule = Option("control_rule")
    future = project(history, POINTS, points.f_target.to_numpy(), rule, np.zeros((1, 200)))
    assert future.harvest_t[0, 0] == pytest.approx(points.recommended_harvest_t[0])
    assert future.harvest_t[0, -1] == pytest.approx(points.harvest_at_target_t[0], rel=1e-5)
    assert future.exploitable_ratio[0, -1] == pytest.approx(0.6, rel=1e-5)


def test_the_control_rule_by_hand():
    shares = share_of_target_f(np.array([0.1, 0.2, 0.3, 0.6, 0.9]), POINTS)
    assert shares == pytest.approx([0, 0, 0.25, 1, 1])


def test_yield_with_no_maximum_is_reported():
    history = history_of(
        small_stock({"retention": {"male": {"legal_sizes": [{"size_mm": 160}]}}}, {"gamma": -1.0})
    )
    problems = status_summary(reference_points(history, POINTS), POINTS)["problems"]
    assert problems[0].kind == "no_maximum_yield" and "at the best fit" in problems[0].text


def test_a_constant_harvest_is_taken_until_the_stock_cannot_supply_it(history):
    def run(tonnes):
        return project(
            history, POINTS, np.zeros(1), Option("constant_harvest", tonnes), np.zeros((1, 5))
        )

    assert run(20).harvest_t == pytest.approx(20) and not run(20).short.any()
    assert run(5000).short.all()


def test_mean_centring_keeps_mean_recruitment_on_the_curve(history):
    normals = np.random.default_rng(0).standard_normal((2, 1, 200_000))
    assert np.exp(future_deviations(history, normals, "mean")).mean() == pytest.approx(1, abs=0.003)
    assert np.median(future_deviations(history, normals, "median")) == pytest.approx(0, abs=0.003)


def test_options_meet_the_same_random_numbers():
    stock = small_stock({"projections": {"constant_harvests_t": [0, 1e-9]}})
    tables = decision_tables(
        [Member(history_of(stock, 30), POINTS, np.full(30, 0.02))], stock[0].config
    )
    paths = tables.projections.query("recruitment == 'mean' and quantity == 'exploitable_ratio'")
    none, almost_none = (paths[paths.option == o] for o in paths.option.unique()[:2])
    np.testing.assert_allclose(none[["lower", "upper"]], almost_none[["lower", "upper"]], rtol=1e-8)
    assert (none.upper > none.lower).iloc[-1]


def test_years_to_rebuild_by_hand():
    ratios = np.array([[0.3, 0.6, 0.5, 0.7], [0.3, 0.4, 0.7, 0.7], [0.3, 0.4, 0.5, 0.5]])
    assert years_to_rebuild(ratios, 0.6) == 3
    assert years_to_rebuild(ratios, 0.3) == 0
    assert np.isnan(years_to_rebuild(ratios, 0.8))


def test_years_to_target_count_from_when_the_odds_hold():
    assert years_to_rebuild(np.array([[0.4, 0.7, 0.5, 0.7, 0.7]]), 0.6) == 3
    assert np.isnan(years_to_rebuild(np.array([[0.4, 0.7, 0.5, 0.5]]), 0.6))
