"""Advice that rests on proxies, and how it reads beside advice that does not."""

import re
from pathlib import Path

import pandas as pd
import pytest

from crabstock.bridge.earlier import NEEDED
from crabstock.config.advice import ReferencePoints
from crabstock.record.provenance import plain_settings
from crabstock.report.proxy_figures import rule_line
from report.made_up_results import MSY_POINTS, PROXY_POINTS, YEARS, Report, crossed, points_table

pytestmark = pytest.mark.usefixtures("unsaved_figures")

NO_PROXY = {"reference_points": {"proxy": None}}
TIER_4 = {
    "reference_points": {
        "proxy": "natural_mortality",
        "mortality_multiple": 0.75,
        "years": [2011, 2020],
    }
}


def test_a_proxy_stock_is_led_by_its_biomass_and_overfishing_limit(tmp_path):
    text = Report(tmp_path).draw("summary", "methods", "stock", "projections").text
    for sentence in (
        "The stock is not overfished. The chance that it is below its minimum stock size threshold",
        "It rests on a projected mature male biomass of 70% of the proxy, after 80% in 2019–20.",
        "Mature male biomass in 2019–20 was 1,600 t, and the proxy is 2,000 t",
        "The overfishing limit for 2020–21 is 500 t (95% interval 250 t to 1,000 t)",
        "The acceptable catch is 400 t, and within it the directed fleets can land 350 t",
        "The single best fit gives 77% and a limit of 550 t",
        "below the closure level, 25% of the proxy, is 3%",
        "leaves 35% of the unfished mature male biomass per recruit, is 0.480",
        "mean recruitment of 2011–12 to 2019–20",
        r"\dfrac{b - 0.1}{1 - 0.1}\right) \quad \mathrm{if}\ b > 0.25",
        "bycatch by trawl stays at its mean fishing mortality of the last 5 years",
        # 0.264 a year without the trawlers' 0.1, against 12 × 0.044.
        "that of the directed fleets was 50% of the F proxy",
        "The recommended policy cuts that to the acceptable catch",
        "F proxy | 440 | 440 | 90% | 45% | 180% | 3% | 20% |",
        "2010–11 | 1,600 | 800 | 3,200 | 1,760 | 80% | 900 | 2011–12 |",
    ):
        assert sentence in text
    for word in ("MSY", "sustainable", "target", "Target", "on the curve"):
        assert word not in text


def test_an_overfished_stock_s_brief_says_so_first(tmp_path):
    report = Report(tmp_path)
    report.results["determinations"]["base"] |= {"overfished": True, "probability_overfished": 0.7}
    brief = next(report.draw("summary", "projections").filler.briefs())
    opening = re.sub(r"<[^>]*>", "", brief.partition("The state of the stock")[2]).strip()
    assert opening.startswith("The stock is below its threshold, so it is overfished.")
    assert "needs a plan to rebuild" in brief


def test_the_summary_s_figure_is_printed_once(tmp_path):
    html = Report(tmp_path).draw("summary", "stock").html
    assert "stock.spawning" not in html and html.count('href="#summary.biomass"') > 1


def test_the_natural_mortality_proxy_has_its_own_words(tmp_path):
    text = Report(tmp_path, TIER_4).draw("methods", "stock").text
    assert "mean recruitment of 2011–12 to 2019–20" in text
    assert "The F proxy is 0.75 times today’s natural mortality a year of spawners" in text
    assert "the mean mature male biomass of 2010–11 to 2019–20, is 2,000 t" in text
    assert "per recruit" not in text


@pytest.mark.parametrize(
    ("biology", "name"),
    [
        ({"spawners": ["female"]}, "Mature female biomass"),
        ({"spawners": ["female", "male"]}, "Spawning biomass"),
        ({"spawning_fractions": [0.5] * 2 + [0] * 10}, "Spawning biomass"),
        ({"spawning_fractions": [0.5] + [0] * 11}, "Spawning biomass"),
    ],
)
def test_only_males_in_one_month_are_mature_male_biomass(tmp_path, biology, name):
    text = Report(tmp_path, {"biology": biology}).draw("summary").text
    assert f"{name} in 2019–20 was 1,600 t" in text


@pytest.mark.parametrize(
    ("f", "words"), [(0, "the control rule closes the directed fleets"), (0.1, "bycatch takes all")]
)
def test_the_summary_says_why_nothing_can_be_landed(tmp_path, f, words):
    points = points_table(PROXY_POINTS | {"recommended_harvest_t": 0, "f_limit_per_year": f})
    assert words in Report(tmp_path, reference_points=points).draw("summary").text


def test_the_rule_is_drawn_with_its_step_at_beta():
    levels = ReferencePoints(proxy="natural_mortality", years=(2001, 2002), alpha=0.2, beta=0.4)
    biomass, f = rule_line(levels, end=2)
    assert biomass == [0, 0.4, 0.4, 1, 2]
    assert f == pytest.approx([0, 0, 0.25, 1, 1])


def test_a_closed_fishery_takes_its_pattern_from_when_it_was_open(tmp_path):
    report = Report(tmp_path)
    catches = report.results["catches"]
    is_closed = (catches.fleet == "pot") & (catches.fishing_year > 2013)
    catches.loc[is_closed, "fishing_mortality_per_year"] = 0
    text = report.draw("methods", "stock").text
    assert "the 3 years to 2012–13, when a directed fleet last fished" in text
    assert "No directed fleet fished in that year" in text


def test_a_table_of_f_that_would_be_all_dashes_is_left_out(tmp_path):
    sizes = Report(tmp_path).config.sizes.midpoints_mm
    numbers = crossed(fishing_year=[2019, 2020], sex=["male"], size_mm=sizes).assign(numbers=1)
    report = Report(tmp_path, numbers_at_size=numbers)
    assert "2019–20 | 0.26 | 0.10 |" in report.draw("fleet_mortality").text
    report.results["catches"]["kept_t"] = float("nan")
    text = report.draw("fleet_mortality").text
    assert "not given by fleet" in text and "Fishing mortality by fleet" not in text


@pytest.mark.parametrize(
    ("known", "words"),
    [
        (300, "300 t."),
        ({"pot": 400}, "400 t, which is more than is recommended."),
        (600, "600 t, which is over the overfishing limit."),
    ],
)
def test_a_known_harvest_is_set_beside_the_advice(tmp_path, known, words):
    report = Report(tmp_path, {"projections": {"known_harvests_t": {2021: known}}}).draw("summary")
    assert f"The landings of 2020–21 are already known to be {words}" in report.text


def test_the_methods_say_which_years_the_future_is_like(tmp_path):
    changes = {"projections": {"recruitment_years": [2016, 2020], "resample": True}}
    text = Report(tmp_path, changes).draw("methods").text
    assert "of a year drawn from 2015–16 to 2019–20" in text and "Centring" not in text


def test_without_a_proxy_bycatch_is_not_set_against_the_target(tmp_path):
    text = Report(tmp_path, NO_PROXY).draw("summary", "stock", "projections").text
    assert "that of the directed fleets was 0.0220, below the 0.0242 that would hold" in text
    assert "Maximum sustainable yield (MSY) is 700 t" in text
    assert "overfishing limit" not in text


def test_scenarios_are_compared_only_on_the_base_s_terms(tmp_path):
    scenarios = {"low": {"biology": {"natural_mortality_per_year": 0.2}}, "msy": NO_PROXY}
    report = Report(tmp_path, {"scenarios": scenarios})
    path = pd.DataFrame({"fishing_year": YEARS, "spawning_biomass_t": 1, "exploitable_ratio": 1})
    low = PROXY_POINTS | {"overfishing_limit_t": 300}
    for name, points in {"base": PROXY_POINTS, "low": low, "msy": MSY_POINTS}.items():
        own = {"reference_points": points_table(points), "trajectory": path}
        own |= {key: report.results[key] for key in ("fit", "status")}
        report.results |= {f"{name}/{key}": value for key, value in own.items()}
    text = report.draw("scenarios").text
    assert "the overfishing limit from 330 t (low) to 550 t (Base)" in text
    assert "Base | 88% | 2,200 | 550 | 385 | 0.24 |" in text
    assert "msy | – | – | – | – | 0.24 |" in text
    assert "rests on other reference points" in text


def test_the_retrospective_is_of_spawning_biomass(tmp_path):
    paths = crossed(peel=[0, 1], fishing_year=[2018, 2019])
    report = Report(
        tmp_path,
        trajectories=paths.assign(spawning_biomass_t=[900, 1000, 950, 1200]),
        peels=pd.DataFrame({"peel": [1, 2], "fishing_year": [2019, 2018]}).assign(
            exploitable_ratio=[0.33, None],
            base_exploitable_ratio=0.3,
            failure=[None, "No fit."],
            spawning_biomass_t=[1200, None],
            base_spawning_biomass_t=[1000, 900],
            exploitable_biomass_t=[1, None],
            base_exploitable_biomass_t=1,
            fishing_mortality=[0.1, None],
            base_fishing_mortality=0,
        ),
        hindcasts=pd.DataFrame(columns=["index", "year", "month"]),
        statistics={
            "mohns_rho": 0.1,
            "hindcast_mase": None,
            "mohns_rho_spawning_biomass_t": 0.2,
            "mohns_rho_fishing_mortality": None,
        },
    )
    text = report.draw("retrospective").text
    assert "last mature male biomass is 20.0% above" in text
    assert "That of the exploitable ratio, in which the stock’s scale cancels, is 0.100" in text
    assert "2017–18 | failed | 900 |" in text


def test_procedures_are_scored_against_the_proxy(tmp_path):
    scores = pd.DataFrame([{"procedure": "rule", "case": "base", "mean_harvest_t": 300}]).assign(
        **dict.fromkeys(["lower_harvest_t", "upper_harvest_t", "relative_effort"], 1),
        **dict.fromkeys(["relative_catch_rate", "harvest_variation", "share_of_years_changed"], 1),
        probability_below_limit=0.07,
        final_probability_above_target=0.42,
    )
    procedures = {"candidates": {"rule": {"control_rule": True}}}
    report = Report(tmp_path, {"procedures": procedures}, procedures=scores)
    text = report.draw("procedures").text
    assert "under the closure level in 7% of years" in text
    assert "No procedure is held to the overfishing limit" in text
    assert "| 42% | 7% |" in text


def test_economics_says_when_mey_is_over_the_f_proxy(tmp_path):
    at_mey = ("profit", "boat_days", "npv", "biomass_ratio")
    names = ["mey_t", "recent_over_mey_effort", "profit_at_recent_effort", "npv_at_recent_effort"]
    values = dict.fromkeys([*names, "npv_at_target", *(f"{n}_at_mey" for n in at_mey)], 1)
    by_fleet = [*values, "mean_price_per_kg", "break_even_kg_per_day", "recent_kg_per_day"]
    by_fleet += ["recent_boat_days", "earning_harvest_at_mey_t", "boats", "top_boat_share"]
    tables = {
        "economics": points_table(values | {"f_mey": 0.06}).assign(share_profitable=1),
        "fleet_economics": pd.DataFrame([dict.fromkeys(by_fleet, 9) | {"fleet": "pot"}]),
        "profit_curve": pd.DataFrame({"boat_days": [0, 1], "profit": [0, 1]}),
    }
    costs = {"pot": {"days_per_boat": 20, "catch_rate_kg_per_day": 100, "vessel_costs": 1}}
    report = Report(
        tmp_path,
        {"economics": {"price_per_kg": 10, "fleets": costs}},
        **{name: table.assign(price_case="base") for name, table in tables.items()},
    )
    text = report.draw("economics").text
    assert "MEY is 150% of the F proxy, which is more than the control rule ever allows" in text
    assert "Net present value at the F proxy" in text


@pytest.mark.parametrize(
    ("before", "after", "sentences"),
    [
        (NO_PROXY, {}, ["mature male biomass in that year at 1,600 t", "limit | – | 500 t |"]),
        ({}, NO_PROXY, ["biomass in that year at 30% of unfished", "MSY, a year | – | 700 t |"]),
    ],
)
def test_changes_cope_with_a_proxy_in_one_run_alone(tmp_path, before, after, sentences):
    report = Report(tmp_path, after)
    files = {}
    for when, run in (("before", Report(tmp_path, before)), ("after", report)):
        points = run.results["reference_points"].set_index("quantity").to_dict("index")
        own = {name: run.results[name] for name in ("bands", "harvest", "indices")} | {
            "size_compositions": run.results["sizes"].assign(count=1),
            "summary": points | {"fishing_year": 2020, "simulated_data": False},
            "provenance": {"settings": plain_settings(run.config), "inputs": [], "versions": {}},
        }
        files |= {f"{when}_{name}": value for name, value in own.items()}
    report.results |= files
    folders = {key: Path(key, NEEDED[key.partition("_")[2]]) for key in files}
    report.plan.section("changes", reads=folders)
    vars(report.plan).pop("sections", None)
    text = report.draw("changes").text
    for sentence in ("The basis of the advice has changed", "1 setting changed", *sentences):
        assert sentence in text
    assert "Harvest | 20 | 0 | 0 | 0 |" in text
    assert report.findings == []
