"""Proxies, the overfishing limit and bycatch, against the plain model."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.optimize import brentq

from crabstock.advice.closed_loop.evaluate import evaluate, score_table
from crabstock.advice.closed_loop.operating_model import Luck
from crabstock.advice.control_rule import share_of_target_f
from crabstock.advice.decision_table import decision_tables
from crabstock.advice.economics import Valuation, economic_tables
from crabstock.advice.equilibrium import recent_f
from crabstock.advice.legal_size import legal_size_activity
from crabstock.advice.options import Option
from crabstock.advice.pooling import Member
from crabstock.advice.profit import Accounts
from crabstock.advice.projections import project
from crabstock.advice.reference_points import reference_points, status_summary
from crabstock.advice.valuation import legal_size_table
from crabstock.config.advice import ReferencePoints
from crabstock.errors import InputError
from plain_model import FUTURE, total
from varied_stocks import BYCATCH, LAST_SURVEY, legal, together, varied_stock

PROXIES = ["spawner_per_recruit", "natural_mortality"]
MALES = {"biology": {"spawners": ["male"]}, "population": {"recruitment": "independent"}}
COSTS = {"days_per_boat": 100, "catch_rate_kg_per_day": 50, "daily_costs": {"fuel": 200}}
NO_ERROR = {f"{name}_sd": 0 for name in ("catch_rate", "survey", "assessment", "implementation")}
MANAGEMENT = {
    "economics": {"price_per_kg": 10, "fleets": {"pot": COSTS}},
    "legal_size": {"sizes_mm": [130], "years": 2},
    "projections": {"years": 3},
    "procedures": NO_ERROR
    | {"years": 3, "candidates": {"rule": {"control_rule": True}, "closed": {"effort_cap": 0}}},
}
KEPT_BYCATCH = {
    "fleets": {"net": {"retention": {"male": legal(110)}}},
    "reference_points": {"bycatch_fleets": ["net"]},
}
FORMS = {
    "plain": {},
    "a last survey": LAST_SURVEY,
    "bycatch that is kept": KEPT_BYCATCH,
    "a stock-recruit curve": {"population": {"recruitment": "beverton_holt"}},
    "selectivity that peaks at a half": {
        "fleets": {"pot": {"selectivity": {"male": {"level": "peak"}}}},
        "parameters": {"peak": {"fixed": 0.5}},
    },
    "new settings": {
        "periods": {
            "now": {
                "first": 2007,
                "retention": {"male": legal(100)},
                "biology": {"mortality": {"big": {"per_year": 0.45, "from_mm": 90}}},
            }
        }
    },
}


def advised(proxy, **settings):
    return {"reference_points": {"proxy": proxy, "years": [2002, 2005]} | settings}


@cache
def stock(proxy, form):
    advice = advised(proxy, spawner_share=0.5, mortality_multiple=0.8, catch_buffer=0.75)
    return varied_stock(together(MALES, BYCATCH, MANAGEMENT, advice, FORMS[form]))


class PlainAdvice:
    """The pots are directed, and the net is bycatch. F is a multiple of the pots' recent F."""

    def __init__(self, case, pattern_years=(2004, 2005, 2006)):
        self.plain, self.points = case.plain, case.config.reference_points
        self.pattern = self.mean_f(pattern_years) * [1, 0]
        self.bycatch_f = self.mean_f((2004, 2005, 2006)) * [0, 1]
        self.numbers = self.plain.history[2006][1][-1].after

    def mean_f(self, years):
        rates = [[month.rates for month in self.plain.history[year][1]] for year in years]
        return -np.log(1 - np.array(rates)).mean(axis=0)

    def fishing(self, multiple):
        return multiple * self.pattern + self.bycatch_f

    def per_year(self, multiple):
        """From the survival of the crabs that the pots select best."""
        selected = self.plain.share(FUTURE, "pot", "caught").max()
        return -np.log(np.prod(1 - selected * (1 - np.exp(-multiple * self.pattern))))

    def settled_kg(self, fishing):
        months = self.plain.equilibrium(FUTURE, self.plain.mean_recruits(), fishing)
        return total(months, "spawning_kg")

    def proxies(self):
        """F as a multiple, and the biomass in kg."""
        if self.points.proxy == "spawner_per_recruit":
            kg = self.points.spawner_share * self.settled_kg(0)
            return brentq(lambda x: self.settled_kg(self.fishing(x)) - kg, 0, 50, rtol=1e-9), kg
        years = [self.plain.history[year][1] for year in range(2002, 2006)]
        m = 12 * self.plain.mortality(2007)[1, 4]  # Males mature at 100 mm.
        f = brentq(lambda x: self.per_year(x) - self.points.mortality_multiple * m, 0, 50)
        return f, np.mean([total(months, "spawning_kg") for months in years])

    def next_year(self, multiple):
        recruits = self.plain.next_recruits()
        return self.plain.year_ahead(self.numbers, recruits, self.fishing(multiple))

    def limit(self, proxy_f, proxy_kg):
        def status(multiple):
            return total(self.next_year(multiple), "spawning_kg") / proxy_kg

        def excess(multiple):
            wanted = self.per_year(proxy_f) * (status(multiple) - 0.1) / 0.9
            return self.per_year(multiple) - wanted

        if status(0) <= 0.25:
            return 0.0
        return proxy_f if status(proxy_f) >= 1 else brentq(excess, 0, proxy_f)

    def results(self):
        proxy_f, proxy_kg = self.proxies()
        limit_f = self.limit(proxy_f, proxy_kg)
        year, last_kg = self.next_year(limit_f), total(self.plain.history[2006][1], "spawning_kg")
        return {
            "biomass_proxy_t": proxy_kg / 1000,
            "biomass_over_proxy": last_kg / proxy_kg,
            "projected_biomass_over_proxy": total(year, "spawning_kg") / proxy_kg,
            "f_proxy_per_year": self.per_year(proxy_f),
            "f_limit_per_year": self.per_year(limit_f),
            "overfishing_limit_t": total(year, "removed_kg") / 1000,
            "acceptable_catch_t": self.points.catch_buffer * total(year, "removed_kg") / 1000,
        }


def points_of(case, history=None):
    return reference_points(history or case.history(), case.config.reference_points)


def assert_advice(found, advice):
    expected = advice.results()
    assert found[list(expected)].to_dict() == pytest.approx(expected, rel=2e-6)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("proxy", PROXIES)
def test_the_proxies_and_the_overfishing_limit(proxy, form):
    case = stock(proxy, form)
    found = points_of(case).iloc[0]
    assert_advice(found, PlainAdvice(case))
    assert found.target_in_range
    if proxy == "natural_mortality":
        m = 0.45 if form == "new settings" else 0.6
        assert found.f_proxy_per_year == pytest.approx(0.8 * m)


@pytest.mark.parametrize("form", ["plain", "selectivity that peaks at a half"])
def test_the_control_rule_in_its_three_zones(form):
    """Each stock has the same history, and ends it with another multiple of the crabs."""
    case, multiples = stock("natural_mortality", form), np.array([3, 0.6, 0.02])
    history = case.history(3)
    stocks = replace(history.stocks, numbers=history.stocks.numbers * multiples[:, None, None])
    found = points_of(case, replace(history, stocks=stocks))
    for multiple, (_, row) in zip(multiples, found.iterrows(), strict=True):
        advice = PlainAdvice(case)
        advice.numbers = multiple * advice.numbers
        assert_advice(row, advice)
    high, middle, low = found.projected_biomass_over_proxy
    assert high > 1 > middle > 0.25 > low
    assert found.f_limit_per_year.tolist() == pytest.approx([0.48, 0.48 * (middle - 0.1) / 0.9, 0])
    assert found.recommended_harvest_t[2] == 0 < found.overfishing_limit_t[2]


def test_the_rule_by_hand():
    points = ReferencePoints(proxy="natural_mortality", years=(2001, 2002))
    shares = share_of_target_f(np.array([0.2, 0.25, 0.28, 0.55, 1, 2]), points)
    assert shares == pytest.approx([0, 0, 0.2, 0.5, 1, 1])


def test_the_whole_buffer_comes_off_the_directed_fleets():
    case = stock("natural_mortality", "plain")
    history, found = case.history(), points_of(case).iloc[0]
    advice, stocks = PlainAdvice(case), history.stocks.take()
    fishing = advice.fishing(advice.limit(*advice.proxies()))
    year = stocks.step_year(stocks.next_recruits(), fishing, by_mortality=True)
    pots_t, net_t = year.fleet_removed_kg[0].sum(axis=0) / 1000
    dead_per_kept = 1000 * pots_t / year.harvest_kg.sum()
    assert found.recommended_harvest_t * dead_per_kept + net_t == pytest.approx(
        0.75 * found.overfishing_limit_t
    )


def test_a_proxy_f_that_no_fishing_can_reach_is_reported():
    case = stock("natural_mortality", "selectivity that peaks at a half")
    settings = case.config.reference_points.model_copy(update={"mortality_multiple": 10})
    points = reference_points(case.history(), settings)
    assert points.f_proxy_per_year[0] < 3 * np.log(2)
    assert status_summary(points, settings)["problems"][0].kind == "target_out_of_range"


@pytest.mark.parametrize(("full_at_mm", "is_reported"), [(95, True), (135, False)])
def test_selectivity_that_takes_more_crabs_than_there_are_is_reported(full_at_mm, is_reported):
    scaled = {"fleets": {"pot": {"selectivity": {"male": {"full_at_mm": full_at_mm}}}}}
    case = varied_stock(MALES, scaled, advised("natural_mortality", mortality_multiple=2))
    history = case.history()
    months = history.months._replace(mortality=-np.log(0.75 - history.months.rate))
    points = points_of(case, replace(history, months=months))
    problems = status_summary(points, case.config.reference_points)["problems"]
    assert [found.kind for found in problems] == ["impossible_rates"] * is_reported


def test_bycatch_that_alone_passes_the_proxy_leaves_no_directed_catch():
    case = stock("spawner_per_recruit", "plain")
    settings = case.config.reference_points.model_copy(update={"spawner_share": 0.99})
    found = reference_points(case.history(), settings).iloc[0]
    assert found.f_proxy_per_year == found.recommended_harvest_t == 0
    dead_kg = total(PlainAdvice(case).next_year(0), "removed_kg")
    assert found.overfishing_limit_t == pytest.approx(dead_kg / 1000)


@pytest.fixture(scope="module")
def closed():
    def without_late_pots(table):
        is_late = (table.fleet == "pot") & (table.year + (table.month >= 7) > 2003)
        return table.assign(harvest_kg=table.harvest_kg.mask(is_late, 0))

    return varied_stock(MALES, BYCATCH, advised("natural_mortality"), harvest=without_late_pots)


def test_a_closed_fishery_takes_its_pattern_from_when_it_was_open(closed):
    assert_advice(points_of(closed).iloc[0], PlainAdvice(closed, (2001, 2002, 2003)))
    option, points = Option("constant_harvest", 10), closed.config.reference_points
    future = project(closed.history(), points, np.zeros(1), option, np.zeros((1, 2)))
    assert future.harvest_t == pytest.approx(10)


def test_a_closed_fishery_has_no_recent_effort_to_measure_options_by(closed):
    with pytest.raises(InputError, match="No directed fleet fished in the last 3 years"):
        recent_f(closed.history(), 3)


@pytest.mark.parametrize("form", ["plain", "bycatch that is kept"])
def test_bycatch_goes_on_at_its_recent_f_under_a_constant_harvest(form):
    case = stock("natural_mortality", form)
    advice, plain = PlainAdvice(case), case.plain
    kept = sum(np.array([m.kept_kg[0] for m in plain.history[y][1]]) for y in (2004, 2005, 2006))
    fishing = [
        [(20_000 * share, "kept kg"), (f, "F")]
        for share, f in zip(kept / kept.sum(), advice.bycatch_f[:, 1], strict=True)
    ]
    year = plain.year(advice.numbers, [FUTURE] * 12, plain.next_recruits(), fishing)
    option, points = Option("constant_harvest", 20), case.config.reference_points
    future = project(case.history(), points, np.zeros(1), option, np.zeros((1, 1)))
    assert future.status[0, 0] == pytest.approx(total(year, "spawning_kg") / advice.proxies()[1])
    assert future.harvest_t[0, 0] == pytest.approx(20)


def test_the_projected_rule_starts_at_the_limit_and_ends_at_the_proxy():
    case = stock("spawner_per_recruit", "a last survey")
    found, advice, points = points_of(case), PlainAdvice(case), case.config.reference_points
    f, rule = found.f_target.to_numpy(), Option("control_rule")
    future = project(case.history(), points, f, rule, np.zeros((1, 25)))
    first = advice.next_year(advice.limit(*advice.proxies()))
    assert future.harvest_t[0, 0] == pytest.approx(total(first, "kept_kg")[0] / 1000)
    assert future.status[0, 0] == pytest.approx(found.projected_biomass_over_proxy[0])
    assert future.status[0, -1] == pytest.approx(1, rel=1e-5)


def test_risks_are_judged_against_the_proxy():
    case = stock("natural_mortality", "plain")
    history = case.history(4)
    found = points_of(case, history)
    tables = decision_tables(
        [Member(history, case.config.reference_points, found.f_target.to_numpy())], case.config
    )
    first = tables.projections.query(
        "recruitment == 'deterministic' and fishing_year == 2007 and kind == 'control_rule'"
    ).set_index("quantity")
    status = first.estimate["biomass_over_proxy"]
    assert status == pytest.approx(found.projected_biomass_over_proxy[0])
    assert not tables.risk.probability_below_limit.any()


@pytest.mark.parametrize("form", ["plain", "bycatch that is kept"])
def test_procedures_with_a_proxy_and_bycatch(form):
    case = stock("natural_mortality", form)
    history, advice = case.history(), PlainAdvice(case)
    luck = Luck.draw(history, case.config)
    luck = replace(luck, deviations=0 * luck.deviations)
    runs = evaluate(history, points_of(case).f_target.to_numpy(), case.config, "base", luck)
    proxy_f, proxy_kg = advice.proxies()
    for name, (first, *_) in runs.items():
        year = advice.next_year(first.level[0])
        assert first.status[0] == pytest.approx(total(year, "spawning_kg") / proxy_kg), name
    last_status = points_of(case).biomass_over_proxy[0]
    share = min((last_status - 0.1) / 0.9, 1)
    assert runs["rule"][0].level[0] == pytest.approx(proxy_f * share, rel=0.1)
    scores = score_table(runs, history, case.config, "base").set_index("procedure")
    assert scores.mean_harvest_t["closed"] == scores.relative_effort["closed"] == 0


def test_legal_sizes_with_bycatch():
    case = stock("natural_mortality", "plain")
    table = legal_size_table(
        legal_size_activity(case.config, case.problem.tables, case.values), None
    )
    table = table.set_index(["legal_size_mm", "year", "f_multiple"])
    larger = {"periods": {"new": {"first": 2007, "retention": {"male": legal(130)}}}}
    other = varied_stock(MALES, BYCATCH, advised("natural_mortality"), larger)
    next_kg = total(PlainAdvice(other).next_year(1), "kept_kg").sum()
    assert table.harvest_t[130, 1, 1] == pytest.approx(next_kg / 1000)

    def catch_rate(multiple):
        fishing = PlainAdvice(case).fishing(multiple)
        months = case.plain.equilibrium(FUTURE, case.plain.mean_recruits(), fishing)
        effort = sum(month.rates[0] / np.sqrt(1 - month.rates[0]) for month in months)
        return total(months, "kept_kg")[0] / effort

    expected = catch_rate(0.25) / catch_rate(1)
    assert table.relative_catch_rate[110, 0, 0.25] == pytest.approx(expected)


def accounts_of(case, **columns):
    harvest = case.problem.tables.harvest.assign(sector="all", **columns)
    return Accounts.of(case.config, harvest, None)


def test_economics_with_a_proxy_and_bycatch():
    case = stock("natural_mortality", "plain")
    accounts, advice = accounts_of(case), PlainAdvice(case)
    valuation = Valuation(case.history(3), accounts, case.config)
    tables = economic_tables(valuation, np.full(3, points_of(case).f_target[0]))
    found = tables.economics.set_index("quantity").estimate

    def effort(months):
        return sum(month.rates[0] / np.sqrt(1 - month.rates[0]) for month in months)

    recent = [case.plain.history[year][1] for year in (2004, 2005, 2006)]
    days_per_effort = sum(total(m, "kept_kg")[0] for m in recent) / 50 / sum(map(effort, recent))

    def profit(multiple):
        fishing = advice.fishing(multiple)
        months = case.plain.equilibrium(FUTURE, case.plain.mean_recruits(), fishing)
        return 10 * total(months, "kept_kg")[0] - 200 * days_per_effort * effort(months)

    best = found.f_mey / advice.pattern.sum(axis=1).mean()
    assert found.profit_at_recent_effort == pytest.approx(profit(1))
    assert found.profit_at_mey == pytest.approx(profit(best))
    assert found.profit_at_mey > max(profit(0.95 * best), profit(1.05 * best))


def test_recent_boat_days_leave_out_the_harvest_of_a_last_survey():
    case = stock("natural_mortality", "plain")
    harvest = case.problem.tables.harvest.assign(sector="all")
    harvest.loc[len(harvest)] = harvest.loc[0].to_dict() | {"year": 2006, "month": 8}
    kept_kg = sum(total(case.plain.history[year][1], "kept_kg")[0] for year in (2004, 2005, 2006))
    days = Accounts.of(case.config, harvest, None).fleets.boat_days["pot"]
    assert days == pytest.approx(kept_kg / 3 / 50)


def test_economics_needs_harvests_by_weight():
    with pytest.raises(InputError, match="its harvest is in numbers"):
        accounts_of(stock("natural_mortality", "plain"), harvest_number=5.0)
