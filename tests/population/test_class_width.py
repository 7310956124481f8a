"""Growth and yield at any width of the size classes."""

import numpy as np
import pytest
from growers import SHARED, grower_config, grower_data, model_tables

from crabstock.advice.equilibrium import Equilibria
from crabstock.advice.reference_points import equilibrium_points
from crabstock.config.load import PUBLISHED_CONFIG, load_config
from crabstock.config.model_doubts import model_doubts
from crabstock.config.scales import SCALES
from crabstock.estimation.fit import best_fit
from crabstock.estimation.growth_doubts import class_width_doubts
from crabstock.estimation.problem import ModelTables, Problem
from crabstock.population.biology import BiologyTables
from crabstock.population.grid import Grid
from crabstock.population.growth import Matrix
from crabstock.population.history import replay
from crabstock.population.kernel.arrays import JUMPS
from crabstock.population.model import PopulationModel
from crabstock.population.routes import Grower
from crabstock.population.schedules import cohort
from crabstock.population.tape import Tape
from stocks import HARVEST, PUBLISHED, biology_of, queensland_stock, recruit_sizes, small_harvest

WIDTHS_MM = 1, 2, 5, 10
TO_260_MM = {"sizes": {"first_midpoint_mm": 2.5, "classes": 52}}
AS_GIVEN = {"population": {"classes": "as_given"}}


def at_the_truth(name, width_mm, changes=None):
    config = grower_config(name, width_mm, changes)
    model = PopulationModel(config, BiologyTables(), small_harvest(config).assign(harvest_kg=0))
    return model, model.values(SHARED | {"xi": SCALES["xi"].value(SHARED["steepness"])})


def msy_t(model, values):
    equilibria = Equilibria(replay(model, values).stocks, np.ones((12, 1)))
    return equilibrium_points(equilibria, 0.6)["msy_t"][0]


@pytest.mark.parametrize(
    ("mean", "scale", "width", "chances"),
    [
        (5, 2.8, 2.5, [0.15125148, 0.27009192, 0.25562271, 0.17041514, 0.08977226]),
        (0.5, 3, 1, [0.75983569, 0.12663928, 0.05276637, 0.02638318, 0.01429089]),
        (4, 2.5, 2.5, [0.20189652, 0.32303443, 0.25842754, 0.13782802, 0.05513121]),
    ],
)
def test_a_jump_has_the_mean_and_variance_of_the_increment(mean, scale, width, chances):
    rows = map(Tape([]).constant, (np.full(90, mean / scale), 1 - width / scale))
    first = Matrix(JUMPS, tuple(rows)).dense(lambda row: row.known)[0]
    assert first[:5] == pytest.approx(chances, abs=1e-8)
    jump_mm = width * np.arange(90)
    assert [first @ jump_mm, first @ (jump_mm - mean) ** 2] == pytest.approx([mean, mean * scale])


@pytest.mark.parametrize(
    ("config", "ages", "means", "sds"),
    [
        (
            load_config(
                [PUBLISHED_CONFIG],
                {"edition": 2} | TO_260_MM,
            ),
            [6, 12, 24],
            [90.389, 148.746, 193.434],
            [13.164, 12.570, 9.163],
        ),
        (
            grower_config("slow"),
            [24, 60, 120],
            [106.660, 144.108, 178.875],
            [10.376, 10.209, 8.052],
        ),
    ],
    ids=["blue swimmer", "slow"],
)
def test_a_cohort_matches_an_independent_implementation(config, ages, means, sds):
    biology, grower, size_mm = (
        biology_of(config),
        Grower(lambda r: r.known),
        Grid(config).midpoints_mm,
    )
    numbers = [recruit_sizes(biology)]
    for month in range(ages[-1]):
        numbers.append(grower.grown(numbers[-1], biology.transitions[month % 12]))
    males = np.array(numbers)[ages, -1]
    assert males @ size_mm == pytest.approx(means, abs=1e-3)
    assert np.sqrt(males @ size_mm**2 - (males @ size_mm) ** 2) == pytest.approx(sds, abs=1e-3)


def test_the_published_stock_matches_an_independent_implementation():
    model = PopulationModel(
        load_config([PUBLISHED_CONFIG], {"population": {"classes": "split"}} | TO_260_MM),
        BiologyTables(),
        HARVEST,
    )
    history = replay(model, model.values(PUBLISHED))
    assert history.stocks.unfished_exploitable_kg.mean() / 1000 == pytest.approx(1789.2, rel=1e-3)
    assert history.exploitable_ratio[0, -1] == pytest.approx(0.3998, rel=1e-3)


@pytest.mark.parametrize("name", ["fast", "slow"])
def test_growth_and_yield_agree_at_any_width(name):
    stocks = [at_the_truth(name, width) for width in WIDTHS_MM]
    sizes = [cohort(m, m.run(values))["male"] @ m.grid.midpoints_mm for m, values in stocks]
    assert np.ptp(sizes, axis=0).max() < 0.1
    yields = [msy_t(*stock) for stock in stocks]
    assert max(yields) / min(yields) < 1.003


@pytest.mark.slow
def test_fits_to_individuals_agree_at_any_width():
    """`make validate` has the slow grower too."""
    tables, truth = grower_data("fast", np.random.default_rng(0), followed=500)
    ratios = []
    for config in (grower_config("fast", width) for width in WIDTHS_MM):
        fit = best_fit(Problem(config, model_tables(config, tables)))
        ratios.append(replay(fit.problem.model, fit.values).exploitable_ratio[0, -1])
    assert np.ptp(ratios) < 0.02 and ratios[0] == pytest.approx(
        truth["exploitable_ratio"], abs=0.06
    )
    assert msy_t(*at_the_truth("fast", 10)) == pytest.approx(truth["msy_t"], rel=0.01)


def test_wide_classes_fail_a_check_under_the_published_rule():
    def doubts(model, values):
        tables = ModelTables(small_harvest(model.config), None, None)
        return [finding.kind for finding in class_width_doubts(replay(model, values), tables)]

    assert doubts(*at_the_truth("slow", 5, AS_GIVEN)) == ["class_width"]
    assert doubts(*at_the_truth("fast", 2, AS_GIVEN)) == doubts(*at_the_truth("slow", 10)) == []
    problem, values = queensland_stock()
    assert not list(class_width_doubts(replay(problem.model, values), problem.tables))


def test_past_the_most_classes_the_mean_holds_and_a_warning_says_so():
    even = {"biology": {"sexes": {"male": {"growth": {"increment_scale_mm": 0.1}}}}}
    model, values = at_the_truth("slow", 10, even)
    sizes = cohort(model, model.run(values), 24)["male"] @ model.grid.midpoints_mm
    assert model.grid.classes == 399
    assert sizes[24] == pytest.approx(210 - (210 - sizes[0]) * np.exp(-0.3), abs=1e-6)
    assert [finding.name for finding in model_doubts(model.config)] == ["setting.classes"]
