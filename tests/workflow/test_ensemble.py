"""An ensemble, the self-test and chains that run on, from the command to the report."""

import json
import re

import pandas as pd
import pytest
from pypdf import PdfReader

from crabstock.advice.pooling import draws_by_weight
from crabstock.config.variants import variants
from crabstock.errors import InputError
from runs import Checkout
from stocks import small_config, write_small_stock

pytestmark = pytest.mark.xdist_group("ensemble")

SETTINGS = {
    "population": {"deviations": "independent"},
    "samples": {"observed": {"likelihood": "multinomial", "weight": "francis"}},
    "likelihood": {"size_composition_weight": None, "scale": "profile"},
    "scenarios": {"dying": {"label": "<b>M</b>", "biology": {"natural_mortality_per_month": 0.09}}},
    "ensemble": {"members": {"base": 3, "dying": 1}},
    "reference_points": {"draws": 100},
    "mcmc": {"min_ess_bulk": 250, "max_rhat": 1.1},
    "self_test": {"data_sets": 2, "tune": 50, "draws": 50},
    "diagnostics": {"retrospective_peels": 0, "jitter_starts": 0, "profile_points": 0},
}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    checkout = Checkout.copy_to(tmp_path_factory.mktemp("ensemble"))
    write_small_stock(checkout.root, SETTINGS)
    checkout.run("self_test", "--configfile", "config.yaml")
    checkout.output = checkout.run("--configfile", "config.yaml")
    return checkout


def read(checkout, name):
    file = checkout.root / "results" / name
    return json.loads(file.read_text()) if file.suffix == ".json" else pd.read_csv(file)


def test_the_advice_is_of_each_members_own_draws_by_weight(checkout):
    summary, draws = (
        read(checkout, "summary.json"),
        read(checkout, "ensemble/reference_point_draws.csv")[1:],
    )
    assert draws.member.value_counts().to_dict() == {"base": 75, "dying": 25}
    own = read(checkout, "models/dying/reference_points.csv").set_index("quantity").loc["msy_t"]
    assert own.lower < draws.query("member == 'dying'").msy_t.median() < own.upper
    assert own.lower > summary["msy_t"]["median"]
    pooled = summary["ensemble"]
    assert pooled["msy_t"]["median"] == pytest.approx(draws.msy_t.median())
    assert pooled["msy_t"]["estimate"] == pytest.approx(
        0.75 * summary["msy_t"]["estimate"] + 0.25 * own.estimate
    )
    apart = {"format_version", "simulated_data", "stock", "diagnostics", "problems"}
    assert set(summary) - set(pooled) == apart | {
        "accepted_warnings",
        "findings",
        "ensemble",
        "past_limits",
        "trust",
    }
    rule = read(checkout, "ensemble/projections.csv").query(
        "option == 'Control rule' and recruitment == 'deterministic' and quantity == 'harvest_t'"
    )
    assert rule.estimate.iloc[0] == pytest.approx(pooled["recommended_harvest_t"]["estimate"])


def test_the_report_and_the_screen_lead_with_it_and_show_the_self_test(checkout):
    pages = PdfReader(checkout.root / "results/report.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    summary = read(checkout, "summary.json")
    pooled, base = (
        f"{s['exploitable_ratio']['median']:.0%}" for s in (summary["ensemble"], summary)
    )
    assert re.search(f"was {pooled} of its unfished level.*?base model alone gives {base}", text)
    assert f"was {pooled} of unfished" in checkout.output
    assert "<b>M</b>" in text and "2 data sets simulated from it" in text


def test_the_base_keeps_its_own_projections(checkout):
    for name in ("projections", "risk", "rebuilding"):
        own, pooled = (read(checkout, f"{folder}/{name}.csv") for folder in ("advice", "ensemble"))
        assert list(own) == list(pooled) and len(own) == len(pooled)
    summary, own = read(checkout, "summary.json"), read(checkout, "advice/projections.csv")
    rule = own.query("option == 'Control rule' and recruitment == 'deterministic'")
    first = rule.query("quantity == 'harvest_t'").estimate.iloc[0]
    assert first == pytest.approx(summary["recommended_harvest_t"]["estimate"])


def test_the_report_shows_the_self_test_only_while_it_is_current(checkout):
    run = "results/report/self_test", "--dry-run", "--configfile", "config.yaml"
    assert "Nothing to be done" in checkout.run(*run)
    assert "no section self_test" in checkout.run(*run, "--config", "seed=2", check=False)


def test_chains_run_on_until_they_meet_their_thresholds(checkout):
    mcmc = read(checkout, "models/base/mcmc.json")
    assert mcmc["draws"] > 100 and mcmc["min_ess_bulk"] >= 250
    assert len(read(checkout, "models/base/posterior.csv")) == 2 * mcmc["draws"]


def test_a_failed_member_stops_it(checkout):
    changes = "scenarios={dying: {parameters: {gamma: {fixed: -9}}}}"
    arguments = "results/ensemble/status.json", "--configfile", "config.yaml", "--config", changes
    assert "its member dying failed" in checkout.run(*arguments, check=False)
    assert not (checkout.root / "results/ensemble/reference_points.csv").exists()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ensemble": {"members": {"base": 1, "dyng": 1}}}, "Did you mean"),
        ({"ensemble": {"members": {"base": 1, "dying": 1e-4}}}, "less than one draw"),
        ({"scenarios": {"dying": {"reference_points": {"target_ratio": 0.5}}}}, "cannot be pooled"),
        (
            {"scenarios": {"dying": {"retention": {"male": {"legal_sizes": [{"size_mm": 130}]}}}}},
            "legal sizes",
        ),
    ],
)
def test_what_cannot_be_pooled_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        variants(small_config(SETTINGS | changes))


def test_draws_are_shared_by_largest_remainder():
    assert draws_by_weight([1, 1, 1], 100) == [34, 33, 33]
    assert draws_by_weight([0.55, 0.37, 0.08], 20) == [11, 7, 2]
