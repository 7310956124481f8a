"""Any planted fault that moves the trend must be named by a finding."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from crabstock.errors import InputError
from planted_faults import (
    FAULTS,
    assessed,
    clean,
    moved,
    planted,
    poor_days_lack_pots,
    second_string,
)


@pytest.fixture
def assess(tmp_path):
    return partial(assessed, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_that_moves_the_trend_is_named(assess, fault):
    trials = [planted(assess, fault, seed) for seed in range(3)]
    assert all(is_named or change < np.log(1.1) for change, is_named, _ in trials)
    # A string with no effort is dropped, which mends the rate. Each other fault must have bitten.
    assert any(change > np.log(1.1) for change, *_ in trials) != fault.startswith("string")
    assert not any(unwarranted for *_, unwarranted in trials)


def test_a_steps_effect_is_what_it_did_to_the_index(assess):
    rows = clean(np.random.default_rng(0), 6000)
    faulty = poor_days_lack_pots(rows, None, rows.date.dt.year > 2015, 0.3)
    (sound, *_), (index, _, cleaned) = assess(rows), assess(faulty)
    by_year = cleaned.by_year.set_index(["step", "fishing_year"]).loc["no effort"]
    counts = faulty.pots.isna().groupby(rows.date.dt.year).sum()
    assert by_year.records.tolist() == counts.tolist()
    assert by_year.effect.tolist() == pytest.approx(list(np.log(index / sound)), abs=0.04)
    assert by_year.effect.max() > 0.15


def test_a_string_with_no_effort_leaves_the_days_other_strings(assess):
    rows = clean(np.random.default_rng(1))
    index, _, cleaned = assess(second_string(np.nan)(rows, rows.date.dt.year > 2015, None, None))
    assert moved(index, assess(rows)[0]) < 0.15 and len(cleaned.records) == len(rows)
    assert len(cleaned.dropped) == (rows.date.dt.year > 2015).sum()


def test_effort_on_a_days_first_row_alone_is_the_whole_days(assess):
    rows = clean(np.random.default_rng(1))
    graded = pd.concat([rows, rows.assign(pots=np.nan)]).eval("weight_kg = weight_kg / 2")
    index, names, _ = assess(graded)
    assert moved(index, assess(rows)[0]) < 1e-6 and not names


def test_not_fished_and_fished_with_no_catch_are_kept_apart(assess):
    rows, terms = clean(np.random.default_rng(2), 6000), ["year:month:region"]
    options = {"extra_fixed_terms": terms, "region_weights": {"North": 1, "South": 1}}
    south = (rows.region == "South") & (rows.date.dt.year == 2018)
    sound = assess(rows, **options)[0]
    unfished, names, _ = assess(rows[~south], **options)
    assert names == {"filled.regions"}
    barren = assess(rows.assign(weight_kg=rows.weight_kg * ~south), **options)[0]
    assert [unfished[2018], barren[2018]] == pytest.approx([sound[2018], sound[2018] / 2], rel=0.08)

    last = rows.date.dt.year == 2018
    index, names, _ = assess(rows.assign(weight_kg=rows.weight_kg * ~last))
    assert index[2018] == 0 and "zero_catches.empty_months" in names
    index, names, _ = assess(rows[~last])
    assert 2018 not in index and names == {"left_out.catch_rates"}


def test_a_term_with_a_level_for_each_record_is_refused_by_name(assess):
    rows = clean(np.random.default_rng(3))
    with pytest.raises(InputError, match="term gear has 2,400 levels"):
        assess(rows.assign(gear=rows.index))


@pytest.mark.parametrize("seed", range(5))
def test_empty_days_converge_where_boats_do_not_differ_in_them(assess, seed):
    rows = clean(rng := np.random.default_rng(seed))
    index = assess(
        rows.assign(boat=rng.integers(200, size=len(rows))).drop_duplicates(["boat", "date"])
    )[0]
    assert index[2018] / index[2011] == pytest.approx(np.exp(-0.7), rel=0.15)


def test_a_warning_names_the_year_in_which_the_fault_began(assess):
    rows = clean(rng := np.random.default_rng(4))
    is_token = (rows.date.dt.year >= 2014) & (rng.random(len(rows)) < 0.25)
    (found,) = assess(rows.assign(weight_kg=rows.weight_kg.mask(is_token, 1)))[2].notes["warnings"]
    assert "0% of the records up to 2013" in found.text


def test_the_method_can_be_a_term(assess):
    rows = clean(rng := np.random.default_rng(5))
    faulty = FAULTS["better method"][0](
        rows, rng.random(2400) < (rows.date.dt.year - 2011) / 8, 0, 0
    )
    index, names, _ = assess(faulty, extra_fixed_terms=["engine", "method"])
    assert moved(index, assess(rows)[0]) < 0.05 and not names
