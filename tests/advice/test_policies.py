"""Projections of a stock that can be worked by hand, and the determinations."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from crabstock.advice import determinations as judged
from crabstock.advice import unit_doubts
from crabstock.advice.decision_table import decision_tables
from crabstock.advice.future_recruitment import like_the_years
from crabstock.advice.options import Option
from crabstock.advice.pooling import Member
from crabstock.advice.projections import project
from crabstock.advice.reference_points import reference_points
from crabstock.advice.target_catch_rates import target_catch_rates
from crabstock.config.advice import Projections, ReferencePoints
from crabstock.config.load import load_config
from crabstock.errors import InputError
from crabstock.estimation.problem import ModelTables
from crabstock.estimation.stored import history_for_advice
from varied_stocks import together

# Every crab weighs 1 kg, and is mature and kept. Recruits come, and spawning is counted, in
# January. The pots fish in July and the net in October, so a year's numbers are one line of sums.
M, GEAR = 0.3, {"selectivity": {"male": {"by_class": [1]}}}
STILL = {"asymptotic_size_mm": 121, "rate_per_year": 0.01, "increment_scale_mm": 1}
POOL = {
    "stock": {"name": "One pool", "simulated_data": True},
    "years": {"first": 2001, "last": 2006},
    "sizes": {"first_midpoint_mm": 100, "width_mm": 10, "classes": 3},
    "data": {"harvest": "harvest.csv", "indices": "indices.csv"},
    "biology": {
        "natural_mortality_per_year": M,
        "sexes": {"male": {"weight": {"a": 1000, "b": 1e-12}, "maturity": [1], "growth": STILL}},
        "recruit_sizes": {"median_mm": 100, "log_sd": 0.01},
        "spawners": ["male"],
        "spawning_fractions": [1] + [0] * 11,
    },
    "fleets": {"pot": GEAR, "net": GEAR},
    "retention": {"male": {"legal_sizes": [{"size_mm": 50}]}},
    "indices": {"pots": {"gear": "pot", "crabs": "kept", "measure": "weight"}},
    "population": {"recruitment": "independent", "recruitment_month": 1, "start": "unfished"}
    | {"deviations": "independent", "fishing": "instantaneous"},
    "parameters": {"recruitment_sd": {"fixed": 0.001}},
    "reference_points": {"proxy": "natural_mortality", "years": [2001, 2006], "catch_buffer": 0.8},
}
RECRUITS = 1e5 * np.array([1, 1, 1, 1, 0.25, 0.5])


@cache
def pool():
    config = load_config([], POOL)
    harvest = pd.DataFrame({"year": config.years.all}).merge(
        pd.DataFrame({"month": [7, 10], "fleet": ["pot", "net"], "harvest_kg": [3e4, 1e4]}), "cross"
    )
    model = ModelTables(harvest, pd.DataFrame(), pd.DataFrame()).population(config)
    values = {f"deviation_{2001 + n}": np.log(r / 1e5) for n, r in enumerate(RECRUITS)}
    values = model.values(values | {"gamma": np.log(1e5 / 1e8), "recruitment_sd": 0.001})
    return config, history_for_advice(model, np.tile(values, (3, 1)), config)


def projected(option, years=3, known=None, points=None):
    config, history = pool()
    points = points or config.reference_points
    f = reference_points(history, points)["f_target"].to_numpy()
    future = project(history, points, f, option, np.zeros((3, years)), known or {})
    return future.harvest_t[0], future.status[0] * history.spawning_kg[0].mean()


def by_hand(survivors, years=3):
    """January's numbers in the years ahead, from a function that gives each year's end."""
    _, history = pool()
    numbers = [history.stocks.numbers[0].sum() + RECRUITS.mean()]
    for year in range(2007, 2006 + years):
        numbers.append(survivors(numbers[-1], year) + RECRUITS.mean())
    return np.array(numbers)


def after(numbers, pot_t, net_t):
    """Each catch is taken in the middle of its month."""
    return numbers * np.exp(-M) - 1000 * (
        pot_t * np.exp(-M * 5.5 / 12) + net_t * np.exp(-M * 2.5 / 12)
    )


def test_no_fishing():
    harvest, spawning = projected(Option("no_fishing"))
    assert not harvest.any() and spawning == pytest.approx(
        by_hand(lambda n, _: n * np.exp(-M)), rel=1e-4
    )


def test_a_set_f():
    _, spawning = projected(Option("f", f_per_year=0.5))
    assert spawning == pytest.approx(by_hand(lambda n, _: n * np.exp(-M - 0.5)), rel=1e-4)


def test_catches_by_year_and_fleet_after_a_known_one():
    option = Option("harvests", harvests_t={2008: {"net": 20}, 2009: 8})
    harvest, spawning = projected(option, known={2007: 40})
    catches = {2007: (30, 10), 2008: (0, 20)}
    assert harvest == pytest.approx([40, 20, 8])
    assert spawning == pytest.approx(by_hand(lambda n, year: after(n, *catches[year])), rel=1e-4)


def test_the_recommended_policy_starts_with_the_recommended_harvest():
    config, history = pool()
    points = reference_points(history, config.reference_points).iloc[0]
    (landed,), _ = projected(Option("recommended"), 1)
    assert landed == pytest.approx(points.recommended_harvest_t)
    assert landed == pytest.approx(0.8 * projected(Option("control_rule"), 1)[0][0])


def test_recruitment_from_chosen_years():
    _, history = pool()
    normals = np.random.default_rng(0).standard_normal((2, 3, 400))

    def recruits(centring, **more):
        settings = Projections(recruitment_years=(2005, 2006), **more)
        return RECRUITS.mean() * np.exp(like_the_years(history, normals, centring, settings))

    assert recruits("deterministic") == pytest.approx(37_500, rel=1e-5)
    drawn = recruits("mean", resample=True).round(-1)
    assert set(drawn.ravel()) == {25_000, 50_000} and drawn.mean() == pytest.approx(
        37_500, rel=0.03
    )


def test_the_rebuilding_table():
    config, history = pool()
    settings = Projections(years=12, constant_harvests_t=[90])
    points = config.reference_points
    member = Member(history, points, reference_points(history, points)["f_target"].to_numpy())
    table = decision_tables(
        [member], config.model_copy(update={"projections": settings})
    ).rebuilding
    table = table.query("recruitment == 'mean'").set_index("option")
    is_rebuilt = by_hand(lambda n, _: n * np.exp(-M), 12) >= history.spawning_kg[0].mean()
    assert table.year_rebuilt["No fishing"] == 2007 + is_rebuilt.argmax() > 2010
    assert np.isnan(table.year_rebuilt["90 t a year"])
    assert list(table.index[table.is_recommended]) == ["Recommended"]


def test_the_catch_rate_at_an_equilibrium():
    config, history = pool()
    fits = pd.DataFrame([{"index": "pots", "fishing_year": 2006, "month": 7, "predicted": 10.0}])
    (value,) = target_catch_rates(history, config, fits, {"light": 1e-9})["value"]
    july = RECRUITS.mean() / -np.expm1(-M) * np.exp(-M * 6.5 / 12)
    then = history.spawning_kg[0, -1] * np.exp(-M * 6.5 / 12) - 3e4 / 2
    assert value == pytest.approx(10 * july / then, rel=0.01)


@pytest.mark.parametrize(
    ("settings", "problem"),
    [
        ({"known_harvests_t": {2006: 1}}, "has 2006, and the fishing years projected are 2007"),
        ({"options": {"a": {"harvests_t": {2008: 1}}}}, "Give a harvest for 2007 too"),
        ({"known_harvests_t": {2007: {"pots": 1}}}, "no directed fleet. Did you mean 'pot'"),
        ({"recruitment_years": [2003, 2007]}, "estimated for 2001 to 2006"),
        ({"options": {"Recommended": {"f_per_year": 1}}}, "built-in option"),
    ],
)
def test_bad_projections_are_named(settings, problem):
    with pytest.raises(InputError, match=problem):
        load_config([], together(POOL, {"projections": settings}))


def test_the_determinations():
    points = ReferencePoints(proxy="natural_mortality", years=(2001, 2002))
    draws = pd.DataFrame(
        {"biomass_over_proxy": [9, 0.4, 0.45, 0.49, 0.6], "last_removed_t": [0, 90, 90, 90, 110]}
    ).assign(last_directed_f=0.2, last_allowed_f=[1, 0.1, 0.1, 0.1, 0.3])
    by_catch, by_rate = (judged.determinations(draws, points, t) for t in (100, np.nan))
    assert (by_catch["overfished"], by_catch["probability_overfished"]) == (True, 0.75)
    assert (by_catch["overfishing"], by_catch["probability_overfishing"]) == (False, 0.25)
    assert (by_rate["overfishing"], by_rate["overfishing_basis"]) == (True, "fishing_mortality")


def test_an_adopted_limit_overrules_an_earlier_result():
    earlier = {"fishing_year": 2005, "overfishing_limit_t": {"median": 70}}
    earlier["acceptable_catch_t"] = {"median": 56}
    own = pd.DataFrame({"fishing_year": [1999, 2006], "overfishing_limit_kg": [50_000, 75_000]})
    bands = pd.DataFrame({"quantity": judged.ESTIMATED, "fishing_year": 2005, "median": 1.0})
    records = [judged.adopted(own), judged.set_by({"overfishing_limit_t": 60}, 2006)]
    table = judged.past_limits([*records, judged.set_in(earlier)], bands, 2006)
    assert table.overfishing_limit_t.dropna().to_dict() == {1999: 50, 2006: 75, 2007: 60}
    assert table.acceptable_catch_t.isna().all()
    assert judged.past_limits([judged.set_in(earlier)], bands, 2006).acceptable_catch_t[2006] == 56
    doubts = (list(unit_doubts.of_past_limits(records[0] * unit, bands)) for unit in (1, 1000))
    assert list(map(len, doubts)) == [0, 1]


@pytest.mark.parametrize(
    ("settings", "names"),
    [
        ({"known_harvests_t": {2007: {"pot": 250, "net": 0.5}, 2008: 0}}, []),
        ({"known_harvests_t": {2007: 0}}, []),
        ({"known_harvests_t": {2007: 250_000}}, ["unit.known_harvests"]),
        ({"options": {"low": {"harvests_t": {2007: {"pot": 0.25}}}}}, ["unit.harvests_of_low"]),
    ],
)
def test_future_harvests_in_another_unit_are_doubted(settings, names):
    found = unit_doubts.of_future_harvests(Projections(**settings), usual_t=400)
    assert [finding.name for finding in found] == names
