import re

import numpy as np
import pandas as pd
import pytest

from crabstock.advice.closed_loop.from_depletion import quota_shares, scores_from
from crabstock.advice.closed_loop.operating_model import Year
from crabstock.advice.stated_depletion import StatedStock, stated_tables
from crabstock.config.load import load_config
from crabstock.config.management import QuotaRule
from crabstock.config.variants import variants
from crabstock.errors import InputError
from crabstock.estimation.problem import ModelTables
from crabstock.paths import WORKFLOW

pytestmark = pytest.mark.slow

CONFIG = WORKFLOW / "config/spanner_crab.yaml"
HARVEST = pd.read_csv(WORKFLOW / "data/spanner_crab/assumed_harvest.csv")


def spanner(changes=None, harvest=HARVEST):
    config = load_config([CONFIG], changes)
    return config, StatedStock(config, ModelTables(harvest, pd.DataFrame(), pd.DataFrame()))


def test_the_solved_stock_ends_at_the_ratio_and_supplies_every_catch():
    stocks, years = stated_tables(spanner()[1], [0.2, 0.6])
    landed_t = HARVEST.groupby("year").harvest_kg.sum() / 1000
    for ratio, rows in years.groupby("stated_ratio"):
        assert rows.exploitable_ratio.iloc[-1] == pytest.approx(ratio, abs=1e-6)
        np.testing.assert_allclose(rows.harvest_t, landed_t, rtol=1e-9)
    doubled = spanner(harvest=HARVEST.assign(harvest_kg=2 * HARVEST.harvest_kg))[1]
    assert doubled.unfished_recruits(0.2) == pytest.approx(2 * stocks.unfished_recruits[0])


@pytest.mark.parametrize("rho", [None, 0.6])
def test_with_no_catch_the_stock_stays_unfished_whatever_its_recruitment_varies_by(rho):
    changes = {"parameters": {"recruitment_sd": {"fixed": 0.8}}}
    if rho:
        changes["parameters"]["recruitment_autocorrelation"] = {"fixed": rho}
        changes["population"] = {"deviations": "autocorrelated"}
    _, stock = spanner(changes, HARVEST.assign(harvest_kg=0))
    np.testing.assert_allclose(stock.history(1e7).exploitable_ratio, 1, rtol=1e-6)
    with pytest.raises(InputError, match="Nothing was caught"):
        stock.unfished_recruits(0.5)


def test_a_ratio_that_the_catch_cannot_give_is_refused_with_the_least_that_it_can():
    _, stock = spanner(harvest=HARVEST[HARVEST.year < 1997])
    with pytest.raises(InputError, match=r"has 0\.05, which this catch history cannot") as refusal:
        stated_tables(stock, [0.05, 0.9])
    least = float(re.search(r"ends at (0\.\d+)", str(refusal.value))[1])
    assert stock.unfished_recruits(least + 0.001) > 0
    with pytest.raises(InputError):
        stock.unfished_recruits(least - 0.001)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"parameters": {"l50": None, "steepness": None}}, "These are not: steepness, l50\\."),
        ({"parameters": {"recruitment_sd": None}}, "These are not: recruitment_sd\\."),
        ({"parameters": {"natural_mortality": {"start": 0.03}}}, "not: natural_mortality\\."),
        ({"population": {"recruitment_month": None}}, "These are not: mu, kappa\\."),
        ({"parameters": {"unfished_recruits": {"fixed": 1e6}}}, "unfished_recruits cannot be set"),
        ({"parameters": {"deviation_1990": {"fixed": 1}}}, "deviation_1990 cannot be set"),
        ({"population": {"deviations": None}}, "set population.deviations"),
        ({"population": {"start": "estimated"}}, "set population.start"),
        ({"procedures": None}, "add `procedures`"),
        ({"data": {"harvest": None}}, "name it in data.harvest"),
        ({"data": {"indices": "i.csv"}, "mcmc": {"chains": 3}}, "cannot use mcmc, data.indices"),
        (
            {"indices": {"i": {"gear": "dilly", "crabs": "kept", "measure": "weight"}}},
            "use indices",
        ),
        ({"projections": {"constant_harvests_t": [9]}}, "use projections.constant_harvests_t"),
        ({"stated_depletion": {"exploitable_ratios": [20]}}, "less than 1"),
        ({"stated_depletion": {"exploitable_ratios": [0.2, 0.2]}}, "once"),
        ({"stated_depletion": None}, "indices is missing"),
        ({"stated_depletion": None, "indices": {}}, "indices is empty"),
        ({"procedures": {"implementation_sd": 0.3}}, "not both"),
    ],
)
def test_a_config_that_leaves_something_open_or_unused_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        load_config([CONFIG], changes)


def test_there_are_no_peels_to_fit():
    assert variants(load_config([CONFIG])) == {}


def test_quotas_are_counted_when_they_are_set():
    years = [Year(np.array([t]), None, None, None) for t in np.repeat([100, 80, 0, 0, 120], 2)]
    shares = quota_shares(years, QuotaRule(base_t=100, maximum_t=200, current_t=100))
    assert list(shares.values()) == pytest.approx([3 / 5, 2 / 5, 1 / 3])


def test_the_control_rule_brings_a_stated_stock_to_its_target():
    candidates = dict.fromkeys(load_config([CONFIG]).procedures.candidates)
    procedures = {"candidates": candidates | {"rule": {"control_rule": True}}, "years": 150}
    procedures |= {"replicates": 1, "cases": {"still": {}}, "implementation_beta": None}
    procedures |= {"implementation_sd": 0, "assessment_sd": 0}
    changes = {"procedures": procedures, "parameters": {"recruitment_sd": {"fixed": 1e-6}}}
    config, stock = spanner(changes)
    scores = scores_from(stock, stock.unfished_recruits(0.3), config, "still")
    assert scores.mean_final_ratio[0] == pytest.approx(0.6, abs=1e-3)


def test_the_spanner_crab_cases_show_the_published_orderings():
    config, stock = spanner({"procedures": {"replicates": 40}})
    stocks, _ = stated_tables(stock, config.stated_depletion.exploitable_ratios)
    scores = pd.concat(
        scores_from(stock, row.unfished_recruits, config, case).assign(start=row.stated_ratio)
        for row in stocks.itertuples()
        for case in config.procedures.cases
    ).reset_index()
    scores[["baselines", "targets", "near"]] = scores.procedure.str.split("_", expand=True)
    assert len(scores) == 48
    cases = scores.set_index(["start", "baselines", "targets", "case", "near"]).sort_index()
    final, harvest = cases.mean_final_ratio, cases.mean_harvest_t
    changed = cases.share_of_quotas_changed

    def gain(values, factor, first, second):
        return values.xs(second, level=factor) - values.xs(first, level=factor)

    assert final[0.2, "average"].mean() < 0.2
    assert all((final[start, "adjusted"] > start).all() for start in (0.2, 0.4, 0.6))
    assert (gain(final, "baselines", "average", "adjusted") > 0).all()
    assert (gain(final, "case", "sound", "biased") < 0).all()
    updating = gain(final, "targets", "fixed", "updated")
    assert (updating[0.2, "average"] < 0).all()
    assert (updating.xs("adjusted", level="baselines") > 0).all()
    assert updating.groupby(["start", "baselines"]).mean().idxmax() == (0.2, "adjusted")
    assert abs(gain(final, "near", "10", "20").mean()) < 0.02
    for start in (0.4, 0.6):
        assert harvest[start, "average"].mean() == pytest.approx(1532, rel=0.05)
    assert (harvest[0.2] < 1532).all() and (harvest.xs("adjusted", level="baselines") < 1532).all()
    assert harvest.groupby(["baselines", "targets"]).mean().idxmin() == ("adjusted", "updated")
    assert (gain(changed, "near", "10", "20") < 0).all()
    assert changed.groupby(["start", "baselines"]).mean().idxmax() == (0.2, "average")
