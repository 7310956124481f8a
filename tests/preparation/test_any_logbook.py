"""Effort, empty days and logbooks that lack columns, from the file to the index."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from crabstock.config.data import Source
from crabstock.config.logbook import CatchRates, Logbook
from crabstock.config.stock import Years
from crabstock.preparation.catch_rates.coefficients import coefficient_table
from crabstock.preparation.catch_rates.fishing_power import fishing_power
from crabstock.preparation.catch_rates.model import model_frame
from crabstock.preparation.catch_rates.power_offset import power_offsets
from crabstock.preparation.catch_rates.standardise import standardise
from crabstock.preparation.logbook.cleaning import clean_logbook
from crabstock.preparation.logbook.rows import canonical_rows, logbook_layout, with_effort
from crabstock.tables.read import read_table

YEARS = Years(first=2001, last=2006)
ABUNDANCE = np.linspace(1, 0.45, YEARS.count)
# glmmTMB 1.1.5 and lme4 1.1-31 for any catch, which agree to 1e-5, times lme4 for its size.
LINGCOD = [3.87128, 3.80159, 2.38308, 3.09796, 1.85691, 1.73786, 1.75082, 1.93851, 2.97986]
LINGCOD += [3.74335, 4.50898, 4.40798, 3.85238, 3.985, 4.1418, 3.83312, 2.74889]


def logbook(seed=0, count=6000):
    """As the stock falls, pots double, better boats come in and empty days go from 5% to 30%."""
    rng = np.random.default_rng(seed)
    boat, day = np.divmod(rng.choice(20 * 2191, count, replace=False), 2191)
    date = pd.Timestamp("2001-01-01") + pd.to_timedelta(day, "D")
    age = date.year.to_numpy() - 2001
    boat += 2 * age
    pots = rng.poisson(20 + 4 * age)
    chance = expit(2.9 + 2.6 * np.log(ABUNDANCE[age]) + rng.normal(0, 0.3, 30)[boat])
    typical = expit(2.9 + 2.6 * np.log(ABUNDANCE[age]))
    kg = ABUNDANCE[age] / typical * pots * np.exp(0.02 * boat + rng.normal(0, 0.4, count))
    return pd.DataFrame(
        {"date": date, "boat": boat, "pots": pots, "weight_kg": kg * (rng.random(count) < chance)}
    )


@pytest.fixture
def assess(tmp_path):
    def assess(rows, years=YEARS, logbook=None, power=None, columns=None, **options):
        settings, rates = Logbook(**logbook or {}), CatchRates(**options)
        rows.to_csv(file := tmp_path / "log.csv", index=False)
        source, extras = Source(path=str(file), columns=columns or {}), settings.extra_columns
        table = read_table(source, logbook_layout(source, extras, rates.effort))
        rows = canonical_rows(with_effort(table, source, extras, rates.effort))
        cleaned = clean_logbook(rows, None, years, settings, rates=rates)
        frame = model_frame(cleaned.records, None, rates, power)
        return standardise(frame, years, rates, "a test"), frame, cleaned.notes["warnings"]

    return assess


def trend(result):
    return result.annual.value.iloc[-1] / result.annual.value.iloc[0]


def test_the_trend_and_its_interval_with_rising_effort_and_empty_days(assess):
    results = [assess(logbook(seed), effort="pots", zero_catches="model")[0] for seed in range(8)]
    assert np.mean([trend(result) for result in results]) == pytest.approx(0.45, rel=0.03)
    covered = []
    for months in (result.monthly for result in results):
        true = ABUNDANCE[months.fishing_year - 2001]
        true = true * np.exp(np.log(months.value / true).mean())
        covered += list((months.lower < true) & (true < months.upper))
    assert 0.91 < np.mean(covered) < 0.98


def test_what_is_ignored_is_warned_of(assess):
    result, _, (zeros, effort) = assess(logbook(), logbook={"warn_faulty_share": 1})
    assert trend(result) > 2 * 0.45
    assert (zeros.name, effort.name) == ("zero_catches", "ignored_effort.pots")


def test_a_month_of_only_empty_days_counts_as_zero_in_its_year(assess):
    rows = logbook()
    before = assess(rows, effort="pots", zero_catches="model")[0].annual.value
    rows.loc[rows.date.between("2003-01-01", "2003-06-30"), "weight_kg"] = 0
    after = assess(rows, effort="pots", zero_catches="model")[0].annual.value
    assert (after / before)[2] / (after / before)[1] == pytest.approx(0.5, abs=0.04)


def test_strings_are_summed_and_grades_are_not(assess):
    days = logbook().query("weight_kg > 0")
    parts = days.date.dt.year - 2000
    rows = days.assign(weight_kg=days.weight_kg / parts).loc[days.index.repeat(parts)]
    strings = rows.assign(pots=rows.pots / (rows.date.dt.year - 2000))
    whole = trend(assess(days, effort="pots")[0])
    assert trend(assess(strings, effort="pots")[0]) == pytest.approx(whole)
    graded = assess(rows, logbook={"rows_of_a_day": "repeat_effort"}, effort="pots")[0]
    assert trend(graded) == pytest.approx(whole)
    found = assess(strings, extra_fixed_terms=["log(pots)"])[2]
    assert "repeated_effort" in [finding.name for finding in found]


def test_trips_of_several_days_with_days_as_effort(assess):
    days = logbook().query("weight_kg > 0").drop(columns="pots")
    length = days.date.dt.year - 2000
    trips = days.assign(days=length, weight_kg=days.weight_kg * length)
    assert trend(assess(trips, effort="days")[0]) == pytest.approx(trend(assess(days)[0]))


def test_a_table_of_fishing_power_divides_the_rates(assess, noted):
    table = pd.DataFrame(
        {"fishing_year": [2001, 2005], "region": None, "power": [1, 16], "file": "a.csv"}
    )
    power = power_offsets(table, ["All"], YEARS)
    plain, offset = (assess(logbook(), power=given)[0].annual.value for given in (None, power))
    assert list(plain / offset) == pytest.approx([1, 2, 4, 8, 16, 16])
    assert any(f.name == "filled.fishing_power" and "does not reach 2006" in f.text for f in noted)


def test_gear_coefficients_and_the_parts_of_fishing_power(assess):
    covered = []
    for seed in range(6):
        rows, rng = logbook(seed, 3000).query("weight_kg > 0"), np.random.default_rng(seed + 9)
        skill = rng.normal(0, 0.2, 30)[rows.boat]
        rows = rows.assign(weight_kg=rows.weight_kg * np.exp(skill - 0.02 * rows.boat))
        has_gps = rng.random(len(rows)) < (rows.date.dt.year - 2001) / 8
        rows = rows.assign(
            gps=np.where(has_gps, "yes", "no"), weight_kg=rows.weight_kg * 1.5**has_gps
        )
        extra = {"extra_columns": {"gps": "text"}, "min_fisher_years": 1, "min_fisher_days": 1}
        result, frame, _ = assess(rows, logbook=extra, effort="pots", extra_fixed_terms=["gps"])
        (gps,) = coefficient_table(result.fit, None, frame, ["gps"]).itertuples()
        assert (gps.level, gps.against) == ("yes", "no")
        assert gps.estimate == pytest.approx(np.log(1.5), abs=3 * gps.standard_error)
        power = fishing_power(result.fit, frame, None)
        effects = pd.DataFrame(
            {"boats": pd.Series(skill, rows.index), "gear": np.log(1.5) * has_gps}
        )
        true = np.exp((by_year := effects.groupby(rows.date.dt.year).mean()) - by_year.iloc[0])
        assert list(power.from_gear) == pytest.approx(list(true.gear), rel=0.04)
        assert list(power.from_boats * power.from_gear) == pytest.approx(list(power.relative_power))
        covered += list(
            ((power.lower <= (both := true.prod(axis=1).to_numpy())) & (both <= power.upper))[1:]
        )
        assert (power.upper / power.lower).iloc[-1] < 1.12
    assert np.mean(covered) > 0.8


def test_trawl_shots_agree_with_lme4(assess, public_data):
    rows = pd.read_csv(public_data / "trawl_shots" / "sps.csv")
    terms = ["log(Depth)", "DayNight"]
    result, frame, warnings = assess(
        rows,
        Years(first=2003, last=2014),
        {"extra_columns": {"Depth": "number", "DayNight": "text"}},
        columns={"region": "Zone"},
        effort="Effort",
        extra_fixed_terms=terms,
    )
    assert len(frame) == 11_524 and not warnings
    sds = np.sqrt([result.fit.variances["vessel"], result.fit.residual_variance])
    assert list(sds) == pytest.approx([0.2401175, 0.9716769], rel=1e-5)
    table = coefficient_table(result.fit, None, frame, terms)
    assert list(table.estimate) == pytest.approx([-0.43352388, -0.06070358, -0.34222637], rel=1e-5)
    assert list(table.standard_error) == pytest.approx(
        [0.05187734, 0.02186182, 0.02296226], rel=1e-5
    )
    assert list(result.monthly.value.iloc[[0, 60, -1]]) == pytest.approx(
        [75.222339, 51.426424, 102.868056], rel=1e-5
    )


def test_the_two_part_index_of_lingcod_agrees_with_glmmtmb(assess, public_data):
    tows = pd.read_csv(public_data / "lingcod_tows" / "tows.csv")
    names = {
        "Year": "year",
        "total_catch_wt_kg": "weight_kg",
        "Area_swept_ha": "area",
        "Depth_m": "depth",
    }
    rows = tows.rename(columns=names)[[*names.values(), "Vessel"]]
    result, _, _ = assess(
        rows.assign(month=7, grid=np.floor(2 * tows.Latitude_dd).astype(int)),
        Years(first=2003, last=2019),
        {"extra_columns": {"depth": "number"}, "min_fisher_years": 1, "min_fisher_days": 1},
        effort="area",
        zero_catches="model",
        extra_fixed_terms=["log(depth)"],
        extra_random_terms=["grid"],
    )
    assert list(result.annual.value) == pytest.approx(LINGCOD, rel=1e-2)


def changed(**changes):
    """The logbook, with some columns kept another way from 2004 on."""
    rows = logbook().assign(species="Mud crab")
    late = rows.date >= "2004-01-01"
    return pd.concat([rows[~late], rows[late].assign(**changes)])


@pytest.mark.parametrize(
    ("rows", "name"),
    [
        (changed(), None),
        (changed(pots=lambda r: 24 * r.pots), "unit.effort"),
        (changed(weight_kg=lambda r: 2.2046 * r.weight_kg), "unit.catch"),
        (changed(species=lambda r: r.species.where(r.weight_kg > 0, "Nil")), "left_out.nil"),
        (changed(species=lambda r: r.species.where(r.boat % 2 > 0, "Scylla")), "left_out.scylla"),
        (changed().query("weight_kg > 0 or date >= '2004'"), "zero_catches.unrecorded"),
        (pd.concat([changed(), changed(weight_kg=1.0).query("date >= '2004'")]), "repeated_effort"),
    ],
)
def test_a_change_in_how_the_logbook_was_kept_is_warned_of(assess, rows, name):
    settings = {"species": ["Mud crab"]}
    names = [f.name for f in assess(rows, logbook=settings, effort="pots", zero_catches="model")[2]]
    assert name in names if name else not names
