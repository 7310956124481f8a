"""The forms that GMACS's models use, against SciPy's distributions and hand-worked values."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit

from crabstock.config.load import load_config
from crabstock.population.curves import selectivity
from crabstock.population.grid import Grid
from stocks import Known, assert_exact_gradient, biology_of, growth_of, moves_of, recruit_sizes
from varied_stocks import SEXES, SIZES_MM, VARIED, together, varied_stock

EDGES_MM = np.arange(60.0, 151, 10)
VALUES = {"peak": 95, "up": 20, "down": 10, "end": 115, "l50": 105, "slope": 0.1, "first": 0.4}
VALUES |= {"after": 90, "spread": 0.5, "chance": 0.6, "mean": 72, "scale": 1.5, "ripe": 0.4}
VALUES |= {"gamma": -3.0}
CURVES = [
    ({"peak": "peak", "rising_sd": "up"}, np.exp(-np.array([9, 4, 1, 0, 0, 0, 0, 0, 0]) / 8)),
    (
        {"peak": "peak", "rising_sd": "up", "falling_sd": "down", "plateau_end": "end"},
        np.exp(-np.array([9, 4, 1, 0, 0, 0, 4, 16, 36]) / 8),
    ),
    ({"slope": "slope"}, 999 / (999 + np.exp(np.arange(8, -1, -1)))),
    (
        {"l50": "l50", "slope": "slope", "falls": True, "first_classes": [0.2, "first"]},
        [0.2, 0.4, *expit(np.arange(2, -5, -1))],
    ),
]
MOULT = {"postmoult_mm": {75: "after", 135: 145}, "postmoult_scale_mm": "spread"}
MOULT |= {"moult_probability": [1, 0.9, "chance"], "largest_mm": 135}
NUMBERS = MOULT | {"postmoult_mm": {75: 90, 135: 145}, "postmoult_scale_mm": 0.5}
NUMBERS |= {"moult_probability": [1, 0.9, 0.6]}
BY_SHELL = {"samples": {"towed": {"by_shell": True, "likelihood": "multinomial"}}}


def caught(curve):
    return {"surveys": {"other": {"selectivity": {"male": curve}}}} | {
        "samples": {"other": {"gear": "other", "crabs": "caught"}}
    }


def moulting(moult, **more):
    return {
        "biology": {"growth_months": [6], "sexes": {s: {"growth": moult} | more for s in SEXES}}
    }


def config_with(*changes):
    return load_config([], together(VARIED, *changes))


def stock(*changes, **tables):
    return varied_stock(*changes, known=VALUES, **tables)


def terms_of(case):
    objective = case.problem.objective()
    objective.value(case.position)
    assert_exact_gradient(case.problem.objective(), case.position)
    return dict(zip(case.problem.observations.term_names, objective.work.terms, strict=True))


def with_shells(table):
    return table.assign(old_shell=table["count"] // 3)


@pytest.mark.parametrize(("curve", "expected"), CURVES)
def test_selectivity(curve, expected):
    config = config_with(caught(curve))
    found = selectivity(Known(VALUES), config, Grid(config), "other", "male").known
    assert found == pytest.approx(expected)
    terms_of(stock(caught(curve)))


def test_gamma_sizes_after_a_moult():
    growth = growth_of(biology_of(config_with(moulting(NUMBERS))))[0, 11]
    mean_mm = 90 * (95 / 75) ** (np.log(145 / 90) / np.log(135 / 75))
    shares = np.diff(stats.gamma(mean_mm / 0.5, scale=0.5).cdf(EDGES_MM[3:9]))
    expected = 0.6 * shares / shares.sum() + [0.4, 0, 0, 0, 0]
    assert growth[3] == pytest.approx([0, 0, 0, *expected, 0], abs=1e-9)
    assert growth.sum(axis=1) == pytest.approx(1)


def test_gamma_recruits_of_each_sex():
    own = {"mean_mm": 75, "scale_mm": 2, "largest_mm": 85}
    sizes = recruit_sizes(
        biology_of(config_with({"biology": {"sexes": {"male": {"recruit_sizes": own}}}}))
    )
    shares = np.diff(stats.gamma(37.5, scale=2).cdf(EDGES_MM[:4]))
    assert sizes[1] == pytest.approx([*shares / shares.sum(), *[0] * 6])
    assert sizes[0, 0] == pytest.approx(stats.lognorm(0.12, scale=72).cdf(70))


def test_shells_part_the_crabs_and_change_no_total():
    whole, parted = (config_with(moulting(NUMBERS), more) for more in ({}, BY_SHELL))
    groups = [(group.sex, group.shell) for group in parted.groups]
    new, old = groups.index(("male", "new")), groups.index(("male", "old"))
    moves = moves_of(biology_of(parted))[11]
    for source in (new, old):
        assert np.diag(moves[source, old]) == pytest.approx([0, 0.1, *[0.4] * 7])
        assert moves[source].sum(axis=0) == pytest.approx(growth_of(biology_of(whole))[1, 11])
    assert not recruit_sizes(biology_of(parted))[old].any()


def test_a_composition_by_shell_is_one_multinomial():
    case = stock(moulting(MOULT), BY_SHELL, size_compositions=with_shells)
    sizes, table = case.problem.observations.sizes, case.problem.tables.size_compositions
    cells = sizes.cells.assign(
        p=sizes.by_cell(sizes.predicted(case.problem.model.run(case.values)))
    )
    cells = cells.join(sizes.compositions[["year", "month"]], on="composition").merge(table)
    count = cells["old_shell"].where(cells["shell"] == "old", cells["count"] - cells["old_shell"])
    share = count / count.groupby(cells["composition"]).transform("sum")
    divergence = (count * np.log(share[count > 0] / cells["p"])).sum()
    assert cells.groupby("composition")["p"].sum().to_numpy() == pytest.approx(1, abs=1e-3)
    assert terms_of(case)["sizes: towed"] == pytest.approx(divergence, rel=1e-3)


def test_the_dirichlet_density():
    case = stock(
        {"samples": {"towed": {"likelihood": "dirichlet"}}},
        size_compositions=lambda table: table.assign(count=table["count"] + 1, sample_size=30.0),
    )
    sizes, theta = case.problem.observations.sizes, case.named["towed_theta"]
    predicted = sizes.predicted(case.problem.model.run(case.values))[:, : len(SIZES_MM)]
    counts = case.problem.tables.size_compositions.set_index(["year", "month", "sex"])["count"]
    keys = sizes.compositions[["year", "month", "sex"]].itertuples(index=False, name=None)
    densities = [
        stats.dirichlet(30 * theta * p).logpdf(counts[key] / counts[key].sum())
        for key, p in zip(keys, predicted, strict=True)
    ]
    assert terms_of(case)["sizes: towed"] == pytest.approx(-sum(densities), rel=1e-6)


def test_increments_with_their_own_spread():
    moults = pd.DataFrame(
        {"sex": "male", "premoult_size_mm": 75.0, "postmoult_size_mm": [87, 92], "count": [2, 1]}
    ).assign(log_sd=[0.2, np.nan])
    case = stock(moulting(MOULT), {"data": {"moults": "m.csv"}}, moults=moults)
    after, spread = case.named["after"], case.named["spread"]
    own = stats.lognorm(0.2, scale=after - 75).logpdf(12)
    usual = stats.gamma(after / spread, scale=spread).logpdf(92)
    assert terms_of(case)["moults: male"] == pytest.approx(-2 * own - usual)


def test_the_bias_ramp():
    population = {"deviations": "independent", "recruitment": "independent"}
    recruits = []
    for ramp in ([0] * 4, [2001, 2003, 2004, 2008]):
        changes = {"population": population | {"bias_ramp": ramp}}
        case = stock(changes, {"parameters": {"recruitment_sd": {"fixed": 0.6}}})
        recruits.append(case.history().annual()["recruits"][0])
    shares = np.log(recruits[0] / recruits[1]) / 0.18
    assert shares[1:] == pytest.approx([0.5, 1, 1, 0.75, 0.5])


@pytest.mark.parametrize(
    "changes",
    [
        [{"biology": {"recruit_sizes": {"median_mm": "mean"}}}],
        [
            {
                "biology": {
                    "sexes": {"male": {"recruit_sizes": {"mean_mm": "mean", "scale_mm": "scale"}}}
                }
            }
        ],
        [moulting(MOULT, maturity=[0, 0.1, "ripe", 1]), {"biology": {"terminal_moult": True}}],
        [{"population": {"start": "estimated", "start_sd": 0.7, "deviation_step_sd": 0.4}}],
    ],
)
def test_gradients(changes):
    terms_of(stock(*changes))


def test_an_empty_start_holds_only_its_recruits():
    case = stock({"population": {"start": "empty", "recruitment": "independent"}})
    terms_of(case)
    model = case.problem.model
    first = model.numbers(model.run(case.values))[0]
    assert first[:, 5:].sum() < 1e-4 * case.history().annual()["recruits"][0, 0]
